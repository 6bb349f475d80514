"""The one error that blames the input."""


class InputError(ValueError):
    """Bad input or usage. The message is one sentence that names the place and the cause.

    >>> from ordinal_mms import share
    >>> try:
    ...     share([[1, 2]], ell=3, out_of=2)
    ... except InputError as error:
    ...     print(error)
    `out_of` is 2, but one cannot take 3 bundles out of 2; give 3 or more.
    """
