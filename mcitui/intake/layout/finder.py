"""Finds the list in a file: which sheets, what each column holds, and which lines are records."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cache

from msgspec import Struct
from msgspec.structs import replace

from mcitui.common.errors import InputError
from mcitui.common.text import clean, listed, plural
from mcitui.intake.files.tables import Tab, TableFile
from mcitui.intake.layout.blocks import CHECK, GUESSED, Block, BlockFinder, Recognize, lines_within
from mcitui.intake.layout.headings import IGNORE, ListColumn, legend_of, spelling
from mcitui.intake.layout.list_kind import ListKind
from mcitui.intake.layout.sections import RowSorter, likely_records
from mcitui.intake.notes import BadRow, Note, excerpt

EVERY_SHEET = "all"


class Layout(Struct):
    blocks: list[Block]
    bad: list[BadRow] = []
    notes: list[Note] = []

    @property
    def columns(self) -> list[ListColumn]:
        """Those that are read, each heading once."""
        return [column for column in self._distinct() if column.field != IGNORE]

    @property
    def ignored(self) -> list[ListColumn]:
        return [column for column in self._distinct() if column.field == IGNORE]

    @property
    def size(self) -> int:
        return sum(len(block.records) for block in self.blocks)

    @property
    def questions(self) -> list[Note]:
        return [note for note in self.notes if note.level == "question"]

    def heading_of(self, field: str) -> str:
        return next((column.heading for column in self.columns if column.field == field), "")

    def _distinct(self) -> Iterable[ListColumn]:
        return {(c.heading, c.field): c for block in self.blocks for c in block.columns}.values()


def parse_mapping(texts: Iterable[str]) -> dict[str, str]:
    """From `Their heading=field, Another=field`. A heading may itself hold a comma."""
    mapping: dict[str, str] = {}
    for text in filter(str.strip, texts):
        pairs = re.findall(r"(.+?)=([a-zA-Z][^=,()]*)(?:,(?=.*=)|,?$)", text)
        if ",".join(map("=".join, pairs)) != text.removesuffix(","):
            raise InputError(f'Write "{clean(text)}" as "Their heading=field".', field="map")
        mapping |= {heading.strip(): name.strip() for heading, name in pairs}
    return mapping


def find_layout(
    table: TableFile, kind: ListKind, mapping: Mapping[str, str], tab: str = ""
) -> Layout:
    chosen = {spelling(heading): kind.headings.field_named(f) for heading, f in mapping.items()}
    found = _blocks_by_sheet(table, _tabs_named(table, tab), kind, chosen)
    labels = {name: kind.label(name) for name in found}
    names = _sheets_to_read(found, labels, every=tab.lower() == EVERY_SHEET)
    layout = Layout([], notes=[Note(None, text, "warning") for text in table.warnings])
    if others := [name for name in found if name not in names and found[name][0].body]:
        text = f"Only sheet {listed(names)} was read, and not {listed(others)}."
        options = (("sheet", others[0]), ("sheet", EVERY_SHEET))
        layout.notes.append(Note(None, text, "warning", options=options))
    for name in names:
        if labels[name]:
            text = f"The name of sheet {name} gives the {' and '.join(labels[name])} of its rows."
            layout.notes.append(Note(None, text))
        for block in found[name]:
            block.sheet = name if len(names) > 1 else ""
            _name_columns(block, kind, chosen)
            for part, label in _split_by_label(block, kind):
                _add_block(layout, part, kind, labels[name] | label)
    headings = [column.heading for column in (*layout.columns, *layout.ignored)]
    for heading in mapping:
        if spelling(heading) not in map(spelling, headings):
            text = f'{table.name} has no column "{clean(heading)}". It has: {listed(headings, 40)}.'
            raise InputError(text, field="heading")
    if not layout.columns and not layout.questions and not mapping:
        raise InputError(_no_headings(table, table.tabs, kind))
    if not any(block.body for block in layout.blocks):
        layout.notes.append(Note(None, "There are no rows under the headings."))
    layout.notes = list(dict.fromkeys(layout.notes))
    return layout


def _tabs_named(table: TableFile, name: str) -> list[Tab]:
    if name and (named := [tab for tab in table.tabs if tab.name.casefold() == name.casefold()]):
        return named
    if name.lower() in ("", EVERY_SHEET):
        return [tab for tab in table.tabs if not tab.hidden]
    names = listed(tab.name for tab in table.tabs) or "none, being a text file"
    raise InputError(f'{table.name} has no sheet "{clean(name)}". It has: {names}.', field="sheet")


def _blocks_by_sheet(
    table: TableFile, tabs: Sequence[Tab], kind: ListKind, chosen: Mapping[str, str]
) -> dict[str, list[Block]]:
    recognize = _recognizer(kind, chosen)
    finders = {tab.name: BlockFinder(tab, recognize, kind.key) for tab in tabs}
    if found := {name: blocks for name, f in finders.items() if (blocks := f.blocks())}:
        return found
    if chosen and all(re.fullmatch("COLUMN[A-Z]{1,3}", heading) for heading in chosen):
        found = {name: blocks for name, f in finders.items() if (blocks := f.without_headings())}
    else:
        found = {name: blocks for name, f in finders.items() if (blocks := f.blocks(1))}
        found = {name: blocks for name, blocks in found.items() if not blocks[0].above[3:]}
    if found:
        return found
    raise InputError(_no_headings(table, tabs, kind))


def _no_headings(table: TableFile, tabs: Sequence[Tab], kind: ListKind) -> str:
    lines = next((tab.lines for tab in tabs if tab.lines), ())
    begins = listed((clean(cell)[:30] for line in lines[:1] for cell in line.cells if cell), most=6)
    problem = f"{table.name} has no heading row that a list of {kind.noun} would have."
    if 2 * sum(len(line.cells) == 1 for line in lines) >= len(lines):
        problem += " No tab, comma or run of spaces divides its lines into columns."
        problem += " Type such lines on the entry line instead." * (kind.key == "tag")
    return (
        f'{problem} It begins: {begins}. Add --map "Their heading={kind.key}", or if it has no '
        f'headings, --map "Column A={kind.key}". In the app, that is map="...".'
    )


def _recognizer(kind: ListKind, chosen: Mapping[str, str]) -> Recognize:
    @cache
    def recognize(heading: str) -> str | None:
        if field := chosen.get(spelling(heading)):
            return field
        if kind.is_check_heading(heading):
            return _field_of(heading, kind) or CHECK
        guesses = kind.headings.guesses(heading) if len(heading.split()) <= 4 else ()
        return _field_of(heading, kind) or (GUESSED + guesses[0] if guesses else None)

    return recognize


def _field_of(heading: str, kind: ListKind) -> str | None:
    """Of `Transport / Hospital`, from two heading rows, either part may be all that is known."""
    group, _, sub = heading.rpartition(" / ")
    parts = [heading]
    if group and not kind.headings.is_unrelated(heading) and not kind.is_check_heading(sub):
        parts += [] if sub.lower() == "time" else [sub]
    return next(filter(None, map(kind.headings.field_of, parts)), None)


def _sheets_to_read(
    found: Mapping[str, Sequence[Block]], labels: Mapping[str, object], *, every: bool
) -> list[str]:
    """Sheets named for hospitals or colors are parts of one list. Others may be old copies."""
    labeled = [name for name in found if labels[name]]
    if every or len(labeled) > 1:
        return list(found) if every else labeled
    return [max(found, key=lambda name: max((bool(b.body), b.score) for b in found[name]))]


def _name_columns(block: Block, kind: ListKind, chosen: Mapping[str, str]) -> None:
    for column in block.columns:
        column.mapped = spelling(column.heading) in chosen
        field = chosen.get(spelling(column.heading)) or _field_of(column.heading, kind)
        column.field = field or IGNORE
        column.guesses = kind.headings.guesses(column.heading)
        column.legend = legend_of(column.heading)


def _split_by_label(block: Block, kind: ListKind) -> list[tuple[Block, dict[str, str]]]:
    """A board with tags written under Red, Yellow and Green is one list for each column."""
    lines = likely_records(block.body)
    cells = (cell for line in lines for cell in line.cells if cell)
    is_board = all(
        not c.mapped and c.field == IGNORE and kind.label(c.heading) for c in block.columns
    )
    if not is_board or not all(len(cell) > 2 and kind.is_key(cell) for cell in cells):
        return [(block, {})]
    parts = []
    for column in block.columns:
        column.field = kind.key
        body = lines_within(range(column.place, column.place + 1), block.body)
        part = replace(block, columns=[column], body=body, records=[], asides=[])
        parts.append((part, kind.label(column.heading)))
    return parts


def _add_block(layout: Layout, block: Block, kind: ListKind, label: dict[str, str]) -> None:
    main = next((other for other in layout.blocks if other.tab is block.tab), None)
    if main and main.having(kind.key, "name") and not block.having(kind.key, "name"):
        headings = excerpt(*(column.heading for column in block.columns))
        text = f"Passed over, as a table that is not of {kind.noun}: {headings}"
        layout.notes.append(Note(block.heading_row, text, "warning", sheet=block.sheet))
        return
    layout.notes += kind.settle_columns(block, label)
    sorter = RowSorter(block, kind, label)
    sorter.sort()
    layout.blocks.append(block)
    layout.bad += sorter.bad
    layout.notes += sorter.notes
    numbers = (record.line.number for record in block.records)
    if hidden := [str(number) for number in numbers if number in block.tab.hidden_rows]:
        text = f"The sheet hides {plural(len(hidden), 'row')}, read like the rest: {listed(hidden)}"
        layout.notes.append(Note(None, f"{text}. Delete any that should not count.", "warning"))
