"""`check` with `also`: the allocation must be EF1 or EFX as well."""

from random import Random

import pytest

import ordinal_mms


def is_content(v, own, other, notion):
    """From the definitions: no envy is left after removing some good (EF1), or any (EFX)."""
    ends_envy = [sum(v[g] for g in own) >= sum(v[g] for g in other if g != h) for h in other]
    return not other or (any(ends_envy) if notion == "ef1" else all(ends_envy))


@pytest.mark.parametrize("notion", ["ef1", "efx"])
def test_each_verdict_follows_the_definition(notion):
    random = Random(0)
    seen = set()
    for _ in range(100):
        rows = [[random.randint(0, 4) for _ in range(6)] for _ in range(3)]
        owners = [random.randrange(4) for _ in range(6)]
        bundles = [[g for g in range(6) if owners[g] == i] for i in range(3)]
        table = ordinal_mms.Instance.unnamed(rows)
        named = {name: table.names(own) for name, own in zip(table.agents, bundles, strict=True)}
        plain = ordinal_mms.check(table, named, out_of=5)
        result = ordinal_mms.check(table, named, out_of=5, also=notion)
        for v, own, before, agent in zip(rows, bundles, plain.agents, result.agents, strict=True):
            content = all(is_content(v, own, other, notion) for other in bundles)
            assert agent.verdict == (before.verdict if content else "violated")
            assert content or agent.envies.value > agent.value
            seen.add((content, before.verdict.value))
    assert {(True, "holds"), (False, "holds"), (False, "violated")} <= seen


def test_the_command_shows_the_envy_and_keeps_the_shares_apart(cli, write):
    table = write("t.csv", "who,car,desk,rug\nAnn,2,3,1\nBen,1,1,1\n")
    given = write("a.json", '{"Ann": ["car"], "Ben": ["desk", "rug"]}')
    command = ("check", table, given, "--out-of", 3, "--also")
    assert cli(*command, "EF1", "--json").json["scope"].endswith("The allocation is EF1.")
    done = cli(*command, "efx")
    assert done.status == 1
    assert "Ann has 2, but values the bundle of Ben at 3 even without rug." in done.out
    assert "not EFX, for 1 of 2 agents. Every agent has at least" in done.out
    (ann, _) = cli(*command, "efx", "--json").json["agents"]
    assert ann["envies"] == {"agent": "Ben", "without": "rug", "value": "3"}
    assert "--also must be ef1 or efx" in cli(*command, "ef2").err


def test_goods_that_are_left_out_are_mentioned():
    result = ordinal_mms.check([[5, 5, 5]] * 2, [[0], [1]], out_of=2, also="efx")
    assert result.scope.endswith("is EFX, but leaves out 1 good.")
