import pytest

from mcitui.rules.audit import problems
from tests.rules.scenes import scene
from tests.scenario import Scenario

HOME = ("101 g > pov mmh", "/arrived 101")


def found(drill, kind=None):
    return [each for each in problems(drill.incident, drill.now) if kind in (None, each.kind)]


def test_a_scene_with_everyone_accounted_for_has_no_problems():
    lines = ("102 r > m1", "/arrived m1", "/release m1", "103 b", "/morgue 103", "104 g")
    assert found(scene("iowa-county", *HOME, *lines, "/release 104 ama")) == []


@pytest.mark.parametrize(
    ("lines", "kind"),
    [
        (["101 b"], "on_scene"),
        (["101 g > pov mmh"], "arrival_unconfirmed"),
        (["/request 2 als"], "request_open"),
        (["/unit M1 als"], "unit_not_released"),
        (["/mci potential", "/notified warn"], "notification_missing"),
        (
            ["E10004869 g", "/retag E10004869 5120", "5121 g band=W1", "5120 band=w1"],
            "likely_duplicate",
        ),
        (["4869 g", "E10004869 g"], "likely_duplicate"),
        (["0101 g", "101 g"], "likely_duplicate"),
        (['101 g name="Ana Ruiz"', '102 g name="ana  ruiz"'], "likely_duplicate"),
    ],
)
def test_each_fix_on_offer_settles_its_problem(lines, kind):
    (problem,) = found(scene("iowa-county", *lines), kind)
    assert problem.fixes
    for fix in problem.fixes:
        assert found(scene("iowa-county", *lines, fix.line), kind) == []


@pytest.mark.parametrize(
    ("line", "kind"),
    [("101 40m", "untriaged"), ("101 y", "on_scene"), ("101 y > m1 ?", "no_destination")],
)
def test_a_patient_who_could_be_lost_stands_in_the_way_of_closing(line, kind):
    (problem,) = found(scene("iowa-county", line), kind)
    assert (problem.tags, problem.blocks) == (["101"], True)


def test_only_polk_county_needs_every_arrival_confirmed():
    for plan, blocks in (("polk-county", True), ("iowa-county", False)):
        (problem,) = found(scene(plan, "101 y > m1"), "arrival_unconfirmed")
        assert problem.blocks is blocks


def test_a_shared_first_name_or_family_is_no_duplicate():
    drill = scene("iowa-county", "101 g name=Ana family=ruiz", "102 g name=Ana family=ruiz")
    assert found(drill, "likely_duplicate") == []


def test_a_head_count_is_set_against_the_tally_of_its_time():
    drill = scene("san-benito", "101..102 r", "/count r 3")
    assert "counted 3" in found(drill, "count_differs")[0].text
    drill.type("103 r")
    assert found(drill, "count_differs") == []
    drill.type("101 > m1", "102 y")
    assert found(drill, "count_differs") == []


def test_stations_that_disagree_are_flagged_until_one_is_kept():
    here, there = Scenario(station="a1"), Scenario(station="b2")
    here.type("101 y")
    there.type("101 r")
    here.incident.add(there.entries)
    (problem,) = found(here, "category_conflict")
    here.type(next(fix.line for fix in problem.fixes if "yellow" in fix.label))
    assert (found(here, "category_conflict"), here["101"].category) == ([], "yellow")


@pytest.mark.parametrize(("ahead", "flagged"), [(2, 0), (3, 1)])
def test_a_clock_three_minutes_ahead_is_flagged(ahead, flagged):
    here, there = Scenario(station="a1"), Scenario(station="b2")
    there.wait(ahead)
    here.type("101 y")
    there.type("102 y")
    here.incident.add(there.entries)
    assert len(found(here, "clocks_differ")) == flagged
