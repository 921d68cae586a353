"""Every later version must read the same from these files. Add one for a new format; edit none."""

import shutil
from pathlib import Path
from typing import get_args

import pytest

from mcitui import store
from mcitui.common.text import hhmm
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.rules.disagreements import disagreements
from mcitui.session import IncidentSession
from mcitui.store.file_format import FORMAT

FIXTURES = Path(__file__).parents[1] / "fixtures"


@pytest.fixture
def format_1(tmp_path):
    with IncidentSession.open(
        shutil.copyfile(FIXTURES / "format-1.json", tmp_path / "bus.json")
    ) as session:
        assert session.file.notice == ""
        yield session


def test_there_is_a_file_of_each_format_and_they_hold_every_kind_of_event():
    records = [store.read(FIXTURES / f"format-{number}.json") for number in range(1, FORMAT + 1)]
    held = {type(event) for each in records for entry in each.entries for event in entry.events}
    assert held == set(get_args(ev.AnyEvent))


def test_format_1_patients(format_1):
    incident = format_1.incident
    assert [(p.tag, p.category, p.status, p.unit, p.destination) for p in incident.patients] == [
        ("4877", "untriaged", "en_route", None, "WCH"),
        ("4873", "red", "on_scene", None, None),
        ("4869", "red", "en_route", "M14", "UIHC"),
        ("5120", "yellow", "on_scene", None, "MCR"),
        ("U1-75", "green", "released", None, None),
        ("4871", "black", "morgue", None, None),
        ("4872", "untriaged", "on_scene", None, None),
        ("4874", "green", "en_route", "B1", "GYM"),
        ("4875", "red", "on_scene", None, None),
        ("U1-A4", "red", "on_scene", None, None),
    ]
    ana, baby = incident.find("4869"), incident.find("4870")
    assert (ana.name, ana.profile, ana.complaint) == ("Ana Nguyễn", "34 F", "chest wound")
    assert (ana.family, ana.band, ana.flags) == ("nguyen", "W123", {"burn"})
    first_leg = ana.legs[0]
    assert (first_leg.unit, first_leg.hospital, first_leg.eta) == ("M12", "MMH", 15)
    assert first_leg.left.isoformat() == "2026-03-07T14:16:00-06:00"
    assert (baby.tag, baby.age, baby.child) == ("5120", 0.5, True)
    assert [each.category for each in incident.find("4873").assessments] == ["green", "red"]
    assert list(incident.find("4875").disputes) == ["category"]
    assert incident.find("4873").name == ""  # that was someone else
    assert (incident.find("4877").left_scene, incident.find("4874").uninjured) == (None, True)


def test_format_1_hospitals_units_and_requests(format_1):
    incident = format_1.incident
    hospitals = incident.hospitals
    assert list(hospitals["UIHC"].poll.beds.values()) == [3, None, "unlimited"]
    assert (hospitals["STL"].status, hhmm(hospitals["STL"].status_at)) == ("divert", "1407")
    assert (hospitals["MMH"].self_presented, hospitals["UIHC"].liaison) == (4, "R. Okafor")
    assert hospitals["GYM"].hospital.shelter
    assert {name: (unit.kind, unit.status) for name, unit in incident.units.items()} == {
        "M12": ("als", "at hospital"),
        "M14": (None, "transporting"),
        "B1": (None, "transporting"),
        "A21": ("bls", "inbound"),
    }
    requests = [(each.count, each.what, each.outstanding) for each in incident.requests]
    assert requests == [(3, "als", 2), (10, "backboards", 0)]


def test_format_1_scene(format_1):
    incident = format_1.incident
    scene = incident.scene
    assert (incident.name, incident.plan.id) == ("I-80 bus", "iowa-county")
    assert (scene.mci_status, scene.wave, scene.closed) == ("declared", 2, None)
    assert scene.detail("location") == "I-80 at mile 220"
    assert scene.holders["transport"].event.name == "J. Ortiz"
    assert scene.last(ev.Logged).event.text == "Second landing zone opened"


def test_format_1_takes_new_entries(format_1):
    assert format_1.enter("? r").tags[0].startswith("U2-")
    assert store.read(format_1.file.path).entries[-1].line == "? r"


def test_format_2():
    record = store.read(FIXTURES / "format-2.json")
    incident = Incident(record.header, record.entries)
    assert [(p.tag, p.category, p.status, p.unit) for p in incident.patients] == [
        ("101", "red", "en_route", "MEDIC12"),
        ("102", "red", "on_scene", None),
        ("103", "green", "released", "MEDIC12"),
    ]
    first, second, third = incident.patients
    assert (second.flags, second.notes) == ({"stemi"}, "asthma; no English")
    assert (incident.clock(first.leg.left), incident.clock(third.leg.arrived)) == ("1503", "1530")
    assert incident.unit_label("MEDIC12") == "Medic 12"
    uihc = incident.hospitals["UIHC"]
    assert (uihc.poll.total, uihc.poll.flags, uihc.hospital.adults_only) == (9, {"stemi": 2}, True)
    assert [(request.number, request.what) for request in incident.requests] == [("2", "air")]
    assert [fact.event.text for fact in incident.scene.every(ev.Logged)] == ["LZ open"]
    assert [found.kind for found in disagreements(incident)] == ["hospital_conflict"]
