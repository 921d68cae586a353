"""The unit and the hospital that a clause sends its patients with and to."""

from collections.abc import Sequence

from mcitui.model import Patient, Status
from mcitui.parser import unit_names
from mcitui.parser.language import clinical
from mcitui.parser.language.arrow import Tail, sending_arrow
from mcitui.parser.language.attempt import Attempt
from mcitui.parser.language.names import hospital_named, merged, unit_named
from mcitui.parser.language.private_rides import is_a_place, private_carrier
from mcitui.parser.language.ride_evidence import RideEvidence, is_side, is_unnumbered
from mcitui.parser.language.spans import GLUE, MOVES, Clause, Kind, Span, use
from mcitui.parser.sending import load_to_join
from mcitui.parser.transport_clause import UNKNOWN, TransportClause

# The line itself says that nobody knows the hospital.
_NOT_KNOWN = clinical.words(
    """where dunno know unknown unk later pending catch stated sure which reported call advise
    destination"""
)


class Ride:
    """What one clause says of a ride. `take` fills it in."""

    def __init__(self, attempt: Attempt, clause: Clause, known: Sequence[Patient]) -> None:
        self.attempt, self.clause, self.known = attempt, clause, known
        self.evidence = RideEvidence(attempt.incident, clause, known)
        self.unit = self.hospital = ""
        self.verbs: list[Span] = []
        self.is_arrival = self.is_correction = self.is_private = False

    def __bool__(self) -> bool:
        return bool(self.unit or self.hospital or self.verbs)

    def take(self) -> None:
        if arrow := sending_arrow(
            self.attempt, self.clause, is_narrative=self.evidence.is_narrative
        ):
            tail = Tail(self.attempt, arrow)
            self.unit, self.hospital, arrow.used = tail.unit, tail.hospital, True
            self.verbs.append(arrow)
        self._take_private_ride()
        self._take_unit()
        self._take_hospital()
        self._take_verbs()
        self._take_correction()
        if self.unit and not self.is_correction:
            self._check_second_thoughts()
        if bool(self.unit) != bool(self.hospital) and not self.is_private:
            self._check_missing_half()

    def as_clause(self) -> TransportClause | None:
        """Only an order takes the plan's suggestion. A report of a ride invents no hospital."""
        unit, hospital, context = self.unit, self.hospital, self.attempt.context
        is_gone = any(patient.leg for patient in self.known)
        if not (unit or is_gone or self._has_verb(Kind.ARROW)) and self._has_verb(Kind.LEFT):
            unit = UNKNOWN
        is_report = unit not in ("", UNKNOWN) and not self._has_verb(Kind.ARROW, Kind.SEND)
        if is_report and not (hospital or any(p.leg or p.destination for p in self.known)):
            hospital = "" if load_to_join(context, unit, context.timed) else UNKNOWN
        return TransportClause(unit, hospital) if unit or hospital else None

    def _has_verb(self, *any_of: Kind) -> bool:
        return any(verb.is_a(*any_of) for verb in self.verbs)

    def _take_private_ride(self) -> None:
        """Who drove stays in the description."""
        if self.unit or not (carrier := private_carrier(self.clause, self.known)):
            return
        self.unit = carrier
        places = [span for span in self.clause.live(Kind.HOSPITAL) if is_a_place(span)]
        if places := merged(places):
            self.hospital = hospital_named(self.attempt, places[-1])
            self._claim(places[-1])
        for span in self.clause.live(Kind.UNIT, Kind.ARRIVED):
            span.become(Kind.WORD)
        self.is_private = True

    def _take_unit(self) -> None:
        for span in self.clause.live(Kind.UNIT):
            question = f'Did they leave in "{span.text}"?'
            if not self.unit and self.attempt.accept(self.evidence.of_unit(span), question, span):
                is_known = unit_names.units_called(self.attempt.incident, span.value)
                is_named = is_known or not is_unnumbered(span) or " " in span.value
                self.unit = (
                    unit_named(self.attempt, span.value, leaving=True) if is_named else UNKNOWN
                )
                self._claim(span)

    def _take_hospital(self) -> None:
        live, evidence = merged(self.clause.live(Kind.HOSPITAL)), self.evidence
        if len(live) == 1 and not self.hospital and self._has_reached(live[0]):
            return
        if not self.hospital and self._is_redirected(live):
            return
        weigh = evidence.of_hospital_with_unit if self.unit else evidence.of_hospital_alone
        for span in live:
            is_left = span.before().is_a(Kind.FROM)
            if len(live) > 1 and (
                is_left or (span.after().is_a(Kind.TO) and span.after(GLUE) in live)
            ):
                span.used = True
            elif not self.hospital and self.attempt.accept(
                weigh(span), f'Are they going to "{span.text}"?', span
            ):
                self.hospital = hospital_named(self.attempt, span)
                self._claim(span)
                verb = span.after(GLUE)
                has_them = verb.word in ("has", "got", "have") and verb.after().is_a(Kind.TAG)
                is_there = span.before().is_a(Kind.AT) or has_them
                self.is_arrival = is_there and not self.clause.has(Kind.LEFT, Kind.DIVERT, Kind.TO)

    def _is_redirected(self, names: list[Span]) -> bool:
        """For a patient who has left, a correction or diversion names the one other hospital."""
        bound = {patient.destination if patient.leg else None for patient in self.known}
        is_told = self.clause.live(Kind.CORRECTION, Kind.DIVERT) and len(bound) == 1
        others = [name for name in names if not (bound & {*name.value} and len(name.value) == 1)]
        if not is_told or None in bound or len(others) != 1 or others[0].hedge or others[0].weak:
            return False
        is_other_news = others[0].after(GLUE).is_a(Kind.FULL, Kind.CLOSED, Kind.WORD)
        is_other_news = is_other_news or others[0].previous.is_a(Kind.WITH)  # lives in Grinnell
        if is_other_news or self.clause.has(Kind.NOT) or self.clause.mentions(clinical.COMPANIONS):
            return False
        self.hospital = hospital_named(self.attempt, others[0])
        self._claim(others[0])
        use(names)
        return True

    def _has_reached(self, span: Span) -> bool:
        bound = {p.destination if p.status is Status.EN_ROUTE else None for p in self.known}
        if len(bound) != 1 or not bound <= {*span.value}:
            return False
        span.value = tuple(bound)  # of several Mercys, the one they were going to
        if self.attempt.accept(self.evidence.of_own_hospital(span), "Have they arrived?", span):
            self.hospital, self.is_arrival = span.value[0], True
            self._claim(span)
        return self.is_arrival

    def _claim(self, name: Span) -> None:
        """Use a name, with the verbs beside it."""
        beside = (span for span in name.stretch().spans if span.is_a(*MOVES) and not span.used)
        self.verbs += [verb for verb in beside if not (verb.negated or is_side(verb))]
        use([name, *self.verbs])

    def _take_verbs(self) -> None:
        """Verbs apart from any name: `4869 left`, `4869 arrived`, `4869 gone, medic 12`."""
        for verb in self.clause.live(*MOVES):
            if self.unit or self.hospital:
                is_text = verb.stretch().left.is_text or (
                    verb.next.is_text and not verb.follows_tag()
                )
                verb.used = not (is_text or is_side(verb) or verb.hedge)
            elif verb.is_a(Kind.LEFT, Kind.ARRIVED):
                question = "Have they arrived?" if verb.is_a(Kind.ARRIVED) else "Have they left?"
                verb.used = self.attempt.accept(self.evidence.of_verb_alone(verb), question, verb)
            self.verbs += [verb] if verb.used else []
        self.is_arrival = self.is_arrival or self._has_verb(Kind.ARRIVED)
        is_bound = self.clause.has(Kind.INBOUND, Kind.ETA) or any(
            span.used and span.before().word in ("for", "toward", "towards")
            for span in self.clause.every(Kind.HOSPITAL)
        )
        is_bound = is_bound or (self._has_verb(Kind.LEFT) and not self.hospital)
        if is_bound and not any(patient.leg for patient in self.known):
            self.is_arrival = False

    def _take_correction(self) -> None:
        denied = [span for span in self.clause.every(Kind.UNIT, Kind.HOSPITAL) if span.negated]
        cues = self.clause.every(Kind.CORRECTION)
        if (self.unit or self.hospital) and (denied or cues):
            self.is_correction = not self._has_verb(Kind.DIVERT)
            beside = (span for name in denied for span in name.stretch().spans)
            use([*cues, *(span for span in beside if span.negated or span.is_a(Kind.NOT))])

    def _check_second_thoughts(self) -> None:
        """`medic 3 take 702 to Mercy, don't go yet`."""
        denied = [s for s in self.clause.every(Kind.LEFT, Kind.GOING) if s.negated and not s.used]
        denied = [
            verb
            for verb in denied
            if verb.word not in ("assigned", "have", "hospital", "destination")
        ]
        is_held = any(not (verb.after(GLUE).is_text or is_side(verb)) for verb in denied)
        if is_held and not self.attempt.confirm("Have they left?"):
            self.unit, self.verbs = "", []

    def _check_missing_half(self) -> None:
        """With only a unit or only a hospital, a word that was not used may be the other."""
        is_not_known = self.clause.mentions(_NOT_KNOWN) and not self.clause.live(Kind.HOSPITAL)
        if self.is_correction or (self.unit and is_not_known):
            return
        unread = (span for span in self.clause if not (span.used or span.negated))
        for span in unread:
            if self.unit and span.is_a(Kind.WORD) and span.word not in clinical.DESCRIPTION:
                link = span.before()
                is_led = link.word in ("to", "for") and link.before().used
                is_led = is_led or span.next.word in ("hospital", "er", "ed")
                is_beside = (link.used or link.is_a(Kind.BREAK, Kind.TO, *MOVES)) and not (
                    span.after().used and span.after().is_a(Kind.TAG, Kind.UNIT)
                )
                is_suspect = is_led or (
                    is_beside and not (self._has_verb(Kind.ARROW) or self.evidence.is_narrative)
                )
            elif self.unit:
                is_suspect = span.is_a(Kind.HOSPITAL) and not span.before().is_a(Kind.FROM)
            else:
                is_source = span.previous.word == "per" or span.next.is_a(Kind.SAYS)
                is_source = is_source and not (
                    self._has_verb(Kind.LEFT) and self.evidence.is_waiting
                )
                is_known = span.is_a(Kind.UNIT) and unit_names.units_called(
                    self.attempt.incident, span.value
                )
                is_named = span.is_a(Kind.UNIT) and (
                    not is_unnumbered(span) or (is_known and self.known)
                )
                is_suspect = bool(is_named) and not is_source
            if is_suspect and not self.attempt.doubts:
                missing = "hospital" if self.unit else "unit"
                question = f'"{span.text}" was not understood. Record this with no {missing}?'
                self.attempt.insist(question, span.text)
