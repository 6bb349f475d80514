import bisect
import copy
import itertools
import math
import pickle
from contextlib import suppress
from fractions import Fraction
from random import Random
from types import NoneType

import pytest
import z3

from ordinal_mms.reference.greedy import greedy_partition
from ordinal_mms.spec.relation import Relation
from ordinal_mms.verification.runner.deadline import Deadline, OutOfTime
from ordinal_mms.verification.symbolic import path as path_module
from ordinal_mms.verification.symbolic.explorer import Contradictory, explore, split
from ordinal_mms.verification.symbolic.path import NotSymbolic
from ordinal_mms.verification.symbolic.solver import Memory, Unfinished


def on_values(function):
    return lambda path: function(path.values)


def ranking(v):
    return tuple(sorted(range(len(v)), key=v.__getitem__))


def every_operator(v):
    x, y, z = v
    best = min(math.inf, abs(x - 1), 2 - y / 2)
    return bool(x), x == y, z != 1, Fraction(1, 2) * z <= best, -x > +z, y >= 0.5, 3 * x > 1


def with_quotients(v):
    x, y, z = v
    total = x + y + z
    if total == 0 or x + y == 0:
        return None
    parts = [2 * a / total for a in v]
    again = parts[0] / (parts[0] + parts[1])
    restored = parts[2] * total
    return (
        sum(parts) == 2,
        parts[0] > parts[1],
        1 - parts[2] <= 0.5,
        again > 1,
        restored > y,
        3 / total < 1,
    )


def random_program(seed):
    """A decision tree in which each question depends on all the answers so far."""

    def function(v):
        answers = ""
        for _ in range(6):
            random = Random(f"{seed}{answers}")
            left = sum(random.randint(-1, 1) * x for x in v)
            sign = random.choice(["<", "<=", "==", ">=", ">"])
            answers += str(int(Relation(left, sign, random.randint(-1, 1)).holds()))
        return answers

    return function


@pytest.mark.parametrize(
    "function",
    [
        ranking,
        every_operator,
        with_quotients,
        lambda v: greedy_partition(v, 2),
        *map(random_program, range(6)),
    ],
)
def test_each_input_takes_exactly_one_path_and_gets_its_result(function):
    endings = list(explore(on_values(function), 3))
    for ending in endings:
        assert all(inequality.on(ending.model) for inequality in ending.condition)
        assert function(ending.model) == ending.result
    for v in itertools.product([-1, 0, Fraction(1, 2), 1, 2], repeat=3):
        taken = [e for e in endings if all(inequality.on(v) for inequality in e.condition)]
        assert [ending.result for ending in taken] == [function(v)]


def test_dividing_by_an_unknown_raises_just_where_it_is_zero():
    endings = explore(lambda path: 1 / path.values[0] > 0, 1)
    outcomes = {(e.model[0] > 0, e.model[0] < 0): e.result or type(e.error) for e in endings}
    assert outcomes == {
        (True, False): True,
        (False, True): NoneType,
        (False, False): ZeroDivisionError,
    }


def test_a_shared_memory_changes_no_path_and_spares_z3(monkeypatch):
    def two_agents(path):
        a, b, c, x, y, z = path.values
        return ranking([a, b + c, 1]), ranking([x, y + z, 1]), a > z

    def paths(memory):
        endings = list(explore(two_agents, 6, memory=memory))
        assert all(each.on(ending.model) for ending in endings for each in ending.condition)
        return [(ending.condition, ending.result) for ending in endings]

    memory = Memory()
    first = paths(memory)
    assert len({result for _, result in first}) == 6 * 6 * 2
    monkeypatch.setattr(z3, "Z3_solver_check_assumptions", None)
    assert paths(memory) == first


def test_the_conditions_leave_no_real_point_out():
    x, solver = z3.Reals("a b c"), z3.Solver()
    for ending in explore(on_values(every_operator), 3):
        assert solver.check() == z3.sat
        solver.add(z3.Not(z3.And([inequality.on(x) for inequality in ending.condition])))
    assert solver.check() == z3.unsat


def test_sorting_five_values_has_one_path_for_each_order():
    def by_insertion(v):
        """`sorted` would do before Python 3.13, which also asks whether neighbours are equal."""
        order = []
        for g in range(len(v)):
            bisect.insort(order, g, key=v.__getitem__)
        return tuple(order)

    results = [ending.result for ending in explore(on_values(by_insertion), 5)]
    assert sorted(results) == list(itertools.permutations(range(5)))


