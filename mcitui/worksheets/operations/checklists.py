"""Each position's checklist, stamped with the times, and its lines of reporting."""

from collections.abc import Mapping
from datetime import datetime

from mcitui.common.text import joined
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.incident.record import Fact
from mcitui.plans.schema import Position
from mcitui.worksheets.cells import Rows, dated_cell
from mcitui.worksheets.formatting import line
from mcitui.worksheets.operations.organization import (
    HOLDER_COLUMNS,
    assign_line,
    holder_cells,
    reporting_to,
)
from mcitui.worksheets.sheet import Column, Row, Sheet, Table

Holders = Mapping[str, Fact[ev.PositionAssigned]]


def sheet(incident: Incident, now: datetime, position: str = "") -> Sheet:
    """The given position comes first, and then every other that has duties."""
    plan, holders = incident.plan, incident.scene.holders
    latest = incident.scene.last_by(ev.DutyTicked, lambda event: (event.position, event.duty))
    ticks = {duty: fact.at for duty, fact in latest.items() if fact.event.done}
    jobs = [other for other in plan.positions if other.duties or other.key == position]
    blocks = []
    for job in sorted(jobs, key=lambda other: other.key != position):
        blocks.append(_checklist(incident, job, holders, ticks))
        if (lines := _reporting(incident, job, holders)).rows:
            blocks.append(lines)
    return Sheet("checklists", "Job Checklists", blocks)


def _checklist(
    incident: Incident, job: Position, holders: Holders, ticks: Mapping[tuple[str, int], datetime]
) -> Table:
    def row(number: int) -> Row:
        at = ticks.get((job.key, number))
        cells = [
            "[x]" if at else "[ ]",
            dated_cell(incident, at),
            str(number),
            job.duties[number - 1],
        ]
        toggle = line("/untick" if at else "/tick", job.key, number)
        return Row(f"duty:{job.key}:{number}", cells, "quiet" if at else "plain", toggle, toggle)

    numbers = range(1, len(job.duties) + 1)
    done = sum((job.key, number) in ticks for number in numbers)
    holder = holders.get(job.key)
    progress = f"{done} of {len(numbers)} done" if done else ""
    return Table(
        joined(job.title, holder.event.name if holder else "", progress, by=" · "),
        [Column("Done"), Column("Time"), Column("No.", number=True), Column("Duty", wraps=True)],
        Rows(numbers, row),
        "The plan lists no duties for this position. Note what you do: /log TEXT",
    )


def _reporting(incident: Incident, job: Position, holders: Holders) -> Table:
    plan = incident.plan
    others = [("I report to", job.reports_to)] if job.reports_to else []
    others += [("Reports to me", other.key) for other in reporting_to(plan, job.key)]
    rows = [
        Row(
            f"reporting:{job.key}:{key}",
            [relation, plan.title_of(key), *holder_cells(incident, holders.get(key))],
            edit=assign_line(key, holders.get(key)),
        )
        for relation, key in others
    ]
    columns = [Column("Who"), Column("Position", wraps=True), *HOLDER_COLUMNS]
    return Table(f"{job.title}: lines of reporting", columns, rows)
