"""The one patient search: by tag, band, name, description, unit or hospital."""

from collections.abc import Sequence

from msgspec import Struct

from mcitui.common.text import joined
from mcitui.incident import Incident
from mcitui.model import CARRIERS, Category, Patient, Status
from mcitui.rules.search_terms import CLOSE, EXACT, UNKNOWN, read_terms

_NEAREST = 5
_RELEASES = {"ama": "refused transport", "uninjured": "released uninjured"}


class SearchResult(Struct, frozen=True):
    exact: Sequence[Patient] = ()  # they fit every word
    near: Sequence[Patient] = ()  # best first; whoever shows them must say that they do not


def search_patients(incident: Incident, query: str) -> SearchResult:
    """Near spellings and ages come with the exact matches; partial ones only if there are none."""
    terms = read_terms(incident, query)
    if not terms:
        return SearchResult()
    scored = [(patient, [term(patient) for term in terms]) for patient in incident.patients]
    tagged = incident.find(query.strip().upper())
    exact = [patient for patient, scores in scored if min(scores) == EXACT or patient is tagged]
    exact.sort(key=lambda patient: patient is not tagged)
    least = min if exact else max
    inexact = [pair for pair in scored if min(pair[1]) < EXACT and pair[0] is not tagged]
    near = [(patient, scores) for patient, scores in inexact if least(scores) > UNKNOWN]
    near.sort(key=lambda pair: (min(pair[1]) < CLOSE, -sum(pair[1])))
    # Beside someone who fits a whole word more, the rest would only mislead.
    least_shown = sum(near[0][1]) - CLOSE if near else 0
    nearest = [patient for patient, scores in near[:_NEAREST] if sum(scores) >= least_shown]
    return SearchResult(exact, nearest)


def whereabouts(incident: Incident, patient: Patient) -> str:
    """Where they are and since when, as in `en route to UIHC in Medic 12 since 1410`."""
    hospital, leg = incident.hospital_label(patient.destination), patient.leg
    if patient.status is Status.MORGUE:
        return joined(f"in the morgue since {incident.clock(patient.settled)}", patient.morgue)
    if patient.status is Status.RELEASED:
        how = _RELEASES.get(patient.release or "", "treated and released")
        return f"{how} at {incident.clock(patient.settled)}"
    if leg is None:
        place = "dead on scene" if patient.category is Category.BLACK else "on scene"
        return joined(
            f"{place} since {incident.clock(patient.tallied)}", hospital and f"to go to {hospital}"
        )
    ride = _ride(incident, leg.unit)
    if leg.arrived:
        return joined(
            f"at {hospital or 'a hospital'} since {incident.clock(leg.arrived)}",
            ride and f"came {ride}",
        )
    bound_for = f"en route to {hospital or 'an unknown destination'}"
    return joined(bound_for, ride, leg.left and f"since {incident.clock(leg.left)}", by=" ")


def _ride(incident: Incident, unit: str | None) -> str:
    if unit is None:
        return ""
    return "on foot" if unit == "WALK" else f"in {CARRIERS.get(unit) or incident.unit_label(unit)}"
