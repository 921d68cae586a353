"""Each agency's forms have the fields that its plan file gives them."""

import pytest

from mcitui.plans.forms import AgencyForm, DutyFields, form_errors
from mcitui.worksheets.handouts import blank_forms
from tests.output.samples import page_texts
from tests.scenario import PLANS, Scenario
from tests.worksheets.papers import eventful, export, grid, words


@pytest.mark.parametrize(
    ("plan", "sheet", "expected"),
    [
        ("san-benito", "after-action", ["YES / NO"]),
        ("san-benito", "treatment", ["Recorder name J. Ortiz", "Agency EMS", "Wants/needs"]),
        ("san-benito", "refusal", ["Refusal of Care: 0106"]),
        ("polk-county", "packet", ["Triage Unit Worksheet", "Casualty collection point", "Unit #"]),
        ("polk-county", "packet", ["Iowa Lutheran Hospital", "Methodist West Hospital"]),
        ("iowa-county", "packet", ["Treatment Unit Log", "Belle Plaine Ambulance", "Lifeguard"]),
        ("nps", "tracking", ["Incident location Route 6 bridge", "Date 03/07/2026"]),
        ("nps", "resources", ["Incident location Route 6 bridge", "Call-back"]),
        ("nps", "checklists", ["On-site: ____", "Red: 1", "Estimated casualties: 9"]),
        ("generic", "routing", ["Trauma level", "Helipad", "Northgate General I "]),
    ],
)
def test_a_form_has_its_agencys_fields(plan, sheet, expected, tmp_path):
    said = words(*export(eventful(plan), tmp_path, sheet, format="txt"))
    assert [text for text in expected if text not in said] == []


def test_san_benito_counts_each_wave_by_category(tmp_path):
    drill = Scenario("san-benito")
    drill.type("101 r", "102 y", "103 g", "101 > m1 hazel", "/wave", "102,103 > m2 hazel")
    rows = grid(export(drill, tmp_path, "routing", format="csv")[0])
    headings, hazel = (next(r for r in rows if r and r[0].startswith(s)) for s in ("Hosp", "Hazel"))
    counts = {h: n for h, n in zip(headings, hazel, strict=True) if n and "wave" in h}
    assert counts == {"1st wave I": "1", "2nd wave D": "1", "2nd wave M": "1"}
    assert "3rd wave M" in headings


def test_san_benitos_transfer_form_is_filled_in_and_fits_one_page(tmp_path):
    drill = eventful("san-benito")
    said = words(*export(drill, tmp_path, "transfer", tag="0101", format="txt"))
    for text in ("Zelda Quist", "[ ] M [X] F", "AMR unit # M1", "PAM hits", "GCS motor"):
        assert text in said
    assert len(page_texts(export(drill, tmp_path, "transfer", tag="0101")[0])) == 1


def test_a_tracking_spreadsheet_is_only_its_table_whatever_heads_the_paper(tmp_path):
    assert grid(export(eventful("nps"), tmp_path, "tracking", format="csv")[0])[0][0] == "Tag"


@pytest.mark.parametrize("plan", PLANS)
def test_each_blank_is_one_page_with_only_the_plans_categories(plan, tmp_path):
    drill = Scenario(plan)
    pages = page_texts(export(drill, tmp_path, "blanks")[0])
    assert len(pages) == len(blank_forms.forms(drill.incident, drill.now))
    assert ("GRAY" in "".join(pages)) is (drill.incident.plan.labels.black == "GRAY")


def test_a_form_that_names_what_the_plan_lacks_is_an_error():
    forms = [
        AgencyForm("command", liaisons=("GEN", "NONE")),
        AgencyForm("command", duties=(DutyFields("ic", 3, ("Channel",)),)),
    ]
    unknown, twice, no_duty = form_errors(forms, {"GEN"}, {"ic": 2})
    assert ('"NONE"' in unknown, "twice" in twice, "no duty 3" in no_duty) == (True, True, True)
