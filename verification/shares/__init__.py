"""Exact ℓ-out-of-d shares, each with a partition that attains it.

`solve` is the way in, and `schedule` divides one deadline among many agents. There are three
engines: `exhaustive`, which is the definition, `z3_engine`, which is a second opinion, and the fast
`portfolio`. In the portfolio, `resplit` and `peeling` find good partitions, while `completion`,
`halving` and the `pricing` package also prove upper bounds.

Throughout, a bundle's value is its *load*, and a partition *secures* the total load of its ℓ
poorest bundles.
"""
