"""Three stations with wrong clocks type random lines, lose touch, and merge.

After every merge, each patient who was waiting or riding on either station is looked up again.
If they have been released, declared dead, made less urgent, joined to another or lost, then
someone must have typed that while seeing them as that station did, or a disagreement must be
listed. The check reads only what each station showed, never how the fold got there.

    python -m benchmarks.histories 10000
"""

import argparse
import gc
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta, timezone
from functools import cache
from random import Random
from typing import NamedTuple

from mcitui.common.errors import InputError
from mcitui.incident import Incident
from mcitui.incident.events import Decided, Described, Linked, Parted, PatientEvent
from mcitui.incident.record import Header
from mcitui.model import Category, Patient, Status
from mcitui.parser.entry_builder import EntryBuilder
from mcitui.plans import loader
from mcitui.rules.disagreements import disagreements

LINES = 30  # typed in each history

_START = datetime(2026, 3, 7, 14, 0, tzinfo=timezone(timedelta(hours=-6)))
_SKEWS = (0, 0, 0, 1, -1, 10, -10, 60, -60, 24 * 60, -25 * 365 * 24 * 60)  # minutes
_WORDS = {
    "tag": ("101", "102", "103", "104"),
    "new": ("500", "600"),
    "any": ("101", "102", "103", "104", "500", "600"),
    "other": ("101", "102", "103", "500"),
    "color": ("r", "r", "y", "g", "b"),
    "who": ("", "", "30f", "70m"),
    "unit": ("m12", "m14"),
    "hospital": ("uihc", "stl", "marengo"),
    "why": ("ama", "treated", "uninjured"),
    "n": ("1", "2", "3"),
}
_TEMPLATES = (
    *["{tag} {color} {who}!"] * 5,
    *["{any} {color} {who}!", "{any} > {unit} {hospital}!"] * 2,
    *("? {color}", "{any} > {unit}!", "{any} > {hospital}!", "/edit {any} notes={why}"),
    *("/release {any} {why}!", "/release {tag} {why}!", "/morgue {any}!", "/return {any}"),
    *("/arrived {any}", "/arrived {unit}", "/retag {tag} {new}", "/same {any} {other}!"),
    *("/undo!", "/undo!", "/redo", "/strike {entry}!", "/restore {entry}"),
    *("/divert {hospital}", "/open {hospital}", "/beds {hospital} {n} {n} {n}"),
    *("/unit {unit} als", "/release {unit}!", "/request {n} als", "/cancel {n}"),
)
_URGENCY = {Category.RED: 0, Category.YELLOW: 1, Category.GREEN: 3, Category.BLACK: 5}


class Seen(NamedTuple):
    """A patient as one station shows them."""

    category: Category
    status: Status
    in_care: bool
    keys: frozenset[str]


Picture = dict[str, Seen]  # by key


class Broken(AssertionError):
    """A promise was not kept. The message tells the history."""


@cache
def _header() -> Header:
    plan = loader.load("iowa-county")
    return Header(id="h", name="Bus", drill=True, started=_START, agency="", plan=plan)


def _seen(patient: Patient) -> Seen:
    is_alive = patient.category is not Category.BLACK and not patient.release
    in_care = is_alive and patient.status in (Status.ON_SCENE, Status.EN_ROUTE)
    return Seen(patient.category, patient.status, in_care, patient.keys)


def _picture(incident: Incident) -> Picture:
    return {key: _seen(patient) for patient in incident.patients for key in patient.keys}


def _harms(key: str, before: Picture, after: Picture, incident: Incident) -> Iterator[str]:
    old, new = before.get(key), after.get(key)
    if old is None or not old.in_care:
        return
    if new is None:
        if old.keys.isdisjoint(after):  # otherwise they have only lost one of their tags
            yield "lost"
        return
    if not new.in_care and (new.status is not Status.ARRIVED or new.category is Category.BLACK):
        yield "out of care"
    elif _URGENCY.get(new.category, 4) > _URGENCY.get(old.category, 4):
        yield "less urgent"
    # A record that has been struck leaves only its tag to be joined.
    told = (
        f.event
        for k in (new.keys - old.keys) & before.keys()
        for f in incident.ledger.facts(PatientEvent, k)
    )
    if any(not isinstance(event, Linked) for event in told):
        yield "joined"


class _Typed(NamedTuple):
    before: Picture
    after: Picture
    known: frozenset[str]  # the ids of the entries that its station held


