"""The record as notable activities, in plain sentences that call a patient by their tag."""

from collections.abc import Iterable
from typing import Any

from msgspec import Struct

from mcitui.common.text import date_and_time, joined, listed
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.incident.record import Fact
from mcitui.model import CARRIERS, Category, Patient
from mcitui.worksheets.activity.event_text import Phrase, Topic, phrase
from mcitui.worksheets.activity.retriage import TriageHistory
from mcitui.worksheets.activity.slips import corrected_timeline, first_category
from mcitui.worksheets.formatting import RELEASES, in_words
from mcitui.worksheets.redaction import NameRedactor
from mcitui.worksheets.sheet import Activity

_MOST_TAGS = 12  # in one sentence; the tracking log has them all
_ROUTINE = (ev.Tallied, ev.Described)  # half of the record, and never notable


class ActivityItem(Struct):
    """One sentence, which grows as further facts turn out to belong in it."""

    fact: Fact[Any]
    topic: Topic
    lead: str = ""
    subjects: list[str] = []
    label: str = ""  # the last subject's category, which the next need not repeat
    rest: str = ""
    breaches: dict[str, None] = {}  # in order, each once

    def activity(self, incident: Incident) -> Activity:
        many = len(self.subjects) > _MOST_TAGS
        who = listed(self.subjects, _MOST_TAGS) if many else in_words(self.subjects)
        text = joined(self.lead, who, self.rest, by=" ")
        if self.breaches:
            text += f". Off plan: {'; '.join(self.breaches)}"
        if not text.endswith((".", "!", "?")):
            text += "."
        if incident.is_late(entry := self.fact.entry):
            text += f" (Late entry, made {date_and_time(entry.typed)}.)"
        return Activity(self.fact.at, text, entry.id)


def activities(incident: Incident) -> list[Activity]:
    """Oldest first."""
    return [item.activity(incident) for item in notables(incident)]


def merged(items: Iterable[ActivityItem]) -> list[ActivityItem]:
    """With the routine entries of one minute in one sentence, such as several units checking in."""
    sentences: dict[object, ActivityItem] = {}
    for item in items:
        event, minute = item.fact.event, date_and_time(item.fact.at)
        if isinstance(event, ev.Notified):
            if (first := sentences.setdefault(minute, item)) is not item:
                first.rest += f"; {item.rest.partition(': ')[2]}"
        elif isinstance(event, ev.UnitMoved | ev.PlacedInMorgue | ev.Released):
            first = sentences.setdefault((minute, item.rest), item)
            first.subjects += [name for name in item.subjects if name not in first.subjects]
        else:
            sentences[id(item)] = item
    return list(sentences.values())


def notables(incident: Incident) -> list[ActivityItem]:
    names = NameRedactor(incident.plan, incident.ledger.entries.values())
    builder = _ActivityBuilder(incident)
    for fact in corrected_timeline(incident):
        if isinstance(fact.event, ev.PatientEvent):
            if patient := incident.patient_of(fact.event.patient):
                builder.follow(fact, patient)
            continue
        # Elsewhere a patient's name is likelier to be a place's, as in Yoder farm.
        event = names.struck_from(fact.event) if isinstance(fact.event, ev.Logged) else fact.event
        if said := phrase(incident, event):
            builder.tell(fact, said)
    return builder.finish()


