"""`search` and `verify`: their arguments, the verbs themselves, and their results."""
