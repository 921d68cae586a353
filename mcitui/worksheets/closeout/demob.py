"""Demobilization: who is not accounted for, which duties are open, and the steps to close."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime

from mcitui.common.text import date_and_time, joined, listed, plural
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.model import Category
from mcitui.rules.audit import DUTIES, Problem, problems
from mcitui.worksheets.formatting import patient_totals
from mcitui.worksheets.sheet import Column, Row, Sheet, Table

_TO_A_LINE = 20  # tags; the row stays until the rest are confirmed
_COLUMNS = (Column("", wraps=True, min_width=58), Column("", wraps=True, min_width=18))


def sheet(incident: Incident, now: datetime) -> Sheet:
    """What is open about the patients comes first; with nothing there, closing does."""
    found = problems(incident, now)
    stops = [problem for problem in found if problem.blocks]
    stops.sort(key=lambda problem: _urgency(incident, problem))
    duties = [problem for problem in found if problem.kind in DUTIES]
    others = [problem for problem in found if not problem.blocks and problem.kind not in DUTIES]
    blocks = [
        _table(f"Not accounted for: {len(stops)}", stops) if stops else None,
        _table("Worth checking, but they do not stop closing", others) if others else None,
        Table(patient_totals(incident), _COLUMNS, _steps(incident, stops, duties)),
        _table(f"Open duties, which do not stop closing: {len(duties)}", duties)
        if duties
        else None,
    ]
    return Sheet("demob", "Demobilization", [*filter(None, blocks)])


def _urgency(incident: Incident, problem: Problem) -> int:
    """Reds first, and what is about no patient last."""
    patients = filter(None, map(incident.find, problem.tags))
    return min((patient.category.rank for patient in patients), default=len(Category))


def _steps(incident: Incident, stops: Sequence[Problem], duties: Sequence[Problem]) -> list[Row]:
    def step(command: str, text: str, *, whole: bool = False) -> Row:
        return Row(command, [text, command], do=command * whole, edit=command * (not whole))

    confirm = step("/wrapup", f"Confirm all {len(duties)} open duties below", whole=True)
    # Not first, where a spare Enter after the last problem would confirm calls that nobody made.
    later = [
        *([confirm] if len(duties) > 1 else []),
        step("/print", "Print: choose the sheets. Ctrl+O prints the whole packet"),
        step("/export", "Save sheets as PDF, CSV, XLSX or text"),
        step("/reconcile", "Compare with a hospital's own list"),
    ]
    steps = [
        step(f"/set {detail}", f"{words} is not recorded; the packet has a box for it")
        for detail, words in (("nature", "What happened"), ("location", "The location"))
        if not incident.scene.detail(detail)
    ]
    if not (incident.scene.last(ev.RecorderNamed) or "transport" in incident.scene.holders):
        steps.append(step("/me", "Your name is not recorded; the ICS 214 has a box for it"))
    if closed := incident.scene.closed:
        state = joined(f"Closed {date_and_time(closed.at)}", closed.event.reason, by=": ")
        return [*steps, *later, step("/reopen", joined(state, _late_entries(incident), by=". "))]
    if stops:
        return [*steps, step("/close!", "Close anyway, and say why"), *later]
    return [*steps, step("/close", "Everyone is accounted for. Close the incident"), *later]


def _table(title: str, found: Sequence[Problem]) -> Table:
    """Arrivals come a hospital to a row, since one phone call confirms them."""
    arrivals: dict[str, list[str]] = defaultdict(list)
    rows: list[Row] = []
    for problem in found:
        if problem.kind == "arrival_unconfirmed":
            arrivals[problem.hospital].append(problem.tags[0])
        else:
            rows += _rows(problem)
    for hospital, tags in arrivals.items():
        text = f"Arrival at {hospital} is not confirmed: {listed(tags, _TO_A_LINE)}"
        confirm = f"/arrived {','.join(tags[:_TO_A_LINE])}"
        rows.append(Row(f"arrivals:{hospital}", [text, "Arrived"], do=confirm))
    return Table(title, _COLUMNS, rows)


def _rows(problem: Problem) -> Iterator[Row]:
    for index, fix in enumerate(problem.fixes):
        yield Row(
            f"{problem.kind} {fix.line}",
            ["", f"or: {fix.label}"] if index else [problem.text, fix.label],
            do=fix.line if fix.whole else "",
            edit="" if fix.whole else fix.line,
            patient=next(iter(problem.tags), ""),
        )


def _late_entries(incident: Incident) -> str:
    late = incident.scene.closed and sum(map(incident.is_late, incident.ledger.entries.values()))
    return plural(late, "late entry", "late entries") if late else ""
