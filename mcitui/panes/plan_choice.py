"""The plans as a user chooses among them: by number or name, with their hospitals in sight."""

import re
from collections.abc import Sequence

from msgspec import Struct

from mcitui.common.errors import McituiError
from mcitui.common.text import joined
from mcitui.plans import loader
from mcitui.plans.loader import AvailablePlan

GENERIC = "generic"


class PlanChoice(Struct, frozen=True):
    key: str  # what `loader.load` takes
    title: str
    about: str  # its hospitals, or why it cannot be used
    usable: bool


def title_of(plan: AvailablePlan) -> str:
    """With its state, since counties in two states may share a name."""
    return joined(plan.name, plan.agency.partition(", ")[2])


def usual_plan(last_used: str) -> AvailablePlan | None:
    """The plan last used, or else the agency's own. Generic is never assumed."""
    usable = [plan for plan in loader.available() if not plan.trouble and plan.key != GENERIC]
    own = [plan for plan in usable if plan.key not in loader.built_in()]
    used = [plan for plan in usable if plan.key == last_used]
    return used[0] if used else own[0] if len(own) == 1 and last_used == GENERIC else None


def plan_choices() -> list[PlanChoice]:
    """The agency's own first, and Generic last. This reads every plan, so it is slow."""
    plans = sorted(loader.available(), key=lambda p: (p.key in loader.built_in(), p.key == GENERIC))
    return [_choice(plan) for plan in plans]


def named_by(typed: str, choices: Sequence[PlanChoice]) -> list[PlanChoice]:
    """Those that the words could mean. A name counts before a state, and both before a hospital."""
    if exact := [c for n, c in enumerate(choices, 1) if typed.strip() in (c.key, str(n))]:
        return exact
    for texts in (
        [choice.title.partition(", ")[0] for choice in choices],
        [f"{choice.title} {choice.key}" for choice in choices],
        [choice.about.partition("Hospitals: ")[2] for choice in choices],
    ):
        if found := [c for c, text in zip(choices, texts, strict=True) if _fits(typed, text)]:
            return found
    return []


def _fits(typed: str, text: str) -> bool:
    words, wanted = _words(text), _words(typed)
    return bool(wanted) and all(any(word.startswith(start) for word in words) for start in wanted)


def _words(text: str) -> list[str]:
    return re.findall(r"\w+", text.casefold().replace("'", ""))


def _choice(plan: AvailablePlan) -> PlanChoice:
    try:
        if plan.trouble:
            raise McituiError(plan.trouble)
        hospitals = ", ".join(hospital.label for hospital in loader.load(plan.key).hospitals)
    except McituiError as error:
        return PlanChoice(plan.key, f"{plan.name} (cannot be used)", str(error), usable=False)
    about = f"Hospitals: {hospitals}" if hospitals else "No hospitals: you add them as you go"
    if plan.key == GENERIC:
        about = f"For an agency that is not listed. {about}"
    return PlanChoice(plan.key, title_of(plan), about, usable=True)
