"""`[@TIME] TAG [CATEGORY] [AGE/SEX] [complaint] [key=value] [+flag] [> UNIT [HOSPITAL]]`"""

from collections.abc import Sequence

from mcitui.common.errors import InputError
from mcitui.common.text import listed
from mcitui.model import Category, Status
from mcitui.parser import tally
from mcitui.parser.details import Details, read_details
from mcitui.parser.lookup import ResolvedTag
from mcitui.parser.result import ParseContext, ParsedLine
from mcitui.parser.sending import send
from mcitui.parser.tag_clause import take_subjects
from mcitui.parser.tokens import Token
from mcitui.parser.transport_clause import TransportClause, read_carriage, split_at_arrow
from mcitui.parser.words import read_minutes


def read_patient_line(context: ParseContext, words: list[Token]) -> ParsedLine:
    for word in words:
        word.check_quotes()
    head, tail = split_at_arrow(context, words)
    rest = list(head)
    subjects = take_subjects(context, rest, sent=tail is not None)
    details = read_details(context, rest, [each.patient for each in subjects if each.patient])
    if any(".." in word.bare for word in head[: len(head) - len(rest)]):
        _check_run(context, subjects, details)
    carriage = None if tail is None else _read_tail(context, tail, details)
    reading = reading_of(context, subjects, details, carriage)
    if len(words) == 1 and not rest and len(subjects) == 1:
        reading.scanned = reading.tags[0]
    return reading


def reading_of(
    context: ParseContext,
    subjects: Sequence[ResolvedTag],
    details: Details,
    carriage: TransportClause | None,
) -> ParsedLine:
    changes = tally.changes_for(context, subjects, details)
    reading = ParsedLine(
        text=tally.in_words(context, changes, details),
        events=[event for change in changes for event in change.events],
        tags=[change.after.tag for change in changes],
        warnings=tally.warnings_for(context, changes, details),
    )
    eta = read_minutes(details.stated["eta"]) if "eta" in details.stated else None
    leaves = carriage is not None and carriage.unit
    if eta is not None and not leaves:
        if any(change.after.status is not Status.EN_ROUTE for change in changes):
            raise InputError("An ETA needs a unit, as in 4869 > m12 eta=15.", word="eta=")
        carriage = carriage or TransportClause()
    if carriage:
        sent = send(context, changes, carriage, eta)
        named_only = reading.text.endswith((")", reading.tags[-1]))
        reading.text += f" {sent.text}" if named_only else f", {sent.text}"
        reading.events = [*reading.events, *sent.events]
        reading.tags = [*reading.tags, *sent.tags]
        reading.warnings += sent.warnings
    return reading


def _read_tail(context: ParseContext, tail: Sequence[Token], details: Details) -> TransportClause:
    names = []
    for word in tail:
        if word.bare.startswith("@"):
            context.take_time(word.raw)
        elif not details.take(word):
            names.append(word)
    return read_carriage(context.incident, names)


def _check_run(context: ParseContext, subjects: Sequence[ResolvedTag], details: Details) -> None:
    known = (each.patient for each in subjects if each.patient)
    others = [p for p in known if p.category not in (details.category, Category.UNTRIAGED)]
    if details.category and others:
        label = context.incident.plan.label(details.category)
        question = f"The run takes in {listed(map(context.patient_label, others), 3)}."
        context.doubt("..", question, f"to make them {label} too", "Or split the run around them")
