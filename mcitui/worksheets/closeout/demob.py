"""Demobilization: what stands between now and accounting foreveryone, and how to fix it."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from mcitui.common.text import date_and_time, joined, plural
from mcitui.incident import Incident
from mcitui.rules.audit import Problem, problems
from mcitui.worksheets.formatting import patient_totals, whereabouts
from mcitui.worksheets.sheet import Column, Field, Fields, Row, Sheet, Table

TITLE = "Demobilization"

_ROUTINE = {"unit_not_released": "Not released", "arrival_unconfirmed": "Arrival not confirmed"}
_TO_A_ROW = 100
_STOPS = "blocked"
_STEP_COLUMNS = (Column("Next"), Column("Why", wraps=True))
_PROBLEM_COLUMNS = (Column("Problem", wraps=True), Column("Enter", wraps=True), Column("Closing"))


def sheet(incident: Incident, now: datetime) -> Sheet:
    """For the screen, where each row leads to its fix."""
    found = problems(incident, now)
    rows = [row for problem in found for row in _rows(problem)]
    units = [index for index, row in enumerate(rows) if row.key.startswith("unit_not_released")]
    if len(units) > 1:
        cells = [f"{len(units)} units are not released", "Release all", _STOPS]
        rows.insert(units[0], Row("units", cells, do="/release all"))
    blocks = [
        Table(patient_totals(incident), _STEP_COLUMNS, _steps(incident, found)),
        Table("Audit", _PROBLEM_COLUMNS, rows, empty="Everyone and everything is accounted for."),
    ]
    return Sheet("demob", TITLE, blocks)


def form(incident: Incident, now: datetime) -> Sheet:
    """For paper: how the incident ended, and what was still open."""
    found, closed = problems(incident, now), incident.scene.closed
    closing = [
        Field("Began", date_and_time(incident.header.started)),
        Field("Closed", date_and_time(closed.at) if closed else "Not yet"),
    ]
    if closed and closed.entry.recorder:
        closing.append(Field("Closed by", closed.entry.recorder))
    if closed and closed.event.reason:
        closing.append(Field("Reason for closing", closed.event.reason, tone="attention"))
    if late := _late_entries(incident):
        closing.append(Field("Since closing", late))
    counts = whereabouts(incident)
    places = Table(
        patient_totals(incident),
        [Column(place, number=True) for place in counts],
        [Row("counts", [str(count) for count in counts.values()])],
    )
    blocking = sum(problem.blocks for problem in found)
    audit = Table(
        f"Audit: {plural(len(found), 'problem')} open, {blocking} blocking",
        [Column("Problem", wraps=True), Column("Blocks closing")],
        [
            Row(text, [text, "yes" if blocks else "no"])
            for text, blocks in _gathered(incident, found)
        ],
    )
    signed = Fields("Reviewed with command", [Field("Name", ""), Field("Signature", "")])
    return Sheet("demob", TITLE, [Fields("", closing), places, audit, signed])


def _gathered(incident: Incident, found: Sequence[Problem]) -> Iterator[tuple[str, bool]]:
    """Each problem, but for the two routine kinds, which would fill pages a line at a time."""
    units = incident.units_in_order
    routine = {
        "unit_not_released": [unit.name for unit in units if unit.status != "released"],
        "arrival_unconfirmed": [p.tags[0] for p in found if p.kind == "arrival_unconfirmed"],
    }
    for problem in found:
        if problem.kind not in _ROUTINE:
            yield problem.text, problem.blocks
            continue
        names = routine.pop(problem.kind, [])
        for first in range(0, len(names), _TO_A_ROW):
            some = ", ".join(names[first : first + _TO_A_ROW])
            yield f"{_ROUTINE[problem.kind]}: {some}", problem.blocks


def _steps(incident: Incident, found: Sequence[Problem]) -> list[Row]:
    closed, blocking = incident.scene.closed, sum(problem.blocks for problem in found)
    if closed:
        state = joined(f"Closed {date_and_time(closed.at)}", closed.event.reason, by=": ")
        first = ("/reopen", joined(state, _late_entries(incident), by=". "))
    elif blocking:
        first = ("/close", f"First fix {plural(blocking, 'problem')} below")
    else:
        first = ("/close", "Nothing stops you from closing")
    steps = [
        first,
        *([("/close!", "Or close with them open, and say why")] if blocking and not closed else []),
        ("/print", "Choose what to print. Ctrl+O prints the whole packet"),
        ("/export", "Save sheets as PDF, CSV, XLSX or text"),
        ("/reconcile", "Compare with a hospital's list, from a FILE"),
    ]
    return [Row(line, [line, why], edit=line) for line, why in steps]


def _rows(problem: Problem) -> Iterator[Row]:
    stops, patient = _STOPS if problem.blocks else "", next(iter(problem.tags), "")
    for index, fix in enumerate(problem.fixes):
        yield Row(
            f"{problem.kind} {fix.line}",
            ["  or", fix.label, ""] if index else [problem.text, fix.label, stops],
            tone="plain" if problem.blocks else "quiet",
            do=fix.line if fix.whole else "",
            edit="" if fix.whole else fix.line,
            patient=patient,
        )


def _late_entries(incident: Incident) -> str:
    late = incident.scene.closed and sum(map(incident.is_late, incident.ledger.entries.values()))
    return plural(late, "late entry", "late entries") if late else ""