class History:
    def __init__(self, seed: int) -> None:
        self.seed = seed
        self.chance = Random(seed)
        self.now = _START
        self.stations = [
            EntryBuilder(Incident(_header(), (), _START.tzinfo), name * 4, name, _START.tzinfo)
            for name in "ABC"
        ]
        self.clocks = {station: self._wrong_clock() for station in self.stations}
        self.typed: dict[str, _Typed] = {}
        self.story: list[str] = []
        self.counts: Counter[str] = Counter(histories=1)

    def run(self) -> Counter[str]:
        chance = self.chance
        merging = chance.choice((0.05, 0.2, 0.6))  # long partitions, or nearly live
        for _ in range(LINES):
            station = chance.choice(self.stations)
            if chance.random() < 0.03:
                self.clocks[station] = self._wrong_clock()
            self._type(station, self._line(station))
            while chance.random() < merging:
                self._merge(*chance.sample(self.stations, 2))
        self._converge()
        self._answer_all(chance.choice(self.stations))
        self._converge()
        return self.counts

    def _wrong_clock(self) -> tuple[timedelta, timezone]:
        zone = timezone(timedelta(hours=self.chance.choice((-6, -6, -5, 0))))
        return timedelta(minutes=self.chance.choice(_SKEWS)), zone

    def _line(self, station: EntryBuilder) -> str:
        chance, incident = self.chance, station.incident
        if chance.random() < 0.1 and (open_now := disagreements(incident)):
            return chance.choice(chance.choice(open_now).answers).line
        words = {name: chance.choice(choices) for name, choices in _WORDS.items()}
        entry = chance.choice([*incident.ledger.entries] or ["none"])
        line = chance.choice(_TEMPLATES).format(**words, entry=entry)
        if chance.random() < 0.12:
            return f"@{self.now - timedelta(minutes=chance.randrange(12)):%H%M} {line}"
        return line

    def _type(self, station: EntryBuilder, line: str) -> bool:
        self.now += timedelta(seconds=self.chance.uniform(1, 90))
        skew, zone = self.clocks[station]
        incident = station.incident
        try:
            parsed = station.parse(line, (self.now + skew).astimezone(zone))
        except InputError as refusal:
            self.story.append(f"  {station.station_name} refused {line}: {refusal}")
            return False
        before, known = _picture(incident), frozenset(incident.ledger.entries)
        station.apply(parsed)
        if parsed.entry:
            self.typed[parsed.entry.id] = _Typed(before, _picture(incident), known)
            self.counts["entries"] += 1
            clock = f"{self.now:%H%M} {station.station_name} (clock {parsed.entry.typed:%H%M})"
            self.story.append(f"{clock} {line}  [{parsed.entry.id[:4]}]")
        return True

    def _merge(self, station: EntryBuilder, other: EntryBuilder) -> None:
        ours, theirs = station.incident, other.incident
        held = [(_picture(side), set(side.ledger.entries)) for side in (ours, theirs)]
        new = [entry for id, entry in theirs.ledger.entries.items() if id not in held[0][1]]
        if not new:
            return
        self.story.append(f"{station.station_name} merges from {other.station_name}")
        self.counts["merges"] += 1
        ours.add(new)
        after = _picture(ours)
        for before, ids in held:
            for key in before:
                for harm in _harms(key, before, after, ours):
                    self._excuse(ours, key, harm, before, ids)

    def _excuse(
        self, incident: Incident, key: str, harm: str, shown: Picture, held: set[str]
    ) -> None:
        """`shown` and `held` are one station's picture and entries from before the merge."""
        old, now = shown[key], incident.patient_of(key)
        meant = self._was_meant(incident, harm, old, held)
        meant = meant or _was_split_off(incident, old, held)
        if harm == "joined" and now and not meant:
            meant = self._was_joined(old.keys, (now.keys - old.keys) & shown.keys())
        tags = {incident.tags.tag_of(name) for name in old.keys} | ({now.tag} if now else set())
        if meant:
            self.counts["changes typed in knowledge"] += 1
        elif any(tags & set(found.tags) for found in disagreements(incident)):
            self.counts["changes under a listed disagreement"] += 1
        else:
            raise self._broken(f"{key} was {old.category} {old.status} and is {harm}, in silence")

    def _was_joined(self, keys: frozenset[str], others: frozenset[str]) -> bool:
        return any(
            others & (after[key].keys - before[key].keys)
            for before, after, _ in self.typed.values()
            for key in keys & before.keys() & after.keys()
        )

    def _was_meant(self, incident: Incident, harm: str, old: Seen, held: set[str]) -> bool:
        ledger = incident.ledger
        care = _care(incident, old, held)
        only_strikes = care == _care(incident, old, ledger.entries)  # is what the merge brought
        for id, entry in ledger.entries.items():
            before, after, known = self.typed[id]
            # An entry that was set aside here stands once all that it missed has been struck.
            missed = (other for other in care - known - {id} if not ledger.is_undone(other))
            knew_all = all(self._changed_nothing_after(other, id) for other in missed)
            answers = (event.key for event in entry.events if isinstance(event, Decided))
            if knew_all and (id not in held or only_strikes) and old.keys.intersection(answers):
                return True
            for key in old.keys & before.keys():
                saw_the_same = id not in held and _covers(before[key], old, harm)
                if (knew_all or saw_the_same) and _does(harm, before[key], after.get(key)):
                    return True
        return False

    def _changed_nothing_after(self, id: str, earlier: str) -> bool:
        before, after, known = self.typed[id]
        return earlier in known and before == after

    def _converge(self) -> None:
        first, second, third = self.stations
        for station, other in ((first, second), (first, third), (second, first), (third, first)):
            self._merge(station, other)
        entries = list(first.incident.ledger.entries.values())
        self.chance.shuffle(entries)
        fresh = _state(Incident(_header(), entries, _START.tzinfo))
        if any(_state(station.incident) != fresh for station in self.stations):
            raise self._broken("the stations did not converge")

    def _answer_all(self, station: EntryBuilder) -> None:
        for _ in range(LINES):
            if not (open_now := disagreements(station.incident)):
                return
            answer = self.chance.choice(open_now[0].answers)
            if not self._type(station, answer.line):
                raise self._broken(f"an answer was refused: {open_now[0].text}")
            self.counts["disagreements answered at the end"] += 1
        raise self._broken(f"answers did not settle: {open_now[0].text}")

    def _broken(self, what: str) -> Broken:
        return Broken("\n".join([f"History {self.seed}: {what}", *self.story]))


