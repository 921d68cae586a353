"""Both sides of each threshold, as the agencies' texts give them."""

import pytest

from mcitui.rules.alarms import assess, calls_for, notifications_due
from tests.rules.scenes import scene
from tests.scenario import built_in


def alarm(plan, *lines):
    return assess(scene(plan, *lines).incident)


def due(plan, *lines):
    incident = scene(plan, *lines).incident
    return {each.key for each in notifications_due(incident, assess(incident))}


@pytest.mark.parametrize(
    ("plan", "color", "least"),
    [
        ("iowa-county", "r", 3),
        ("iowa-county", "g", 6),
        ("polk-county", "r", 5),
        ("polk-county", "g", 10),
        ("brown-county", "r", 5),
        ("nps", "r", 5),
        ("generic", "r", 5),
    ],
)
def test_an_mci_begins_at_the_plans_count(plan, color, least):
    assert not alarm(plan, f"101..{100 + least - 1} {color}").mci
    assert alarm(plan, f"101..{100 + least} {color}").mci


@pytest.mark.parametrize(
    ("plan", "ends", "number", "ambulances", "engines"),
    [
        ("iowa-county", (1, 2), 1, 1, None),
        ("iowa-county", (3, 5), 2, 3, None),
        ("iowa-county", (6, 10), 3, 6, None),
        ("iowa-county", (11, 15), 4, 10, None),
        ("iowa-county", (16, 500), 5, 15, None),
        ("brown-county", (5, 9), 1, 5, 2),
        ("brown-county", (10, 15), 2, 8, 4),
        ("brown-county", (16, 24), 3, 12, 6),
        ("brown-county", (25, 34), 4, 17, 8),
        ("brown-county", (35, 500), 5, 17, 10),
    ],
)
def test_a_level_covers_its_range(plan, ends, number, ambulances, engines):
    for patients in ends:
        found = alarm(plan, f"/estimate {patients}")
        assert (found.level.number, found.ambulances) == (number, ambulances)
        assert found.level.engines == engines


@pytest.mark.parametrize(
    ("plan", "lines"),
    [("iowa-county", []), ("brown-county", ["/estimate 4"]), ("nps", ["/estimate 4"])],
)
def test_there_is_no_level_below_the_first(plan, lines):
    assert alarm(plan, *lines).level is None


def test_three_reds_make_an_iowa_county_mci_at_the_second_alarm():
    found = alarm("iowa-county", "101..103 r")
    assert (found.mci, found.why, found.level.number) == (True, "3 red", 2)


def test_the_dead_count_toward_a_level_and_the_uninjured_do_not():
    assert alarm("iowa-county", "101..105 g", "106 b").level.number == 3
    assert alarm("iowa-county", "101..106 g", "/release 106 uninjured").level.number == 2


def test_the_larger_of_the_estimate_and_the_tally_counts():
    assert alarm("iowa-county", "/estimate 11", "101..103 g").patients == 11
    assert alarm("iowa-county", "/estimate 2", "101..107 g").patients == 7
    assert alarm("iowa-county", "/estimate 20", "/estimate 4").patients == 4
    assert alarm("iowa-county", "/estimate 4 red=3").mci


@pytest.mark.parametrize("teams", range(1, 7))
def test_polk_countys_alarms_are_strike_teams_of_five(teams):
    for reds in (max(5, 5 * teams - 4), 5 * teams):
        found = alarm("polk-county", f"/estimate {reds} red={reds}")
        assert (found.level.number, found.ambulances, found.estimated) == (
            teams + 2,
            5 * teams,
            True,
        )


@pytest.mark.parametrize(
    ("plan", "size_up", "ambulances"),
    [
        ("polk-county", "20 green=20", 5),
        ("polk-county", "21 green=21", 10),
        ("polk-county", "8 red=2 yellow=2 green=4", 5),
        ("polk-county", "9 red=2 yellow=2 green=5", 6),
        ("polk-county", "10 red=2 yellow=2 green=6", 10),
        ("polk-county", "20 red=5", 10),
        ("polk-county", "31 red=31", 35),
        ("san-benito", "10 red=10", 6),  # the plan's own example
        ("san-benito", "9 red=9", 6),
        ("san-benito", "11 red=11", 7),
        ("san-benito", "40 red=2 yellow=30", 2),
        ("nps", "20 red=3 yellow=3", 3),
        ("nps", "20 red=3 yellow=4", 3),
        ("nps", "9 black=3", 3),
    ],
)
def test_ambulances_follow_the_plans_formula(plan, size_up, ambulances):
    assert alarm(plan, f"/estimate {size_up}").ambulances == ambulances


def test_san_benito_takes_the_commanders_word():
    def state(*lines):
        found = alarm("san-benito", "/estimate 60 red=30", *lines)
        return found.mci, found.level.name

    assert state() == state("/mci potential") == (False, "Day-to-day")
    assert state("/mci declared") == state('/alarm "Day-to-day"', "/mci declared") == (True, "MCI")
    assert state('/alarm "Medical disaster"') == (True, "Medical disaster")
    assert state("/mci declared", "/mci cancelled") == (False, "Day-to-day")


