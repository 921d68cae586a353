"""The commands that record."""

import pytest

from mcitui.incident import events as ev
from mcitui.parser import COMMANDS, MissingArgument, NeedsAnswer
from mcitui.parser.completion import completions
from tests.parser.checks import doubted, person, refused, ride, warned
from tests.scenario import tags


def test_undo_goes_back_entry_by_entry_and_redo_comes_forward(drill):
    drill.type("4869 r", "4869 > m12 uihc", "/undo")
    assert (ride(drill["4869"]), drill.incident.units) == (("on_scene", None, None), {})
    drill.type("/undo")
    assert tags(drill) == []
    refused(drill, "/undo")
    drill.type("/redo", "/redo")
    assert ride(drill["4869"]) == ("en_route", "M12", "UIHC")
    refused(drill, "/redo")
    assert len(drill.entries) == 6


def test_a_new_entry_leaves_nothing_to_redo(drill):
    drill.type("4869 r", "/undo", "4870 y")
    refused(drill, "/redo")


def test_a_corrected_log_line_keeps_its_time_and_comes_back_on_undo(drill):
    def logged():
        return [(fact.at, fact.event.text) for fact in drill.incident.scene.every(ev.Logged)]

    first = drill.type('/log Said "go" @1402, rr>30!').entry
    drill.wait(9)
    drill.type(f"/log Said stop replaces={first.id}")
    assert logged() == [(first.at, "Said stop")]
    refused(drill, f"/log Said wait replaces={first.id}")
    drill.type("/undo")
    assert logged() == [(first.at, 'Said "go" @1402, rr>30!')]


def test_an_estimate_tags_nobody_and_its_colors_must_fit(drill):
    drill.type("/estimate 20 red=5")
    estimate = drill.incident.scene.last(ev.Estimated).event
    assert (estimate.patients, estimate.red, tags(drill)) == (20, 5, [])
    assert "25" in refused(drill, "/estimate 20 red=5 green=20")


@pytest.mark.parametrize("name", ["Medic12", "Medic 12", '"medic 12"'])
def test_a_unit_checks_in_at_staging(drill, name):
    drill.type(f"/unit {name}", f'/unit {name} als agency="County EMS" phone=555-0100')
    [unit] = drill.incident.units.values()
    assert (unit.name, unit.kind, unit.status) == ("MEDIC12", "als", "staged")
    assert (unit.agency, unit.phone) == ("County EMS", "555-0100")


def test_the_next_unit_in_a_series_checks_in_without_a_warning(drill):
    assert drill.type("/unit M12 als", "/unit M14 als").warnings == []
    assert warned(drill.type("/unit Amb12 als"), "not M12")


def test_check_ins_fill_the_oldest_matching_request_once_each(drill):
    drill.type("/request 1 bls", "/request 1 als eta=15", "/request 5 ambulances")
    drill.type("/unit M1 als", "/unit M1 als", "/unit M2 als", "/unit M3 als eta=9", "/unit B1 bus")
    assert [request.units for request in drill.incident.requests] == [[], ["M1"], ["M2"]]
    drill.type("/arrived M3", "1 r > m1", "/unit M1")
    assert [request.outstanding for request in drill.incident.requests] == [1, 0, 3]


def test_a_request_is_amended_filled_and_cancelled_by_its_number(drill):
    drill.type("/request 9 backboards", "/amend 1 count=6", "/filled 1 2")
    assert drill.incident.requests[0].outstanding == 4
    drill.type("/cancel 1")
    assert drill.incident.requests[0].outstanding == 0
    assert "no request 2" in refused(drill, "/cancel 2")


def test_a_hospital_is_added_and_amended(drill):
    drill.type("/hospital gen General Hospital trauma=2 +helipad +ped +burn minutes=20")
    drill.type("/hospital GEN +children-only -burn", "4869 r 4f > m12 general")
    added = drill.incident.hospitals["GEN"].hospital
    assert (added.name, added.trauma, added.minutes) == ("General Hospital", 2, 20)
    assert (added.helipad, added.ped, added.children_only, added.burn) == (True, True, True, False)
    assert drill["4869"].destination == "GEN"


def test_beds_count_from_now_on_and_zero_unknown_and_unlimited_differ(drill):
    drill.type("4869 r > m12 uihc", "/beds UIHC 0 ? any")
    assert list(drill.incident.hospitals["UIHC"].poll.beds.values()) == [0, None, "unlimited"]
    assert drill.incident.census["UIHC"].since_poll.total() == 0


