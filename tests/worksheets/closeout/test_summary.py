"""One small incident that began at 1400, with its figures worked out beside it."""

import pytest

from mcitui.worksheets.closeout import summary
from tests.intake.conftest import ListScenario
from tests.scenario import Scenario
from tests.worksheets.papers import block, cells, fields

MINUTES = {
    0: ["/hospital TC Trauma trauma=1", "/hospital CH Community", "/beds TC 1 2 any"],
    1: ["/request 2 als"],
    2: ["1 r", "2 r", "3 y", "4 y", "5 r", "6 g", "/release 6 uninjured"],
    4: ["/unit M1 als"],  # 3 minutes after the request
    6: ["1 > m1 tc", "3 r", "5 b"],  # red 1 waited 4 minutes
    10: ["/unit M2 als", "2 > m2 tc", "4 g"],  # 9 after the request; red 2 waited 8, and is over
    20: ["3 > m3 ch", "4 > m4 ch"],  # red 3 and green 4 waited 18
}


@pytest.fixture(scope="module")
def sheet():
    drill = Scenario("generic")
    for minute in range(30):
        drill.type(*MINUTES.get(minute, ["/log Working"]))
        drill.wait(1)
    return summary.sheet(drill.incident, drill.now)


def test_the_headline_figures(sheet):
    assert fields(sheet) == {
        "First red transport": "1406, 6 min in",
        "Last red transport": "1420, 20 min in",
        "Reds to trauma centers": "2 of 3 (67%)",
        "Patients cleared": "1420, 20 min in",
        "Re-triaged up": "1",
        "Re-triaged down": "1",
        "Re-triaged to dead or expectant": "1",
        "Departures from the plan": "2",
    }


def test_scene_times_are_by_final_color_and_leave_out_the_uninjured(sheet):
    assert cells(block(sheet, "Scene time")) == [
        ["RED", "3", "3", "3", "8", "18"],
        ["GREEN", "1", "1", "1", "18", "18"],
        ["BLACK", "1", "0", "0", "", ""],
    ]


def test_load_is_set_against_stated_beds(sheet):
    assert cells(block(sheet, "Load against")) == [
        ["Trauma", "2", "0", "1400", "2 of 1 (over)", "0 of 2", "0 of any"],
        ["Community", "2", "0", "", "1 of ?", "0 of ?", "1 of ?"],
    ]


def test_requests_and_departures_from_the_plan_are_listed(sheet):
    assert cells(block(sheet, "Request")) == [["1401", "2 ALS", "2", "3", "9"]]
    full, not_a_center = cells(block(sheet, "Departures"))
    assert full == ["1410", "M2", "2", "Trauma is full for red"]
    assert not_a_center[:3] == ["1420", "M3", "3"]


def test_the_scene_chart_follows_each_change_of_color(sheet):
    chart = block(sheet, "Patients on scene")
    at = {time: [each.values[i] for each in chart.series] for i, time in enumerate(chart.labels)}
    assert [each.name for each in chart.series] == ["RED", "YELLOW", "GREEN", "BLACK"]
    assert at["1402"] == at["1405"] == [3, 2, 0, 0]
    assert at["1406"] == [2, 1, 0, 1]
    assert at["1410"] == [1, 0, 1, 1]
    assert at["1420"] == [0, 0, 0, 1]


def test_the_load_chart_has_a_bar_for_each_hospital(sheet):
    chart = block(sheet, "Load by hospital")
    assert chart.labels == ["Community", "Trauma"]
    assert [(each.name, each.values) for each in chart.series] == [
        ("RED", [1, 2]),
        ("GREEN", [1, 0]),
    ]


def test_an_even_median_is_halfway_and_a_long_incident_still_fits_its_chart():
    drill = Scenario("generic")
    drill.type("1..3 y")
    for tag in (1, 2):
        drill.wait(3)
        drill.type(f"{tag} > m{tag} ?")
    drill.wait(60 * 24 * 400)
    sheet = summary.sheet(drill.incident, drill.now)
    assert cells(block(sheet, "Scene time")) == [["YELLOW", "3", "2", "2", "4.5", "6"]]
    assert len(block(sheet, "Patients on scene").labels) <= 91


def test_one_first_recorded_as_they_left_has_no_scene_time_and_may_precede_the_start(tmp_path):
    controller = ListScenario(tmp_path)
    headings = ["Tag", "Color", "Unit", "Time left", "Time triaged"]
    controller.take([headings, [1, "red", "M1", "1330"], [2, "red", "M2", "1410", "1404"]])
    sheet = summary.sheet(controller.incident, controller.now)
    assert cells(block(sheet, "Scene time")) == [["RED", "2", "2", "1", "6", "6"]]
    assert fields(sheet)["First red transport"] == "1330, 30 min before the start"