def test_a_path_of_a_single_point_is_found():
    target = Fraction(10**30 + 1, 7)
    (hit,) = [e for e in explore(lambda path: path.values[0] == target, 1) if e.result]
    assert hit.model == (target,)


def test_every_choice_is_made():
    endings = explore(lambda path: tuple(path.chooser().order("tie", "abcd")), 0)
    assert [ending.result for ending in endings] == list(itertools.permutations("abcd"))


def sometimes_excluded(path):
    x, y, z = path.values
    bound = path.pick([5, 0, 7, 1])
    path.assume(Relation(x + y, "==", bound))
    path.assume(Relation(x + y, "<", 2))
    return bound, ranking([x, y, z, 0])


def test_assumptions_drop_the_picks_that_contradict_them():
    assert {ending.result[0] for ending in explore(sometimes_excluded, 3)} == {0, 1}


@pytest.mark.parametrize("pieces", [1, 2, 7, 1000])
def test_pieces_share_out_the_paths(pieces):
    whole = [(e.decisions, e.result) for e in explore(sometimes_excluded, 3)]
    prefixes = split(sometimes_excluded, 3, pieces)
    assert len(prefixes) >= min(pieces, len(whole))
    parts = [explore(sometimes_excluded, 3, prefix=prefix) for prefix in prefixes]
    assert [(e.decisions, e.result) for part in parts for e in part] == whole


def test_contradictory_assumptions_are_an_error():
    def program(path):
        path.assume(Relation(path.values[0], ">", 0))
        path.assume(Relation(path.values[0], "<=", 0))

    with pytest.raises(Contradictory):
        list(explore(program, 1))


def test_an_exception_ends_only_its_own_path():
    endings = list(explore(lambda path: 1 // (path.values[0] > 3), 1))
    assert [type(ending.error) for ending in endings] == [ZeroDivisionError, type(None)]
    assert endings[0].model[0] <= 3


@pytest.mark.parametrize(
    "misuse",
    [
        *(hash, float, int, round, math.floor, math.sqrt, str, range, pickle.dumps),
        lambda x: {x},
        lambda x: f"{x:.2f}",
        lambda x: x * x,
        lambda x: 1 / x + x,
        lambda x: 1 / x < 1 / (x + 1),
        lambda x: x // 2,
        lambda x: x % 2,
        lambda x: x**2,
        lambda x: 1 << x,
        lambda x: x + 0.1,
        lambda x: x < math.nan,
        lambda x: x.denominator,
        lambda x: [0, 1][x],
    ],
)
def test_what_cannot_be_followed_is_refused_even_if_the_program_catches_everything(misuse):
    def program(path):
        with suppress(BaseException):
            misuse(path.values[0])

    with pytest.raises(NotSymbolic, match="cannot be followed"):
        list(explore(program, 1))


def test_copies_and_constant_factors_are_followed():
    def program(path):
        x, y = copy.deepcopy(path.values)
        return (y - y + 3) * x / (x - x + 2)

    (ending,) = explore(program, 2)
    assert str(ending.result) == "3/2*x1"


def test_a_program_that_does_not_repeat_itself_is_refused():
    counter = itertools.count()
    with pytest.raises(NotSymbolic, match="run again"):
        list(explore(lambda path: path.values[0] > next(counter), 1))


def test_a_value_cannot_be_compared_after_its_run():
    (ending,) = explore(lambda path: path.values[0], 1)
    with pytest.raises(NotSymbolic):
        bool(ending.result)


def test_a_deadline_stops_the_exploration():
    with pytest.raises(OutOfTime):
        list(explore(on_values(ranking), 12, deadline=Deadline.after(0.05)))


def test_an_endless_path_is_unfinished(monkeypatch):
    def program(path):
        x = path.values[0]
        while x < 0:
            x += 1

    monkeypatch.setattr(path_module, "MOST_STEPS", 30)
    with pytest.raises(Unfinished):
        list(explore(program, 1))


def test_unknown_is_unfinished_even_if_the_program_catches_everything(monkeypatch):
    def program(path):
        with suppress(BaseException):
            ranking(path.values)

    monkeypatch.setattr(z3, "Z3_solver_check_assumptions", lambda *_: z3.Z3_L_UNDEF)
    with pytest.raises(Unfinished, match="unknown"):
        list(explore(program, 2))
