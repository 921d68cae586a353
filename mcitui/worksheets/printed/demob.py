"""How the incident ended, and everything that was still open."""

from datetime import datetime

from mcitui.common.text import date_and_time, joined, plural
from mcitui.incident import Incident
from mcitui.worksheets.closeout import overview, whereabouts
from mcitui.worksheets.closeout.open_items import open_items
from mcitui.worksheets.formatting import patient_totals
from mcitui.worksheets.sheet import Block, Column, Field, Fields, Row, Sheet, Table


def sheet(incident: Incident, now: datetime, brief: bool = False) -> Sheet | None:
    """The packet has it only when page 1 has no room for all the open items."""
    items, closed = open_items(incident, now), incident.scene.closed
    if brief and len(items) <= overview.MOST_OPEN_ITEMS:
        return None
    late = closed and sum(map(incident.is_late, incident.ledger.entries.values()))
    fields = [
        Field("Began", date_and_time(incident.started)),
        Field("Closed", date_and_time(closed.at) if closed else "Not yet"),
        Field("Closed by", closed.entry.recorder if closed else ""),
        Field("Closing remark", closed.event.reason if closed else ""),
        Field("Since closing", plural(late, "late entry", "late entries") if late else ""),
        Field("Tallied", patient_totals(incident)),
        Field("Where", whereabouts.in_a_line(incident)),
    ]
    rows = [
        Row(item.heading, [joined(item.heading, "; ".join(item.subjects), by=": ")])
        for item in items
    ]
    blocks: list[Block] = [
        Fields("", [field for field in fields if field.value]),
        Table("", [Column("Still open", wraps=True)], rows or [Row("", ["Nothing."])]),
        Fields("Reviewed with command", [Field("Name", ""), Field("Signature", "")]),
    ]
    return Sheet("demob", "Demobilization", blocks, shares_page=True)
