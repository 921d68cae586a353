"""How values are written for people, the same on screen and on paper."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import datetime, timedelta

_ESCAPE_CODES = re.compile(r"\x1b(?:\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b]*(?:\x07|\x1b\\))")
_BREAKS = re.compile(r"[\t\n\r\v\f\x85\u2028\u2029]+")
# Controls, lone surrogates, byte-order marks, and the overrides that reverse what follows them.
_UNPRINTABLE = re.compile(
    r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufeff\ufffe\uffff\u202a-\u202e\u2066-\u2069]"
)


def clean(text: str) -> str:
    """The text as one line that no terminal will take for a command."""
    text = _BREAKS.sub(" ", _ESCAPE_CODES.sub("", text))
    return unicodedata.normalize("NFC", _UNPRINTABLE.sub("", text))


def normalize_name(text: str) -> str:
    """Letters and digits alone, in capitals, so that two spellings of a name compare equal."""
    return "".join(filter(str.isalnum, text)).upper()


def quote(text: str) -> str:
    """The text as one word of an entry line."""
    if re.fullmatch(r"\w[\w.:/,-]*", text):
        return text
    return '"' + text.replace('"', '""') + '"'


def hhmm(moment: datetime | None) -> str:
    """The bare time. For one that people read, `Incident.clock` adds the date where needed."""
    return f"{moment:%H%M}" if moment else ""


def date_and_time(moment: datetime | None) -> str:
    return f"{moment:%m/%d/%Y %H%M}" if moment else ""


def iso(moment: datetime | None) -> str:
    return moment.isoformat(timespec="seconds") if moment else ""


def minutes(span: timedelta) -> int:
    return max(0, int(span.total_seconds() // 60))


def duration(span: timedelta) -> str:
    hours, rest = divmod(minutes(span), 60)
    return f"{hours} h {rest:02} min" if hours else f"{rest} min"


def age_text(years: float | None) -> str:
    if years is None:
        return ""
    if years < 0.083 and years:
        return f"{round(years * 365)}do"
    return f"{round(years * 12)}mo" if years < 2 and years != 1 else f"{years:g}"


def profile_text(age: float | None, sex: str | None) -> str:
    """Age and sex, as in `34 F`."""
    return f"{age_text(age)} {sex or ''}".strip()


def plural(count: int, noun: str, nouns: str = "") -> str:
    return f"{count} {noun if count == 1 else nouns or noun + 's'}"


def listed(items: Iterable[str], most: int = 8) -> str:
    """`a, b, c`, cut short with a count where there are many."""
    every = list(items)
    more = f" and {len(every) - most} more" if len(every) > most else ""
    return ", ".join(every[:most]) + more


def joined(*parts: object, by: str = ", ") -> str:
    """Those of the parts that say something, so a part may be `condition and text`."""
    return by.join(str(part) for part in parts if part)
