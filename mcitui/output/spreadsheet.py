"""Forms as CSV and XLSX. Both hold the same rows, and text never becomes a formula."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from typing import Any, Literal, NamedTuple

from rich.cells import cell_len

from mcitui.common.text import clean
from mcitui.output import content
from mcitui.worksheets.sheet import Block, Chart, Fields, Form, Letterhead, Prose, Sheet, Table

# Leading apostrophes match too, so that an import can always remove the one that we add.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,11})(\.[0-9]{1,3})?")
_SURROGATES = re.compile(r"[\ud800-\udfff]")

_STYLES: dict[str, dict[str, object]] = {
    "title": {"bold": True, "font_size": 13, "text_wrap": False},
    "heading": {"bold": True, "bg_color": "#E6E6E6", "bottom": 1},
    "plain": {},
    "attention": {"bold": True},
    "quiet": {"font_color": "#595959"},
    "total": {"bold": True, "top": 1},
}
_PAPER_CODES = {"letter": 1, "a4": 9}
_WIDEST_COLUMN = 60
_MOST_IN_A_CELL = 32_767


class Figure(str):
    """Text that a spreadsheet should hold as a number."""


class SpreadsheetRow(NamedTuple):
    cells: Sequence[str]
    style: Literal["title", "heading", "plain", "attention", "quiet", "total"] = "plain"


def csv_file(form: Form, letterhead: Letterhead) -> bytes:
    text = io.StringIO(newline="")
    rows = _rows(content.as_sheet(form), letterhead)
    csv.writer(text).writerows(map(_defused, row.cells) for row in rows)
    return text.getvalue().encode("utf-8-sig", "replace")  # Excel needs the mark to read UTF-8


def workbook(forms: Sequence[Form], letterhead: Letterhead, paper: content.Paper) -> bytes:
    import xlsxwriter

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        styles = {
            name: book.add_format({"valign": "top", "text_wrap": True} | style)
            for name, style in _STYLES.items()
        }
        for sheet in map(content.as_sheet, forms):
            tab = book.add_worksheet(_tab_name(sheet.name, list(book.sheetnames)))
            _fill(tab, list(_rows(sheet, letterhead)), styles)
            _set_up_pages(tab, sheet, letterhead, paper)
    return file.getvalue()


def _rows(sheet: Sheet, letterhead: Letterhead) -> Iterator[SpreadsheetRow]:
    tables = [block for block in sheet.blocks if isinstance(block, Table)]
    match tables[:1] if sheet.is_list else sheet.blocks:
        case [Table() as table]:
            # Programs read this, so there is nothing but the table.
            for cells, style in _block(table):
                mark = "Drill" if style == "heading" else content.DRILL
                yield SpreadsheetRow([*cells, mark] if letterhead.drill else cells, style)
        case blocks:
            yield SpreadsheetRow([sheet.title], "title")
            if letterhead.drill:
                yield SpreadsheetRow([content.DRILL], "title")
            yield SpreadsheetRow([letterhead.incident])
            yield SpreadsheetRow([content.source(letterhead)])
            yield SpreadsheetRow([content.printed(letterhead)])
            for block in blocks:
                yield SpreadsheetRow([])
                if block.title:
                    yield SpreadsheetRow([block.title], "title")
                yield from _block(block)


def _block(block: Block) -> Iterator[SpreadsheetRow]:
    match block:
        case Table():
            table = content.shown(block, "spreadsheet")
            yield SpreadsheetRow(
                [content.full_heading(column) for column in table.columns], "heading"
            )
            for row in table.rows:
                cells = [
                    Figure(text) if column.number and _NUMBER.fullmatch(text) else text
                    for column, text in zip(
                        table.columns, map(content.exact, row.cells), strict=True
                    )
                ]
                yield SpreadsheetRow(cells, row.tone)
        case Chart():
            yield from _block(content.as_table(block))
        case Fields():
            for field in block.fields:
                yield SpreadsheetRow([field.label, content.filled_in(field)], field.tone)
        case Prose():
            yield from (SpreadsheetRow([paragraph]) for paragraph in block.paragraphs)


def _defused(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) and not isinstance(text, Figure) else text


def _tab_name(name: str, taken: Sequence[str]) -> str:
    """Excel wants it unique in any letter case, within 31 characters, and with no `/` or `:`."""
    stem = re.sub(r"[^\w -]", "-", name)[:26] or "sheet"
    names = (stem if number == 1 else f"{stem} {number}" for number in range(1, len(taken) + 2))
    return next(tab for tab in names if tab.lower() not in map(str.lower, taken))


def _fill(tab: Any, rows: Sequence[SpreadsheetRow], styles: dict[str, Any]) -> None:
    widths: dict[int, int] = {}
    for row, (cells, style) in enumerate(rows):
        for column, text in enumerate(cells):
            _write(tab, row, column, text, styles[style])
            if style != "title":
                widths[column] = max(widths.get(column, 0), cell_len(text))
    for column, width in widths.items():
        tab.set_column(column, column, min(width, _WIDEST_COLUMN) + 3)
    if rows[0].style == "heading":
        tab.freeze_panes(1, 0)
        tab.repeat_rows(0)


def _write(tab: Any, row: int, column: int, text: str, style: Any) -> None:
    if isinstance(text, Figure):
        tab.write_number(row, column, float(text), style)
        return
    text = _SURROGATES.sub("?", text)
    if len(text) > _MOST_IN_A_CELL:
        raise content.RenderError(
            f"Row {row + 1} of {tab.name} has more text than the {_MOST_IN_A_CELL:,} characters "
            "that Excel holds in a cell"
        )
    if text.startswith("<r>"):
        # XlsxWriter takes this for its own XML and would copy it in raw. Pieces are escaped.
        tab.write_rich_string(row, column, text[0], text[1], text[2:], style)
    elif text:
        tab.write_string(row, column, text, style)
    else:
        tab.write_blank(row, column, None, style)


def _set_up_pages(tab: Any, sheet: Sheet, letterhead: Letterhead, paper: content.Paper) -> None:
    # Excel's page header holds 255 characters, and `&` starts a code unless it is doubled.
    incident = clean(letterhead.incident)
    if len(incident) > 100:
        incident = incident[:97] + "..."
    drill = f"&C&B{content.DRILL}" if letterhead.drill else ""
    tab.set_header(f"&L{incident.replace('&', '&&')}{drill}&R{content.printed(letterhead)}")
    tab.set_footer("&L&A&RPage &P of &N")
    tab.set_paper(_PAPER_CODES[paper])
    tab.fit_to_pages(1, 0)
    if sheet.landscape:
        tab.set_landscape()
