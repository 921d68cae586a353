"""Of two things typed apart, the safer stands and the question is listed, whichever came last."""

import pytest

from mcitui.incident import events as ev
from mcitui.incident.conflicts import Folding, resolve
from tests.incident.laptops import care, laptops, merge

RIDING = ("red", "en_route", "M12", "UIHC")
WAITING = ("red", "on_scene", None, None)

either_order = pytest.mark.parametrize("times", [(1404, 1409), (1409, 1404)])


def apart(shared, ours, theirs, times=(1404, 1409)):
    a, b = laptops(*shared)
    a.type(*ours, at=times[0])
    b.type(*theirs, at=times[1])
    views = [care(laptop["101"]) if laptop["101"] else None for laptop in (a, b)]
    merge(a, b)
    return a, b, views


@either_order
@pytest.mark.parametrize("choice", [0, 1])
@pytest.mark.parametrize(
    ("shared", "ours", "theirs", "stands"),
    [
        (["101 g"], ["/release 101 uninjured"], ["101 r"], WAITING),
        (["101 r"], ["/release 101 ama"], ["101 r"], WAITING),
        (["101 r"], ["/release 101 ama"], ["101 > m12 uihc"], RIDING),
        (["101 r"], ["101 b!", "/morgue 101"], ["101 > m12 uihc"], RIDING),
        (["101 y"], ["101 b!", "/morgue 101"], ["101 r"], WAITING),
        (["101 r > m12 uihc"], ["/return 101"], ["/arrived 101"], ("red", "arrived", *RIDING[2:])),
    ],
)
def test_the_safer_account_stands_until_either_is_kept(shared, ours, theirs, stands, times, choice):
    a, b, views = apart(shared, ours, theirs, times)
    [found] = a.disagreements
    assert (care(a["101"]), found.tags, b.disagreements) == (stands, ["101"], [found])
    a.type(found.answers[choice].line)
    merge(a, b)
    assert (care(b["101"]), b.disagreements) == (views[1 - choice], [])
    a.type("/undo")
    assert (care(a["101"]), a.disagreements) == (stands, [found])


@either_order
@pytest.mark.parametrize(
    ("shared", "theirs", "status"),
    [("101 r > m12 uihc", "/arrived m12", "arrived"), ("101 r", "101 > m12 uihc", "en_route")],
)
def test_where_they_went_stands_over_where_they_were_told_to_go(shared, theirs, status, times):
    a, _, _ = apart([shared], ["101 > stl"], [theirs], times)
    assert care(a["101"]) == ("red", status, "M12", "UIHC")
    assert a.disagreements[0].kind == "destination_conflict"


@either_order
def test_a_death_does_not_overtake_a_ride(times):
    a, _, _ = apart(["101 r"], ["101 b!"], ["101 > m12 uihc"], times)
    assert (care(a["101"]), a.disagreements[0].kind) == (RIDING, "category_conflict")


@either_order
@pytest.mark.parametrize(
    ("shared", "ours", "theirs"),
    [
        (["101 y"], ["101 r"], ["101 > m12 uihc"]),
        (["101 y"], ["/edit 101 name=Ana"], ["/release 101 ama"]),
        (["101 r"], ["101 > m12 uihc"], ["/arrived 101 at=uihc"]),
        (["101 r"], ["101 > m12 uihc"], ["101 > m12 uihc", "/arrived m12"]),
        (["101 r"], ["/retag 101 500"], ["101 > m12 uihc"]),
        (["101 r"], ["/retag 101 500"], ["/retag 101 500"]),
        (["101 y"], ["101 g", "101 r"], ["101 r"]),
        (["101 y"], ["101 b!", "101 r"], ["101 > m12 uihc"]),
        ([], ["101 g", "/release 101 treated"], ["101 g"]),
        ([], ["/beds uihc 1 2 3", "/divert stl"], ["/beds uihc 1 2 3", "/self stl 2"]),
    ],
)
def test_what_fits_together_raises_no_question(shared, ours, theirs, times):
    assert apart(shared, ours, theirs, times)[0].disagreements == []


