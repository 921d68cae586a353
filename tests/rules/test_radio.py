import pytest

from mcitui.plans import loader
from mcitui.plans.report_blanks import BLANKS
from mcitui.rules import radio
from tests.rules.scenes import scene

HOSPITAL = '/hospital AA "Alder"'


def blanks(drill, tag="101"):
    incident = drill.incident
    return (
        radio.incident_blanks(incident, drill.now)
        | radio.hospital_blanks(incident, "AA")
        | radio.patient_blanks(incident, drill[tag])
    )


def report(drill, key):
    (found,) = (each for each in drill.incident.plan.reports if each.key == key)
    return radio.compose(found, blanks(drill))


@pytest.mark.parametrize("plan", loader.built_in())
def test_no_report_holds_a_patients_name(plan):
    patient = '101 r 34f "ANA ruiz, chest wound" name="Ana Ruiz" family=Quill notes="Ana\'s dog"'
    drill = scene(plan, HOSPITAL, patient, "101 > m1 aa")
    said = " ".join(blanks(drill).values()).lower()
    assert "chest wound" in said
    assert not {"ana", "ruiz", "quill"} & set(said.replace(",", " ").replace("'", " ").split())


def test_every_blank_that_a_plan_may_use_is_filled():
    allowed = BLANKS["hospital"] + BLANKS["patient"]
    assert set(allowed) <= blanks(scene("generic", HOSPITAL, "101 r")).keys()


def test_the_park_services_patient_report_has_its_seven_items():
    drill = scene("nps", HOSPITAL, "/unit H1 air", "101 r 34f chest wound > h1 aa eta=12")
    drill.type("/set callsign Ranger 4, Parkmedic")
    assert report(drill, "patient") == [
        "1. Unit, level and call sign: Ranger 4, Parkmedic; tag 101",
        "2. Age and sex: 34 female",
        "3. Priority: red",
        "4. Main injury: chest wound",
        "5. Destination, unless base redirects: Alder",
        "6. Unit: H1, by air",
        "7. Left 1400, ETA 1412",
    ]


def test_a_size_up_has_six_items_and_invents_nothing():
    lines = report(scene("nps", HOSPITAL, "101 r", "/estimate 20 red=5"), "size-up")
    assert len(lines) == 6
    assert lines[3:5] == ["4. Hazards: unknown", "5. Casualties: about 20 (5 red, 15 untriaged)"]


def test_brown_county_gives_age_groups_and_one_gray():
    drill = scene("brown-county", HOSPITAL, "101 y 7m", "102 g 40f", "101,102 > m1 aa eta=5")
    drill.type("103 b", "104 gray", "105 g")
    assert "Age group: child" in report(drill, "patient")
    assert report(drill, "hospitals")[1:] == [
        "Sent to you: 2 (1 yellow, 1 green)",
        "Age groups: 1 adult, 1 child",
        "Inbound: M1 at 1405",
    ]
    assert blanks(drill)["counts"] == "1 yellow, 2 gray, 2 green"
    assert report(drill, "page-out")[0] == "MABAS Box alarm"


def test_a_diverted_unit_is_no_longer_inbound():
    drill = scene("iowa-county", HOSPITAL, "101 y > m1 aa", "101 > uihc")
    assert (blanks(drill)["inbound"], blanks(drill)["distribution"]) == ("none", "UIHC 1 yellow")


def test_san_benito_counts_in_its_own_words():
    drill = scene("san-benito", HOSPITAL, "101 i", "102 d", "103 m", "104 x")
    assert blanks(drill)["counts"] == "1 immediate, 1 delayed, 1 minor, 1 morgue"


@pytest.mark.parametrize(("line", "said"), [("101 r", "unknown"), ("101 r f", "unknown female")])
def test_what_is_not_known_is_said_once(line, said):
    assert f"Age and sex: {said}" in report(scene("generic", HOSPITAL, line), "patient")


def test_typed_braces_stay_text():
    drill = scene("generic", HOSPITAL, "101 r", '/set location "{hazards} \\1"')
    assert "Location: {hazards} \\1" in report(drill, "size-up")


@pytest.mark.parametrize("plan", loader.built_in())
def test_contamination_leads_every_report_until_it_is_cleared(plan):
    drill = scene(plan, HOSPITAL, "101 r chlorine +decon", "101 > m1 aa")
    assert report(drill, "patient")[0] == "CAUTION: contaminated"
    drill.type("101 -decon")
    assert "contaminated" not in " ".join(report(drill, "patient"))


def test_contamination_typed_as_text_prompts_for_the_flag():
    warnings = scene("generic").type("101 r 30m contaminated with chlorine").warnings
    assert "101 +decon" in " ".join(warnings)
