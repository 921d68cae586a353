"""Which numbers are tags: those that are known, look like the ones in use, or stand as tags do."""

import re

from mcitui.common.errors import InputError
from mcitui.model import MAX_RUN
from mcitui.parser.language import clinical, patterns
from mcitui.parser.language.spans import (
    FILLERS,
    GLUE,
    HOSPITAL_NEWS,
    MOVES,
    UNIT_STATUSES,
    WHOLE,
    Clause,
    Kind,
    Span,
    kinds,
)
from mcitui.parser.lookup import ISSUED_ID, is_known_tag, latest_tag, tags_in
from mcitui.parser.result import ParseContext
from mcitui.parser.unit_names import units_called
from mcitui.parser.words import as_tag, is_call_sign

SEPARATORS = kinds(Kind.BREAK, Kind.AND, Kind.TAG_WORD)
_NEIGHBORING = 50  # tags this close came off one pad
_LONG = re.compile(r"\W*(?![A-Z]{6})\w*[-A-Z]*[0-9]{4,}[A-Z]?\W?")
TAG_LIKE = re.compile("[a-z]{0,2}-?[0-9]{3,}[a-f]?")
ORDINAL = re.compile("[0-9]{1,3}(st|nd|rd|th)")
_BEFORE_A_TAG = (*MOVES, Kind.WITH, Kind.UNIT, Kind.RETRIAGE, Kind.RELEASE, Kind.CATEGORY)
_BEFORE_A_TIME = (Kind.AT, Kind.LEFT, Kind.HOSPITAL, Kind.DIED, Kind.ARRIVED)


def shape(tag: str) -> str:
    return re.sub("[0-9]", "0", tag.upper())


def is_quantity(span: Span) -> bool:
    """`500 ml`, `bp 120`, or `at 4890 V Ave`, but not `4861 foot` or `4861 IV started`."""
    before, after = span.previous, span.next
    if before.is_a(Kind.EDGE, Kind.TAG_WORD):
        return False
    measures = clinical.LARGE_MEASURES if len(span.word) > 2 else clinical.MEASURES
    is_measure = after.word in measures and not after.is_a(Kind.CATEGORY, Kind.WITH)
    is_address = before.is_a(Kind.AT) and after.next.word in clinical.STREETS
    is_too_long = len(span.word) > 3 and before.word in clinical.CONDITIONS  # for a vital sign
    is_numbered = before.word in clinical.NUMBERED_THINGS and not is_too_long
    return is_measure or is_address or is_numbered or after.word == "%"


def is_amount(span: Span) -> bool:
    """`500 gal tank`, at the start of a line."""
    return (
        span.word.endswith("0")
        and span.next.word in clinical.LARGE_MEASURES
        and span.next.next.is_text
    )


