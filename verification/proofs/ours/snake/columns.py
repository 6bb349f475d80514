"""The columns of snake filling, and sums over them.

With K = ℓn, good p < K is a *top* and good 2K − 1 − p is its *partner*. Column j has the tops
j, j + n, j + 2n, … and their partners. A good with a lower number comes earlier in its column.
"""

from dataclasses import dataclass

from ordinal_mms.verification.proofs.library import sums
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    If,
    Int,
    Reals,
    Statement,
    Subset,
    Term,
    for_all,
    only,
    opaque,
    theorem,
    total,
    unfold,
    values_add,
    within,
    worth,
)


@opaque
def place_in_row(n: Int, g: Int) -> Int:
    """g mod n. Solvers do better when they see the division only where it is needed."""
    return g % n


@opaque
def column_of(n: Int, ell: Int, g: Int) -> Int:
    """The column of a top, or of its partner."""
    K = ell * n
    return If(g < K, place_in_row(n, g), place_in_row(n, 2 * K - 1 - g))


@dataclass(frozen=True)
class Columns:
    """The n columns of ℓ pairs, with one agent's values v for the m goods."""

    m: Int
    v: Reals
    n: Int
    ell: Int

    @property
    def K(self) -> Term:
        return self.ell * self.n

    def are_full(self) -> list[Term]:
        """There is a column, and there are goods enough for every pair."""
        return [self.n >= 1, self.ell >= 1, self.m >= 2 * self.K]

    def of(self, g: Int) -> Term:
        """The column of good g."""
        return column_of(self.n, self.ell, g)

    def top(self, j: Int, r: Int) -> Term:
        """The r-th top of column j."""
        return j + r * self.n

    def partner(self, p: Int) -> Term:
        return 2 * self.K - 1 - p

    def prefix(self, j: Int, end: Int) -> Subset:
        """The goods of column j that come before good `end`."""
        return lambda g: And(self.of(g) == j, g < end)

    def whole(self, j: Int) -> Subset:
        return self.prefix(j, 2 * self.K)

    def pairs(self, f: Reals, j: Int) -> Reals:
        """What each pair of column j comes to, if good g counts for f(g)."""
        return lambda r: f(self.top(j, r)) + f(self.partner(self.top(j, r)))

    def worth(self, goods: Subset) -> Term:
        return worth(self.m, self.v, goods)


@theorem()
def every_good_has_a_column(n: Int, ell: Int, g: Int) -> Statement:
    """The columns are numbered from 0 to n − 1."""
    return Statement(
        given=[n >= 1],
        then=[within(column_of(n, ell, g), n)],
        because=lambda: [
            unfold(column_of(n, ell, g)),
            unfold(place_in_row(n, g)),
            unfold(place_in_row(n, 2 * (ell * n) - 1 - g)),
        ],
    )


@theorem()
def column_has_tops(n: Int, ell: Int, j: Int, r: Int) -> Statement:
    """The goods j, j + n, …, j + (ℓ − 1)n are among the ℓn tops."""
    return Statement(
        given=[within(j, n), within(r, ell)],
        then=[within(j + r * n, ell * n)],
        because=lambda: [
            sums.products_keep_order(0, r, n),
            sums.products_keep_order(r + 1, ell, n),
        ],
    )


@theorem()
def remainder_in_a_row(n: Int, r: Int, j: Int) -> Statement:
    """Dividing rn + j by n leaves j, if 0 ≤ j < n."""
    quotient = (r * n + j) // n
    return Statement(
        given=[within(j, n)],
        then=[place_in_row(n, r * n + j) == j],
        because=lambda: [
            unfold(place_in_row(n, r * n + j)),
            # The quotient is neither above r nor below it.
            sums.products_keep_order(r + 1, quotient, n),
            sums.products_keep_order(quotient + 1, r, n),
        ],
    )


@theorem()
def every_nth_term(n: Int, rows: Int, j: Int, f: Reals) -> Statement:
    """The terms whose places leave the remainder j are one from each row of n."""
    picked = only(lambda g: place_in_row(n, g) == j, f)
    start = (rows - 1) * n

    def from_row(r: Int) -> Term:
        return f(j + r * n)

    return Statement(
        given=[within(j, n), rows >= 0],
        then=[total(rows * n, picked) == total(rows, from_row)],
        because=lambda earlier: [
            # Split the last row from the others.
            earlier(rows=rows - 1),
            values_add(rows, from_row),
            values_add(rows * n, picked),
            sums.products_keep_order(0, rows - 1, n),
            sums.sum_splits(start, n, picked),
            # Only its j-th term is picked.
            for_all(lambda i: remainder_in_a_row(n, rows - 1, i)),
            remainder_in_a_row(n, rows - 1, j),
            sums.sum_of_pair(n, lambda i: picked(start + i), j, j),
        ],
        induction=rows,
    )


@theorem()
def sum_from_both_ends(size: Int, k: Int, f: Reals) -> Statement:
    """The k outermost pairs of a sum are its first k terms and its last k."""

    def paired(p: Int) -> Term:
        return f(p) + f(size - 1 - p)

    return Statement(
        given=[k >= 0, k <= size],
        then=[total(k, paired) == total(k, f) + total(size, f) - total(size - k, f)],
        because=lambda earlier: [
            earlier(k=k - 1),
            values_add(k, paired),
            values_add(k, f),
            values_add(size - k + 1, f),
        ],
        induction=k,
    )


@theorem()
def pair_shares_a_column(n: Int, ell: Int, p: Int) -> Statement:
    """Top p and its partner both lie in column p mod n."""
    K = ell * n
    ends = [column_of(n, ell, p), column_of(n, ell, 2 * K - 1 - p)]
    return Statement(
        given=[within(p, K)],
        then=[end == place_in_row(n, p) for end in ends],
        because=lambda: [unfold(end) for end in ends],
    )


@theorem()
def column_is_its_pairs(columns: Columns, j: Int) -> Statement:
    """A column is worth the sum of its ℓ pairs."""
    v = columns.v
    n = columns.n
    ell = columns.ell
    K = columns.K
    inside = only(columns.whole(j), v)

    def pair(p: Int) -> Term:
        return v(p) + v(columns.partner(p))

    def pair_inside(p: Int) -> Term:
        return inside(p) + inside(2 * K - 1 - p)

    return Statement(
        given=[*columns.are_full(), within(j, n)],
        then=[columns.worth(columns.whole(j)) == total(ell, columns.pairs(v, j))],
        because=lambda: [
            # The column lies among the first 2K goods.
            sums.products_keep_order(1, ell, n),
            sums.sum_splits(2 * K, columns.m - 2 * K, inside),
            sums.sum_of_nothing(columns.m - 2 * K, lambda i: inside(2 * K + i)),
            # Add those up in pairs. The column has the pairs p with p mod n = j.
            sum_from_both_ends(2 * K, K, inside),
            for_all(lambda p: pair_shares_a_column(n, ell, p)),
            sums.sum_equal(K, pair_inside, only(lambda p: place_in_row(n, p) == j, pair)),
            every_nth_term(n, ell, j, pair),
        ],
    )
