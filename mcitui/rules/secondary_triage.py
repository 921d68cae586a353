"""Who has had a second triage, under a plan that asks for one."""

from mcitui.incident import Incident
from mcitui.model import COLORS, Category, Patient, Status
from mcitui.plans.triage_methods import SECONDARY_METHOD
from mcitui.rules.triage import method_for


def secondary_category(patient: Patient) -> Category | None:
    """Any triage after the first counts, as crews often score the tag and radio only the color."""
    assessments = patient.assessments
    if len(assessments) > 1 or (assessments and assessments[0].method == SECONDARY_METHOD):
        return patient.category
    return None


def secondary_triage_due(incident: Incident) -> list[Patient]:
    """Patients on scene who have been triaged only once, the most urgent first."""
    if not incident.plan.secondary_triage:
        return []
    on_scene = Status.ON_SCENE
    waiting = [p for p in incident.patients if p.status is on_scene and p.category in COLORS]
    due = (patient for patient in waiting if secondary_category(patient) is None)
    return sorted(due, key=lambda patient: patient.category.rank)


def secondary_method(incident: Incident, patient: Patient) -> str:
    """The score is for adults, so a child gets the method for their age again."""
    if patient.child:
        return method_for(incident.plan, patient.age, child=True).key
    return SECONDARY_METHOD
