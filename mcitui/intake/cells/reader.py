"""What one cell says. A list's own spellings are loosened here; the words are the entry line's."""

import re
from collections.abc import Callable
from datetime import date
from functools import partial

from mcitui.common.errors import InputError
from mcitui.common.text import clean, normalize_name
from mcitui.incident import Incident
from mcitui.intake.cells import ages, history, statuses
from mcitui.intake.cells.hospitals import HospitalFinder
from mcitui.intake.cells.marks import as_yes_or_no, says_nothing
from mcitui.intake.cells.statuses import Said, plain
from mcitui.intake.cells.times import Calendar
from mcitui.model import COLORS, MAX_LINE, Category, Status
from mcitui.parser import unit_names, vocabulary, words

TIME_FIELDS = ("left", "arrived", "tallied")
COLOR_FIELDS = ("initial", "category", "retriage")

_TEXT = ("name", "first-name", "last-name", "complaint", "notes", "family", "band")
_ROUNDED = re.compile(r"[0-9]([.,][0-9]+)?E\+[0-9]+|[0-9][.,][0-9]+E[0-9]+", re.I)
_MADE_A_DATE = re.compile(
    r"[0-9]{4}-[0-9]{2}-[0-9]{2}(T.*)?|[0-9]+(:[0-9]{2}){2}|[0-9]+(/[0-9]+){2}"
)
_GROUPED = re.compile(r"[1-9][0-9]?(,[0-9]{3})+|[1-9][0-9]{2}(,[0-9]{3}){2,}")
# These are categories only under a heading that says so.
_IN_A_COLUMN = {
    "1": Category.RED,
    "2": Category.YELLOW,
    "3": Category.GREEN,
    "MORGUE": Category.BLACK,
    "UNTRIAGED": Category.UNTRIAGED,
    "NOTTRIAGED": Category.UNTRIAGED,
}
_CATEGORY_FILLERS = ("PRIORITY", "P", "CATEGORY", "TAG")
_NO_SEX = ("U", "X", "O", "OTHER", "NONBINARY", "UNDETERMINED", "UNSPECIFIED")
_CARRIERS = {normalize_name(word): code for word, code in vocabulary.CARRIERS.items()}
_BEFORE_A_TIME = re.compile(r"^(yes|y|x|arrived|arr|approx\.?|~|@)[ ,@-]*(at )?(?=[0-9])", re.I)
_REMARK = re.compile(
    r"\b(needs?|needed|req\w*|want\w*|when|if|once|until|after|will|would|should|can|is|was|not?"
    r"|next|first|any|maybe|or|for|on|in \d+|eta|call\w*|hold\w* for|a?wait\w*|assigned|pending"
    r"|only|coming|stand\w* ?by|cancel\w*|asap|soon|later|tb[ad]|staged|staging|loading)\b",
    re.I,
)
_AT_A_PLACE = re.compile(r"(.*?) ?(?:\b(?:to|at)\b|[-@>:]) ?(.+)", re.I)


