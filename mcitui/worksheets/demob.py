"""Demobilization: what stands between now and accounting for everyone, and how to mend it."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from mcitui.incident import Incident
from mcitui.rules.audit import Problem, problems
from mcitui.text import date_and_time, plural
from mcitui.worksheets.sheet import Column, Field, Fields, Row, Sheet, Table
from mcitui.worksheets.wording import census, joined, whereabouts

TITLE = "Demobilization"

_STEP_COLUMNS = (Column("Next"), Column("Why", wraps=True))
_PROBLEM_COLUMNS = (Column("Problem", wraps=True), Column("Enter", wraps=True), Column("Closing"))


def sheet(incident: Incident, now: datetime) -> Sheet:
    """For the screen, where each row leads to its mend."""
    found = problems(incident, now)
    rows = [row for problem in found for row in _rows(problem)]
    blocks = [
        Table(census(incident), _STEP_COLUMNS, _steps(incident, found)),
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
        census(incident),
        [Column(place, number=True) for place in counts],
        [Row("counts", [str(count) for count in counts.values()])],
    )
    audit = Table(
        f"Audit: {plural(len(found), 'problem')} open",
        [Column("Problem", wraps=True), Column("Stops closing")],
        [Row(each.text, [each.text, "yes" if each.blocks else "no"]) for each in found],
    )
    signed = Fields("Reviewed with command", [Field("Name", ""), Field("Signature", "")])
    return Sheet("demob", TITLE, [Fields("", closing), places, audit, signed])


def _steps(incident: Incident, found: Sequence[Problem]) -> list[Row]:
    closed, blocking = incident.scene.closed, sum(problem.blocks for problem in found)
    if closed:
        state = joined(f"Closed {date_and_time(closed.at)}", closed.event.reason, by=": ")
        first = ("/reopen", joined(state, _late_entries(incident), by=". "))
    elif blocking:
        first = ("/close", f"Mend {plural(blocking, 'problem')} below first, or give a reason")
    else:
        first = ("/close", "Nothing stops you from closing")
    steps = [
        first,
        ("/print", "Print the packet; its PDF is saved first"),
        ("/export", "Save sheets as PDF, CSV, XLSX or text"),
        ("/reconcile", "Compare with a hospital's list, from a FILE"),
    ]
    return [Row(line, [line, why], edit=line) for line, why in steps]


def _rows(problem: Problem) -> Iterator[Row]:
    stops, patient = "stops it" if problem.blocks else "", next(iter(problem.tags), "")
    for index, mend in enumerate(problem.mends):
        yield Row(
            f"{problem.kind} {mend.line}",
            ["  or", mend.label, ""] if index else [problem.text, mend.label, stops],
            tone="plain" if problem.blocks else "quiet",
            do=mend.line if mend.whole else "",
            edit="" if mend.whole else mend.line,
            patient=patient,
        )


def _late_entries(incident: Incident) -> str:
    late = incident.scene.closed and sum(map(incident.is_late, incident.ledger.entries.values()))
    return plural(late, "late entry", "late entries") if late else ""
