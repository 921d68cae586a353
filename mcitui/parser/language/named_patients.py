"""Known patients whom a line names without a tag, as in `medic 7 taking Emma to St Lukes`."""

from itertools import takewhile

from mcitui.common.errors import InputError
from mcitui.common.text import normalize_name
from mcitui.model import Patient
from mcitui.parser.language import clinical
from mcitui.parser.language.attempt import Attempt
from mcitui.parser.language.spans import GLUE, MOVES, WHOLE, Clause, Kind, Span
from mcitui.parser.language.tag_numbers import SEPARATORS
from mcitui.parser.lookup import ISSUED_ID
from mcitui.parser.patient_line import UNTAGGED
from mcitui.parser.vocabulary import Profile
from mcitui.rules.search import search_patients

_EVENTS = (*MOVES, Kind.UNIT, Kind.RELEASE, Kind.RETRIAGE, Kind.DIED, Kind.NOW)
_EXCEPT = frozenset({"except", "except for", "but", "other than", "minus", "besides"})
_ANYONE = frozenset({"pt", "patient", "one", "person", "victim", "little", "last", "other"})
_PERSONS = clinical.PERSONS | clinical.CLINICAL | {"one"}
_ORDINARY = clinical.DESCRIPTION | clinical.SCENE_WORDS


def with_known_patients(attempt: Attempt, line: Clause) -> Clause:
    """The line, with a tag in place of each other way to say who is meant."""
    for find in (_by_exception, _by_name, _by_having_no_tag, _by_new_tag, _by_description):
        line = find(attempt, line)
    return line


def _by_exception(attempt: Attempt, line: Clause) -> Clause:
    """`all greens except 4869`."""
    for link in line:
        color = link.before(GLUE | {Kind.BREAK})
        is_group = color.is_a(Kind.CATEGORY) and color.word.endswith("s")
        if not (is_group and link.word in _EXCEPT and link.after().is_a(Kind.TAG)):
            continue
        listed = list(takewhile(lambda s: s.is_a(Kind.TAG, *SEPARATORS), link.later(WHOLE)))
        left_out = [attempt.incident.find(t) for s in listed if s.is_a(Kind.TAG) for t in s.value]
        group = [p for p in attempt.incident.patients if p.waiting and p.category is color.value]
        if all(patient in group for patient in left_out):
            color.become(Kind.TAG, [patient.tag for patient in group if patient not in left_out])
            if color.value:
                return Clause(span for span in line if span is not link and span not in listed)
        raise InputError("Type the tags of those who go, as in 4869,4870 > m12.", word=link.text)
    return line


def _by_new_tag(attempt: Attempt, line: Clause) -> Clause:
    """`blue hoodie is now tag 107`, said of someone who has only an id."""
    tag = next(iter(line.every(Kind.TAG)), None)
    if not tag or tag.previous.word != "tag" or attempt.incident.find(tag.value[0]):
        return line
    words = list(
        takewhile(lambda s: s.is_text or s.is_a(Kind.PROFILE), tag.before(GLUE).next.earlier())
    )
    if not words or line.has(Kind.CATEGORY) or tag.previous.previous in words:
        return line
    found = search_patients(attempt.incident, attempt.text_of(words[::-1])).exact
    ids = [patient.tag for patient in found if ISSUED_ID.match(patient.tag)]
    is_plain = len(ids) == 1 and words[0].is_text and tag.next.is_a(Kind.EDGE)
    if id_ := attempt.choose("Who has this tag?", ids if is_plain else [*ids[:8], ""]):
        words[0].become(Kind.TAG, [id_])
        return Clause(span for span in line if span not in words[1:])
    return line


def _by_name(attempt: Attempt, line: Clause) -> Clause:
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


