"""The start of a patient line: whom it is about."""

import re

from mcitui.entry.lookup import Named, is_known_unit, named, tags_in
from mcitui.entry.reading import Context
from mcitui.entry.tokens import Word
from mcitui.entry.words import AGE_UNITS, CATEGORIES, OLDEST, SEXES, as_profile, as_tag
from mcitui.errors import Refusal
from mcitui.incident.tags import untagged_key
from mcitui.model import MAX_PATIENTS, MAX_RUN


def take_subjects(context: Context, words: list[Word], sent: bool) -> list[Named]:
    """Remove the tags from the front of `words`, and say whom they mean."""
    incident = context.incident
    if context.scanned and _leaves_out_tag(context, words):
        return [named(incident, context.scanned)]
    if not words or words[0].key or not (words[0].text == "?" or _has_digit(words[0].text)):
        word = words[0].raw if words else ">"
        advice = "Start with the tag, as in 4869 r 34f, or ? for none. Commands start with /."
        raise Refusal(f'"{word}" is no tag. {advice}', word=word)
    first = words.pop(0).text
    if first == "?":
        return within_limits(context, [untagged(context)])
    while words and (first.endswith(",") or words[0].bare.startswith(",")):
        if not (_has_digit(words[0].bare) or words[0].bare == ","):
            break
        first += words.pop(0).text
    subjects = [named(incident, tag) for tag in tags_in(first)]
    _check_forgotten_tag(context, first, subjects[0])
    while words and (another := _another(context, subjects[-1], words, sent)):
        subjects.append(another)
        words.pop(0)
    people = {each.patient.id if each.patient else each.key: each for each in subjects}
    return within_limits(context, list(people.values()))


def untagged(context: Context) -> Named:
    incident, blank = context.incident, context.blank
    several = bool(incident.ledger.by_station.keys() - {blank.station})
    key = untagged_key(incident.tags.last_number + 1, blank.station, blank.id, marked=several)
    return Named(incident.tags.tag_of(key), key, None)


def within_limits(context: Context, subjects: list[Named]) -> list[Named]:
    incident = context.incident
    if len(subjects) > MAX_RUN:
        raise Refusal(f"A line holds at most {MAX_RUN:,} tags.")
    new = sum(each.patient is None for each in subjects)
    if new and incident.counts.total() + incident.uninjured + new > MAX_PATIENTS:
        raise Refusal(f"An incident holds at most {MAX_PATIENTS:,} patients.")
    return subjects


def _leaves_out_tag(context: Context, words: list[Word]) -> bool:
    if not words or not words[0].bare:
        return not (words and words[0].quoted and as_tag(words[0].text))
    first = words[0].bare
    if first == "?" or context.incident.find(first.upper()):
        return False
    if first.isdigit():
        # Where tags are short numbers, `34 m` is the next of them.
        after = words[1].bare if len(words) > 1 else ""
        spelt_out = after in SEXES or (after in AGE_UNITS and after not in CATEGORIES)
        return spelt_out and _is_age(first) and not _is_age(context.scanned)
    if is_known_unit(context.incident, first) and _has_digit(first):
        return False
    return (
        first in CATEGORIES or _is_age(first) or not (as_tag(first) or re.search(r",|\.\.", first))
    )


def _check_forgotten_tag(context: Context, word: str, first: Named) -> None:
    if first.patient or word.isdigit():
        return
    if is_known_unit(context.incident, word) and "," not in word and ".." not in word:
        what = "a unit"
    elif word.lower() in CATEGORIES:
        what = "a category"
    elif _is_age(word):
        what = "an age"
    else:
        return
    question = f'"{word}" looks like {what}. Is the tag missing?'
    otherwise = "or start with the tag, or ? for none"
    context.doubt(word, question, f"if the tag is {first.typed}", otherwise)


def _another(context: Context, last: Named, words: list[Word], sent: bool) -> Named | None:
    """The next word, if it is one more tag and not an age or a complaint."""
    word = words[0].bare
    tag = as_tag(word)
    if tag is None or word in CATEGORIES:
        return None
    if as_profile(word) and _is_age(word):
        only_tags = sent and all(as_tag(each.bare) for each in words)
        if not (only_tags and (context.incident.find(tag) or _shape(tag) == _shape(last.typed))):
            return None
    other = named(context.incident, tag)
    if other.patient and last.patient:
        return other
    if not (other.patient or _shape(tag) == _shape(last.typed) or re.fullmatch("[0-9]{4,}", tag)):
        return None
    question = f"Is {tag} a second patient, or text?"
    context.doubt(
        words[0].raw, question, f"or type {last.typed},{tag} for two", f'"{word}" is text'
    )
    return other


def _is_age(word: str) -> bool:
    profile = as_profile(word)
    return profile is not None and profile.age is not None and profile.age <= OLDEST


def _has_digit(word: str) -> bool:
    return bool(re.search("[0-9]", word))


def _shape(tag: str) -> str:
    return re.sub("[0-9]", "0", tag)