def test_what_is_typed_next_builds_on_the_side_that_stands():
    a, _, _ = apart(["101 r"], ["101 b!", "/morgue 101"], ["101 > m12 uihc"], (1409, 1404))
    a.type("/arrived m12")
    assert (care(a["101"]), len(a.disagreements)) == (("red", "arrived", "M12", "UIHC"), 1)


def test_only_the_conflicting_part_of_a_stations_entries_is_set_aside():
    a, _, _ = apart(["101 y"], ["101 r", "101 b!"], ["101 > m12 uihc"])
    assert care(a["101"]) == RIDING


def test_what_was_overruled_leaves_the_timeline_but_not_the_record():
    a, _, _ = apart(["101 r"], ["101 b!", "/morgue 101"], ["101 > m12 uihc"])
    a.answer("en route")
    told = [type(fact.event) for fact in a.incident.timeline]
    assert told == [ev.Triaged, ev.Departed, ev.Decided]
    assert len(a.incident.ledger.entries) == 5


def test_opposite_answers_given_apart_reopen_the_question():
    a, b, _ = apart(["101 r"], ["/release 101 ama"], ["101 > m12 uihc"])
    a.answer("refused")
    b.answer("en route")
    merge(a, b)
    assert (care(a["101"]), len(a.disagreements)) == (RIDING, 1)


def test_both_stations_words_stand():
    a, _, _ = apart(["101 r"], ["/edit 101 notes=asthma"], ["/edit 101 notes=warfarin"])
    assert (a["101"].notes, a.disagreements) == ("asthma; warfarin", [])
    a.type("/edit 101 notes=none")
    assert a["101"].notes == "none"


@either_order
def test_a_retag_onto_a_tag_in_use_elsewhere_leaves_two_people(times):
    ours = ["/retag 101 500", "500 > m12 uihc"]
    a, _, _ = apart(["101 r 30f"], ours, ["500 g 70m"], times)
    assert (care(a["101"]), a["500"].profile, a["500"].waiting) == (RIDING, "70 M", True)
    assert [answer.label for answer in a.disagreements[0].answers] == ["Two people", "One person"]
    a.answer("Two people")
    assert (care(a["101"]), len(a.incident.patients), a.disagreements) == (RIDING, 2, [])
    a.type("/undo")
    a.answer("One person")
    assert len(a.incident.patients) == 1


@pytest.mark.parametrize(
    ("ours", "theirs", "people"),
    [
        (["/retag 101 500"], ["/retag 102 500"], 3),
        (["/same 101 102"], ["/same 102 103"], 2),
        (["/same 101 102"], ["/release 102 ama"], 3),
    ],
)
def test_nobody_is_joined_to_a_record_that_no_station_compared(ours, theirs, people):
    a, _, _ = apart(["101..103 r"], ours, theirs)
    assert (len(a.incident.patients), a.disagreements[0].kind) == (people, "identity_conflict")


def test_a_record_restored_under_a_tag_that_was_reused_meanwhile_stays_its_own():
    shared = ["101 r", "500 g", "/strike 500"]
    a, _, _ = apart(shared, ["/retag 101 500"], ["/restore 500"])
    assert (len(a.incident.patients), a.disagreements[0].kind) == (2, "identity_conflict")


def test_a_restored_color_is_news_to_a_station_that_saw_it_struck():
    a, _, _ = apart(["101 g", "101 r", "/undo"], ["/redo"], ["101 y"])
    assert (care(a["101"]), a.disagreements[0].kind) == (WAITING, "category_conflict")


@pytest.mark.parametrize(("answer", "category"), [("Strike", "red"), ("Keep", "black")])
def test_a_death_that_was_undone_is_not_brought_back_by_a_station_that_had_not_heard(
    answer, category
):
    a, _, _ = apart(["101 r", "101 b!"], ["/undo"], ["101 b!"])
    assert care(a["101"]) == WAITING
    a.answer(answer)
    assert (a["101"].category, a.disagreements) == (category, [])