def test_the_shortfall_counts_each_ambulance_once():
    drill = scene("iowa-county", "/estimate 6")
    steps = [
        ("/request 4 als", (0, 4, 2)),
        ("/unit M1 als", (1, 3, 2)),
        ("/unit E1 engine", (1, 3, 2)),
        ("/unit M2 als eta=10", (1, 3, 2)),
        ("/unit M3 bls", (2, 3, 1)),
        ("101 r > m1", (2, 3, 1)),
        ("102 g > pov uihc", (2, 3, 1)),
        ("/cancel 1", (2, 1, 3)),
    ]
    for line, expected in steps:
        drill.type(line)
        found = assess(drill.incident)
        assert (found.arrived, found.coming, found.shortfall) == expected, line


@pytest.mark.parametrize(
    ("plan", "key", "least"),
    [
        ("iowa-county", "uihc", 6),
        ("iowa-county", "marengo", 6),
        ("iowa-county", "closest", 11),
        ("iowa-county", "staff", 16),
        ("brown-county", "director", 16),
        ("brown-county", "sheriffs", 35),
        ("polk-county", "cmed", 10),
        ("nps", "county", 21),
    ],
)
def test_a_notification_falls_due_at_its_threshold(plan, key, least):
    assert key not in due(plan, f"/estimate {least - 1}")
    assert key in due(plan, f"/estimate {least}")


def test_notifications_follow_the_declaration():
    assert due("iowa-county", "/mci potential") == {"warn", "ema"}
    assert due("iowa-county", "/mci potential", "/mci cancelled") == {"cancel"}
    assert "terminated" not in due("san-benito", "/mci declared")
    assert {"scr911", "terminated"} <= due("san-benito", "/mci declared", "/mci terminated")


def test_raising_the_alarm_brings_its_notifications():
    assert "director" in due("brown-county", "/estimate 5", "/alarm 3")


def test_strike_teams_are_called_only_for_an_mci():
    found = alarm("polk-county", "101 g")
    assert (found.ambulances, found.level) == (1, None)
    found = alarm("polk-county", "101 g", "/mci declared")
    assert (found.ambulances, found.level.number) == (5, 3)


def test_a_formula_that_counts_reds_gives_no_figure_until_some_are_known():
    found = alarm("san-benito", "/estimate 40", "101 g")
    assert (found.ambulances, found.shortfall) == (None, 0)
    assert "Immediate" in found.note
    found = alarm("san-benito", "/estimate 40 red=2 yellow=30", "101 r > m1")
    assert found.ambulances == 2
    assert "about 33 (our estimate)" in found.note


def test_a_cap_on_the_first_order_lifts_once_patients_are_tallied():
    found = alarm("nps", "/estimate 20 red=5 yellow=9")
    assert (found.ambulances, found.note[:2]) == (3, "7 ")
    assert alarm("nps", "/estimate 20 red=5 yellow=9", "101 r").ambulances == 7


@pytest.mark.parametrize(
    ("plan", "size_up", "call"),
    [("iowa-county", "30", "more helicopters"), ("polk-county", "25 red=5", "MCI trailer")],
)
def test_a_level_calls_for_all_that_the_lower_ones_do(plan, size_up, call):
    level = alarm(plan, f"/estimate {size_up}").level
    assert call not in " ".join(level.calls_for)
    assert call in " ".join(calls_for(built_in(plan), level))


def test_a_level_declared_above_the_count_calls_for_its_own_ambulances():
    assert alarm("iowa-county", "/estimate 6", "/alarm 5").shortfall == 15


def test_a_service_that_was_called_is_coming_until_an_ambulance_arrives():
    drill = scene("iowa-county", "/estimate 6", "/box Marengo", "/unit M1 als")
    steps = [
        ('/called "Belle Plaine Ambulance"', (1, 1)),
        ('/called "Johnson County Ambulance"', (1, 2)),
        ('/called "Ladora QRS"', (1, 2)),
        ("/unit M2 als", (2, 1)),
        ('/unavailable "Johnson County Ambulance"', (2, 0)),
    ]
    for line, expected in steps:
        drill.type(line)
        found = assess(drill.incident)
        assert (found.arrived, found.coming) == expected, line


@pytest.mark.parametrize(
    ("lines", "short"),
    [
        (["101..106 g"], True),
        (["101..106 g > bus1", "107 b"], False),
        (["/estimate 12", "101..106 g > bus1"], True),
        (["/estimate 12", "101..106 g", "/mci declared", "/mci terminated"], False),
    ],
)
def test_nothing_is_short_once_the_scene_is_clear(lines, short):
    assert bool(alarm("iowa-county", *lines).shortfall) is short
