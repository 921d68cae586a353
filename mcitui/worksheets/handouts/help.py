"""F1 and the command palette, both made from the table of commands."""

from collections.abc import Iterable
from itertools import groupby

from mcitui.parser.commands import COMMANDS, commands_about
from mcitui.parser.commands.spec import Command
from mcitui.parser.examples import PATIENT_LINES
from mcitui.worksheets.sheet import Column, Row, Sheet, Table

_COLUMNS = (Column("", wraps=True), Column("", wraps=True))
_KEYS = {
    "Enter": "Record the line. On a picked row, do what the hint says",
    "Ctrl+F": "Find a patient by tag, name, description, unit or hospital",
    "Ctrl+N": "Send the next load, as shown under the tally",
    "Tab": "Complete a unit, hospital or command. On an empty line, pick a row",
    "Up": "Bring back an earlier line, or a form that was canceled",
    "Esc": "Clear the line, cancel a form, or go back",
    "/ or Ctrl+P": "Find any command by a plain word, and get its form",
    "Ctrl+Z": "Undo the last entry, once you press Enter",
    "Ctrl+E": "Correct the picked row",
    "Del": "Strike the picked entry, in the log (F8)",
    "PgUp PgDn": "Scroll",
    "Ctrl+O": "Print the whole packet. Its PDF is saved first",
    "Ctrl+Q": "Quit. Everything that said Saved is on disk",
}


def sheet() -> Sheet:
    groups = groupby(COMMANDS.values(), key=lambda command: command.group)
    tables = [
        Table("Type these on the entry line", _COLUMNS, _pairs(PATIENT_LINES)),
        Table("Keys", _COLUMNS, _pairs(_KEYS)),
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
