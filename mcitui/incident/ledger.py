"""The entries, and the facts that stand, filed in order under what they are about."""

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Iterable, Sequence
from operator import attrgetter
from typing import Any

from mcitui.incident.events import (
    Event,
    HospitalEvent,
    Linked,
    PatientEvent,
    Redone,
    RequestEvent,
    Undone,
    UnitEvent,
)
from mcitui.incident.record import Entry, Fact, facts_of

Subject = tuple[type[Event], str]

_UNDO_EVENTS = (Undone, Redone)


def _subjects(event: Event) -> list[Subject]:
    match event:
        case Linked():
            return [(PatientEvent, key) for key in {event.patient, event.other}]
        case PatientEvent():
            return [(PatientEvent, event.patient)]
        case HospitalEvent():
            return [(HospitalEvent, event.hospital)]
        case UnitEvent():
            return [(UnitEvent, event.unit)]
        case RequestEvent():
            return [(RequestEvent, event.request)]
    return [(type(event), "")]


def is_undo_or_redo(entry: Entry) -> bool:
    return bool(entry.events) and isinstance(entry.events[0], _UNDO_EVENTS)


class Ledger:
    def __init__(self) -> None:
        self.entries: dict[str, Entry] = {}
        self.by_station: dict[str, list[Entry]] = {}  # in the order typed
        self.timeline: list[Fact[Any]] = []
        self._filed: dict[Subject, list[Fact[Any]]] = defaultdict(list)
        self._undo_state: dict[str, tuple[int, str, bool]] = {}  # tick, whose, whether undone
        self._standing: set[str] = set()

    def add(self, entries: Iterable[Entry]) -> set[Subject]:
        """File the entries that are new, and return the subjects whose facts changed."""
        touched: set[Subject] = set()
        for entry in entries:
            if entry.id in self.entries:
                continue
            self.entries[entry.id] = entry
            typed = self.by_station.setdefault(entry.station, [])
            if typed and entry.tick <= typed[-1].tick:
                insort(typed, entry, key=attrgetter("tick", "id"))
            else:
                typed.append(entry)
            self._settle(entry, touched)
            for event in entry.events:
                if isinstance(event, _UNDO_EVENTS):
                    word = (entry.tick, entry.id, isinstance(event, Undone))
                    self._undo_state[event.entry] = max(
                        word, self._undo_state.get(event.entry, word)
                    )
                    if target := self.entries.get(event.entry):
                        self._settle(target, touched)
        return touched

    def has_others(self, station: str) -> bool:
        """Whether any station but this one has made an entry."""
        return bool(self.by_station.keys() - {station})

    def facts(self, kind: type[Event], key: str = "") -> Sequence[Fact[Any]]:
        return self._filed.get((kind, key), ())

    def is_undone(self, entry_id: str) -> bool:
        return entry_id in self._undo_state and self._undo_state[entry_id][2]

    def to_undo(self, station: str) -> Entry | None:
        for entry in reversed(self.by_station.get(station, ())):
            if not is_undo_or_redo(entry) and not self.is_undone(entry.id):
                return entry
        return None

    def to_redo(self, station: str) -> Entry | None:
        """The station's latest undone entry, unless it has recorded something since."""
        for entry in reversed(self.by_station.get(station, ())):
            if not is_undo_or_redo(entry):
                break
            event = entry.events[0]
            if isinstance(event, Undone) and self.is_undone(event.entry):
                return self.entries.get(event.entry)
        return None

    def _settle(self, entry: Entry, touched: set[Subject]) -> None:
        """File the entry's facts or withdraw them, as the last undo or redo of it says."""
        stands = not self.is_undone(entry.id)
        if stands == (entry.id in self._standing):
            return
        if stands:
            self._standing.add(entry.id)
        else:
            self._standing.remove(entry.id)
        for fact in facts_of(entry):
            files = [self.timeline]
            for subject in _subjects(fact.event):
                touched.add(subject)
                files.append(self._filed[subject])
            for facts in files:
                if not stands:
                    del facts[bisect_left(facts, fact)]
                elif facts and fact.order < facts[-1].order:
                    insort(facts, fact)
                else:
                    facts.append(fact)
