"""A ride with no crew: `her dad drove 4869 to Marengo`, `4869 taken to UIHC by a deputy`."""

from collections.abc import Sequence

from mcitui.model import Patient
from mcitui.parser.language import clinical
from mcitui.parser.language.spans import FILLERS, GLUE, WHOLE, Clause, Kind, Span

_CARRYING = (Kind.LEFT, Kind.GOING, Kind.SEND)
_OBJECTS = frozenset({"him", "her", "them", "pt", "patient"})
_THEMSELVES = frozenset({"himself", "herself", "hisself", "themselves", "self"})
_ANY_HOSPITAL = frozenset({"er", "ed", "hospital", "hosp"})


def private_carrier(clause: Clause, known: Sequence[Patient]) -> str | None:
    """POV or PD, if one of those is plainly taking waiting patients to a hospital."""
    if not known or not all(patient.waiting for patient in known):
        return None
    if any(unit.value[-1].isdigit() for unit in clause.live(Kind.UNIT)):
        return None
    words = {word for span in clause if not span.negated for word in span.word.split()}
    places = [span for span in clause if is_a_place(span)]
    verbs = [span for span in clause.live(*_CARRYING) if not span.hedge]
    is_taken = any(map(carries_patient, verbs))
    if not places or clause.mentions(clinical.PAST) or any(place.hedge for place in places):
        return None
    is_story = clause.has(Kind.SAYS) or any(s.next.is_a(Kind.WITH) for s in clause.every(Kind.WAS))
    if not is_taken and (is_story or _has_other_subject(places[0])):
        return None
    is_police = words & clinical.POLICE or any(s.value == "PD" for s in clause.live(Kind.UNIT))
    if is_police and not words & (clinical.COMPANIONS | {"pov"}):
        return "PD" if verbs or words & clinical.CARS else None
    has_driver = words & _THEMSELVES or _names_a_driver(clause)
    is_driven = (is_taken and words & clinical.COMPANIONS) or (verbs and has_driver)
    is_in_a_car = words & clinical.CARS and not words & (clinical.CIRCUMSTANCES - {"home"})
    return "POV" if is_driven or is_in_a_car else None


def carries_patient(verb: Span) -> bool:
    """`took him`, `is driving 4869`, `left with her`."""
    target = verb.next.next if verb.next.word in ("with", "w", "w/") else verb.next
    return verb.is_a(*_CARRYING) and (is_the_patient(target) or verb.word.endswith("a ride"))


def is_the_patient(word: Span) -> bool:
    """`him` or `4869`, but not `her car` or `4869's bike`."""
    is_possessive = word.next.is_text if word.word == "her" else word.next.word in ("s", "'s")
    return (word.is_a(Kind.TAG) or word.word in _OBJECTS) and not is_possessive


def is_a_place(span: Span) -> bool:
    """A hospital that someone is going to, named or not."""
    is_hospital = span.is_a(Kind.HOSPITAL) or span.word in _ANY_HOSPITAL
    is_led = span.before(FILLERS).is_a(Kind.TO, Kind.ARROW, Kind.LEFT, Kind.GOING)
    is_terse = span.next.is_a(Kind.EDGE) and any(s.word == "pov" for s in span.earlier())
    return is_hospital and (is_led or (is_terse and not span.before().is_a(Kind.FROM, Kind.AT)))


def _has_other_subject(place: Span) -> bool:
    """Who goes is the husband in `her husband went to Mercy`, and the truck in `4869's truck`."""
    others = clinical.COMPANIONS | clinical.POLICE
    return any(
        (
            span.word in others
            and not (span.before().is_a(Kind.WITH) or span.next.word in clinical.CARS)
        )
        or (span.word in clinical.CARS and span.previous.word in ("s", "'s"))
        for span in place.earlier(WHOLE)
    )


def _names_a_driver(clause: Clause) -> bool:
    """`by her mother`. One who goes `with her mother` may be in an ambulance."""
    return any(
        span.word in ("by", "from") and span.after(GLUE).word in clinical.COMPANIONS
        for span in clause
    )
