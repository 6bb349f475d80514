"""The formula of snake filling, which is ours and not the paper's."""


def snake_out_of(n: int, ell: int) -> int:
    """The d of the snake theorem, ℓn + ⌊(n + 1)/3⌋.

    >>> snake_out_of(10, 2)
    23
    """
    return ell * n + (n + 1) // 3
