"""A list of patients as the events of one entry."""

import re
from collections.abc import Iterator, Mapping
from datetime import datetime
from itertools import accumulate, islice
from typing import Any

from msgspec.structs import replace

from mcitui.common.errors import InputError
from mcitui.common.text import listed, plural
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.incident.tags import untagged_key
from mcitui.intake import transport_events
from mcitui.intake.arrivals import ArrivalEvidence
from mcitui.intake.cells.hospitals import HospitalFinder
from mcitui.intake.existing_patient import DETAILS, ExistingPatientMerger
from mcitui.intake.files.tables import TableFile
from mcitui.intake.notes import Note
from mcitui.intake.patients.list_kind import find_patients
from mcitui.intake.patients.remarks import RemarkChecker
from mcitui.intake.patients.row import PatientRow
from mcitui.intake.patients.row_reader import read_rows
from mcitui.intake.review import Import
from mcitui.model import MAX_PATIENTS, Category, Patient, Status
from mcitui.parser import lookup

_ISSUED = re.compile(r"U([1-9][0-9]{0,4})")
_BOUND_FOR = (ev.Departed, ev.Routed, ev.Arrived, ev.DepartureCorrected)


def plan_import(
    table: TableFile,
    incident: Incident,
    station_id: str,
    now: datetime,
    *,
    mapping: Mapping[str, str] = {},
    skip_bad: bool = False,
    tab: str = "",
) -> Import:
    """What importing would record. It holds only for the incident as it stands now."""
    layout = find_patients(table, incident, now, mapping, tab)
    _check_room(layout.size, f"{table.name} has {layout.size:,} rows")
    rows, bad = read_rows(layout, incident, now)
    result = Import(table.name, layout, incident, skip_bad, bad, list(layout.notes))
    planner = _Planner(table, incident, station_id, rows, result)
    for row in rows:
        try:
            planner.take(row)
        except InputError as error:
            result.bad.append(row.bad(error.field, str(error)))
    total = len(incident.patients) + len(result.new)
    _check_room(total, f"With {table.name}, the incident would hold {total:,}")
    result.bad.sort(key=lambda bad_row: (bad_row.sheet, bad_row.row))
    result.warnings += (Note(None, text) for text in planner.cautions())
    if planner.events and not result.refused:
        count = len(result.new) + result.filled_in
        listing = ev.ListImported(name=table.name, digest=table.digest, rows=count)
        result.events = [listing, *planner.events]
    return result


def _check_room(count: int, why: str) -> None:
    if count > MAX_PATIENTS:
        raise InputError(f"{why}, past the limit of {MAX_PATIENTS:,} patients.")


