"""The two charts of the after-action summary."""

import math
from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import accumulate

from mcitui.incident import Incident
from mcitui.model import BY_ACUITY, Category, Patient, Status
from mcitui.worksheets.sheet import Chart, Series

_MOST_STEPS = 90
_ROUND_MINUTES = (1, 2, 5, 10, 15, 30, 60)


def on_scene(incident: Incident, patients: Sequence[Patient], now: datetime) -> Chart:
    """How many of each color were on scene as each step's minute ended."""
    title = "Patients on scene"
    changes = [change for patient in patients for change in _stay(patient)]
    if not changes:
        return Chart(title, "steps", [], [])
    moments = [moment for moment, _, _ in changes]
    start = min(moments).replace(second=0, microsecond=0)
    minute = timedelta(minutes=1)
    ongoing = not incident.scene.closed and any(patient.waiting for patient in patients)
    span = (max([*moments, now] if ongoing else moments) - start) // minute
    least = span / _MOST_STEPS
    step = next((size for size in _ROUND_MINUTES if size >= least), math.ceil(least / 60) * 60)
    count = math.ceil(span / step) + 1
    deltas = {category: [0] * count for category in BY_ACUITY}
    for moment, category, delta in changes:
        deltas[category][math.ceil((moment - start) // minute / step)] += delta
    totals = {category: list(accumulate(steps)) for category, steps in deltas.items()}
    labels = [incident.clock(start + index * step * minute) for index in range(count)]
    return Chart(title, "steps", labels, _series(incident, totals))


def load_by_hospital(incident: Incident) -> Chart:
    """Hospitals that stated beds and got nobody are shown too: that is worth knowing."""
    sent = {code: census.sent for code, census in incident.census.items() if census.sent.total()}
    polled = [code for code, destination in incident.hospitals.items() if destination.poll]
    codes = sorted({*sent, *polled}, key=lambda code: (-incident.census[code].sent.total(), code))
    totals = {c: [incident.census[code].sent[c] for code in codes] for c in BY_ACUITY}
    labels = [incident.hospital_label(code) for code in codes]
    return Chart("Load by hospital", "bars", labels, _series(incident, totals))


def _stay(patient: Patient) -> list[tuple[datetime, Category, int]]:
    """How a patient changes the counts: when tallied, when re-triaged and on leaving."""
    gone = None
    if patient.status is not Status.ON_SCENE:
        # With no departure time, use the earliest time that they were known to be gone.
        arrived = patient.legs[0].arrived if patient.legs else None
        gone = patient.left_scene or arrived or patient.settled or patient.tallied
    category, since = Category.UNTRIAGED, patient.tallied
    changes = [(since, category, +1)]
    for at, new, *_ in patient.assessments:
        if gone and at > gone:
            break
        since = max(since, at)
        changes += [(since, category, -1), (since, new, +1)]
        category = new
    return [*changes, (max(since, gone), category, -1)] if gone else changes


def _series(incident: Incident, totals: dict[Category, list[int]]) -> list[Series]:
    return [
        Series(incident.plan.distinct_label(category), values, category)
        for category, values in totals.items()
        if any(values)
    ]
