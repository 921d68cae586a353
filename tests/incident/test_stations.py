"""What the fold makes of two stations that typed without hearing from each other."""

import pytest

from tests.scenario import Scenario, sorted_tags


@pytest.fixture
def pair():
    return Scenario(station="a1f0"), Scenario(station="b2e0")


def meet(first, second):
    first.incident.add(second.entries)
    second.incident.add(first.entries)


def test_ids_issued_apart_gain_a_station_mark_and_never_collide(pair):
    first, second = pair
    first.type("? r")
    second.type("? g")
    meet(first, second)
    first.type("? y")
    assert sorted_tags(first) == ["U1-A1", "U1-B2", "U2-A1"]
    assert (first["U1-A1"].category, first["U1-B2"].category) == ("red", "green")


def test_an_id_copied_from_a_patient_hides_nobody_when_its_entry_comes(pair):
    first, second = pair
    second.type("4869 g")
    meet(first, second)
    first.type("? r")
    second.type("U1-A1 y")
    meet(first, second)
    assert len(set(sorted_tags(first))) == 3
    assert {first[tag].category for tag in sorted_tags(first)} == {"red", "yellow", "green"}


def test_the_more_urgent_color_stands_until_someone_who_saw_both_decides(pair):
    first, second = pair
    first.type("4869 r")
    second.wait(1)
    second.type("4869 g")
    meet(first, second)
    assert (second["4869"].category, list(second["4869"].disputes)) == ("red", ["category"])
    second.type("4869 y")
    assert (second["4869"].category, second["4869"].disputes) == ("yellow", {})


def test_one_departure_told_at_two_stations_is_no_transfer(pair):
    first, second = pair
    first.type("4869 r > m12 uihc")
    second.wait(1)
    second.type("4869 > m12 ?")
    meet(first, second)
    assert [(leg.unit, leg.hospital) for leg in first["4869"].legs] == [("M12", "UIHC")]


def test_undo_takes_back_only_this_stations_entry(pair):
    first, second = pair
    first.type("4869 r")
    second.wait(1)
    second.type("4870 g")
    meet(first, second)
    first.type("/undo")
    assert sorted_tags(first) == ["4870"]
