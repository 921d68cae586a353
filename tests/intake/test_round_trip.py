"""Our own tracking export reads back with nothing changed."""

from contextlib import suppress

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from mcitui.common.errors import InputError
from mcitui.common.text import iso, quote
from mcitui.output import spreadsheet
from mcitui.worksheets.closeout import tracking
from mcitui.worksheets.sheet import Letterhead
from tests.intake.conftest import ListScenario
from tests.intake.lists import at

TAGS = st.sampled_from(["4869", "0042", "E10004871", "A-7", "U1", "U2", "5", "12E3", "P1"])
TEXT = st.one_of(
    st.text(min_size=1, max_size=12),
    st.sampled_from(["=1+1", "'=1", "-", "@home", "5'2\"", "a,b;c", "Total", "n/a", "007", "李雷"]),
).map(quote)
WORDS = {
    "tag": TAGS,
    "other": TAGS,
    "text": TEXT,
    "color": st.sampled_from(["r", "y", "g", "b", "gray", ""]),
    "age": st.sampled_from(["34f", "18m", "1mo", "25mo", "3do", "1.5y", "0y", "male", ""]),
    "key": st.sampled_from(["name", "complaint", "notes", "family", "band"]),
    "flag": st.sampled_from(["+burn", "+ped +decon", "+unstable"]),
    "to": st.sampled_from(["m12 uihc", "a17 mcr", "a17 ?", "pd stl", "mmh", "? uihc", "walk mic"]),
    "why": st.sampled_from(["ama", "treated", "uninjured"]),
    "when": st.sampled_from(["", "", "", "@1410", "@1440"]),
}
PATTERNS = [
    "{when} {tag} {color} {age} {flag} !",
    "{when} {tag} {color} {age} {key}={text} !",
    "? {color} {age} {key}={text}",
    "{when} {tag} > {to} !",
    "{when} {tag},{other} > {to} !",
    "{when} /arrived {tag}",
    "{when} /release {tag} {why}",
    "/morgue {tag}",
    "/retag {tag} {other}",
    "/same {tag} {other}",
    "/undo",
]
LINES = st.lists(st.builds(str.format, st.sampled_from(PATTERNS), **WORDS), min_size=8, max_size=25)


def exported(scene, format="csv"):
    sheet = tracking.sheet(scene.incident, scene.now)
    letterhead = Letterhead("Bus", "Plan", "EMS", scene.header.drill, scene.now)
    if format == "csv":
        return spreadsheet.csv_file(sheet, letterhead)
    return spreadsheet.workbook([sheet], letterhead, "letter")


def rows_of(scene):
    """Patients tallied in one second may change places."""
    return sorted(exported(scene).decode("utf-8-sig").split("\r\n"))


def histories(scene):
    return {
        patient.tag: (
            [step.category for step in patient.assessments],
            [(leg.unit, leg.hospital, iso(leg.left), iso(leg.arrived)) for leg in patient.legs],
        )
        for patient in scene.incident.patients
    }


def check_round_trip(folder, lines, format):
    scene, fresh = ListScenario(folder), ListScenario(folder, station="b2")
    for line in lines:
        with suppress(InputError):
            scene.type(line)
        scene.wait(0.4)
    scene.type("9000")  # an empty list draws a warning
    again = scene.take(exported(scene, format))
    assert (again.events, again.bad, again.warnings) == ((), [], [])
    fresh.now = scene.now
    assert fresh.take(exported(scene, format)).bad == []
    assert rows_of(fresh) == rows_of(scene)
    assert histories(fresh) == histories(scene)
    assert fresh.take(exported(scene, format)).events == ()


@settings(max_examples=150)
@given(LINES)
def test_csv_reads_back_into_the_same_incident_and_into_a_fresh_one(tmp_path, lines):
    check_round_trip(tmp_path, lines, "csv")


@settings(max_examples=8, phases=[Phase.generate])  # shrinking would open thousands of workbooks
@given(LINES)
def test_xlsx_reads_back_into_the_same_incident_and_into_a_fresh_one(tmp_path, lines):
    check_round_trip(tmp_path, lines, "xlsx")


@pytest.mark.parametrize("plan", ["brown-county", "san-benito"])
def test_a_plans_own_words_for_the_dead_and_the_expectant_read_back(tmp_path, plan):
    scene, fresh = ListScenario(tmp_path, plan), ListScenario(tmp_path, plan)
    scene.type("1 b", "2 gray")
    fresh.take(exported(scene))
    assert (fresh["1"].category, fresh["2"].category) == ("black", "gray")


def test_a_time_typed_a_little_ahead_reads_back(scene, tmp_path):
    scene.type("1 r", "@1503 1 > m12 uihc")
    fresh = ListScenario(tmp_path)
    fresh.take(exported(scene))
    assert rows_of(fresh) == rows_of(scene)


@pytest.mark.parametrize(
    "lines",
    [
        ["1 r", "@1500 /arrived 1"],
        ["1 r > m12 uihc", "1 > a17 stl !", "/release 1 ama"],
        ["@1410 1 y > m12 mmh", "@1420 /arrived 1", "@1425 1 r", "@1430 1 > a17 uihc"],
    ],
    ids=["arrival timed before the tally", "released on the way", "re-triaged and transferred"],
)
def test_an_unusual_history_reads_back_whole(scene, tmp_path, lines):
    scene.wait(0.4)
    scene.type(*lines)
    fresh = ListScenario(tmp_path)
    fresh.now = scene.now
    fresh.take(exported(scene))
    assert (rows_of(fresh), histories(fresh)) == (rows_of(scene), histories(scene))


def test_a_log_from_the_first_release_reads_back(scene):
    scene.take(
        "Tag,Name,Category,Age,Sex,Complaint,Unit,Destination,Time left,Status,Notes,Other tags,"
        "Family,Band,Flags,Tallied,Arrived,Release\n"
        "1,Al Fox,RED,6mo,M,burn,M12,UIHC,2026-03-07T14:02:00-06:00,released,,7,,,ped,"
        "2026-03-07T14:01:00-06:00,,ama\n"
    )
    patient = scene["7"]
    assert (patient.tag, patient.unit, patient.release) == ("1", "M12", "ama")
    assert (patient.profile, patient.left_scene) == ("6mo M", at(14, 2))


def test_our_own_log_is_never_second_guessed(scene, tmp_path):
    scene.type("P1 b !", "4.869 r > icu1 uihc !")
    fresh = ListScenario(tmp_path)
    fresh.take(exported(scene))
    assert rows_of(fresh) == rows_of(scene)


def test_a_drills_list_warns_a_real_incident(scene, tmp_path):
    scene.type("1 r")
    [warning] = ListScenario(tmp_path, drill=False).take(exported(scene)).warnings
    assert "marked as a drill" in warning.text
