"""The staging log: every unit from requested to released, and the trips that it made."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime
from typing import get_args

from mcitui.common.text import joined
from mcitui.incident import Incident
from mcitui.incident.units import Trip, Unit, UnitStatus
from mcitui.model import UnitKind
from mcitui.rules.radio import by_color
from mcitui.rules.timers import needs_rehab
from mcitui.worksheets.cells import Cells, Rows, dated_cell
from mcitui.worksheets.formatting import hospital_name, line, span, unless_zero
from mcitui.worksheets.sheet import Column, Row, Sheet, Table, Tone

# The order that units are listed in, and each status's heading.
_STATUSES: dict[UnitStatus, str] = {
    "staged": "Staged",
    "inbound": "Inbound",
    "transporting": "En route",
    "at hospital": "Hospital",
    "rehab": "Rehab",
    "released": "Released",
}


def sheet(incident: Incident, now: datetime) -> Sheet:
    now = incident.scene.until(now)
    places = {status: place for place, status in enumerate(_STATUSES)}
    units = sorted(incident.units.values(), key=lambda unit: (places[unit.status], unit.order))
    blocks = [_units(incident, units, now), _summary(incident, units), _trips(incident, units)]
    return Sheet("staging", "Staging Log", [*filter(None, blocks)])


def kind_name(kind: str | None) -> str:
    return (kind.upper() if kind in ("als", "bls") else kind.capitalize()) if kind else ""


def _summary(incident: Incident, units: Sequence[Unit]) -> Table | None:
    have: Counter[tuple[str | None, str]] = Counter((unit.kind, unit.status) for unit in units)
    asked: Counter[str | None] = Counter()
    for request in incident.requests:
        asked[request.what] += request.outstanding
    rows = []
    for kind in (*get_args(UnitKind), "ambulance", None):
        counts = [asked[kind], *(have[kind, status] for status in _STATUSES)]
        if any(counts):
            cells = [kind_name(kind) or "Not given", *map(unless_zero, counts)]
            rows.append(Row(f"kind:{kind}", cells))
    headings = ("Requested", *_STATUSES.values())
    columns = [Column("Type"), *(Column(heading, number=True) for heading in headings)]
    return Table("Units by type", columns, rows) if rows else None


def _units(incident: Incident, units: Sequence[Unit], now: datetime) -> Table:
    def row(unit: Unit) -> Row:
        tired = needs_rehab(incident, unit.on_task, now)
        late = unit.due is not None and unit.due < now
        cells: Cells = [
            unit.label,
            kind_name(unit.kind),
            joined(status_text(incident, unit), late and "OVERDUE", tired and "REHAB DUE"),
            dated_cell(incident, unit.since),
            unless_zero(len(unit.trips)),
            span(now - unit.on_task) if unit.on_task else "",
            unit.agency,
            unit.phone,
            dated_cell(incident, unit.checked_in),
        ]
        tone: Tone = "quiet" if unit.status == "released" else "plain"
        edit = line("/crew", unit.name, unit.kind, agency=unit.agency, phone=unit.phone)
        step = _next_step(unit, tired)
        return Row(f"unit:{unit.name}", cells, "attention" if late or tired else tone, step, edit)

    columns = [
        Column("Unit"),
        Column("Type"),
        Column("Status", wraps=True),
        Column("Since"),
        Column("Trips", number=True),
        Column("On task", number=True),
        Column("Agency", wraps=True, optional=True),
        Column("Phone", optional=True),
        Column("Checked in", optional=True),
    ]
    empty = "No units yet. Check one in: /unit Medic 12 als"
    return Table("Units", columns, Rows(units, row), empty)


def status_text(incident: Incident, unit: Unit) -> str:
    where = hospital_name(incident, unit.trips[-1].hospital) if unit.trips else ""
    if unit.load:
        return joined(f"to {where or '?'}", _eta(incident, unit.load.due))
    if unit.status == "at hospital" and where:
        return f"at {where}"
    return joined(unit.status, _eta(incident, unit.due))


def _eta(incident: Incident, due: datetime | None) -> str:
    return f"ETA {incident.clock(due)}" if due else ""


def _next_step(unit: Unit, tired: bool) -> str:
    match unit.status:
        case "inbound" | "at hospital" | "rehab":
            return line("/unit", unit.name)
        case "transporting":
            return line("/arrived", unit.name)
        case "staged" if tired:
            return line("/rehab", unit.name)
    return ""


def _trips(incident: Incident, units: Sequence[Unit]) -> Table | None:
    def row(made: tuple[Unit, int, Trip]) -> Row:
        unit, number, trip = made
        tags = sorted(patient.tag for patient, _ in trip.riders.values())
        cells: Cells = [
            unit.label,
            str(number),
            dated_cell(incident, trip.first.left),
            dated_cell(incident, trip.arrived),
            hospital_name(incident, trip.hospital) or "?",
            by_color(incident.plan, trip.colors),
            joined(*tags),
        ]
        return Row(f"trip:{unit.name}:{number}", cells, edit=line("/edit", *tags[:1]))

    trips = [(unit, n, trip) for unit in units for n, trip in enumerate(unit.trips, start=1)]
    trips.sort(key=lambda made: made[-1].first.order)
    columns = [
        Column("Unit"),
        Column("Trip", number=True),
        *map(Column, ("Departed", "Arrived", "To")),
        Column("Patients", wraps=True),
        Column("Tags", wraps=True, optional=True),
    ]
    return Table("Trips", columns, Rows(trips, row)) if trips else None
