"""What lists write for things that the entry line has one word for. The keys are squashed."""

import re
from collections.abc import Mapping
from typing import Any, TypeVar

from mcitui.common.text import normalize_name
from mcitui.model import Category, Release, Status
from mcitui.parser import words

T = TypeVar("T")


def _meanings(spellings: Mapping[T, str]) -> dict[str, T]:
    return {
        normalize_name(word): value for value, each in spellings.items() for word in each.split(",")
    }


YES = {"Y", "YES", "X", "TRUE", "1"}
NO = {"N", "NO", "FALSE", "0", "NOTYET"}

# 0 and 4 are left out: agencies use each for the dead, the expectant or the uninjured.
CATEGORIES = {
    normalize_name(word): category for word, category in words.CATEGORIES.items()
} | _meanings(
    {
        Category.RED: "1, T1, priority 1",
        Category.YELLOW: "2, T2, priority 2, yel",
        Category.GREEN: "3, T3, priority 3, grn, minimal, walking wounded",
        Category.BLACK: "blk, DOA, morgue",
        Category.UNTRIAGED: "untriaged, not triaged",
    }
)
CATEGORY_FILLERS = ("PRIORITY", "P", "CATEGORY", "TAG")

STATUSES = _meanings(
    {
        Status.ON_SCENE: "on scene, at scene, waiting, awaiting transport, in treatment",
        Status.EN_ROUTE: "en route, transported, transporting, in transit, departed, left, "
        "inbound, expected, not arrived",
        Status.ARRIVED: "arrived, at hospital, received, admitted",
        Status.RELEASED: "released",
        Status.MORGUE: "morgue",
    }
)
RELEASES: dict[str, Release] = _meanings(
    {
        "ama": "AMA, RMA, refused, refusal, refused (AMA), refused transport, refused care, "
        "patient refused, pt refused, signed refusal, declined",
        "treated": "treated, treated and released, treated & released",
        "uninjured": "uninjured, not injured, no injury",
    }
)
NOT_ARRIVED = {"EXPECTED", "INBOUND", "NOTARRIVED"}
_OUTCOMES: dict[str, dict[str, Any]] = {
    **{word: {"release": release} for word, release in RELEASES.items()},
    **{word: {"status": STATUSES[word]} for word in ("MORGUE", "RELEASED")},
    **{word: {"category": Category.BLACK} for word in ("DOA", "DEAD", "DECEASED")},
}
CARRIERS = _meanings(
    {
        "PD": "police, police car",
        "POV": "private vehicle, private car, private auto",
        "WALK": "walked, walk-in, on foot",
    }
)

_NOTHING = re.compile(
    r"[-?.\u2013\u2014\s]*|n/?a|none|null|unk\.?|unknown|tbd|no tag|untagged", re.I
)
_UNDECIDED = re.compile(
    r"(tb[ad]|pending|undecided|unassigned|nil|no|no unit|not? yet|none yet|not assigned)\W*", re.I
)
_WAITING = re.compile(
    r"(still )?((a?waiting|(on|at)[ -]?scene|in treatment|not (yet )?transported|no transport)\b.*"
    r"|scene|here|wait)",
    re.I,
)
_ANY_HOSPITAL = re.compile(
    r"\b(the|and|of|hospitals?|hosp|clinics?|medical|med|center|centre|ctr|er|ed)\b", re.I
)


def says_nothing(text: str) -> bool:
    return bool(_NOTHING.fullmatch(text))


def in_place_of_a_ride(text: str) -> dict[str, Any] | None:
    """What a unit or destination cell means if it names neither, as `waiting` or `refused`."""
    if _UNDECIDED.fullmatch(text):
        return {}
    return {"waiting": True} if _WAITING.fullmatch(text) else _OUTCOMES.get(normalize_name(text))


def core_of_hospital(name: str) -> str:
    """The name without the words that any hospital's may have."""
    return normalize_name(_ANY_HOSPITAL.sub("", re.sub(r"\bsaint\b", "st", name, flags=re.I)))
