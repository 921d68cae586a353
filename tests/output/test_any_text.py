"""Nothing that is typed can stop the paperwork."""

import tempfile
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from mcitui.common.errors import InputError
from mcitui.common.text import quote
from mcitui.output import pdf
from mcitui.output.content import RenderError
from mcitui.worksheets.printed import resources
from tests.scenario import Scenario
from tests.worksheets.papers import eventful, export, words

# Each takes the text wherever it has braces.
LINES = (
    *("101 r name={0} family={0} band={0} notes={0}", "/edit 101 complaint={0}", "102 b"),
    *("/hospital GEN {0} phone={0}", "/unit M1 als agency={0} phone={0}", "101 > m1 gen"),
    *("/me {0} agency={0}", "/assign ic {0} agency={0}", "/liaison GEN {0}", "/morgue 102 {0}"),
    *("/set nature {0}", "/set location {0}", "/set staging {0}", "/area r manager={0} needs={0}"),
    *("/request 2 {0} from={0} callback={0}", "/supply 2 {0} to={0}", "/log {0}"),
    *("/answer well {0}", "/lesson {0} owner={0}", "/close! {0}"),
)
RIGHT_TO_LEFT = st.characters(min_codepoint=0x590, max_codepoint=0x7FF)
AWKWARD = st.sampled_from(" ()-1a\u200d\u200f\u0301\ufe0f\U0001f468\u0e33\u094d")
TEXT = st.text(st.characters() | RIGHT_TO_LEFT | AWKWARD, min_size=1, max_size=40)


@settings(max_examples=8, deadline=None)
@given(TEXT)
@example("محمد علي")
@example("שָׂרָה כֹּהֵן (2) Cohen")
def test_any_text_in_every_field_prints(text):
    drill = Scenario("generic")
    drill.header = replace(drill.header, name=text, agency=text)
    for line in LINES:
        with suppress(InputError):
            drill.type(line.format(quote(text)))
    warnings = []
    with tempfile.TemporaryDirectory() as folder:
        paths = export(drill, Path(folder), "packet", "transfer", warn=warnings.append)
    assert [path.suffix for path in paths] == [".pdf", ".pdf"]
    assert all(warning.startswith("No font") for warning in warnings)


def test_every_line_of_that_test_is_accepted():
    Scenario("generic").type(*(line.format("Zürich") for line in LINES))


@pytest.mark.parametrize("name", ["محمد علي", "שרה כהן"])
def test_a_right_to_left_name_prints_in_its_own_letters(name, tmp_path):
    drill = Scenario()
    drill.type(f'102 y name="{name}"')
    assert set(name) <= set(words(*export(drill, tmp_path, "tracking")))


def test_a_sheet_that_cannot_be_typeset_is_saved_as_text_and_named(tmp_path, monkeypatch):
    render = pdf.render

    def failing(forms, *rest):
        if any(form.name == "tracking" for form in forms):
            raise RenderError("no room")
        return render(forms, *rest)

    monkeypatch.setattr(pdf, "render", failing)
    warnings = []
    others, text = export(eventful(), tmp_path, warn=warnings.append)
    assert ("Incident Overview" in words(others), "Zelda" in words(others)) == (True, False)
    assert (text.name, "Zelda Quist" in words(text)) == ("i-80-bus-packet-tracking.txt", True)
    assert warnings[0].startswith("Patient Tracking Log was saved as plain text")


def test_a_bug_in_one_sheet_costs_only_that_sheet(tmp_path, monkeypatch):
    monkeypatch.setattr(resources, "staging", lambda *_, **__: 1 / 0)
    warnings = []
    said = words(*export(eventful(), tmp_path, format="txt", warn=warnings.append))
    assert ("Zelda Quist" in said, "Missing sheet: staging" in said) == (True, True)
    assert warnings[0].startswith("The staging sheet could not be made")
