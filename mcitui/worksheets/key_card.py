"""One page to keep with the laptop: what to type, and what to do if it dies."""

import re
from collections.abc import Container, Iterator
from itertools import groupby
from operator import attrgetter

from mcitui.entry import COMMANDS
from mcitui.worksheets.sheet import Column, Prose, Row, Sheet, Table

TITLE = "Key Card"

PATIENT_LINES = {
    "4869 r 34f chest wound": "Tally a patient: r, y, g, b or gray. Only the tag is needed",
    "4869 y": "Re-triage a known tag",
    "? r 40m": "A patient with no tag gets an id",
    "4870..4879 g": "A run of tags",
    "4869 > m12": "Left in M12, for the hospital that the plan suggests",
    "4870,4871 > m14 ?": "Two in one unit. Type the hospital in place of ? if you know it",
    "@1402 4880 r": "It happened at 14:02",
}
_IF_IT_DIES = (
    "Every line that said Saved is on disk: restart, run mcitui and press Enter. Until then, use "
    "the blank forms and write the time on each row. Afterwards type the rows in with their times."
)
_FUNCTION_KEY = re.compile(r"\((F\d(?: again)?)\)")
_ACROSS, _WIDTH = 4, 26


def sheet() -> Sheet:
    lines = [Row(line, [line, meaning]) for line, meaning in PATIENT_LINES.items()]
    panes = {
        name: key[1]
        for name, command in COMMANDS.items()
        if (key := _FUNCTION_KEY.search(command.help))
    }
    columns = [Column("For"), Column("Examples", wraps=True)]
    columns += [Column("", wraps=True)] * (_ACROSS - 1)
    blocks = (
        Table("Patients", [Column("Type this"), Column("Meaning", wraps=True)], lines),
        Prose(
            "Panes (or type / and the name)",
            [", ".join(f"{key} {name}" for name, key in panes.items())],
        ),
        Table("Commands (F1 explains each)", columns, list(_commands(but=panes))),
        Prose("If the laptop dies", [_IF_IT_DIES]),
    )
    return Sheet("keys", TITLE, blocks)


def _short(example: str) -> str:
    """Without its options, if they would take another line."""
    return example if len(example) <= _WIDTH else re.split(r" \w+=", example)[0]


def _commands(but: Container[str]) -> Iterator[Row]:
    for group, commands in groupby(COMMANDS.values(), attrgetter("group")):
        examples = [_short(command.example) for command in commands if command.name not in but]
        for first in range(0, len(examples), _ACROSS):
            some = (examples[first:] + [""] * _ACROSS)[:_ACROSS]
            yield Row(some[0], ["" if first else re.split(r"\W", group)[0], *some])
