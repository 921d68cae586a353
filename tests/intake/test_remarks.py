"""Free text that was not understood holds an arrival back or draws a warning."""

import io

import pytest
import xlsxwriter

from mcitui.common.errors import InputError
from tests.intake.lists import loud

LISTED = "Tag,Color\n101,Red\n102,Red\n"


def warnings(planned):
    return " ".join(str(note) for note in planned.warnings if note.loud)


def confirmed(scene, text):
    scene.type("101 r > m1 uihc", "102 r > m2 uihc")
    return [event.patient for event in scene.compare(text, hospital="uihc").events]


@pytest.mark.parametrize(
    ("comment", "confirms"),
    [
        *((text, True) for text in ("no LOC", "r/o fx", "L femur fx, in CT", "stable", "n/a")),
        *((text, False) for text in ("bed held for pt", "per EMS call", "no bed", "stable?")),
        *((text, False) for text in ("died in ambulance", "flat tire", "chest pain, 10 out")),
    ],
)
def test_a_comment_confirms_only_if_every_word_is_understood(scene, comment, confirms):
    rows = [["Tag", "Comments"], [101, comment]]
    assert confirmed(scene, rows) == ["101"] * confirms


@pytest.mark.parametrize(
    ("text", "arrivals"),
    [
        ("Tag,Color\n101,Red\n102*,Red\n\n* by phone\n", ["101"]),
        ("Tag,Arrived\n101,1430\n102,1431\nNote: 102 was someone else\n", ["101"]),
        (LISTED + "Nobody has come in so far.\n", []),
        (LISTED + "\nWe will ring you when they pull up\n", []),
        ("Only 101 so far\n" + LISTED, []),
        ("Bus crash roster\n" + LISTED + "\nThanks,\nDana\n", ["101", "102"]),
    ],
)
def test_a_line_outside_the_table_holds_back_those_it_may_be_about(scene, text, arrivals):
    assert confirmed(scene, text) == arrivals


@pytest.mark.parametrize(
    ("note", "warns"),
    [
        *((text, True) for text in ("now yellow", "hasn't left", "same as 102", "signed AMA")),
        *((text, True) for text in ("rerouted", "going to St Lukes", "age is in months", "died")),
        *((text, False) for text in ("green shirt", "left leg", "CPR on scene", "red tag")),
    ],
)
def test_a_note_that_may_change_the_row_draws_a_warning(scene, note, warns):
    planned = scene.take([["Tag", "Color", "Notes"], [101, "red", note], [102, "red", ""]])
    assert (note in warnings(planned), scene["101"].notes) == (warns, note)


@pytest.mark.parametrize("line", ["Correction: 102 is yellow", "Status: all transported"])
def test_so_does_a_line_that_is_passed_over(scene, line):
    assert "NOT READ" in loud(scene.take(f"{LISTED}\n{line}\n"))


def test_an_age_unit_outside_the_table_is_a_question(scene):
    text = "Ages in months\nTag,Color,Age\n1,red,18\n"
    assert scene.take(text).refused
    scene.take(text, mapping={"Age": "age-months"})
    assert scene["1"].age == 1.5


@pytest.mark.parametrize("cell", ["need ALS", "Medic 3 requested", "Bus (when free)", "M12?"])
def test_a_remark_is_not_a_unit(scene, cell):
    scene.take([["Tag", "Hospital", "Unit"], [1, "UIHC", cell]], skip_bad=True)
    assert not scene.incident.units


def test_other_words_under_unit_draw_a_warning(scene):
    planned = scene.take([["Tag", "Hospital", "Unit"], [1, "UIHC", "mom driving"]])
    assert "was read as a unit" in warnings(planned)


def test_a_unit_that_is_awaited_goes_to_the_notes(scene):
    scene.take("Tag,Unit,Status\n1,M2,Awaiting transport\n")
    assert (scene["1"].status, scene["1"].notes) == ("on_scene", "assigned to M2")


def test_a_struck_through_row_is_a_bad_row(scene):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet, struck = book.add_worksheet(), book.add_format({"font_strikeout": True})
        sheet.write_row(0, 0, ["Tag", "Color"])
        sheet.write_row(1, 0, [1, "red"], struck)
        sheet.write_row(2, 0, [2, "red"])
        sheet.write_blank(2, 2, None, struck)
    planned = scene.take(file.getvalue(), skip_bad=True)
    assert ([bad.row for bad in planned.bad], [row.tag for row in planned.new]) == ([2], ["2"])


def test_a_second_d_among_check_columns_is_not_taken_for_delayed(scene):
    planned = scene.take("Tag,I,D,M,E,D\n1,,X,,,\n2,,,,X,\n3,,,,,X\n")
    assert [p.category for p in scene.incident.patients] == ["yellow", "gray", "untriaged"]
    assert "NOT READ" in loud(planned)


def test_years_and_months_under_age_and_a_ditto_under_color(scene):
    scene.take([["Tag", "Color", "Age", ""], ["", "", "Yrs", "Mos"], [1, "red", 2, 6], [2, '"']])
    assert (scene["1"].age, scene["2"].category) == (2.5, "red")


def test_sentences_are_refused_with_what_to_do(scene):
    with pytest.raises(InputError, match="entry line"):
        scene.take("Hi, list from triage:\n1. 1501 red 34f\n2. 1502 green 8m\n")


def test_a_terminals_colors_do_not_shift_the_columns(scene):
    scene.take("\x1b[31mTag   Age   Sex   Name\x1b[0m\n101   34    F     Ana\n102   7     M\n")
    assert scene["102"].profile == "7 M"