def _by_having_no_tag(attempt: Attempt, line: Clause) -> Clause:
    """`the no tag guy` and `that untagged yellow` have an id by now."""
    words = next((s for s in line.every(Kind.NO_TAG) if s.text[0] != UNTAGGED), None)
    if (
        words is None
        or line.has(Kind.MORE)
        or any(not s.is_a(Kind.FILLER) for s in line.every(Kind.COUNT))
    ):
        return line
    before = list(takewhile(_describes, words.earlier()))
    about = [*before, *takewhile(_describes, words.later())]
    article, last = [words, *before][-1].previous.word, [words, *about[len(before) :]][-1]
    is_uncolored = not line.has(Kind.CATEGORY, Kind.DIED)  # a new patient comes with a color
    is_riding = line.has(Kind.UNIT) and line.has(*MOVES, Kind.TO, Kind.WITH)
    is_identified = last.after(GLUE | {Kind.GOING}).is_a(Kind.TAG) or (
        last.next.word == "is" and last.after().text.istitle()
    )
    is_definite = article in ("the", "that", "our") or (
        is_uncolored and article not in ("a", "an") and (is_identified or is_riding)
    )
    if not (is_definite or is_riding or is_identified or (is_uncolored and last.next.word == "is")):
        return line
    untagged = [p for p in attempt.incident.patients if p.tag[0] == "U" and "~" in p.id]
    fitting = [p for p in untagged if all(_fits(p, span) for span in about)]
    tags = [p.tag for p in fitting if p.waiting] or [
        p.tag for p in fitting if is_definite or not is_riding
    ]
    options = tags if is_definite and len(tags) == 1 else [*tags[-8:], ""]
    if tag := attempt.choose("Which patient with no tag is this?", options, words.text):
        words.become(Kind.TAG, [tag])
        return Clause(span for span in line if span not in about)
    return line


def _by_description(attempt: Attempt, line: Clause) -> Clause:
    """`medic 12 has the femur guy`, or `the baby died`, said of someone who is waiting."""
    is_news = line.has(Kind.DIED, Kind.RELEASE, Kind.RETRIAGE, Kind.NOW) or (
        line.has(Kind.UNIT) and line.has(*MOVES, Kind.TO, Kind.WITH)
    )
    if not is_news or line.has(Kind.NO_TAG) or _describes_a_new_patient(attempt, line):
        return line
    dropped: list[Span] = []
    for article in line:
        words = list(takewhile(lambda s: _describes(s) or s.is_a(Kind.WORD), article.later()))
        is_placed = article.previous.is_a(Kind.EDGE, Kind.AND, Kind.WITH, Kind.RETRIAGE, *MOVES)
        if not (article.word == "the" and is_placed and words and _is_one_person(words)):
            continue
        if (
            line.has(Kind.TAG)
            and not article.previous.is_a(Kind.AND)
            and not words[-1].next.is_a(Kind.AND)
        ):
            continue
        query = " ".join(word.text for word in words if word.word not in _ANYONE)
        tags = [p.tag for p in search_patients(attempt.incident, query).exact if p.waiting]
        if tags:
            words[0].become(
                Kind.TAG,
                [attempt.choose(f'Which patient is "the {attempt.text_of(words)}"?', tags[:9])],
            )
            dropped += words[1:]
    return Clause(span for span in line if span not in dropped)


def _is_one_person(words: list[Span]) -> bool:
    last = words[-1]
    is_person = last.is_a(Kind.PROFILE, Kind.CATEGORY, Kind.PATIENT) or last.word in _PERSONS
    return is_person and not last.word.endswith(("s", "wounded", "people"))


def _describes(span: Span) -> bool:
    return span.is_a(Kind.CATEGORY, Kind.PROFILE, Kind.PATIENT)


def _fits(patient: Patient, span: Span) -> bool:
    if isinstance(span.value, Profile):
        age, sex = span.value
        return age in (None, patient.age) and (None in (sex, patient.sex) or sex == patient.sex)
    return span.value in (None, patient.category)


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
