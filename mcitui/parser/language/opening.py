"""Whether a line's first word is a tag, when it could as well be an age, a unit or a count."""

import re

from mcitui.parser.language import clinical
from mcitui.parser.language.attempt import Attempt
from mcitui.parser.language.spans import MOVES, UNIT_STATUSES, Clause, Kind, Span
from mcitui.parser.language.tag_numbers import ORDINAL, is_amount, shape
from mcitui.parser.lookup import is_known_tag, latest_tag
from mcitui.parser.unit_names import units_called
from mcitui.parser.words import as_tag

_SHORT = 3  # characters; a word this short with a digit in it is often no tag: 34, o2, c5
_DETAILS = (Kind.CATEGORY, Kind.PROFILE, Kind.OPTION, Kind.QUOTED, Kind.ARROW, Kind.EDGE)


def opens_with_unit(attempt: Attempt, line: Clause) -> bool:
    """`111 at Bellin`, where 111 is both a patient's tag and the number of a unit with a load."""
    first, incident = line[0], attempt.incident
    is_news = first.after().is_a(Kind.AT, Kind.ARRIVED, Kind.DIVERT, *UNIT_STATUSES)
    if not (first.is_a(Kind.TAG) and first.text.isdigit() and is_news):
        return False
    units = [incident.units[name] for name in units_called(incident, first.text)]
    question = f"Is {first.text} the unit, or the patient?"
    return any(unit.load for unit in units) and attempt.confirm(question, first.text)


def opens_with_tag(attempt: Attempt, line: Clause) -> bool:
    """For a first word that the marker did not take for one."""
    first = line[0]
    word = re.split(r"[\s,>]", attempt.line[first.start :], maxsplit=1)[0].rstrip(".:")
    if (
        first.is_a(Kind.TAG, Kind.TIME, Kind.QUOTED)
        or not as_tag(word)
        or (len(word) > len(first.text) and first.is_a(Kind.NUMBER, Kind.WORD))
    ):
        return False
    if re.match(r"[0-9]+,[0-9]+(?![a-z])", attempt.line):
        return True
    scanned = attempt.context.scanned
    in_use = scanned or latest_tag(attempt.incident)
    is_shorter = len(word) <= _SHORT < len(in_use)
    is_known = is_known_tag(attempt.incident, word)
    if first.is_a(Kind.COUNT, Kind.ETA, Kind.WORD):
        return first.is_a(Kind.ETA, Kind.WORD) and (is_known or len(line) == 1)
    if (line.has(Kind.TAG) or ORDINAL.fullmatch(first.word)) and not is_known:
        return False
    if first.is_a(Kind.UNIT):
        is_unit_news = line.has(
            *UNIT_STATUSES, *MOVES - {Kind.ARROW}, Kind.UNIT_KIND, Kind.ETA, Kind.TO, Kind.AT
        )
        if (
            is_known
            or is_unit_news
            or (line.has(Kind.HOSPITAL, Kind.WORD) and not first.next.is_a(*_DETAILS))
        ):
            return (is_known and not is_unit_news) or (is_known and first.next.is_a(*_DETAILS))
        return _confirm(attempt, word, "a unit")
    if is_known:
        return not _counts_things(first) or _confirm(attempt, word, "a count")
    if is_amount(first):
        return _confirm(attempt, word, "an amount")
    if line.has(Kind.NO_TAG) and any(span.text[0] != "?" for span in line.every(Kind.NO_TAG)):
        return False
    if first.is_a(Kind.PROFILE, Kind.CATEGORY):
        is_spaced = (
            word.isdigit()
            and len(first.text.split()) == 2
            and first.word.split()[1] in ("f", "m", "male", "female")
        )
        if scanned:
            return shape(word) == shape(scanned)
        if is_spaced and not is_shorter:
            return True
        return _confirm(attempt, word, "an age" if first.is_a(Kind.PROFILE) else "a category")
    return first.is_a(Kind.NUMBER) and _is_new_tag(attempt, line, word, in_use)


def _is_new_tag(attempt: Attempt, line: Clause, word: str, in_use: str) -> bool:
    first, scanned = line[0], attempt.context.scanned
    after = first.after(frozenset({Kind.BREAK, Kind.FILLER}))
    if after.is_a(Kind.CATEGORY) and len(after.word) > 2 and word.isdigit() and len(word) < 3:
        if len(line.every(Kind.CATEGORY)) > 1 and line.has(Kind.COUNT):
            return False
        if len(in_use) > 2:
            return _confirm(attempt, word, "a count")
    if len(line) > 1 and after.is_a(Kind.EDGE) and len(word) < len(in_use):
        return _confirm(attempt, word, "a unit or a count")
    if len(line) == 1 and len(word) == 1 and len(in_use) >= _SHORT:
        return _confirm(attempt, word, "the answer to a question")
    if _counts_things(first) and len(word) < _SHORT and line.has(Kind.PATIENT):
        return False  # 2 car crash, 6 patients
    if (
        after.is_a(*_DETAILS)
        or (len(word) > _SHORT and word[:2] != "10-")
        or (shape(word) == shape(in_use) and not _counts_things(first))
    ):
        return True
    if scanned:
        return _confirm(attempt, word, f"a detail of {scanned}")
    is_clinical = line.mentions(clinical.CLINICAL - {word.lower()}) or after.is_a(
        *MOVES, Kind.UNIT, Kind.NUMBER, Kind.TAG
    )
    if (_counts_things(first) and not is_clinical) or (
        not word.isdigit() and line.mentions(clinical.SCENE_WORDS)
    ):
        return False
    if len(in_use) > len(word):
        return is_clinical and _confirm(attempt, word, "a count")
    return is_clinical or _confirm(attempt, word, "a count")


def _counts_things(first: Span) -> bool:
    """`3 cars involved`."""
    after = first.next
    return (
        after.is_a(Kind.WORD, Kind.UNIT_KIND)
        and (after.word.endswith("s") or after.word in ("car", "vehicle", "story", "alarm"))
        and after.word not in clinical.CLINICAL | {"needs", "says"}
    )


def _confirm(attempt: Attempt, word: str, what: str) -> bool:
    question = f'"{word}" looks like {what}. Is it a new tag, or is the tag missing?'
    return attempt.confirm(question, word, forceable=True)
