"""The ICS 214 as load files for Winlink's own form, to be sent by radio."""

import json
import textwrap
from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import zip_longest

from msgspec.structs import replace

from mcitui.common.errors import McituiError
from mcitui.common.text import clean
from mcitui.output import ics214
from mcitui.output.content import DRILL
from mcitui.worksheets.sheet import ActivityLog, Form, Letterhead

_ACTIVITY_ROWS = 23  # the form has 24, but version 17.0 prints the wrong time on the last
_RESOURCE_ROWS = 8
_MOST_PAGES = 99

# Winlink's keys, and the characters that each holds. It stops loading at a key it does not know.
_BOXES = {
    "incident": ("Incident_Name", 55),
    "unit": ("Name", 40),
    "leader": ("ICS_Position", 40),
    "agency": ("Home_Agency", 50),
    "preparer": ("PreparedName", 35),
}
_RESOURCE = {"Name": 30, "ICS_Position": 30, "Home_Agency": 50}
_ACTIVITY = {"ActivityDateTime": 20, "Activities": 100}


def load_files(forms: Sequence[Form], letterhead: Letterhead) -> list[tuple[str, bytes]]:
    """A file for each page of each ICS 214 among the forms, with a name for it."""
    logs = [form for form in forms if isinstance(form, ActivityLog)]
    if not logs:
        raise McituiError("Only the ICS 214 has a Winlink form. Export ics214 in this format.")
    return [
        (f"winlink p{page['Page']} {log.name if len(logs) > 1 else ''}", json.dumps(page).encode())
        for log in logs
        for page in _pages(log, letterhead.drill)
    ]


def _pages(log: ActivityLog, drill: bool) -> Iterator[dict[str, str]]:
    if drill:
        log = replace(log, incident=f"{DRILL} {log.incident}")
    boxes, overflow = ics214.boxes(log, {box: most for box, (_, most) in _BOXES.items()})
    head = {_BOXES[box][0]: text for box, text in boxes.items()}
    head |= {"DateTimeFrom": _time(log.start), "DateTimeTo": _time(log.end)}
    activities = [(_time(activity.at), activity.text) for activity in log.activities]
    activities += [("", line) for line in overflow]
    pages = list(
        zip_longest(
            _paged(log.resources, _RESOURCE, _RESOURCE_ROWS),
            _paged(activities, _ACTIVITY, _ACTIVITY_ROWS),
            fillvalue=dict[str, str](),
        )
    )
    if len(pages) > _MOST_PAGES:
        raise McituiError(
            f"This log needs {len(pages)} Winlink forms, and Winlink numbers only {_MOST_PAGES}. "
            "Export a shorter operational period."
        )
    for number, (resources, lines) in enumerate(pages, 1):
        yield head | {"Page": str(number)} | resources | lines


def _paged(
    records: Sequence[Sequence[str]], keys: dict[str, int], rows_a_page: int
) -> Iterator[dict[str, str]]:
    """Numbered keys for each page, of which there is at least one. Long text takes further rows."""
    rows = [
        row
        for record in records
        for row in zip_longest(*map(_wrap, record, keys.values()), fillvalue="")
    ]
    for first in range(0, len(rows) or 1, rows_a_page):
        yield {
            f"{key}{number}": text
            for number, row in enumerate(rows[first : first + rows_a_page], 1)
            for key, text in zip(keys, row, strict=True)
        }


def _wrap(text: str, width: int) -> list[str]:
    return textwrap.wrap(clean(text), width, break_on_hyphens=False)


def _time(moment: datetime | None) -> str:
    return f"{moment:%Y-%m-%d %H:%M}" if moment else ""
