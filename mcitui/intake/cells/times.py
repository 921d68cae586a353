"""Times and dates, as people write them and as spreadsheets rewrite them."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone

from msgspec import Struct

from mcitui.common.errors import InputError
from mcitui.common.text import date_and_time
from mcitui.incident.zone import Zone
from mcitui.parser.times import AHEAD, BEFORE_START

_EXCEL_EPOCH = date(1899, 12, 30)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")

_US_OFFSETS = {"e": -5, "c": -6, "m": -7, "p": -8}

_US_ZONE = re.compile(r" ([ecmp])([sd])t$")
_SERIAL = re.compile(r"(?P<days>0|[0-9]{5})(?:[.,](?P<fraction>[0-9]+))?")
_CLOCK = re.compile(
    r"(?:(?P<hour>\d{1,2})(?:[:.h](?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)?)?"
    r"|(?P<digits>\d{3,4})(?:[.,]0+)?)"
    r" ?(?:(?P<half>[ap])\.?(?: ?m\.?)?|h|hrs?\.?|hours)?",
    re.ASCII,
)
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?!\d)", re.ASCII)
_YEAR_LAST = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?!\d)", re.ASCII)
_MONTH_NAMED = re.compile(
    r"(?:(\d\d?)[- ]([a-z]{3})[a-z]*|([a-z]{3})[a-z]*\.? (\d\d?))[-, ]+(\d{4}|\d\d)(?![\d:])",
    re.ASCII,
)


def writes_day_first(cells: Iterable[str]) -> bool:
    """Dates are read the US way, unless the list has the like of 25/12/2026 and none of 12/25."""
    dates = [(int(m[1]), int(m[3])) for cell in cells if (m := _YEAR_LAST.match(cell))]
    return any(first > 12 for first, _ in dates) and all(second <= 12 for _, second in dates)


class Calendar(Struct, frozen=True):
    """What it takes to place one list's times."""

    started: datetime
    now: datetime
    zone: Zone
    day_first: bool = False

    def moment(self, text: str, on: date | None = None) -> datetime:
        """`on` is the row's date, where the list keeps that in a column of its own."""
        with suppress(ValueError, OverflowError):
            moment, dated = self._moment(" ".join(text.lower().split()), on)
            odd_offset = (moment.utcoffset() or timedelta()) % timedelta(minutes=1)
            if odd_offset or not 2000 <= moment.year < 2200:
                raise ValueError(text)
            # A typed time may be a little ahead, so an exported one may too.
            if moment > self.now + (AHEAD if dated else timedelta()):
                fix = "" if dated else " If it was before the incident began, give its date."
                raise InputError(f'"{text}" would be {date_and_time(moment)}, in the future.{fix}')
            return moment
        raise InputError(f'"{text}" is not a time. Write it as 1402, 2:02 PM or 2026-03-07 14:02.')

    def day(self, text: str) -> date | None:
        """The date that the text is, if it is one. Any time of day is dropped."""
        try:
            day, rest = self._split(text.lower())
        except ValueError as error:
            raise InputError(f'There is no such date as "{text}".') from error
        return day if not rest or rest[0].isdigit() else None

    def _moment(self, text: str, on: date | None) -> tuple[datetime, bool]:
        if re.match(r"\d{4}-\d\d-\d\d[t ]\d.*[z+-]", text):
            return self._zoned(datetime.fromisoformat(text.upper().replace(" +", "+"))), True
        zone = _US_ZONE.search(text)
        day, rest = self._split(text[: zone.start()] if zone else text)
        clock = _clock(rest)
        if zone and day:
            hours = _US_OFFSETS[zone[1]] + (zone[2] == "d")
            return datetime.combine(day, clock, timezone(timedelta(hours=hours))), True
        if day is None or day.year < 1905:  # Excel's day zero stands for no date
            day = on
        if day:
            return self._zoned(datetime.combine(day, clock)), True
        opens = (self.started - BEFORE_START).replace(second=0, microsecond=0)
        day = opens.date() + timedelta(days=clock < opens.time())
        return self._zoned(datetime.combine(day, clock)), False

    def _zoned(self, moment: datetime) -> datetime:
        if moment.tzinfo:
            return moment
        if abs(moment.date() - self.started.date()) > timedelta(days=366):
            return moment.replace(tzinfo=self.started.tzinfo)
        first, second = sorted(
            self.zone.local(moment.replace(fold=fold, tzinfo=self.zone.tzinfo).astimezone(UTC))
            for fold in (0, 1)
        )
        if first != second and second <= self.now:
            raise InputError(
                f"The clocks changed about {date_and_time(moment)}. "
                f"Write {first.isoformat()} or {second.isoformat()}."
            )
        return first

    def _split(self, text: str) -> tuple[date | None, str]:
        """The date that the text begins with, and the rest of it."""
        if serial := _SERIAL.fullmatch(text):
            days = _EXCEL_EPOCH + timedelta(days=int(serial["days"]))
            return days if serial["days"] != "0" else None, _time_of_day(serial["fraction"])
        if match := _YEAR_FIRST.match(text):
            year, month, day = match.groups()
        elif match := _YEAR_LAST.match(text):
            month, mark, day, year = match.groups()
            if self.day_first or mark == "." or int(month) > 12:
                month, day = day, month
        elif match := _MONTH_NAMED.match(text):
            day, year = match[1] or match[4], match[5]
            month = str(_MONTHS.index(match[2] or match[3]) + 1)
        else:
            return None, text
        full = self.now.year - (self.now.year - int(year)) % 100 if len(year) == 2 else int(year)
        return date(full, int(month), int(day)), text[match.end() :].lstrip(" ,t@:")


def _time_of_day(fraction: str | None) -> str:
    if fraction is None:
        return ""
    step = 1 if len(fraction) > 5 else 60  # few places cannot tell seconds: .5847 meant 14:02
    exact = float(f"0.{fraction}") * 86_400
    minutes, seconds = divmod(min(round(exact / step) * step, 86_400 - step), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"


def _clock(text: str) -> time:
    match = _CLOCK.fullmatch(text)
    # A bare `14` could be 1400, or 0014 once Excel has dropped its zeros.
    if not match or not (match["digits"] or match["minute"] or match["half"]):
        raise ValueError(text)
    hour, minute = divmod(int(match["digits"] or f"{match['hour']}{match['minute'] or '00'}"), 100)
    if match["half"] and hour <= 12:
        hour = hour % 12 + 12 * (match["half"] == "p")
    elif match["half"] == "a":
        raise ValueError(text)
    return time(0 if (hour, minute) == (24, 0) else hour, minute, int(match["second"] or 0))