@pytest.mark.parametrize("status", ["divert", "closed", "open"])
def test_a_hospitals_status_is_kept_with_its_time(drill, status):
    reading = drill.type("4869 r > m12 uihc", f"/{status} uihc")
    heard = drill.incident.hospitals["UIHC"]
    assert (heard.status, heard.status_at) == (status, drill.now)
    assert warned(reading, "4869") == (status != "open")


def test_self_presenters_are_a_total_so_far(drill):
    drill.type("/self UIHC 12", "/self UIHC 15")
    assert drill.incident.hospitals["UIHC"].self_presented == 15


@pytest.mark.parametrize(("who", "arrived"), [("4869", 1), ("M-12", 2), ("4869 4870", 2)])
def test_arrival_is_confirmed_by_tag_or_by_unit(drill, who, arrived):
    drill.type("4869,4870 g > m12 uihc", "4871 g > m14 uihc", f"/arrived {who}")
    statuses = [patient.status for patient in drill.incident.patients]
    assert statuses == ["arrived"] * arrived + ["en_route"] * (3 - arrived)


def test_an_arrival_may_be_elsewhere_or_come_with_no_departure(drill):
    drill.type("4869 g > m12 uihc", "/arrived 4869 marengo")
    assert warned(drill.type("4870 g", "/arrived 4870 at=mcr"), "no departure")
    assert ride(drill["4869"]) == ("arrived", "M12", "MMH")
    assert ride(drill["4870"]) == ("arrived", None, "MCR")


def test_a_name_that_is_both_a_unit_and_a_tag(drill):
    drill.type("A1 g > m12 uihc", "4869 g > a1 uihc")
    assert "#A1" in refused(drill, "/arrived a1")
    doubted(drill, "/release a1")
    drill.type("/arrived #a1")
    assert (drill["A1"].status, drill["4869"].status) == ("arrived", "en_route")


def test_only_the_uninjured_leave_the_patient_counts(drill):
    drill.type("1..3 g", "/release 1 ama", "/release 2 treated", "/release 3 uninjured")
    assert {patient.status for patient in drill.incident.patients} == {"released"}
    assert (drill.incident.counts["green"], drill.incident.uninjured) == (2, 1)


def test_a_release_needs_its_reason_and_warns_if_they_had_left(drill):
    drill.type("4869 g > m12 uihc")
    assert "ama, treated or uninjured" in refused(drill, "/release 4869", MissingArgument)
    assert warned(drill.type("/release 4869 ama"), "had left")
    assert ride(drill["4869"]) == ("released", None, None)


@pytest.mark.parametrize(
    "gone", [["4869 g", "/release 4869 uninjured"], ["4869 b", "/morgue 4869"]]
)
def test_a_new_color_brings_back_someone_written_off(drill, gone):
    assert warned(drill.type(*gone, "4869 r"), "on scene again")
    assert drill["4869"].waiting
    assert drill.incident.counts["red"] == 1


def test_the_morgue_takes_the_dead_and_doubts_the_living(drill):
    drill.type("4869 b", "4870 r", "/morgue 4869 in place")
    assert (drill["4869"].status, drill["4869"].morgue) == ("morgue", "in place")
    doubted(drill, "/morgue 4870")
    assert "4869,4870" in refused(drill, "/morgue 4869 4870")
    drill.type("/morgue 4870!")
    assert (drill["4870"].category, drill["4870"].status) == ("black", "morgue")


def test_after_a_retag_both_tags_find_one_patient(drill):
    drill.type("4869 r", "/retag 4869 5120", "4869 34f", "5120 > m12 uihc")
    assert drill["4869"] is drill["5120"]
    assert (tags(drill), drill["5120"].other_tags, drill["5120"].age) == (["5120"], ("4869",), 34)


@pytest.mark.parametrize("taken", ["5120", "E10005120"])
def test_a_retag_never_takes_another_patients_tag(drill, taken):
    drill.type("4869 r", f"{taken} g")
    assert f"/same 4869 {taken}" in refused(drill, "/retag 4869 5120")


@pytest.mark.parametrize("pair", ["U1 4869", "4869 U1"])
def test_two_records_become_one_person_and_part_again_on_undo(drill, pair):
    drill.type("? r 40m > m12 uihc", "4869 name=Ana", f"/same {pair}")
    assert (tags(drill), drill.incident.counts.total()) == (["4869"], 1)
    assert (drill["U1"].name, drill["4869"].unit) == ("Ana", "M12")
    drill.type("/undo")
    assert (tags(drill), drill["U1"].name, drill["4869"].unit) == (["U1", "4869"], "", None)


