"""Forms as plain text, for email and for a printer that takes nothing else."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from mcitui.output import content
from mcitui.worksheets.sheet import (
    Block,
    Cell,
    Chart,
    Column,
    Fields,
    Form,
    Letterhead,
    Prose,
    Sheet,
    Table,
)

_PORTRAIT, _LANDSCAPE = 100, 132
_WIDEST_COLUMN = 48  # past this, even a column that is not free text wraps
_NARROWEST_TEXT = 20
_GAP = "  "
_LINE_TO_WRITE_ON = "_" * 24
_CONSOLE = Console()  # Rich's wrapping, which knows wide characters, asks for one


def render(forms: Sequence[Form], letterhead: Letterhead) -> str:
    sheets = ("\n".join(_sheet(content.as_sheet(form), letterhead)) for form in forms)
    return "\n\n\n".join(sheets) + "\n"


def _sheet(sheet: Sheet, letterhead: Letterhead) -> Iterator[str]:
    width = _LANDSCAPE if sheet.landscape else _PORTRAIT
    yield from _wrap(f"{sheet.title} - {content.DRILL}" if letterhead.drill else sheet.title, width)
    yield "=" * width
    for line in (letterhead.incident, content.source(letterhead), content.printed(letterhead)):
        yield from _wrap(line, width)
    for block in sheet.blocks:
        yield ""
        if block.title != sheet.title:
            yield from _wrap(block.title, width)
        yield from _block(block, width)


def _block(block: Block, width: int) -> Iterator[str]:
    match block:
        case Table():
            yield from _table(content.shown(block, "paper"), width)
        case Chart():
            yield from _table(content.as_table(block), width)
        case Fields():
            columns = [Column(""), Column("", wraps=True)]
            rows = [
                [field.label, content.filled_in(field) or _LINE_TO_WRITE_ON]
                for field in block.fields
            ]
            widths = _widths(columns, rows, width)
            for row in rows:
                yield from _row(row, columns, widths)
        case Prose():
            for paragraph in block.paragraphs:
                yield from _wrap(paragraph, width) or [""]


def _table(table: Table, width: int) -> Iterator[str]:
    headings = [content.full_heading(column) for column in table.columns]
    rows = [[_text(cell) for cell in row.cells] for row in table.rows]
    widths = _widths(table.columns, [headings, *rows], width)
    rule = ["-" * width for width in widths]
    blanks = [["_" * width for width in widths]] * table.blank_rows
    for row in (headings, rule, *rows, *blanks):
        yield from _row(row, table.columns, widths)
    if not rows and not blanks:
        yield "None recorded."


def _text(cell: str | Cell) -> str:
    return cell if isinstance(cell, str) else cell.text or " / ".join(cell.choices)


def _widths(columns: Sequence[Column], rows: Sequence[Sequence[str]], room: int) -> list[int]:
    """Free text shares what the other columns leave. A wide table runs past the room."""
    wanted = [
        max([2, *(cell_len(content.printable(row[index])) for row in rows)])
        for index in range(len(columns))
    ]
    widths = [min(width, _WIDEST_COLUMN) for width in wanted]
    free = sorted((i for i, column in enumerate(columns) if column.wraps), key=wanted.__getitem__)
    room -= len(_GAP) * (len(columns) - 1) + sum(widths) - sum(widths[i] for i in free)
    for done, index in enumerate(free):
        widths[index] = min(wanted[index], max(_NARROWEST_TEXT, room // (len(free) - done)))
        room -= widths[index]
    return widths


def _row(cells: Sequence[str], columns: Sequence[Column], widths: Sequence[int]) -> Iterator[str]:
    for line in zip_longest(*map(_wrap, cells, widths), fillvalue=""):
        yield _GAP.join(map(_pad, line, columns, widths)).rstrip()


def _pad(text: str, column: Column, width: int) -> str:
    space = " " * (width - cell_len(text))
    return space + text if column.number else text + space


def _wrap(text: str, width: int) -> list[str]:
    text = content.printable(text)
    if cell_len(text) <= width:
        return text.splitlines()
    return [line.plain.rstrip() for line in Text(text).wrap(_CONSOLE, width, overflow="fold")]
