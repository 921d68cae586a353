"""The entries, and the facts that stand, filed in order under what they are about."""

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from datetime import date
from operator import attrgetter
from typing import Any

from mcitui.incident.events import (
    Decided,
    Event,
    HospitalEvent,
    Linked,
    Logged,
    PatientEvent,
    Redone,
    RequestEvent,
    Undone,
    UnitEvent,
)
from mcitui.incident.record import Entry, Fact, facts_of

Subject = tuple[type[Event], str]
Touched = dict[Subject, None]  # in order, so that what is built from it needs little sorting

SUBJECTS: dict[str, type[Event]] = {
    "patient": PatientEvent,
    "hospital": HospitalEvent,
    "unit": UnitEvent,
    "request": RequestEvent,
}

_UNDO_EVENTS = (Undone, Redone)
_ABOUT_OTHERS = {Linked, *_UNDO_EVENTS}
_OPERATIONS = (PatientEvent, HospitalEvent, UnitEvent, RequestEvent, Logged)


def subjects_of(event: Event) -> list[Subject]:
    match event:
        case PatientEvent() if type(event) is not Linked:
            return [(PatientEvent, event.patient)]
        case Linked():
            return [(PatientEvent, key) for key in {event.patient, event.other}]
        case HospitalEvent():
            return [(HospitalEvent, event.hospital)]
        case UnitEvent():
            return [(UnitEvent, event.unit)]
        case RequestEvent():
            return [(RequestEvent, event.request)]
    return [(type(event), "")]


def is_undo_or_redo(entry: Entry) -> bool:
    return any(isinstance(e, _UNDO_EVENTS) and not e.picked for e in entry.events[:1])


class Ledger:
    def __init__(self) -> None:
        self.entries: dict[str, Entry] = {}
        self.by_station: dict[str, list[Entry]] = {}  # in the order typed
        self.timeline: list[Fact[Any]] = []
        self._filed: dict[Subject, list[Fact[Any]]] = defaultdict(list)
        self.links: dict[str, set[str]] = {}  # the keys ever linked to each, even if undone since
        self.days: dict[date, int] = defaultdict(int)  # of operations; later paperwork adds no day
        self._undone: dict[Subject, list[Fact[Any]]] = defaultdict(list)
        self._undo_state: dict[str, tuple[int, str, bool]] = {}  # tick, whose, whether undone

    def add(self, entries: Iterable[Entry]) -> Iterable[Subject]:
        """File the entries that are new, and return the subjects whose facts changed."""
        touched: Touched = {}
        for entry in entries:
            if entry.id in self.entries:
                continue
            self.entries[entry.id] = entry
            typed = self.by_station.setdefault(entry.station, [])
            if typed and entry.tick <= typed[-1].tick:
                insort(typed, entry, key=attrgetter("tick", "id"))
            else:
                typed.append(entry)
            self._file(entry, touched)
            for event in entry.events:
                if type(event) in _ABOUT_OTHERS:
                    self._follow(entry, event, touched)
        return touched

    @property
    def is_shared(self) -> bool:
        return len(self.by_station) > 1

    def has_others(self, station: str) -> bool:
        """Whether any station but this one has made an entry."""
        return bool(self.by_station.keys() - {station})

    def facts(self, kind: type[Event], key: str = "") -> Sequence[Fact[Any]]:
        return self._filed.get((kind, key), ())

    def undone_facts(self, kind: type[Event], key: str = "") -> Sequence[Fact[Any]]:
        return self._undone.get((kind, key), ())

    def decisions(self, kind: type[Event], keys: Collection[str]) -> list[Fact[Decided]]:
        return [
            fact
            for fact in self.facts(Decided)
            if SUBJECTS[fact.event.subject] is kind and fact.event.key in keys
        ]

    def undo_of(self, entry_id: str) -> Entry:
        """The last entry to undo or redo this one."""
        return self.entries[self._undo_state[entry_id][1]]

    def standing_since(self, entry: Entry) -> Entry:
        """The entry itself, or the one that last put it back."""
        is_redone = entry.id in self._undo_state and not self.is_undone(entry.id)
        return self.undo_of(entry.id) if is_redone else entry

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

    def _follow(self, entry: Entry, event: Event, touched: Touched) -> None:
        """Note a link between two keys, or an undo or redo of another entry."""
        if isinstance(event, Linked):
            self.links.setdefault(event.patient, set()).add(event.other)
            self.links.setdefault(event.other, set()).add(event.patient)
        elif isinstance(event, _UNDO_EVENTS):
            target = self.entries.get(event.entry)
            if target:
                self._unfile(target)
            state = (entry.tick, entry.id, isinstance(event, Undone))
            self._undo_state[event.entry] = max(state, self._undo_state.get(event.entry, state))
            if target:
                self._file(target, touched)

    def _file(self, entry: Entry, touched: Touched) -> None:
        """File the entry's facts as standing or undone, as the last undo or redo of it says."""
        stands = not self.is_undone(entry.id)
        filed = self._filed if stands else self._undone
        for fact in facts_of(entry):
            event = fact.event
            for subject in subjects_of(event):
                touched[subject] = None
                _insert(filed[subject], fact)
            if type(event) is Decided:
                touched[SUBJECTS[event.subject], event.key] = None
            if stands:
                _insert(self.timeline, fact)
                if isinstance(event, _OPERATIONS):
                    self.days[fact.at.date()] += 1

    def _unfile(self, entry: Entry) -> None:
        stands = not self.is_undone(entry.id)
        filed = self._filed if stands else self._undone
        for fact in facts_of(entry):
            for subject in subjects_of(fact.event):
                _remove(filed[subject], fact)
            if stands:
                _remove(self.timeline, fact)
                if isinstance(fact.event, _OPERATIONS):
                    self.days[fact.at.date()] -= 1


def _insert(facts: list[Fact[Any]], fact: Fact[Any]) -> None:
    if facts and fact.order < facts[-1].order:
        insort(facts, fact)
    else:
        facts.append(fact)


def _remove(facts: list[Fact[Any]], fact: Fact[Any]) -> None:
    del facts[bisect_left(facts, fact)]
