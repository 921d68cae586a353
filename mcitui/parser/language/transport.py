"""The unit and the hospital that a clause sends its patients with and to."""

from collections.abc import Sequence

from mcitui.common.errors import InputError
from mcitui.model import CARRIERS, Patient, Status
from mcitui.parser import lookup, unit_names
from mcitui.parser.language import clinical
from mcitui.parser.language.attempt import Attempt, Evidence
from mcitui.parser.language.names import hospital_named, unit_named
from mcitui.parser.language.spans import (
    FILLERS,
    GLUE,
    MOVES,
    STOPS,
    Clause,
    Kind,
    Span,
    Stretch,
    kinds,
    use,
)
from mcitui.parser.sending import load_to_join
from mcitui.parser.transport_clause import UNKNOWN, TransportClause
from mcitui.parser.words import is_call_sign

_DEPARTS = (Kind.LEFT, Kind.SEND, Kind.ARROW, Kind.DIVERT, Kind.ARRIVED)
_NARRATIVE = 5  # words of description; past this a new patient's line is telling a story


def is_narrative(clause: Clause, known: Sequence[Patient]) -> bool:
    """How a new patient got hurt, which is full of words like `left`, `bus` and `refused`."""
    words = clause.every(Kind.WORD)
    return not known and (len(words) >= _NARRATIVE or any(word.word == "dx" for word in words))


def is_about_another(span: Span) -> bool:
    return any(word.word in clinical.OTHERS for word in span.earlier(STOPS | {Kind.PROFILE}))


