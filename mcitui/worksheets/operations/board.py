"""The wall board. Anyone may walk past it, so it says nothing of a patient but their tag."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime

from msgspec import Struct

from mcitui.common.text import duration, hhmm, joined, minutes
from mcitui.incident import Incident
from mcitui.model import COLORS, Category, Destination
from mcitui.rules.beds import room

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
    closed = incident.scene.closed is not None
    loads = [_load(incident, destination) for destination in incident.hospitals.values()]
    if any((elsewhere := _elsewhere(incident)).patients):
        loads.append(elsewhere)
    return Board(
        name=incident.name,
        drill=incident.header.drill,
        closed=closed,
        time=hhmm(incident.zone.local(now)),
        counts=_counts(incident),
        loads=sorted(loads, key=lambda load: (load.patients, bool(load.status)), reverse=True),
        reds=_reds(incident, now),
        freshness=joined(age, heard, by=" · "),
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
    return Load(
        hospital=destination.hospital.label,
        status="" if destination.status == "open" else destination.status.upper(),
        patients=tuple(incident.census[destination.code].load[color] for color in COLORS),
        beds_left=[room(incident, destination, color).left for color in COLORS],
    )


def _elsewhere(incident: Incident) -> Load:
    """Those bound for a hospital that we do not know, or gone with no destination."""
    colors = Counter(
        patient.category.routed_as
        for patient in incident.patients
        if (patient.legs or patient.assigned) and patient.destination not in incident.hospitals
        if not patient.uninjured
    )
    patients = tuple(colors[color] for color in COLORS)
    return Load("Other/unknown", "", patients, beds_left=[None] * len(COLORS))


def _reds(incident: Incident, now: datetime) -> list[Wait]:
    limit = incident.plan.timers.red_waiting
    return [
        Wait(patient.tag, duration(now - patient.tallied), minutes(now - patient.tallied) >= limit)
        for patient in incident.patients
        if patient.category is Category.RED and patient.waiting
    ]
