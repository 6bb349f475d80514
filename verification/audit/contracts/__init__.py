"""Contracts on small pure functions, which CrossHair checks for all integers."""
