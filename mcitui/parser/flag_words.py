"""Words in a complaint that bear on where the patient should go."""

import re
from collections.abc import Iterator

from mcitui.model import Category, Patient
from mcitui.plans.schema import Plan

_CHILD = re.compile(
    r"(?i)(?:(?:an?|little|small|young|tiny) )*"
    r"(?:baby|infant|newborn|toddler|child|kid|girl|boy|peds?|pediatric|preschooler)\b"
    r"(?!'s| (?:is|was) with| with (?:her|him)| (?:kicking|moving|due|coming|missing)\b)"
)
_SAID_FOR = {"decon": "contaminated|needs? decon", "burn": "burn(?:s|ed)?"}
_DENIED = r"(?<!no )(?<!not )(?<!denies )(?<!rope )(?<!rug )"


def describes_child(words: str) -> bool:
    """Whether these first words after a tag and color call the patient a child."""
    return bool(_CHILD.match(words))


def unset_flags(plan: Plan, patient: Patient, complaint: str) -> Iterator[str]:
    """A flag changes the routing, so a complaint that names one only prompts for it."""
    names = plan.flag_names()
    own = {f.key: f"{re.escape(f.key)}|{re.escape(names[f.key])}" for f in plan.flags}
    for flag, pattern in (own | _SAID_FOR).items():
        is_minor = flag == "burn" and patient.category is Category.GREEN
        is_said = re.search(rf"(?i){_DENIED}\b(?:{pattern})\b", complaint)
        if is_said and flag not in patient.flags and not is_minor:
            purpose = "warn the hospital" if flag == "decon" else "route for it"
            yield f"{is_said[0].lower()}: type {patient.tag} +{flag} to {purpose}"
