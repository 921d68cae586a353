"""What a size-up says besides its count: what happened, and where."""

import re
from itertools import takewhile

from mcitui.parser.language.attempt import Attempt
from mcitui.parser.language.clinical import words
from mcitui.parser.language.remarks import log_line
from mcitui.parser.language.spans import GLUE, HOSPITAL_NEWS, MOVES, Clause, Kind, Span, kinds
from mcitui.parser.language.statements import statements_in
from mcitui.parser.patient_line import Step
from mcitui.parser.words import quote_always

_RANGE = re.compile(
    r"(?i)(?<![\w-])([0-9]{1,3}) ?(?:(?:to|-|or) ?([0-9]{1,3})|or so|ish)\+? (?:\w+ )?"
    r"(?:patients|pts|victims|vics|casualties|injured|wounded|hurt|down)\b"
)
_ROAD = re.compile(
    r"(?i)\b(?:(?:i-?|hwy|highway|interstate|route|us|mile|mm) ?[0-9]|county r"
    r"|[0-9]+ (?:\w+ ){1,2}(?:st|street|ave|avenue|rd|road|blvd|dr|drive)\b)"
)
_LEAD_IN = re.compile("(?i)^(?:the )?(?:incident|call) is (?:an? )?")
_PLACE = re.compile(r"(?i)\b(?:at|(?<!head )on|near|inside|outside|in the)\b ")
_OTHER_NEWS = (
    HOSPITAL_NEWS
    | (MOVES - {Kind.GOING})
    | {Kind.HOSPITAL, Kind.CATEGORY, Kind.MORE, Kind.IF, Kind.NOT}
)
_UNNAMED = re.compile("Incident [0-9/]+ [0-9]+")  # what a start with no name gives
_MISHAPS = words("vs versus crash mvc mva rollover pileup collapse explosion shooting derailment")
_CAPACITY_WORDS = frozenset({"can", "hold", "holds", "seats", "carry", "fits"})
_COUNT_WORDS = GLUE | {Kind.COUNT, Kind.ESTIMATE, Kind.TOTAL, Kind.WISH, Kind.BREAK}


def fit_range(attempt: Attempt, clause: Clause) -> list[Step]:
    """`8 to 10 victims` is an estimate of ten, since too few ambulances is the worse mistake."""
    found = _RANGE.search(attempt.text_of(clause))
    is_other_news = clause.has(*_OTHER_NEWS) or clause.mentions(_CAPACITY_WORDS)
    if not found or is_other_news or int(found[1]) >= int(found[2] or 1000):
        return []
    if any(
        not (unit.weak or unit.next.is_text or unit.next.is_a(Kind.SAYS))
        for unit in clause.every(Kind.UNIT)
    ):
        return []
    return [f"/estimate {found[2] or found[1]}"]


def tells_what_happened(attempt: Attempt, clause: Clause) -> bool:
    """`school bus vs grain truck on Hwy 6`, said before anything else of the kind."""
    is_first = not (attempt.incident.scene.detail("nature") or attempt.incident.patients)
    is_first = is_first and not statements_in(attempt.text_of(clause))
    is_told = clause.mentions(_MISHAPS) and not clause.has(Kind.WISH, Kind.NOT, Kind.IF)
    return is_first and is_told and len(clause) > 2


def describe_scene(attempt: Attempt, clause: Clause) -> list[Step]:
    """Fill the command worksheet's blanks. Whatever has no blank goes in the log."""
    before = list(takewhile(lambda span: not _starts_count(attempt, span), clause))
    if on_scene := [place for place, span in enumerate(before) if span.is_a(Kind.STAGED)]:
        del before[: on_scene[-1] + 1]  # the report opens with who is speaking
    if says := next((span for span in before if span.is_a(Kind.SAYS)), None):
        speaker = [*says.earlier()][::-1]
        before = before[: before.index([*speaker, says][0])]
    while before and before[-1].is_a(*_COUNT_WORDS):
        del before[-1]
    while before and before[0].is_a(Kind.GOING, *_COUNT_WORDS - {Kind.COUNT}):
        del before[0]
    text = attempt.text_of(before)
    text, is_mishap = _LEAD_IN.sub("", text), clause.mentions(_MISHAPS)
    road, place = _ROAD.search(text), _PLACE.search(text)
    if place and not (road and road.start() < place.start()):
        nature, location = text[: place.start()], text[place.end() :]
    else:
        nature, location = (text[: road.start()], text[road.start() :]) if road else (text, "")
    details = {
        "nature": nature.strip(" ,;-") or text.partition(" at ")[0] * is_mishap,
        "location": location.split(",")[0].strip(" ;-"),
    }
    is_first_report = len(details["nature"].split()) > 1 and not attempt.incident.patients
    is_plain = is_first_report or is_mishap or bool(location)
    is_new = not any(value and attempt.incident.scene.detail(key) for key, value in details.items())
    steps: list[Step] = [
        f"/set {key} {quote_always(value)}"
        for key, value in details.items()
        if value and is_plain and is_new
    ]
    if (
        steps
        and details["nature"]
        and (is_mishap or location)
        and _UNNAMED.fullmatch(attempt.incident.name)
    ):
        steps.append(f"/set name {quote_always(details['nature'])}")
    steps += [line for line in statements_in(attempt.text_of(clause)) if line.startswith("/set")]
    unsaid = [span for span in clause if span.is_a(Kind.WORD) and not (steps and span in before)]
    return [*steps, log_line(attempt.text_of(clause))] if unsaid else steps


def _starts_count(attempt: Attempt, span: Span) -> bool:
    counted = span.after(kinds(Kind.TOTAL))
    is_count = span.is_a(Kind.COUNT) and counted.is_a(Kind.PATIENT, Kind.CATEGORY)
    is_count = is_count or (span.used and isinstance(span.value, int))
    return is_count or bool(_RANGE.match(attempt.line, span.start))