class _Planner:
    def __init__(
        self,
        table: TableFile,
        incident: Incident,
        station: str,
        rows: list[PatientRow],
        result: Import,
    ) -> None:
        self.events: list[ev.AnyEvent] = []
        self._incident = incident
        self._station = station
        self._result = result
        self._transport = transport_events.TransportEvents(table.digest)
        self._tags = {tag for row in rows for tag in row.tags}
        numbers = (int(match[1]) for tag in self._tags if (match := _ISSUED.fullmatch(tag)))
        self._number = max([incident.tags.last_number, *numbers])
        self._earlier = _untagged_from(table, incident)
        self._rows_of: dict[str, PatientRow] = {}  # by the id of a patient whom we already hold
        self._issued: list[str] = []
        self._hospitals = HospitalFinder(incident)
        self._remarks = RemarkChecker(incident, rows)
        self._evidence = {
            block: ArrivalEvidence(block, self._hospitals)
            for block in result.layout.blocks
            if block.at_hospital
        }

    def take(self, row: PatientRow) -> None:
        if not row.tag and row.other_tags:
            row = replace(row, tag=row.other_tags[0])
        row = self._with_whole_tag(row)
        row = self._as_a_hospital_means_it(row) if row.block.at_hospital else row
        transport_events.check(row)
        self._result.warnings += self._remarks.warnings(row)
        if patient := self._holder(row):
            self._fill_in(patient, row)
        else:
            self.events += self._new_patient(row, row.tag or self._issue_id(row))
            self._result.new.append(row)
            doubts = transport_events.doubts(row, self._incident)
            self._result.warnings += (row.note(text, "warning") for text in doubts)

    def cautions(self) -> Iterator[str]:
        """What is worth a look before the import is confirmed."""
        incident, new = self._incident, self._result.new
        if any(row.drill for row in new) and not incident.header.drill:
            yield "The list is marked as a drill, and this incident is not one."
        if any(row.block.at_hospital and not row.destination for row in new):
            yield "The list does not name its hospital, so that is saved as unknown. Try reconcile."
        if self._issued:
            yield f"Those with no tag get an ID: {listed(self._issued)}."
            if others := [patient.tag for patient in self._earlier.values()]:
                yield f"If one is {listed(others)} from an earlier copy of this list, use /same."
        moves = (event for event in self.events if isinstance(event, _BOUND_FOR))
        named = dict.fromkeys(event.hospital for event in moves if event.hospital)
        for unknown in (name for name in named if name not in incident.hospitals):
            yield self._hospitals.unknown(unknown)
        assigned = [
            r for r in new if r.destination and transport_events.status_of(r) is Status.ON_SCENE
        ]
        if count := sum(not row.status for row in assigned):
            yield f"{plural(count, 'patient')} with a destination but no unit or time: on scene."
        departures = (event for event in self.events if isinstance(event, ev.Departed))
        for unit in dict.fromkeys(row.unit for row in new if row.unit):
            yield from lookup.new_unit_warnings(incident, unit)
        untimed = {event.unit for event in departures if event.unit and event.at is None}
        staged = (name for name, unit in incident.units.items() if unit.status == "staged")
        if units := sorted(untimed.intersection(staged)):
            yield f"{listed(units)} will leave staging, as the list does not say when they went."

    def _as_a_hospital_means_it(self, row: PatientRow) -> PatientRow:
        """Someone new to us is at that hospital, unless the row leaves it in doubt."""
        evidence = self._evidence[row.block]
        if doubt := evidence.doubt(row):
            return replace(row, doubt=doubt)
        if lacking := evidence.what_is_lacking(row):
            return replace(row, unproven=lacking)
        is_new = not any(map(self._incident.find, row.tags))
        return replace(row, status=Status.ARRIVED) if is_new and not row.status else row

    def _with_whole_tag(self, row: PatientRow) -> PatientRow:
        """As on the entry line, the last digits of just one long tag mean that tag."""
        if not row.tag or self._incident.find(row.tag):
            return row
        try:
            named = lookup.named(self._incident, row.tag)
        except InputError as error:
            raise InputError(str(error), field="tag") from error
        whole = self._incident.tags.tag_of(named.key)
        if whole in self._tags:  # it is new, or the list has the long tag on someone else
            return row
        self._result.warnings.append(row.note(f"{row.tag} is taken to be {whole}."))
        return replace(row, tag=whole)

    def _holder(self, row: PatientRow) -> Patient | None:
        if not row.tag:
            return self._earlier.pop(row.fingerprint, None)
        return next(filter(None, map(self._incident.find, row.tags)), None)

    def _fill_in(self, patient: Patient, row: PatientRow) -> None:
        known = ExistingPatientMerger(self._incident, patient, row)
        if row.tag:
            known.check_same_person()
        else:
            known.notes.append(row.note(f"It has no tag, and came before as {patient.tag}."))
        if (first := self._rows_of.setdefault(patient.id, row)) is not row:
            text = f"We have this and {first.where} as one person, {patient.tag}."
            raise InputError(text, field="tag")
        events = known.events(self._transport)
        self.events += events
        self._result.warnings += known.notes
        self._result.filled_in += bool(events)
        self._result.held += not events

    def _issue_id(self, row: PatientRow) -> str:
        self._number += 1
        shared = self._incident.ledger.has_others(self._station)
        key = untagged_key(self._number, self._station, f".{row.fingerprint}", marked=shared)
        self._issued.append(f"{self._incident.tags.tag_of(key)} ({row.where})")
        return key

    def _new_patient(self, row: PatientRow, key: str) -> Iterator[ev.AnyEvent]:
        at = transport_events.began(row)
        yield ev.Tallied(patient=key, at=at)
        for other in row.tags[1:]:
            yield ev.Linked(patient=other, other=key, reason="same", at=at)
        for when, category in _assessments(row, at):
            if category is not Category.UNTRIAGED or row.assessments:
                yield ev.Triaged(patient=key, category=category, at=when)
        details: dict[str, Any] = {n: row.said[n] for n in (*DETAILS, "flags") if n in row.said}
        if details:
            yield ev.Described(patient=key, at=at, **details)
        yield from self._transport.events(row, key)


def _assessments(row: PatientRow, at: datetime | None) -> list[tuple[datetime | None, Category]]:
    """The category column wins over the history, since someone may have edited it."""
    if at and row.assessments and row.assessments[-1].category is row.category:
        times = accumulate((at, *(step.at for step in row.assessments)), max)
        return list(zip(islice(times, 1, None), (s.category for s in row.assessments), strict=True))
    return [(at, category) for category in (*row.earlier, row.category) if category]


def _untagged_from(table: TableFile, incident: Incident) -> dict[str, Patient]:
    """By fingerprint, those whom this list brought in before: a file of the same name or content.

    The same row in some other list is some other person.
    """
    return {
        event.patient.rpartition(".")[2]: patient
        for fact in incident.scene.every(ev.ListImported)
        if fact.event.digest == table.digest or fact.event.name == table.name
        for event in fact.entry.events
        if isinstance(event, ev.Tallied) and "~" in event.patient
        if (patient := incident.patient_of(event.patient))
    }
