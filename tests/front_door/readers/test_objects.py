"""Python objects get the care that files get."""

import io

import pandas as pd
import pytest

from ordinal_mms import InputError, Instance, check, read_instance
from ordinal_mms.readers.objects import as_instance

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

CLEAN = Instance(("Uma", "Vic"), ("x", "y", "z"), ((8, 5, 3), (4, 9, 2)))
FRAME = pd.DataFrame(CLEAN.valuations, CLEAN.agents, CLEAN.goods)


@pytest.mark.parametrize("name", ["Total", "mean"])
def test_a_summary_is_asked_about_and_the_object_is_left_alone(name):
    frame = pd.concat([FRAME, FRAME.sum().to_frame(name).T])
    for given in (frame, frame.to_dict("index"), FRAME.assign(**{name: FRAME.sum(axis=1)})):
        before = repr(given)
        with pytest.raises(InputError, match=f"'{name}'.*read_instance"):
            as_instance(given)
        assert read_instance(given, drop=name) == CLEAN
        assert repr(given) == before


def test_a_saved_index_is_no_good():
    frame = pd.read_csv(io.StringIO(FRAME.reset_index(names="who").to_csv()))
    with pytest.warns(UserWarning, match="'Unnamed: 0' holds row numbers"):
        assert as_instance(frame) == CLEAN
    with pytest.warns(UserWarning, match="'index' holds row numbers"):
        assert as_instance(FRAME.reset_index(drop=True).reset_index()).goods == CLEAN.goods


def test_a_frame_whose_first_row_became_its_header():
    with pytest.warns(UserWarning, match="header=None"):
        as_instance(pd.read_csv(io.StringIO("8,5,3\n4,9,2")))


def test_a_frame_with_goods_as_rows_or_with_one_row_for_each_value():
    with pytest.warns(UserWarning, match="look like goods"):
        assert as_instance(FRAME.T.set_axis(["Alice", "Bob"], axis=1)).goods == CLEAN.goods
    assert (
        as_instance(FRAME.stack().rename_axis(["agent", "item"]).reset_index(name="value")) == CLEAN
    )


def test_series_are_matched_by_their_labels():
    assert as_instance({"Uma": FRAME.loc["Uma"], "Vic": FRAME.loc["Vic"][::-1]}) == CLEAN
    assert as_instance(FRAME.loc["Uma"]) == Instance.unnamed([[8, 5, 3]])
    with pytest.raises(InputError, match="'Total'"):
        as_instance(pd.Series({"x": 8, "y": 5, "Total": 13}))


def test_bare_lists_are_read_as_they_stand():
    rows = [[1, 2, 3, 4, 10], [2, 3, 4, 5, 14], [3, 5, 7, 9, 24]]
    assert as_instance(rows) == Instance.unnamed(rows)
    with pytest.warns(UserWarning, match="3 agents with one good"):
        assert as_instance([[8], [6], [5]]).n == 3


def test_one_valuation_and_copies():
    assert as_instance({"x": 8, "y": 5}) == as_instance([("x", 8), ("y", 5)])
    assert as_instance({"x": 8, "y": 5}) == Instance(("a1",), ("x", "y"), ((8, 5),))
    copied = as_instance({"valuations": FRAME.to_numpy(), "item_capacities": [0, 2, 1]})
    assert copied.valuations == ((5, 5, 3), (9, 9, 2))


def test_integers_that_could_be_names_or_positions():
    valuations = {"Uma": {1: 8, 2: 5, 3: 3}}

    def bundle(allocation):
        return check(valuations, allocation, out_of=2).agents[0].bundle

    with pytest.raises(InputError, match="good of that name or position 1"):
        bundle({"Uma": [1, 2]})
    with pytest.raises(InputError, match="write it as text"):
        bundle({"Uma": [3]})
    with pytest.warns(UserWarning, match="read as a position"):
        assert bundle([[1]]) == ("2",)
    assert bundle({"Uma": ["1", "2"]}) == bundle({"Uma": [0, 1]}) == ("1", "2")
