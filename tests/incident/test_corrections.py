"""A correction loses nothing, and a number or a name keeps its meaning."""

import pytest

from mcitui.common.errors import InputError
from mcitui.incident import events as ev
from mcitui.parser.result import AmbiguousInput
from mcitui.rules.repeats import repeated_entries
from mcitui.worksheets.activity import log
from tests.incident.laptops import laptops, merge
from tests.scenario import Scenario


def numbers(laptop):
    return {request.what: request.number for request in laptop.incident.requests}


def test_a_request_keeps_its_number_through_back_dating_and_undoing():
    a, _ = laptops()
    a.type("/request 5 als", "@1400 /request 1 air", "/request 1 bus", "/undo", at=1410)
    a.type("/request 2 bls", "/strike 5 als", "/cancel 2")
    assert numbers(a) == {"air": "2", "bls": "4"}
    assert [request.what for request in a.incident.requests if request.cancelled] == ["air"]


def test_a_number_that_two_stations_issued_means_at_each_what_it_meant_there():
    a, b, c = laptops(names="ABC")
    a.type("/request 5 als")
    b.type("/request 1 air")
    merge(a, b, c)
    assert len(set(numbers(c).values())) == 2
    assert "air" in b.type("/cancel 1").text
    with pytest.raises(InputError, match="Two stations"):
        c.type("/cancel 1")
    assert "als" in c.type(f"/cancel {numbers(c)['als']}").text


@pytest.mark.parametrize(("heard", "second"), [(False, 1500), (False, 1520), (True, 1501)])
def test_two_stations_that_mark_one_change_of_period_begin_one(heard, second):
    a, b = laptops()
    a.type("/period", at=1500)
    if heard:
        b.hear(a)
    assert "period 2" in b.type("/period", at=second).text
    merge(a, b)
    b.type("/period", at=1900)
    assert [fact.at.hour for fact in b.incident.scene.every(ev.PeriodBegun)] == [15, 19]


def test_joining_two_records_keeps_what_each_said():
    a, _ = laptops(
        '101 r burns notes="allergic to penicillin" band=W1 name="Ana Ruiz"',
        '102 r chest notes="takes warfarin" band=W2 name="Anna Ruis"',
    )
    assert "Anna Ruis and Ana Ruiz" in a.type("/same 102 101").warnings[0]
    patient = a["101"]
    assert all(word in patient.notes for word in ("penicillin", "warfarin", "Ana Ruiz"))
    assert (patient.bands, patient.complaint) == (["W1", "W2"], "burns; chest")
    assert a.incident.with_band("w1") == a.incident.with_band("W-2") == [patient]
    a.type("/edit 101 band=W2")
    assert a["102"].bands == ["W2"]


def test_joining_asks_before_it_releases_a_patient():
    a, _ = laptops("101 r", "102 g", "/release 102 ama")
    with pytest.raises(AmbiguousInput, match="101 is RED") as asked:
        a.type("/same 101 102")
    a.type(asked.value.readings[0].line)
    assert len(a.incident.patients) == 1


def test_undo_says_what_another_station_built_on_it_and_asks():
    a, b = laptops("101 r 30f", "/retag 101 201")
    b.type("201 > m12 uihc")
    merge(a, b)
    with pytest.raises(AmbiguousInput, match=r"201 > m12 uihc.* at B") as asked:
        a.type("/undo")
    a.type(asked.value.readings[0].line)
    assert (len(a.incident.patients), a.disagreements) == (2, [])


def test_striking_a_patients_only_entry_says_that_they_go():
    a, _ = laptops("101 r", "102 y", "102 r")
    assert a.type("/strike 101").text.endswith("this removes RED 101")
    assert "removes" not in a.type("/strike 102 r").text


@pytest.mark.parametrize("station", "AB")
def test_two_people_with_one_tag_both_keep_the_color_that_both_stations_saw(station):
    a, b = laptops("206 y")
    a.type("206 33m")
    b.type("206 > m2 marengo", "/edit 206 age=61 sex=f")
    merge(a, b)
    assert a.type(f"/split 206 {station}").text.count("YELLOW") == 2
    assert {(p.category, p.profile, p.status) for p in a.incident.patients} == {
        ("yellow", "33 M", "on_scene"),
        ("yellow", "61 F", "en_route"),
    }


def test_any_entry_can_be_struck_from_the_log_and_stays_there():
    a, b = laptops("/log LZ open", "101 r", "/log LZ closed")
    [table] = log.entries(b.incident, b.now).blocks
    b.type(table.rows[-1].strike)
    assert [fact.event.text for fact in b.incident.scene.every(ev.Logged)] == ["LZ closed"]
    [table] = log.entries(b.incident, b.now).blocks
    assert list(table.rows[-1].cells[1:3]) == ["/log LZ open", "struck"]
    b.type("/undo")
    assert len(b.incident.scene.every(ev.Logged)) == 2
    with pytest.raises(AmbiguousInput, match="2 entries"):
        a.type("/strike LZ")
    a.type("/strike lz open", "/restore lz open")
    assert len(a.incident.scene.every(ev.Logged)) == 2


@pytest.mark.parametrize("line", ["/log LZ open", "/request 5 als", "? r 40m leg", "/period"])
@pytest.mark.parametrize("answer", [0, 1])
def test_a_line_repeated_within_seconds_is_pointed_out(line, answer):
    scene = Scenario()
    scene.type(line)
    assert "seconds ago" in scene.type(line).warnings[0]
    [problem] = repeated_entries(scene.incident)
    scene.type(problem.answers[answer].line)
    scene.wait(1)
    assert not any("seconds ago" in warning for warning in scene.type(line).warnings)
    assert repeated_entries(scene.incident) == []


def test_a_stream_of_bare_colors_is_no_repeat():
    scene = Scenario()
    scene.type("? g", "? g", "101 r", "101 r")
    assert repeated_entries(scene.incident) == []


def holder(laptop):
    return laptop.incident.scene.holders["transport"].event.name


def test_a_new_name_at_the_keyboard_relieves_the_last_and_a_scribe_relieves_nobody():
    a, b = laptops("/me A. Hale position=transport")
    assert "relieving A. Hale" in a.type("/me B. Chen position=transport").text
    assert holder(a) == "B. Chen"
    assert "/assign transport Kim" in b.type("/me Kim").warnings[0]
    assert holder(b) == "A. Hale"


@pytest.mark.parametrize(
    ("typed", "name", "position"),
    [
        ("Pat Rivera, Transport", "Pat Rivera", "transport"),
        ("Pat Rivera, NRP, triage", "Pat Rivera, NRP", "triage"),
        ("Pat Rivera - Staging", "Pat Rivera", "staging"),
        ("Rivera, Pat", "Rivera, Pat", "transport"),
        ("Nguyen, Tran", "Nguyen, Tran", "transport"),
    ],
)
def test_a_position_may_follow_the_name(typed, name, position):
    a, _ = laptops(f"/me {typed}")
    assert a.builder.recorder() == (name, position)
