"""Recheck a certificate. Nothing here comes from the search that wrote it."""
