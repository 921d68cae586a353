"""Known patients whom a line calls by name, as in `medic 7 taking Emma to St Lukes`."""

from mcitui.common.text import normalize_name
from mcitui.model import Patient
from mcitui.parser.language import clinical
from mcitui.parser.language.attempt import Attempt
from mcitui.parser.language.spans import MOVES, Clause, Kind, Span

_EVENTS = (*MOVES, Kind.UNIT, Kind.RELEASE, Kind.RETRIAGE, Kind.DIED, Kind.NOW)
_ORDINARY = clinical.DESCRIPTION | clinical.SCENE_WORDS


def with_names_as_tags(attempt: Attempt, line: Clause) -> Clause:
    """Only where a tag would stand. In a description, a name may be anyone's."""
    words = [span for span in line.every(Kind.WORD) if _stands_as_a_tag(span)]
    if not (words and line.has(*_EVENTS)) or _describes_a_new_patient(attempt, line):
        return line
    surnames = []
    for word in words:
        called = _called(attempt, word)
        in_full = [patient for patient in called if _key(word.next) in _parts(patient)]
        is_anothers = word.next.is_a(Kind.WORD) and word.next.text.istitle() and not in_full
        if called and not (is_anothers or word.next.word.startswith("from")):
            tags = [patient.tag for patient in in_full or called]
            word.become(Kind.TAG, [attempt.choose(f'Which patient is "{word.text}"?', tags)])
            surnames += [word.next] if in_full else []
    return Clause(span for span in line if span not in surnames)


def _stands_as_a_tag(word: Span) -> bool:
    before = word.before()
    is_listed = before.is_a(Kind.AND) and before.previous.is_a(Kind.TAG, Kind.WORD)
    is_carried = before.is_a(*MOVES, Kind.WITH, Kind.RETRIAGE) and not any(
        span.is_a(Kind.TAG) for span in word.earlier(frozenset())
    )
    is_placed = before.is_a(Kind.EDGE) or is_carried or (is_listed and _is_in_a_list(before))
    return is_placed and len(word.word) > 2 and word.word not in _ORDINARY


def _is_in_a_list(link: Span) -> bool:
    return link.previous.is_a(Kind.TAG) or _stands_as_a_tag(link.previous)


def _describes_a_new_patient(attempt: Attempt, line: Clause) -> bool:
    tags = (tag for span in line.every(Kind.TAG) for tag in span.value)
    is_new = line.has(Kind.NO_TAG) or not all(map(attempt.incident.find, tags))
    return is_new or line[0].is_a(Kind.NUMBER) or bool(attempt.context.scanned)


def _called(attempt: Attempt, word: Span) -> list[Patient]:
    key = _key(word)
    return [p for p in attempt.incident.patients if p.name and key in _parts(p)]


def _parts(patient: Patient) -> list[str]:
    return [normalize_name(part) for part in patient.name.split()]


def _key(word: Span) -> str:
    return normalize_name(word.text)
