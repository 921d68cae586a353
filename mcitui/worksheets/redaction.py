"""Patients' names kept off the papers that go to the public, to a review or over the radio."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import count, pairwise
from typing import TypeVar, get_args

from msgspec import UNSET
from msgspec.structs import replace

from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.incident.record import Entry, Header
from mcitui.model import Category, UnitKind
from mcitui.plans.schema import Plan
from mcitui.worksheets.common_words import is_common
from mcitui.worksheets.spellings import NearSpellings, folded

STRUCK = "(name)"
WITHHELD = "(free text withheld)"

E = TypeVar("E", bound=ev.Event)

# Not \w, which would split the words of scripts that write vowels as marks.
_WORD = re.compile(r"[^\s\d!-/:-@\[-`{-\xbf\u02bc\u2000-\u200a\u200e-\u206f\u3000-\u303f]+")
_UNSPACED = re.compile(r"[\u0e00-\u0eff\u3040-\u9fff\uac00-\ud7af]+")  # Thai, Lao, CJK
_PART = rf"(?:\b\w['\u2019])?{re.escape(STRUCK)}"  # with the O' of O'Hara
_WHOLE_NAME = re.compile(f"{_PART}(?:[ '\u2019-]{_PART})*")
# Typed in the name field, yet they identify no one and would be missed from every sentence.
_NOT_NAMES = {"unknown", "unk", "male", "female", "child", "family", "the", "of", "and"}
_PHONE_OR_DATE = re.compile(r"\d{3}[-.]\d{4}|\d{10}|\d+[-/]\d+[-/]\d+")  # as telling as a name
_TITLES = {"mr", "mrs", "ms", "miss", "dr"}
_RESOURCES = {*get_args(UnitKind), "ambulance"}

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
    ev.Decided: ("text",),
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
        split = {tuple(_words(text)) for text in given}
        words = {word for name in split for word in name}
        words |= {_singular(word) for text in families for word in _words(text)}
        # Run together, as OBrien is for O'Brien, and in either order.
        named = [[word for word in name if word not in _NOT_NAMES] for name in split]
        words |= {"".join(name[i:j]) for name in named for i, j in _runs(len(name))}
        words |= {second + first for name in named for first, second in pairwise(name)}
        self._words = {word for word in words if len(word) > 1} - _NOT_NAMES
        self._unspaced = {run for text in given for run in _UNSPACED.findall(text)}
        self._patients = _Spellings(given)
        self._plan, self._entries = plan, entries
        self._struck: dict[str, str] = {}

    @cached_property
    def _public(self) -> _Spellings:
        return _Spellings(_public_names(self._plan, self._entries))

    @cached_property
    def _near(self) -> NearSpellings:
        return NearSpellings(self._words)

    def strike(self, text: str) -> str:
        if text not in self._struck:
            self._struck[text] = self._strike(text)
        return self._struck[text]

    def vouched_for(self, text: str) -> str:
        """The struck text if each word is known to be no name, and otherwise none of it."""
        struck = self.strike(text)
        if _PHONE_OR_DATE.search(struck):
            return WITHHELD
        words = _words(struck)
        for at, found in enumerate(_WORD.finditer(struck)):
            word = words[at]
            if len(word) < 2 or word in self._public.alone or self._public.run_through(words, at):
                continue
            # Burns is a name in `Mr Burns` and `told Burns`.
            is_proper = found[0].istitle() and at and not _starts_sentence(struck, found.start())
            if is_proper or not is_common(word) or (at and words[at - 1] in _TITLES):
                return WITHHELD
        return struck

    def struck_from(self, event: E, *, for_radio: bool = False) -> E:
        fields = _FREE_TEXT.get(type(event))
        if not fields:
            return event
        # A radio report is no use without its places, which are seldom common words.
        is_place = isinstance(event, ev.DetailSet) and event.detail not in ("nature", "hazards")
        redact = self.vouched_for if for_radio and not is_place else self.strike
        typed = ev.stated(event, *fields)
        if isinstance(event, ev.Requested) and event.what in _RESOURCES:
            del typed["what"]
        return replace(event, **{field: redact(str(text)) for field, text in typed.items()})

    def _strike(self, text: str) -> str:
        if self._unspaced and _UNSPACED.search(text):
            for name in sorted(self._unspaced, key=lambda name: (-len(name), name)):
                text = text.replace(name, STRUCK)
        if not self._words:
            return text
        typed, words = _WORD.findall(text), _words(text)
        names = {at for at, word in enumerate(typed) if self._is_name(word, words[at])}
        # Taken apart, as `Mc Donald` is for McDonald.
        for first, last in _runs(len(words)):
            parts = words[first:last]
            if "".join(parts) in self._words and not all(map(is_common, parts)):
                names.update(range(first, last))
        places = count()

        def shown(word: re.Match[str]) -> str:
            at = next(places)
            return STRUCK if at in names and not self._is_public(words, at) else word[0]

        return _WHOLE_NAME.sub(STRUCK, _WORD.sub(shown, text))

    def _is_name(self, typed: str, word: str) -> bool:
        singulars = {_singular(word), word.removesuffix("s")}
        # A patient named Ha must not cost every `has`.
        plural = any(len(stem) > 2 or typed[0].isupper() for stem in self._words & singulars)
        if typed == "name" or word in _NOT_NAMES | _TITLES:
            return False
        if plural or word in self._words:
            return True
        return not is_common(word) and any(form in self._near for form in {word, *singulars})

    def _is_public(self, words: Sequence[str], at: int) -> bool:
        """As `green` is, though not in `Ann Green` or `Mrs Green`, and `Mary` in `Mary Greeley`."""
        public = self._public
        shared = {words[at], _singular(words[at])} & public.alone or public.run_through(words, at)
        titled = at > 0 and words[at - 1] in _TITLES and not public.run_through(words, at)
        return bool(shared) and not titled and not self._patients.run_through(words, at)


def _runs(length: int) -> Iterator[tuple[int, int]]:
    """The bounds of every two or three neighboring words."""
    return ((i, i + size) for size in (2, 3) for i in range(length - size + 1))


def _starts_sentence(text: str, at: int) -> bool:
    return text[:at].rstrip().endswith((".", "!", "?", ";", ":"))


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
                case ev.UnitDescribed():
                    yield event.label or ""
                case ev.AreaDescribed():
                    yield event.manager or ""


def without_names(header: Header, entries: Iterable[Entry], *, for_radio: bool = False) -> Incident:
    """The incident as if no name, family or note had been typed, so that no sheet need know.

    For the radio, free text that might hold a name that was never recorded is withheld too.
    """
    every = list(entries)
    names = NameRedactor(header.plan, every)

    def public(event: ev.AnyEvent) -> ev.AnyEvent:
        if isinstance(event, ev.Described):
            event = replace(event, name=UNSET, family=UNSET, notes=UNSET, also_notes="")
        return names.struck_from(event, for_radio=for_radio)

    def public_entry(entry: Entry) -> Entry:
        command = "/edit" if entry.line.startswith("/edit") else ""  # it marks a correction
        return replace(entry, line=command, events=tuple(map(public, entry.events)))

    return Incident(replace(header, name=names.strike(header.name)), map(public_entry, every))


def _words(text: str) -> list[str]:
    return [folded(word) for word in _WORD.findall(text)]


def _singular(word: str) -> str:
    """Of the Quimbys, the Joneses, or a possessive typed without its apostrophe."""
    return re.sub(r"(?:(?<=[sxz])|(?<=[cs]h))es$|s$", "", word)