class CellReader:
    def __init__(self, incident: Incident, calendar: Calendar, *, at_hospital: bool = False):
        self.hospitals = HospitalFinder(incident)
        self._incident = incident
        self._calendar = calendar
        self._at_hospital = at_hospital
        known = vocabulary.categories_in(incident.plan).items()
        self._categories = _IN_A_COLUMN | {normalize_name(word): color for word, color in known}
        self._categories |= {f"{color.upper()}S": color for color in COLORS}
        self._categories[normalize_name(incident.plan.label(Category.UNTRIAGED))] = (
            Category.UNTRIAGED
        )
        self._cache: dict[tuple[str, str, date | None], Said] = {}  # lists repeat themselves
        self._readers: dict[str, Callable[[str], Said]] = {
            "tag": lambda text: {"tag": self._tag(text)},
            "other-tags": self._other_tags,
            **{field: partial(self._category, field) for field in COLOR_FIELDS},
            "age": partial(ages.read_age, calendar=calendar),
            **{
                f"age-{unit}": partial(
                    ages.read_age, calendar=calendar, in_a_year=ages.per_year(unit)
                )
                for unit in ("months", "weeks", "days")
            },
            "age-unit": lambda text: {"in_a_year": ages.per_year(text)},
            "dob": partial(ages.read_birth, calendar=calendar),
            "sex": _sex,
            "unit": self._unit,
            "destination": self._destination,
            "date": self._date,
            "eta": lambda text: {"eta": text, "notes": f"ETA {text}"},
            "status": self._status,
            "disposition": self._disposition,
            "release": _release,
            "triage-history": lambda text: {
                "assessments": history.read_assessments(text, calendar)
            },
            "ride-history": lambda text: {"rides": history.read_rides(text, calendar)},
            "flags": self._flags,
            "drill": lambda text: {"drill": as_yes_or_no(text) is not False},
        }

    def read(self, field: str, text: str, on: date | None = None) -> Said:
        """`on` is the row's date, if it has a column of its own."""
        if (field, text, on) not in self._cache:
            self._cache[field, text, on] = self._read(field, clean(text).strip(), on)
        return self._cache[field, text, on]

    def try_read(self, field: str, text: str) -> Said | None:
        """None where the cell does not fit the field."""
        try:
            return self.read(field, text)
        except InputError:
            return None

    def _read(self, field: str, text: str, on: date | None) -> Said:
        if len(text) > MAX_LINE:
            raise InputError(f"It is past the limit of {MAX_LINE:,} characters.")
        if field in _TEXT:
            return {field: text} if text else {}
        if says_nothing(text):
            return {}
        if field == "arrived":
            return self._arrival(text, on)
        if field == "left" and (answer := as_yes_or_no(text)) is not None:
            return {"status": Status.EN_ROUTE} if answer else {}
        if field in TIME_FIELDS:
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

    def _category(self, field: str, text: str) -> Said:
        """`Red`, `I`, `1` or `Red - Immediate (P1)`: each word must mean the same."""
        known, labels = self._categories, self._incident.plan.labels
        if "?" not in text and not re.search("[0-9].[0-9]", text) and normalize_name(text) in known:
            return {field: known[normalize_name(text)]}
        bare = re.sub(r"(?<=[0-9])[.,]0+\b", "", text.upper()).replace("WALKING WOUNDED", "MINOR")
        parts = re.findall(r"[^\W_]+|\?", bare)
        meant = {known.get(part) for part in parts if part not in _CATEGORY_FILLERS}
        if meant == {Category.GRAY, Category.BLACK} and labels.gray == labels.black:
            meant = {Category.BLACK}  # `GRAY (dead)`, where the plan has one word for both
        if len(meant) != 1 or None in meant:
            advice = "Use red, yellow, green, black or gray; I, D, M or X; or 1, 2 or 3."
            raise InputError(f'"{text}" is not a category. {advice}')
        return {field: meant.pop()}

    def _date(self, text: str) -> Said:
        if day := self._calendar.day(text):
            return {"date": day}
        raise InputError(f'"{text}" is not a date. Write it as 2026-03-07 or 3/7/2026.')

    def _unit(self, text: str) -> Said:
        """Of `M12 / Iowa County`, the call sign."""
        if (instead := statuses.instead_of_a_ride(text)) is not None:
            return instead | ({"notes": text} if text.lower().startswith("need") else {})
        signs = [
            part for part in map(str.strip, re.split(r"[/()]", text)) if words.is_call_sign(part)
        ]
        is_known = unit_names.exact_unit(self._incident, text) or plain(text) in vocabulary.CARRIERS
        if "?" in text or (_REMARK.search(text) and not is_known):
            raise InputError(f'"{text}" is a remark. Give only the unit that took the patient.')
        if len(signs) > 1:
            raise InputError(f'"{text}" names more than one unit.')
        name = unit_names.one_unit(
            self._incident, re.sub(r"\.0+$", "", signs[0] if signs else text)
        )
        return {"unit": _CARRIERS.get(name, name)}

    def _destination(self, text: str) -> Said:
        instead = statuses.instead_of_a_ride(text)
        if instead is not None and text.upper() not in self._incident.hospitals:
            return instead
        if "?" in text:
            raise InputError(f'"{text}" is a guess. Give one hospital, or empty the cell.')
        return {"destination": self.hospitals.code_or_text(text)}

    def _arrival(self, text: str, on: date | None) -> Said:
        if (answer := as_yes_or_no(text)) is not None:
            return {"status": Status.ARRIVED} if answer else {"doubt": f"Arrived: {text}"}
        clock = _BEFORE_A_TIME.sub("", text)
        if re.fullmatch(r"[0-9]+[-/][0-9]+[-/][0-9]+", clock) and self._calendar.day(clock):
            return {"status": Status.ARRIVED, "date": self._calendar.day(clock)}
        if re.search("[0-9]", clock) and not statuses.denies_arrival(clock):
            return {"arrived": self._calendar.moment(clock, on)}
        return self._status(text)

    def _status(self, text: str) -> Said:
        """Also `Transported to UIHC` and `Arrived at St Lukes 1430`."""
        place = _AT_A_PLACE.fullmatch(re.sub(r" (at |@ ?)?[0-9]{1,2}:?[0-9]{2}$", "", text))
        if place and self.hospitals.is_known(place[2]):
            said = statuses.read_status(place[1] or "arrived", at_hospital=self._at_hospital)
            if "doubt" in said or "unclear" in said:
                return {name: text if name != "status" else said[name] for name in said}
            return said | self._destination(place[2])
        return statuses.read_status(text, at_hospital=self._at_hospital)

    def _disposition(self, text: str) -> Said:
        """A hospital has endless ones, and gives them only to patients who came."""
        if not self._at_hospital:
            return self._status(text)
        remark = {"notes": f"hospital: {text}"}
        if re.fullmatch(r"transfer(red)?( out)?[ 0-9:]*", text, re.I):
            return {"status": Status.ARRIVED} | remark
        return self.try_read("status", text) or {"unclear": text} | remark

    def _flags(self, text: str) -> Said:
        parts = filter(None, re.split(r"[,;+\s]+", text))
        known = list(self._incident.plan.flag_names())
        return {"flags": tuple(words.read_choice(part, known) for part in parts)}


def _sex(text: str) -> Said:
    return {} if normalize_name(text) in _NO_SEX else {"sex": words.read_sex(text.rstrip("."))}


def _release(text: str) -> Said:
    if release := vocabulary.RELEASES.get(plain(text)):
        return {"release": release}
    raise InputError(f'"{text}" is not a kind of release. Use refused, treated or uninjured.')