def test_a_join_that_crossed_an_answer_does_not_release_the_other_patient():
    a, b, _ = apart(["101 r", "102 g"], ["/release 102 ama"], ["102 y"])
    a.type("/same 101 102")
    b.answer("refused")
    merge(a, b)
    assert (care(a["101"]), a.disagreements[0].kind) == (WAITING, "identity_conflict")


def test_a_struck_ride_is_no_rival_to_a_release_that_was_typed_knowing_of_it():
    a, _, _ = apart(["101 r", "101 > m12 uihc"], ["/undo"], ["/release 101 ama!"])
    assert [found.kind for found in a.disagreements] == ["undo_conflict"]


def test_a_death_chosen_as_an_answer_does_not_overtake_a_ride_from_elsewhere():
    a, b, _ = apart(["101 y"], ["101 r"], ["101 b!"])
    a.type("101 > m12 uihc")
    b.answer("black")
    merge(a, b)
    assert (care(a["101"]), a.disagreements[0].kind) == (RIDING, "category_conflict")


def test_an_undo_that_another_station_was_building_on_is_a_question():
    a, _, _ = apart(["101 r 30f"], ["/undo"], ["101 > m12 uihc"])
    assert (care(a["101"]), a.disagreements[0].kind) == (RIDING, "undo_conflict")
    a.answer("Keep the entry")
    assert (care(a["101"]), a.disagreements) == (RIDING, [])

    a, _, _ = apart(["101 r 30f", "/retag 101 201"], ["/undo"], ["201 > m12 uihc"])
    a.answer("One person")
    assert (care(a["101"]), len(a.incident.patients)) == (RIDING, 1)


def test_two_stations_that_each_undo_their_own_duplicate_do_not_lose_the_patient():
    a, b, _ = apart([], ["101 r"], ["101 r"])
    a.type("/undo")
    b.type("/undo")
    merge(a, b)
    assert (care(a["101"]), a.disagreements[0].kind) == (WAITING, "undo_conflict")
    a.answer("Strike it")
    assert (a.incident.patients, a.disagreements) == ([], [])


@pytest.mark.parametrize("times", [(1402, 1404), (1404, 1402)])
@pytest.mark.parametrize(
    ("shared", "ours", "theirs"),
    [
        ([], ["101 > m12 uihc"], ["102 > m12 marengo"]),
        (["101 > m12 uihc"], ["101 > stl"], ["102 > m12 uihc"]),
    ],
)
def test_a_unit_bound_for_two_hospitals_is_a_question(shared, ours, theirs, times):
    a, _, _ = apart(["101,102 r", *shared], ours, theirs, times)
    [found] = a.disagreements
    assert ("M12" in found.text, found.tags) == (True, ["101", "102"])
    a.answer("All to")
    a.type("/arrived m12")
    assert {care(patient) for patient in a.incident.patients} == {care(a["101"])}
    assert a["101"].status == "arrived"


def test_two_halves_of_one_load_are_one_load():
    a, _, _ = apart(["101,102 r"], ["101 > m12 uihc"], ["102 > m12 uihc"])
    assert (a.disagreements, len(a.incident.units["M12"].trips)) == ([], 1)
    a.type("/arrived m12")
    assert [patient.status for patient in a.incident.patients] == ["arrived", "arrived"]


@either_order
def test_a_unit_with_a_patient_aboard_is_not_released_from_elsewhere(times):
    a, _, _ = apart(["101 r", "/unit m12 als"], ["/release m12"], ["101 > m12 uihc"], times)
    assert a.incident.units["M12"].status == "transporting"
    assert [found.kind for found in a.disagreements] == ["unit_conflict"]


@either_order
def test_each_topic_of_a_hospital_takes_its_own_safer_side(times):
    ours, theirs = ["/divert uihc", "/beds uihc 5 5 5"], ["/beds uihc 1 5 5", "/open uihc"]
    a, _, _ = apart(["/closed uihc"], ours, theirs, times)
    uihc = a.incident.hospitals["UIHC"]
    assert (uihc.status, uihc.poll.beds["red"], len(a.disagreements)) == ("divert", 1, 2)
    a.answer("open")
    a.type("/beds uihc 2 2 2")
    assert (a.incident.hospitals["UIHC"].status, a.disagreements) == ("open", [])


