"""Contracts for snake filling: `bags`, then `growth`, `steps`, `thresholds` and `allocation`."""