class _ActivityBuilder:
    def __init__(self, incident: Incident) -> None:
        self.incident = incident
        self.told: dict[object, ActivityItem] = {}
        self.colors: dict[str, TriageHistory] = {}  # of each patient, so far
        self.left: set[str] = set()
        self.loads: list[ActivityItem] = []  # from the scene
        self.late: list[tuple[Fact[Any], Patient]] = []
        entries = incident.ledger.entries.values() if incident.scene.closed else ()
        self.late_entries = {entry.id for entry in entries if incident.is_late(entry)}

    def tell(self, fact: Fact[Any], said: Phrase) -> ActivityItem:
        key = (fact.entry.id, fact.at, said.rest)
        item = self.told.setdefault(key, ActivityItem(fact, said.topic, rest=said.rest))
        if said.subject:
            item.subjects.append(said.subject)
        return item

    def follow(self, fact: Fact[Any], patient: Patient) -> None:
        if isinstance(fact.event, ev.Departed):
            self.depart(fact, patient)
        elif not isinstance(fact.event, _ROUTINE) and (said := self.news(fact, patient)):
            item = self.tell(fact, said)
            if isinstance(fact.event, ev.Routed):
                item.breaches |= dict.fromkeys(fact.event.breaches)
        elif fact.entry.id in self.late_entries:
            self.late.append((fact, patient))

    def news(self, fact: Fact[Any], patient: Patient) -> Phrase | None:
        incident, tag = self.incident, patient.tag
        match event := fact.event:
            case ev.Triaged():
                return self.triage(fact, patient)
            case ev.Routed() if patient.id in self.left:
                return Phrase("transport", f"redirected to {self.place(event.hospital)}", tag)
            case ev.Arrived() if fact.entry.id in self.late_entries:
                where = self.place(event.hospital or patient.destination)
                return Phrase("transport", f"confirmed at {where}", tag)
            case ev.Released(reason="ama"):
                return Phrase("treatment", "refused transport (AMA)", tag)
            case ev.Released():
                return Phrase("treatment", f"not transported: {RELEASES[event.reason]}", tag)
            case ev.PlacedInMorgue():
                return Phrase("morgue", "accounted for by the morgue", tag)
            case ev.Returned():
                self.left.discard(patient.id)
                return Phrase("transport", "on scene after all", tag)
            case ev.Parted():
                return Phrase("triage", f"Tag {tag} was found on two people; each has a record")
            case ev.Linked():
                old, new = map(incident.tags.tag_of, (event.patient, event.other))
                verb = (
                    "retagged as" if event.reason == "retag" else "found to be the same person as"
                )
                return Phrase("triage", f"{verb} {new}", old)
        return None

    def triage(self, fact: Fact[ev.Triaged], patient: Patient) -> Phrase | None:
        first, label = not self.colors, self.incident.plan.label
        change = self.colors.setdefault(patient.id, TriageHistory()).add(fact)
        if not (first or change):
            return None
        tag, new = patient.tag, label(fact.event.category)
        if change is None:
            meant = label(first_category(self.incident, patient))
            return Phrase("triage", f"First patient triaged: {meant} {tag}")
        old = label(change.old.event.category)
        if change.kind == "retriage":
            return Phrase("triage", f"re-triaged from {old} to {new}", tag)
        if change.kind == "settled":
            return Phrase("triage", f"Disagreement on {tag} settled: {new}")
        one, other = (self.incident.station_name(f.entry.station) for f in (change.old, fact))
        return Phrase("triage", f"Stations disagree on {tag}: {old} at {one}, {new} at {other}")

    def depart(self, fact: Fact[ev.Departed], patient: Patient) -> None:
        event, incident = fact.event, self.incident
        onward = patient.id in self.left and any(leg.order < fact.order for leg in patient.legs)
        self.left.add(patient.id)
        key = (event.trip, event.unit, event.hospital, onward, fact.entry.id in self.late_entries)
        if key not in self.told:
            carrier = CARRIERS.get(event.unit or "") or incident.unit_label(event.unit)
            how = carrier if event.unit == "WALK" else carrier and f"in {carrier}"
            verb = "transferred to" if onward else "left for"
            untimed = "" if event.time_known else "(time not known)"
            rest = joined(verb, self.place(event.hospital), how, untimed, by=" ")
            self.told[key] = ActivityItem(fact, "transport", rest=rest)
            if event.time_known and not onward:
                self.loads.append(self.told[key])
        color = self.colors.get(patient.id, patient).category
        if color is Category.BLACK and patient.category is not color and patient.disputes:
            color = patient.category  # only another station, which had not heard of this, said so
        label = "uninjured" if patient.uninjured else incident.plan.label(color)
        load = self.told[key]
        load.subjects.append(patient.tag if label == load.label else f"{label} {patient.tag}")
        load.label = label
        load.breaches |= dict.fromkeys(event.breaches)

    def place(self, hospital: str | None) -> str:
        return self.incident.hospital_label(hospital) or "an unknown destination"

    def finish(self) -> list[ActivityItem]:
        if self.loads:
            if not any(patient.waiting for patient in self.incident.patients):
                self.loads[-1].lead = "Last transport:"
            self.loads[0].lead = "First transport:"
        # Once the incident is closed, no change to a patient is too routine to mention.
        seen = {item.fact.entry.id for item in self.told.values()}
        amended = {
            (fact.entry.id, p.tag): fact for fact, p in self.late if fact.entry.id not in seen
        }
        for (_, tag), fact in amended.items():
            self.tell(fact, Phrase("transport", "entered or amended in the tracking log", tag))
        return sorted(self.told.values(), key=lambda item: item.fact.order)
