"""Snake filling: a stronger guarantee than Theorem 1's, which is ours and not the paper's."""

from ordinal_mms.spec.claims.model import Claim

_PLACE = "Section 5, our snake filling"

CLAIMS = (
    Claim(
        "snake/theorem",
        _PLACE,
        "For all n ≥ 1 and ℓ ≥ 1, every instance has an ℓ-out-of-(ℓn + ⌊(n+1)/3⌋) MMS allocation. "
        "This is ours, not the paper's.",
        depends_on=("snake/algorithm",),
    ),
    Claim(
        "snake/algorithm",
        _PLACE,
        "Call a threshold safe for an agent if snake filling serves n copies of her at that "
        "threshold. In every run, an agent whose threshold is safe is served, whatever the others' "
        "thresholds are. Every threshold below a safe one is safe, and so is her "
        "ℓ-out-of-(ℓn + ⌊(n+1)/3⌋) share. That the algorithm takes polynomial time is not proved. "
        "This is ours, not the paper's.",
        code=(
            "reference.snake.snake_filling",
            "reference.snake.fill_columns",
            "reference.snake.largest_safe_threshold",
        ),
        depends_on=("ordering/ordered", "ordering/picking-sequence", "scaling/levels-others"),
    ),
    Claim(
        "snake/tight",
        _PLACE,
        "For n ≥ 2 and K = ℓn, let n identical agents have two goods of each value from K to "
        "2K − 1, and n − 1 more of value K. If their threshold is the share out of one bundle "
        "fewer, ℓ-out-of-(ℓn + ⌊(n+1)/3⌋ − 1), then every run of snake filling leaves an agent "
        "unserved. This is ours, not the paper's.",
        code=("reference.snake.fill_columns",),
    ),
)
