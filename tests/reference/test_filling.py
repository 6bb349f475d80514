from random import Random

import pytest

from ordinal_mms import ClaimViolation, allocate
from ordinal_mms.api.telling import tell
from ordinal_mms.reference.choosers import RandomChooser
from ordinal_mms.reference.filling import SeedFilled, plain_filling
from ordinal_mms.reference.run import Run
from ordinal_mms.spec.checkers import check_allocation
from ordinal_mms.spec.definitions import theorem_1_out_of, value, worst_union


def tight_agent(random, d, m):
    """Values whose d bundles are each worth exactly 12, so that she has nothing to spare."""
    sizes = [1] * d
    for _ in range(m - d):
        sizes[random.randrange(d)] += 1
    places, v, partition = iter(random.sample(range(m), m)), [0] * m, []
    for size in sizes:
        cuts = sorted(random.choices([0, 1, 4, 5, 6, 7, 8, 11], k=size - 1))
        partition.append(tuple(next(places) for _ in range(size)))
        for g, low, high in zip(partition[-1], [0, *cuts], [*cuts, 12], strict=True):
            v[g] = high - low
    return v, tuple(partition)


def tight_runs(count, fewer_bundles=0):
    for seed in range(count):
        random = Random(seed)
        n, ell = random.randint(2, 6), random.randint(1, 3)
        d = theorem_1_out_of(n, ell) - fewer_bundles
        m = random.randint(d, 3 * d)
        kinds = [tight_agent(random, d, m) for _ in range(random.randint(1, n))]
        valuations, partitions = zip(*random.choices(kinds, k=n), strict=True)
        yield valuations, partitions, ell, Run(RandomChooser(seed))


def test_everyone_is_served_whatever_the_choices():
    for valuations, partitions, ell, run in tight_runs(400):
        allocation = plain_filling(valuations, partitions, ell, run)
        owed = [worst_union(v, p, ell) for v, p in zip(valuations, partitions, strict=True)]
        assert check_allocation(valuations, allocation, owed) == []


def test_one_bundle_fewer_can_leave_someone_unserved():
    def run_all():
        for arguments in tight_runs(400, fewer_bundles=1):
            plain_filling(*arguments)

    with pytest.raises(ClaimViolation, match="filling/serves-all") as failure:
        run_all()
    with pytest.raises(ClaimViolation, match="filling/serves-all"):
        failure.value.replay()


def test_each_bag_stops_at_its_closer():
    for valuations, partitions, ell, run in tight_runs(100):
        plain_filling(valuations, partitions, ell, run)
        ordered = [sorted(v, reverse=True) for v in valuations]
        bags = [event for event in run.trace if isinstance(event, SeedFilled)]
        assert sorted(g for bag in bags for g in bag.seed) == list(range(ell * len(valuations)))
        for t, bag in enumerate(bags):
            assert len(bag.seed) == ell
            assert value(ordered[bag.agent], bag.seed + bag.added) == bag.worth >= 12 * ell
            for waiting in bags[t:] if bag.added else []:
                assert value(ordered[waiting.agent], bag.seed + bag.added[:-1]) < 12 * ell


def test_the_telling_says_whose_algorithm_it_is():
    result = allocate([[0.4, 0.3, 0.2, 0.2, 0.1]] * 2, algorithm="filling")
    [chapter] = [c for c in tell(result.trace, result.instance) if c.title == "Plain filling"]
    assert "ours, not the paper's" in chapter.notes[0]
    assert [str(cell) for cell in chapter.rows[1]] == ["#2", "#3", "a2", "1/2", "2/5", "#5"]
