"""Our tally compared with a hospital's list, or the triage leader's."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime

from msgspec import Struct
from msgspec.structs import replace

from mcitui.common.text import age_text, plural
from mcitui.incident import Incident
from mcitui.incident.events import AnyEvent
from mcitui.intake import hints, review
from mcitui.intake.columns import BadRow, Layout, Note, find_layout
from mcitui.intake.existing_patient import arrival
from mcitui.intake.near_matches import NearMatches
from mcitui.intake.rows import PATIENT_FIELDS, PatientRow, read_rows, same_name
from mcitui.intake.tables import Table
from mcitui.model import Category, Patient, Status
from mcitui.parser.lookup import find_hospital
from mcitui.worksheets.closeout import reconciliation
from mcitui.worksheets.closeout.reconciliation import Comparison, Difference, ExternalPatient, Pair
from mcitui.worksheets.sheet import Field, Sheet

# A hospital has its own uses for these headings (`discharged`), and none is compared.
_NOT_COMPARED = ("left", "tallied", "status", "release", "flags", "complaint", "notes")
_MOST_PROPOSALS = 3  # for one row


class Reconciliation(Struct, frozen=True):
    incident: Incident
    lists: Comparison
    layout: Layout
    bad: Sequence[BadRow]
    refused: bool  # bad rows forbid applying it
    events: Sequence[AnyEvent]  # the arrivals of the exact matches who were en route
    applied: bool = False

    def once_applied(self) -> "Reconciliation":
        """The same comparison, as it reads now that its events are recorded."""
        now = self.incident.patient_of
        both = [pair._replace(ours=now(pair.ours.id) or pair.ours) for pair in self.lists.both]
        return replace(self, lists=replace(self.lists, both=both), applied=True)

    @property
    def summary(self) -> str:
        lists = self.lists
        awaited = sum(pair.awaited for pair in lists.both)
        accepted = sum(pair.accepted for pair in lists.proposed)
        parts = [
            f"{len(lists.both)} on both" + (f" ({awaited} not arrived)" if awaited else ""),
            f"{len(lists.differs)} different",
            f"{len({pair.theirs.row for pair in lists.proposed}) - accepted} proposed",
            *([f"{accepted} accepted"] if accepted else []),
            f"{len(lists.only_ours)} only on ours",
            f"{len(lists.only_theirs)} only on theirs",
            *([review.count_bad(self.bad)] if self.bad else []),
        ]
        state = "confirmed" if self.applied else "to confirm"
        arrivals = f"; {plural(len(self.events), 'arrival')} {state}" if self.events else ""
        return f"{lists.name}: {', '.join(parts)}{arrivals}"

    @property
    def sheet(self) -> Sheet:
        reading = list(review.reading(self.layout, self.bad, self.layout.notes))
        top = [Field("Result", self.summary), *review.alerts(self.layout.notes)]
        return reconciliation.sheet(self.incident, self.lists, top, reading)

    def as_json(self) -> dict[str, object]:
        lists = self.lists
        return {
            "list": lists.name,
            "hospital": lists.hospital,
            "both": [_pair_json(pair) for pair in lists.both],
            "differs": [_pair_json(pair) for pair in lists.differs],
            "proposed": [
                _pair_json(pair) | {"why": pair.why, "accepted": pair.accepted}
                for pair in lists.proposed
            ],
            "only_ours": [
                {"tag": each.tag, "status": each.status, "destination": each.destination}
                for each in lists.only_ours
            ],
            "only_theirs": [
                each._asdict() | {"tag": each.tag or None, "name": each.name or None}
                for each in lists.only_theirs
            ],
            "confirmed": len(self.events) if self.applied else 0,
            "bad_rows": [each._asdict() for each in self.bad],
            "ignored_columns": [column.heading for column in self.layout.ignored],
            "warnings": [str(note) for note in self.layout.notes],
        }


def reconcile(
    table: Table,
    incident: Incident,
    now: datetime,
    *,
    hospital: str = "",
    mapping: Mapping[str, str] = {},
    skip_bad: bool = False,
    tab: str = "",
) -> Reconciliation:
    """Given a hospital, the list is taken as that hospital's and our side as those sent there."""
    code = find_hospital(incident, hospital) if hospital else None
    layout = find_layout(table, PATIENT_FIELDS, mapping, tab)
    layout.notes[:0] = hints.unread_columns(layout, incident, mapping)
    # A hospital's Unit is a ward, where `waiting` is a room.
    compared = replace(layout, columns=[each for each in layout.columns if each.field != "unit"])
    rows, bad = read_rows(compared, incident, now, lenient=_NOT_COMPARED)
    for row in rows:
        row.destination = row.destination or code
        on_the_way = row.expected or (code is not None and row.status is Status.EN_ROUTE)
        row.expected = on_the_way and not row.arrived and row.status is not Status.ARRIVED
    places = dict.fromkeys(row.destination for row in rows if row.destination)
    unknown = (place for place in places if place not in incident.hospitals)
    layout.notes += (Note(None, hints.unknown_hospital(incident, place)) for place in unknown)
    lists = Comparison(table.name, code)
    events: list[AnyEvent] = []
    matched: dict[str, int] = {}
    strangers = []
    for row in rows:
        patient = next(filter(None, map(incident.find, row.tags)), None)
        if patient is None:
            if code in (None, row.destination) or row.destination not in incident.hospitals:
                strangers.append(row)
        elif matched.setdefault(patient.id, row.row) != row.row:
            cause = f"We have this and row {matched[patient.id]} as one person, {patient.tag}."
            bad.append(BadRow(row.row, layout.heading_of("tag"), cause))
        elif (pair := _pair(incident, patient, row)).differences:
            lists.differs.append(pair)
        else:
            lists.both.append(pair)
            if _confirms(row, patient, code):
                events.append(arrival(incident, patient, row))
    _settle_the_rest(
        incident, lists, strangers, [p for p in incident.patients if p.id not in matched]
    )
    bad.sort(key=lambda each: each.row)
    refused = bool(bad) and not skip_bad
    return Reconciliation(incident, lists, layout, bad, refused, () if refused else events)


