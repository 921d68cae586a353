"""Our tally beside another party's list."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from msgspec import Struct

from mcitui.common.text import profile_text, quote
from mcitui.incident import Incident
from mcitui.model import Category, Patient, Sex, Status
from mcitui.worksheets.cells import Cells, category_cell
from mcitui.worksheets.sheet import Block, Cell, Column, Field, Fields, Row, Sheet, Table

_PERSON = (Column("Category"), Column("Age/sex"), Column("Name", wraps=True), Column("Hospital"))
_RIDE = (Column("Unit"), Column("Departed"), Column("Status"))
_DIFFERS = Column("Differences", wraps=True)
_THEIR_ROW = Column("Their row", number=True)


class ExternalPatient(NamedTuple):
    """One person, as the other list has them."""

    row: int
    tag: str
    category: Category | None
    age: float | None
    sex: Sex | None
    name: str
    hospital: str | None
    not_arrived: bool  # their list denies the arrival, or leaves it in doubt
    says: str = ""  # why it shows no arrival, if it does not
    sheet: str = ""


class Difference(NamedTuple):
    topic: str  # hospital, category, age, sex, name or status
    ours: str
    theirs: str


class Pair(NamedTuple):
    ours: Patient
    theirs: ExternalPatient
    differences: Sequence[Difference] = ()
    why: str = ""  # what makes a proposal likely, or why a match is not confirmed as arrived
    accepted: bool = False  # of a proposal
    awaited: bool = False  # they left us, and the other list does not have them as arrived

    @property
    def in_doubt(self) -> bool:
        """Whether the other list leaves it open that they are where we sent them."""
        elsewhere = any(d.topic in ("hospital", "status") for d in self.differences)
        return self.theirs.not_arrived or elsewhere


class Comparison(Struct):
    name: str
    hospital: str | None
    both: list[Pair] = []
    differs: list[Pair] = []
    proposed: list[Pair] = []
    only_ours: list[Patient] = []
    only_theirs: list[ExternalPatient] = []


def sheet(
    incident: Incident, lists: Comparison, top: Sequence[Field], more: Sequence[Block] = ()
) -> Sheet:
    fields = list(top)
    if lists.hospital:
        fields.append(Field("Hospital", incident.hospital_label(lists.hospital)))
        there = sum(not who.says for who in lists.only_theirs)
        fields += _self_presenters(incident, lists.hospital, there)
    tables = (table for table in _tables(incident, lists) if table.rows)
    blocks = [Fields("", fields), *tables, *more]
    return Sheet("reconciliation", f"Reconciliation with {lists.name}", blocks, landscape=True)


def _self_presenters(incident: Incident, code: str, count: int) -> Iterator[Field]:
    recorded = incident.hospitals[code].self_presented
    if count > recorded:
        text = f"{count} on their list alone; we have {recorded} as having come on their own"
        yield Field("Self-presenters", text, do=f"/self {quote(code)} {count}", tone="attention")


def _tables(incident: Incident, lists: Comparison) -> Iterator[Table]:
    """What needs a phone call comes first."""
    yield Table(
        "Only on ours",
        [Column("Tag"), *_PERSON, *_RIDE],
        [_to_call(incident, p, _person(incident, p, p.destination)) for p in lists.only_ours],
    )
    yield Table(
        "Not confirmed by their list",
        [Column("Tag"), Column("Why", wraps=True), Column("Name", wraps=True), *_RIDE],
        [
            _to_call(incident, pair.ours, [pair.theirs.says, pair.ours.name])
            for pair in lists.both
            if pair.awaited
        ],
    )
    undecided = [pair for pair in lists.proposed if not pair.accepted]
    yield _near_matches("Proposed matches, to accept one by one", undecided)
    yield Table(
        "On both, but different",
        [Column("Tag"), _THEIR_ROW, _DIFFERS, Column("Status")],
        [_row(p, [str(p.theirs.row), _differences(p), p.ours.status.words]) for p in lists.differs],
    )
    yield Table(
        "Only on theirs",
        [Column("Tag"), *_PERSON, _THEIR_ROW, Column("Status", wraps=True)],
        [_stranger(incident, who) for who in lists.only_theirs],
    )
    accepted = [pair for pair in lists.proposed if pair.accepted]
    yield _near_matches("Accepted matches, confirmed as arrived", accepted)
    yield Table(
        "On both",
        [Column("Tag"), *_PERSON, Column("Status")],
        [
            _row(p, [*_person(incident, p.ours, p.ours.destination), p.ours.status.words])
            for p in lists.both
            if not p.awaited
        ],
    )


def _near_matches(title: str, pairs: Sequence[Pair]) -> Table:
    columns = [Column("Our tag"), Column("Their tag"), _THEIR_ROW, Column("Why", wraps=True)]
    rows = [
        _row(p, [p.theirs.tag or "none", str(p.theirs.row), p.why, _differences(p)]) for p in pairs
    ]
    return Table(title, [*columns, _DIFFERS], rows)


def _to_call(incident: Incident, patient: Patient, about: Cells) -> Row:
    cells = [
        patient.tag,
        *about,
        incident.unit_label(patient.unit),
        incident.clock(patient.left_scene),
        patient.status.words,
    ]
    return Row(patient.id, cells, "attention", edit=f"/edit {patient.tag}", patient=patient.tag)


def _stranger(incident: Incident, who: ExternalPatient) -> Row:
    cells = [who.tag or "none", *_person(incident, who, who.hospital), str(who.row)]
    return Row(
        f"theirs {who.sheet} {who.row} {who.tag}",
        [*cells, f"not confirmed: {who.says}" if who.says else ""],
    )


def _row(pair: Pair, cells: Sequence[str | Cell]) -> Row:
    tag = pair.ours.tag
    # One key would confirm them at our hospital, so it is not offered where that is in doubt.
    confirms = pair.ours.status is Status.EN_ROUTE and not pair.in_doubt
    news = pair.theirs.hospital if pair.ours.destination is None else None
    do = f"/arrived {tag}" + (f" at={quote(news)}" if news else "") if confirms else ""
    key = f"{pair.ours.id} {pair.theirs.row}"
    return Row(key, [tag, *cells], do=do, edit=f"/edit {tag}", patient=tag)


def _person(incident: Incident, who: Patient | ExternalPatient, hospital: str | None) -> Cells:
    category = category_cell(incident.plan, who.category) if who.category else ""
    profile = profile_text(who.age, who.sex)
    return [category, profile, who.name, incident.hospital_label(hospital)]


def _differences(pair: Pair) -> str:
    parts = [f"{d.topic}: ours {d.ours}, theirs {d.theirs}" for d in pair.differences]
    return "; ".join([f"NOT CONFIRMED: {pair.theirs.says}", *parts] if pair.awaited else parts)
