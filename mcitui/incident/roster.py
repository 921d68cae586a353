"""Everyone in the incident, with the indexes and counters that are kept as they change."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from operator import attrgetter
from typing import Any, NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from mcitui.common.text import normalize_name
from mcitui.incident import events as ev
from mcitui.incident.conflicts import Conflict, resolve
from mcitui.incident.hospitals import Census
from mcitui.incident.identity import Link, Person, keys_in, linked_groups, people_in
from mcitui.incident.ledger import Ledger
from mcitui.incident.patient_conflicts import (
    care_of,
    claims,
    ends_care,
    folding,
    is_out_of_care,
    is_safer,
    joining_hides,
    only_describes,
)
from mcitui.incident.patients import fold_patient
from mcitui.incident.record import Entry, Fact, Facts
from mcitui.incident.tags import ENDING, Tags
from mcitui.incident.units import Trips
from mcitui.model import Category, Patient, Status

_NOBODY = frozenset[str]()


class DisputedUndo(NamedTuple):
    """An entry was taken back at one station while another built on it."""

    entry: Entry
    undo: Entry
    built: Entry
    stands: bool  # since the patient is safer with it
    endings: Facts = ()  # set aside, since they would end the care that the undo gave back


class PatientChart(Struct, frozen=True):
    """A patient, the facts behind them, and what stations disagree on."""

    patient: Patient
    facts: Facts
    conflicts: Sequence[Conflict[Patient]] = ()
    undos: Sequence[DisputedUndo] = ()
    links: Sequence[Link] = ()  # that would join them to someone else


class Roster:
    def __init__(self, ledger: Ledger, child_under: int) -> None:
        self._ledger = ledger
        self._child_under = child_under
        self.tags = Tags()
        self.charts: dict[str, PatientChart] = {}  # by id
        self.disputed: dict[str, PatientChart] = {}
        self.by_key: dict[str, Patient] = {}
        self.by_tag: dict[str, Patient] = {}
        self.by_band: dict[str, dict[str, Patient]] = defaultdict(dict)
        self.by_ending: dict[str, dict[str, Patient]] = defaultdict(dict)
        self.counts: Counter[Category] = Counter()  # without the uninjured
        self.on_scene: Counter[Category] = Counter()
        self.uninjured = 0
        self.census: dict[str, Census] = defaultdict(Census)  # by code, known to us or not
        self.trips: dict[str, Trips] = defaultdict(Trips)
        self.stale_units: set[str] = set()
        self._in_order: list[Patient] | None = None

    @property
    def in_order(self) -> list[Patient]:
        if self._in_order is None:
            everyone = (chart.patient for chart in self.charts.values())
            self._in_order = sorted(everyone, key=attrgetter("order"))
        return self._in_order

    def refold(self, keys: Iterable[str]) -> None:
        groups, found = [], set[str]()
        for key in keys:
            if key not in found:
                groups.append(self._linked_to(key))
                found |= groups[-1]
        for id in {self.by_key[key].id for key in found if key in self.by_key}:
            self._count(self.charts[id], -1)
        for group in groups:
            for chart in self._charts(group):
                self._count(chart, +1)

    def preview(self, key: str, more: Facts) -> Patient:
        """The patient as they would stand with some more facts."""
        named = {key}.union(*(keys_in(fact.event) for fact in more))
        group = frozenset[str]().union(*map(self._linked_to, named))
        charts = self._charts(group, more)
        return next(chart.patient for chart in charts if key in chart.patient.keys)

    def _linked_to(self, key: str) -> frozenset[str]:
        if key not in self._ledger.links:
            return frozenset([key])
        found = [key]
        for known in found:
            found += self._ledger.links.get(known, set()).difference(found)
        return frozenset(found)

    def _facts_of(self, keys: frozenset[str], *, undone: bool = False) -> list[Fact[Any]]:
        filed = self._ledger.undone_facts if undone else self._ledger.facts
        if len(keys) == 1:
            return list(filed(ev.PatientEvent, *keys))
        return sorted({f.order: f for key in keys for f in filed(ev.PatientEvent, key)}.values())

    def _charts(self, keys: frozenset[str], more: Facts = ()) -> Iterable[PatientChart]:
        facts, undone = self._facts_of(keys), self._facts_of(keys, undone=True)
        facts = sorted([*facts, *more]) if more else facts
        if len(keys) == 1 and facts and not undone:  # nearly everyone
            return [self._fold(Person(keys, facts))]
        return self._untangle(keys, facts, undone)

    def _untangle(
        self, keys: frozenset[str], facts: Facts, undone: Facts
    ) -> Iterator[PatientChart]:
        """`keys` were linked at some time. Those that still are, are folded together."""
        built_on = list(self._built_on(undone, facts)) if undone else []
        unlinked = [fact for fact, _ in built_on if isinstance(fact.event, ev.Linked)]
        rulings = [self._ledger.undo_of(fact.entry.id) for fact in undone]
        rulings += (fact.entry for fact in self._ledger.decisions(ev.PatientEvent, keys))
        struck_out = {fact.event.patient for fact, _ in built_on if fact not in unlinked}
        for group, theirs in linked_groups(keys, facts):
            struck_out -= group
            people, links = people_in(
                theirs, group, self._hides, self._ledger.standing_since, rulings
            )
            for person in people:
                ours = [link for link in (*links, *unlinked) if link.event.patient in person.keys]
                chart = self._chart(person, built_on)
                yield replace(self._left_untriaged(person, chart, undone), links=ours)
        for key in struck_out:  # each station struck one entry, and counted on the other
            yield self._chart(Person(frozenset([key]), []), built_on)

    def _built_on(self, undone: Facts, facts: Facts) -> Iterator[tuple[Fact[Any], DisputedUndo]]:
        undos = [self._ledger.undo_of(fact.entry.id) for fact in undone]
        for fact, undo in zip(undone, undos, strict=True):
            for later in (*(standing.entry for standing in facts), *undos):
                if later.saw(fact.entry) and later.crossed(undo):
                    yield fact, DisputedUndo(fact.entry, undo, later, stands=False)
                    break

    def _chart(
        self, person: Person, built_on: list[tuple[Fact[Any], DisputedUndo]]
    ) -> PatientChart:
        """With any entry whose undo is in dispute, if the patient is the safer for it."""
        chart = self._fold(person) if person.facts else None
        struck: dict[str, tuple[DisputedUndo, list[Fact[Any]]]] = {}
        for fact, undo in built_on:
            if fact.event.patient in person.keys and not isinstance(fact.event, ev.Linked):
                struck.setdefault(undo.entry.id, (undo, []))[1].append(fact)
        undos = []
        for undo, facts in struck.values():
            if chart and (revived := self._as_at_undo(person, chart, undo.undo)):
                chart, endings = revived
                undos.append(undo._replace(built=endings[-1].entry, endings=endings))
                continue
            together = sorted([*chart.facts, *facts]) if chart else facts
            restored = self._fold(Person(person.keys, together))
            if chart is None or care_of(restored.patient) != care_of(chart.patient):
                stands = chart is None or is_safer(restored.patient, chart.patient)
                undos.append(undo._replace(stands=stands))
                chart = restored if stands else chart
        assert chart, "a person has facts, standing or struck"
        return replace(chart, undos=undos) if undos else chart

    def _left_untriaged(self, person: Person, chart: PatientChart, undone: Facts) -> PatientChart:
        """Still waiting, if an undo left only a description that whoever ended care never saw."""
        if not (self._ledger.is_shared and is_out_of_care(chart.patient)):
            return chart
        for fact in undone:
            if fact.event.patient not in person.keys or only_describes(fact.event):
                continue
            undo = self._ledger.undo_of(fact.entry.id)
            left = [standing for standing in chart.facts if undo.saw(standing.entry)]
            is_bare = left and all(only_describes(standing.event) for standing in left)
            if is_bare and (revived := self._as_at_undo(person, chart, undo)):
                without, endings = revived
                ending = endings[-1].entry
                if not any(ending.saw(standing.entry) for standing in left):
                    disputed = DisputedUndo(fact.entry, undo, ending, False, endings)
                    return replace(without, undos=[*chart.undos, disputed])
        return chart

    def _as_at_undo(
        self, person: Person, chart: PatientChart, undo: Entry
    ) -> tuple[PatientChart, Facts] | None:
        """The patient without an entry that crossed an undo, if only that entry ends their care."""
        if not is_out_of_care(chart.patient):
            return None
        endings = [
            fact for fact in chart.facts if ends_care(fact.event) and fact.entry.crossed(undo)
        ]
        rest = [fact for fact in chart.facts if fact not in endings]
        if not (endings and rest):
            return None
        without = self._fold(Person(person.keys, rest))
        return None if is_out_of_care(without.patient) else (without, endings)

    def _fold(self, person: Person) -> PatientChart:
        facts = person.facts
        parted = [fact.event.entries for fact in facts if type(fact.event) is ev.Parted]
        disowned = frozenset[str]().union(*parted) if parted else _NOBODY
        if disowned:
            facts = [f for f in facts if f.entry.id not in disowned or type(f.event) is ev.Parted]
        fold = partial(fold_patient, facts[0], person.keys, self.tags.tag_of, self._child_under)
        decisions = self._ledger.decisions(ev.PatientEvent, person.keys)
        if not (disowned or decisions or self._ledger.is_shared):
            return PatientChart(fold(facts), facts)
        patient, conflicts = resolve(facts, decisions, folding(fold), self._ledger.standing_since)
        patient.disowned = disowned
        if conflicts:
            patient.disputes = claims(conflicts)
        return PatientChart(patient, facts, conflicts)

    def _hides(self, first: Facts, second: Facts) -> bool:
        one, other, joined = (
            self._fold(Person(frozenset(f.event.patient for f in facts), facts)).patient
            for facts in (first, second, sorted([*first, *second]))
        )
        return joining_hides(one, other, joined)

    def _count(self, chart: PatientChart, step: int) -> None:
        """Put a patient into every index and counter (+1), or take them out again (-1)."""
        self._in_order = None
        patient = chart.patient
        file: Callable[..., object] = dict.__setitem__ if step > 0 else dict.pop
        file(self.charts, patient.id, chart)
        if chart.conflicts or chart.undos or chart.links:
            file(self.disputed, patient.id, chart)
        for key in patient.keys:
            file(self.by_key, key, patient)
        for tag in (patient.tag, *patient.other_tags):
            file(self.by_tag, tag, patient)
            file(self.by_ending[tag[-ENDING:]], tag, patient)
        for band in patient.bands:
            file(self.by_band[normalize_name(band)], patient.id, patient)
        if patient.uninjured:
            self.uninjured += step
        else:
            self.counts[patient.category] += step
            self.on_scene[patient.category] += step * (patient.status is Status.ON_SCENE)
        if patient.destination:
            self.census[patient.destination].count(patient, step)
        legs = patient.legs
        for leg in legs if len(legs) < 2 else {(leg.unit, leg.trip): leg for leg in legs}.values():
            if leg.unit:
                self.trips[leg.unit].count(patient, leg, step)
                self.stale_units.add(leg.unit)
