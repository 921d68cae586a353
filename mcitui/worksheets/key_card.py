"""One page to keep with the laptop: what to type, and what to do if it dies."""

import re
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
_FUNCTION_KEY = re.compile(r"\((F\d)\)")


def sheet() -> Sheet:
    lines = [Row(line, [line, meaning]) for line, meaning in PATIENT_LINES.items()]
    keys = (
        f"{key[1]} {command.name}"
        for command in COMMANDS.values()
        if (key := _FUNCTION_KEY.search(command.help))
    )
    groups = [
        Row(group, [group, " | ".join(command.example for command in commands)])
        for group, commands in groupby(COMMANDS.values(), attrgetter("group"))
    ]
    blocks = (
        Table("Patients", [Column("Type this"), Column("Meaning", wraps=True)], lines),
        Prose("Panes", [" · ".join(keys)]),
        Table(
            "Commands (F1 explains each)", [Column("For"), Column("Examples", wraps=True)], groups
        ),
        Prose("If the laptop dies", [_IF_IT_DIES]),
    )
    return Sheet("keys", TITLE, blocks)
