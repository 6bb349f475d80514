"""The exact statements of Appendices A to D, as functions that return their findings."""
