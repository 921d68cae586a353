"""Patients' names kept off the papers that go to the public, to a review or over the radio."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import count, pairwise
from typing import TypeVar

from msgspec import UNSET
from msgspec.structs import replace

from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.incident.record import Entry, Header
from mcitui.model import Category
from mcitui.plans.schema import Plan

STRUCK = "(name)"

E = TypeVar("E", bound=ev.Event)

# Not \w, which would split the words of scripts that write vowels as marks.
_WORD = re.compile(r"[^\s\d!-/:-@\[-`{-\xbf\u02bc\u2000-\u206f\u3000-\u303f]+")
_UNSPACED = re.compile(r"[\u0e00-\u0eff\u3040-\u9fff\uac00-\ud7af]+")  # Thai, Lao, CJK
_PART = rf"(?:\b\w')?{re.escape(STRUCK)}"  # with the O' of O'Hara
_WHOLE_NAME = re.compile(f"{_PART}(?:[ -]{_PART})*")
# Typed in the name field, yet they identify no one and would be missed from every sentence.
_NOT_NAMES = {"unknown", "unk", "male", "female", "child", "family", "the", "of", "and"}

# Where a user may have typed anything. Responders' own names are not among these.
_FREE_TEXT: dict[type[ev.Event], tuple[str, ...]] = {
    ev.Triaged: ("findings",),
    ev.Described: ("complaint", "also"),
    ev.PlacedInMorgue: ("place",),
    ev.Requested: ("what", "source", "callback"),
    ev.RequestAmended: ("source", "callback"),
    ev.Logged: ("text",),
    ev.DetailSet: ("value",),
    ev.AreaDescribed: ("needs",),
    ev.SupplyIssued: ("item", "to"),
    ev.ReportGiven: ("text",),
    ev.QuestionAnswered: ("answer",),
    ev.LessonNoted: ("text", "owner", "due"),
    ev.ListImported: ("name",),
    ev.Closed: ("reason",),
}


class _Spellings:
    """Some names, as each is known in a sentence: alone if one word, else by any two together."""

    def __init__(self, names: Iterable[str]) -> None:
        split = [_words(name) for name in set(names)]
        self.alone = {words[0] for words in split if len(words) == 1}
        self._pairs = {frozenset(pair) for words in split for pair in pairwise(words)}

    def run_through(self, words: Sequence[str], at: int) -> bool:
        beside = (*words[max(0, at - 1) : at], *words[at + 1 : at + 2])
        return any(frozenset((words[at], other)) in self._pairs for other in beside)


class NameRedactor:
    """Every word ever given as a patient's name or family, even if since corrected or undone."""

    def __init__(self, plan: Plan, entries: Collection[Entry]) -> None:
        events = (event for entry in entries for event in entry.events)
        described = [event for event in events if isinstance(event, ev.Described)]
        families = {event.family for event in described if event.family}
        given = families | {event.name for event in described if event.name}
        words = {word for text in given for word in _words(text)}
        words |= {_singular(word) for text in families for word in _words(text)}
        self._words = {word for word in words if len(word) > 1} - _NOT_NAMES
        self._unspaced = {run for text in given for run in _UNSPACED.findall(text)}
        self._patients = _Spellings(given)
        self._public = _Spellings(_public_names(plan, entries) if given else ())

    def strike(self, text: str) -> str:
        if self._unspaced and _UNSPACED.search(text):
            for name in sorted(self._unspaced, key=lambda name: (-len(name), name)):
                text = text.replace(name, STRUCK)
        if not self._words:
            return text
        words, places = _words(text), count()

        def shown(word: re.Match[str]) -> str:
            at = next(places)
            return STRUCK if self._is_name(word[0]) and not self._is_public(words, at) else word[0]

        return _WHOLE_NAME.sub(STRUCK, _WORD.sub(shown, text))

    def struck_from(self, event: E) -> E:
        fields = _FREE_TEXT.get(type(event))
        if not fields:
            return event
        typed = ev.stated(event, *fields)
        return replace(event, **{field: self.strike(str(text)) for field, text in typed.items()})

    def _is_name(self, word: str) -> bool:
        folded = _folded(word)
        stems = self._words & {_singular(folded), folded.removesuffix("s")}
        # A patient named Ha must not cost every `has`.
        plural = any(len(stem) > 2 or word[0].isupper() for stem in stems)
        return word != "name" and (plural or folded in self._words)

    def _is_public(self, words: Sequence[str], at: int) -> bool:
        """As `green` is, though not in `Ann Green`; and `Mary` is in `Mary Greeley`."""
        public = self._public
        shared = {words[at], _singular(words[at])} & public.alone or public.run_through(words, at)
        return bool(shared) and not self._patients.run_through(words, at)


def _public_names(plan: Plan, entries: Iterable[Entry]) -> Iterator[str]:
    """Of triage colors, hospitals and responders."""
    for category in Category:
        yield from (category.value, plan.label(category))
    for hospital in plan.hospitals:
        yield from (hospital.code, hospital.name, hospital.short, *hospital.aliases)
    for entry in entries:
        yield entry.recorder
        for event in entry.events:
            match event:
                case ev.HospitalDescribed():
                    yield from (event.hospital, event.name or "")
                case ev.PositionAssigned() | ev.LiaisonAssigned():
                    yield event.name
                case ev.AreaDescribed():
                    yield event.manager or ""


def without_names(header: Header, entries: Iterable[Entry]) -> Incident:
    """The incident as if no name, family or note had been typed, so that no sheet need know."""
    every = list(entries)
    names = NameRedactor(header.plan, every)
    return Incident(
        replace(header, name=names.strike(header.name)),
        (
            replace(entry, line="", events=tuple(_public(event, names) for event in entry.events))
            for entry in every
        ),
    )


def _public(event: ev.AnyEvent, names: NameRedactor) -> ev.AnyEvent:
    if isinstance(event, ev.Described):
        event = replace(event, name=UNSET, family=UNSET, notes=UNSET)
    return names.struck_from(event)


def _words(text: str) -> list[str]:
    return [_folded(word) for word in _WORD.findall(text)]


def _singular(word: str) -> str:
    """Of the Quimbys, the Joneses, or a possessive typed without its apostrophe."""
    return re.sub(r"(?:(?<=[sxz])|(?<=[cs]h))es$|s$", "", word)


def _folded(word: str) -> str:
    """So that `nguyen`, typed in haste, is known for `Nguyễn`."""
    if word.isascii():
        return word.lower()
    letters = unicodedata.normalize("NFKD", word.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
