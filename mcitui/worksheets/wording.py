"""Words that the papers handed over at demobilization have in common."""

from collections.abc import Iterable
from datetime import datetime

from mcitui.incident import Incident
from mcitui.model import Category, Patient, Status
from mcitui.plans.schema import Plan
from mcitui.rules.radio import by_colour
from mcitui.text import hhmm, plural
from mcitui.worksheets.cells import joined
from mcitui.worksheets.sheet import Cell

RELEASES = {"ama": "refused (AMA)", "treated": "treated and released", "uninjured": "uninjured"}

# As a count is read out, which leaves the untriaged to the last.
BY_ACUITY = (*list(Category)[1:], Category.UNTRIAGED)


def clock(incident: Incident, moment: datetime | None) -> str:
    """The time, with its day if that is not the incident's first."""
    if moment and moment.date() != incident.header.started.date():
        return f"{moment:%m/%d} {hhmm(moment)}"
    return hhmm(moment)


def iso(moment: datetime | None) -> str:
    return moment.isoformat(timespec="seconds") if moment else ""


def time_of(incident: Incident, moment: datetime | None) -> Cell:
    return Cell(clock(incident, moment), exact=iso(moment))


def category_of(plan: Plan, patient: Patient) -> Cell:
    if patient.uninjured:  # they are in no colour's count
        return Cell("UNINJURED", exact=patient.category.value)
    return Cell(plan.label(patient.category), patient.category, exact=patient.category.value)


def distinct_label(plan: Plan, category: Category) -> str:
    """The plan's word, told apart where it has one word for the dead and the expectant."""
    meaning = {Category.GRAY: "expectant", Category.BLACK: "dead"}.get(category)
    shared = meaning and plan.labels.gray == plan.labels.black
    return f"{plan.label(category)} ({meaning})" if shared else plan.label(category)


def resource(what: str) -> str:
    """A kind of unit, or whatever else was requested, as it reads within a sentence."""
    return what.upper() if what in ("als", "bls") else what


def census(incident: Incident) -> str:
    """`7 patients: 3 red, 4 green; 2 uninjured`."""
    total = incident.counts.total()
    colours = f": {by_colour(incident.plan, incident.counts)}" if total else ""
    uninjured = f"; {incident.uninjured} uninjured" if incident.uninjured else ""
    return plural(total, "patient") + colours + uninjured


def whereabouts(incident: Incident) -> dict[str, int]:
    """Where the patients are, in numbers that add up to the count of them."""
    statuses = [patient.status for patient in incident.patients if not patient.uninjured]
    words = {
        Status.ON_SCENE: "On scene",
        Status.EN_ROUTE: "Left, arrival unconfirmed",
        Status.ARRIVED: "Arrived",
        Status.RELEASED: "Refused or released",
        Status.MORGUE: "With the morgue",
    }
    return {word: statuses.count(status) for status, word in words.items()}


def in_words(items: Iterable[str]) -> str:
    """`a, b and c`."""
    *others, last = list(items) or [""]
    return joined(", ".join(others), last, by=" and ")