@pytest.mark.parametrize(("answer", "is_closed"), [("Reopen", False), ("Stay closed", True)])
def test_closing_without_having_heard_of_a_patient_is_a_question(answer, is_closed):
    a, _, _ = apart([], ["/close! all done"], ["101 r"])
    a.answer(answer)
    assert (bool(a.incident.scene.closed), a.disagreements) == (is_closed, [])


def test_sending_to_a_hospital_that_another_station_had_on_divert_is_a_question():
    a, _, _ = apart(["101 r"], ["/divert stl"], ["101 > m12 stl"])
    assert [(found.kind, found.tags) for found in a.disagreements] == [
        ("hospital_conflict", ["101"])
    ]
    a.type("101 > uihc")
    assert a.disagreements == []


def test_keeping_a_ride_can_bring_a_units_two_loads_to_light():
    theirs = ["101 > m2 marengo", "102 > m1 stl"]
    a, _, _ = apart(["101,102 r"], ["101 > m1 uihc"], theirs)
    a.answer("in M1, to UIHC")
    assert [found.kind for found in a.disagreements] == ["load_conflict"]


def test_two_places_for_staging_are_a_question():
    a, _, _ = apart([], ["/set staging School"], ["/set staging Church"])
    a.answer("School")
    assert (a.incident.scene.detail("staging"), a.disagreements) == ("School", [])


def test_a_new_kind_of_event_needs_no_rule_of_its_own():
    a, _, _ = apart([], ["/log north"], ["/log south"])
    folding = Folding(lambda facts: facts[-1].event.text, lambda last: {"last": last}, lambda _: {})
    state, [conflict] = resolve(a.incident.scene.every(ev.Logged), [], folding)
    assert (state, [side.state for side in conflict.sides]) == ("south", ["south", "north"])


@pytest.mark.parametrize("command", ["/strike", "/restore"])
@pytest.mark.parametrize(("answer", "status"), [("en route", "en_route"), ("morgue", "morgue")])
def test_accepting_a_death_that_crossed_an_undo_conflicts_with_a_ride(command, answer, status):
    a, b, _ = apart(["101 y", "101 r"], ["/undo"], ["/morgue 101!"])
    [disputed] = a.incident.roster.charts["101"].undos
    a.type(f"{command} {disputed.entry.id}!")
    assert (a["101"].status, a.disagreements) == ("morgue", [])
    b.type("101 > m12 uihc")
    merge(a, b)
    assert care(a["101"]) == RIDING
    assert "status_conflict" in [found.kind for found in a.disagreements]
    a.answer(answer)
    assert a["101"].status == status
    assert "status_conflict" not in [found.kind for found in a.disagreements]


def test_upholding_a_release_conflicts_with_a_green_that_reopened_it():
    a, b, _ = apart(["101 g"], ["101 b!"], ["/release 101 uninjured"])
    b.type("101 g!")
    assert b["101"].waiting
    a.answer("uninjured")
    merge(a, b)
    assert (care(a["101"]), len(a.disagreements)) == (("green", "on_scene", None, None), 1)
    a.answer("uninjured")
    assert (a["101"].status, a.disagreements) == ("released", [])


@either_order
@pytest.mark.parametrize(("answer", "category"), [("Keep", "black"), ("Strike", "untriaged")])
def test_a_record_struck_down_to_a_note_is_not_taken_for_dead(times, answer, category):
    ours = ["101 > m12!", "/edit 101 notes=asthma", "/strike m12!"]
    a, _, _ = apart([], ours, ["101 b!"], times)
    assert (a["101"].category, len(a.disagreements)) == ("untriaged", 1)
    a.answer(answer)
    assert (a["101"].category, a["101"].notes, a.disagreements) == (category, "asthma", [])
