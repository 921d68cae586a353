"""F1 and the command palette, both made from the table of commands."""

from collections.abc import Iterable
from itertools import groupby

from mcitui.parser.commands import COMMANDS, commands_about
from mcitui.parser.commands.spec import Command
from mcitui.parser.examples import PATIENT_LINES
from mcitui.worksheets.sheet import Column, Row, Sheet, Table

_COLUMNS = (Column("", wraps=True), Column("", wraps=True))
_STEPS = {
    "/estimate 20 red=5": "Your size-up",
    "/unit Medic 12 als": "A unit checks in at staging",
    "/poll": "The bed poll, one hospital after another",
    "4869 red 34f chest wound": "A patient: a tag, a color, and whatever else you know",
    "4869 > medic 12 uihc": "They left. With no hospital named, the plan picks one",
    "/release 4869 ama": "They refused transport",
    "/edit 4869": "Correct a patient. For the tag, type: 4869 should be 4896",
    "/find 6 year old girl": "Where someone is (Ctrl+F)",
    "/inbound uihc": "Who is coming to a hospital",
    "/close": "Close the incident. Ctrl+O prints the packet",
}
_KEYS = {
    "Enter": "Record the line. On a picked row, do what the hint says",
    "Ctrl+F": "Find a patient by tag, name, description, unit or hospital",
    "Ctrl+N": "Send the next load, as shown under the tally",
    "Tab": "Complete a unit, hospital or command. On an empty line, pick a row",
    "Up": "Bring back an earlier line, or a form that was canceled",
    "Esc": "Clear the line, cancel a form, or go back",
    "/ or Ctrl+P": "Find any command by a plain word, and get its form",
    "Ctrl+Z": "Undo the last entry. /redo puts it back",
    "Ctrl+E": "Correct the picked row",
    "Del": "Strike the picked entry, in the log (F8)",
    "PgUp PgDn": "Scroll",
    "Ctrl+O": "Print the whole packet. Its PDF is saved first",
    "Ctrl+Q": "Quit. Everything that said Saved is on disk",
}


def sheet() -> Sheet:
    groups = groupby(COMMANDS.values(), key=lambda command: command.group)
    tables = [
        Table("From size-up to closing", _COLUMNS, _pairs(_STEPS)),
        Table("Keys", _COLUMNS, _pairs(_KEYS)),
        Table("More patient lines", _COLUMNS, _pairs(PATIENT_LINES)),
        *(Table(title, _COLUMNS, _commands(commands)) for title, commands in groups),
    ]
    return Sheet("help", "Help", tables)


def palette(typed: str) -> Sheet:
    rows = [
        Row(command.name, [f"/{command.name}", command.help], edit=f"/{command.name}")
        for command in commands_about(typed)
    ]
    columns = (Column(""), Column("", wraps=True))
    empty = "No match. Try a plain word, such as ambulance, print or undo."
    return Sheet("palette", "Commands", [Table("Commands", columns, rows, empty, terse=True)])


def _pairs(pairs: dict[str, str]) -> list[Row]:
    return [Row(typed, [typed, meaning]) for typed, meaning in pairs.items()]


def _commands(commands: Iterable[Command]) -> list[Row]:
    return [
        Row(command.name, [command.example, command.help], edit=f"/{command.name}")
        for command in commands
    ]
