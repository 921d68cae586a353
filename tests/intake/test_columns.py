"""A column is judged by its values as well as its heading, and none that matters goes unnamed."""

import pytest

from mcitui.intake.patients.headings import PATIENT_HEADINGS
from mcitui.intake.review import how_to_proceed
from mcitui.parser.commands.imports import COLUMN_FIELDS
from tests.intake.lists import at, loud


def test_the_column_command_offers_every_field():
    assert set(COLUMN_FIELDS) == {*PATIENT_HEADINGS.fields, "ignore"}


def test_unknown_headings_over_plain_values_are_read_with_a_warning(scene):
    rows = [["Tag", "Wohin", "Farbe", "Initials"], [1, "UIHC", "red", "M"], [2, "TBD", "G", "D"]]
    planned = scene.take(rows)
    assert (scene["1"].destination, scene["2"].category) == ("UIHC", "green")
    assert '--map "Wohin=ignore"' in loud(planned)
    assert "/column Farbe ignore" in planned.sheet(in_app=True).blocks[0].fields[2].value
    assert not loud(scene.take(rows, mapping={"Wohin": "ignore", "Farbe": "category"}))


@pytest.mark.parametrize(
    ("heading", "cell", "things"),
    [
        ("Shirt color", "Green", "triage colors"),
        ("Second look", "Yellow", "triage colors"),
        ("Companion", "4869", "our tags"),
        ("Tourniquet", "14:05", "times"),
        ("Loaded", "1405", "times"),
    ],
)
def test_an_unread_column_of_colors_tags_or_times_draws_a_warning(scene, heading, cell, things):
    scene.type("4869 r")
    planned = scene.take([["Tag", "Color", heading], [101, "red", cell]])
    assert f'"{heading}" was NOT READ, yet it holds {things}' in loud(planned)
    assert scene["101"].category == "red"


def test_a_column_that_holds_our_tags_is_the_tag(scene):
    scene.type("4869 r")
    scene.take([["Karte", "Name", "Age"], ["4869", "Al Fox", 3]])
    assert scene["4869"].name == "Al Fox"


def test_a_likely_tag_column_is_asked_about(scene):
    rows = [["Cadet ID", "Color"], [6, "red"], [7, "green"]]
    planned = scene.take(rows, skip_bad=True)
    assert not scene.entries
    assert '--map "Cadet ID=tag"' in how_to_proceed(planned.layout, planned.bad)
    scene.take(rows, mapping={"Cadet ID": "tag"})
    assert scene["7"].category == "green"


def test_a_refusal_names_the_option_that_fits_its_cause(scene):
    one = scene.take([["Tag", "Sex"], [1, "F"], [2, "M"], [3, "W"]])
    most = scene.take([["Tag", "Status"], [1, "fair"], [2, "good"]])
    assert "--skip-bad" in how_to_proceed(one.layout, one.bad)
    assert '--map "Status=ignore"' in how_to_proceed(most.layout, most.bad)


@pytest.mark.parametrize(
    ("text", "years"),
    [
        ("Tag,Age (mos)\n1,6\n", 0.5),
        ("Tag,Age at visit in months\n1,30\n", 2.5),
        ("Tag,Age,Units\n1,6,Months\n", 0.5),
        ("Tag,Age (yrs),Age (months)\n1,2,6\n", 2.5),
        ("Tag,Age,Sex\n1,6m,F\n", 0.5),
        ("Tag,Age\n1,2y 6m\n", 2.5),
        ("Tag,Age\n1,26 wk.o.\n", 0.5),
        ("Tag,Age\n1,ca. 30\n", 30),
        ("Tag,DOB\n1,19900102\n", 36),
        ("Tag,DOB\n1,1021990\n", 36),
        ("Tag,DOB\n1,1/1/1910\n", None),
        ("Tag,MRN,DOB,Age\n1,7001,1/1/1900,126 y.o.\n", None),
    ],
)
def test_an_age_carries_its_unit(scene, text, years):
    scene.take(text)
    assert scene["1"].age == years


def test_9m_alone_is_a_boy_with_a_warning(scene):
    assert "For months" in loud(scene.take("Tag,Age\n1,9m\n"))
    assert not loud(scene.take("Tag,Age\n2,9m\n3,34f\n"))


@pytest.mark.parametrize(
    ("text", "status", "left"),
    [
        ("Tag,Time,Color\n1,1402,black\n", "on_scene", None),
        ("Tag,Time,Unit\n1,1402,\n2,1403,M12\n", "on_scene", None),
        ("Tag,Time,Unit\n1,1402,M12\n2,,\n", "en_route", at(14, 2)),
    ],
)
def test_a_bare_time_is_a_departure_only_beside_a_ride(scene, text, status, left):
    planned = scene.take(text)
    assert (scene["1"].status, scene["1"].left_scene) == (status, left)
    assert ("time of triage" in loud(planned)) == (left is None)


def test_two_bare_times_are_asked_about_and_mapped_apart(scene):
    text = "Tag,Time,Unit,Time\n1,1402,M12,1410\n"
    assert len(scene.take(text).layout.questions) == 2
    scene.take(text, mapping={"Time": "tallied", "Time (2)": "left"})
    assert (scene["1"].tallied, scene["1"].left_scene) == (at(14, 2), at(14, 10))


def test_a_unit_and_a_hospital_go_by_the_entry_lines_names(scene):
    scene.type("/unit Medic 12 als")
    scene.take("Tag,Unit,Hospital\n1,M12,the U\n")
    assert (scene["1"].unit, scene["1"].destination) == ("MEDIC12", "UIHC")


def test_a_hospitals_wards_are_not_transport_units(scene):
    planned = scene.take("Tag,Unit,Status\n1,4 West,Admitted\n2,ED,Waiting\n")
    assert "wards" in loud(planned)
    assert (scene.incident.units, scene["2"].status) == ({}, "arrived")


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("Tag,Triage,Age\n1,,3\n", "fill color"),
        ("Color,Tag\nRed,1\n,2\nGreen,3\n", "not as the value above"),
        ("Name,Age,Notes\nAl Fox,3,tag 101\n", "tags in its text"),
        ("Tag,P1,P2,P4\n1,X,,\n2,,,X\n", '"P4" was NOT READ'),
        ("Tag;Age\n4.869;3\n", "thousands separators"),
        ("Tag,Name\n1,李小龙\n".encode("gbk"), "encoding was guessed"),
    ],
)
def test_what_may_have_been_misread_draws_a_warning(scene, content, warning):
    assert warning in loud(scene.take(content))
