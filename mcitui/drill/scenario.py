"""Everything about a simulated incident that is settled before it starts, drawn from one seed."""

import math
from collections.abc import Iterator
from random import Random
from typing import Literal

from msgspec import Struct

from mcitui.common.errors import InputError
from mcitui.common.text import normalize_name
from mcitui.drill.incident_kinds import (
    FAMILY_NAMES,
    FIRST_NAMES,
    INCIDENT_KINDS,
    IncidentKind,
    Injury,
)
from mcitui.model import Category, Hospital, Sex, UnitKind
from mcitui.plans.schema import BUILT_IN_FLAGS, Plan

MOST_PATIENTS = 2_000

# Minutes into the incident. The first calls come in a fixed order, because a drill teaches by them.
SIZE_UP, FIRST_RED, FIRST_UNIT, FIRST_LOAD, FIRST_GREENS, OPENING_OVER = 1, 3, 4, 5, 5.5, 7

STAND_INS = (
    Hospital(code="SIT", name="Stand-in Trauma", trauma=1, ped=True, burn=True, helipad=True),
    Hospital(code="SIR", name="Stand-in Regional", trauma=2, helipad=True),
    Hospital(code="SIG", name="Stand-in General", trauma=3),
    Hospital(code="SIC", name="Stand-in Community", trauma=4),
)

Twist = Literal["worsens", "loses tag", "refuses", "leaves by car", "untagged", "contaminated"]


class Casualty(Struct):
    category: Category
    injury: Injury | None = None  # with none, they are one of a group known only by tag
    age: int | None = None
    sex: Sex | None = None
    name: str = ""
    family: str = ""
    flag: str = ""
    tag: str = ""
    band: str = ""


class CasualtyGroup(Struct):
    """The casualties whom Triage reports in one call."""

    casualties: list[Casualty]
    minute: float = 0
    twist: Twist | None = None  # happens to the first of them, if they are still on scene


class Vehicle(Struct, frozen=True):
    name: str  # no two have the same number
    kind: UnitKind
    response: float  # minutes from being dispatched to reaching staging

    @property
    def key(self) -> str:
        return normalize_name(self.name)


