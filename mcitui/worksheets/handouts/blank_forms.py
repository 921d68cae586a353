"""Paper for when the laptop dies: blank forms, which hold nothing from the record."""

from datetime import datetime

from mcitui.common.text import joined
from mcitui.incident import Incident
from mcitui.model import COLORS, Category
from mcitui.plans.schema import Plan
from mcitui.worksheets.closeout import tracking
from mcitui.worksheets.handouts import transfer
from mcitui.worksheets.sheet import ActivityLog, Column, Form, Row, Sheet, Table

TITLE = "Blank Forms"

_ROWS_ACROSS, _ROWS_DOWN = 21, 31  # what fills one page of either paper, landscape and portrait


def forms(incident: Incident, now: datetime) -> list[Form]:
    plan = incident.plan
    labels = dict.fromkeys(plan.label(each) for each in (*COLORS, Category.GRAY, Category.BLACK))
    log = Table(f"Categories: {', '.join(labels)}", tracking.ON_PAPER, [], blank_rows=_ROWS_ACROSS)
    units = ("Unit", "Kind", "Agency", "Phone", "Time in", "Time out")
    counts = [Column("Time"), *map(Column, labels), Column("Needs", wraps=True)]
    return [
        Sheet("blank-tracking", tracking.TITLE, [log], landscape=True),
        _hospitals(plan),
        _ruled("staging", "Staging Log", [*map(Column, units), Column("Assignment", wraps=True)]),
        _ruled("treatment", "Treatment Area Counts", counts),
        ActivityLog("blank-ics214", "", None, None, "", "", "", "", [], [], "", "", None),
        transfer.blank(refusal=False),
        transfer.blank(refusal=True),
    ]


def _ruled(name: str, title: str, columns: list[Column]) -> Sheet:
    return Sheet(f"blank-{name}", title, [Table("", columns, [], blank_rows=_ROWS_DOWN)])


def _hospitals(plan: Plan) -> Sheet:
    columns = [Column("Hospital", wraps=True), Column("Status and time")]
    for color in COLORS:
        columns += [
            Column(f"{plan.label(color)} {each}", category=color) for each in ("beds", "sent")
        ]
    rows = [
        Row(each.code, [joined(each.label, each.phone, by="\n"), *[""] * (len(columns) - 1)])
        for each in plan.hospitals
    ]
    table = Table("", columns, rows, blank_rows=max(1, _ROWS_ACROSS - 2 * len(rows)))
    return Sheet("blank-routing", "Hospital Beds and Routing", [table], landscape=True)
