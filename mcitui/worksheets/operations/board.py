"""The wall board. Anyone may walk past it, so it says nothing of a patient but their tag."""

from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import datetime

from msgspec import Struct

from mcitui.common.text import duration, hhmm, joined, minutes, plural
from mcitui.incident import Incident
from mcitui.model import COLORS, Category, Destination, Patient
from mcitui.rules.beds import room
from mcitui.rules.disagreements import disagreements

STALE_AFTER = 10  # minutes without an entry

_ALWAYS = (*COLORS, Category.BLACK)
_IF_ANY = (Category.GRAY, Category.UNTRIAGED)


class Count(Struct, frozen=True):
    category: Category
    label: str
    patients: int
    on_scene: int


class Load(Struct, frozen=True):
    hospital: str
    status: str  # empty when it is open
    patients: tuple[int, ...]  # sent or assigned, for each of COLORS
    others: int  # of any other category
    beds_left: Sequence[int | None]


class Wait(Struct, frozen=True):
    tag: str
    span: str
    late: bool


class Board(Struct, frozen=True):
    name: str
    drill: bool
    closed: bool
    time: str
    counts: Sequence[Count]  # those of COLORS come first
    loads: Sequence[Load]  # the most reds first
    reds: Sequence[Wait]  # the longest wait first
    freshness: str
    stale: bool


def board(
    incident: Incident, now: datetime, news: datetime | None = None, heard: str = ""
) -> Board:
    """`news` is when the last entry was made, and `heard` says which stations are running."""
    quiet = now - (news or incident.started)
    age = f"Last entry {incident.clock(news)}, {duration(quiet)} ago" if news else "No entries yet"
    open_now = len(disagreements(incident))
    closed = incident.scene.closed is not None
    loads = [_load(incident, destination) for destination in incident.hospitals.values()]
    if any((elsewhere := _elsewhere(incident)).patients) or elsewhere.others:
        loads.append(elsewhere)
    return Board(
        name=incident.name,
        drill=incident.header.drill,
        closed=closed,
        time=hhmm(incident.zone.local(now)),
        counts=_counts(incident),
        loads=sorted(
            loads, key=lambda load: (load.patients, load.others, bool(load.status)), reverse=True
        ),
        reds=_reds(incident, now),
        freshness=joined(age, heard, open_now and plural(open_now, "open disagreement"), by=" · "),
        stale=not closed and minutes(quiet) >= STALE_AFTER,
    )


def _counts(incident: Incident) -> list[Count]:
    """A plan may have one word for two categories, and then they share a count."""
    shown: dict[str, Category] = {}
    patients: Counter[str] = Counter()
    on_scene: Counter[str] = Counter()
    for category in (*_ALWAYS, *_IF_ANY):
        if category in _ALWAYS or incident.counts[category]:
            label = incident.plan.label(category)
            shown.setdefault(label, category)
            patients[label] += incident.counts[category]
            on_scene[label] += incident.on_scene[category]
    return [
        Count(category, label, patients[label], on_scene[label])
        for label, category in shown.items()
    ]


def _load(incident: Incident, destination: Destination) -> Load:
    status = "" if destination.status == "open" else destination.status.upper()
    beds_left = [room(incident, destination, color).left for color in COLORS]
    bound = incident.census[destination.code].patients.values()
    return _counted(destination.hospital.label, status, bound, beds_left)


def _elsewhere(incident: Incident) -> Load:
    """Those bound for a hospital that we do not know, or gone with no destination."""
    bound = (
        patient
        for patient in incident.patients
        if (patient.legs or patient.assigned) and patient.destination not in incident.hospitals
    )
    return _counted("Other/unknown", "", bound, [None] * len(COLORS))


def _counted(
    name: str, status: str, bound: Iterable[Patient], beds_left: Sequence[int | None]
) -> Load:
    colors = Counter(patient.category for patient in bound if not patient.uninjured)
    patients = tuple(colors[color] for color in COLORS)
    return Load(name, status, patients, colors.total() - sum(patients), beds_left)


def _reds(incident: Incident, now: datetime) -> list[Wait]:
    limit = incident.plan.timers.red_waiting
    return [
        Wait(patient.tag, duration(now - patient.tallied), minutes(now - patient.tallied) >= limit)
        for patient in incident.patients
        if patient.category is Category.RED and patient.waiting
    ]
