"""The second stage: each clause of a line, fitted to one of the things that can happen."""

from msgspec.structs import replace

from mcitui.common.errors import InputError
from mcitui.parser.language.attempt import Attempt
from mcitui.parser.language.clauses import Topic, mark_hedges, split_clauses, topic_of
from mcitui.parser.language.hospitals import fit_hospitals
from mcitui.parser.language.long_lines import shortened
from mcitui.parser.language.mark import mark
from mcitui.parser.language.named_patients import with_known_patients
from mcitui.parser.language.numbers import resolve_numbers
from mcitui.parser.language.opening import opens_with_tag, opens_with_unit
from mcitui.parser.language.patients import fit_patients, fit_tagless
from mcitui.parser.language.remarks import fit_declaration, fit_remark, fit_request
from mcitui.parser.language.ride_evidence import is_unnumbered
from mcitui.parser.language.size_up import describe_scene, fit_range, tells_what_happened
from mcitui.parser.language.spans import GLUE, MOVES, Clause, Hedge, Kind
from mcitui.parser.language.units import fit_units
from mcitui.parser.language.untagged import fit_counted
from mcitui.parser.patient_line import UNTAGGED, PatientLine, Step
from mcitui.parser.transport_clause import UNKNOWN, TransportClause

_REMOVALS = frozenset({"delete", "remove", "erase", "strike", "void", "undo", "cancel", "scratch"})


def marked(attempt: Attempt) -> Clause:
    """Quotes keep a patient's description as text. On any other line they hold what was heard."""
    spans = shortened(attempt.line, mark(attempt.context, attempt.line))
    line = resolve_numbers(attempt.context, Clause(spans))
    is_heard = any(span.text.count(" ") > 2 for span in line.every(Kind.QUOTED))
    is_of_a_patient = line.has(Kind.TAG, Kind.NO_TAG, Kind.ARROW) or line[0].is_a(Kind.NUMBER)
    words = attempt.line.replace('"', " ").split()
    if is_heard and words and not (is_of_a_patient or attempt.context.scanned):
        attempt.line = " ".join(words)
        return marked(attempt)
    return line


def fit(attempt: Attempt, line: Clause) -> list[Step]:
    if line[0].word in _REMOVALS and line[0].after().is_a(Kind.TAG) and _is_removal(line):
        advice = "/undo takes back the last entry, and /strike any other, as in /strike 4869."
        raise InputError(f"Patients are not deleted. {advice}", word=line[0].text)
    if opens_with_unit(attempt, line):
        line[0].become(Kind.UNIT, line[0].text)
    elif opens_with_tag(attempt, line):
        attempt.line = f"#{attempt.line}"
        line = marked(attempt)
    elif (
        line[0].is_a(Kind.NUMBER) and line[0].value is not None and line[0].next.is_a(Kind.CATEGORY)
    ):
        line[0].become(Kind.COUNT, line[0].value)
    if line[0].is_a(Kind.NO_TAG) and line[0].text == "?" and line.has(Kind.TAG):
        line[0].become(Kind.TAG, [UNTAGGED])
    clauses = split_clauses(with_known_patients(attempt, line))
    steps = []
    for earlier, clause in zip([None, *clauses], clauses, strict=False):
        if earlier and earlier[-1].is_a(Kind.AND) and earlier[0].is_a(Kind.WISH, Kind.IF):
            for span in clause:  # the wish may run on
                span.hedge = Hedge.PERHAPS
        mark_hedges(clause)
        steps += _fit_clause(attempt, clause, is_whole_line=len(clauses) == 1)
    is_for_all = any(s.after(GLUE | MOVES).is_a(Kind.HOSPITAL) for s in clauses[-1].every(Kind.ALL))
    return _with_one_hospital(steps) if is_for_all else steps


def _is_removal(line: Clause) -> bool:
    """And not a correction, as `scratch 4869, it is 4896` is."""
    return not line.has(Kind.RETURNED) and len(line.every(Kind.TAG)) == 1


def _with_one_hospital(steps: list[Step]) -> list[Step]:
    """`4861 on medic 12 and 4862 on medic 14, both to UIHC`."""
    last = steps[-1].transport if isinstance(steps[-1], PatientLine) else None
    for place, step in enumerate(steps):
        ride = step.transport if isinstance(step, PatientLine) else None
        if isinstance(step, PatientLine) and last and ride and ride.hospital in ("", UNKNOWN):
            steps[place] = replace(step, transport=TransportClause(ride.unit, last.hospital))
    return steps


def _fit_clause(attempt: Attempt, clause: Clause, *, is_whole_line: bool) -> list[Step]:
    topic, scanned = topic_of(clause), attempt.context.scanned
    if topic is Topic.PATIENTS:
        return fit_patients(attempt, clause)
    opening = next((span for span in clause if not span.is_a(*GLUE)), clause[0])
    is_other_news = opening.is_a(Kind.NO_TAG, Kind.COUNT) or (
        topic in (Topic.UNITS, Topic.HOSPITALS) and opening.is_a(Kind.UNIT, Kind.HOSPITAL)
    )
    if scanned and is_whole_line and not is_other_news and not _is_load_news(attempt, clause):
        return fit_tagless(attempt, clause, [scanned])
    if clause[0].is_a(Kind.ARROW, Kind.OPTION):
        raise InputError("Start with the tag, as in 4869 > m12.", word=clause[0].text)
    steps = (
        fit_request(attempt, clause)
        or fit_range(attempt, clause)
        or fit_counted(attempt, clause)
        or _fit_named(attempt, clause)
    )
    if any(isinstance(step, str) and step.startswith("/estimate") for step in steps):
        steps += describe_scene(attempt, clause)
    elif not steps and is_whole_line and tells_what_happened(attempt, clause):
        steps = describe_scene(attempt, clause)
    if steps := steps or fit_declaration(attempt, clause):
        return steps
    if opening.is_a(Kind.CATEGORY, Kind.PROFILE) and clause.has(Kind.PROFILE):
        if attempt.confirm("The tag is missing. Type it first, or add a patient with no tag."):
            return fit_tagless(attempt, clause, [UNTAGGED])
        raise InputError("Start with the tag.")
    return fit_remark(attempt, clause, is_whole_line=is_whole_line)


def _is_load_news(attempt: Attempt, clause: Clause) -> bool:
    return clause[0].is_a(Kind.UNIT) and clause.has(Kind.ARRIVED, Kind.AT, Kind.DIVERT)


def _fit_named(attempt: Attempt, clause: Clause) -> list[Step]:
    has_unit = any(not is_unnumbered(span) for span in clause.every(Kind.UNIT) if not span.weak)
    steps = fit_units(attempt, clause) if clause.has(Kind.UNIT) else []
    if not steps and not has_unit and clause.has(Kind.HOSPITAL):
        steps = fit_hospitals(attempt, clause)
    for time in clause.every(Kind.TIME) if steps else ():
        is_beside = not time.before(GLUE).is_text and not time.next.is_text
        if is_beside and time.previous.word not in ("until", "till", "by", "eta"):
            attempt.context.take_time(time.value)
    return steps