def _care(incident: Incident, patient: Seen, ids: Iterable[str]) -> set[str]:
    """Those of the entries that say how a patient is, or where."""
    return {
        id
        for id in ids
        for event in incident.ledger.entries[id].events
        if getattr(event, "patient", "") in patient.keys and type(event) not in (Described, Linked)
    }


def _was_split_off(incident: Incident, old: Seen, held: set[str]) -> bool:
    """Whether the patient goes on unharmed under a new id, which a /split has just given them."""
    for id, entry in incident.ledger.entries.items():
        last = entry.events[-1]
        if id not in held and isinstance(last, Parted) and last.patient in old.keys:
            new = incident.patient_of(getattr(entry.events[0], "patient", ""))
            if new and _seen(new)[:3] == old[:3]:
                return True
    return False


def _covers(typist_saw: Seen, shown: Seen, harm: str) -> bool:
    """Whether the typist saw the patient as the other station did, or in still more need."""
    if harm != "out of care":
        return typist_saw.category is shown.category
    as_urgent = _URGENCY.get(typist_saw.category, 4) <= _URGENCY.get(shown.category, 4)
    return as_urgent and typist_saw.status in (shown.status, Status.EN_ROUTE)


def _does(harm: str, old: Seen, new: Seen | None) -> bool:
    """Whether a line did such harm on its own station, or took the patient off its screen."""
    if new is None or new == old or harm == "joined":
        return new is None
    is_lower = _URGENCY.get(new.category, 4) > _URGENCY.get(old.category, 4)
    return (is_lower and harm == "less urgent") or not new.in_care


def _state(incident: Incident) -> object:
    units = {name: (u.status, u.kind, len(u.trips)) for name, u in incident.units.items()}
    counts = (+incident.counts, +incident.on_scene, incident.uninjured)
    scene = (incident.hospitals, units, incident.requests)
    return incident.patients, counts, scene, disagreements(incident)


def run(histories: int, first_seed: int = 1) -> Counter[str]:
    """Raises Broken at the first history that breaks a promise."""
    seeds = range(first_seed, first_seed + histories)
    return sum((History(seed).run() for seed in seeds), Counter())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("histories", type=int, nargs="?", default=10_000)
    parser.add_argument("--seed", type=int, default=1, help="of the first history")
    options = parser.parse_args()
    gc.set_threshold(50_000)
    try:
        counts = run(options.histories, options.seed)
    except Broken as broken:
        sys.exit(f"FAILED. {broken}")
    for what, number in counts.items():
        print(f"{number:>9,} {what}")
    print("Every history converged, and no patient was hidden.")


if __name__ == "__main__":
    main()
