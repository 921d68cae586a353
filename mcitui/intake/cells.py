"""What one cell says. A list's own spellings are loosened here; the checks are the entry line's."""

import re
from collections.abc import Callable, Mapping
from datetime import date
from typing import Any, TypeVar

from mcitui.common.errors import InputError
from mcitui.common.text import clean, normalize_name
from mcitui.incident import Incident
from mcitui.intake import synonyms
from mcitui.intake.times import Calendar
from mcitui.model import MAX_LINE, Category, Status
from mcitui.parser import lookup, words

Said = dict[str, Any]  # by the names of PatientRow's fields
T = TypeVar("T")

_TEXT = ("name", "first-name", "last-name", "complaint", "notes", "family", "band")
_ROUNDED = re.compile(r"[0-9]([.,][0-9]+)?E\+[0-9]+|[0-9][.,][0-9]+E[0-9]+", re.I)
_MADE_A_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}(T.*)?|[0-9]+:[0-9]{2}:[0-9]{2}")
_GROUPED = re.compile(r"[1-9][0-9]?(,[0-9]{3})+|[1-9][0-9]{2}(,[0-9]{3}){2,}")
_ABOUT = re.compile(r"^(~|approx|about|est)|\bold\b|(?<![0-9])\s|[\s?,.()](?![0-9])")
_ROUGH_AGE = re.compile(r"[0-9]0'?s|[0-9]+ ?- ?[0-9]+|[<>] ?[0-9]+|[0-9]+\+|adult|elderly|teen")
_CHILD = ("child", "ped", "peds", "pediatric", "infant", "baby", "toddler")


