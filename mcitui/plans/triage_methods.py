"""Triage methods as data: how a plan writes one, and those that are built in.

No clinician has reviewed the built-in methods.
"""

import re
from typing import Literal, NamedTuple

from mcitui.model import Count
from mcitui.plans.plan_table import PlanTable

YES_NO = ("yes", "no")
NOT_GIVEN = "?"  # `refill=?` holds when no refill was given
SCORE = "score"  # worked out from gcs, rr and sbp, and never asked for


class TriageFinding(PlanTable, frozen=True):
    """Something that a method asks about the patient."""

    key: str
    question: str
    answers: tuple[str, ...] = YES_NO
    between: tuple[Count, Count] | None = None  # the answer is a number in this range

    @property
    def hint(self) -> str:
        return "{}-{}".format(*self.between) if self.between else "|".join(self.answers)


class Condition(NamedTuple):
    finding: str
    operator: str
    value: str


class Step(PlanTable, frozen=True):
    """The first step whose conditions all hold decides the category."""

    category: Literal["red", "yellow", "green", "gray", "black"]
    why: str = ""
    when: str = ""  # such as "rr=0 airway=yes"; empty always holds
    ask: bool = True  # if false, a missing finding skips the step

    def conditions(self) -> list[Condition]:
        """Raises ValueError with the first word that is not a condition."""
        conditions = []
        for word in self.when.lower().split():
            match = re.fullmatch(r"([a-z][a-z0-9-]*)(<=|>=|[=<>])([^<>=]+)", word)
            if match is None:
                raise ValueError(word)
            conditions.append(Condition(*match.groups()))
        return conditions


class Method(PlanTable, frozen=True):
    key: str
    name: str
    steps: tuple[Step, ...]
    findings: tuple[TriageFinding, ...] = ()  # its own, or its wording of the usual ones
    min_age: Count | None = None  # in whole years
    max_age: Count | None = None
    caution: str = ""  # shown with a yellow or green result

    def findings_by_key(self) -> dict[str, TriageFinding]:
        return FINDINGS | {finding.key: finding for finding in self.findings}


FINDINGS = {
    finding.key: finding
    for finding in (
        TriageFinding("walk", "Can they walk?", (*YES_NO, "never")),
        TriageFinding("rr", "How many breaths a minute? (0 if not breathing)", between=(0, 150)),
        TriageFinding("airway", "Open the airway. Do they breathe now?"),
        TriageFinding("pulse", "Is there a pulse? (radial, for an adult)"),
        TriageFinding("refill", "How many seconds is capillary refill?", between=(0, 30)),
        TriageFinding("obeys", "Do they obey simple commands?"),
        TriageFinding("breaths", "Give five rescue breaths. Do they breathe now?"),
        TriageFinding("irregular", "Is the breathing irregular?"),
        TriageFinding(
            "avpu",
            "Alert, to Voice, to Pain, inappropriate to pain (px), or Unresponsive?",
            ("a", "v", "p", "px", "u"),
        ),
        TriageFinding("injury", "Is there a significant injury?"),
        TriageFinding("gcs", "What is the Glasgow Coma Scale?", between=(3, 15)),
        TriageFinding("sbp", "What is the systolic pressure?", between=(0, 350)),
        TriageFinding("breathing", "Open the airway (a child: 2 rescue breaths). Breathing?"),
        TriageFinding("distress", "Are they in respiratory distress?"),
        TriageFinding("bleeding", "Is there major bleeding that is not controlled?"),
        TriageFinding("minor", "Are all their injuries minor?"),
        TriageFinding("survivable", "Likely to survive with the resources at hand?"),
    )
}

_START = (
    Step("green", "walks", "walk=yes"),
    Step("red", "breathes only once the airway is opened", "rr=0 airway=yes"),
    Step("black", "not breathing with the airway open", "rr=0"),
    Step("red", "over 30 breaths a minute", "rr>30"),
    Step("red", "capillary refill over 2 seconds", "refill>2", ask=False),
    Step("red", "no radial pulse", "pulse=no", ask=False),
    Step("red", "no radial pulse", "refill=? pulse=no"),
    Step("red", "does not obey commands", "obeys=no"),
    Step("yellow", "cannot walk; breathing, perfusion and mental status pass"),
)
_JUMPSTART = (
    Step("green", "walks", "walk=yes"),
    Step("red", "irregular breathing", "rr=? irregular=yes", ask=False),
    Step("red", "breathes only once the airway is opened", "rr=0 airway=yes"),
    Step("black", "not breathing, and no pulse", "rr=0 pulse=no"),
    Step("red", "breathes after five rescue breaths", "rr=0 breaths=yes"),
    Step("black", "not breathing after five rescue breaths", "rr=0"),
    Step("red", "under 15 breaths a minute", "rr<15"),
    Step("red", "over 45 breaths a minute", "rr>45"),
    Step("red", "irregular breathing", "irregular=yes", ask=False),
    Step("red", "no pulse", "pulse=no"),
    Step("red", "unresponsive, or an inappropriate response to pain", "avpu=px|u"),
    Step("green", "never walks, and has no significant injury", "walk=never injury=no"),
    Step("yellow", "cannot walk; breathing, pulse and response pass"),
)
_SALT_FAILS = {
    "obeys=no": "does not obey or move purposefully",
    "pulse=no": "no peripheral pulse",
    "distress=yes": "respiratory distress",
    "bleeding=yes": "uncontrolled bleeding",
}
_SALT = (
    Step("black", "not breathing with the airway open", "breathing=no"),
    *(
        step
        for fails, why in _SALT_FAILS.items()
        for step in (
            Step("red", f"{why}; likely to survive", f"{fails} survivable=yes"),
            Step("gray", f"{why}; unlikely to survive with the resources at hand", fails),
        )
    ),
    Step("green", "passes all four checks, with only minor injuries", "minor=yes"),
    Step("yellow", "passes all four checks, with more than minor injuries"),
)
_SALT_WORDING = (
    TriageFinding("obeys", "Do they obey commands or move purposefully?"),
    TriageFinding("pulse", "Is there a peripheral pulse?"),
)
_SORT = (
    Step("green", "", "score=12"),
    Step("yellow", "", "score=11"),
    Step("red", ""),
)
_SORT_CAUTION = "the score is for adults and ignores injuries; check before lowering"

SECONDARY_METHOD = "sort"
BUILT_IN_METHODS = {
    method.key: method
    for method in (
        Method("start", "START", _START, min_age=9),
        Method("jumpstart", "JumpSTART", _JUMPSTART, max_age=14),
        Method("salt", "SALT", _SALT, _SALT_WORDING),
        Method(SECONDARY_METHOD, "secondary score", _SORT, min_age=15, caution=_SORT_CAUTION),
    )
}
