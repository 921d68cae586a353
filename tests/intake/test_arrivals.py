"""An arrival is confirmed only on positive evidence, and whoever is held back is named."""

import pytest

from mcitui.common.errors import InputError
from tests.intake.lists import at, loud, named_sheets


@pytest.fixture(autouse=True)
def sent(scene):
    scene.type(
        '@1402 101 r 34f name="Ana Muñoz" > m12 uihc', '@1405 102 y 61m name="Tom Berg" > m14 uihc'
    )


def confirmed(result):
    return [event.patient for event in result.events]


@pytest.mark.parametrize(
    "status",
    [
        *("Arrived 1430", "In Treatment", "Waiting", "Waiting for provider", "Admitted to ICU"),
        *("D/C home", "LWBS after triage", "REG ER", "Left AMA", "Trauma 2", "at UIHC"),
    ],
)
def test_a_status_inside_the_hospital_confirms(scene, status):
    assert confirmed(scene.compare([["Tag", "Status"], [101, status]], hospital="uihc")) == ["101"]


@pytest.mark.parametrize(
    "status",
    [
        *("Not here", "hasn't arrived", "Never showed", "Diverted to St Lukes", "ETA 10 min"),
        *("En route", "Pre-arrival", "Awaiting arrival", "Waiting for patient", "To ED"),
        *("Arrived?", "Pending", "Accepted", "Transferred", "Unknown", "Cancelled", "xyzzy", ""),
    ],
)
def test_any_other_status_does_not(scene, status):
    result = scene.compare([["Tag", "Status"], [101, status], [102, "here"]], hospital="uihc")
    assert confirmed(result) == ["102"]
    assert "Not confirmed as arrived: 101" in loud(result)
    assert result.as_json()["both"][0]["why_not_confirmed"]


ONLY_101 = {
    "a blank mark": "Tag,Arrived\n101,X\n102,\n",
    "a cross beside a check mark": "Tag,Here\n101,✓\n102,X\n",
    "a blank time": "Tag,Checkin Date/Time\n101,3/7/26 14:30 CST\n102,\n",
    "a blank date": "Tag,Arrival Date\n101,3/7/2026\n102,\n",
    "only an ETA": "Tag,ETA,Arrived\n101,1425,1430\n102,1440,\n",
    "a time that a status denies": "Tag,Arrival,Status\n101,1430,\n102,1440,Expected\n",
    "a comment that denies": "Tag,Arrival,Notes\n101,1430,CPR on scene\n102,1440,not ours\n",
    "a comment that hedges": "Tag,Comments\n101,stable\n102,went to Mercy instead\n",
    "an unread location": "Tag,Location\n101,CT\n102,ambulance en route\n",
    "an unknown yes or no": "Tag,Landed\n101,Y\n102,N\n",
    "an unknown time": "Tag,Seen\n101,1430\n102,\n",
    "a word beside the name": "Tag,Name\n101,Ana\n102,Tom Berg (no show)\n",
    "an estimated arrival": "Tag,Est. Arr Time,Here\n101,1425,x\n102,1440,\n",
    "an unknown status heading": "Tag,State\n101,here\n102,unsure\n",
    "a section": "Tag,Age\nArrived,\n101,34\nNot yet seen,\n102,61\n",
    "a sentence between tables": "Tag\tAge\n101\t34\n\nStill looking for:\nTag\tAge\n102\t61\n",
    "a fuller sheet": named_sheets(
        **{"All": [["Tag", "Age"], [102, 61]], "UIHC as of 1500": [["Tag"], [101]]}
    ),
    "another hospital's sheet": named_sheets(STL=[["Tag"], [102]], UIHC=[["Tag"], [101]]),
}


@pytest.mark.parametrize("case", ONLY_101)
def test_only_the_patient_with_evidence_is_confirmed(scene, case):
    assert confirmed(scene.compare(ONLY_101[case], hospital="uihc")) == ["101"]


def test_a_blank_disposition_is_a_patient_still_being_treated(scene):
    result = scene.compare("Tag,ED Dispo\n101,Admit\n102,\n", hospital="uihc")
    assert confirmed(result) == ["101", "102"]


@pytest.mark.parametrize("title", ["Expected patients", "St. Luke's MCI roster"])
def test_a_title_can_rule_out_the_whole_list(scene, title):
    result = scene.compare([[title], ["Tag", "Age"], [101, 34]], hospital="uihc")
    assert (confirmed(result), bool(loud(result))) == ([], True)


def test_a_town_in_the_incidents_name_is_not_another_hospital(scene):
    result = scene.compare([["Marengo bus crash"], ["Tag", "Age"], [101, 34]], hospital="uihc")
    assert confirmed(result) == ["101"]


def test_a_workbook_with_only_other_hospitals_sheets_is_refused(scene):
    with pytest.raises(InputError, match="no sheet for UIHC"):
        scene.compare(named_sheets(STL=[["Tag"], [101]], MMH=[["Tag"], [102]]), hospital="uihc")


def test_a_list_from_the_scene_confirms_nobody(scene):
    for text in ("Tag,Color\n101,red\n", "Tag,Unit,Hospital\n101,M12,UIHC\n"):
        result = scene.compare(text)
        assert (confirmed(result), "shows no arrival" in loud(result)) == ([], True)


def test_an_alias_and_a_placeholder_birth_date_are_no_difference(scene):
    text = 'Patient,MRN,DOB,Disaster Tag,Arrival\n"TRAUMA, BRAVO",7,1/1/1900,101,1430\n'
    scene.record(scene.compare(text, hospital="uihc").events)
    assert scene["101"].leg.arrived == at(14, 30)


def test_a_registered_name_is_proposed_for_the_one_that_we_heard(scene):
    text = 'Name,Age\n"MUNOZ, ANA M",34\n"BERG, THOMAS",61\n"BERG, ANA",20\n'
    found = scene.compare(text, hospital="uihc").as_json()
    assert [pair["tag"] for pair in found["proposed"]] == ["101", "102"]
    assert [who["name"] for who in found["only_theirs"]] == ["BERG, ANA"]


def test_importing_a_hospitals_list_takes_the_same_evidence(scene):
    scene.take("Tag,MRN,Status\n101,7,Waiting\n102,8,Not here\n")
    assert (scene["101"].status, scene["102"].status) == ("arrived", "en_route")
