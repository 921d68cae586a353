"""The record: a header, a set of entries, and the one order that every laptop puts them in."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC, datetime, timedelta
from typing import Any, Generic, TypeVar, get_args

from msgspec import Struct

from mcitui.incident.events import AnyEvent, Event, Moment
from mcitui.model import Order
from mcitui.plans.schema import Plan

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_TICK = timedelta(microseconds=1)
MINUTE = 60_000_000  # ticks

# Each kind of event's fields that hold a time, besides the `at` that all have.
_OTHER_TIMES = {
    kind: [name for name, held in kind.__annotations__.items() if Moment in (held, *get_args(held))]
    for kind in get_args(AnyEvent)
}


class Header(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """What is fixed when an incident starts."""

    id: str
    name: str
    drill: bool
    started: Moment
    agency: str
    plan: Plan


class Entry(Struct, frozen=True, kw_only=True, omit_defaults=True, forbid_unknown_fields=True):
    """One line, form or import: the unit of saving, undoing and merging."""

    id: str
    at: Moment
    typed: Moment
    tick: int  # `typed` in microseconds, held ahead of every entry that its station had seen
    station: str
    station_name: str = ""
    seen: dict[str, int] = {}  # the last tick known from each other station
    recorder: str = ""
    position: str = ""
    line: str = ""
    events: tuple[AnyEvent, ...]
    places: tuple[int, ...] = ()  # for each event, the tick to which it was back-dated

    @property
    def lead(self) -> int:
        """How far its tick is ahead of its clock, which was slower than another or set back."""
        return self.tick - ticks(self.typed)

    def saw(self, other: "Entry") -> bool:
        """Whether this entry is the other, or was typed in knowledge of it."""
        known = self.tick if self.station == other.station else self.seen.get(other.station)
        return known is not None and known >= other.tick

    def crossed(self, other: "Entry") -> bool:
        """Whether each was made in ignorance of the other."""
        return not self.saw(other) and not other.saw(self)


def new_and_clashing(
    held: Mapping[str, Entry], offered: Iterable[Entry]
) -> tuple[list[Entry], list[Entry]]:
    """The offered entries that are not held yet, and those whose id a different entry has."""
    new: dict[str, Entry] = {}
    clashing = [
        entry
        for entry in offered
        if (held.get(entry.id) or new.setdefault(entry.id, entry)) != entry
    ]
    return list(new.values()), clashing


E = TypeVar("E", bound=Event)
E_co = TypeVar("E_co", bound=Event, covariant=True)


class Fact(Struct, Generic[E_co], frozen=True):
    """An event in its place in time. Facts sort by `order`, which no two share."""

    order: Order
    at: datetime
    event: E_co
    entry: Entry

    def __lt__(self, other: "Fact[Any]") -> bool:
        return self.order < other.order

    def with_event(self, event: E) -> "Fact[E]":
        return Fact(self.order, self.at, event, self.entry)


Facts = Sequence[Fact[Any]]


def facts_of(entry: Entry) -> list[Fact[AnyEvent]]:
    facts = []
    for index, event in enumerate(entry.events):
        at = event.at or entry.at
        place = entry.tick
        if index < len(entry.places):
            place = min(place, entry.places[index])
        elif at != entry.typed:  # to the end of the minute that was typed
            place -= max(0, (entry.typed - at) // _TICK - MINUTE + 1)
        facts.append(Fact((place, entry.tick, entry.id, index), at, event, entry))
    return facts


def times_in(event: Event) -> dict[str, datetime]:
    """The times that an event states, by field."""
    names = ("at", *_OTHER_TIMES[type(event)])
    return {name: at for name in names if isinstance(at := getattr(event, name), datetime)}


def may_state_times(entry: Entry) -> bool:
    """A quick way to tell that `times_in` would find nothing, as in nearly every entry."""
    for event in entry.events:  # noqa: SIM110 (three times as fast as `any`)
        if event.at or _OTHER_TIMES[type(event)]:
            return True
    return False


def ticks(moment: datetime) -> int:
    return (moment - _EPOCH) // _TICK


def next_tick(now: datetime, own_last: Entry | None, latest_seen: int) -> int:
    """A tick after all those known, which keeps pace with time even once the clock is set back."""
    return max(ticks(now) + (own_last.lead if own_last else 0), latest_seen + 1)
