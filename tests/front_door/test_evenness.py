import html
import re
from collections import Counter
from fractions import Fraction
from random import Random

import pytest

from ordinal_mms import InputError, Instance, best, check, read_instance
from ordinal_mms.verification.allocations.best.leximin import search
from ordinal_mms.verification.cases.close_tables import agreeing_table, estate_table, points_table


def ratios(result):
    return sorted(Fraction(agent.value, agent.share.upper) for agent in result.agents)


def bundles(result):
    return {agent.name: set(agent.bundle) for agent in result.agents}


def page_text(result, folder):
    path = folder / f"{len(list(folder.iterdir()))}.html"
    result.write_report(path)
    body = path.read_text(encoding="utf-8").split("<main>")[1].split("</main>")[0]
    in_line = re.sub(r"</?(b|bdi|a|small)\b[^>]*>", "", body)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", in_line)).split())


@pytest.mark.parametrize("rows", [[[8, 5, 1], [11, 7, 1]], [[11, 7, 1], [8, 5, 1]]])
def test_the_second_least_ratio_decides_who_has_the_least(rows):
    result = best(rows)
    assert ratios(result) == [1, Fraction(11, 8)]
    assert (result.leximin, result.lottery, "lot" in result.scope) == (True, False, False)
    assert result.to_json()["ratio"] == {"lower": "1", "upper": "1"}


def test_agents_with_no_share_are_compared_by_the_part_of_their_total():
    result = best([[1, 9, 0], [400, 600, 0], [0, 0, 1]])
    assert [agent.value for agent in result.agents] == [9, 400, 1]


@pytest.mark.parametrize("make", [estate_table, points_table])
def test_the_two_methods_agree_beyond_exhaustive_search(monkeypatch, make):
    tables = [make(4, 12, 30, seed) for seed in range(3)]
    at_once = [best(rows) for rows in tables]
    monkeypatch.setattr(search, "_MOST_VALUES_FOR_A_DESCENT", 0)
    for rows, first in zip(tables, at_once, strict=True):
        second = best(rows, effort=20, time_limit=None)
        assert (first.leximin, second.leximin) == (True, True)
        assert (ratios(first), first.lottery) == (ratios(second), second.lottery)


def test_a_large_table_is_evened_without_proof_in_any_order():
    table = Instance.unnamed(agreeing_table(7, 56, 20, seed=0))
    backwards = Instance(
        table.agents[::-1], table.goods[::-1], tuple(v[::-1] for v in table.valuations[::-1])
    )
    result = best(table, effort=0.4, time_limit=None)
    assert (result.leximin, result.lottery, result.pareto_optimal) == (False, None, True)
    assert ratios(result)[0] > ratios(best(table, effort=0))[0]
    assert bundles(best(backwards, effort=0.4, time_limit=None)) == bundles(result)


@pytest.mark.parametrize(
    "rows",
    [
        [[9, 1], [9, 1]],
        [[5, 5, 1], [4, 4, 3]],
        [[2, 1, 1, 0], [2, 1, 0, 1]],
    ],
    ids=["agents alike", "goods alike", "a mirror"],
)
def test_a_tie_goes_by_a_lottery_that_the_seed_fixes(rows):
    results = [best(rows, seed=seed) for seed in range(40)]
    wins = Counter("g1" in result.agents[0].bundle for result in results)
    assert min(wins[True], wins[False]) >= 10
    assert all(result.lottery for result in results)
    assert "A lottery chose among equally even allocations, with `seed=7`" in results[7].scope
    assert best(rows, seed=7) == results[7]


def test_cash_as_copies_is_proved_even_and_needs_no_lottery(write, tmp_path):
    text = "heir,house,car,ring,cash\nAnn,300,21,9,5\nBen,280,30,4,5\nCleo,330,17,12,5\n"
    result = best(read_instance(write("t.csv", text + "copies,1,1,1,120\n"), copies="copies"))
    assert (result.leximin, result.lottery) == (True, False)
    assert sum(len(agent.bundle) for agent in result.agents) == 123
    text = page_text(result, tmp_path)
    assert ("cash × " in text, "cash.1" in text) == (True, False)


@pytest.mark.parametrize("options", [{"effort": -1}, {"effort": "much"}, {"seed": 1.5}])
def test_bad_settings_are_refused(options):
    with pytest.raises(InputError, match=f"`{next(iter(options))}`"):
        best([[1]], **options)


@pytest.mark.parametrize("cell", ["-120000", "-$1,200.50"])
def test_a_debt_is_refused_with_what_to_do(cli, write, cell):
    done = cli("best", write("t.tsv", f"heir\thouse\tloan\nAnn\t300\t{cell}\nBen\t280\t0\n"))
    assert done.status == 2
    assert "debts or chores" in done.err
    assert "mortgage" in done.err


def test_envy_is_reported(cli, write):
    table = write("t.csv", "heir,house,car,rug\nAnn,80,15,5\nBen,90,6,4\n")
    data = cli("best", table, "--json").json
    assert data["envy"] == {"envy_free": False, "ef1": True, "efx": True}
    assert [agent["envy"] for agent in data["agents"]] == [[{"agent": "Ben", "by": "60"}], []]
    assert "Ann envies Ben by 60." in cli("best", table).out


def test_the_page_tells_each_person_her_part(tmp_path):
    table = {"Ann": {"house": 80, "car": 15, "rug": 5}, "Ben": {"house": 90, "car": 6, "rug": 4}}
    text = page_text(best(table), tmp_path)
    assert (
        "Gets car (15), rug (5) Worth 20 in Ann's own values: 100.0% of a fair share of 20." in text
    )
    assert "Could secure 20, by splitting the goods into these 2 piles" in text
    assert "Envies Ben, whose goods are worth 80 to Ann: that is 60 more." in text
    proposed = page_text(check(table, {"Ann": ["car"], "Ben": ["house"]}, out_of=2), tmp_path)
    assert "1 of the 2 gets less than a fair share." in proposed
    assert "That is 5 less than the share." in proposed
    assert "Given to nobody: rug" in proposed


def test_the_page_of_check_has_exact_shares_that_its_verdict_did_not_need(tmp_path):
    rows = estate_table(3, 20, 30, seed=1)
    result = best(rows)
    checked = check(rows, result, out_of=3)
    assert not all(agent.share.exact for agent in checked.agents)
    text = page_text(checked, tmp_path)
    assert all(f"of a fair share of {agent.share.lower}." in text for agent in result.agents)


@pytest.mark.parametrize(
    "options", [{}, {"ratio": "best"}, {"ratio": 2}, {"entitlements": "37%,63%"}]
)
def test_money_is_never_a_long_fraction_on_the_page(write, tmp_path, options):
    random = Random(0)
    cells = [[f"{random.randint(1, 10**7) / 100:.2f}" for _ in range(7)] for _ in range(2)]
    table = read_instance(write("t.csv", "\n".join(map(",".join, cells))))
    assert not re.search(r"\d/\d", page_text(best(table, **options), tmp_path))
