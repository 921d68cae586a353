"""Whether a unit, a hospital or a verb in a patient's line tells of a ride, or is description."""

from collections.abc import Sequence

from mcitui.incident import Incident
from mcitui.model import CARRIERS, Patient, Status
from mcitui.parser import unit_names
from mcitui.parser.language import clinical
from mcitui.parser.language.attempt import PLAIN, TEXT, UNSURE, Evidence
from mcitui.parser.language.private_rides import carries_patient
from mcitui.parser.language.spans import FILLERS, GLUE, MOVES, STOPS, WHOLE, Clause, Kind, Span

_DEPARTS = MOVES - {Kind.GOING}
_HABITS = frozenset({"lives", "works", "pcp", "student"})
_NARRATIVE = 5  # words of description; from here on a new patient's line is telling a story


def is_narrative(clause: Clause, known: Sequence[Patient]) -> bool:
    """How a new patient got hurt, which is full of words like `left`, `bus` and `refused`."""
    words = clause.every(Kind.WORD)
    is_long = len(words) >= _NARRATIVE or (len(words) > 1 and len(clause) > 3 * _NARRATIVE)
    return not known and (is_long or any(word.word == "dx" for word in words))


def is_about_another(span: Span) -> bool:
    return any(
        word.word in clinical.OTHERS for word in span.earlier(STOPS | {Kind.PROFILE, Kind.SAYS})
    )


def is_side(verb: Span) -> bool:
    """`left femur`, or `pain on the left`."""
    is_named = verb.previous.is_a(Kind.WITH, Kind.TO) or verb.previous.word in ("the", "his", "her")
    return verb.word == "left" and (is_named or verb.after().is_text or verb.next.word == "back")


def is_unnumbered(unit: Span) -> bool:
    return unit.value in CARRIERS or (unit.weak and not unit.value[-1].isdigit())


