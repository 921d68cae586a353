import json

import pytest
from msgspec.structs import replace
from typer.testing import CliRunner

from mcitui.cli.commands import app
from mcitui.drill.rehearsal import Rehearsal
from mcitui.drill.scenario import DrillScenario
from mcitui.model import Hospital
from mcitui.plans.schema import PlanFlag
from mcitui.worksheets.sheet import Prose
from tests.scenario import built_in


def mcitui(*words):
    return CliRunner().invoke(app, words)


def paragraphs(rehearsal, title):
    blocks = rehearsal.sheet().blocks
    return next(b.paragraphs for b in blocks if isinstance(b, Prose) and b.title == title)


def test_json_is_the_final_state_and_the_same_for_the_same_seed():
    words = ("plan", "try", "polk-county", "--patients", "25", "--seed", "4", "--json")
    printed = mcitui(*words).stdout
    state = json.loads(printed)
    assert state["counts"]["patients"] == len(state["patients"]) == 25
    assert state["incident"]["drill"]
    sent = [patient for patient in state["patients"] if patient["destination"]]
    assert sum(hospital["sent_in_all"] for hospital in state["hospitals"]) == len(sent) > 15
    assert mcitui(*words).stdout == printed


def test_a_plan_with_no_hospitals_gets_labeled_stand_ins():
    report = " ".join(mcitui("plan", "try", "nps").stdout.split())
    assert "four stand-ins are used" in report
    assert "Stand-in Trauma" in report
    assert "min invented" in report


def test_a_load_that_a_divert_turned_away_is_reported():
    plan = built_in("brown-county")
    only_one = replace(plan.routes[-1], colors=("red", "yellow", "green"), to=("STM",))
    rehearsal = Rehearsal(replace(plan, routes=(only_one,)), 25, 1)
    detours = paragraphs(rehearsal, "Sent past the route's first choice")
    assert any(f"{rehearsal.incident.hospital_label('STM')} is on divert" in d for d in detours)


def test_a_plans_own_flag_goes_only_to_adults():
    plan = replace(built_in("generic"), flags=(PlanFlag("stemi"),))
    casualties = [c for group in DrillScenario(plan, 1000, 1).groups for c in group.casualties]
    assert min(casualty.age for casualty in casualties if casualty.flag == "stemi") >= 18


def test_a_route_that_an_earlier_one_hides_is_reported():
    plan = built_in("brown-county")
    hidden = replace(plan.routes[-1], colors=("green",), to=("STM",))
    rehearsal = Rehearsal(replace(plan, routes=(*plan.routes, hidden)), 40, 1)
    assert hidden not in rehearsal.routes_used
    assert plan.routes[-1] in rehearsal.routes_used
    assert any("STM" in text for text in paragraphs(rehearsal, "Rules that never applied"))


def test_every_adult_is_reported_when_the_only_hospital_takes_children():
    only = Hospital(code="KID", name="Children's", children_only=True, minutes=9)
    rehearsal = Rehearsal(replace(built_in("generic"), hospitals=(only,)), 20, 1)
    adults = [p for p in rehearsal.incident.patients if p.unit not in (None, "POV") and not p.child]
    reported = {tag for shortage in rehearsal.no_hospital for tag in shortage.tags}
    assert adults
    assert {patient.tag for patient in adults} <= reported


def test_a_red_who_waits_for_a_paramedic_is_reported():
    problems = [shortage.problem for shortage in Rehearsal(built_in("iowa-county"), 60, 1).no_unit]
    assert "a red needs ALS" in problems


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["drill", "--pace", "2"], "5 to 600 seconds"),
        (["drill", "--resume"], "no unfinished drill"),
        (["drill", "--resume", "--seed", "0"], "--resume alone"),
        (["drill", "--plan", "atlantis"], "atlantis"),
        (["plan", "try", "nps", "--patients", "0"], "1 to 2,000"),
    ],
)
def test_bad_options_are_explained(words, message):
    assert message in str(mcitui(*words).exception)
