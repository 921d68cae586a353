"""What the packet holds, and that its pages agree."""

import re

import pytest

from mcitui.worksheets.closeout import after_action, evidence, overview
from mcitui.worksheets.printed import routing, treatment
from tests.output.samples import page_texts
from tests.scenario import PLANS, Scenario
from tests.worksheets.papers import block, cells, eventful, export, fields, words


def bus_crash(plan):
    """25 patients, with one of each outcome, seen through to closing."""
    drill = Scenario(plan)
    drill.type("/hospital NORTH Northgate General trauma=1", "/hospital EAST Eastfield Clinic")
    drill.type('/me "J. Ortiz"', '/assign ic "K. Berg"', '/assign treatment "A. Lee"')
    drill.type("/set nature Bus rollover", "/set location Route 6 bridge", "/estimate 30 red=9")
    drill.type("/mci declared", "/request 9 als", "/tick transport 1", "/beds NORTH 5 5 20")
    drill.type("101..105 r", "106..112 y", "113..124 g", "125 b", "/count y 7")
    for number in range(101, 123):
        drill.wait(2)
        drill.type(f"{number} > m{number % 8 + 1} {'north' if number % 3 else 'east'}")
        drill.type(f"/arrived {number}")
    drill.type("/release 123 ama", "/release 124 treated", "/morgue 125", "/divert EAST")
    drill.wait(10)
    drill.type("101 > m9 east", "/mci terminated", "/close! Dispatch will make the calls")
    return drill


@pytest.mark.parametrize("plan", PLANS)
def test_the_packet_is_short_opens_on_the_incident_and_states_the_final_truth(plan, tmp_path):
    drill = bus_crash(plan)
    drill.wait(600)
    pages = [" ".join(page.split()) for page in page_texts(export(drill, tmp_path)[0])]
    assert len(pages) <= 12
    for fact in ("Bus rollover", "Route 6 bridge", "K. Berg", "Northgate General", "Still open"):
        assert fact in pages[0]
    assert "First transport 1402" in pages[0]
    said = " ".join(pages)
    assert not re.search(r"SHORT|OVERDUE|\bago\b|\b\d+m\b|\b\d+h\d\d\b|Reason for closing", said)
    assert "Trailer stock" not in said
    assert set(re.findall(r"(\d+) patients: ", said)) == {"25"}


@pytest.mark.parametrize("make", [bus_crash, eventful])
def test_totals_agree_from_sheet_to_sheet(make):
    drill = make("polk-county")
    incident, now = drill.incident, drill.now
    *places, total = cells(block(overview.sheet(incident, now), "Where they went"))
    went = {row[0]: int(row[-2]) for row in places}
    assert sum(went.values()) == int(total[-2]) == len(incident.injured)

    *hospitals, transported = cells(routing.sheet(incident, now, brief=True).blocks[0])
    assert all(went.get(row[0], 0) == int(row[-1] or 0) for row in hospitals)
    assert int(transported[-1]) == sum(bool(patient.legs) for patient in incident.injured)

    tally = treatment.counts(incident, now).blocks[-2]
    sums = dict(zip((column.heading for column in tally.columns), cells(tally)[-1], strict=True))
    assert (sums["Tallied"], sums["Transported"]) == (total[-2], transported[-1])
    assert int(sums["Still on scene"]) == went.get("Still on scene", 0)
    assert int(sums["Morgue"]) == went["Morgue"] == 1
    assert cells(treatment.triage(incident, now).blocks[1])[-1][3] == total[-2]


@pytest.mark.parametrize("paper", ["letter", "a4"])
def test_page_one_holds_the_worst_case(paper, tmp_path):
    drill, long = eventful("polk-county"), "Wide Words " * 30
    drill.type(*(f"/set {key} {long}" for key in ("nature", "location", "hazards", "dispatch")))
    drill.type(*(f"/assign {key} {long}" for key in ("ic", "medical", "treatment", "transport")))
    for number, code in enumerate(drill.incident.hospitals, 5000):
        drill.type(f"{number} g", f"{number} > m{number} {code}")
    drill.type("7001 y", "7001 > pd ?", "7002 g", "/release 7002 treated", f"/close! {long}")
    [text] = page_texts(export(drill, tmp_path, "overview", paper=paper)[0])
    assert "more: see the routing worksheet" in text
    assert "see Demobilization" in text
    assert "Demobilization ===" in words(*export(drill, tmp_path, format="txt")).replace(
        "- DRILL ", ""
    )


def test_an_unused_sheet_is_left_out_unless_asked_for_by_name(tmp_path):
    drill = Scenario("polk-county")
    drill.type("101 g")
    said = words(*export(drill, tmp_path, format="txt"))
    assert not any(title in said for title in ("Staging Log", "Request Log", "Job Checklists"))
    assert "Trailer stock" in words(*export(drill, tmp_path, "resources", format="txt"))


def test_the_checklist_proposes_only_what_the_record_shows():
    drill = Scenario("generic")
    [question] = (q for q in drill.incident.plan.questions if q.key == "positions")
    drill.type('/me "J. Ortiz" position=transport', '/assign ic "K. Berg"')
    assert evidence.evidence_for(drill.incident, question).answer == ""
    drill.type('/assign triage "A. Lee"', '/assign treatment "B. Fox"')
    assert evidence.evidence_for(drill.incident, question).answer == "yes"
    assert fields(after_action.form(drill.incident, drill.now))["Completed by"] == "J. Ortiz"
