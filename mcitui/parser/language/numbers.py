"""Which of a line's numbers are tags, times, counts and units, by the words around them."""

import re

from mcitui.common.errors import InputError
from mcitui.model import MAX_RUN
from mcitui.parser import unit_names
from mcitui.parser.language import clinical, patterns
from mcitui.parser.language.spans import (
    FILLERS,
    GLUE,
    MOVES,
    UNIT_STATUSES,
    Clause,
    Kind,
    Span,
    kinds,
)
from mcitui.parser.lookup import is_known_tag, latest_tag, tags_in
from mcitui.parser.result import ParseContext
from mcitui.parser.words import as_tag, is_call_sign

_NEIGHBORING = 50  # tags this close came off one pad
_SEPARATORS = kinds(Kind.BREAK, Kind.AND, Kind.TAG_WORD)
_BETWEEN_COUNT_AND_NOUN = kinds(Kind.MORE, Kind.NO_TAG, Kind.FILLER)


def resolve_numbers(context: ParseContext, line: Clause) -> Clause:
    numbers = _Numbers(context, line)
    for span in line:
        if span.is_a(Kind.NUMBER) and not span.used:
            numbers.resolve(span)
        elif span.is_a(Kind.TAG) and span.text.isdigit() and _is_quantity(span):
            span.become(Kind.NUMBER)
        elif span.is_a(Kind.UNIT) and span.is_a(Kind.PROFILE) and numbers.is_in_units_place(span):
            span.become(Kind.UNIT, span.value)
        elif span.is_a(Kind.PROFILE) and is_call_sign(span.text) and " " not in span.text:
            numbers.take_new_call_sign(span)
        elif span.word in ("a", "an", "another") and span.next.is_a(Kind.CATEGORY):
            span.kinds |= {Kind.COUNT}
            span.value = 1
        if span.is_a(Kind.TAG):
            numbers.take_run(span)
    return Clause(span for span in line if not span.used)


def shape(tag: str) -> str:
    return re.sub("[0-9]", "0", tag.upper())


def _is_quantity(span: Span) -> bool:
    """`500 ml`, `bp 120`, or `at 4890 V Ave`."""
    if span.previous.is_a(Kind.EDGE, Kind.TAG_WORD):
        return False
    unit = span.next.word
    if len(span.word) > 3 and unit in clinical.MEASURES - clinical.LARGE_MEASURES:
        unit = ""  # `4861 foot`, `4861 IV started`
    is_measure = unit in clinical.MEASURES and not span.next.is_a(Kind.CATEGORY, Kind.WITH)
    is_address = span.previous.is_a(Kind.AT) and span.next.next.word in clinical.STREETS
    return is_measure or is_address or unit == "%" or span.previous.word in clinical.NUMBERED_THINGS


