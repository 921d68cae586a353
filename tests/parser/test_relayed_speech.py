"""Names, size-ups and other people's questions, as they are heard."""

import pytest

from mcitui.parser.result import AmbiguousInput
from tests.scenario import Scenario


@pytest.fixture
def scene():
    scene = Scenario()
    scene.type("/unit Medic 8 als", "3301 r 61f > medic8 stl", '3302 g 9f name="Nora Quinn"')
    return scene


@pytest.mark.parametrize(
    ("line", "name", "complaint"),
    [
        ("3310 yellow 47 male Sean O'Hara back pain", "Sean O'Hara", "back pain"),
        ("3310 yellow Ibarra, Elena 30 f wrist", "Elena Ibarra", "wrist"),
        ("3310 yellow Paul Green 52m ribs", "Paul Green", "ribs"),
        ("3310 y 7m wrist, dad Greg Olsen is here", "", "wrist, dad Greg Olsen is here"),
        ("3310 y 40m thrown from Jeep Wrangler", "", "thrown from Jeep Wrangler"),
        ("3310 y 40m found on Carl Sandburg Road", "", "found on Carl Sandburg Road"),
    ],
)
def test_a_name_in_passing_is_the_patients_only_when_it_plainly_is(scene, line, name, complaint):
    scene.type(line)
    patient = scene["3310"]
    assert (patient.category, patient.name, patient.complaint) == ("yellow", name, complaint)


def test_a_last_name_that_could_be_the_color_is_asked_about(scene):
    with pytest.raises(AmbiguousInput, match="last name"):
        scene.type("3310 Paul Black 52m")


@pytest.mark.parametrize(
    ("line", "patients", "nature", "location"),
    [
        (
            "roof collapse at Lincoln High, 12 to 15 victims",
            15,
            "roof collapse",
            "Lincoln High",
        ),
        ("van vs semi hwy 6 east of Ladora, about 9 pts", 9, "van vs semi", "hwy 6 east of Ladora"),
        ("on scene, roughly 20 patients", 20, "", ""),
    ],
)
def test_a_size_up_keeps_what_happened_and_where(scene, line, patients, nature, location):
    parsed = scene.type(line)
    detail = scene.incident.scene.detail
    assert parsed.events[0].patients == patients
    assert (detail("nature"), detail("location")) == (nature, location)


def test_a_later_size_up_is_logged_and_replaces_no_place(scene):
    scene.type("/set location Main and 3rd")
    parsed = scene.type("second floor fire in the annex, about 30 patients")
    assert scene.incident.scene.detail("location") == "Main and 3rd"
    assert "log: second floor fire" in parsed.text


def test_what_a_bus_holds_is_no_size_up(scene):
    assert "estimate" not in scene.type("the coach can hold 30 to 40 patients").text


@pytest.mark.parametrize(
    ("line", "answer"),
    [
        ("father is looking for his daughter Nora", "Nora Quinn, 9 F: on scene"),
        ("St Lukes is asking what they have coming", "In Medic 8: RED 3301 (61 F)"),
        ("command needs to know who is still waiting", "Waiting: GREEN 3302"),
    ],
)
def test_a_question_passed_on_is_answered_and_not_logged(scene, line, answer):
    parsed = scene.type(line)
    assert answer in parsed.text
    assert not parsed.events


def test_what_a_patient_asks_is_a_note_on_them(scene):
    scene.type("3302 keeps asking where her mom is")
    assert "mom" in scene["3302"].complaint
