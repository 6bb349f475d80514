"""Decide whether a partition secures a target, by column generation and reduced-cost fixing.

**The model.** This is the set-partitioning form of bin covering, as Gilmore and Gomory gave it for
cutting stock. A *column* is a bundle whose value, or *load*, could serve the target. A partition is
a choice of columns that holds each good once. The condition "the ℓ poorest bundles total Z" is not
a sum over columns, so we first assume a range for the ℓ-th poorest load, the *pivot*. The condition
then implies a few side constraints that are such sums (`limits`).

**The bound.** The linear relaxation is the *master* problem (`master`). Its duals are a *price* for
each good and a weight for each side constraint. A bundle's *reduced cost*, called its cost in this
package, is its weighted use of the side constraints less the prices of its goods. In any partition
that keeps the constraints, the costs add up to at most a *budget*. So a bundle whose cost leaves
too little for the others can be dropped, which is reduced-cost fixing. If none is left, the target
is refuted.

**The columns.** `supply` chooses where they come from. If they are few, all are listed in a `pool`,
by meeting in the middle (`halves`) or, in less memory, by a `sweep`. Otherwise `column_generation`
asks a pricing oracle for the cheapest ones: dynamic programming if values are small (`table`), and
else branch and bound on the two halves (`pairs`).

**The search.** The columns that survive go to an exact-cover search (`cover`). If that drags, we
branch on one good and price again (`branching`), which is branch and price. A node of either search
is a `remainder`. `search` is the way in.

**Why floats do no harm.** The budget argument holds for any prices at all. We round the duals to
whole numbers and then compute exactly, so the solver decides only how much is ruled out.
"""
