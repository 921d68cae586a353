"""What the user is told about a list: its bad rows, and everything else worth a look."""

from typing import Literal, NamedTuple

from mcitui.common.text import clean, quote

# A warning would leave the record wrong if overlooked. A question stops everything until answered.
Level = Literal["note", "warning", "question"]

_SHOWN = 60  # characters of a row that was passed over


class BadRow(NamedTuple):
    row: int
    column: str
    cause: str
    sheet: str = ""  # named only when several are read

    def __str__(self) -> str:
        column = f', column "{self.column}"' if self.column else ""
        return f"Row {row_name(self.row, self.sheet)}{column}: {self.cause}"


class Note(NamedTuple):
    row: int | None
    text: str
    level: Level = "note"
    do: str = ""  # an entry line that settles it
    edit: str = ""  # or one that opens a form
    sheet: str = ""
    options: tuple[tuple[str, str], ...] = ()  # any one settles it, as ("map", "Karte=tag")

    @property
    def loud(self) -> bool:
        return self.level != "note"

    def worded(self, *, in_app: bool) -> str:
        where = f"Row {row_name(self.row, self.sheet)}: " if self.row else ""
        fixes = " or ".join(as_option(*option, in_app=in_app) for option in self.options)
        verb = "type" if in_app else "add"
        verb = verb if self.text.endswith(",") else verb.title()
        return where + self.text + (f" {verb} {fixes}." if fixes else "")

    def __str__(self) -> str:
        return self.worded(in_app=False)


def row_name(row: int, sheet: str) -> str:
    return f"{row} of {sheet}" if sheet else str(row)


def as_option(name: str, value: str, *, in_app: bool) -> str:
    if not in_app:
        return f'--{name} "{value}"'
    if name == "map":
        return column_command(*value.rsplit("=", 1))
    return f"the command again with {name}={quote(value)}"


def column_command(heading: str, field: str) -> str:
    return f"/column {quote(heading)} {field}"


def about_column(heading: str, text: str, level: Level, *fields: str) -> Note:
    """`fields` are what the user might say that it holds."""
    options = tuple(("map", f"{heading}={field}") for field in fields)
    edit = column_command(heading, fields[0]) if fields else ""
    return Note(None, f'Column "{heading}" {text}', level, edit=edit, options=options)


def excerpt(*cells: str) -> str:
    text = clean(", ".join(filter(None, cells)))
    return f'"{text[:_SHOWN]}{"..." * (len(text) > _SHOWN)}"'
