"""The `>` of a short line, and the unit and hospital after it."""

from mcitui.common.errors import InputError
from mcitui.parser import lookup, unit_names
from mcitui.parser.language import clinical
from mcitui.parser.language.attempt import Attempt
from mcitui.parser.language.names import hospital_named, unit_named
from mcitui.parser.language.spans import MOVES, WHOLE, Clause, Kind, Span, kinds, use
from mcitui.parser.transport_clause import UNKNOWN
from mcitui.parser.words import is_call_sign


def sending_arrow(attempt: Attempt, clause: Clause, *, is_narrative: bool) -> Span | None:
    """The first `>` that is no comparison, as `rr > 30` is, and no part of a story."""
    arrows = clause.live(Kind.ARROW)
    plain = [arrow for arrow in arrows if arrow.text == ">"]
    if attempt.context.forced and len(plain) > 1:
        for span in plain[-1].earlier(kinds(Kind.TAG)):
            if span.start >= plain[0].start:
                span.become(Kind.WORD)
        return plain[-1]
    for arrow in arrows:
        if (
            arrow.after().is_a(Kind.RELEASE, Kind.MORGUE, Kind.CATEGORY)
            and not arrow.previous.is_text
        ):
            arrow.used = True
        elif _sends(arrow, is_narrative):
            return arrow
        else:
            arrow.become(Kind.WORD)
    return None


def _sends(arrow: Span, is_narrative: bool) -> bool:
    before, target, rest = arrow.previous, arrow.after(), list(arrow.later(WHOLE))
    is_spaced = before.end < arrow.start and (not rest or arrow.end < arrow.next.start)
    if target.is_a(Kind.UNIT, Kind.HOSPITAL, Kind.NO_TAG):
        is_story = (target.weak and target.next.is_text) or (
            is_narrative and not is_spaced and (target.weak or target.next.is_text)
        )
        is_bone = target.next.word in clinical.INJURIES | clinical.BODY_PARTS  # fell > L5 fx
        return not (before.is_text and (is_story or is_bone))
    is_clinical = any(span.word in clinical.CLINICAL for span in rest)
    if not before.is_text:
        is_placed = arrow.follows_tag() or before.is_a(Kind.OPTION)
        return is_placed and not (is_clinical and (len(rest) > 1 or not is_spaced))
    if before.word in clinical.NUMBERED_THINGS or target.is_a(Kind.NUMBER, Kind.ETA, Kind.PROFILE):
        return False
    is_bound = any(span.is_a(Kind.HOSPITAL) and not span.weak for span in rest[:2])
    return is_bound or (is_spaced and arrow.text == ">" and not (is_narrative or is_clinical))


class Tail:
    """After `>` come a unit, a hospital or both, and an unknown word there is taken for a name."""

    def __init__(self, attempt: Attempt, arrow: Span) -> None:
        self.attempt, self.incident = attempt, attempt.incident
        self.unit = self.hospital = ""
        spans = [s for s in arrow.later(WHOLE) if not s.is_a(Kind.OPTION, Kind.TIME, Kind.ETA)]
        if not spans:
            raise InputError("Name a unit, a hospital or both after >, as in > m12 uihc.", word=">")
        for place, span in enumerate(spans):
            if (self.unit and self.hospital) or not self._take(span, spans[place + 1 :]):
                break

    def _take(self, span: Span, rest: list[Span]) -> bool:
        """False once the names have ended and a description has begun."""
        is_name = span.is_text or not (rest or span.is_a(Kind.BREAK, *MOVES))
        if span.used or span.negated:
            return True
        if span.text == UNKNOWN:
            if span.is_a(Kind.BREAK):  # `> m12?`, with no space
                self.attempt.insist("Have they left, or is this a question?", span.text)
            self.unit, self.hospital = (
                self.unit or UNKNOWN,
                self.hospital or (self.unit and UNKNOWN),
            )
        elif span.is_a(Kind.HOSPITAL):
            self._take_hospital(span)
        elif span.is_a(Kind.UNIT) and not self.unit:
            self._take_unit(span, rest)
        elif is_name:
            return not self.hospital and self._take_other(span, rest)
        elif not span.is_a(Kind.ARROW):
            return True
        span.used = True
        return True

    def _take_hospital(self, span: Span) -> None:
        if self.hospital:
            advice = "The unit comes first, as in > m12 uihc."
            raise InputError(f'"{span.text}" is a second hospital. {advice}', word=span.text)
        self.hospital = hospital_named(self.attempt, span, strictly=True)

    def _take_other(self, span: Span, rest: list[Span]) -> bool:
        """The start of a hospital's name, a name in quotes, or a new unit before its hospital."""
        typed, whole = _words([span]), _words([span, *rest])
        is_unit = not self.unit and (
            is_call_sign(typed) or lookup.is_known_unit(self.incident, typed)
        )
        if not is_unit and (found := lookup.hospitals_matching(self.incident, whole)):
            span.value = tuple(hospital.code for hospital in found)
            self._take_hospital(span)
            use(rest)
        elif not self.unit:
            self._take_unit(span, rest)
        elif (
            span.is_a(Kind.QUOTED)
            or span.word in clinical.CLINICAL
            or span.previous.is_a(Kind.BREAK)
        ):
            return False
        else:
            lookup.find_hospital(self.incident, whole)  # raises, with the likely ones
        span.used = True
        return True

    def _take_unit(self, span: Span, rest: list[Span]) -> None:
        incident = self.incident
        typed = span.value if span.is_a(Kind.UNIT, Kind.QUOTED) else span.text
        if span.is_a(Kind.QUOTED):  # just this name, and no other that it may stand for
            lookup.read_unit(incident, typed)
            self.unit = unit_names.exact_unit(incident, typed) or typed
            return
        is_unit = is_call_sign(typed) or (span.is_a(Kind.UNIT) and typed[-1].isdigit())
        is_bound = any(s.is_a(Kind.HOSPITAL) or s.text == UNKNOWN for s in rest[:2])
        is_bound = is_bound or bool(lookup.hospitals_matching(incident, _words(rest)))
        if not (is_unit or is_bound or unit_names.units_called(incident, typed)):
            advice = f"{lookup.hospital_advice(incident, span.text)} A unit checks in with /unit."
            raise InputError(f'"{span.text}" is not a unit or a hospital. {advice}', word=span.text)
        self.unit = unit_named(self.attempt, typed, leaving=True)


def _words(spans: list[Span]) -> str:
    return " ".join(span.prose for span in spans if not span.is_a(Kind.BREAK))
