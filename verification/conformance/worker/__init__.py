"""The child process that serves a Python function: it speaks the protocol on a function's behalf.

With `interpreter` it runs in the user's environment. So these modules, and `runner/loading.py`,
keep to the standard library of Python 3.8.
"""
