"""An age cell: a number with or without its unit, a date of birth, or both."""

import re
from datetime import date

from mcitui.common.errors import InputError
from mcitui.intake.cells.statuses import Said
from mcitui.intake.cells.times import Calendar
from mcitui.parser.vocabulary import AGE_UNITS, OLDEST, as_profile

# Record systems need a date of birth, and give the unidentified one such as 1/1/1900.
PLACEHOLDER_AGE = 115
_PLACEHOLDER_ON_JANUARY_1 = 105

_NUMBER = re.compile(r"[0-9]{1,3}([.,][0-9]+)?|[.,][0-9]+")
_ABOUT = re.compile(
    r"^(~|(approx(imately)?|about|abt|est(imated)?|ca?)\b\.?) ?|\(?\best\b\.?\)?|\?"
)
_ROUGH = re.compile(
    r"((early|mid|late)[ -])?[0-9]0'?s|[0-9]+ ?(-|to) ?[0-9]+|([<>]|over|under) ?[0-9]+|[0-9]+\+"
    r"|(young |older )?adult|elderly|senior|teen(ager)?|adolescent"
)
_CHILD = ("child", "ped", "peds", "pedi", "pediatric", "infant", "baby", "toddler", "newborn")
_TWO_UNITS = re.compile(r"([0-9]{1,2}) ?([a-z]+)[ ,.]*([0-9]{1,2}) ?([a-z]+)\.?")
_MORE_UNITS = {"m": 12, "w": 52, "d": 365, "hours": 365 * 24}
_WITH_DATE = re.compile(r"(.*?)([0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{2,4})(.*)")


def per_year(unit: str) -> int:
    """How many of `months`, `Wks` or `D` make a year."""
    word = unit.lower().replace("(s)", "").strip(". ")
    if count := AGE_UNITS.get(word) or _MORE_UNITS.get(word):
        return count
    raise InputError(f'"{unit}" is not a unit of age. Use years, months, weeks or days.')


def read_age(text: str, calendar: Calendar, in_a_year: int = 1) -> Said:
    """A bare number is counted in the column's unit, of which `in_a_year` make a year."""
    lower = _ABOUT.sub("", text.lower()).strip()
    if lower in _CHILD or _ROUGH.fullmatch(lower):
        return {"notes": f"age {lower}"} | ({"flags": ("ped",)} if lower in _CHILD else {})
    if _NUMBER.fullmatch(lower):
        if (years := float(lower.replace(",", ".")) / in_a_year) <= OLDEST:
            return {"age": round(years, 4)}
    elif (
        not re.fullmatch(r"[0-9]*[.,]?[0-9]*", lower)
        and (said := _dated(lower, calendar)) is not None
    ) or (said := _with_units(lower)):
        return said
    raise InputError(f'"{text}" is not an age. Write 34, 34F, 6mo or a date of birth.')


def read_birth(text: str, calendar: Calendar) -> Said:
    """Only here may digits alone be a date: Excel's count of days, or 19920304 or 03041992."""
    if re.fullmatch(r"(19|20)[0-9]{2}[01][0-9][0-3][0-9]", text):
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    elif re.fullmatch(r"[0-9]{3,4}(19|20)[0-9]{2}", text):
        text = f"{text[:-6]}/{text[-6:-4]}/{text[-4:]}"
    born = calendar.day(text) if re.fullmatch(r"[0-9]{5}([.,][0-9]+)?", text) else None
    return _since(born, text, calendar) if born else read_age(text, calendar)


def _dated(text: str, calendar: Calendar) -> Said | None:
    """A date of birth, perhaps with the age beside it as in `03/04/1992 (34)`."""
    parts = _WITH_DATE.fullmatch(text)
    beside = (parts[1] + parts[3]).strip(" /(),-") if parts else ""
    if not parts or not (stated := _with_units(beside)):
        born = calendar.day(text)
        return _since(born, text, calendar) if born else None
    born = calendar.day(parts[2])
    computed = _since(born, text, calendar) if born else {}
    if not computed and stated.get("age", 0) >= _PLACEHOLDER_ON_JANUARY_1:
        del stated["age"]
    if "age" in stated and abs(computed.get("age", stated["age"]) - stated["age"]) > 1:
        raise InputError(f'The date of birth and the age in "{text}" disagree.')
    return stated | computed


def _with_units(text: str) -> Said:
    if parts := _TWO_UNITS.fullmatch(text):
        first, second = (AGE_UNITS.get(u) or _MORE_UNITS.get(u, 0) for u in (parts[2], parts[4]))
        if 0 < first < second:
            return {"age": round(int(parts[1]) / first + int(parts[3]) / second, 4)}
    text = re.sub(r"(?<=wk)\.o\.?|\(s\)|[()]", "", text)
    text = re.sub(r"(?<=[0-9]) ?d$", " days", re.sub(r"(?<=[0-9]) ?w$", " weeks", text))
    profile = as_profile(re.sub(r"^0+(?=[0-9])", "", re.sub(r"(?<=[0-9]),(?=[0-9])", ".", text)))
    if profile is None or (profile.age or 0) > OLDEST:
        return {}
    return {name: value for name, value in profile._asdict().items() if value is not None}


def _since(born: date, text: str, calendar: Calendar) -> Said:
    today = calendar.started.date()
    months = (today.year - born.year) * 12 + today.month - born.month - (today.day < born.day)
    if months < 0:
        raise InputError(f'"{text}" cannot be a date of birth.')
    oldest = _PLACEHOLDER_ON_JANUARY_1 if (born.month, born.day) == (1, 1) else PLACEHOLDER_AGE
    if months // 12 >= oldest:
        return {}
    years = months // 12 if months >= 24 else months / 12 or (today - born).days / 365
    return {"age": round(float(years), 4)}
