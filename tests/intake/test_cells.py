"""Each way of writing a value gives that value, and a doubtful one gives a bad row."""

import os
import time
from datetime import datetime

import pytest

from mcitui.common.errors import InputError
from mcitui.common.text import age_text
from mcitui.intake import parse_mapping
from tests.intake.conftest import ListScenario
from tests.intake.lists import as_xlsx, at
from tests.scenario import ZONE


def by_meaning(meanings):
    return [(cell, value) for value, cells in meanings.items() for cell in cells.split("|")]


@pytest.mark.parametrize(
    ("heading", "field"),
    by_meaning(
        {
            "tag": "Tag #|Triage Tag (METTAG)|TAG NO.|Tag_Number",
            "category": "Category (I, D, M, X)|Priority|Triage Color",
            "age": "Age|Age (years)|Age/Sex",
            "dob": "Age / DOB|Date of Birth",
            "sex": "Sex|Gender",
            "complaint": "Chief Complaint|Complaint/Comments",
            "unit": "Unit ID|Transporting Unit|Transport Unit/Agency|Ambulance",
            "destination": "Destination|Hospital",
            "left": "Time Enroute|Time Left Scene",
            "notes": "Notes",
        }
    ),
)
def test_columns_are_known_by_their_usual_headings(scene, heading, field):
    assert scene.take([[heading, "Name"]]).layout.columns[0].field == field


def test_other_columns_are_named_as_ignored_until_they_are_mapped(scene):
    rows = [["Nr, Karte", "Farbe", "Name", "Bed", ""], ["7", "red", "Ward 3", "12", "x"]]
    planned = scene.take(rows, mapping=parse_mapping(["Nr, Karte=tag, farbe=color", "Name=ignore"]))
    assert [column.heading for column in planned.layout.ignored] == ["Name", "Bed", "Column E"]
    assert (scene["7"].category, scene["7"].name) == ("red", "")


@pytest.mark.parametrize(
    ("typed", "message"),
    [("Bed", "Their heading=field"), ("Bed=ward", 'no field "ward"'), ("Cot=notes", "Tag, Bed")],
)
def test_a_mapping_that_cannot_be_followed_is_refused(scene, typed, message):
    with pytest.raises(InputError, match=message):
        scene.take([["Tag", "Bed"]], mapping=parse_mapping([typed]))


@pytest.mark.parametrize(
    ("cell", "category"),
    by_meaning(
        {
            "red": "RED|r|I|Immediate|1|1.0|P1|Priority 1|Red - Immediate (P1)",
            "yellow": "yellow|D|Delayed|2|P-2",
            "green": "Green|M|Minor|3|walking wounded",
            "black": "black|X|Deceased",
            "gray": "grey|Expectant",
            "untriaged": "|?|untriaged",
        }
    ),
)
def test_a_category_is_a_color_a_letter_or_a_priority(scene, cell, category):
    assert scene.patient_with("Category", cell).category == category


@pytest.mark.parametrize(
    ("cell", "profile"),
    by_meaning(
        {
            "34 F": "34F|f34|34 f|34/F|34 y/o female|34, F",
            "34": "34|34.0|34,0|~34|34 years old|034|3/8/1991|1991-03-08|8-Mar-91|March 8, 1991",
            "35": "03/07/91|1991-03-07 00:00:00|7.3.1991|25/12/1990|33304",
            "2.0833": "2.0833|25mo",
            "18 M": "18m",
            "6mo": "6mo|6 months|0.5|2025-09-01",
            "3do": "3 days|2026-03-04",
            "": "unknown|-",
        }
    ),
)
def test_an_age_may_hold_the_sex_or_be_a_date_of_birth(scene, cell, profile):
    assert scene.patient_with("Age / DOB", cell).profile == profile


def test_a_rough_age_is_kept_as_a_note(scene):
    scene.take([["Tag", "Age"], ["1", "40s"], ["2", "Child"]])
    assert (scene["1"].age, scene["1"].notes, scene["2"].child) == (
        None,
        "age 40s",
        True,
    )


def test_one_date_that_must_be_day_first_makes_them_all_so(scene):
    scene.take([["Tag", "DOB"], ["1", "01/02/2025"], ["2", "25/12/1990"]])
    assert age_text(scene["1"].age) == "13mo"


@pytest.mark.parametrize(
    ("cell", "tag"),
    by_meaning(
        {
            "4869": "4869.0|4869,00|4,869|#4869|# 4869|*4869*|]C04869|'4869",
            "0042": '0042|="0042"',
            "E10004869": "e10004869",
            "U1": "|?|no tag|N/A",
        }
    ),
)
def test_a_tag_is_read_through_what_a_spreadsheet_did_to_it(scene, cell, tag):
    scene.take([["Tag", "Color"], [cell, "red"]])
    assert [patient.tag for patient in scene.incident.patients] == [tag]


@pytest.mark.parametrize(
    ("cell", "moment"),
    by_meaning(
        {
            at(14, 2): "1402|1402.0|14:02|14.02|2:02 PM|2:02pm|202 p.m.|14:02:00|1402 hrs"
            "|2026-03-07T14:02|2026-03-07 14:02:00|2026-03-07T20:02:00Z|2026-03-07T15:02-05:00"
            "|3/7/2026 2:02 PM|03/07/26 1402|Mar 7, 2026 14:02|07.03.2026 14:02"
            "|46088.584722|46088,5847|0.584722222|1899-12-30 14:02",
            at(9, 2): "902|0902|9:02|9:02 AM",
            at(12, 0): "12 pm|0.5",
            at(8, 0): "0800",
            at(7, 59, day=8): "0759",
            at(0, 5, day=8): "0005|12:05 AM",
            at(14, 2, day=1): "2026-03-01 14:02",
        }
    ),
)
def test_a_time_with_no_date_falls_in_the_day_from_six_hours_before_the_start(scene, cell, moment):
    scene.wait(3 * 24 * 60)
    left = scene.patient_with("Time left", cell).left_scene
    assert left.replace(tzinfo=None) == moment.replace(tzinfo=None)  # the clocks change on the 8th


