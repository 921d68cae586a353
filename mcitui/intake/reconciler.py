"""Our tally compared with a hospital's list, or the triage leader's."""

import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime

from msgspec import Struct
from msgspec.structs import replace

from mcitui.common.errors import InputError
from mcitui.common.text import age_text, listed, plural
from mcitui.incident import Incident
from mcitui.incident.events import AnyEvent
from mcitui.intake import review
from mcitui.intake.arrivals import ArrivalEvidence
from mcitui.intake.cells.hospitals import HospitalFinder
from mcitui.intake.cells.names import same_name
from mcitui.intake.existing_patient import arrival
from mcitui.intake.files.tables import TableFile
from mcitui.intake.layout.finder import Layout
from mcitui.intake.near_matches import NearMatches
from mcitui.intake.notes import BadRow, Note
from mcitui.intake.patients.list_kind import find_patients
from mcitui.intake.patients.remarks import RemarkChecker
from mcitui.intake.patients.row import PatientRow
from mcitui.intake.patients.row_reader import read_rows
from mcitui.model import Category, Patient, Status
from mcitui.parser.lookup import find_hospital
from mcitui.worksheets.closeout import reconciliation
from mcitui.worksheets.closeout.reconciliation import Comparison, Difference, ExternalPatient, Pair
from mcitui.worksheets.sheet import Field, Sheet

# In `Marengo bus crash`, Marengo is the town.
_OF_A_SCENE = re.compile(
    r"(?!.*\b(hospital|medical|e[dr])\b).*\b(crash|collision|fire|shooting|incident|near)\b", re.I
)
_MOST_PROPOSALS = 3  # for one row


class Reconciliation(Struct, frozen=True):
    incident: Incident
    lists: Comparison
    layout: Layout
    bad: Sequence[BadRow]
    refused: bool  # bad rows or an open question forbid applying it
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
            f"{len(lists.both)} on both" + (f" ({awaited} not confirmed)" if awaited else ""),
            f"{len(lists.differs)} different",
            f"{len({pair.theirs for pair in lists.proposed}) - accepted} proposed",
            *([f"{accepted} accepted"] if accepted else []),
            f"{len(lists.only_ours)} only on ours",
            f"{len(lists.only_theirs)} only on theirs",
            *([review.count_bad(self.bad)] if self.bad else []),
        ]
        state = "confirmed" if self.applied else "to confirm"
        arrivals = f"; {plural(len(self.events), 'arrival')} {state}" if self.events else ""
        return f"{lists.name}: {', '.join(parts)}{arrivals}"

    def sheet(self, *, in_app: bool = False) -> Sheet:
        notes = self.layout.notes
        top = [Field("Result", self.summary), *review.alerts(notes, in_app=in_app)]
        more = [
            *review.bad_rows(self.bad),
            review.columns(self.layout),
            *review.remarks(notes, in_app=in_app),
        ]
        return reconciliation.sheet(self.incident, self.lists, top, more)

    def as_json(self) -> dict[str, object]:
        lists = self.lists
        return {
            "list": lists.name,
            "hospital": lists.hospital,
            "both": [
                _pair_json(pair) | {"why_not_confirmed": pair.why or None} for pair in lists.both
            ],
            "differs": [_pair_json(pair) for pair in lists.differs],
            "proposed": [
                _pair_json(pair) | {"why": pair.why, "accepted": pair.accepted}
                for pair in lists.proposed
            ],
            "only_ours": [
                {"tag": patient.tag, "status": patient.status, "destination": patient.destination}
                for patient in lists.only_ours
            ],
            "only_theirs": [
                who._asdict() | {"tag": who.tag or None, "name": who.name or None}
                for who in lists.only_theirs
            ],
            "confirmed": len(self.events) if self.applied else 0,
            "bad_rows": [bad_row._asdict() for bad_row in self.bad],
            "ignored_columns": [column.heading for column in self.layout.ignored],
            "warnings": [str(note) for note in self.layout.notes],
        }


