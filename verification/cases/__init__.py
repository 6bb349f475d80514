"""Inputs for tests, audits and searches: generated ones, and known instances as data."""