class RideEvidence:
    def __init__(self, incident: Incident, clause: Clause, known: Sequence[Patient]) -> None:
        self.incident, self.clause, self.known = incident, clause, known
        self.is_narrative = is_narrative(clause, known)
        self.has_hospital = clause.has(Kind.HOSPITAL)
        self.is_waiting = bool(known) and all(patient.waiting for patient in known)
        self.is_report = self.is_whole_report()

    def is_whole_report(self) -> bool:
        """A waiting patient, a known unit and a hospital to go to, and nothing against them."""
        clause = self.clause
        units = [unit for unit in clause.every(Kind.UNIT) if not is_unnumbered(unit)]
        is_aside = (
            clause.has(Kind.NOT, Kind.WISH, Kind.IF, Kind.WHEN, Kind.DISMISSED, Kind.INBOUND)
            or any(
                not (s.previous in units and s.next.word == ":") for s in clause.every(Kind.SAYS)
            )
            or clause.mentions(
                clinical.CIRCUMSTANCES - {"door", "doors", "pulled", "crew", "last", "ran", "run"}
                | clinical.PAST
            )
        )
        return (
            len(units) == 1
            and bool(unit_names.units_called(self.incident, units[0].value))
            and any(
                s.before().is_a(Kind.TO, *MOVES) or s.next.is_a(Kind.EDGE)
                for s in clause.every(Kind.HOSPITAL)
            )
            and self.is_waiting
            and not (is_aside or is_about_another(units[0]))
        )

    def of_unit(self, unit: Span) -> Evidence:
        if self.is_report and not is_unnumbered(unit) and unit.previous.word != "per":
            return PLAIN
        stretch, kind = unit.stretch(), unit_names.kind_named(unit.value)
        is_source = unit.previous.word in ("per", "of", "from") or unit.after().is_a(Kind.SAYS)
        if (
            self.known
            and all(
                p.unit in unit_names.units_called(self.incident, unit.value) for p in self.known
            )
            and not self.has_hospital
            and not self.clause.has(Kind.ARRIVED)
        ):
            return TEXT  # they are in it already
        if (
            unit.previous.word == "per"
            and stretch.has(Kind.HOSPITAL)
            and not stretch.has(Kind.LEFT)
        ):
            is_waiting = all(patient.status is Status.ON_SCENE for patient in self.known)
            return UNSURE if is_waiting else TEXT  # charts write `per` for `by`
        if is_source and (unit.previous.word in ("of", "from") or not stretch.has(Kind.LEFT)):
            return TEXT
        is_staged = (
            unit.after().kinds == {Kind.STAGED}
            and not unit.after().used
            and not stretch.has(*MOVES, Kind.TO)
        )
        if (
            is_staged
            or unit.previous.word == "off"
            or stretch.has(Kind.DISMISSED, Kind.REHAB, Kind.INBOUND)
        ):
            return UNSURE if self.known and not unit.weak else TEXT
        is_going = self.has_hospital or stretch.has(*_DEPARTS)
        if kind in ("engine", "other") and not is_going:
            return TEXT  # its crew carries patients out, and takes none to a hospital
        if kind == "bus" and not (self.known or is_going or self.clause.has(Kind.COUNT)):
            is_told = stretch.stands_alone and not (unit.weak or stretch.has(Kind.WAS))
            return UNSURE if is_told else TEXT  # it may be the bus that crashed
        is_subject = unit.previous.is_a(Kind.EDGE) and unit.next.is_a(Kind.GOING, Kind.LEFT)
        if is_subject and self.known and self.has_hospital and not unit.hedge:
            return PLAIN
        if is_unnumbered(unit):
            return self._of_unnumbered(unit)
        evidence = self._of_numbered(unit)
        is_known = unit_names.units_called(self.incident, unit.value)
        if self.is_narrative and not (is_known or stretch.has(Kind.HOSPITAL)):
            return Evidence(max(TEXT, evidence - 1))
        return evidence

    def _of_unnumbered(self, unit: Span) -> Evidence:
        """`the bus`, `by air`, `pov`."""
        stretch = unit.stretch()
        if not all(map(is_unnumbered, self.clause.live(Kind.UNIT))):
            return TEXT
        if stretch.has(Kind.HOSPITAL) and not stretch.right.is_text:
            is_anothers = is_about_another(unit) and not stretch.left.before().is_a(Kind.WITH)
            is_story = (
                not self.known
                and len(self.clause.every(Kind.WORD)) > 1
                and not stretch.has(Kind.TO)
            )
            if self.is_narrative or is_story or is_anothers:
                return UNSURE
            return PLAIN if stretch.has(*MOVES, Kind.TO) or not stretch.left.is_text else TEXT
        if self.is_narrative or (not self.known and stretch.has(Kind.ARRIVED)):
            return TEXT
        has_verb = stretch.has(*_DEPARTS)
        if stretch.has(Kind.DIED, Kind.SAYS) and not has_verb:  # medic called it
            return TEXT
        if stretch.stands_alone and (
            has_verb or self.has_hospital or not self.clause.has(Kind.WORD)
        ):
            return PLAIN if self.known or (has_verb and not self.clause.has(Kind.WORD)) else UNSURE
        is_boarded = (
            unit.before().is_a(Kind.WITH) and self.has_hospital and self.clause.has(Kind.LEFT)
        )
        if self.known and (has_verb or is_boarded) and not _is_circumstance(unit):
            return PLAIN if unit.follows_tag() and stretch.has(Kind.LEFT) else UNSURE
        return TEXT

    def _of_numbered(self, unit: Span) -> Evidence:
        stretch = unit.stretch()
        has_verb, is_beside_hospital = stretch.has(*_DEPARTS), stretch.has(Kind.HOSPITAL)
        is_hurt_by = stretch.left.word in clinical.CIRCUMSTANCES
        if is_about_another(unit):
            return TEXT if is_hurt_by and not is_beside_hospital else UNSURE
        if is_beside_hospital and (has_verb or stretch.has(Kind.TO) or not is_hurt_by):
            return PLAIN
        if stretch.stands_alone:
            is_led = stretch.has(*MOVES, Kind.WITH, Kind.TO) or self.clause.has(
                Kind.HOSPITAL, Kind.LEFT
            )
            return UNSURE if not is_led and self.clause.has(Kind.WORD) else PLAIN
        if unit.weak and not (has_verb and self.known):
            return TEXT
        if _is_circumstance(unit) and not (has_verb and unit.follows_tag()):
            return TEXT
        is_bound = any(
            s.is_a(Kind.HOSPITAL) and s.before().is_a(Kind.TO) for s in unit.later(WHOLE)
        )
        has_them = stretch.has(Kind.TAG) and stretch.has(Kind.GOING) and not stretch.left.is_text
        is_bound = is_bound or (
            self.has_hospital
            and unit.previous.is_a(Kind.WITH, Kind.GOING)
            and not unit.next.is_text
        )
        is_described = has_them and stretch.right.word in clinical.CLINICAL
        return PLAIN if has_verb or is_bound or is_described else UNSURE

    def of_hospital_with_unit(self, hospital: Span) -> Evidence:
        stretch = hospital.stretch()
        if hospital.before().is_a(Kind.FROM):
            return (
                PLAIN if hospital.before().before().is_a(Kind.ETA) else TEXT
            )  # 8 min out from UIHC
        is_only = self.is_report and len(self.clause.live(Kind.HOSPITAL)) == 1
        if (
            is_only
            or stretch.stands_alone
            or any(s.is_a(Kind.UNIT) and s.used for s in stretch.spans)
        ):
            return PLAIN
        if is_about_another(hospital):
            return UNSURE if hospital.before().is_a(Kind.TO) else TEXT
        is_ward = stretch.left.word in ("burn", "trauma", "peds") and not stretch.right.is_text
        if hospital.before().is_a(Kind.TO, *MOVES) or is_ward:  # for the burn unit at the U
            return PLAIN
        return TEXT if hospital.weak and hospital.next.is_text else UNSURE

    def of_own_hospital(self, hospital: Span) -> Evidence:
        """Whether they have reached the hospital that they were going to."""
        clause, before = self.clause, hospital.before()
        if before.is_a(Kind.TO, Kind.FROM, *MOVES - {Kind.ARRIVED}) or clause.has(
            Kind.ETA, Kind.NOT, Kind.WISH, Kind.DIVERT, Kind.CORRECTION, Kind.LEFT
        ):
            return TEXT
        has_them = any(
            s.word in ("has", "have", "got") and s.after().is_a(Kind.TAG) for s in clause
        )
        is_there = before.is_a(Kind.AT) or before.word == "in" or has_them
        if not (is_there or clause.has(Kind.ARRIVED)):
            return TEXT
        nearby = {span.word for span in (*hospital.earlier(), *hospital.later())}
        if not clause.has(Kind.ARRIVED) and clause.mentions(clinical.COMPANIONS):
            return UNSURE if has_them else TEXT
        return UNSURE if nearby & (clinical.CIRCUMSTANCES - {"nurse", "door"}) else PLAIN

    def of_hospital_alone(self, hospital: Span) -> Evidence:
        stretch, before = hospital.stretch(), hospital.before()
        is_led = before.is_a(Kind.TO, *MOVES)
        if before.is_a(Kind.FROM):
            return TEXT
        if before.word == "for" and stretch.left.is_text and not stretch.has(*MOVES):
            return UNSURE  # too unstable for Marengo
        if self.is_narrative or (hospital.weak and hospital.next.is_text):
            is_whole = not (stretch.right.is_text or hospital.weak)
            is_early = hospital.follows_tag() and not self.is_narrative
            return UNSURE if before.is_a(Kind.TO) and (is_whole or is_early) else TEXT
        if (
            self.known
            and all(p.leg for p in self.known)
            and any(s.negated for s in self.clause.every(Kind.HOSPITAL))
        ):
            return PLAIN  # receiving is Grinnell, not Marengo
        if stretch.left.is_text:
            return self._of_hospital_after_text(hospital)
        if not self.known and (before.is_a(Kind.AT, Kind.WITH) or stretch.right.is_text):
            return UNSURE if is_led and not hospital.weak else TEXT
        if not self.known and stretch.has(Kind.LEFT) and len(self.clause.every(Kind.WORD)) > 2:
            return UNSURE
        is_waiting = all(patient.waiting for patient in self.known)
        if (
            is_waiting
            and (stretch.right.is_text or self.clause.mentions(_HABITS))
            and not stretch.has(Kind.LEFT, Kind.SEND, Kind.ARROW)
        ):
            return UNSURE  # goes to the University in the fall
        has_verb = stretch.has(*MOVES) and not hospital.next.is_text
        if is_led or before.is_a(Kind.AT) or has_verb or not self.clause.has(Kind.WORD):
            return PLAIN
        return TEXT if hospital.weak else UNSURE

    def _of_hospital_after_text(self, hospital: Span) -> Evidence:
        stretch, before = hospital.stretch(), hospital.before()
        is_whole = not (stretch.right.is_text or hospital.weak)
        is_after_injury = stretch.left.word in clinical.CLINICAL and not is_about_another(hospital)
        if not before.is_a(Kind.TO, *MOVES):
            is_there = self.known and stretch.has(Kind.ARRIVED)
            return UNSURE if is_there or (is_whole and is_after_injury and before.is_text) else TEXT
        if is_after_injury and is_whole:
            return PLAIN
        is_anothers = is_about_another(hospital) and not stretch.left.before().is_a(Kind.WITH)
        is_taken = any(map(carries_patient, self.clause))
        return (
            TEXT if (is_anothers and not is_taken) or (hospital.weak and not self.known) else UNSURE
        )

    def of_verb_alone(self, verb: Span) -> Evidence:
        """`4869 left` or `4869 arrived`, with no unit or hospital."""
        stretch, is_arrival = verb.stretch(), verb.is_a(Kind.ARRIVED)
        if verb.after().is_a(Kind.TO) and verb.after(GLUE).is_text and verb.word == "went":
            return TEXT  # went into v-tach
        is_of_a_wound = stretch.right.word in clinical.CLINICAL and (verb.weak or not is_arrival)
        if is_side(verb) or is_of_a_wound:
            return TEXT
        if not self.known and (is_arrival or self.clause.has(Kind.WORD)):
            is_told = stretch.stands_alone and not (verb.weak or self.is_narrative or is_arrival)
            return UNSURE if is_told else TEXT
        is_gone = bool(self.known) and all(p.status is not Status.ON_SCENE for p in self.known)
        if is_gone and not is_arrival:
            return TEXT
        if is_arrival and is_gone and not verb.weak and verb.after().is_a(Kind.TAG):
            return PLAIN
        if stretch.left.is_text:
            return TEXT if verb.weak or is_about_another(verb) or stretch.right.is_text else UNSURE
        if is_arrival and is_gone:
            return UNSURE if verb.weak and stretch.right.is_text else PLAIN
        if is_arrival:
            return TEXT if stretch.right.is_text else UNSURE
        if stretch.stands_alone:
            says_more = self.clause.has(Kind.WORD, Kind.CATEGORY, Kind.DIED, Kind.NOT)
            if verb.word == "gone" and self.clause.has(Kind.CATEGORY, Kind.DIED):
                return TEXT  # they have died
            return UNSURE if says_more or verb.word in ("transport", "tx", "leave") else PLAIN
        is_going = verb.after(FILLERS).is_a(Kind.WITH, Kind.TO) or not verb.weak
        return UNSURE if is_going else TEXT


def _is_circumstance(unit: Span) -> bool:
    stretch = unit.stretch()
    return not clinical.CIRCUMSTANCES.isdisjoint({stretch.left.word, stretch.right.word} - {"home"})
