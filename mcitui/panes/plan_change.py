"""`/plan`: the way out of an incident that was started under the wrong plan."""

from collections.abc import Iterator, Sequence

from mcitui.common import settings
from mcitui.common.errors import InputError
from mcitui.common.text import listed, quote
from mcitui.drill import progress_file
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.model import Destination, Patient
from mcitui.panes.controller import ScreenController
from mcitui.panes.plan_choice import PlanChoice, named_by, plan_choices
from mcitui.panes.toolkit.canvas import truncate
from mcitui.parser.result import AmbiguousInput, Reading
from mcitui.plans import loader
from mcitui.plans.schema import Plan
from mcitui.sharing.live import remembered_folder

# What is recorded by a plan's own names and numbers.
_BY_PLAN: dict[type[ev.Event], str] = {
    ev.AlarmSet: "the alarm level (F4)",
    ev.BoxChosen: "the box (F4)",
    ev.Notified: "the notifications (F4)",
    ev.DutyTicked: "the duties checked off (F7)",
    ev.QuestionAnswered: "the after-action answers (F9)",
}


def change_plan(controller: ScreenController, typed: str) -> None:
    _check_is_ours_alone(controller)
    choices = plan_choices()
    found = named_by(typed, choices)
    if len(found) != 1:
        raise _which(controller.session.incident.plan, found or choices)
    session, plan = controller.session, loader.load(found[0].key)
    old = session.incident.plan
    if plan == old:
        controller.show("tally")
        controller.set_status(f"The plan is {plan.name} already.")
        return
    _check_codes(session.incident, plan)
    warnings = list(_left_behind(session.incident, plan))
    session.change_plan(plan)
    controller.show("tally")
    controller.set_status(f"Saved: the plan is now {found[0].title}. {found[0].about}", *warnings)
    settings.remember(plan=found[0].key)


def _check_is_ours_alone(controller: ScreenController) -> None:
    path = controller.session.file.path
    if progress_file(path).exists():
        raise InputError("Practice keeps its plan. For another, quit with Ctrl+Q and start again.")
    if controller.entries_from_others or remembered_folder(path):
        raise InputError(
            "Other laptops hold this incident, so its plan must stay. "
            "Add the hospitals that it lacks with /hospital."
        )


def _check_codes(incident: Incident, plan: Plan) -> None:
    """A code that means another hospital in the new plan would move patients or beds there."""
    new = {hospital.code: hospital for hospital in plan.hospitals}
    bound_for = {code for patient in incident.patients for code in _hospitals_of(patient)}
    for old in incident.plan.hospitals:
        in_use = old.code in bound_for or incident.hospitals[old.code] != Destination(old)
        if in_use and old.code in new and new[old.code].name != old.name:
            raise InputError(
                f"{old.code} is {old.label} here, but {new[old.code].label} in that plan. "
                f"First strike the entries about {old.label} (F8, then Del on each)."
            )


def _hospitals_of(patient: Patient) -> set[str]:
    return set(filter(None, [patient.assigned, *(leg.hospital for leg in patient.legs)]))


def _left_behind(incident: Incident, plan: Plan) -> Iterator[str]:
    gone = {h.code for h in incident.plan.hospitals} - {h.code for h in plan.hospitals}
    if tags := [patient.tag for patient in incident.patients if _hospitals_of(patient) & gone]:
        yield f"this plan lacks the hospital of {listed(tags, 4)}: check with /edit {tags[0]}"
    if doubtful := [what for kind, what in _BY_PLAN.items() if incident.scene.every(kind)]:
        yield f"check {listed(doubtful)}, recorded under the other plan"


def _which(current: Plan, choices: Sequence[PlanChoice]) -> AmbiguousInput:
    readings = [
        Reading(truncate(f"{choice.title}. {choice.about}", 72), f"/plan {quote(choice.key)}")
        for choice in choices
        if choice.usable
    ]
    question = f"Which plan, in place of {current.name}? All that is recorded is kept."
    return AmbiguousInput(question, readings[:9])
