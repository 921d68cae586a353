import re
from collections import Counter

import pytest

from mcitui.common.errors import InputError
from mcitui.drill.incident_kinds import BUS, INCIDENT_KINDS
from mcitui.drill.scenario import DrillScenario
from mcitui.drill.simulator import Simulator
from mcitui.model import Category, Status
from tests.scenario import PLANS, START, built_in


def played(plan="iowa-county", patients=30, seed=1, incident_kind=None):
    simulator, calls = (
        Simulator(DrillScenario(built_in(plan), patients, seed, incident_kind), START),
        [],
    )
    while call := simulator.next_call():
        calls.append(call)
        if call.kind == "order":
            simulator.obey(simulator.suggested_order())
    return simulator, calls


def test_a_seed_always_gives_the_same_incident_and_another_seed_another():
    assert played(seed=7)[1] == played(seed=7)[1] != played(seed=8)[1]


@pytest.mark.parametrize("plan", PLANS)
@pytest.mark.parametrize("patients", [1, 2, 5, 30])
def test_everyone_is_found_once_and_only_the_dead_are_left(plan, patients):
    truth = played(plan, patients, seed=patients)[0].truth
    assert len(truth.patients) == patients
    assert all(p.category is Category.BLACK for p in truth.patients if p.status is Status.ON_SCENE)


@pytest.mark.parametrize("incident_kind", INCIDENT_KINDS, ids=lambda kind: kind.name)
def test_the_parser_records_every_casualty_as_invented(incident_kind):
    simulator, _ = played(patients=70, incident_kind=incident_kind)
    for group in simulator.scenario.groups:
        for casualty in group.casualties:
            patient = simulator.truth.find(casualty.tag)
            assert (patient.age, patient.sex) == (casualty.age, casualty.sex)
            assert patient.assessments[0].category is casualty.category
            first_complaint = patient.complaint.partition(";")[0]
            assert first_complaint == (casualty.injury.complaint if casualty.injury else "")


@pytest.mark.parametrize("seed", range(3))
def test_an_incident_has_its_complications(seed):
    simulator, calls = played(patients=60, seed=seed)
    patients, lines = simulator.truth.patients, [item.line for item in simulator.items]
    assert simulator.scenario.estimate != 60
    assert any(p.child and p.family for p in patients)
    assert any(p.other_tags for p in patients)
    assert any(p.release == "ama" for p in patients)
    assert any(p.unit == "POV" and p.destination is None for p in patients)
    assert any(p.assessments[0].category is Category.YELLOW is not p.category for p in patients)
    assert {"/beds", "/divert", "/open", "/self", "/arrived"} <= {line.split()[0] for line in lines}
    assert any(len(unit.trips) > 1 for unit in simulator.truth.units.values())
    assert all("invented" in c.speaker for c in calls if c.items and "/beds" in c.items[0].line)


def test_breathing_rates_fit_the_color():
    simulator, calls = played(patients=100)
    checked = Counter()
    for call in calls:
        if rate := re.search(r"resps (\d+)", call.speech, re.IGNORECASE):
            patient = simulator.truth.find(call.items[0].facts[0].subject)
            color = patient.assessments[0].category
            assert (int(rate[1]) > (45 if patient.age <= 8 else 30)) == (color is Category.RED)
            checked[color] += 1
    assert checked.keys() == {Category.RED, Category.YELLOW}


def test_a_call_says_every_tag_and_number_that_its_lines_need():
    for plan in ("brown-county", "nps", "polk-county"):
        for call in played(plan, 60)[1]:
            needed = {n for item in call.items for n in re.findall(r"(?<!U)\d+", item.line)}
            assert needed <= set(re.findall(r"\d+", call.speech)), call


@pytest.mark.parametrize("patients", [0, -3, 2_001])
def test_an_impossible_size_is_refused(patients):
    with pytest.raises(InputError, match="1 to 2,000 patients"):
        DrillScenario(built_in("generic"), patients, 1)


def test_the_contaminated_wait_for_decon_and_only_a_plan_with_the_expectant_has_one():
    simulator, _ = played("brown-county", 60, seed=2, incident_kind=BUS)
    lines = [item.line for item in simulator.items]
    [tag] = [line.split()[0] for line in lines if "+decon" in line]
    departure = next(line for line in lines if ">" in line and tag in line)
    assert lines.index(f"{tag} -decon") < lines.index(departure)
    assert simulator.truth.counts[Category.GRAY] == 1
    assert not played("iowa-county", 60, seed=2, incident_kind=BUS)[0].truth.counts[Category.GRAY]
