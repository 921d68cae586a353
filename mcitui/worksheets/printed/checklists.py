"""Each position's checklist, with the times that its duties were done and its blanks filled."""

from collections.abc import Iterator
from datetime import datetime
from itertools import groupby

from mcitui.common.text import joined
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.plans.schema import Position
from mcitui.worksheets import agency
from mcitui.worksheets.cells import dated_cell
from mcitui.worksheets.operations.organization import reporting_to
from mcitui.worksheets.sheet import Block, Column, Prose, Row, Sheet, Table

_OWN_PAGE = 10  # duties; a checklist this long is printed to be handed to someone
_BLANK = "_" * 12

_COLUMNS = (Column("Done"), Column("Time"), Column("No.", number=True), Column("Duty", wraps=True))


def sheet(
    incident: Incident, now: datetime, position: str = "", brief: bool = False
) -> Sheet | None:
    """The packet has the checklists that were used, and their open duties by number only."""
    latest = incident.scene.last_by(ev.DutyTicked, lambda event: (event.position, event.duty))
    done = {duty: fact.at for duty, fact in latest.items() if fact.event.done}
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
            blocks += _reporting(incident, job)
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
    holder = incident.scene.holders.get(job.key)
    progress = times and f"{len(times)} of {len(job.duties)} done"
    title = joined(job.title, holder and holder.event.name, progress, by=" · ")
    own_page = not brief and not first and len(job.duties) >= _OWN_PAGE
    return Table(title, _COLUMNS, rows, new_page=own_page)


def _reporting(incident: Incident, job: Position) -> Iterator[Table]:
    """Who is above and below the position, and since when."""
    plan = incident.plan
    others = [("I report to", job.reports_to)] if job.reports_to else []
    others += [("Reports to me", other.key) for other in reporting_to(plan, job.key)]
    rows = []
    for relation, key in others:
        holder = incident.scene.holders.get(key)
        held = (holder.event.name, incident.clock(holder.at)) if holder else ("", "")
        rows.append(Row(key, [relation, plan.title_of(key), *held]))
    if rows:
        columns = [Column("Who"), Column("Position"), Column("Name", wraps=True), Column("Since")]
        yield Table(f"{job.title}: lines of reporting", columns, rows)
