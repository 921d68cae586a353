"""Each position's checklist, stamped with the times, and its lines of reporting."""

from collections.abc import Mapping
from datetime import datetime

from mcitui.common.text import joined
from mcitui.incident import Incident
from mcitui.incident import events as ev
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

DUTY_COLUMNS = (
    Column("Done"),
    Column("Time"),
    Column("No.", number=True),
    Column("Duty", wraps=True),
)


def sheet(incident: Incident, now: datetime, position: str = "") -> Sheet:
    """The given position comes first, and then every other that has duties."""
    plan, ticks = incident.plan, duties_done(incident)
    jobs = [other for other in plan.positions if other.duties or other.key == position]
    blocks: list[Table] = []
    for job in sorted(jobs, key=lambda other: other.key != position):
        blocks += [_checklist(incident, job, ticks), *lines_of_reporting(incident, job)]
    return Sheet("checklists", "Job Checklists", blocks)


def duties_done(incident: Incident) -> dict[tuple[str, int], datetime]:
    """When each was done, by position and number."""
    latest = incident.scene.last_by(ev.DutyTicked, lambda event: (event.position, event.duty))
    return {duty: fact.at for duty, fact in latest.items() if fact.event.done}


def job_title(incident: Incident, job: Position, done: int) -> str:
    holder = incident.scene.holders.get(job.key)
    progress = done and f"{done} of {len(job.duties)} done"
    return joined(job.title, holder and holder.event.name, progress, by=" · ")


def _checklist(
    incident: Incident, job: Position, ticks: Mapping[tuple[str, int], datetime]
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
    return Table(
        job_title(incident, job, done),
        DUTY_COLUMNS,
        Rows(numbers, row),
        "The plan lists no duties for this position. Note what you do: /log TEXT",
    )


def lines_of_reporting(incident: Incident, job: Position) -> list[Table]:
    """Who is above and below the position, if anyone is."""
    plan, holders = incident.plan, incident.scene.holders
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
    return [Table(f"{job.title}: lines of reporting", columns, rows)] if rows else []
