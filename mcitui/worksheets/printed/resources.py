"""The resource request log and the staging log."""

from collections.abc import Sequence
from datetime import datetime

from msgspec.structs import replace

from mcitui.common.text import joined
from mcitui.incident import Incident
from mcitui.incident.units import Trip, Unit
from mcitui.model import Request
from mcitui.worksheets import agency
from mcitui.worksheets.activity.event_text import quantity
from mcitui.worksheets.cells import Cells, dated_cell, trimmed
from mcitui.worksheets.formatting import resource
from mcitui.worksheets.operations.resources import supplies, trailer_stock
from mcitui.worksheets.sheet import Column, Row, Sheet, Table

_MOST_TRIPS = 6  # that the packet lists for one unit


def requests(incident: Incident, now: datetime, brief: bool = False) -> Sheet | None:
    """The packet's copy has no rows to write in, and only the stock that was drawn on."""
    tables = [
        _requests(incident, brief),
        replace(supplies(incident), empty="", blank_rows=0 if brief else 3),
        trailer_stock(incident, only_drawn_on=brief),
    ]
    used = [table for table in tables if table.rows or table.blank_rows]
    return agency.worksheet(incident, "resources", "Resource Request Log", used) if used else None


def _requests(incident: Incident, brief: bool) -> Table:
    rows = []
    for request in incident.requests:
        cells: Cells = [
            str(request.number),
            f"{request.at:%m/%d}",
            f"{request.at:%H%M}",
            quantity(request.count, request.what),
            request.source,
            request.callback,
            dated_cell(incident, request.due),
            dated_cell(incident, max(request.arrivals, default=None)),
            _status(incident, request),
        ]
        rows.append(Row(request.id, cells))
    columns = [
        *map(Column, ("No.", "Date", "Time")),
        *(Column(heading, wraps=True) for heading in ("Request", "From", "Call-back")),
        *map(Column, ("ETA", "Arrived")),
        Column("Status", wraps=True),
    ]
    return Table("Requests", columns, rows, blank_rows=0 if brief else 3 if rows else 14)


def _status(incident: Incident, request: Request) -> str:
    came = f"{request.filled} of {request.count} came"
    if request.cancelled:
        return joined(request.filled and came, f"canceled {incident.clock(request.cancelled)}")
    return came if request.outstanding else "filled"


def staging(incident: Incident, now: datetime, brief: bool = False) -> Sheet | None:
    """A row for each unit. The tracking log says whom it carried."""
    rows = [_unit_row(incident, unit, brief) for unit in incident.units_in_order]
    if brief and not rows:
        return None
    columns = [
        *map(Column, ("Unit", "Type")),
        Column("Agency", wraps=True),
        *map(Column, ("Phone", "Checked in")),
        Column("Trips: departed, patients, hospital", wraps=True),
        Column("Last status"),
    ]
    table = Table("", columns, rows, blank_rows=0 if brief else 3 if rows else 29)
    table = trimmed(table, "Type", "Agency", "Phone", "Checked in") if brief else table
    return agency.worksheet(incident, "staging", "Staging Log", [table])


def _unit_row(incident: Incident, unit: Unit, brief: bool) -> Row:
    cells: Cells = [
        unit.label,
        resource(unit.kind or ""),
        unit.agency,
        unit.phone,
        dated_cell(incident, unit.checked_in),
        _trips(incident, unit.trips, brief),
        joined(unit.status, incident.clock(unit.since), by=" "),
    ]
    return Row(unit.name, cells)


def _trips(incident: Incident, trips: Sequence[Trip], brief: bool) -> str:
    if brief and len(trips) > _MOST_TRIPS:
        first, last = _trip(incident, trips[0]), _trip(incident, trips[-1])
        return f"{first}; {len(trips) - 2} more trips; {last}"
    return "; ".join(_trip(incident, trip) for trip in trips)


def _trip(incident: Incident, trip: Trip) -> str:
    where = incident.hospital_label(trip.hospital) or "an unknown destination"
    return joined(incident.clock(trip.first.left), f"{len(trip.riders)} to {where}")
