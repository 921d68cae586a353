"""The radio reports, ready to read aloud, with when each was given and is next due."""

import heapq
from collections.abc import Mapping, Sequence
from datetime import datetime
from functools import cached_property

from mcitui.common.text import joined
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.incident.record import Fact
from mcitui.model import DETAILS, Category, Patient, Status
from mcitui.plans.schema import Report
from mcitui.rules import radio
from mcitui.rules.alarms import reports_in_force
from mcitui.rules.timers import report_due
from mcitui.worksheets.cells import Rows, dated_cell
from mcitui.worksheets.formatting import hospital_name, line
from mcitui.worksheets.redaction import NameRedactor
from mcitui.worksheets.sheet import Column, Row, Sheet, Table, Tone

_SHOWN = 10  # patient reports
_MOST_SHOWN = 50  # when that many reds and yellows are still to be reported


def sheet(incident: Incident, now: datetime) -> Sheet:
    """Reports on a timer come first. The order never changes, so a report is where it was."""
    script = _Script(incident, now)
    reports = sorted(reports_in_force(incident), key=lambda report: report.every is None)
    return Sheet("radio", "Radio Reports", [script.table(report) for report in reports])


class _Script:
    def __init__(self, incident: Incident, now: datetime) -> None:
        self.incident, self.now = incident, now
        self.blanks = radio.incident_blanks(incident, now)
        self.given = incident.scene.last_by(ev.ReportGiven, lambda e: (e.report, e.about))

    @cached_property
    def names(self) -> NameRedactor:
        return NameRedactor(self.incident.plan, self.incident.ledger.entries.values())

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
        lines = radio.compose(report, self.blanks)
        templates = ["", *report.lines][-len(lines) :]  # a caution may lead them
        rows = [
            Row(
                f"report:{report.key}:{n}", [text], tone, do, _undo(given) or self.fill_in(template)
            )
            for n, (text, template) in enumerate(zip(lines, templates, strict=True))
        ]
        title = self.title(
            report, f"given {self.incident.clock(given.at)}" if given else "not given"
        )
        return Table(title, [Column("Say", wraps=True)], rows)

    def fill_in(self, template: str) -> str:
        """The line that records the first detail that this part of a report lacks."""
        missing = (key for key in DETAILS if f"{{{key}}}" in template and not self.blanks[key])
        return next((line("/set", key) for key in missing), "")

    def for_hospitals(self, report: Report) -> Table:
        incident = self.incident

        def row(code: str) -> Row:
            blanks = radio.hospital_blanks(incident, code)
            return self.row(report, hospital_name(incident, code), [code], blanks)

        codes = [
            code
            for code in incident.hospitals
            if incident.census[code].load.total() or incident.census[code].sent.total()
        ]
        empty = "No hospital has been sent anyone. Send a patient: 4869 > m12"
        return Table(self.title(report), _columns("Hospital"), Rows(codes, row), empty)

    def for_patients(self, report: Report) -> Table:
        def row(patient: Patient) -> Row:
            blanks = radio.patient_blanks(self.incident, patient)
            blanks["complaint"] = blanks["complaint"] and self.names.strike(blanks["complaint"])
            return self.row(report, patient.tag, [patient.tag, *patient.other_tags], blanks)

        def is_reported(patient: Patient) -> bool:
            return any(
                (report.key, tag) in self.given for tag in (patient.tag, *patient.other_tags)
            )

        def priority(patient: Patient) -> tuple[object, ...]:
            """Higher is first: the unreported, the most urgent, the latest to leave."""
            left = patient.legs[-1].order if patient.legs else patient.order
            return (
                not is_reported(patient),
                -patient.category.routed_as.rank,
                bool(patient.legs),
                left,
            )

        subjects = [
            patient
            for patient in self.incident.patients
            if patient.status is Status.EN_ROUTE
            or (patient.waiting and (patient.assigned or report.before_transport))
        ]
        pressing = sum(p.category is not Category.GREEN and not is_reported(p) for p in subjects)
        shown = heapq.nlargest(min(max(_SHOWN, pressing), _MOST_SHOWN), subjects, key=priority)
        cut = f"{len(shown)} of {len(subjects)}, unreported first" if subjects[len(shown) :] else ""
        empty = "Nobody is en route. Send a patient: 4869 > m12"
        return Table(self.title(report, cut), _columns("Tag"), Rows(shown, row), empty)

    def row(self, report: Report, name: str, keys: Sequence[str], own: Mapping[str, str]) -> Row:
        """The subject goes by the first of `keys`, and may have been reported under another."""
        given = max(filter(None, (self.given.get((report.key, k)) for k in keys)), default=None)
        lines = radio.compose(report, {**self.blanks, **own})
        speech = " ".join(text if text.endswith((".", "?", "!")) else f"{text}." for text in lines)
        return Row(
            f"report:{report.key}:{keys[0]}",
            [name, dated_cell(self.incident, given.at if given else None), speech],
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
        timer = (
            f"{'DUE since' if self.is_due(report) else 'next due'} {self.incident.clock(due)}"
            if due
            else ""
        )
        return joined(report.title, remark, timer, by=" · ")


def _columns(subject: str) -> list[Column]:
    return [Column(subject), Column("Given"), Column("Say", wraps=True)]


def _undo(given: Fact[ev.ReportGiven] | None) -> str:
    return line("/undo", given.entry.id) if given else ""
