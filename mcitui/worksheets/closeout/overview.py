"""The incident on one page: what a chief asks first."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from mcitui.common.text import date_and_time, duration, joined, listed, plural
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.model import BENCHMARKS, CARRIERS, Category, Patient, Status
from mcitui.rules.benchmarks import benchmarks
from mcitui.worksheets.agency import commanders, recorders
from mcitui.worksheets.closeout import whereabouts
from mcitui.worksheets.closeout.open_items import OpenItem, open_items
from mcitui.worksheets.formatting import patient_totals, unless_zero
from mcitui.worksheets.sheet import Block, Column, Field, Fields, Prose, Row, Sheet, Table

TITLE = "Incident Overview"

# What keeps it to one page. Whatever is left out is counted, and is on a later page.
_MOST_HOSPITALS, MOST_OPEN_ITEMS = 12, 6
_LONGEST_VALUE, _LONGEST_NAME = 120, 45  # characters
_LEADERS = ("medical", "triage", "treatment", "transport")


def sheet(incident: Incident, now: datetime) -> Sheet:
    blocks: list[Block] = [
        Fields("", [field for field in _situation(incident) if field.value]),
        _counts(incident),
        _destinations(incident),
        Fields("Key times", list(_key_times(incident))),
        _still_open(incident, now),
        Fields("", [Field("Reviewed by", ""), Field("Signature", "")]),
    ]
    return Sheet("overview", TITLE, blocks, one_page=True)


def _cut(text: str, most: int = _LONGEST_VALUE) -> str:
    return text if len(text) <= most else f"{text[: most - 3].rstrip()}..."


def _situation(incident: Incident) -> Iterator[Field]:
    scene, closed = incident.scene, incident.scene.closed
    level = scene.last(ev.AlarmSet)
    came = [unit for unit in incident.units.values() if unit.checked_in or unit.trips]
    yield Field("What", _cut(scene.detail("nature") or incident.name), tone="attention")
    yield Field("Where", _cut(scene.detail("location")) or "Not recorded", tone="attention")
    yield Field("Began", date_and_time(incident.started))
    yield Field("Closed", date_and_time(closed.at) if closed else "Not yet")
    yield Field("MCI", joined(scene.mci_status or "not declared", level and level.event.level))
    yield Field("Dispatch number", _cut(scene.detail("dispatch"), _LONGEST_NAME))
    yield Field("Commander", _cut(commanders(incident)) or "Not recorded")
    for key in _LEADERS:
        if holder := scene.holders.get(key):
            yield Field(key.capitalize(), _cut(holder.event.name, _LONGEST_NAME))
    yield Field("Recorded by", _cut(recorders(incident), _LONGEST_NAME))
    carried = sum(bool(unit.trips) for unit in came if unit.name not in CARRIERS)
    yield Field("Units", f"{len(came)} responded, {carried} transported" if came else "")
    yield Field("Hazards", _cut(scene.detail("hazards")))
    yield Field("Closing remark", _cut(closed.event.reason) if closed else "")


def _counts(incident: Incident) -> Table:
    shown = whereabouts.categories(incident.counts)
    columns = [Column("Patients", number=True), *whereabouts.count_columns(incident, shown)]
    figures = [incident.counts.total(), *(incident.counts[category] for category in shown)]
    row = Row("counts", [str(figure) for figure in figures])
    return Table(patient_totals(incident), columns, [row], tiles=True)


def _destinations(incident: Incident) -> Table:
    shown = whereabouts.categories(incident.counts)

    def row(place: str, patients: Sequence[Patient]) -> Row:
        counts, gone = whereabouts.colors(patients), [p for p in patients if p.legs]
        confirmed = sum(patient.status is not Status.EN_ROUTE for patient in gone)
        cells = [unless_zero(counts[category]) for category in shown]
        arrivals = f"{confirmed} of {len(gone)}" if gone else ""
        return Row(place, [_cut(place, _LONGEST_NAME), *cells, str(len(patients)), arrivals])

    sent = whereabouts.by_hospital(incident)
    unknown = sent.pop("", [])
    places = [(_hospital(incident, code), patients) for code, patients in sent.items()]
    if len(places) > _MOST_HOSPITALS:
        rest = places[_MOST_HOSPITALS - 1 :]
        others = [patient for _, patients in rest for patient in patients]
        places[-len(rest) :] = [(f"{len(rest)} more: see the routing worksheet", others)]
    places += [(whereabouts.UNKNOWN, unknown), *whereabouts.not_transported(incident).items()]
    total = row("Total", incident.injured)
    columns = [
        Column("Destination", wraps=True),
        *whereabouts.count_columns(incident, shown),
        Column("Total", number=True),
        Column("Arrival confirmed", number=True),
    ]
    rows = [row(place, patients) for place, patients in places if patients]
    return Table("Where they went", columns, [*rows, Row("total", total.cells, "total")])


def _hospital(incident: Incident, code: str) -> str:
    known = incident.hospitals.get(code)
    return known.hospital.name if known else code


def _key_times(incident: Incident) -> Iterator[Field]:
    started = incident.started
    departures = [(p.left_scene, p.category) for p in incident.injured if p.left_scene]
    statuses = incident.scene.every(ev.MciStatusSet)
    times = {
        **{f"MCI {fact.event.status}": fact.at for fact in reversed(statuses)},
        "First transport": min((at for at, _ in departures), default=None),
        "First red gone": min((at for at, c in departures if c is Category.RED), default=None),
        **{BENCHMARKS[key]: at for key, at in benchmarks(incident).items()},
    }
    yield Field("Incident began", incident.clock(started))
    reached = [(label, at) for label, at in times.items() if at]
    for label, at in sorted(reached, key=lambda item: item[1]):
        elapsed = f"({duration(at - started)} in)" if at >= started else ""
        yield Field(label, joined(incident.clock(at), elapsed, by="  "))


def _still_open(incident: Incident, now: datetime) -> Prose:
    items = open_items(incident, now)
    lines = [f"• {_in_brief(item)}" for item in items]
    if more := len(lines[MOST_OPEN_ITEMS:]):
        lines[-more:] = [f"• {plural(more, 'more item')}: see Demobilization"]
    return Prose("Still open", lines or ["Nothing. Every patient and unit is accounted for."])


def _in_brief(item: OpenItem) -> str:
    """With as many of its subjects as fit."""
    if any("," in subject for subject in item.subjects):  # they would not read as a list
        return _cut(f"{item.heading}: see Demobilization")
    texts = (joined(item.heading, listed(item.subjects, n), by=": ") for n in range(12, 0, -1))
    return next((text for text in texts if len(text) <= _LONGEST_VALUE), _cut(item.heading))
