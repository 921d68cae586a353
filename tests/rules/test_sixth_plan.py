"""An invented county, whose rules no built-in plan has, runs with no change to the code."""

import pytest

from mcitui.plans import loader
from mcitui.rules.alarms import assess, notifications_due
from mcitui.rules.box_cards import call_list
from mcitui.rules.timers import alerts
from tests.rules.scenes import advice, scene, send

PLAN = """
id = "lark-county"
name = "Lark County"
mci = { patients = 4, units = 3 }
routing = { child_under = 18, trauma_center_level = 3 }
timers = { rehab = 45 }
levels = [
  { name = "Level III", number = 3, min_patients = 4, max_patients = 9, ambulances = 3 },
  { name = "Level II", number = 2, min_patients = 10, max_patients = 24, min_reds = 4 },
  { name = "Level I", number = 1, min_patients = 25, min_units = 5, ambulances = 12 },
]
hospitals = [
  { code = "MID", name = "Midway", trauma = 3, minutes = 20 },
  { code = "NEAR", name = "Nearby", trauma = 2, minutes = 5 },
  { code = "FAR", name = "Faraway", groups = ["clinic"], minutes = 45 },
]
default_beds = [
  { hospitals = ["all"], colors = ["red"], beds = 1, incident_types = ["medical"] },
  { hospitals = ["trauma-centers"], colors = ["red", "yellow"], beds = 3 },
  { hospitals = ["clinic"], colors = ["yellow"], beds = 2 },
]
routes = [
  { colors = ["red"], to = ["trauma-centers"], order = "nearest" },
  { colors = ["yellow", "green"], to = ["all"], order = "far-then-inward" },
]
notifications = [{ key = "state", who = "The state", when = "any", from_level = 2 }]

[[boxes]]
number = 1
areas = ["Lark"]
alarms = [{ level = 3, ambulances = ["Town"] }, { level = 2, ambulances = ["Valley"] }]
"""


@pytest.fixture
def plan(tmp_path):
    path = tmp_path / "lark.toml"
    path.write_text(PLAN)
    return loader.load(str(path))


@pytest.mark.parametrize(
    ("lines", "number"),
    [
        (["/estimate 9 red=3"], 3),
        (["/estimate 10"], 2),
        (["/estimate 4 red=4"], 2),
        (["/estimate 24", *(f"/unit M{n} als" for n in range(4))], 2),
        (["/estimate 4", *(f"/unit M{n} als" for n in range(5))], 1),
        (["/estimate 25"], 1),
    ],
)
def test_levels_count_down_on_patients_reds_or_units(plan, lines, number):
    incident = scene(plan, "/box Lark", *lines).incident
    alarm = assess(incident)
    assert alarm.level.number == number
    assert bool(notifications_due(incident, alarm)) is (number <= 2)
    assert len(call_list(incident, alarm)) == (2 if number <= 2 else 1)


def test_units_alone_can_make_an_mci(plan):
    drill = scene(plan, "/unit M1 als", "/unit M2 bls")
    assert not assess(drill.incident).mci
    drill.type("/unit M3 als")
    assert assess(drill.incident).why == "3 ambulances"


def test_an_incident_runs_on_shared_default_beds_until_a_poll_replaces_them(plan):
    drill = scene(plan)
    assert send(drill, "y", 4) == ["FAR", "FAR", "MID", "MID"]
    assert send(drill, "r", 4) == ["NEAR", "NEAR", "NEAR", "MID"]
    assert "least overloaded" in advice(drill, "y").reason
    drill.type("/beds NEAR 1 1 0")
    assert send(drill, "y") + send(drill, "r") == ["NEAR", "NEAR"]
    assert send(drill, "g", 3) == ["FAR", "MID", "FAR"]


def test_a_mixed_load_needs_a_shared_bed_for_each(plan):
    drill = scene(plan, "101..102 y > m1 near", "103 r", "104 y")
    assert drill.preview("103,104 > m2 near").warnings
    drill.type("103,104 > m2")
    assert drill["103"].destination == "MID"


def test_default_beds_follow_the_type_of_incident(plan):
    assert send(scene(plan, "/set type medical"), "r", 3) == ["NEAR", "MID", "FAR"]


def test_its_own_age_of_a_child_and_its_own_timer_hold(plan):
    drill = scene(plan, "101 g 17f", "102 g 18f", "/unit M1 als")
    assert (drill["101"].child, drill["102"].child) == (True, False)
    for minutes, due in ((44, False), (1, True)):
        drill.wait(minutes)
        assert any(each.kind == "rehab" for each in alerts(drill.incident, drill.now)) is due