def reconcile(
    table: TableFile,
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
    hospitals = HospitalFinder(incident)
    visible = [sheet.name for sheet in table.tabs if not sheet.hidden]
    own = [] if tab else [name for name in visible if code in hospitals.named_in(name)]
    tab = own[0] if len(own) == 1 else tab
    layout = find_patients(table, incident, now, mapping, tab, at_hospital=code is not None)
    if len(own) == 1 and len(visible) > 1:
        layout.notes.append(Note(None, f"Only sheet {tab} was read, as it is named for {code}."))
    if code:
        _narrow_to(code, layout, hospitals, table.name)
    rows, bad = read_rows(layout, incident, now, comparing=True)
    evidence = {block: ArrivalEvidence(block, hospitals) for block in layout.blocks}
    for row in rows:
        row.destination = row.destination or code
        row.doubt = evidence[row.block].doubt(row)
        row.unproven = evidence[row.block].what_is_lacking(row) if code else ""
    remarks = RemarkChecker(incident, rows)
    layout.notes += (note for row in rows if not row.unproven for note in remarks.warnings(row))
    places = dict.fromkeys(row.destination for row in rows if row.destination)
    unknown = (place for place in places if place not in incident.hospitals)
    layout.notes += (Note(None, hospitals.unknown(place)) for place in unknown)
    lists = Comparison(table.name, code)
    events: list[AnyEvent] = []
    matched: dict[str, PatientRow] = {}
    strangers = []
    for row in rows:
        patient = next(filter(None, map(incident.find, row.tags)), None)
        if patient is None:
            if code in (None, row.destination) or row.destination not in incident.hospitals:
                strangers.append(row)
        elif (first := matched.setdefault(patient.id, row)) is not row:
            bad.append(
                row.bad("tag", f"We have this and {first.where} as one person, {patient.tag}.")
            )
        elif (pair := _pair(incident, patient, row)).differences:
            lists.differs.append(pair)
        else:
            if patient.status is Status.EN_ROUTE:
                if why_not := _why_not_confirmed(row, patient, code, evidence[row.block]):
                    pair = pair._replace(why=why_not)
                else:
                    events.append(arrival(incident, patient, row))
            lists.both.append(pair)
    _settle_the_rest(
        incident, lists, strangers, [p for p in incident.patients if p.id not in matched]
    )
    layout.notes += _unconfirmed(lists.both)
    bad.sort(key=lambda bad_row: (bad_row.sheet, bad_row.row))
    refused = bool(layout.questions or (bad and not skip_bad))
    return Reconciliation(incident, lists, layout, bad, refused, () if refused else events)


def _narrow_to(code: str, layout: Layout, hospitals: HospitalFinder, name: str) -> None:
    """Keep to this hospital's sheets, and notice a list that is some other hospital's."""
    owners = {block: hospitals.named_in(block.tab.name) for block in layout.blocks}
    ours = [block for block, codes in owners.items() if not codes or code in codes]
    if not ours:
        sheets = listed(dict.fromkeys(block.tab.name for block in owners))
        raise InputError(
            f"{name} has no sheet for {code}, only {sheets}. Name that hospital instead."
        )
    if others := list(dict.fromkeys(b.tab.name for b in layout.blocks if b not in ours)):
        layout.notes = [note for note in layout.notes if note.sheet not in others]
        layout.notes.append(Note(None, f"Passed over, as not {code}'s: sheet {listed(others)}."))
        layout.bad = [bad_row for bad_row in layout.bad if bad_row.sheet not in others]
    layout.blocks = ours
    for block in ours:
        titles = (
            cell for line in block.above for cell in line.cells if not _OF_A_SCENE.match(cell)
        )
        named = {other for title in titles for other in hospitals.named_in(title)}
        if named and code not in named and not block.having("destination"):
            text = f"The title names {listed(sorted(named))}, and not {code}. Name that hospital"
            layout.notes.append(Note(None, f"{text} instead, or delete the title.", "question"))


def _why_not_confirmed(
    row: PatientRow, patient: Patient, code: str | None, evidence: ArrivalEvidence
) -> str:
    if against := _against(row) or evidence.what_is_lacking(row):
        return against
    # The first hospital's list says nothing of whether a transfer has reached the second.
    if row.destination and patient.destination not in (None, row.destination):
        return f"they have since left for {patient.destination}"
    if code not in (None, row.destination):
        return f"the row is for {row.destination}"
    if evidence.shows_arrival(row) or code:
        return ""
    is_log = row.block.having("unit", "left") or row.status
    if row.destination and not is_log:
        return ""
    return "it shows no arrival; if this is a hospital's list, name the hospital"


def _against(row: PatientRow) -> str:
    return f'it says "{row.doubt}"' if row.doubt else row.unproven


def _unconfirmed(pairs: Sequence[Pair]) -> Iterator[Note]:
    tags: dict[str, list[str]] = {}
    for pair in pairs:
        if pair.why:
            tags.setdefault(pair.why, []).append(pair.ours.tag)
    if reasons := [f"{listed(group)} ({why})" for why, group in tags.items()]:
        yield Note(None, f"Not confirmed as arrived: {listed(reasons, most=6)}.", "warning")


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
            if why not in (NearMatches.SLIP, NearMatches.NAME) or not _rules_out(pair, why):
                ranked.append(((weakness, len(pair.differences)), pair))
        ranked.sort(key=lambda entry: entry[0])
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


def _rules_out(pair: Pair, why: str) -> bool:
    topics = {difference.topic for difference in pair.differences}
    return bool(topics - {"category"}) if why == NearMatches.SLIP else {"name", "age"} <= topics


def _visited(patient: Patient) -> list[str | None]:
    return [leg.hospital for leg in patient.legs]


def _theirs(row: PatientRow) -> ExternalPatient:
    person = (row.tag, row.category, row.age, row.sex, row.name)
    return ExternalPatient(
        row.row,
        *person,
        row.destination,
        not_arrived=bool(row.doubt),
        says=_against(row),
        sheet=row.block.sheet,
    )


def _pair(incident: Incident, patient: Patient, row: PatientRow) -> Pair:
    differences = list(_differences(incident, patient, row))
    awaited = (row.doubt and patient.legs) or (row.unproven and patient.status is Status.EN_ROUTE)
    return Pair(patient, _theirs(row), differences, awaited=bool(awaited))


def _differences(incident: Incident, patient: Patient, row: PatientRow) -> Iterator[Difference]:
    """What one side leaves blank is no difference."""
    places = (patient.destination, *_visited(patient))
    if patient.destination and row.destination and row.destination not in places:
        yield Difference("hospital", patient.destination, row.destination)
    is_sent = row.destination and row.status in (None, Status.EN_ROUTE, Status.ARRIVED)
    if is_sent and not patient.legs:
        where = "expected at" if row.doubt else "at"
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