def _confirms(row: PatientRow, patient: Patient, code: str | None) -> bool:
    # The first hospital's list says nothing of whether a transfer has reached the second.
    here = not row.destination or patient.destination in (None, row.destination)
    said_so = row.arrived or row.status in (None, Status.ARRIVED)
    asked = code in (None, row.destination)
    return patient.status is Status.EN_ROUTE and here and bool(said_so) and asked


def _settle_the_rest(
    incident: Incident, lists: Comparison, rows: Sequence[PatientRow], patients: Sequence[Patient]
) -> None:
    near = NearMatches(patients if rows else ())
    accounted: set[str] = set()
    for row in rows:
        ranked = []
        for weakness, patient, why in near.of(row):
            pair = _pair(incident, patient, row)._replace(why=why)
            # Tags come in runs, so any tag is one slip from many: all else must agree.
            if why != NearMatches.SLIP or not _rules_out(pair):
                ranked.append(((weakness, len(pair.differences)), pair))
        ranked.sort(key=lambda each: each[0])
        best = [pair for rank, pair in ranked if rank == ranked[0][0]]
        there = [pair for pair in best if _is_there(pair) and pair.ours.id not in accounted]
        if len(there) == 1:
            best = [there[0]._replace(accepted=True)]
        lists.proposed += best[:_MOST_PROPOSALS]
        if len(best) == 1:
            accounted.add(best[0].ours.id)
        elif not best:
            lists.only_theirs.append(_theirs(row))
    lists.only_ours += (
        patient
        for patient in patients
        if patient.id not in accounted
        and (not lists.hospital or lists.hospital in _visited(patient))
    )


def _is_there(pair: Pair) -> bool:
    """Accepting a proposal records the arrival, so the arrival is what shows it accepted."""
    return pair.ours.status is Status.ARRIVED and not pair.in_doubt


def _rules_out(pair: Pair) -> bool:
    return any(difference.topic != "category" for difference in pair.differences)


def _visited(patient: Patient) -> list[str | None]:
    return [leg.hospital for leg in patient.legs]


def _theirs(row: PatientRow) -> ExternalPatient:
    person = (row.tag, row.category, row.age, row.sex, row.name)
    return ExternalPatient(row.row, *person, row.destination, not_arrived=row.expected)


def _pair(incident: Incident, patient: Patient, row: PatientRow) -> Pair:
    differences = list(_differences(incident, patient, row))
    return Pair(patient, _theirs(row), differences, awaited=row.expected and bool(patient.legs))


def _differences(incident: Incident, patient: Patient, row: PatientRow) -> Iterator[Difference]:
    """What one side leaves blank is no difference."""
    places = (patient.destination, *_visited(patient))
    if patient.destination and row.destination and row.destination not in places:
        yield Difference("hospital", patient.destination, row.destination)
    if (
        row.destination
        and not patient.legs
        and row.status in (None, Status.EN_ROUTE, Status.ARRIVED)
    ):
        where = "expected at" if row.expected else "at"
        yield Difference("status", patient.status.words, f"{where} {row.destination}")
    if row.category and Category.UNTRIAGED not in (row.category, patient.category):
        label = incident.plan.label
        if label(row.category) != label(patient.category):
            yield Difference("category", patient.category, row.category)
    for topic, ours, theirs in (
        ("age", age_text(patient.age), age_text(row.age)),
        ("sex", patient.sex, row.sex),
    ):
        if ours and theirs and ours != theirs:
            yield Difference(topic, ours, theirs)
    if patient.name and row.name and not same_name(patient.name, row.name):
        yield Difference("name", patient.name, row.name)


def _pair_json(pair: Pair) -> dict[str, object]:
    return {
        "tag": pair.ours.tag,
        "their_tag": pair.theirs.tag or None,
        "row": pair.theirs.row,
        "not_arrived": pair.awaited,
        "differences": {d.topic: {"ours": d.ours, "theirs": d.theirs} for d in pair.differences},
    }
