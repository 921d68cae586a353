"""Which words are struck as patients' names, and from which papers."""

import pytest

from mcitui.worksheets.redaction import NameRedactor
from tests.scenario import Scenario
from tests.worksheets.papers import export, words


@pytest.fixture
def drill():
    drill = Scenario("generic")
    drill.type("/hospital MGMC Mary Greeley Medical Center", '/assign ic "K. Berg"')
    names = ("Zelda Quimby", "Al Jones", "Ann Green", "Mary Berg", "Clem Yoder", "Ha Blaise")
    drill.type(*(f'{tag} g name="{name}"' for tag, name in enumerate(names, 1)), "9 family=Pikes")
    return drill


@pytest.mark.parametrize(
    ("text", "struck"),
    [
        ("the Quimbys, Quimby's, quimby\u2019s", "the (name), (name)'s, (name)\u2019s"),
        ("the Joneses and the Blaises", "the (name) and the (name)"),
        ("Mrs Pike has a coat", "Mrs (name) has a coat"),
        ("Ann Green is green, with the greens", "(name) is green, with the greens"),
        ("Mary went to Mary Greeley", "(name) went to Mary Greeley"),
        ("K. Berg saw Mary Berg", "K. Berg saw (name)"),
    ],
)
def test_a_name_goes_in_any_form_but_colors_hospitals_and_responders_stay(drill, text, struck):
    assert NameRedactor(drill.header.plan, drill.entries).strike(text) == struck


def test_the_ordinary_ics_214_strikes_only_from_the_log(drill, tmp_path):
    drill.type("/set location Yoder farm", "/log Told Yoder")
    ordinary = words(*export(drill, tmp_path, "ics214", format="txt"))
    assert ("Yoder farm" in ordinary, "Told (name)" in ordinary) == (True, True)
    assert "Yoder" not in words(*export(drill, tmp_path, "ics214", format="txt", names=False))
    assert "Yoder" not in words(*export(drill, tmp_path, "ics214", format="winlink"))