class TagFinder:
    """It goes through a line from left to right."""

    def __init__(self, context: ParseContext, line: Clause) -> None:
        self.incident, self.line = context.incident, line
        self.example = context.scanned or latest_tag(context.incident)
        self.last: Span | None = None
        self.count = 0

    def is_known(self, span: Span) -> bool:
        return is_known_tag(self.incident, span.text)

    def fits(self, span: Span) -> bool:
        is_short = {shape(span.text), shape(self.example)} <= {"0", "00"}  # numbered from 1
        return is_short or shape(span.text) == shape(self.example)

    def is_near(self, span: Span) -> bool:
        if not (self.fits(span) and re.search("[0-9]", span.text)):
            return False
        first, second = (int(re.sub(r"\D", "", tag)) for tag in (self.example, span.text))
        return abs(first - second) <= _NEIGHBORING

    def is_long(self, span: Span) -> bool:
        """Too long to be an age or a count. Three digits are, where tags have three."""
        is_ours = len(span.word) > 2 and (self.fits(span) or self.is_known(span))
        is_ours = is_ours or (len(span.word) > 3 and shape(span.text) == f"T{shape(self.example)}")
        return is_ours or bool(_LONG.fullmatch(span.text.upper()))

    def tags_of(self, span: Span) -> list[str]:
        is_triaged = span.next.is_a(Kind.CATEGORY) and len(span.word) > 2 and self.is_near(span)
        if (is_quantity(span) and not is_triaged) or (
            ORDINAL.fullmatch(span.word) and not self.is_known(span)
        ):
            return []
        tag = as_tag(span.text)
        return self._several(span) or ([tag] if tag and self._is_tag(span) else [])

    def note(self, tag: Span) -> None:
        """Make `4870 thru 4872` one span, and remember it."""
        link, last = tag.next, tag.next.next
        ends = (tag.value[-1], last.word)
        is_pause = last.is_a(Kind.BREAK) or (last.start > link.end and self.is_known(tag))
        if link.word == ".." and not (last.word.isdigit() or is_pause):
            tags_in(f"{tag.text}..")  # raises, with an example of a run
        is_half_known = is_known_tag(self.incident, ends[0]) and not self.is_known(last)
        is_change = link.word == "to" and (
            self.line.has(Kind.CORRECTION, Kind.RETRIAGE)
            or (is_half_known and not self.line.has(Kind.CATEGORY))
        )
        if patterns.RUN.fullmatch(link.word) and _is_run(*ends) and not is_change:
            tag.value = [*tag.value[:-1], *tags_in("..".join(ends))]
            tag.text = f"{tag.text} {link.text} {last.text}"
            tag.end, tag.next, last.next.previous = last.end, last.next, tag
            link.used = last.used = True
        self.last = tag
        self.example = self.example if ISSUED_ID.match(tag.value[-1]) else tag.value[-1]
        self.count += len(tag.value)
        if self.count > MAX_RUN:
            raise InputError(f"A line holds at most {MAX_RUN:,} tags.", word=tag.text)

    def _several(self, span: Span) -> list[str]:
        """`4870..4872`, `4870-4872` or `4870/4871`, but no blood pressure or phone number."""
        is_listed = self.last is None or span.before(SEPARATORS) is self.last
        if ".." in span.text and not span.previous.is_text:
            is_plain = is_listed or re.fullmatch(r"\d{3,}\.\.\d+", span.text)
            return tags_in(span.text) if is_plain else []
        parts = re.split("[-/+]", span.text)
        if short := re.fullmatch("([0-9]{4,})-([0-9]{2})", span.text):  # 4870-73
            last = short[1][:-2] + short[2]
            is_run = _is_run(short[1], last) and shape(last) == shape(self.example)
            parts = [short[1], last] if is_run else parts
        if len(parts) < 2 or not all(
            p[-1:].isdigit() and shape(p) == shape(parts[0]) for p in parts
        ):
            return []
        is_ours = len(parts[0]) > 2 and shape(parts[0]) == shape(self.example)
        is_known = all(is_known_tag(self.incident, part) for part in parts)
        is_long = len(parts[0]) > 3 or is_ours or is_known or span.previous.is_a(Kind.EDGE)
        if not (is_long and (is_listed or span.previous.is_a(Kind.BREAK, Kind.WITH))):
            return []
        if "-" not in span.text:
            return tags_in(",".join(parts)) if is_known or _is_run(min(parts), max(parts)) else []
        return tags_in("..".join(parts)) if len(parts) == 2 and _is_run(*parts) else []

    def _is_tag(self, span: Span) -> bool:
        before, is_long = span.before(SEPARATORS), self.is_long(span)
        cue = span.before(FILLERS - {Kind.TAG_WORD} | {Kind.BREAK})
        if cue.is_a(Kind.TAG_WORD) and not (cue.previous.is_text and cue.word != "tag"):
            is_first = self.last is None or bool(ISSUED_ID.match(self.last.value[-1]))
            return is_first or is_long or self.fits(span)
        if self._is_a_units_number(span):
            return False
        if before.is_a(Kind.ARROW) and self.line.has(Kind.CORRECTION) and self.fits(span):
            return True
        if before.is_a(Kind.ARROW) and is_call_sign(span.text):
            return False
        if span.before(GLUE).word in ("new tag", "retagged", "retag") or (
            span.previous.word == "tagged" and self.last
        ):
            return is_long or self.fits(span) or bool(TAG_LIKE.fullmatch(span.word))
        if self.last and before is self.last:
            return self._continues_list(span, self.last)
        if self.is_known(span) and is_long:
            is_after_text = span.previous.is_text and span.previous.word not in clinical.COMPANIONS
            return not (self.last and is_after_text and span.word.isdigit())
        if self.is_known(span) and not span.word.isdigit():
            return True
        return self._is_later_tag(span, self.last) if self.last else self._is_first_tag(span)

    def _is_a_units_number(self, span: Span) -> bool:
        """The 213 in `213 en route to Mercy with 201`, where unit numbers look like tags."""
        is_subject = span.next.is_a(*MOVES - {Kind.ARROW}, *UNIT_STATUSES)
        is_ride = bool(self.last) and span.previous.is_a(Kind.ARROW, Kind.WITH)
        if not (is_subject or is_ride) or self.is_known(span):
            return False
        return bool(units_called(self.incident, span.text))

    def _is_first_tag(self, span: Span) -> bool:
        after = span.after(SEPARATORS | FILLERS)
        is_time = bool(patterns.MILITARY_TIME.fullmatch(span.word))
        is_described = after.is_a(Kind.CATEGORY, Kind.PROFILE)
        if span.previous.is_a(Kind.EDGE):
            is_counting = len(span.word) == 3 and (span.next.is_a(Kind.PATIENT) or is_amount(span))
            return self.is_long(span) and not (is_counting or (is_time and self._is_stamp(span)))
        if is_time:
            if any(
                later.previous.word == "tag" for later in span.later(WHOLE)
            ) and not self.is_near(span):
                return False
            is_listed = after.is_a(Kind.NUMBER) and _is_run(span.word, after.word)
            is_alone = self._is_only_candidate(span) and not span.before().is_a(*_BEFORE_A_TIME)
            return (
                self.is_near(span) or is_described or is_listed or is_alone
            ) and not span.previous.is_a(Kind.AT)
        if self._is_only_candidate(span):
            return True
        if span.previous.is_text and any(s.previous.word == "tag" for s in span.later(WHOLE)):
            return self.is_near(span)
        if self.is_long(span):
            is_described = is_described or (
                self.line.has(Kind.CATEGORY, Kind.PROFILE) and len(span.word) > 4
            )
            is_ours = self.is_near(span) or (
                self.fits(span) and self.line.has(Kind.CATEGORY, Kind.PROFILE)
            )
            return is_described or is_ours or not span.previous.is_text
        is_placed = span.before().is_a(*_BEFORE_A_TAG) or span.previous.is_a(Kind.PATIENT)
        is_first_of_all = not self.example and len(span.word) == 3
        if span.before().is_a(Kind.TIME) or (is_first_of_all and is_described):
            return is_described
        is_alone = not after.is_text or span.previous.is_a(Kind.PATIENT)
        return (self.fits(span) or is_first_of_all) and is_placed and is_alone

    def _is_only_candidate(self, span: Span) -> bool:
        """The line triages someone, and nothing else in it could be their tag."""
        is_lettered = not span.word.isdigit() and span.word not in clinical.VEHICLES
        if not (
            TAG_LIKE.fullmatch(span.word) and (is_lettered or not self.example or self.fits(span))
        ):
            return False
        has_rival = TAG_LIKE.fullmatch(self.line[0].word) and span is not self.line[0]
        has_rival = has_rival or any(
            s.is_a(Kind.TAG) or s.previous.word == "tag" for s in span.later(WHOLE)
        )
        colors = (
            s
            for s in self.line.every(Kind.CATEGORY)
            if is_lettered or not s.previous.is_a(Kind.COUNT)
        )
        is_triaged = any(s.next.word not in clinical.COLORED_THINGS for s in colors)
        is_beside = span.next.is_a(Kind.BREAK, Kind.EDGE, Kind.CATEGORY, Kind.PROFILE, *FILLERS)
        is_told = self.line.has(Kind.PROFILE) or not span.previous.is_text or is_lettered
        is_plain = is_told and (is_beside or is_lettered)
        return is_triaged and is_plain and not (has_rival or span.previous.is_a(Kind.AT))

    def _is_later_tag(self, span: Span, last: Span) -> bool:
        before, after = span.before(SEPARATORS), span.after(SEPARATORS | FILLERS)
        if (
            before.word.startswith(("should", "tag ", "ought"))
            and self.fits(span)
            and not span.next.is_text
        ):
            return True
        is_time = bool(patterns.MILITARY_TIME.fullmatch(span.word))
        is_long, is_near = self.is_long(span), self.is_near(span)
        starts_anew = span.previous.is_a(Kind.BREAK, Kind.AND)
        if is_time and before.is_a(*_BEFORE_A_TIME) and not (is_near and starts_anew):
            return False
        is_aged = after.is_a(Kind.NUMBER) and after.next.is_a(Kind.CATEGORY, Kind.PROFILE)
        if (is_aged or after.is_a(Kind.CATEGORY, Kind.PROFILE)) and not before.is_a(Kind.AT):
            is_reading = len(span.word) == 3 and span.previous.is_text  # P 118, R 30
            return (is_near and (starts_anew or is_long)) or (
                is_long and not (is_time or is_reading)
            )
        if not is_long or (span.previous.is_text and span.previous.word != "use"):
            return False
        if self.line.has(Kind.CORRECTION, Kind.NOT, Kind.SAME) or before.word.endswith(
            ("is", "its", "now")
        ):
            could_be = self.fits(span) and not after.is_text
            return could_be and (not is_time or is_near or last.word < "2400")
        if after.is_text:
            return is_near and starts_anew
        is_odd = len(span.word) == 4 and not self.fits(span)  # a year, or a house number
        return is_near or (span.follows_tag() and not (is_time or is_odd))

    def _is_stamp(self, span: Span) -> bool:
        """Whether a line opens with a time: `1402 4869 red`, or `1402 IC wants numbers`."""
        after = span.after(SEPARATORS)
        if after.is_a(Kind.TAG, Kind.NUMBER) and len(after.word) > 2 and after.word.isdigit():
            return span.next.text != "," and abs(int(after.word) - span.value) > _NEIGHBORING
        is_labeled = any(
            s.previous.word in ("tag", "tagged") and self.fits(s) for s in span.later(WHOLE)
        )
        is_labeled = is_labeled or any(s.text[0] != "?" for s in self.line.every(Kind.NO_TAG))
        is_early = span.word[0] == "0" != self.example[:1] and span.next.is_a(Kind.BREAK)
        is_news = after.is_a(Kind.WORD, Kind.REQUEST, Kind.HOSPITAL)
        is_labeled = is_labeled or (is_early and is_news and self.example != "")
        if is_labeled and not (self.is_near(span) or self.line.has(Kind.CORRECTION)):
            return True
        if self.is_near(span) or after.is_a(Kind.CATEGORY, Kind.PROFILE, Kind.ARROW, Kind.EDGE):
            return False
        if self.line.has(Kind.TAG):
            return True
        if after.is_a(Kind.UNIT, Kind.HOSPITAL):
            if self.example and not self.fits(span):
                return True
            return self.line.has(*UNIT_STATUSES, *HOSPITAL_NEWS, Kind.ARRIVED)
        is_about_scene = self.line.mentions(clinical.SCENE_WORDS)
        return is_about_scene and not self.line.mentions(clinical.CLINICAL)

    def _continues_list(self, span: Span, last: Span) -> bool:
        is_short = len(span.word) < 3 and span.word.isdigit()  # it may be an age
        if span.start == last.end + 1 and span.previous.text == ",":  # 4869,4870
            return not (is_short and len(self.example) > 2 and span.next.text == ",")
        if patterns.MILITARY_TIME.fullmatch(span.word) and not "0000" <= last.word[:4] < "2400":
            return False
        if is_short:
            is_sent = span.next.is_a(*_BEFORE_A_TAG, Kind.TO, Kind.NUMBER, Kind.EDGE)
            is_joined = span.previous is not last
            return len(self.example) < 3 and (is_joined or (self.is_known(span) and is_sent))
        return self.is_long(span) or self.is_known(span) or self.fits(span)


def _is_run(first: str, last: str) -> bool:
    """Two tags with one prefix and length, in ascending order."""
    ends = [re.fullmatch("([A-Z]*)([0-9]{1,18})", tag.upper()) for tag in (first, last)]
    if not (ends[0] and ends[1]) or ends[0][1] != ends[1][1] or len(first) != len(last):
        return False
    return 0 < int(ends[1][2]) - int(ends[0][2]) < MAX_RUN
