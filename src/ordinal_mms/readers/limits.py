"""How large an input may be. Each limit is far above real use, and is checked before the work."""

from ordinal_mms.spec.errors import InputError

MOST_FILE_BYTES = 512 * 2**20
MOST_AGENTS = 10_000
MOST_GOODS = 1_000_000
MOST_VALUES = 30_000_000
MOST_CELLS = 40_000_000
MOST_DIGITS = 1_000
MOST_EXPONENT = 1_000
# With these two, any sum of values stays under the 4,300 digits that Python agrees to print.
MOST_VALUE_DIGITS = MOST_DIGITS + MOST_EXPONENT
MOST_DENOMINATOR_DIGITS = MOST_DIGITS + MOST_EXPONENT
MOST_JSON_DEPTH = 32
MOST_ELL = 10_000
MOST_BUNDLES = 1_000_000
MOST_BUNDLES_IN_ALL = 20_000_000
MOST_FORMULA_CHARACTERS = 200


def past(limit: int, what: str) -> InputError:
    """The refusal of an input that has more of something than the limit."""
    return InputError(f"The input has more {what} than the limit of {limit:,}; give a smaller one.")


def refuse_above(count: int, limit: int, what: str) -> None:
    """Refuse a count that is past its limit."""
    if count > limit:
        raise past(limit, what)


def check_shape(n: int, m: int) -> None:
    """Refuse a table of n agents and m goods if it is too large."""
    refuse_above(n, MOST_AGENTS, "agents")
    refuse_above(m, MOST_GOODS, "goods")
    refuse_above(n * m, MOST_VALUES, "values (agents × goods)")
