from datetime import timedelta

import pytest

from mcitui.rules.benchmarks import benchmarks
from mcitui.rules.timers import alerts, reassessments_due
from tests.rules.scenes import scene
from tests.scenario import START


def alert(drill, kind, minutes=0):
    drill.wait(minutes)
    return next((each for each in alerts(drill.incident, drill.now) if each.kind == kind), None)


@pytest.mark.parametrize(
    ("plan", "line", "kind", "minutes", "answer"),
    [
        ("nps", "101 y", "reassess", 15, "101 y"),
        ("polk-county", "/mci declared", "report", 10, "/report can"),
        ("iowa-county", "/beds UIHC 1 2 3", "stale_status", 15, "/beds UIHC 1 2 3"),
        ("iowa-county", "/divert UIHC", "stale_status", 15, "/open UIHC"),
    ],
)
def test_a_timer_fires_on_the_minute_and_starts_again_when_answered(
    plan, line, kind, minutes, answer
):
    drill = scene(plan, line)
    for _ in range(2):
        assert alert(drill, kind, minutes - 1) is None
        assert alert(drill, kind, 1)
        drill.type(answer)


def test_a_plan_without_a_timer_never_fires_it():
    drill = scene("iowa-county", "101 y", "/unit M1 als", "/mci declared")
    assert [alert(drill, kind, 600) for kind in ("reassess", "report", "rehab")] == [None] * 3


def test_only_the_living_on_scene_are_reassessed_and_reds_first():
    drill = scene("nps", "101 g", "102 r", "103 b", "104 r > m1 ?", "105 g", "/release 105 ama")
    assert alert(drill, "reassess", 15).text == "2 reassessments due"
    assert [each.tag for each in reassessments_due(drill.incident, drill.now)] == ["102", "101"]


def test_the_longest_waiting_red_is_shown_and_turns_urgent():
    drill = scene("iowa-county", "101 r")
    assert not alert(drill, "red_waiting", 9).urgent
    drill.type("102 r", "103 40m")
    assert alert(drill, "red_waiting", 1) == alerts(drill.incident, drill.now)[0]
    assert alert(drill, "red_waiting").urgent
    drill.type("101 > m1")
    assert alert(drill, "red_waiting").text == "Red 102 waiting 1 min"
    assert alert(drill, "untriaged").text == "1 untriaged"


def test_a_request_is_overdue_after_its_eta_until_it_is_filled():
    drill = scene("nps", "/request 1 als eta=15", "/request 1 bus")
    assert alert(drill, "request_overdue", 15) is None
    assert alert(drill, "request_overdue", 1).text == "1 request overdue"
    drill.type("/unit M1 als")
    assert alert(drill, "request_overdue") is None


def test_no_more_ambulances_are_short_than_those_left_could_use():
    drill = scene("iowa-county", "/estimate 16", "1..9 g > bus1 mmh", "10..11 y", "12..15 g")
    assert alert(drill, "shortfall").text.startswith("3 ambulances short")
    drill.type("/unit Bus 2 bus", "/unit M1 als", "/unit M2 als")
    assert alert(drill, "shortfall") is None


def test_the_program_advises_and_the_user_declares():
    drill = scene("iowa-county", "/estimate 6")
    assert alert(drill, "declare") and drill.incident.scene.mci_status is None
    assert alert(drill, "shortfall").text == "6 ambulances short for the size-up of 6"
    drill.type("/mci declared", "/alarm 3")
    assert alert(drill, "declare") is alert(drill, "raise") is None
    drill.type("/estimate 11")
    assert "4th alarm" in alert(drill, "raise").text


@pytest.mark.parametrize("line", ["/mci cancelled", "/mci terminated", "/close! drill over"])
def test_advice_and_reports_stop_when_it_is_over(line):
    drill = scene("polk-county", "/estimate 20", "/mci declared", line)
    drill.wait(30)
    assert alerts(drill.incident, drill.now) == []


def test_benchmarks_come_from_the_record_unless_stated():
    def minutes():
        marks = benchmarks(drill.incident).values()
        return [at and (at - START) // timedelta(minutes=1) for at in marks]

    drill = scene("polk-county", "/estimate 3", "101 r")
    steps = [
        ("102 y", [0, None, None, None]),
        ("103 b", [0, 2, None, None]),
        ("101 > m1", [0, 2, 3, None]),
        ("/release 102 ama", [0, 2, 3, 4]),
        ("/benchmark triage-complete", [0, 5, 3, 4]),
    ]
    for line, expected in steps:
        drill.wait(1)
        drill.type(line)
        assert minutes() == expected


@pytest.mark.parametrize(
    ("plan", "line", "kind", "answer"),
    [
        ("san-benito", "/estimate 40", "size_up", "/estimate 40 red=4"),
        ("polk-county", "101 y 40m", "secondary", "/triage 101 sort gcs=15 rr=20 sbp=80"),
        ("polk-county", "/set type active-threat", "job_aid", "/assign rtf Okafor"),
        ("nps", "101 y", "notify", "/notified base"),
        ("generic", "101 y +decon", "decon", "101 -decon"),
    ],
)
def test_a_prompt_stays_until_it_is_answered(plan, line, kind, answer):
    drill = scene(plan, line)
    assert kind in {alert.kind for alert in alerts(drill.incident, drill.now)}
    drill.type(answer)
    assert kind not in {alert.kind for alert in alerts(drill.incident, drill.now)}
