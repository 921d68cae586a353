"""Words for categories, ages, sexes, outcomes and numbers, shared by typed lines and lists.

Every key is in lower case, with one space between its words.
"""

import re
from collections.abc import Mapping
from typing import NamedTuple, TypeVar

from mcitui.model import Category, Release, Sex, Status
from mcitui.plans.schema import Plan

T = TypeVar("T")

OLDEST = 130


def _table(spellings: Mapping[T, str]) -> dict[str, T]:
    return {
        word.strip(): meaning for meaning, words in spellings.items() for word in words.split(",")
    }


# Priority 0 and 4 are left out: agencies use each for the dead, the expectant or the uninjured.
CATEGORIES = _table(
    {
        Category.RED: "r, red, i, immediate, immed, imm, p1, t1, priority 1, priority one, pri 1,"
        "cat 1, category 1",
        Category.YELLOW: "y, yellow, yel, yell, ylw, yllw, d, delayed, p2, t2, priority 2,"
        "priority two, pri 2, cat 2, category 2",
        Category.GREEN: "g, green, grn, m, minor, minimal, walking wounded, walkin wounded,"
        "p3, t3, priority 3,"
        "priority three, pri 3, cat 3, category 3",
        Category.BLACK: "b, black, blk, x, dead, deceased, doa, dos, expired",
        Category.GRAY: "gray, grey, gry, expectant",
    }
)
SEXES: dict[str, Sex] = _table(
    {
        "F": "f, female, fem, fm, fml, femail, woman, girl, lady, gal, wf, bf, hf, aaf",
        "M": "m, male, man, boy, guy, dude, fella, gent, gentleman, wm, bm, hm, aam",
    }
)
AGE_UNITS = _table(  # how many make a year
    {
        1: "y, yo, y/o, y.o., y.o, yr, yrs, yro, year, years, yoa",
        12: "mo, mos, m/o, m.o., m.o, mth, mths, mnth, mon, month, months",
        52: "wo, w/o, wk, wks, week, weeks",
        365: "do, d/o, day, days",
    }
)
STATUSES = _table(
    {
        Status.ON_SCENE: "on scene, at scene, waiting, awaiting transport, in treatment",
        Status.EN_ROUTE: "en route, enroute, enr, transported, transporting, in transit, departed,"
        "left, inbound, expected, not arrived",
        Status.ARRIVED: "arrived, at hospital, received, admitted, delivered",
        Status.RELEASED: "released",
        Status.MORGUE: "morgue",
    }
)
RELEASES: dict[str, Release] = _table(
    {
        "ama": "ama, rma, refused, refusal, refused ama, refused transport, refused care,"
        "patient refused, pt refused, signed refusal, signed ama, declined, declined transport",
        "treated": "treated, treated and released, treated & released, treat and release, t&r",
        "uninjured": "uninjured, not injured, no injury, no injuries, unhurt, not hurt",
    }
)
CARRIERS = _table(
    {
        "PD": "pd, police, police car, squad car, patrol car, cop car, cruiser, deputy, trooper",
        "POV": "pov, private vehicle, private car, private auto, priv veh, personal vehicle,"
        "own car",
        "WALK": "walk, walked, walk-in, on foot",
    }
)

_ONES = (
    "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen "
    "fifteen sixteen seventeen eighteen nineteen"
)
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
NUMBERS = {
    **{word: number for number, word in enumerate(_ONES.split())},
    **{word: 20 + 10 * place for place, word in enumerate(_TENS.split())},
    "niner": 9,
    "dozen": 12,
}


def _any_of(words: Mapping[str, object]) -> str:
    return "|".join(map(re.escape, sorted(words, key=len, reverse=True)))


_PROFILE = re.compile(
    rf"(?:(?P<first>{_any_of(SEXES)})[ /,-]*)?(?:(?:age|aged|approx\.?|about) |~)?"
    r"(?P<number>(?:0|[1-9][0-9]{0,2})(?:\.[0-9])?)"
    rf"(?:[ -]?(?P<unit>{_any_of(AGE_UNITS)})\.?(?:[ -]?old)?)?"
    rf"(?:[ /,-]*(?P<last>{_any_of(SEXES)}))?"
)


class Profile(NamedTuple):
    age: float | None = None
    sex: Sex | None = None


def as_profile(text: str) -> Profile | None:
    """`34f`, `F 34`, `34 y/o female`, `18 mos` or `male`. The age may still be impossible."""
    text = " ".join(text.lower().split())
    if text in SEXES:
        return Profile(sex=SEXES[text])
    match = _PROFILE.fullmatch(text)
    if not match or (match["first"] and match["last"]):
        return None
    years = float(match["number"]) / AGE_UNITS.get(match["unit"], 1)
    return Profile(round(years, 4), SEXES.get(match["first"] or match["last"]))


def as_number(text: str) -> int | None:
    """`12`, `twelve` or `forty-two`."""
    if re.fullmatch("[0-9]{1,9}", text):
        return int(text)
    match [NUMBERS.get(word) for word in text.lower().replace("-", " ").split()]:
        case [int(number)]:
            return number
        case [int(tens), int(ones)] if tens >= 20 and 0 < ones < 10:
            return tens + ones
    return None


def categories_in(plan: Plan) -> dict[str, Category]:
    """The usual words and the plan's own labels. A color's name always means that color."""
    return CATEGORIES | plan.category_words()
