"""The tracking log's two history columns, which carry a re-triage or a transfer whole."""

import re
from datetime import datetime
from typing import NamedTuple

from mcitui.common.errors import InputError
from mcitui.intake.cells.times import Calendar
from mcitui.model import Assessment, Category
from mcitui.parser.words import read_unit_name

_ASSESSMENT = re.compile(rf"({'|'.join(Category)}) \((\S+)\)(?:; |$)")
_RIDE = re.compile(r"(\S+) to (.+?) \((\S+) to (\S+)\)(?:; |$)")
_UNKNOWN = "?"


class ListedRide(NamedTuple):
    unit: str | None
    hospital: str | None
    left: datetime | None
    arrived: datetime | None


def read_assessments(text: str, calendar: Calendar) -> tuple[Assessment, ...]:
    found = _entries(_ASSESSMENT, text, "yellow (1402); red (1410)")
    return tuple(Assessment(calendar.moment(time), Category(color)) for color, time in found)


def read_rides(text: str, calendar: Calendar) -> tuple[ListedRide, ...]:
    return tuple(
        ListedRide(
            None if unit == _UNKNOWN else read_unit_name(unit),
            None if hospital == _UNKNOWN else hospital,
            None if left == _UNKNOWN else calendar.moment(left),
            None if arrived == _UNKNOWN else calendar.moment(arrived),
        )
        for unit, hospital, left, arrived in _entries(_RIDE, text, "M12 to UIHC (1402 to 1420)")
    )


def _entries(pattern: re.Pattern[str], text: str, example: str) -> list[tuple[str, ...]]:
    if pattern.sub("", text):
        raise InputError(f'"{text}" is not a history as the tracking log writes it: {example}.')
    return pattern.findall(text)
