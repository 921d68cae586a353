"""The after-action checklist, its narrative and critique, the hot wash, and what is due when."""

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from itertools import groupby
from operator import attrgetter

from mcitui.common.text import date_and_time, iso
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.plans.schema import Question
from mcitui.rules.alarms import deadlines_in_force
from mcitui.worksheets import agency
from mcitui.worksheets.cells import trimmed
from mcitui.worksheets.closeout.evidence import evidence_for
from mcitui.worksheets.formatting import line, patient_totals
from mcitui.worksheets.sheet import Block, Cell, Column, Field, Fields, Row, Sheet, Table

TITLE = "After-Action Checklist"

_QUESTION, _SHOWS = Column("Question", wraps=True), Column("The record shows", wraps=True)
_NOTE_COLUMNS = (Column("Note", wraps=True), Column("Owner", wraps=True), Column("Due", wraps=True))


def sheet(incident: Incident, now: datetime) -> Sheet:
    """For the screen, where Enter confirms a proposed answer."""
    answers = _answers(incident)
    blocks: list[Block] = []
    for title, questions in _sections(incident):
        columns = [_QUESTION, Column("Answer", wraps=True)]
        columns += [_SHOWS] if any(question.evidence for question in questions) else []
        rows = [
            _to_answer(incident, question, answers.get(question.key, ""), len(columns))
            for question in questions
        ]
        blocks.append(Table(title, columns, rows))
    add = Row("add", ["Add a note", "", ""], tone="quiet", edit="/lesson")
    blocks.append(Table("Hot wash", _NOTE_COLUMNS, [*_lessons(incident), add]))
    return Sheet("after-action", TITLE, [*blocks, *_deadlines(incident)])


def form(incident: Incident, now: datetime, brief: bool = False) -> Sheet:
    """For paper, where what is unanswered is left to fill in and nothing is proposed."""
    answers = _answers(incident)
    blocks: list[Block] = [_heading(incident)]
    for title, questions in _sections(incident):
        if all(question.kind == "yes-no" for question in questions):
            rows = [
                Row(q.key, [str(n), q.text, _answer(q, answers), evidence_for(incident, q).text])
                for n, q in enumerate(questions, 1)
            ]
            columns = [Column("No.", number=True), _QUESTION, Column("Answer"), _SHOWS]
            blocks.append(trimmed(Table(title, columns, rows), _SHOWS.heading))
        else:
            rows = [Row(q.key, [_asked(incident, q), _answer(q, answers)]) for q in questions]
            columns = [_QUESTION, Column("Answer", wraps=True)]
            essay = len(questions) == 1 and not answers.get(questions[0].key)
            blocks.append(Table(title, columns, rows, blank_rows=2 * essay, to_write_in=True))
    lessons = _lessons(incident)
    spare_rows = 0 if brief and lessons else 2
    blocks += [
        Table("Hot wash", _NOTE_COLUMNS, lessons, blank_rows=spare_rows),
        *_deadlines(incident),
    ]
    return agency.worksheet(incident, "after-action", TITLE, blocks)


def _answer(question: Question, answers: dict[str, str]) -> Cell:
    choices = ("YES", "NO") if question.kind == "yes-no" else ()
    return Cell(answers.get(question.key, ""), choices=choices)


def _answers(incident: Incident) -> dict[str, str]:
    return {f.event.question: f.event.answer for f in incident.scene.every(ev.QuestionAnswered)}


def _sections(incident: Incident) -> list[tuple[str, Sequence[Question]]]:
    groups = groupby(incident.plan.questions, attrgetter("section"))
    return [(title, list(questions)) for title, questions in groups]


def _to_answer(incident: Incident, question: Question, answer: str, width: int) -> Row:
    evidence = evidence_for(incident, question)
    proposed = "" if answer else evidence.answer
    cells = [question.text, f"{proposed}?" if proposed else answer, evidence.text]
    return Row(
        question.key,
        cells[:width],
        tone="attention" if proposed else "plain",
        do=line("/answer", question.key, proposed) if proposed else "",
        edit=line("/answer", question.key, answer or proposed),
    )


def _asked(incident: Incident, question: Question) -> str:
    shows = evidence_for(incident, question).text
    return f"{question.text} (The record shows: {shows}.)" if shows else question.text


def _heading(incident: Incident) -> Fields:
    units = incident.units_in_order
    first = [unit.label for unit in units if unit.checked_in or unit.trips][:3]
    recorder = incident.scene.last(ev.RecorderNamed)
    fields = [
        Field("Date of MCI", date_and_time(incident.started)),
        Field("Commander", agency.commanders(incident)),
        Field("First units", ", ".join(first)),
        Field("Patients", patient_totals(incident)),
        Field("Completed by", recorder.event.name if recorder else ""),
        Field("Signature", ""),
    ]
    return Fields("", fields)


def _lessons(incident: Incident) -> list[Row]:
    rows = []
    for fact in incident.scene.every(ev.LessonNoted):
        lesson, entry = fact.event, fact.entry
        edit = line("/lesson", lesson.text, owner=lesson.owner, due=lesson.due, replaces=entry.id)
        rows.append(Row(entry.id, [lesson.text, lesson.owner, lesson.due], edit=edit))
    return rows


def _deadlines(incident: Incident) -> Iterator[Table]:
    rows = []
    for deadline in deadlines_in_force(incident):
        due = incident.started + timedelta(hours=deadline.hours)
        when = Cell(f"{due:%a} {date_and_time(due)}", exact=iso(due))
        rows.append(Row(deadline.what, [deadline.what, when]))
    if rows:
        columns = [Column("What", wraps=True), Column("Due")]
        yield Table("Deadlines, from when the incident began", columns, rows)
