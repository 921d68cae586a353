"""A row about someone whom the incident already holds. It fills gaps and overrides nothing."""

from collections.abc import Iterator
from datetime import timedelta
from typing import Any

from mcitui.common.errors import InputError
from mcitui.common.text import age_text, hhmm, joined
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.intake.cells.names import is_alias, same_name
from mcitui.intake.notes import Note
from mcitui.intake.patients.row import PatientRow
from mcitui.intake.transport_events import TransportEvents, status_of
from mcitui.model import Category, Patient, Status

DETAILS = ("age", "sex", "name", "complaint", "family", "band", "notes")

_MINUTE = timedelta(minutes=1)
_MOVES = (ev.Departed, ev.Arrived, ev.Released, ev.PlacedInMorgue, ev.Returned)


class ExistingPatientMerger:
    def __init__(self, incident: Incident, patient: Patient, row: PatientRow) -> None:
        self.incident = incident
        self.patient = patient
        self.row = row
        self.notes: list[Note] = []
        self._facts = incident.history(patient)
        self._ever: dict[str, list[Any]] = {}  # every value that each detail has had
        for fact in self._facts:
            if isinstance(fact.event, ev.Described):
                for name, value in ev.stated(fact.event, *DETAILS).items():
                    self._ever.setdefault(name, []).append(value)

    def check_same_person(self) -> None:
        """A value that we have since corrected is no sign of someone else."""
        patient, row = self.patient, self.row
        for name in ("age", "sex", "name"):
            ours, theirs = getattr(patient, name), getattr(row, name)
            if _given(ours) and _given(theirs) and not self._was_ever(name, theirs):
                raise InputError(
                    f"Tag {patient.tag} is already on {_who(patient)}, but this row has "
                    f"{_who(row)}. If they are one person, fix either; if two, change the tag.",
                    field=name,
                )
        # Every laptop and clipboard has its own U1, so an issued id proves nothing alone.
        issued = any(
            "~" in key and self.incident.tags.tag_of(key) == row.tag for key in patient.keys
        )
        if issued and not self._recognized():
            raise InputError(
                f"{row.tag} is an id that this incident issued, and nothing else shows that the "
                "row is about the same person. Add their age or name, or empty the tag.",
                field="tag",
            )

    def events(self, transport: TransportEvents) -> list[ev.AnyEvent]:
        return [*self._tags(), *self._triage(), *self._details(), *self._transport(transport)]

    def _was_ever(self, name: str, value: Any) -> bool:
        return any(_agree(name, past, value) for past in self._ever.get(name, ()) if _given(past))

    def _recognized(self) -> bool:
        row = self.row
        if row.tallied:
            return any(abs(fact.at - row.tallied).total_seconds() < 1 for fact in self._facts)
        values = (("age", row.age), ("name", row.name), ("band", row.band))
        return any(_given(value) and self._was_ever(name, value) for name, value in values)

    def _tags(self) -> Iterator[ev.AnyEvent]:
        patient = self.patient
        current = next(k for k in patient.keys if self.incident.tags.tag_of(k) == patient.tag)
        for tag in self.row.tags:
            other = self.incident.find(tag)
            if other is None:
                yield ev.Linked(patient=tag, other=current, reason="same")
            elif other is not patient:
                text = f"The list has {patient.tag} and {tag} as one person; we have two."
                self.notes.append(self.row.note(text, do=f"/same {tag} {patient.tag}"))

    def _triage(self) -> Iterator[ev.AnyEvent]:
        patient, theirs = self.patient, self.row.category
        if theirs is None or theirs in (Category.UNTRIAGED, patient.category):
            return
        # A color would bring back to the scene someone who was released.
        if patient.assessments or patient.settled or patient.release:
            label = self.incident.plan.label
            self._differs("category", label(theirs), label(patient.category))
        else:
            yield ev.Triaged(patient=patient.id, category=theirs)

    def _details(self) -> Iterator[ev.AnyEvent]:
        patient, row = self.patient, self.row
        gaps: dict[str, Any] = {}
        for name in DETAILS:
            ours, theirs = getattr(patient, name), getattr(row, name)
            if name == "name" and is_alias(ours) and theirs and not is_alias(theirs):
                ours = ""
            if not _given(theirs) or (_given(ours) and _agree(name, ours, theirs)):
                continue
            if _given(ours) or self._was_ever(name, theirs):
                self._differs(name, _text(name, theirs), _text(name, ours))
            else:
                gaps[name] = theirs
        described = (fact.event for fact in self._facts if isinstance(fact.event, ev.Described))
        settled = {flag for event in described for flag in (*event.flags, *event.unflags)}
        if flags := tuple(flag for flag in row.flags if flag not in settled):
            gaps["flags"] = flags
        if gaps:
            yield ev.Described(patient=patient.id, **gaps)

    def _transport(self, transport: TransportEvents) -> Iterator[ev.AnyEvent]:
        patient, row = self.patient, self.row
        status = status_of(row)
        label = self.incident.hospital_label
        if row.destination and patient.destination not in (None, row.destination):
            self._differs("destination", label(row.destination), label(patient.destination))
            self._compare_status(status)
        elif not any(isinstance(fact.event, _MOVES) for fact in self._facts):
            if status is not Status.ON_SCENE or not self._was_routed():
                yield from transport.events(row, patient.id)
        else:
            yield from self._rest_of_transport(status)

    def _was_routed(self) -> bool:
        return any(isinstance(fact.event, ev.Routed) for fact in self._facts)

    def _rest_of_transport(self, status: Status) -> Iterator[ev.AnyEvent]:
        patient, row, leg = self.patient, self.row, self.patient.leg
        if leg is None:
            self._compare_status(status)
            return
        if row.unit and leg.unit not in (None, row.unit):
            self._differs("unit", row.unit, leg.unit)
        if row.left and patient.left_scene and abs(row.left - patient.left_scene) >= _MINUTE:
            self._differs("departure time", hhmm(row.left), hhmm(patient.left_scene))
        pairs = {
            "unit": (leg.unit, row.unit),
            "hospital": (leg.hospital, row.destination),
            "left": (leg.left, row.left if len(patient.legs) == 1 else None),
        }
        gaps: dict[str, Any] = {name: new for name, (old, new) in pairs.items() if new and not old}
        if gaps:
            yield ev.DepartureCorrected(patient=patient.id, **gaps)
        came = status is Status.ARRIVED and not row.doubt
        if came and patient.status is Status.EN_ROUTE and len(patient.legs) == 1:
            yield arrival(self.incident, patient, row)
        else:
            self._compare_status(status)

    def _compare_status(self, status: Status) -> None:
        ours = self.patient.status
        behind = (status, ours) == (Status.EN_ROUTE, Status.ARRIVED)
        unsaid = status is Status.ON_SCENE and not self.row.status
        if status is not ours and not behind and not unsaid:
            self._differs("status", status.words, ours.words)

    def _differs(self, topic: str, theirs: str, ours: str) -> None:
        tag = self.patient.tag
        text = f"The list has the {topic} of {tag} as {theirs}. Ours stays: {ours or 'none'}."
        self.notes.append(self.row.note(text, edit=f"/edit {tag}"))


def arrival(
    incident: Incident, patient: Patient, row: PatientRow, hospital: str = ""
) -> ev.Arrived:
    """At the row's time, unless that would put it before the departure and so undo itself."""
    departures = (f.at for f in incident.history(patient) if isinstance(f.event, ev.Departed))
    at = max([row.arrived, *departures]) if row.arrived else None
    news = None if patient.destination else hospital or row.destination
    return ev.Arrived(patient=patient.id, hospital=news, at=at)


def _given(value: object) -> bool:
    return value is not None and value != ""


def _agree(name: str, ours: Any, theirs: Any) -> bool:
    if name == "name":
        return same_name(ours, theirs)
    if name in ("complaint", "notes"):
        return bool(theirs.casefold() in ours.casefold())
    return _text(name, ours).casefold() == _text(name, theirs).casefold()


def _text(name: str, value: Any) -> str:
    return age_text(value) if name == "age" else value or ""


def _who(person: Patient | PatientRow) -> str:
    return joined(person.name, person.profile)
