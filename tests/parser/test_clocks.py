"""Typed times, clocks that change, and entries made after the fact."""

from datetime import datetime, timedelta

import pytest

from tests.parser.checks import refused, ride, warned
from tests.scenario import ZONE, Scenario


def at(drill, line):
    return drill.type(line).entry.at.isoformat(timespec="minutes")


def begun(*moment, minutes_ago):
    drill = Scenario(started=datetime(*moment, tzinfo=ZONE))
    drill.wait(minutes_ago)
    return drill


@pytest.fixture
def late():
    """At 14:10:30."""
    return begun(2026, 3, 7, 14, minutes_ago=10.5)


@pytest.mark.parametrize(
    "line",
    [
        "@1402 4869 r",
        "@14:02 4869 r",
        "@2026-03-07T14:02 4869 r",
        "4869 @1402",
        "4869 r 34f @1402 chest",
        "4869 r chest > m12 uihc @1402",
        "4869 r > @1402 m12",
        "@1402 /log Road closed",
        "/divert UIHC @1402",
    ],
)
def test_an_entry_has_the_time_it_happened_and_the_time_it_was_typed(late, line):
    assert at(late, line) == "2026-03-07T14:02-06:00"
    assert late.entries[-1].typed == late.now


@pytest.mark.parametrize("typed", ["@2460", "@14", "@noon", "@2026-02-30T10:00", "@"])
def test_what_is_no_time_is_refused_with_examples(late, typed):
    assert "@14:02" in refused(late, f"{typed} 4869 r")


def test_two_times_on_a_line_are_refused(late):
    assert "@1403" in refused(late, "@1402 4869 > m12 @1403")


def test_a_time_may_be_five_minutes_ahead_and_beyond_that_needs_its_date(late):
    assert at(late, "@1415 4869 r") == "2026-03-07T14:15-06:00"
    assert "@2026-03-06T14:16" in refused(late, "@1416 4869 r")
    assert warned(late.type("@2026-03-07T14:16 4869 r"), "not come yet")


def test_a_time_over_six_hours_before_the_start_needs_its_date(late):
    assert at(late, "@0800 4869 r") == "2026-03-07T08:00-06:00"
    assert "@2026-03-07T07:59" in refused(late, "@0759 4869 r")
    assert warned(late.type("@2026-03-07T07:59 4870 r"), "long before")


def test_a_ride_across_midnight_takes_fifteen_minutes():
    drill = begun(2026, 12, 31, 23, 40, minutes_ago=30)
    drill.type("@2350 4869 r > m12 uihc", "@0005 /arrived 4869")
    leg = drill["4869"].leg
    assert (leg.left.year, leg.arrived - leg.left) == (2026, timedelta(minutes=15))


def test_a_watch_that_is_ahead_may_be_past_midnight():
    assert at(begun(2026, 3, 6, 23, minutes_ago=58), "@0001 1 r") == "2026-03-07T00:01-06:00"


def test_the_hour_that_spring_skips():
    drill = begun(2026, 3, 8, 1, 30, minutes_ago=40)
    drill.type("@0155 4869 r > m12 uihc", "@0305 /arrived 4869")
    assert drill["4869"].leg.arrived - drill["4869"].leg.left == timedelta(minutes=10)
    assert "skipped" in refused(drill, "@0205 4870 r")
    assert "skipped" in refused(drill, "@2026-03-08T02:05 4870 r")


def test_the_hour_that_autumn_repeats_keeps_its_order():
    drill = begun(2026, 11, 1, 1, minutes_ago=50)
    assert at(drill, "4869 y") == "2026-11-01T01:50-05:00"
    drill.wait(20)
    assert at(drill, "4869 r") == "2026-11-01T01:10-06:00"
    assert at(drill, "@0155 4869 g") == "2026-11-01T01:55-05:00"
    assert at(drill, "@0105 4870 g") == "2026-11-01T01:05-06:00"
    assert [each.category for each in drill["4869"].assessments] == ["yellow", "green", "red"]


