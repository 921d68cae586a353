"""Finds the list in a table: its sheet, its heading row, what each column holds, and its rows."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from msgspec import Struct

from mcitui.common.errors import InputError
from mcitui.common.text import clean, listed, normalize_name, plural, quote
from mcitui.intake.tables import Line, Tab, Table

IGNORE = "ignore"
# An emergency department's own scale runs from 1 to 5, and its 2 is no yellow.
HOSPITAL_SCALE = re.compile(r"\b(acuity|esi|ctas|triage level)\b", re.I)

_HEADING_WITHIN = 50  # lines from the top
_ASIDE = re.compile(r"\(.*?\)|\[.*?\]")
_NUMBER_SIGN = re.compile(r"(?<=\w)[\W_]+(no|nr|num|number)\W*$", re.I)
_TOTAL = re.compile(
    r"(grand |sub-? ?)?(totals?|count)"
    r"( (of )?(patients|pts|count|transported|tags|rows|hospitals|red|yellow|green|black))?"
    r"[\s:=-]*(\(?\d+( \w+)?\)?)?|\d+ (patients|pts|rows|records|total)( total)?",
    re.I,
)


class Vocabulary:
    """The fields of one kind of list, and the headings that each goes by."""

    def __init__(self, noun: str, key: str, headings: Mapping[str, str]) -> None:
        self.noun = noun
        self.key = key  # the one field that makes a list on its own
        self.fields = tuple(headings)
        self._fields = {
            normalize_name(heading): name
            for name, usual in headings.items()
            for heading in (name, *usual.split(","))
            if heading
        }

    def field_of(self, heading: str) -> str | None:
        if HOSPITAL_SCALE.search(heading):
            return None
        plain = _NUMBER_SIGN.sub("", _ASIDE.sub("", heading).strip())
        return self._fields.get(normalize_name(heading)) or self._fields.get(normalize_name(plain))

    def field_named(self, name: str) -> str:
        if found := IGNORE if name.lower() == IGNORE else self.field_of(name):
            return found
        fields = ", ".join((*self.fields, IGNORE))
        raise InputError(f'There is no field "{clean(name)}". Use one of: {fields}.', field="map")


class Column(NamedTuple):
    place: int
    heading: str
    field: str  # or IGNORE

    def of(self, line: Line) -> str:
        return line.cells[self.place] if self.place < len(line.cells) else ""


class BadRow(NamedTuple):
    row: int
    column: str
    cause: str

    def __str__(self) -> str:
        column = f', column "{self.column}"' if self.column else ""
        return f"Row {self.row}{column}: {self.cause}"


class Note(NamedTuple):
    """Something that the user should know and that stops nothing."""

    row: int | None
    text: str
    do: str = ""  # an entry line that settles it
    edit: str = ""  # or one that opens a form
    loud: bool = False  # to overlook it would leave the record wrong

    def __str__(self) -> str:
        return f"Row {self.row}: {self.text}" if self.row else self.text


class Layout(Struct):
    tab: str
    heading_row: int
    columns: Sequence[Column]  # those that are read
    ignored: Sequence[Column]
    lines: list[Line] = []
    bad: list[BadRow] = []
    notes: list[Note] = []

    def heading_of(self, name: str) -> str:
        return next((column.heading for column in self.columns if column.field == name), "")


def parse_mapping(texts: Iterable[str]) -> dict[str, str]:
    """From `Their heading=field, Another=field`. A heading may itself hold a comma."""
    mapping: dict[str, str] = {}
    for text in filter(str.strip, texts):
        pairs = re.findall(r"([^=]+)=([^=,]+)(?:,|$)", text)
        if ",".join(map("=".join, pairs)) != text.removesuffix(","):
            raise InputError(f'Write "{clean(text)}" as "Their heading=field".', field="map")
        mapping |= {heading.strip(): name.strip() for heading, name in pairs}
    return mapping


def find_layout(
    table: Table, vocabulary: Vocabulary, mapping: Mapping[str, str], tab: str = ""
) -> Layout:
    chosen = {_spelling(heading): vocabulary.field_named(name) for heading, name in mapping.items()}
    found = [
        (each, *line)
        for each in _tabs_to_search(table, tab)
        if (line := _heading_line(each, vocabulary, chosen))
    ]
    if not found:
        first = next((each.lines[0].cells for each in table.tabs if each.lines), ())
        begins = listed((clean(cell)[:30] for cell in first if cell), most=6)
        raise InputError(
            f"{table.name} has no heading row that a list of {vocabulary.noun} would have. It "
            f'begins: {begins}. Add headings, or map one: "Their heading={vocabulary.key}".'
        )
    best, _, index = max(found, key=lambda each: (each[2] + 1 < len(each[0].lines), each[1]))
    layout = _layout(best, index, vocabulary, chosen)
    headings = [column.heading for column in (*layout.columns, *layout.ignored)]
    for heading in mapping:
        if _spelling(heading) not in map(_spelling, headings):
            text = f'{table.name} has no column "{clean(heading)}". It has: {listed(headings, 40)}.'
            raise InputError(text, field="map")
    if others := [each.name for each, _, at in found if each is not best and each.lines[at + 1 :]]:
        advice = as_option("sheet", others[0])
        text = f"Only sheet {best.name} was read, and not {listed(others)}. Add {advice}."
        layout.notes.insert(0, Note(None, text))
    return layout


def as_option(name: str, value: str) -> str:
    """As it is typed in both places where a list is read."""
    return f'--{name} "{value}" (in the app, {name}={quote(value)})'


def _spelling(heading: str) -> str:
    return normalize_name(heading) or heading.strip()


def _tabs_to_search(table: Table, name: str) -> list[Tab]:
    if not name:
        return [tab for tab in table.tabs if not tab.hidden]
    if named := [tab for tab in table.tabs if tab.name.casefold() == name.casefold()]:
        return named
    names = listed(tab.name for tab in table.tabs) or "none, being a text file"
    raise InputError(f'{table.name} has no sheet "{clean(name)}". It has: {names}.', field="sheet")


def _heading_line(
    tab: Tab, vocabulary: Vocabulary, chosen: Mapping[str, str]
) -> tuple[tuple[bool, int], int] | None:
    """The line that names the most fields, as its score and its index."""
    scored = []
    for index, line in enumerate(tab.lines[:_HEADING_WITHIN]):
        fields = {_field_of(cell, vocabulary, chosen) for cell in line.cells} - {IGNORE}
        if len(fields) > 1 or vocabulary.key in fields:
            scored.append(((vocabulary.key in fields, len(fields)), index))
    return max(scored, key=lambda each: each[0], default=None)


def _field_of(heading: str, vocabulary: Vocabulary, chosen: Mapping[str, str]) -> str:
    if not 0 < len(heading) <= 200:
        return IGNORE
    return chosen.get(_spelling(heading)) or vocabulary.field_of(heading) or IGNORE


def _layout(tab: Tab, index: int, vocabulary: Vocabulary, chosen: Mapping[str, str]) -> Layout:
    top, body = tab.lines[index], tab.lines[index + 1 :]
    used = {place for line in (top, *body) for place, cell in enumerate(line.cells) if cell}
    columns = []
    for place in sorted(used):
        written = top.cells[place] if place < len(top.cells) else ""
        heading = clean(written) or f"Column {_letters(place)}"
        columns.append(Column(place, heading, _field_of(heading, vocabulary, chosen)))
    read = [column for column in columns if column.field != IGNORE]
    layout = Layout(tab.name, top.number, read, [each for each in columns if each.field == IGNORE])
    for line in tab.lines[:index]:
        layout.notes.append(_passed_over(line, "above the headings"))
    for line in body:
        if _repeats(line, top):
            continue
        if _is_total(line, last=line is body[-1], rows=layout.lines):
            layout.notes.append(_passed_over(line, "a total"))
        elif cause := _misshapen(line, top, tab.delimiter):
            layout.bad.append(BadRow(line.number, "", cause))
        elif any(column.of(line) for column in read):
            layout.lines.append(line)
        elif not "".join(line.cells).isdigit():  # a form's numbered line, left blank
            layout.notes.append(_passed_over(line, "empty in every column that is read"))
    if hidden := [str(line.number) for line in layout.lines if line.number in tab.hidden_rows]:
        text = (
            f"The sheet hides {plural(len(hidden), 'row')}, read like the rest: {listed(hidden)}."
        )
        layout.notes.append(Note(None, f"{text} Delete any that should not count.", loud=True))
    if not body:
        layout.notes.append(Note(None, "There are no rows under the headings."))
    return layout


def _letters(place: int) -> str:
    return (_letters(place // 26 - 1) if place >= 26 else "") + chr(ord("A") + place % 26)


def _passed_over(line: Line, why: str) -> Note:
    text = clean(", ".join(filter(None, line.cells)))
    return Note(line.number, f'Passed over, as {why}: "{text[:60]}{"..." * (len(text) > 60)}"')


def _repeats(line: Line, top: Line) -> bool:
    return all(a.casefold() == b.casefold() for a, b in zip(line.cells, top.cells, strict=False))


def _is_total(line: Line, *, last: bool, rows: Sequence[Line]) -> bool:
    first, *rest = filter(None, line.cells)
    if _TOTAL.fullmatch(first):
        return True
    # A bare count under a list whose rows all say more than that.
    counts = last and not rest and first == str(len(rows))
    return counts and all(sum(map(bool, row.cells)) > 1 for row in rows)


def _misshapen(line: Line, top: Line, delimiter: str) -> str:
    """In a text file, a stray delimiter or quote puts values under the wrong headings."""
    if not delimiter:
        return ""
    if any(line.cells[len(top.cells) :]):
        return (
            f"It has more cells than there are headings. Quote any text with {delimiter!r} in it."
        )
    if any("\n" in cell and cell.count(delimiter) >= len(top.cells) - 1 for cell in line.cells):
        return "A stray quotation mark joins it to the rows below. Take the mark out."
    return ""