def test_joining_two_records_warns_of_each_thing_that_they_differ_in(drill):
    reading = drill.type("? r > m12 uihc", "4869 g", "/release 4869 ama", "/same U1 4869!")
    assert warned(reading, "red and green")
    assert warned(reading, "en route and released")


def test_triage_asks_the_next_question_until_it_has_a_color(drill):
    with pytest.raises(NeedsAnswer) as asked:
        drill.type("/triage 4869 start walk=no")
    assert (asked.value.line, tags(drill)) == ("/triage 4869 start walk=no rr=", [])
    drill.type(f"{asked.value.line}36")
    assert drill["4869"].category == "red"


def test_a_head_count_that_differs_from_the_tally_says_so(drill):
    assert warned(drill.type("1..3 r", "/count r 4"), "3")
    assert drill.incident.scene.head_counts["red"].event.count == 4


def test_a_notification_is_the_plans_by_its_start_or_else_kept_as_typed(drill):
    assert warned(drill.type("/notified disp", "/notified The mayor"), "not one of the plan's")
    assert list(drill.incident.scene.notified) == ["dispatch", "The mayor"]


def test_entries_carry_their_recorder_and_position(drill):
    entry = drill.type('/assign transport "J. Ortiz"', "4869 r").entry
    assert (entry.recorder, entry.position) == ("J. Ortiz", "transport")
    entry = drill.type("/me L. Chen position=staging", "/wave").entry
    assert (entry.recorder, entry.position, drill.incident.scene.wave) == ("L. Chen", "staging", 2)


def test_closing_with_open_problems_needs_a_reason_and_later_entries_are_late(drill):
    drill.type("4869 r")
    assert "/close! REASON" in refused(drill, "/close")
    refused(drill, "/close!", MissingArgument)
    drill.type("/close! Handed over")
    assert drill.incident.scene.closed.event.reason == "Handed over"
    assert warned(drill.type("4869 > m12"), "late")
    drill.type("/reopen")
    assert drill.incident.scene.closed is None


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ("sex=m", ("untriaged", None, "M", "")),
        ("age=25mo sex=m", ("untriaged", 2.0833, "M", "")),
        ("age=2 complaint=gsw", ("untriaged", 2, None, "gsw")),
        ('complaint="black eye > m12"', ("untriaged", None, None, "black eye > m12")),
        ("category=m age=0 sex=f", ("green", 0, "F", "")),
    ],
)
def test_each_field_of_the_patient_form_means_only_itself(drill, fields, expected):
    drill.type(f'/patient "4869," {fields}')
    assert (tags(drill), person(drill["4869"])) == (["4869"], expected)


def test_the_edit_form_times_only_the_departure(drill):
    drill.wait(10)
    drill.type("4869 y", "/edit 4869 category=red unit=m12 to=uihc left=1402")
    assert (drill["4869"].category, f"{drill['4869'].leg.left:%H%M}") == ("red", "1402")


def test_a_corrected_unit_puts_the_patient_in_that_units_load(drill):
    drill.type("1 g > m12 uihc", "2 g > m21 uihc", "/edit 2 unit=m12", "1 > mcr")
    assert (ride(drill["2"]), list(drill.incident.units)) == (("en_route", "M12", "MCR"), ["M12"])


def test_a_patient_sent_by_mistake_is_returned(drill):
    drill.type("4869 r > m12 uihc", "/return 4869")
    assert ride(drill["4869"]) == ("on_scene", None, None)


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("/bedz UIHC 1 2 3", "/beds"),
        ("/beds UIHC 3 five 10", "five"),
        ("/beds UIHC 3 5", "/beds UIHC 3 5 10"),
        ("/unit M12 truck", "als"),
        ("/unit M12 als color=red", "color=red"),
        ("/arrived 9999", "9999"),
        ("/wave 2", '"2"'),
        ("/assign wizard Merlin", "transport"),
        ("quit", "/quit"),
    ],
)
def test_a_refusal_names_the_fault_or_the_fix(drill, line, named):
    assert named in refused(drill, line)


@pytest.mark.parametrize("name", [name for name, each in COMMANDS.items() if not each.reader])
def test_a_command_for_the_screen_records_nothing(drill, name):
    reading = drill.type(COMMANDS[name].example)
    assert (reading.action.name, drill.entries) == (name, [])


@pytest.mark.parametrize(
    ("line", "first"),
    [("/bed", "/beds"), ("4869 > m", "M12"), ("4869 > m12 mare", "MMH"), ("4869 +b", "+burn")],
)
def test_commands_units_hospitals_and_flags_are_completed(drill, line, first):
    drill.type("/unit M12 als")
    assert completions(drill.incident, line)[1][0] == first
