"""One page to keep with the laptop: what to type, and what to do if it dies."""

import re
from collections.abc import Container, Iterator
from datetime import datetime
from itertools import groupby
from operator import attrgetter

from mcitui.incident import Incident
from mcitui.parser import COMMANDS
from mcitui.parser.examples import PATIENT_LINES
from mcitui.worksheets.sheet import Column, Prose, Row, Sheet, Table

TITLE = "Key Card"

_IF_IT_DIES = (
    "Every line that said Saved is on disk. Restart, run mcitui and press Enter. Until then, use "
    "the blank forms and write the time on each row. Afterward type the rows in with their times."
)
_FUNCTION_KEY = re.compile(r"\((F\d(?: again)?)\)")


def sheet(incident: Incident | None = None, now: datetime | None = None) -> Sheet:
    lines = [Row(line, [line, meaning]) for line, meaning in PATIENT_LINES.items()]
    panes = {
        name: key[1]
        for name, command in COMMANDS.items()
        if (key := _FUNCTION_KEY.search(command.help))
    }
    columns = [Column("For"), Column("Examples", wraps=True)]
    blocks = (
        Table("Patients", [Column("Type this"), Column("Meaning", wraps=True)], lines),
        Prose(
            "Panes (or type / and the name)",
            [", ".join(f"{key} {name}" for name, key in panes.items())],
        ),
        Table("Commands (F1 explains each)", columns, list(_commands(but=panes))),
        Prose("If the laptop dies", [_IF_IT_DIES]),
    )
    return Sheet("keys", TITLE, blocks, one_page=True)


def _commands(but: Container[str]) -> Iterator[Row]:
    for group, commands in groupby(COMMANDS.values(), attrgetter("group")):
        examples = " · ".join(command.example for command in commands if command.name not in but)
        yield Row(group, [re.split(r"\W", group)[0], examples])
