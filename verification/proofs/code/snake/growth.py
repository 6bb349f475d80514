"""Lemmas for the two steps of snake filling: a run grows by a column, and a bag finds its taker."""

from ordinal_mms.verification.proofs.library import parts
from ordinal_mms.verification.proofs.library.sets import changed
from ordinal_mms.verification.proofs.ours.snake import existence, runs
from ordinal_mms.verification.proofs.ours.snake.existence import does_step_1, does_step_2
from ordinal_mms.verification.proofs.ours.snake.runs import (
    SnakeRun,
    is_cut,
    is_filled,
    is_served,
    is_snake_run,
    none_of,
    step_2_at,
    waiting_in_step_2,
)
from ordinal_mms.verification.proofs.paper.agents import Agents, Division
from ordinal_mms.verification.proofs.vocabulary import (
    And,
    Bool,
    If,
    Implies,
    Int,
    Labels,
    Not,
    Or,
    Statement,
    Subset,
    bundle,
    choice,
    choose,
    every,
    instance,
    opaque,
    row,
    theorem,
    unfold,
    within,
)  # fmt: skip  # isort: skip


@theorem()
def cut_extends_step_1(
    task: Division, cut: Labels, first: Labels, k: Int, end: Int, who: Int
) -> Statement:
    """Treating the next column by the rule of Step 1 takes that step one column further."""
    more_cuts = changed(cut, k, end)
    more_takers = changed(first, k, who)
    further = does_step_1(task, more_cuts, more_takers, k + 1)
    j = choose(further)
    return Statement(
        given=[does_step_1(task, cut, first, k), is_cut(task, none_of(first, k), k, end, who)],
        then=[further],
        because=lambda: [
            choice(further),
            # Column j is an old one or the new one, and the same agents wait for it as before.
            instance(does_step_1(task, cut, first, k), j),
            existence.cut_depends_on_waiting(
                task, none_of(first, j), none_of(more_takers, j), j, more_cuts(j), more_takers(j)
            ),
        ],
    )


def waiting_at(task: Division, run: SnakeRun, j: Int) -> Subset:
    """The agents who still wait when Step 2 comes to column j."""
    return waiting_in_step_2(task.n, run.first, run.second, j)


@theorem()
def filling_extends_step_2(task: Division, run: SnakeRun, k: Int, low: Int, who: Int) -> Statement:
    """Treating the next column by the rule of Step 2 takes that step one column further."""
    longer = SnakeRun(
        run.cut, changed(run.edge, k + 1, low), run.first, changed(run.second, k, who)
    )
    by_rule = every(k + 1, lambda j: step_2_at(task, longer, j))
    j = choose(by_rule)
    is_by_rule = If(
        run.first(k) == task.n,
        is_filled(task, waiting_at(task, run, k), run.cut, k, run.edge(k), low, who),
        And(low == run.edge(k), who == task.n),
    )
    return Statement(
        given=[k >= 0, low >= 0, does_step_2(task, run, k), is_by_rule],
        then=[does_step_2(task, longer, k + 1)],
        because=lambda: [
            unfold(does_step_2(task, run, k)),
            unfold(does_step_2(task, longer, k + 1)),
            choice(by_rule),
            instance(every(k, lambda j: step_2_at(task, run, j)), j),
            existence.filling_depends_on_waiting(
                task, waiting_at(task, run, j), waiting_at(task, longer, j), longer, j
            ),
        ],
    )


@theorem()
def both_steps_make_a_run(task: Division, run: SnakeRun) -> Statement:
    """Both steps, taken through all the columns, are a run."""
    steps = [does_step_1(task, run.cut, run.first, task.n), does_step_2(task, run, task.n)]
    return Statement(
        given=steps,
        then=[is_snake_run(task, run)],
        because=lambda: [*map(unfold, steps), unfold(is_snake_run(task, run))],
    )


@theorem()
def served_has_stopped_waiting(task: Division, run: SnakeRun, i: Int) -> Statement:
    """An agent is served just if she no longer waits at the end."""
    return Statement(
        given=[is_snake_run(task, run), within(i, task.n)],
        then=[is_served(task, run, i) == Not(waiting_at(task, run, task.n)(i))],
        because=lambda: [runs.unserved_always_waits(task, run, i), choice(is_served(task, run, i))],
    )


@opaque
def are_content(them: Agents, served: Subset, holder: Labels) -> Bool:
    """Each agent who is served accepts the goods that she holds."""
    return every(them.n, lambda i: Implies(served(i), them.accepts(i, bundle(holder, i))))


def given_to(i: Int, goods: Subset, holder: Labels) -> Labels:
    return lambda g: If(goods(g), i, holder(g))


@theorem()
def one_more_is_content(
    them: Agents, served: Subset, more: Subset, holder: Labels, goods: Subset, i: Int
) -> Statement:
    """An agent who holds nothing can take free goods that she accepts, and all stay content."""
    new = given_to(i, goods, holder)
    after = are_content(them, more, new)
    a = choose(after)
    return Statement(
        given=[
            are_content(them, served, holder),
            them.accepts(i, goods),
            every(them.n, lambda a: more(a) == Or(a == i, served(a))),
            every(them.m, lambda g: And(holder(g) != i, Implies(goods(g), holder(g) == -1))),
        ],
        then=[after],
        because=lambda: [
            choice(after),
            instance(are_content(them, served, holder), a),
            parts.same_set(them.m, row(them.v, a), bundle(new, a), bundle(holder, a)),
            parts.same_set(them.m, row(them.v, a), bundle(new, a), goods),
        ],
    )
