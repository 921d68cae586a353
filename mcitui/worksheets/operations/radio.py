"""The radio reports, ready to read aloud, with when each was given and is next due."""

import heapq
from collections.abc import Mapping, Sequence
from datetime import datetime

from mcitui.common.text import hhmm, joined
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.incident.record import Fact
from mcitui.model import Patient, Status
from mcitui.plans.schema import Report
from mcitui.rules import radio
from mcitui.rules.timers import report_due
from mcitui.worksheets.cells import Rows, time_cell
from mcitui.worksheets.formatting import hospital_name, line
from mcitui.worksheets.sheet import Column, Row, Sheet, Table, Tone

LATEST = 10  # patients en route who have a report


def sheet(incident: Incident, now: datetime) -> Sheet:
    """Reports on a timer come first. The order never changes, so a report is where it was."""
    script = _Script(incident, now)
    reports = sorted(incident.plan.reports, key=lambda report: report.every is None)
    return Sheet("radio", "Radio Reports", [script.table(report) for report in reports])


class _Script:
    def __init__(self, incident: Incident, now: datetime) -> None:
        self.incident, self.now = incident, now
        self.blanks = radio.incident_blanks(incident, now)
        self.given = incident.scene.last_by(ev.ReportGiven, lambda e: (e.report, e.about))

    def table(self, report: Report) -> Table:
        match report.per:
            case "incident":
                return self.whole(report)
            case "hospital":
                return self.for_hospitals(report)
            case "patient":
                return self.for_patients(report)

    def whole(self, report: Report) -> Table:
        given = self.given.get((report.key, ""))
        tone: Tone = "attention" if self.is_due(report) else "plain"
        do = line("/report", report.key)
        rows = [
            Row(f"report:{report.key}:{number}", [text], tone, do, _undo(given))
            for number, text in enumerate(radio.compose(report, self.blanks))
        ]
        title = self.title(report, f"given {hhmm(given.at)}" if given else "not given")
        return Table(title, [Column("Say", wraps=True)], rows)

    def for_hospitals(self, report: Report) -> Table:
        incident = self.incident

        def row(code: str) -> Row:
            blanks = radio.hospital_blanks(incident, code)
            return self.row(report, hospital_name(incident, code), [code], blanks)

        codes = [code for code in incident.hospitals if incident.census[code].sent.total()]
        empty = "No hospital has been sent anyone. Send a patient: 4869 > m12"
        return Table(self.title(report), _columns("Hospital"), Rows(codes, row), empty)

    def for_patients(self, report: Report) -> Table:
        def row(patient: Patient) -> Row:
            blanks = radio.patient_blanks(self.incident, patient)
            return self.row(report, patient.tag, [patient.tag, *patient.other_tags], blanks)

        en_route = [p for p in self.incident.patients if p.status is Status.EN_ROUTE]
        latest = heapq.nlargest(LATEST, en_route, key=lambda patient: patient.legs[-1].order)
        cut = f"the latest {LATEST} of {len(en_route)} en route" if len(en_route) > LATEST else ""
        empty = "Nobody is en route. Send a patient: 4869 > m12"
        return Table(self.title(report, cut), _columns("Tag"), Rows(latest, row), empty)

    def row(self, report: Report, name: str, keys: Sequence[str], own: Mapping[str, str]) -> Row:
        """The subject goes by the first of `keys`, and may have been reported under another."""
        given = max(filter(None, (self.given.get((report.key, k)) for k in keys)), default=None)
        lines = radio.compose(report, {**self.blanks, **own})
        speech = " ".join(text if text.endswith((".", "?", "!")) else f"{text}." for text in lines)
        return Row(
            f"report:{report.key}:{keys[0]}",
            [name, time_cell(given.at if given else None), speech],
            do=line("/report", report.key, keys[0]),
            edit=_undo(given),
        )

    def due(self, report: Report) -> datetime | None:
        scene = self.incident.scene
        return None if scene.closed or scene.stood_down else report_due(self.incident, report)

    def is_due(self, report: Report) -> bool:
        due = self.due(report)
        return due is not None and due <= self.now

    def title(self, report: Report, remark: str = "") -> str:
        due = self.due(report)
        timer = f"{'DUE since' if self.is_due(report) else 'next due'} {hhmm(due)}" if due else ""
        return joined(report.title, remark, timer, by=" · ")


def _columns(subject: str) -> list[Column]:
    return [Column(subject), Column("Given"), Column("Say", wraps=True)]


def _undo(given: Fact[ev.ReportGiven] | None) -> str:
    return line("/undo", given.entry.id) if given else ""
