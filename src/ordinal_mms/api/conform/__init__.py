"""`conform`: its arguments, the verb itself, and its results."""
