"""The resource log: what was asked for, what came, and what has been handed out."""

import math
from datetime import datetime
from typing import get_args

from mcitui.common.text import joined
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.incident.record import Fact
from mcitui.model import Request, UnitKind
from mcitui.plans.schema import Stock
from mcitui.rules.alarms import assess
from mcitui.rules.stock import issued as stock_issued
from mcitui.rules.timers import is_overdue
from mcitui.worksheets.cells import Cells, Rows, dated_cell
from mcitui.worksheets.formatting import line, span, unless_zero
from mcitui.worksheets.operations.alarm import ambulances
from mcitui.worksheets.operations.staging import kind_name
from mcitui.worksheets.sheet import Column, Fields, Row, Sheet, Table, Tone


def sheet(incident: Incident, now: datetime) -> Sheet:
    blocks: list[Table | Fields] = [
        Fields("Need", [ambulances(assess(incident))]),
        _requests(incident, now),
        supplies(incident),
    ]
    if incident.plan.stock:
        blocks.append(trailer_stock(incident))
    return Sheet("resources", "Resource Request Log", blocks)


def _requests(incident: Incident, now: datetime) -> Table:
    def row(request: Request) -> Row:
        overdue = is_overdue(request, now)
        cells: Cells = [
            str(request.number),
            dated_cell(incident, request.at),
            f"{request.count} {_what(request)}",
            dated_cell(incident, request.due),
            dated_cell(incident, request.arrivals[-1] if request.arrivals else None),
            _state(incident, request, now),
            request.source,
            request.callback,
            joined(*map(incident.unit_label, request.units)),
        ]
        ahead = (request.due - now).total_seconds() / 60 if request.due else 0
        edit = line(
            "/amend",
            request.number,
            count=request.count,
            eta=math.ceil(ahead) if ahead > 0 else None,
            **{"from": request.source},
            callback=request.callback,
        )
        tone: Tone = "attention" if overdue else "plain" if request.outstanding else "quiet"
        came = line("/filled", request.number) if request.outstanding else ""
        return Row(f"request:{request.id}", cells, tone, came, edit)

    columns = [
        Column("No.", number=True),
        Column("Time"),
        Column("Request", wraps=True),
        Column("ETA"),
        Column("Arrived"),
        Column("Status", wraps=True),
        Column("From", wraps=True, optional=True),
        Column("Call-back", wraps=True, optional=True),
        Column("Units", wraps=True, optional=True),
    ]
    empty = "Nothing requested. Ask for five ALS units, due in 15 min: /request 5 als eta=15"
    return Table("Requests", columns, Rows(incident.requests, row), empty)


def _what(request: Request) -> str:
    if request.what == "ambulance":
        return "ambulance" if request.count == 1 else "ambulances"
    return kind_name(request.what) if request.what in get_args(UnitKind) else request.what


def _state(incident: Incident, request: Request, now: datetime) -> str:
    partly = f"{request.filled} of {request.count} in" if request.filled else ""
    if request.cancelled:
        return joined(partly, f"canceled {incident.clock(request.cancelled)}")
    if not request.outstanding:
        return "filled"
    if request.due and is_overdue(request, now):
        return joined(partly, f"OVERDUE {span(now - request.due)}")
    return partly or "open"


def supplies(incident: Incident) -> Table:
    def row(fact: Fact[ev.SupplyIssued]) -> Row:
        issue, entry = fact.event, fact.entry.id
        cells: Cells = [
            dated_cell(incident, fact.at),
            str(issue.count),
            issue.item,
            issue.to,
            issue.store,
        ]
        edit = line(
            "/supply", issue.count, issue.item, to=issue.to, store=issue.store, replaces=entry
        )
        return Row(f"supply:{entry}:{fact.order[-1]}", cells, edit=edit)

    columns = [
        Column("Time"),
        Column("Qty", number=True),
        *(Column(heading, wraps=True) for heading in ("Item", "To", "From")),
    ]
    rows = Rows([*incident.scene.every(ev.SupplyIssued)], row)
    empty = "Nothing issued. Record some: /supply 10 blankets to=treatment"
    return Table("Supplies issued", columns, rows, empty)


def trailer_stock(incident: Incident, only_drawn_on: bool = False) -> Table:
    issued = stock_issued(incident)
    stock = [*+issued] if only_drawn_on else [s for s in incident.plan.stock if s.quantity]

    def row(shelf: Stock) -> Row:
        left = shelf.quantity - issued[shelf]
        item = f"{shelf.item} ({shelf.unit})" if shelf.unit else shelf.item
        cells = [shelf.store, item, str(shelf.quantity), unless_zero(issued[shelf]), str(left)]
        edit = line("/supply", 1, shelf.item, store=shelf.store)
        tone: Tone = "attention" if left <= 0 else "plain"
        return Row(f"stock:{shelf.store}:{shelf.item}", cells, tone, edit=edit)

    columns = [
        Column("Store"),
        Column("Item", wraps=True),
        *(Column(heading, number=True) for heading in ("Stocked", "Issued", "On hand")),
    ]
    return Table("Trailer stock", columns, Rows(stock, row))