def test_a_date_column_dates_the_times(scene):
    scene.take([["Tag", "Departed", "Date"], ["1", "2300", "3/6/2026"]])
    assert scene["1"].left_scene == at(23, 0, day=6)


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot change a process's time zone")
def test_times_follow_the_laptops_daylight_saving_and_the_repeated_hour_is_refused(tmp_path):
    scene = ListScenario(tmp_path, started=datetime(2026, 10, 31, 23, 0, tzinfo=ZONE))
    scene.wait(6 * 60)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TZ", "America/Chicago")
        time.tzset()
        planned = scene.take([["Tag", "Departed"], ["1", "0300"], ["2", "0130"]], skip_bad=True)
    time.tzset()
    assert scene["1"].left_scene.isoformat() == "2026-11-01T03:00:00-06:00"
    assert "01:30:00-05:00 or 2026-11-01T01:30:00-06:00" in planned.bad[0].cause


@pytest.mark.parametrize(
    ("cell", "unit"), by_meaning({"M12": "m-12|M 12|M12 / Iowa County", "POV": "private vehicle"})
)
def test_a_unit_has_one_spelling(scene, cell, unit):
    assert scene.patient_with("Unit", cell).unit == unit


@pytest.mark.parametrize(
    ("cell", "code"),
    by_meaning(
        {"UIHC": "uihc|University of Iowa Hospitals and Clinics|UIHC ER", "STL": "Saint Lukes"}
    ),
)
def test_a_hospital_is_known_by_its_code_or_its_name(scene, cell, code):
    assert scene.patient_with("Hospital", cell).destination == code


def test_ditto_marks_repeat_the_cell_above_and_names_may_come_in_two_parts(scene):
    scene.take(
        [["Tag", "Last name", "First name", "Unit"], [1, "Ruiz", "Ana", "M12"], [2, "", "", '"']]
    )
    assert (scene["1"].name, scene["2"].unit) == ("Ana Ruiz", "M12")


@pytest.mark.parametrize(
    ("heading", "cell", "cause"),
    [
        ("Color", "purple", "not a category"),
        ("Color", "red/yellow", "not a category"),
        ("Priority", "4", "not a category"),
        ("Priority", "1.2", "not a category"),
        ("Tag", "1.23E+11", "rounded"),
        ("Tag", "1,23457E+11", "rounded"),
        ("Tag", "2026-04-01", "rewritten"),
        ("Tag", "Ana", "not a tag"),
        ("Tag", "4869, 4870", "not a tag"),
        ("Age", "340", "not an age"),
        ("Age", "33304", "not an age"),
        ("Age", "3 4", "not an age"),
        ("Age", "#VALUE!", "not an age"),
        ("DOB", "2/30/1990", "no such date"),
        ("DOB", "2027-01-01", "cannot be a date of birth"),
        ("Sex", "W", "not a sex"),
        ("Time", "2575", "not a time"),
        ("Time", "14", "not a time"),
        ("Time", "14.2", "not a time"),
        ("Time", "3/7/2026", "not a time"),
        ("Time", "1501", "in the future"),
        ("Time", "7/3/2026 14:02", "in the future"),
        ("Hospital", "Mercy", "could be MIC"),
        ("Unit", "M12/A17", "more than one unit"),
        ("Status", "critical", "not a status"),
        ("Notes", "x" * 2_001, "limit of 2,000"),
    ],
)
def test_a_doubtful_cell_is_named_by_row_column_and_cause(scene, heading, cell, cause):
    planned = scene.take([["Title"], ["Name", heading], ["Ana", ""], ["Bo", cell]])
    [bad] = planned.bad
    assert (bad.row, bad.column) == (4, heading)
    assert cause in bad.cause
    assert not scene.entries


def test_a_number_too_long_for_a_workbook_to_hold_is_no_tag(scene):
    planned = scene.take(as_xlsx([["Tag"], [123456789012], [12345678901234567890]]), skip_bad=True)
    assert scene["123456789012"]
    assert "rounded" in planned.bad[0].cause


def test_two_columns_for_one_field_must_agree(scene):
    planned = scene.take([["Tag", "Priority", "Color"], [1, 1, "red"], [2, 1, "green"]])
    assert [str(bad) for bad in planned.bad] == [
        'Row 3, column "Color": The category is given as both red and green.'
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Tag,Complaint,Name\n1,cut, left arm,Ana\n", "more cells"),
        ('Tag,Complaint,Name\n1,"cut,Ana\n2,tall 6\'2",Bo\n', "stray quotation mark"),
    ],
)
def test_a_row_whose_cells_have_slipped_is_bad(scene, text, cause):
    assert cause in scene.take(text).bad[0].cause


def test_text_stays_text_but_for_control_codes(scene):
    patient = scene.patient_with("Complaint", "GSW [left leg]\n\x1b[31m=1+1 > m12")
    assert patient.complaint == "GSW [left leg] =1+1 > m12"
