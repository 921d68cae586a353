"""What a wide screen has room for beside the tally: the hospitals, and the units away."""

from datetime import datetime

from mcitui.incident import Incident
from mcitui.incident.units import Unit
from mcitui.worksheets.cells import Rows
from mcitui.worksheets.operations import hospitals, staging
from mcitui.worksheets.sheet import Column, Row, Sheet, Table


def sheet(incident: Incident, now: datetime, width: int) -> Sheet:
    def row(unit: Unit) -> Row:
        return Row(
            unit.name, [unit.label, incident.clock(unit.since), staging.status_text(incident, unit)]
        )

    units = reversed(incident.units.values())
    away = [unit for unit in units if unit.status in ("transporting", "at hospital")]
    away.sort(key=lambda unit: unit.trips[-1].first.order, reverse=True)
    tables = [hospitals.brief_board(incident, now, width)]
    if away:
        columns = [Column(""), Column(""), Column("", wraps=True)]
        tables.append(Table(f"Units away: {len(away)}", columns, Rows(away, row), terse=True))
    return Sheet("sidebar", "", tables)
