"""Iowa County's box cards."""

import pytest

from mcitui.rules.alarms import assess
from mcitui.rules.box_cards import boxes_for, call_list
from tests.rules.scenes import scene
from tests.scenario import built_in

# The mutual aid of each card's alarms 2 to 5, by first word; then its fourth alarm's QRS.
CARDS = {
    1: ("Blairstown* Belle Johnson East Area SE Care Keokuk", "Ladora Williamsburg Amana"),
    2: ("Johnson* SE Care East Blairstown Belle Wellman Keokuk", "Williamsburg Ladora Millersburg"),
    3: ("East* Belle Blairstown Montezuma Midwest Johnson Keokuk SE", "Victor Ladora Williamsburg"),
    4: ("East* Belle Blairstown Johnson Keokuk Montezuma SE Care", "Ladora Victor Williamsburg"),
    5: ("Blairstown* Area Johnson Belle SE Care AMT East", "Amana Williamsburg Norway"),
    6: ("Johnson* Blairstown Area Belle SE Care AMT East", "Amana Williamsburg Oxford"),
    7: (
        "Keokuk* East Montezuma Wellman Belle Blairstown Washington Johnson",
        "North Millersburg Williamsburg",
    ),
    8: (
        "Wellman* Johnson Washington Keokuk Montezuma SE Care AMT",
        "Williamsburg North Millersburg",
    ),
    9: (
        "Belle* Blairstown East Area Johnson Midwest Montezuma Keokuk",
        "Ladora Victor Williamsburg",
    ),
}


def calls(*lines):
    incident = scene("iowa-county", *lines).incident
    return call_list(incident, assess(incident))


def words(found):
    return " ".join(call.name.split()[0] + "*" * call.by_request for call in found)


@pytest.mark.parametrize(
    ("place", "numbers"),
    [
        *[("Marengo", [1]), ("conroy", [2]), ("Victor", [3]), ("Ladora", [4]), ("Amana", [5])],
        *[("Homestead", [6]), ("english", [7]), ("green township", [8]), ("belle plaine", [9])],
        *[("7", [7]), ("box 7", [7]), ("m", [1, 7]), ("Dubuque", []), ("", []), ("I-80", [])],
        *[("203", []), ("204", [3]), ("207.5", [3]), ("208", [3, 4]), ("mm 209", [4])],
        *[("212", [4]), ("I-80 213MM", [2, 4]), ("i80 214", [2]), ("229", [2]), ("230", [])],
    ],
)
def test_a_place_finds_its_boxes(place, numbers):
    assert [box.number for box in boxes_for(built_in("iowa-county"), place)] == numbers


@pytest.mark.parametrize("box", CARDS)
def test_each_card_calls_its_services_in_order_and_cumulatively(box):
    services, qrs = CARDS[box]
    for patients, count in ((1, 0), (3, 1), (6, 3), (11, 5), (16, 8)):
        found = calls(f"/box {box}", f"/estimate {patients}")
        assert words(call for call in found if call.phone).split() == services.split()[:count]
    assert words(c for c in found if c.column == "QRS" and 1 < c.level < 5) == qrs


def test_a_call_has_its_phone_and_its_answer():
    found = calls("/box Marengo", "/estimate 6", '/called "Belle Plaine Ambulance"')
    assert {call.name: (call.phone, call.coming) for call in found if call.phone} == {
        "Blairstown Ambulance": ("319-472-2337", None),
        "Belle Plaine Ambulance": ("319-472-2337", True),
        "Johnson County Ambulance": ("319-356-6800", None),
    }


def test_a_request_mark_goes_once_a_later_alarm_sends_it_unasked():
    def equipment(patients):
        found = calls("/box 1", f"/estimate {patients}")
        return words(call for call in found if call.column == "Special equipment")

    assert [equipment(n) for n in (3, 6, 16)] == ["Flight*", "Flight", "Flight Bus* MCI*"]


def test_the_commanders_higher_alarm_lengthens_the_list():
    assert calls("/box 1", "/estimate 3", "/alarm 4") == calls("/box 1", "/estimate 11")


def test_there_is_no_list_until_there_is_a_box_and_a_level():
    assert calls("/estimate 20") == calls("/box 1") == []


def test_the_next_on_the_card_stands_in_for_a_service_that_cannot_come():
    cannot = ['/unavailable "Johnson County Ambulance"', '/unavailable "East Poweshiek"']
    found = calls("/box 1", "/estimate 6", *cannot)
    assert [(c.name[:4], c.instead_of[:4]) for c in found if c.instead_of] == [
        ("East", "John"),
        ("Area", "East"),
    ]


def test_the_directory_stands_in_once_the_card_is_spent():
    last = calls("/box 1", "/estimate 16", '/unavailable "Care Ambulance"')[-1]
    assert (last.name, last.phone, last.level) == ("Wellman Ambulance", "319-653-2107", None)