class _Numbers:
    def __init__(self, context: ParseContext, line: Clause) -> None:
        self.incident = context.incident
        self.line = line
        self.in_use = context.scanned or latest_tag(context.incident)
        self.last_tag: Span | None = None
        self.tag_count = 0
        self.has_hospital = line.has(Kind.HOSPITAL)

    def resolve(self, span: Span) -> None:
        if self.is_count(span):
            span.become(Kind.COUNT, span.value)
        elif tags := self.tags_of(span):
            span.become(Kind.TAG, tags)
        elif patterns.MILITARY_TIME.fullmatch(span.word) and not _is_quantity(span):
            span.become(Kind.TIME, f"@{span.word}")
        elif name := self.next_unit_in_list(span):
            span.become(Kind.UNIT, name)
        elif self.is_unit(span):
            span.become(Kind.UNIT, span.text)
        else:
            self.take_named_unit(span)

    def is_count(self, span: Span) -> bool:
        """`3 more greens`, `2 pts`, `5 ambulances`, or `red: 2` said of a hospital."""
        if span.value is None or (len(span.word) > 3 and span.word.isdigit()):
            return False
        noun, before = span.after(_BETWEEN_COUNT_AND_NOUN), span.before(_SEPARATORS)
        if span.previous.is_a(Kind.TAG_WORD):
            return False
        if noun.is_a(Kind.PATIENT, Kind.WALK_INS) or span.next.is_a(Kind.MORE, Kind.NO_TAG):
            return span.next.word not in ("pt", "patient", "found", "new") or span.value < 10
        is_plural = noun.word.endswith("s") or " " in noun.word or not span.word.isdigit()
        if noun.is_a(Kind.CATEGORY):
            opens_line = span.previous.is_a(Kind.EDGE)
            names_a_patient = self.is_known(span) or (
                self.is_tag_shaped(span) and not self.has_hospital
            )
            is_age = self.last_tag is not None and not span.before(FILLERS).is_a(*MOVES, Kind.WITH)
            is_bare = opens_line or is_age or (names_a_patient and not self.is_about_beds(span))
            return is_plural or not is_bare
        is_color_first = before.is_a(Kind.CATEGORY) and self.last_tag is None
        return is_color_first and self.is_about_beds(span)

    def is_about_beds(self, span: Span) -> bool:
        earlier = list(span.earlier(kinds(Kind.EDGE)))
        return any(s.is_a(Kind.HOSPITAL) for s in earlier) and not any(
            s.is_a(Kind.UNIT) for s in earlier
        )

    def is_known(self, span: Span) -> bool:
        return is_known_tag(self.incident, span.text)

    def is_tag_shaped(self, span: Span) -> bool:
        like = self.last_tag.value[-1] if self.last_tag else self.in_use
        return shape(span.text) == shape(like)

    def tags_of(self, span: Span) -> list[str]:
        if several := self.several_tags(span):
            return several
        tag = as_tag(span.text)
        return [tag] if tag and self.is_tag(span) and not _is_quantity(span) else []

    def several_tags(self, span: Span) -> list[str]:
        """`4870..4872`, `4870-4872` or `4870/4871`, but no blood pressure or phone number."""
        is_placed = span.follows_tag() or span.previous.is_a(Kind.BREAK)
        if ".." in span.text and span.previous.is_a(Kind.EDGE, Kind.BREAK, Kind.WITH, *MOVES):
            opens = self.last_tag is None or span.before(_SEPARATORS) is self.last_tag
            return tags_in(span.text) if opens or re.fullmatch(r"\d{3,}\.\.\d+", span.text) else []
        parts = re.split("[-/+]", span.text)
        alike = len(parts) > 1 and all(p.isdigit() and len(p) == len(parts[0]) for p in parts)
        if not (alike and (is_placed or self.last_tag is None)) or _is_quantity(span):
            return []
        if len(parts[0]) < 4 and not span.previous.is_a(Kind.EDGE):
            if not all(is_known_tag(self.incident, part) for part in parts):
                return []
        if "-" not in span.text:
            return parts if max(map(int, parts)) - min(map(int, parts)) < MAX_RUN else []
        is_run = len(parts) == 2 and 0 < int(parts[1]) - int(parts[0]) < MAX_RUN
        return tags_in("..".join(parts)) if is_run else []

    def is_tag(self, span: Span) -> bool:
        before, after = span.before(_SEPARATORS), span.after(_SEPARATORS | FILLERS)
        is_long = bool(re.fullmatch(r"\W*\w*[-A-Z]*[0-9]{4,}[A-Z]?\W?", span.text.upper()))
        is_time = bool(patterns.MILITARY_TIME.fullmatch(span.word))
        if (
            span.before(kinds(Kind.BREAK)).is_a(Kind.TAG_WORD)
            and not span.previous.previous.is_text
        ):
            return self.last_tag is None or is_long or self.is_tag_shaped(span)
        if before.is_a(Kind.ARROW) and is_call_sign(span.text):
            return False
        if span.before(GLUE).word in ("new tag", "retagged", "retag") and self.last_tag:
            return is_long or self.is_tag_shaped(span)
        if before is self.last_tag:
            return self.continues_list(span, before, is_long)
        if self.is_known(span) and (len(span.word) > 2 or not span.word.isdigit()):
            return not (span.previous.is_text and span.word.isdigit())
        fits = self.is_tag_shaped(span)
        if self.last_tag is None:
            if span.previous.is_a(Kind.EDGE) or (before.is_a(Kind.TIME) and not is_long):
                return is_long and not (is_time and self.is_time_stamp(span))
            if not is_long:
                is_placed = span.before().is_a(
                    *MOVES, Kind.WITH, Kind.UNIT, Kind.RETRIAGE, Kind.RELEASE
                )
                return (
                    fits and (is_placed or span.previous.is_a(Kind.PATIENT)) and not after.is_text
                )
            if is_time:
                return (self.is_near(span) or after.is_a(Kind.CATEGORY)) and not before.is_a(
                    Kind.AT
                )
            return not span.previous.is_text or after.is_a(Kind.CATEGORY, Kind.PROFILE)
        if not (fits or is_long):
            return False
        if after.is_a(Kind.CATEGORY) and not before.is_a(Kind.AT):
            starts_anew = span.previous.is_a(Kind.BREAK, Kind.AND)
            return (self.is_near(span) and (starts_anew or len(span.word) > 2)) or (
                is_long and not is_time
            )
        if is_time and before.is_a(Kind.AT, Kind.LEFT, Kind.HOSPITAL, Kind.DIED, Kind.ARRIVED):
            return False
        if self.line.has(Kind.CORRECTION, Kind.NOT, Kind.SAME) or before.word in (
            "is",
            "is now",
            "now",
        ):
            if not span.previous.is_text and fits and not after.is_text and len(span.word) > 2:
                return not is_time or self.is_near(span) or self.last_tag.word < "2400"
        return (
            is_long
            and not after.is_text
            and (self.is_near(span) or (span.follows_tag() and not is_time))
        )

    def is_time_stamp(self, span: Span) -> bool:
        """`1402 4869 red`, or `1402 IC wants numbers`."""
        after = span.after(_SEPARATORS)
        if after.is_a(Kind.TAG, Kind.NUMBER) and len(after.word) > 3 and after.word.isdigit():
            return span.next.text != "," and abs(int(after.word) - span.value) > _NEIGHBORING
        if self.is_near(span) or after.is_a(Kind.CATEGORY, Kind.PROFILE, Kind.ARROW, Kind.EDGE):
            return False
        if after.is_a(Kind.UNIT, Kind.HOSPITAL):
            return self.line.has(
                Kind.TAG, *UNIT_STATUSES, Kind.FULL, Kind.CAPACITY, Kind.CLOSED, Kind.OPEN
            )
        about_scene = self.line.mentions(clinical.SCENE_WORDS)
        return self.line.has(Kind.TAG) or (
            about_scene and not self.line.mentions(clinical.CLINICAL)
        )

    def is_near(self, span: Span) -> bool:
        like = self.last_tag.value[-1] if self.last_tag else self.in_use
        if shape(like) != shape(span.text):
            return False
        numbers = [int(re.sub(r"\D", "", tag)) for tag in (like, span.text)]
        return abs(numbers[0] - numbers[1]) <= _NEIGHBORING

    def continues_list(self, span: Span, last: Span, is_long: bool) -> bool:
        if span.start == last.end + 1 and span.previous.text == ",":  # 4869,4870
            return span.word not in ("o2", "c2")
        if patterns.MILITARY_TIME.fullmatch(span.word) and last.word[:4] >= "2400":
            return False
        if len(span.word) < 3 and span.word.isdigit():  # it may be an age
            is_joined = not span.previous.is_a(Kind.TAG)
            is_sent = span.next.is_a(
                *MOVES, Kind.TO, Kind.WITH, Kind.NUMBER, Kind.CATEGORY, Kind.EDGE
            )
            return len(last.value[-1]) < 3 and (is_joined or (self.is_known(span) and is_sent))
        return is_long or self.is_known(span) or self.is_tag_shaped(span)

    def take_run(self, first: Span) -> None:
        """`4870 thru 4872` becomes one span."""
        self.last_tag, link, last = first, first.next, first.next.next
        ends = (first.value[-1], last.word)
        self.tag_count += len(first.value)
        if self.tag_count > MAX_RUN:
            raise InputError(f"A line holds at most {MAX_RUN:,} tags.", word=first.text)
        if link.word == ".." and not last.word.isdigit() and not last.is_a(Kind.BREAK):
            tags_in(f"{first.text}..")  # raises, with an example of a run
        if not (patterns.RUN.fullmatch(link.word) and all(map(str.isdigit, ends))):
            return
        is_change = link.word == "to" and self.line.has(Kind.CORRECTION, Kind.RETRIAGE)
        ascends = len(ends[0]) == len(ends[1]) and 0 < int(ends[1]) - int(ends[0]) < MAX_RUN
        if ascends and not is_change and len(first.value) == 1:
            first.value = tags_in("..".join(ends))
            first.text = f"{first.text} {link.text} {last.text}"
            first.end, first.next, last.next.previous = last.end, last.next, first
            last.become(Kind.FILLER)
            link.used = last.used = True

    def is_in_units_place(self, span: Span) -> bool:
        """Beside a hospital, or a verb that only a unit fits."""
        before, after = span.before(), span.after(GLUE | {Kind.BREAK})
        if before.is_a(*MOVES, Kind.HOSPITAL) or after.is_a(Kind.HOSPITAL):
            return True
        if before.is_a(Kind.WITH, Kind.TO) and span.follows_tag():
            return not span.next.is_text
        is_first = self.last_tag is None and not span.previous.is_text
        has_verb = after.is_a(*UNIT_STATUSES, *MOVES, Kind.UNIT_KIND, Kind.ETA)
        return is_first and (
            (has_verb and not span.next.is_a(Kind.ARROW)) or after.is_a(Kind.TAG, Kind.UNIT)
        )

    def next_unit_in_list(self, span: Span) -> str:
        """The 8 in `medics 7 and 8 staged`."""
        last = span.before(_SEPARATORS)
        if self.last_tag or not (last.is_a(Kind.UNIT) and last.value[-1].isdigit()):
            return ""
        is_listed = span.next.is_a(*_SEPARATORS, *UNIT_STATUSES, *GLUE, Kind.EDGE, Kind.NUMBER)
        if is_listed and span.value is not None and self.line.has(*UNIT_STATUSES):
            return last.value.rstrip("0123456789") + str(span.value)
        return ""

    def take_new_call_sign(self, span: Span) -> None:
        """`m14` is a boy where an age can stand, and otherwise may be a unit that is new to us."""
        if not span.is_a(Kind.UNIT) and span.word[0] != "a" and self.is_in_units_place(span):
            could_be_age = span.before().is_a(Kind.TAG, Kind.CATEGORY)
            span.kinds = kinds(Kind.UNIT, Kind.PROFILE) if could_be_age else kinds(Kind.UNIT)
            span.value = span.text

    def is_unit(self, span: Span) -> bool:
        """A new call sign such as `a21`, or the bare number of a known unit."""
        before = span.before()
        if is_call_sign(span.text):
            is_listed = span.before(_SEPARATORS).is_a(Kind.UNIT, Kind.UNIT_KIND, Kind.STAGED)
            is_ours = span.word not in clinical.CLINICAL and span.follows_tag()
            return before.is_a(Kind.ARROW) or (
                is_ours and (is_listed or self.is_in_units_place(span))
            )
        if not unit_names.units_called(self.incident, span.text) or _is_quantity(span):
            return False
        if before.is_a(Kind.NOT) and self.line.has(Kind.UNIT):
            return True
        if before.is_a(Kind.ARROW):
            return before.previous.word not in clinical.NUMBERED_THINGS
        is_age = before.is_a(Kind.TAG, Kind.CATEGORY, Kind.PROFILE)
        return not (is_age or span.next.is_text or before.is_text) and self.is_in_units_place(span)

    def take_named_unit(self, span: Span) -> None:
        """`Johnson County 5 staged`: unknown words and a number, where only a unit can stand."""
        words = []
        for earlier in span.earlier():
            if not (earlier.is_a(Kind.WORD, Kind.HOSPITAL) and len(words) < 2):
                break
            words.insert(0, earlier)
        if not (words and re.fullmatch("[0-9]{1,3}", span.word)):
            return
        if any(word.word in clinical.NUMBERED_THINGS | clinical.SCENE_WORDS for word in words):
            return
        before, after = words[0].before(), span.after(GLUE | {Kind.BREAK})
        has_verb = after.is_a(Kind.UNIT_KIND, Kind.LEFT, *UNIT_STATUSES) and (
            not after.weak or after.is_a(Kind.UNIT_KIND)
        )
        is_ride = (
            before.is_a(Kind.WITH, Kind.ARROW) and self.has_hospital and words[0].follows_tag()
        )
        if (before.is_a(Kind.EDGE) and has_verb) or (
            is_ride and words[-1].is_text and not span.next.is_text
        ):
            name = " ".join(part.text for part in (*words, span))
            span.become(Kind.UNIT, name)
            span.start, span.text = words[0].start, name
            for word in words:
                word.used = True