class Transport:
    """What one clause says of a ride. `take` fills it in."""

    def __init__(self, attempt: Attempt, clause: Clause, known: Sequence[Patient]) -> None:
        self.attempt, self.clause, self.known = attempt, clause, known
        self.is_narrative = is_narrative(clause, known)
        self.unit = self.hospital = ""
        self.verbs: list[Span] = []
        self.is_arrival = self.is_correction = False

    def take(self) -> None:
        arrow = self.sending_arrow()
        if arrow:
            self.take_tail(arrow)
        if not self.unit:
            self.take_unit(plain=bool(arrow))
        if not self.hospital:
            self.take_hospital()
        self.take_verbs()
        if self.unit and not self.is_correction:
            self.check_second_thoughts()
        if self.unit and not self.hospital:
            self.check_unknown_place()

    def check_unknown_place(self) -> None:
        """An unknown word where the hospital would be, as in `medic 12 to genesis`."""
        for place in self.clause.every(Kind.WORD):
            link = place.before()
            is_led = link.word == "to" and link.before().used
            is_last = (
                link.used and place.next.is_a(Kind.EDGE) and place.word not in clinical.CLINICAL
            )
            if is_led or is_last:
                advice = lookup.hospital_advice(self.attempt.incident, place.text)
                self.attempt.insist(f'"{place.text}" is not a hospital. {advice}', place.text)

    def check_second_thoughts(self) -> None:
        """`medic 3 take 702 to Mercy, don't go yet`."""
        held = [s for s in self.clause.every(Kind.LEFT, Kind.GOING) if s.negated and not s.used]
        if any(not verb.after(GLUE).is_text and not _is_side(verb) for verb in held):
            if not self.attempt.confirm("Have they left?"):
                self.unit, self.verbs = "", []

    def has_verb(self, *any_of: Kind) -> bool:
        return any(verb.is_a(*any_of) for verb in self.verbs)

    def as_clause(self) -> TransportClause | None:
        """Only an order takes the plan's suggestion. A report of a ride invents no hospital."""
        unit, hospital, context = self.unit, self.hospital, self.attempt.context
        is_gone = any(patient.leg for patient in self.known)
        if not unit and not is_gone and self.has_verb(Kind.LEFT) and not self.has_verb(Kind.ARROW):
            unit = UNKNOWN
        if unit not in ("", UNKNOWN) and not (
            hospital or is_gone or self.has_verb(Kind.ARROW, Kind.SEND)
        ):
            is_bound = any(patient.destination for patient in self.known)
            hospital = "" if is_bound or load_to_join(context, unit, context.timed) else UNKNOWN
        return TransportClause(unit, hospital) if unit or hospital else None

    def sending_arrow(self) -> Span | None:
        """The first `>` that is no comparison, as `rr > 30` is, and no part of a story."""
        arrows = self.clause.live(Kind.ARROW)
        plain = [arrow for arrow in arrows if arrow.text == ">"]
        if self.attempt.context.forced and len(plain) > 1:
            for span in plain[-1].earlier(kinds(Kind.TAG)):
                if span.start >= plain[0].start:
                    span.become(Kind.WORD)
            return plain[-1]
        for arrow in arrows:
            target, before = arrow.after(), arrow.previous
            if target.is_a(Kind.RELEASE, Kind.MORGUE, Kind.CATEGORY) and not before.is_text:
                arrow.used = True
            elif self.is_sending(arrow, target):
                return arrow
            else:
                arrow.become(Kind.WORD)
        return None

    def is_sending(self, arrow: Span, target: Span) -> bool:
        before = arrow.previous
        is_spaced = before.end < arrow.start and (
            arrow.end < arrow.next.start or target.is_a(Kind.EDGE)
        )
        if target.is_a(Kind.UNIT, Kind.HOSPITAL, Kind.NO_TAG):
            is_story = (
                target.weak
                and before.is_text
                and (target.next.is_text or (not is_spaced and self.is_narrative))
            )
            is_bone = before.is_text and target.next.word in clinical.INJURIES  # `fell > L5 fx`
            return not (is_story or is_bone)
        if before.word in clinical.NUMBERED_THINGS | {"refill"} or (
            target.is_a(Kind.NUMBER, Kind.ETA, Kind.PROFILE) and before.is_text
        ):
            return False
        if not before.is_text:
            return arrow.follows_tag() and (
                is_spaced or not self.clause.mentions(clinical.CLINICAL)
            )
        rest = list(arrow.later(kinds(Kind.EDGE)))
        is_story = self.is_narrative or any(span.word in clinical.CLINICAL for span in rest)
        return (is_spaced and arrow.text == ">" and not is_story) or any(
            s.is_a(Kind.HOSPITAL) and not s.weak for s in rest[:2]
        )

    def take_tail(self, arrow: Span) -> None:
        """After `>` come a unit, a hospital or both, and any word there is taken for a name."""
        self.verbs.append(arrow)
        arrow.used = True
        tail = [
            s for s in arrow.later(kinds(Kind.EDGE)) if not s.is_a(Kind.OPTION, Kind.TIME, Kind.ETA)
        ]
        if not tail:
            raise InputError("Name a unit, a hospital or both after >, as in > m12 uihc.", word=">")
        for place, span in enumerate(tail):
            if span.used or span.negated or (self.unit and self.hospital):
                continue
            if span.is_a(Kind.NO_TAG) and span.text == UNKNOWN:
                self.unit, self.hospital = (
                    self.unit or UNKNOWN,
                    self.hospital or (self.unit and UNKNOWN),
                )
            elif span.is_a(Kind.HOSPITAL):
                self.take_tail_hospital(span)
            elif span.is_a(Kind.UNIT) and not self.unit:
                self.unit = self.name_in_tail(span, span.value, tail[place + 1 :])
            elif span.is_text or (
                place == len(tail) - 1 and not span.is_a(Kind.BREAK, *MOVES) and not self.hospital
            ):
                if self.hospital or not self.take_other_name(span, tail[place:]):
                    return
            elif not span.is_a(Kind.ARROW):
                continue
            span.used = True

    def take_tail_hospital(self, span: Span) -> None:
        if self.hospital:
            advice = "The unit comes first, as in > m12 uihc."
            raise InputError(f'"{span.text}" is a second hospital. {advice}', word=span.text)
        self.hospital = hospital_named(self.attempt, span, strictly=True)

    def take_other_name(self, span: Span, rest: list[Span]) -> bool:
        """The start of a hospital's name, a name in quotes, or a new unit before its hospital."""
        incident = self.attempt.incident
        typed = span.value if span.is_a(Kind.QUOTED) else span.text
        whole = " ".join(
            s.value if s.is_a(Kind.QUOTED) else s.text for s in rest if not s.is_a(Kind.BREAK)
        )
        is_unit = not self.unit and (is_call_sign(typed) or unit_names.exact_unit(incident, typed))
        if not is_unit and (found := lookup.hospitals_matching(incident, whole)):
            span.value = tuple(hospital.code for hospital in found)
            self.hospital = hospital_named(self.attempt, span, strictly=True)
            use(rest)
        elif not self.unit:
            self.unit = self.name_in_tail(span, typed, rest[1:])
        elif (
            span.is_a(Kind.QUOTED)
            or span.word in clinical.CLINICAL
            or span.previous.is_a(Kind.BREAK)
        ):
            return False
        else:
            lookup.find_hospital(incident, whole)
        return True

    def name_in_tail(self, span: Span, typed: str, rest: list[Span]) -> str:
        incident = self.attempt.incident
        is_named = typed != UNKNOWN and unit_names.units_called(incident, typed)
        has_number = (span.is_a(Kind.UNIT) and typed[-1].isdigit()) or is_call_sign(typed)
        following = " ".join(s.value if s.is_a(Kind.QUOTED) else s.text for s in rest)
        has_hospital = any(
            s.is_a(Kind.HOSPITAL) or s.text == UNKNOWN for s in rest[:2]
        ) or lookup.hospitals_matching(incident, following)
        if not (is_named or has_number or has_hospital or span.is_a(Kind.QUOTED)):
            advice = f"{lookup.hospital_advice(incident, span.text)} A unit checks in with /unit."
            raise InputError(f'"{span.text}" is not a unit or a hospital. {advice}', word=span.text)
        if span.is_a(Kind.QUOTED):
            lookup.read_unit(incident, typed)
            return unit_names.exact_unit(incident, typed) or typed
        return unit_named(self.attempt, typed, leaving=True)

    def take_unit(self, *, plain: bool) -> None:
        for span in self.clause.live(Kind.UNIT):
            evidence = self.of_unit(span).hedged(span)
            if self.unit:
                return
            if self.attempt.accept(evidence, f'Did they leave in "{span.text}"?', span):
                is_unnamed = span.weak and not unit_names.units_called(
                    self.attempt.incident, span.value
                )
                is_unnamed = is_unnamed and not span.value[-1].isdigit()
                self.unit = (
                    UNKNOWN if is_unnamed else unit_named(self.attempt, span.value, leaving=True)
                )
                self.claim(span)

    def of_unit(self, span: Span) -> Evidence:
        stretch = span.stretch()
        has_verb, has_hospital = stretch.has(*_DEPARTS), stretch.has(Kind.HOSPITAL)
        is_source = span.previous.word in ("per", "of", "from") or span.next.is_a(Kind.SAYS)
        is_source = is_source and not (span.previous.word == "per" and stretch.has(Kind.LEFT))
        if is_source and not (span.next.is_a(Kind.SAYS) and self.clause.has(Kind.LEFT)):
            span.used = stretch.stands_alone and span.previous.word not in ("of", "from")
            return Evidence.TEXT
        if span.previous.word == "off" or stretch.has(Kind.DISMISSED, Kind.REHAB, Kind.INBOUND):
            return Evidence.UNSURE if self.known and not span.weak else Evidence.TEXT
        is_bus = unit_names.kind_named(span.value) == "bus"
        if is_bus and not (self.known or has_verb or self.clause.has(Kind.HOSPITAL, Kind.COUNT)):
            is_told = stretch.stands_alone and not (span.weak or stretch.has(Kind.WAS))
            return Evidence.UNSURE if is_told else Evidence.TEXT  # it may be the bus that crashed
        bounds = {stretch.left.word, stretch.right.word}
        if (span.weak and not span.value[-1].isdigit()) or span.value in CARRIERS:
            if self.clause.has(Kind.UNIT) and any(
                not s.weak and s.value not in CARRIERS for s in self.clause.live(Kind.UNIT)
            ):
                span.used = stretch.stands_alone
                return Evidence.TEXT
            if has_hospital and self.known and span.value == "POV" and stretch.has(Kind.TO):
                is_theirs = not is_about_another(span) or stretch.left.before().is_a(Kind.WITH)
                return Evidence.PLAIN if is_theirs or _takes_them(stretch) else Evidence.UNSURE
            if (
                has_hospital
                and not stretch.right.is_text
                and (has_verb or stretch.has(Kind.GOING) or not stretch.left.is_text)
            ):
                return Evidence.UNSURE if self.is_narrative else Evidence.PLAIN
            if stretch.stands_alone and (
                has_verb or self.clause.has(Kind.HOSPITAL) or not self.clause.has(Kind.WORD)
            ):
                if self.is_narrative or (not self.known and stretch.has(Kind.ARRIVED)):
                    return Evidence.TEXT
                return Evidence.PLAIN if self.known or has_hospital or has_verb else Evidence.UNSURE
            if self.known and has_verb and not bounds & (clinical.CIRCUMSTANCES - {"home"}):
                return (
                    Evidence.PLAIN
                    if span.follows_tag() and stretch.has(Kind.LEFT)
                    else Evidence.UNSURE
                )
            return Evidence.TEXT
        is_crew = unit_names.kind_named(span.value) in ("engine", "other")
        if is_crew and not (self.clause.has(Kind.HOSPITAL) or stretch.has(Kind.LEFT)):
            return Evidence.TEXT  # they carry patients out, and take none to a hospital
        if is_about_another(span):
            is_circumstance = stretch.left.word in clinical.CIRCUMSTANCES and not has_hospital
            return Evidence.TEXT if is_circumstance else Evidence.UNSURE
        if has_hospital and not (
            stretch.left.word in clinical.CIRCUMSTANCES
            and not has_verb
            and not stretch.has(Kind.TO)
        ):
            return Evidence.PLAIN
        is_known = bool(unit_names.units_called(self.attempt.incident, span.value))
        if span.weak and not stretch.stands_alone and not (has_verb and is_known and self.known):
            return Evidence.TEXT
        if stretch.stands_alone:
            is_bare = not (
                has_verb
                or stretch.has(Kind.GOING, Kind.WITH, Kind.TO)
                or self.clause.has(Kind.HOSPITAL, Kind.LEFT)
            )
            if is_bare and span.weak and self.clause.has(Kind.WORD):
                return Evidence.TEXT if self.is_narrative else Evidence.UNSURE
            return Evidence.UNSURE if self.is_narrative and not is_known else Evidence.PLAIN
        if bounds & clinical.CIRCUMSTANCES and not (has_verb and span.follows_tag()):
            return Evidence.TEXT
        if has_verb or (
            stretch.has(Kind.TAG)
            and stretch.has(Kind.GOING)
            and not stretch.left.is_text
            and stretch.right.word in clinical.CLINICAL
        ):
            return Evidence.UNSURE if self.is_narrative and not is_known else Evidence.PLAIN
        if any(
            s.is_a(Kind.HOSPITAL) and s.before().is_a(Kind.TO) for s in span.later(kinds(Kind.EDGE))
        ):
            return Evidence.PLAIN
        return Evidence.TEXT if self.is_narrative and not is_known else Evidence.UNSURE

    def take_hospital(self) -> None:
        live = self.clause.live(Kind.HOSPITAL)
        for span in live:
            is_former = span.before().is_a(Kind.FROM) or (
                span.after().is_a(Kind.TO) and span.after(GLUE) in live
            )
            if is_former and len(live) > 1:
                span.used = span.before().used = True
            elif not self.hospital:
                question = f'Are they going to "{span.text}"?'
                if self.attempt.accept(self.of_hospital(span).hedged(span), question, span):
                    self.hospital = hospital_named(self.attempt, span)
                    self.claim(span)
                    self.take_what_it_implies(span)

    def take_what_it_implies(self, hospital: Span) -> None:
        """`at UIHC` and `UIHC has 4866` are arrivals, and `his wife is driving him` is a car."""
        is_there = hospital.before().is_a(Kind.AT) or hospital.next.word in ("has", "got", "have")
        self.is_arrival = is_there and not self.has_verb(Kind.LEFT, Kind.DIVERT)
        if not self.unit and _is_driven(hospital):
            self.unit = "POV"

    def of_hospital(self, span: Span) -> Evidence:
        stretch, before = span.stretch(), span.before()
        has_verb = stretch.has(*_DEPARTS, Kind.GOING)
        if before.is_a(Kind.FROM):
            return Evidence.TEXT
        if self.unit:
            is_beside = any(s.is_a(Kind.UNIT) and s.used for s in stretch.spans)
            if (
                is_beside
                or stretch.stands_alone
                or (before.is_a(Kind.TO, *MOVES) and not is_about_another(span))
            ):
                return Evidence.PLAIN
            is_aside = (span.next.is_text and span.weak) or is_about_another(span)
            return Evidence.TEXT if is_aside else Evidence.UNSURE
        if self.is_narrative or (span.weak and span.next.is_text):
            is_told = before.is_a(Kind.TO) and not (stretch.right.is_text or span.weak)
            is_told = is_told or (
                not self.is_narrative and span.follows_tag() and before.is_a(Kind.TO)
            )
            return Evidence.UNSURE if is_told else Evidence.TEXT
        if not stretch.left.is_text:
            is_led = before.is_a(Kind.TO, Kind.AT, *MOVES)
            if stretch.has(Kind.CAPACITY) or (
                not self.known and (before.is_a(Kind.AT, Kind.WITH) or stretch.right.is_text)
            ):
                return (
                    Evidence.UNSURE
                    if not span.weak and before.is_a(Kind.TO, Kind.TAG, Kind.EDGE, *MOVES)
                    else Evidence.TEXT
                )
            if not self.known and stretch.has(Kind.LEFT) and len(self.clause.every(Kind.WORD)) > 2:
                return Evidence.UNSURE
            if is_led or (has_verb and not span.next.is_text) or not self.clause.has(Kind.WORD):
                return Evidence.PLAIN
            return Evidence.TEXT if span.weak else Evidence.UNSURE
        if before.is_a(Kind.TO, *MOVES):
            if _is_driven(span):
                return Evidence.PLAIN
            if stretch.left.word in clinical.OTHERS and not stretch.left.before().is_a(Kind.WITH):
                return Evidence.TEXT
            is_clinical = stretch.left.word in clinical.CLINICAL and not is_about_another(span)
            if is_clinical and not stretch.right.is_text and not span.weak:
                return Evidence.PLAIN
            return Evidence.TEXT if span.weak and not self.known else Evidence.UNSURE
        is_last = before.is_text and span.next.is_a(Kind.EDGE) and before.word in clinical.CLINICAL
        return (
            Evidence.UNSURE
            if (is_last and not span.weak) or (stretch.has(Kind.ARRIVED) and self.known)
            else Evidence.TEXT
        )

    def claim(self, name: Span) -> None:
        """Use a name, with the verbs beside it."""
        name.used = True
        verbs = [s for s in name.stretch().spans if s.is_a(*MOVES) and not (s.used or s.negated)]
        self.verbs += [verb for verb in verbs if not _is_side(verb)]
        use(self.verbs)

    def take_verbs(self) -> None:
        """Verbs apart from any name: `4869 left`, `4869 arrived`, `4869 gone, medic 12`."""
        is_named = bool(self.unit or self.hospital)
        for verb in self.clause.live(Kind.LEFT, Kind.ARRIVED, Kind.DIVERT, Kind.GOING, Kind.SEND):
            stretch = verb.stretch()
            if is_named:
                is_meant = (
                    not (
                        stretch.left.is_text
                        or _is_side(verb)
                        or (verb.next.is_text and not verb.follows_tag())
                    )
                    and not verb.hedge
                )
            elif verb.is_a(Kind.LEFT, Kind.ARRIVED):
                action = "arrived at the hospital" if verb.is_a(Kind.ARRIVED) else "left the scene"
                is_meant = self.attempt.accept(
                    self.of_verb(verb).hedged(verb), f"Have they {action}?", verb
                )
            else:
                is_meant = False
            if is_meant:
                self.verbs.append(verb)
                verb.used = True
        self.is_arrival = self.is_arrival or self.has_verb(Kind.ARRIVED)
        denied = [s for s in self.clause.every(Kind.UNIT, Kind.HOSPITAL) if s.negated]
        if is_named and (denied or self.clause.has(Kind.CORRECTION)):
            self.is_correction = not self.has_verb(Kind.DIVERT)
            use(s for name in denied for s in name.stretch().spans if s.negated or s.is_a(Kind.NOT))
            use(self.clause.every(Kind.CORRECTION))

    def of_verb(self, verb: Span) -> Evidence:
        stretch = verb.stretch()
        if _is_side(verb) or (
            not self.known and (self.clause.has(Kind.WORD) or verb.is_a(Kind.ARRIVED))
        ):
            is_told = stretch.stands_alone and not (
                verb.weak or self.is_narrative or verb.is_a(Kind.ARRIVED)
            )
            return Evidence.UNSURE if is_told else Evidence.TEXT
        if stretch.left.is_text:
            is_others = verb.weak or is_about_another(verb) or stretch.right.is_text
            return Evidence.TEXT if is_others else Evidence.UNSURE
        is_riding = (
            all(patient.status is not Status.ON_SCENE for patient in self.known) and self.known
        )
        if verb.is_a(Kind.ARRIVED):
            if stretch.right.is_text and not is_riding:
                return Evidence.TEXT
            return (
                Evidence.PLAIN
                if is_riding and not (verb.weak and stretch.right.is_text)
                else Evidence.UNSURE
            )
        if stretch.stands_alone:
            return (
                Evidence.PLAIN
                if verb.follows_tag() and verb.word not in ("transport", "tx")
                else Evidence.UNSURE
            )
        is_going = verb.after(FILLERS).is_a(Kind.WITH, Kind.TO) or verb.word in (
            "left scene",
            "departed",
        )
        if stretch.right.word in clinical.CLINICAL:
            return Evidence.TEXT
        return Evidence.UNSURE if not is_riding and (is_going or not verb.weak) else Evidence.TEXT


def _takes_them(stretch: Stretch) -> bool:
    """`driving him`, `took her`: whoever does it, the patient is the one who goes."""
    verbs = (span for span in stretch.spans if span.is_a(Kind.LEFT, Kind.GOING))
    return any(verb.next.word in ("him", "her", "pt") or verb.next.is_a(Kind.TAG) for verb in verbs)


def _is_driven(hospital: Span) -> bool:
    stretch = hospital.stretch()
    return stretch.left.word in clinical.OTHERS and _takes_them(stretch)


def _is_side(verb: Span) -> bool:
    """`left femur`, or `pain on the left`."""
    if verb.word != "left":
        return False
    after = verb.after(FILLERS)
    is_named = verb.previous.is_a(Kind.WITH, Kind.TO) or verb.previous.word in ("the", "his", "her")
    return (
        is_named
        or (after.is_text and after.word not in ("ambulatory", "walking"))
        or verb.next.word == "back"
    )