class DrillScenario:
    def __init__(
        self,
        plan: Plan,
        patients: int,
        seed: int,
        incident_kind: IncidentKind | None = None,
        first_tag: int = 0,
    ) -> None:
        if not 1 <= patients <= MOST_PATIENTS:
            raise InputError(f"A simulation takes 1 to {MOST_PATIENTS:,} patients, not {patients}.")
        self.plan, self.patients, self.seed = plan, patients, seed
        self._random = random = Random(f"scenario {seed}")
        self.incident_kind = incident_kind or random.choice(INCIDENT_KINDS)
        self.first_tag = first_tag or random.randrange(2_001, 7_000)
        self._families = random.sample(FAMILY_NAMES, len(FAMILY_NAMES))
        self._unused: dict[Category, list[Injury]] = {}
        self.counts = self._counts()
        self.groups = self._in_waves(list(self._groups()))
        self._add_twists()
        self._add_special_cases()
        self.estimate, self.estimated_reds = self._size_up()
        self.ambulances = list(self._ambulances())
        self.other_units = list(self._other_units())
        receiving = [hospital for hospital in plan.hospitals if not hospital.shelter]
        self.stand_ins = () if receiving else STAND_INS
        self.hospitals = receiving or list(STAND_INS)
        # Plans list their near hospitals first.
        self.travel_minutes = {
            hospital.code: hospital.minutes or min(75, 10 + 3 * place + random.randint(0, 6))
            for place, hospital in enumerate(self.hospitals)
        }

    def _counts(self) -> dict[Category, int]:
        def share(least: float, most: float) -> int:
            return round(self.patients * self._random.uniform(least, most))

        red, yellow, black = max(1, share(0.14, 0.25)), share(0.24, 0.34), share(0, 0.07)
        green = self.patients - red - yellow - black
        return {
            Category.RED: red,
            Category.YELLOW: yellow,
            Category.GREEN: green,
            Category.BLACK: black,
        }

    def _groups(self) -> Iterator[CasualtyGroup]:
        random, left = self._random, dict(self.counts)
        yield CasualtyGroup([self._casualty(Category.RED, left, child=False)])
        # A band is recorded for each patient, so a plan that has them allows no runs of tags.
        walking = 0 if self.plan.loads.band else math.ceil(left[Category.GREEN] * 0.55)
        while walking >= 2:
            size = min(walking, random.randint(3, 4 + self.patients // 25))
            walking -= size
            left[Category.GREEN] -= size
            yield CasualtyGroup([Casualty(Category.GREEN) for _ in range(size)])
        for family in self._families[: (self.patients + 10) // 18]:
            colors = [c for c in (Category.RED, Category.YELLOW, Category.GREEN) if left[c] > 1]
            if colors:
                child = self._casualty(random.choice(colors), left, child=True, family=family)
                color = max(colors, key=left.__getitem__)
                yield CasualtyGroup(
                    [self._casualty(color, left, child=False, family=family), child]
                )
        for category in left:
            while left[category]:
                is_child = category is not Category.BLACK and random.random() < 0.12
                yield CasualtyGroup([self._casualty(category, left, child=is_child)])

    def _casualty(
        self, category: Category, left: dict[Category, int], child: bool, family: str = ""
    ) -> Casualty:
        random = self._random
        left[category] -= 1
        # Every injury is used before any comes again.
        unused = self._unused.setdefault(category, [])
        if not unused:
            unused += self.incident_kind.injuries[category]
            random.shuffle(unused)
        injury = unused.pop()
        sex: Sex = "F" if random.random() < 0.5 else "M"
        age = random.randint(3, 13) if child else random.randint(*(28, 46) if family else (18, 82))
        name = f"{random.choice(FIRST_NAMES[sex])} {family}" if family and child else ""
        flags = [f.key for f in self.plan.flags if not f.hold and f.key not in BUILT_IN_FLAGS]
        flags += ["unstable"] * (category is Category.YELLOW)
        serious = category in (Category.RED, Category.YELLOW)
        flag = random.choice(flags) if serious and flags and random.random() < 0.15 else ""
        if child and flag != "unstable":
            flag = ""  # a plan's own flags are mostly adult conditions, such as STEMI
        return Casualty(category, injury, age, sex, name, family, injury.flag or flag)

    def _in_waves(self, groups: list[CasualtyGroup]) -> list[CasualtyGroup]:
        """Reds tend to be found early, and the dead reported late. Tags run in that order."""
        random = self._random
        delay = {Category.RED: 0, Category.YELLOW: 0.15, Category.GREEN: 0.3, Category.BLACK: 0.6}
        opening = groups[: 1 if groups[1:2] and groups[1].casualties[0].injury else 2]
        rest = groups[len(opening) :]
        rest.sort(key=lambda group: delay[group.casualties[0].category] + random.random())
        for group, minute in zip(opening, (FIRST_RED, FIRST_GREENS), strict=False):
            group.minute = minute
        span = 2.5 * math.sqrt(self.patients)
        for place, group in enumerate(rest):
            progress = place / len(rest)
            lulls = (progress > 0.5) + (progress > 0.85)
            group.minute = OPENING_OVER + span * progress + 4 * lulls
        everyone = (casualty for group in opening + rest for casualty in group.casualties)
        for number, casualty in enumerate(everyone):
            casualty.tag = str(self.first_tag + number)
            casualty.band = f"W{self.first_tag % 700 + 100 + number}" * bool(self.plan.loads.band)
        return opening + rest

    def _add_twists(self) -> None:
        def fits(twist: Twist, first: Casualty) -> bool:
            match twist:
                case "worsens":
                    return first.category is Category.YELLOW and not first.flag
                case "refuses":
                    return first.category is Category.GREEN and (first.age or 0) >= 18
                case "leaves by car":
                    return first.category is Category.GREEN and not first.family
                case _:
                    return first.category in (Category.YELLOW, Category.GREEN)

        twists: tuple[Twist, ...] = ("worsens", "refuses", "leaves by car", "loses tag")
        for twist in twists * max(1, self.patients // 40):
            free = [g for g in self.groups if not g.twist and fits(twist, g.casualties[0])]
            if twist == "refuses":  # a parent would not leave their child
                free = [group for group in free if not group.casualties[0].family] or free
            if free:
                self._random.choice(free).twist = twist

    def _add_special_cases(self) -> None:
        """At most one each: an untagged, a contaminated and an expectant patient."""
        alone = [g for g in self.groups if len(g.casualties) == 1 and g.minute >= OPENING_OVER]
        plain = [g for g in alone if not (g.twist or g.casualties[0].flag)]
        dead = [g for g in plain if g.casualties[0].category is Category.BLACK]
        living = [g for g in plain if g not in dead]
        if living:
            living.pop(len(living) // 2).twist = "untagged"
        if living and self.incident_kind.spills_fuel:
            living[-1].twist, living[-1].casualties[0].flag = "contaminated", "decon"
        if dead and _has_expectant(self.plan):
            expectant = dead[0].casualties[0]
            expectant.category, expectant.injury = Category.GRAY, Injury("agonal breathing")
            self.counts[Category.BLACK] -= 1
            self.counts[Category.GRAY] = 1

    def _size_up(self) -> tuple[int, int]:
        """A first count is always somewhat off."""
        error = self._random.choice((-1, 1)) * self._random.uniform(0.12, 0.3)
        step = 5 if self.patients >= 18 else 1
        estimate = max(1, step * round(self.patients * (1 + error) / step))
        estimate += step * (estimate == self.patients)
        reds = round(self.counts[Category.RED] * self._random.uniform(0.7, 1.4))
        return estimate, min(estimate, max(1, reds))

    def _ambulances(self) -> Iterator[Vehicle]:
        """More than any alarm will call for, nearest first. Some arrive in pairs."""
        random, response = self._random, float(OPENING_OVER)
        numbers = random.sample(range(10, 100), 90) + random.sample(range(100, 700), 600)
        yield Vehicle(f"Medic {numbers[0]}", "als", FIRST_UNIT - SIZE_UP)
        for place, number in enumerate(numbers[1 : 40 + self.patients // 4]):
            if place % 3 != 2:
                response += random.uniform(2, 6) / (1 + place / 8)
            if place == 0 or random.random() < 0.55:
                yield Vehicle(f"Medic {number}", "als", response)
            else:
                yield Vehicle(f"Ambulance {number}", "bls", response)

    def _other_units(self) -> Iterator[Vehicle]:
        for number in range(min(5, (self.counts[Category.GREEN] + 22) // 30)):
            yield Vehicle(f"Bus {5 + number}", "bus", self._random.uniform(17, 24) + 9 * number)
        if self.incident_kind.type != "medical":
            for number in range(min(3, (self.counts[Category.RED] + 6) // 10)):
                yield Vehicle(f"Air {1 + number}", "air", self._random.uniform(14, 20) + 7 * number)


def _has_expectant(plan: Plan) -> bool:
    return "salt" in plan.triage or plan.labels.gray == plan.labels.black