class CellReader:
    def __init__(self, incident: Incident, calendar: Calendar) -> None:
        self._incident = incident
        self._calendar = calendar
        self._read: dict[tuple[str, str, date | None], Said] = {}  # lists repeat themselves
        self._readers: dict[str, Callable[[str], Said]] = {
            "tag": lambda text: {"tag": self._tag(text)},
            "other-tags": self._other_tags,
            "category": self._category,
            "age": self._age,
            "dob": self._birth,
            "sex": _sex,
            "unit": _unit,
            "destination": self._destination,
            "date": self._date,
            "status": _status,
            "release": lambda text: {"release": _one_of(synonyms.RELEASES, text, "release")},
            "flags": _flags,
            "drill": lambda text: {"drill": normalize_name(text) not in synonyms.NO},
        }

    def read(self, field: str, text: str, on: date | None) -> Said:
        """`on` is the row's date, if it has a column of its own."""
        if (field, text, on) not in self._read:
            self._read[field, text, on] = self._first_read(field, clean(text).strip(), on)
        return self._read[field, text, on]

    def _first_read(self, field: str, text: str, on: date | None) -> Said:
        if len(text) > MAX_LINE:
            raise InputError(f"It is past the limit of {MAX_LINE:,} characters.")
        if field in _TEXT:
            return {field: text} if text else {}
        if synonyms.says_nothing(text):
            return {}
        if field == "arrived" and normalize_name(text) in synonyms.YES | synonyms.NO:
            return _status("arrived" if yes_or_no(text) else "not arrived")
        if field in ("left", "arrived", "tallied"):
            return {field: self._calendar.moment(text, on)}
        return self._readers[field](text)

    def _tag(self, text: str) -> str:
        if self._incident.find(text.upper()):
            return text.upper()
        text = re.sub(r"^=\"(.*)\"$|^'|^(tag\b *#?|#) +", r"\1", text, flags=re.I)
        if _ROUNDED.fullmatch(text) or _MADE_A_DATE.fullmatch(text):
            raise InputError(
                f'"{text}" is a tag that a spreadsheet has rounded or rewritten. '
                "Format the column as text, and type the tag again."
            )
        text = re.sub(r"^([0-9,]+)[.,]0{1,2}$", r"\1", text)
        return words.read_tag(text.replace(",", "") if _GROUPED.fullmatch(text) else text)

    def _other_tags(self, text: str) -> Said:
        parts = filter(None, re.split(r"[,\s]+", text))
        return {"other_tags": tuple(self._tag(part.removesuffix(";")) for part in parts)}

    def _category(self, text: str) -> Said:
        """`Red`, `I`, `1` or `Red - Immediate (P1)`: each word must mean the same."""
        plan = self._incident.plan
        labels = {normalize_name(plan.label(each)): each for each in reversed(Category)}
        known = labels | synonyms.CATEGORIES
        if normalize_name(text) in known and not re.search("[0-9].[0-9]", text):
            return {"category": known[normalize_name(text)]}
        parts = re.findall(r"[^\W_]+", re.sub(r"(?<=[0-9])[.,]0+\b", "", text.upper()))
        meant = {known.get(part) for part in parts if part not in synonyms.CATEGORY_FILLERS}
        if meant == {Category.GRAY, Category.BLACK} and plan.labels.gray == plan.labels.black:
            meant = {Category.BLACK}  # `GRAY (dead)`, where the plan has one word for both
        if len(meant) != 1 or None in meant:
            advice = "Use red, yellow, green, black or gray; I, D, M or X; or 1, 2 or 3."
            raise InputError(f'"{text}" is no category. {advice}')
        return {"category": meant.pop()}

    def _age(self, text: str) -> Said:
        lower = text.lower()
        if lower in _CHILD or _ROUGH_AGE.fullmatch(lower):
            return {"notes": f"age {lower}"} | ({"flags": ("ped",)} if lower in _CHILD else {})
        if re.fullmatch(r"[0-9]{1,3}([.,][0-9]+)?", text):
            years = float(text.replace(",", "."))
            if years <= words.OLDEST:
                return {"age": round(years, 4)}
        if not re.fullmatch(r"[0-9]*[.,]?[0-9]*", text) and (born := self._calendar.day(text)):
            return self._age_since(born, text)
        tight = _ABOUT.sub("", lower)
        tight = re.sub(r"days?", "do", re.sub(r"weeks?", "wk", tight)).replace(",", ".")
        profile = words.as_profile(tight)
        if profile is None or (profile.age or 0) > words.OLDEST:
            raise InputError(f'"{text}" is no age. Write 34, 34F, 6mo or a date of birth.')
        return {name: value for name, value in profile._asdict().items() if value is not None}

    def _birth(self, text: str) -> Said:
        """Only here is a five-digit number Excel's count of days, and not a slip."""
        born = self._calendar.day(text) if re.match("[0-9]{5}", text) else None
        return self._age_since(born, text) if born else self._age(text)

    def _age_since(self, born: date, text: str) -> Said:
        today = self._calendar.started.date()
        months = (today.year - born.year) * 12 + today.month - born.month - (today.day < born.day)
        if not 0 <= months <= words.OLDEST * 12:
            raise InputError(f'"{text}" cannot be a date of birth.')
        young = f"{months}mo" if months else f"{(today - born).days}do"
        return {"age": words.read_age(young if months < 24 else str(months // 12))}

    def _date(self, text: str) -> Said:
        if day := self._calendar.day(text):
            return {"date": day}
        raise InputError(f'"{text}" is no date. Write it as 2026-03-07 or 3/7/2026.')

    def _destination(self, text: str) -> Said:
        instead = synonyms.in_place_of_a_ride(text)
        if instead is not None and text.upper() not in self._incident.hospitals:
            return instead
        if lookup.hospitals_matching(self._incident, text):
            return {"destination": lookup.find_hospital(self._incident, text)}
        core = synonyms.core_of_hospital(text)
        alike = [
            code
            for code, each in self._incident.hospitals.items()
            for name in (code, each.hospital.name, each.hospital.short, *each.hospital.aliases)
            if core and synonyms.core_of_hospital(name) == core
        ]
        return {"destination": alike[0] if len(set(alike)) == 1 else text}


def yes_or_no(text: str, field: str = "") -> bool:
    if normalize_name(text) not in synonyms.YES | synonyms.NO:
        raise InputError(f'"{text}" should be yes or no.', field=field)
    return normalize_name(text) in synonyms.YES


def _sex(text: str) -> Said:
    return {} if normalize_name(text) in ("U", "X", "O", "OTHER") else {"sex": words.read_sex(text)}


def _unit(text: str) -> Said:
    """Of `M12 / Iowa County`, the call sign."""
    if (instead := synonyms.in_place_of_a_ride(text)) is not None:
        return instead
    signs = [part for part in map(str.strip, re.split(r"[/()]", text)) if words.is_call_sign(part)]
    if len(signs) > 1:
        raise InputError(f'"{text}" names more than one unit.')
    name = words.read_unit_name(re.sub(r"\.0+$", "", signs[0] if signs else text))
    return {"unit": synonyms.CARRIERS.get(name, name)}


def _status(text: str) -> Said:
    if release := synonyms.RELEASES.get(normalize_name(text)):
        return {"release": release}
    if normalize_name(text) in synonyms.NOT_ARRIVED:
        return {"status": Status.EN_ROUTE, "expected": True}
    return {"status": _one_of(synonyms.STATUSES, text, "status")}


def _flags(text: str) -> Said:
    parts = filter(None, re.split(r"[,;+\s]+", text))
    return {"flags": tuple(words.read_choice(part, words.FLAGS) for part in parts)}


def _one_of(meanings: Mapping[str, T], text: str, field: str) -> T:
    if normalize_name(text) not in meanings:
        choices = ", ".join(dict.fromkeys(map(str, meanings.values())))
        advice = f"Use one of {choices}, or map the column to notes."
        raise InputError(f'"{text}" is no {field}. {advice}')
    return meanings[normalize_name(text)]
