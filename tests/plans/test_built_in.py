"""The built-in plans hold what the agencies' texts say."""

import re
from collections import Counter

import pytest

from mcitui.common.text import normalize_name
from mcitui.plans import loader

PLANS = {key: loader.load(key) for key in loader.built_in()}


@pytest.mark.parametrize("key", [key for key in PLANS if key != "generic"])
def test_a_plan_names_its_source_and_its_rulings(key):
    plan = PLANS[key]
    assert plan.id == key
    assert plan.agency and plan.title and plan.edition and plan.rulings
    assert "phone numbers" in plan.notice.lower()


@pytest.mark.parametrize("key", ["iowa-county", "polk-county", "san-benito", "brown-county"])
def test_hospitals_fit_a_column_and_no_code_hides_an_ambiguous_word(key):
    hospitals = PLANS[key].hospitals
    for hospital in hospitals:
        assert len(hospital.label) <= 14
        for typed in map(normalize_name, (hospital.code, *hospital.aliases)):
            others = [each.name for each in hospitals if each is not hospital]
            assert typed not in {normalize_name(word) for name in others for word in name.split()}


@pytest.mark.parametrize(
    ("key", "hospitals", "helipads", "no_helipad"),
    [
        ("iowa-county", 14, 0, 0),
        ("polk-county", 18, 17, 1),
        ("san-benito", 17, 9, 0),
        ("brown-county", 4, 0, 0),
        ("nps", 0, 0, 0),
    ],
)
def test_a_helipad_is_known_only_where_the_plan_says(key, hospitals, helipads, no_helipad):
    stated = Counter(each.helipad for each in PLANS[key].hospitals)
    assert (stated.total(), stated[True], stated[False]) == (hospitals, helipads, no_helipad)


@pytest.mark.parametrize("key", PLANS)
def test_every_phone_number_is_whole(key):
    plan = PLANS[key]
    phones = [each.phone for each in (*plan.hospitals, *plan.directory, *plan.notifications)]
    assert [each for each in phones if not re.fullmatch(r"(\d{3}-\d{3}-\d{4})?", each)] == []


def test_every_service_on_an_iowa_county_card_has_a_phone():
    plan = PLANS["iowa-county"]
    named = {
        name.rstrip("*") for box in plan.boxes for row in box.alarms for name in row.ambulances
    }
    phoned = {service.name for service in plan.directory if service.phone}
    assert named - phoned == {"The zone's ambulance", "Additional Iowa County unit(s)"}


def test_san_benito_has_its_job_sheets_checklist_and_deadlines():
    plan = PLANS["san-benito"]
    assert sum(bool(each.duties) for each in plan.positions) == 15
    assert sum(each.section == "Checklist" for each in plan.questions) == 10
    assert sum(each.section.startswith("Critique") for each in plan.questions) == 33
    assert {each.hours for each in plan.deadlines} == {24, 72, 5 * 24}


def test_the_park_service_has_six_checklists_and_a_new_tag_on_retriage():
    plan = PLANS["nps"]
    duties = {each.key: len(each.duties) for each in plan.positions if each.duties}
    assert list(duties) == ["ic", "triage", "extrication", "treatment", "transport", "dispatch"]
    assert list(duties.values()) == [21, 18, 10, 11, 11, 11]
    assert {each.reports_to for each in plan.positions if each.key != "ic"} == {"ic"}
    assert [key for key in PLANS if PLANS[key].new_tag_on_retriage] == ["nps"]


def test_polk_countys_trailers_carry_what_its_list_says():
    stock = {(each.store, each.item): each.quantity for each in PLANS["polk-county"].stock}
    assert [stock[f"MCI-{n}", "Back boards with straps"] for n in (1, 2, 3)] == [25, 25, 32]
    assert [stock[f"MCI-{n}", "Triage tags"] for n in (1, 2, 3)] == [0, 0, 200]
    assert [stock[f"MCI-{n}", "Body bags"] for n in (1, 2)] == [24, 80]
