"""The start of a patient line: whom it is about."""

import re

from mcitui.common.errors import InputError
from mcitui.incident.tags import untagged_key
from mcitui.model import MAX_PATIENTS, MAX_RUN
from mcitui.parser.lookup import ResolvedTag, is_known_unit, named, tags_in
from mcitui.parser.result import ParseContext
from mcitui.parser.tokens import Token
from mcitui.parser.words import AGE_UNITS, CATEGORIES, SEXES, as_tag, is_age

_SHORT = 3  # characters; a word this short with a digit in it is often no tag: 34, o2, c5


def take_subjects(context: ParseContext, words: list[Token], sent: bool) -> list[ResolvedTag]:
    """Remove the tags from the front of `words`, and say whom they mean."""
    if context.scanned and _leaves_out_tag(context, words):
        return [named(context.incident, context.scanned)]
    if not words or words[0].key or not (words[0].text == "?" or _has_digit(words[0].text)):
        word = words[0].raw if words else ">"
        advice = "Start with the tag, as in 4869 r 34f, or ? for none. Commands start with /."
        raise InputError(f'"{word}" is not a tag. {advice}', word=word)
    first = words.pop(0).text
    subjects = [untagged(context)] if first == "?" else _take_list(context, first, words)
    while words and (another := _another(context, subjects[-1], words, sent)):
        subjects.append(another)
        words.pop(0)
    people = {each.patient.id if each.patient else each.key: each for each in subjects}
    return within_limits(context, list(people.values()))


def untagged(context: ParseContext) -> ResolvedTag:
    incident, blank = context.incident, context.draft_entry
    several = incident.ledger.has_others(blank.station)
    key = untagged_key(incident.tags.last_number + 1, blank.station, blank.id, marked=several)
    return ResolvedTag(incident.tags.tag_of(key), key, None)


def within_limits(context: ParseContext, subjects: list[ResolvedTag]) -> list[ResolvedTag]:
    incident = context.incident
    if len(subjects) > MAX_RUN:
        raise InputError(f"A line holds at most {MAX_RUN:,} tags.")
    new = sum(each.patient is None for each in subjects)
    if new and incident.counts.total() + incident.uninjured + new > MAX_PATIENTS:
        raise InputError(f"An incident holds at most {MAX_PATIENTS:,} patients.")
    return subjects


def _leaves_out_tag(context: ParseContext, words: list[Token]) -> bool:
    """Straight after a scan. What may be the next scan never goes to the last patient."""
    if not words or not words[0].bare:
        return not (words and words[0].quoted and as_tag(words[0].text))
    first = words[0].term
    if first == "?" or context.incident.find(first.upper()):
        return False
    if first in CATEGORIES or not _has_digit(first):
        return True
    if _shape(first.upper()) == _shape(context.scanned) or is_known_unit(context.incident, first):
        return False
    if first.isdigit():  # where tags are short numbers, `34 m` is the next of them
        return _is_spelt_out_age(first, words[1:]) and not is_age(context.scanned)
    return is_age(first) or not (as_tag(first) or re.search(r",|\.\.|[0-9]{4}", first))


def _take_list(context: ParseContext, typed: str, rest: list[Token]) -> list[ResolvedTag]:
    """`4869,4870`, with or without spaces at its commas. The age in `4869, 34f` stays behind."""
    while rest and (typed.endswith(",") or rest[0].bare.startswith(",")):
        word = rest[0].bare.strip(",")
        like_the_first = _shape(word) == _shape(typed.lower().partition(",")[0])
        is_detail = word in CATEGORIES or (is_age(word) and not like_the_first)
        if not rest[0].bare or (word and (is_detail or not _has_digit(word))):
            break
        typed += rest.pop(0).text
    if rest and rest[0].bare.startswith(".."):
        raise InputError("A run of tags has no spaces. Type it as 4870..4879.", word=rest[0].raw)
    subjects = [named(context.incident, tag) for tag in tags_in(typed)]
    as_typed = {part.upper(): part for part in typed.split(",")}  # not runs, nor a scanner's marks
    for each in subjects:
        if each.patient is None and each.typed in as_typed:
            _check_forgotten_tag(context, as_typed[each.typed], rest if len(subjects) == 1 else [])
    return subjects


def _check_forgotten_tag(context: ParseContext, word: str, rest: list[Token]) -> None:
    if what := _looks_like(context, word, rest):
        whose = context.scanned or "4869"
        example = f"{whose} > {word}" if what == "a unit" else f"{whose} {word}"
        context.doubt(
            word,
            f'"{word}" looks like {what}. Is the tag missing?',
            f"if the tag is {word.upper()}",
            f"Or start with the tag, as in {example}, or with ? for none",
        )


def _looks_like(context: ParseContext, word: str, rest: list[Token]) -> str:
    """What else a new tag could well be."""
    if word.lower() in CATEGORIES:
        return "a category"
    if not word.isdigit() and is_known_unit(context.incident, word):
        return "a unit"
    if not word.isdigit() and is_age(word):
        return "an age"
    if len(word) > _SHORT or not rest or rest[0].term in CATEGORIES.keys() - SEXES.keys():
        return ""
    # Some agencies number their tags from 1, so judge by the tags in use.
    last = context.scanned or next((each.tag for each in context.incident.patients[-1:]), "")
    if len(last) <= _SHORT:
        return ""
    if _is_spelt_out_age(word, rest):
        return "an age"
    return f"a detail of {context.scanned}" if context.scanned else ""


def _another(
    context: ParseContext, last: ResolvedTag, words: list[Token], sent: bool
) -> ResolvedTag | None:
    """The next word, if it is one more tag and not an age or a complaint."""
    word = words[0].bare
    tag = as_tag(word)
    if tag is None or word in CATEGORIES:
        return None
    other, alike = named(context.incident, tag), _shape(tag) == _shape(last.typed)
    both_known = bool(other.patient and last.patient)
    if is_age(word) and not (sent and all(as_tag(each.bare) for each in words)):
        if not (both_known and word.isdigit()) or _is_spelt_out_age(word, words[1:]):
            return None
        instead = f"For an age, type {word}yo"
    elif both_known:
        return other
    elif other.patient or alike or re.fullmatch("[0-9]{4,}", tag):
        instead = f'For text, type "{word}" in quotes'
    else:
        return None
    two = f"or type {last.typed},{tag} for two"
    context.doubt(words[0].raw, f"Is {tag} a second patient?", two, instead)
    return other


def _is_spelt_out_age(word: str, rest: list[Token]) -> bool:
    """`34 f` or `6 months`."""
    after = rest[0].term if rest else ""
    return is_age(word) and (after in SEXES or (after in AGE_UNITS and after not in CATEGORIES))


def _has_digit(word: str) -> bool:
    return bool(re.search("[0-9]", word))


def _shape(tag: str) -> str:
    return re.sub("[0-9]", "0", tag)
