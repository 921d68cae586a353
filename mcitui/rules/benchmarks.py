"""When triage began and ended and the scene cleared: as stated, or else as the record shows."""

from collections.abc import Iterable, Sequence
from datetime import datetime

from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.model import BENCHMARKS, Category, Patient


def benchmarks(incident: Incident) -> dict[str, datetime | None]:
    injured = incident.injured
    triaged = [patient.assessments[0].at for patient in injured if patient.assessments]
    living = [patient for patient in injured if patient.category is not Category.BLACK]
    estimate = incident.scene.last(ev.Estimated)
    all_found = estimate is None or len(incident.patients) >= estimate.event.patients
    shown = {
        "triage-begun": min(triaged, default=None),
        "triage-complete": _latest(triaged) if all_found and len(triaged) == len(injured) else None,
        "reds-gone": _all_gone([patient for patient in living if patient.category is Category.RED]),
        "cleared": _all_gone(living),
    }
    stated = incident.scene.last_by(ev.BenchmarkReached, lambda event: event.benchmark)
    return {key: stated[key].at if key in stated else shown[key] for key in BENCHMARKS}


def _all_gone(patients: Sequence[Patient]) -> datetime | None:
    if any(patient.waiting for patient in patients):
        return None
    return _latest(patient.left_scene or patient.settled for patient in patients)


def _latest(moments: Iterable[datetime | None]) -> datetime | None:
    return max(filter(None, moments), default=None)
