"""Small fictional records for the tests of the store and of sharing."""

from datetime import datetime, timedelta, timezone

from msgspec.structs import replace

from mcitui.incident.events import Described, Triaged
from mcitui.incident.record import Entry, Header, ticks
from mcitui.model import Category
from mcitui.plans.schema import Plan
from mcitui.store import IncidentFile

START = datetime(2026, 3, 7, 14, 0, tzinfo=timezone(timedelta(hours=-6)))
HEADER = Header(
    id="5f0c", name="Bus", drill=True, started=START, agency="", plan=Plan(id="p", name="Plan")
)


def entry(number, station="a1", **changes):
    typed = START + timedelta(minutes=number)
    tag = str(4000 + number)
    events = (
        Triaged(patient=tag, category=Category.RED),
        Described(patient=tag, age=34, sex="F", complaint="chest wound", name="Nguyễn"),
    )
    made = Entry(
        id=f"{station}-{number}",
        at=typed,
        typed=typed,
        tick=ticks(typed),
        station=station,
        line=f"{tag} r 34f chest wound",
        events=events,
    )
    return replace(made, **changes)


def entries(count, station="a1"):
    return [entry(number, station) for number in range(count)]


def saved(path, held, header=HEADER):
    """A closed file that took these entries a save at a time."""
    file = IncidentFile.create(path, header)
    for each in held:
        file.append([each])
    file.close()
    return path


def reopened(path):
    file = IncidentFile.open(path)
    file.close()
    return file


def snapshot(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}
