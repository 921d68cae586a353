"""Numbers and call signs that name a unit only because of where they stand."""

import re

from mcitui.incident import Incident
from mcitui.parser import unit_names
from mcitui.parser.language import clinical
from mcitui.parser.language.spans import (
    FILLERS,
    GLUE,
    MOVES,
    UNIT_STATUSES,
    Clause,
    Kind,
    Span,
    kinds,
    use,
)
from mcitui.parser.language.tag_numbers import SEPARATORS, is_quantity
from mcitui.parser.transport_clause import UNKNOWN
from mcitui.parser.words import is_call_sign

_LONGEST_NAME = 2  # words before the number


class UnitFinder:
    def __init__(self, incident: Incident, line: Clause) -> None:
        self.incident, self.line = incident, line
        self.after_tag = False

    def resolve_age_or_unit(self, span: Span) -> None:
        """`m14` is a boy where an age can stand, and may be a unit where a unit can."""
        is_name = is_call_sign(span.text) and " " not in span.text and span.word[:3] != "age"
        if is_name and self._is_in_units_place(span):
            is_new = not span.is_a(Kind.UNIT)
            span.become(Kind.UNIT, span.text)
            if is_new and span.before().is_a(Kind.TAG, Kind.CATEGORY):
                span.kinds = kinds(Kind.UNIT, Kind.PROFILE)

    def resolve_bus(self, bus: Span) -> None:
        """`DART bus is here`: one with no number goes by its owner's name."""
        owner = bus.previous
        is_named = owner.is_a(Kind.WORD) and owner.before().is_a(Kind.EDGE)
        is_ordinary = owner.word in clinical.DESCRIPTION | clinical.ORDINALS
        if is_named and not is_ordinary and bus.after().is_a(Kind.STAGED, Kind.INBOUND):
            _join([owner], bus)

    def resolve_number(self, span: Span) -> None:
        if name := self._next_in_list(span):
            span.become(Kind.UNIT, name)
        elif words := self._name_before(span):
            _join(words, span)
        elif self._is_unit(span):
            span.become(Kind.UNIT, _call_sign(span))

    def _is_in_units_place(self, span: Span) -> bool:
        """Beside a hospital, or a verb that only a unit fits."""
        before, after = span.before(), span.after(GLUE | {Kind.BREAK})
        if before.is_a(*MOVES, Kind.HOSPITAL) or after.is_a(Kind.HOSPITAL):
            return True
        if before.is_a(Kind.WITH, Kind.TO) and span.follows_tag():
            return not span.next.is_text
        if self.after_tag or span.previous.is_text or span.next.is_a(Kind.ARROW):
            return False
        return after.is_a(*UNIT_STATUSES, *MOVES, Kind.UNIT_KIND, Kind.ETA, Kind.TAG, Kind.UNIT)

    def _next_in_list(self, span: Span) -> str:
        """The 8 in `medics 7 and 8 staged`."""
        last = span.before(SEPARATORS)
        if self.after_tag or not (last.is_a(Kind.UNIT) and last.value[-1].isdigit()):
            return ""
        is_listed = span.next.is_a(*SEPARATORS, *UNIT_STATUSES, *GLUE, Kind.EDGE, Kind.NUMBER)
        if is_listed and span.value is not None and self.line.has(*UNIT_STATUSES):
            return f"{last.value.rstrip('0123456789')}{span.value}"
        return ""

    def _is_unit(self, span: Span) -> bool:
        """A new call sign such as `a21`, or the bare number of a known unit."""
        before = span.before()
        if is_call_sign(span.text):
            is_listed = span.before(SEPARATORS).is_a(Kind.UNIT, Kind.UNIT_KIND, Kind.STAGED)
            is_placed = span.follows_tag() and (is_listed or self._is_in_units_place(span))
            is_placed = is_placed or (span.next.is_a(Kind.UNIT_KIND) and not self.after_tag)
            return before.is_a(Kind.ARROW) or (is_placed and span.word not in clinical.CLINICAL)
        if not unit_names.units_called(self.incident, _call_sign(span)) or is_quantity(span):
            return False
        if before.is_a(Kind.ARROW):
            return before.previous.word not in clinical.NUMBERED_THINGS
        is_long = len(span.word) > 2  # so it is no age or count
        if (is_long or before.is_a(Kind.WITH)) and len(span.word) > 1 and self.line.has(*MOVES):
            return not span.next.is_text and (before.word != "in" or self.line.has(Kind.HOSPITAL))
        if before.is_a(Kind.NOT):
            return self.line.has(Kind.UNIT)
        if before.word == "in" and not self.line.has(Kind.HOSPITAL):
            return False  # recheck in 5
        is_age = span.before(FILLERS | {Kind.BREAK}).is_a(Kind.PROFILE) or before.is_a(
            Kind.TAG, Kind.CATEGORY
        )
        return not (is_age or span.next.is_text or before.is_text) and self._is_in_units_place(span)

    def _name_before(self, number: Span) -> list[Span]:
        """The words of `Johnson County 5 staged`: unknown ones, where only a unit can stand."""
        words: list[Span] = []
        for word in number.earlier():
            if not word.is_a(Kind.WORD, Kind.HOSPITAL) or len(words) == _LONGEST_NAME:
                break
            words.insert(0, word)
        if not (words and re.fullmatch("[0-9]{1,3}", number.word)) or number.next.is_text:
            return []
        ordinary = clinical.NUMBERED_THINGS | clinical.SCENE_WORDS | clinical.OTHERS | {"let"}
        if any(word.word in ordinary for word in words):
            return []
        before, after = words[0].before(), number.after(GLUE | {Kind.BREAK, Kind.GOING})
        if after.is_a(Kind.UNIT) and after.value == UNKNOWN:  # Victor 1 ambulance
            after = after.after(GLUE)
        has_verb = after.is_a(Kind.UNIT_KIND, Kind.LEFT, Kind.ETA, *UNIT_STATUSES)
        is_listed = number.next.is_a(Kind.AND, Kind.BREAK) and after.next.word[-1:].isdigit()
        has_verb = has_verb or (is_listed and self.line.has(*UNIT_STATUSES))
        is_subject = (
            before.is_a(Kind.EDGE, Kind.BREAK, Kind.GOING, Kind.AND, Kind.INBOUND, Kind.TIME)
            and has_verb
            and not self.after_tag
        )
        has_place = self.line.has(Kind.HOSPITAL, Kind.LEFT) or before.previous.word == "loaded"
        has_place = has_place and words[-1].is_text
        is_ride = before.is_a(Kind.WITH, Kind.ARROW) and has_place and words[0].follows_tag()
        return words if is_subject or is_ride else []


def _join(words: list[Span], last: Span) -> None:
    """Make them one unit's name."""
    name = " ".join(part.text for part in (*words, last))
    last.become(Kind.UNIT, name)
    last.start, last.text = words[0].start, name
    use(words)


def _call_sign(number: Span) -> str:
    """`forty-three` is unit 43."""
    is_spoken = not number.text.isdigit() and (number.value or 0) > 9  # `two` counts patients
    return str(number.value) if is_spoken else number.text
