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


@pytest.mark.parametrize(
    ("name", "typed"),
    [
        *(("Sean O'Brien", typed) for typed in ("OBrien", "O Brien", "o\u2019brien", "Obrian")),
        *(("Sean O'Brien", typed) for typed in ("Shawn", "SeanOBrien", "OBriens", "O'Brein")),
        *(("Ida McDonald", typed) for typed in ("Mc Donald", "MacDonald", "mcdonlad")),
        *(("Kai De La Cruz", typed) for typed in ("DeLaCruz", "dela cruz", "Cruse")),
        ("Tom Smith-Jones", "SmithJones"),
        ("Jo Müller", "Mueller"),
        ("Søren Wałęsa", "Soren Walesa"),
        ("Katherine Phillips", "Catherine Filips"),
        ("John Vanderpool", "Jon Van der Pool"),
        ("Zelda Quist", "Zel\u200bda"),
    ],
)
def test_a_name_is_struck_however_it_is_spelled(name, typed):
    drill = Scenario("generic")
    drill.type(f'101 g name="{name}"')
    strike = NameRedactor(drill.header.plan, drill.entries).strike
    assert strike(f"{typed} wife called") == "(name) wife called"


def test_ordinary_words_near_a_name_stay_but_a_titled_color_goes():
    drill = Scenario("generic")
    drill.type('101 g name="Brian Paine"', '102 g name="Chester Green"')
    strike = NameRedactor(drill.header.plan, drill.entries).strike
    assert strike("brain injury, chest pain, 2 green") == "brain injury, chest pain, 2 green"
    assert strike("Mrs Green") == "Mrs (name)"


def test_the_radio_gets_free_text_only_if_no_word_could_be_a_name(drill, tmp_path):
    unrecorded = ("spoke to henderson about her son", "Told Burns to wait", "call 555-0100")
    drill.type(*(f"/log {text}" for text in unrecorded), "/close! Handed to Okafor")
    drill.type("/log Second landing zone opened", "/log Quimby wife called K. Berg")
    said = words(*export(drill, tmp_path, "ics214", format="winlink"))
    assert not {"henderson", "Burns", "555-0100", "Okafor"} & set(said.replace(".", " ").split())
    assert said.count("(free text withheld)") == 4
    assert "Second landing zone opened" in said
    assert "(name) wife called K. Berg" in said
