"""What the transport leader is asked over the radio, answered from one screen."""

import re

import pytest

from mcitui.catalog.panes import TABS


def listed(it):
    rows = it.rows[3 : 3 + len(it.app.view.lines)]
    return [found[1] for row in rows if (found := re.match(r".(\d+) +[A-Z]{3}", row))]


async def test_those_waiting_come_first_by_urgency_and_wait_then_those_gone_newest_first(laptop):
    async with laptop("1 g", "2 r > m1 uihc", "3 y", "4 b", "5 y", "6", "7 g") as it:
        it.wait(3)
        await it.type("8 r", "/release 7 ama")
        assert listed(it) == ["8", "6", "3", "5", "1", "4", "7", "2"]
        assert it.row_with("*7").endswith("1403 refused")
        assert it.row_with(" 2  RED").endswith("1400 M1 to UIHC")


@pytest.mark.parametrize("line", ["1150 40f", "1400 g", "1150 > m1 uihc"])
async def test_the_row_just_entered_stays_in_sight_and_so_does_the_most_urgent(laptop, line):
    async with laptop("1001..1300 g", "1301 r") as it:
        await it.type(line)
        assert (listed(it)[0], listed(it)[-1]) == ("1301", line[:4])
        assert re.search(r"… \d+ more \*", it.text)


async def test_the_order_by_tag_is_a_choice(laptop):
    async with laptop("12 g", "3 r > m1", "100 r") as it:
        await it.type("/sort tag")
        assert listed(it) == ["3", "12", "100"]
        await it.type("/sort priority")
        assert listed(it) == ["100", "12", "3"]


async def test_a_red_that_no_unit_fits_says_what_it_needs_above_the_load_that_can_go(laptop):
    async with laptop("1 y", "2 r", '/unit "Amb 3" bls', '/unit "Medic 9" als eta=10') as it:
        assert it.rows[4].startswith("!2")
        assert it.rows[4].endswith("needs ALS, only BLS staged")
        assert it.row_with("Ready") == "Ready Amb 3 BLS coming: Medic 9 1410"
        assert it.row_with("Next").startswith("Next YELLOW 1 in Amb 3 to ")


async def test_many_units_are_counted_where_their_names_would_not_fit(laptop):
    async with laptop(*(f"/unit medic{n} {'als' if n % 3 else 'bls'}" for n in range(1, 13))) as it:
        assert it.row_with("Ready") == "Ready 8 ALS · 4 BLS"


@pytest.mark.parametrize("key", TABS)
async def test_a_patient_is_found_from_any_pane_as_the_words_are_typed(laptop, key):
    async with laptop('1 r 6f name="Inés Peña" > m12 uihc', "2 y 40m") as it:
        await it.press(key, "ctrl+f", *"ines pena")
        assert listed(it) == ["1"]
        assert "en route to UIHC in M12 since 1400" in it.text
        await it.press("enter", "tab", "right")
        assert "History" in it.text


async def test_a_search_says_when_it_shows_only_the_nearest_or_nobody(laptop):
    async with laptop("1 r 6f", '2 y 40m name="Stephen Ward"') as it:
        await it.type("/find steven")
        assert 'No exact match for "steven". Nearest' in it.text
        assert listed(it) == ["2"]
        await it.type("/find olivia")
        assert "No name is recorded for 1 patient" in it.text
        await it.type("3 g")
        assert listed(it) == ["1", "2", "3"]


async def test_a_hospitals_row_opens_who_is_coming_to_it(laptop):
    lines = ('/unit "Medic 12" als', "1 r 6f > medic12 uihc eta=20", "2 y > m4 stl", "3 y > uihc")
    async with laptop(*lines, "/beds uihc 3 5 10") as it:
        await it.press("f3")
        assert "319-384-6190" in it.row_with("UIHC")
        await it.press("tab", "enter")
        assert listed(it) == ["1", "3"]
        assert it.row_with("6 F") == "1 RED 6 F Medic 12 1400 1420"
        assert "Phone 319-384-6190" in it.text
        await it.press("escape")
        assert "sent/beds" in it.text


async def test_f6_opens_on_the_units_as_they_were_named(laptop):
    async with laptop('/unit "AirCare 1" air') as it:
        await it.press("f6")
        assert it.rows[5].split()[:4] == ["AirCare", "1", "Air", "staged"]
