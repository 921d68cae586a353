"""Each position's checklist, with the times that its duties were done and its blanks filled."""

from datetime import datetime
from itertools import groupby

from mcitui.common.text import joined
from mcitui.incident import Incident
from mcitui.plans.schema import Position
from mcitui.worksheets import agency
from mcitui.worksheets.cells import dated_cell
from mcitui.worksheets.operations.checklists import (
    DUTY_COLUMNS,
    duties_done,
    job_title,
    lines_of_reporting,
)
from mcitui.worksheets.sheet import Block, Prose, Row, Sheet, Table

_OWN_PAGE = 10  # duties; a checklist this long is printed to be handed to someone
_BLANK = "_" * 12


def sheet(
    incident: Incident, now: datetime, position: str = "", brief: bool = False
) -> Sheet | None:
    """The packet has the checklists that were used, and their open duties by number only."""
    done = duties_done(incident)
    jobs = [job for job in incident.plan.positions if job.duties]
    if brief:
        jobs = [job for job in jobs if any(key == job.key for key, _ in done)]
        if not jobs:
            return None
    elif position:
        jobs = [job for job in jobs if job.key == position]
    blocks: list[Block] = []
    for job in jobs:
        times = {number: at for (key, number), at in done.items() if key == job.key}
        blocks.append(_checklist(incident, job, times, brief, first=not blocks))
        if not brief:
            blocks += lines_of_reporting(incident, job)
        elif rest := [n for n in range(1, len(job.duties) + 1) if n not in times]:
            blocks.append(Prose("", [f"Not checked off: {_ranges(rest)}."]))
    blocks = blocks or [Prose("", ["The plan lists no duties for this position."])]
    return agency.worksheet(incident, "checklists", "Job Checklists", blocks)


def _ranges(numbers: list[int]) -> str:
    """`3 to 9, 12`."""
    runs = ([n for _, n in run] for _, run in groupby(enumerate(numbers), lambda p: p[1] - p[0]))
    return ", ".join(f"{run[0]} to {run[-1]}" if run[1:] else str(run[0]) for run in runs)


def _checklist(
    incident: Incident, job: Position, times: dict[int, datetime], brief: bool, first: bool
) -> Table:
    form = agency.form_for(incident.plan, "checklists")
    values = agency.incident_values(incident)
    blanks = {b.duty: b.fields for b in (form.duties if form else ()) if b.position == job.key}
    rows = []
    for number, duty in enumerate(job.duties, 1):
        at = times.get(number)
        if at or not brief:
            fields = agency.fields(blanks.get(number, ()), values)
            lines = [f"{field.label}: {field.value or _BLANK}" for field in fields]
            text = joined(duty, joined(*lines, by="\n" if len(lines) > 4 else "     "), by="\n")
            cells = ("[x]" if at else "[  ]", dated_cell(incident, at), str(number), text)
            rows.append(Row(f"{job.key} {number}", cells))
    own_page = not brief and not first and len(job.duties) >= _OWN_PAGE
    return Table(job_title(incident, job, len(times)), DUTY_COLUMNS, rows, new_page=own_page)