def test_a_form_keeps_the_date_of_its_time():
    drill = begun(2026, 3, 5, 14, minutes_ago=48 * 60)
    line = drill.type("@2026-03-05T15:00 /patient 4869 category=red").line
    assert at(drill, line) == "2026-03-05T15:00-06:00"


def test_live_entries_keep_their_order_when_the_clock_is_set_back(late):
    late.type("4869 g", "/divert UIHC")
    late.wait(-60)
    late.type("4869 y", "/open UIHC", "4869 > m12 uihc")
    late.wait(3)
    late.type("@1312 4869 r", "/undo", "/redo")
    assert (late["4869"].category, late.incident.hospitals["UIHC"].status) == ("red", "open")


def test_a_back_dated_color_joins_the_history_and_says_that_the_later_one_stands(late):
    reading = late.type("4869 r", "@1402 4869 g")
    assert [each.category for each in late["4869"].assessments] == ["green", "red"]
    assert "was GREEN earlier" in reading.text
    assert warned(reading, "a later entry stands: 4869 is RED")


def test_a_typed_minute_follows_what_was_entered_during_it(late):
    late.type("4869 r", "@1410 4869 y")
    assert late["4869"].category == "yellow"


def test_back_dated_word_from_a_hospital_does_not_override_the_latest(late):
    late.type("/open UIHC", "/beds UIHC 3 3 3", "@1402 /divert UIHC", "@1402 /beds UIHC 0 0 0")
    heard = late.incident.hospitals["UIHC"]
    assert (heard.status, heard.poll.beds["red"]) == ("open", 3)


@pytest.mark.parametrize("line", ["4869 > mcr", "4869 > m14 mcr", "/release 4869 ama"])
def test_a_back_dated_line_does_not_move_a_patient_who_has_moved_since(late, line):
    assert warned(late.type("4869 g > m12 uihc", f"@1402 {line}"), "a later entry stands")
    assert ride(late["4869"]) == ("en_route", "M12", "UIHC")


@pytest.mark.parametrize(
    ("tally", "line", "status"),
    [
        ("4869 r", "4869 > m12 uihc", "en_route"),
        ("4869 g", "/release 4869 ama", "released"),
        ("4869 b", "/morgue 4869", "morgue"),
    ],
)
def test_an_outcome_timed_before_its_tally_is_fine(late, tally, line, status):
    assert not warned(late.type(tally, f"@1402 {line}"), "later entry")
    assert late["4869"].status == status


def test_an_assignment_made_after_they_had_gone_is_no_diversion(late):
    late.type("4869 r > uihc", "@1402 4869 > m12 mcr")
    assert ride(late["4869"]) == ("en_route", "M12", "MCR")


def test_a_departure_typed_again_with_its_time_and_hospital_is_corrected(late):
    late.type("4869 r > m12 ?", "4869 > m12 mcr @1402")
    assert ride(late["4869"]) == ("en_route", "M12", "MCR")
    assert [f"{leg.left:%H%M}" for leg in late["4869"].legs] == ["1402"]


def test_a_departure_learnt_of_after_the_arrival_leaves_them_where_they_arrived(late):
    late.type("4869 r > mmh", "/arrived 4869", "@1402 4869 > m12")
    assert ride(late["4869"]) == ("arrived", "M12", "MMH")
    assert [f"{leg.left:%H%M}" for leg in late["4869"].legs] == ["1402"]


def test_an_arrival_timed_before_a_departure_that_was_typed_late_is_one_ride(late):
    assert warned(late.type("4869 r > m12 uihc", "@1405 /arrived 4869"), "/edit 4869 left=")
    assert (ride(late["4869"]), len(late["4869"].legs)) == (("arrived", "M12", "UIHC"), 1)


def test_an_arrivals_time_can_be_corrected_to_an_earlier_one(late):
    late.type("@1400 4869 r > m12 uihc", "/arrived 4869", "@1405 /arrived 4869")
    assert f"{late['4869'].leg.arrived:%H%M}" == "1405"


def test_amending_an_old_departure_leaves_the_present_status(late):
    late.type("4869 r > m12 uihc", "/arrived M12", "/unit M12", "/edit 4869 left=1402")
    assert (late["4869"].status, late.incident.units["M12"].status) == ("arrived", "staged")
