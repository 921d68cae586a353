"""A wrong clock or another time zone never brings back an old color or status."""

from datetime import timedelta
from zoneinfo import ZoneInfo

import pytest

from mcitui.common.text import hhmm
from tests.incident.laptops import Laptop, laptops, merge

YEARS = 365 * 24 * 60


def overridden(parsed):
    return [warning for warning in parsed.warnings if "a later entry stands" in warning]


@pytest.mark.parametrize("fast", [10, 60, YEARS])
def test_meeting_a_fast_clock_does_not_move_what_is_back_dated(fast):
    a, b = laptops("101 y")
    b.fast = fast
    a.type("101 r", at=1405)
    b.type("200 g", at=1406)
    a.hear(b)
    assert overridden(a.type("@1402 101 g", at=1407))
    assert a["101"].category == "red"
    assert not overridden(a.type("@1406 101 y", at=1409))
    assert a["101"].category == "yellow"


@pytest.mark.parametrize("jump", [60, -60, 10, -10, YEARS, -25 * YEARS])
@pytest.mark.parametrize("while_wrong", ["200 g", "101 r"])
def test_a_clock_that_jumps_and_is_set_right_revives_nothing(jump, while_wrong):
    a, _ = laptops()
    a.type("101 r" if while_wrong == "200 g" else "101 y", at=1405)
    a.fast = jump
    a.type(while_wrong, at=1406)
    a.fast = 0
    assert overridden(a.type("@1402 101 g", at=1407))
    assert a["101"].category == "red"
    a.type("@1415 101 y", at=1420)
    assert a["101"].category == ("red" if (jump, while_wrong) == (10, "101 r") else "yellow")


@pytest.mark.parametrize("fast", [10, -10, -25 * YEARS])
def test_what_a_wrong_clock_stamped_is_not_overridden_by_something_older(fast):
    a, b = laptops("101 y")
    b.fast = fast
    b.type("101 r", at=1405)
    a.hear(b)
    assert overridden(a.type("@1402 101 g", at=1407))
    assert a["101"].category == "red"


def test_a_divert_stands_over_an_opening_stamped_by_a_fast_clock():
    a, b = laptops("/closed uihc")
    b.fast = 10
    b.type("/open uihc", at=1403)
    a.type("/divert uihc", at=1408)
    merge(a, b)
    assert a.incident.hospitals["UIHC"].status == "divert"


@pytest.mark.parametrize(
    ("later", "earlier", "stands"),
    [
        ("/divert uihc", "/open uihc", "on divert"),
        ("/beds uihc 1 2 3", "/beds uihc 9 9 9", "1 red, 2 yellow, 3 green"),
        ("/self uihc 4", "/self uihc 2", "4"),
        ("/set staging School", "/set staging Church", "School"),
        ("/estimate 30", "/estimate 10", "30"),
        ("/mci declared", "/mci potential", "declared"),
        ("/assign triage Hale", "/assign triage Chen", "Hale"),
        ("101 > m12 uihc", "/release m12!", "transporting"),
        ("/crew m12 bls", "/crew m12 air", "bls"),
        ("/amend 1 count=7", "/amend 1 count=2", "7"),
        ("/edit 101 name=Ana", "/edit 101 name=Anna", "Ana"),
    ],
)
def test_a_back_dated_line_that_is_overridden_says_what_stands(later, earlier, stands):
    a, _ = laptops("101 r", "/unit m12 als", "/request 5 bls")
    a.type(later, at=1420)
    [warning] = overridden(a.type(f"@1410 {earlier}"))
    assert stands in warning
    assert not overridden(a.type(f"@1425 {earlier}", at=1430))


def test_every_laptop_shows_and_reads_the_incidents_time_zone():
    central, _ = laptops("101 r")
    eastern = Laptop("E", central.incident.header, ZoneInfo("America/New_York"))
    eastern.hear(central)
    eastern.type("101 > m12 uihc", at=1410)
    eastern.type("@1425 /arrived 101", at=1430)
    merge(central, eastern)
    for laptop in (central, eastern):
        assert (hhmm(laptop["101"].leg.left), hhmm(laptop["101"].leg.arrived)) == ("1410", "1425")
    eastern.type("/zone")
    merge(central, eastern)
    assert hhmm(central["101"].leg.left) == hhmm(eastern["101"].leg.left) == "1510"
    eastern.type("/undo")
    assert hhmm(eastern["101"].leg.left) == "1410"


def test_times_gain_dates_on_the_second_day_and_an_edit_stays_on_its_day():
    a, _ = laptops()
    a.type("101 r > m12 uihc", at=2350)
    assert a.incident.clock(a["101"].leg.left) == "2350"
    a.now += timedelta(hours=24, minutes=8)
    a.type("/edit 101 left=2357")
    assert a.incident.clock(a["101"].leg.left) == "03/07 2357"


def test_a_unit_staged_before_its_first_departure_is_said_to_be_transporting():
    a, _ = laptops()
    a.type("101 r > m12 uihc", at=1405)
    assert overridden(a.type("@1402 /unit m12", at=1407)) == [
        "a later entry stands: M12 is transporting"
    ]
