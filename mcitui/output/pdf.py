"""Forms as one PDF. This turns them into data, and the templates lay the data out."""

import json
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from typing import Any

from msgspec import to_builtins

from mcitui.common.text import clean, date_and_time, hhmm, joined, listed
from mcitui.model import Category
from mcitui.output import content, fonts, ics214
from mcitui.worksheets.sheet import (
    ICS_214,
    ActivityLog,
    Block,
    Cell,
    Chart,
    Column,
    Form,
    Letterhead,
    Row,
    Table,
    text_of,
)

Data = dict[str, Any]

# The characters that each box of the ICS 214 takes while the page still has all of its rows.
_BOXES = {"incident": 120, "unit": 90, "leader": 90, "agency": 90, "preparer": 60, "title": 60}


def render(
    forms: Sequence[Form],
    letterhead: Letterhead,
    paper: content.Paper,
    warn: Callable[[str], object] | None = None,
) -> bytes:
    document = {
        "paper": paper,
        "incident": letterhead.incident,
        "source": content.source(letterhead),
        "printed": content.printed(letterhead),
        "drill": letterhead.drill,
        "forms": [_form(form) for form in forms],
    }
    data = _json(document)
    # A character that no font has would print as an empty box, and a name would be lost.
    if codes := {ord(each): f"[U+{ord(each):04X}]" for each in fonts.missing(data)}:
        data = _json(document | {"coded": True}).translate(codes)
        if warn:
            warn(
                f"No font on this computer has {listed(map(chr, sorted(codes)))}, so the PDF shows "
                f"codes such as {codes[min(codes)]}. The other formats keep the text as it is."
            )
    pdf = fonts.compiler("document.typ", data).compile(format="pdf", pdf_tags=False)
    assert isinstance(pdf, bytes)
    return pdf


def _json(document: Data) -> str:
    return json.dumps(_printable(document), ensure_ascii=False)


def _printable(data: object) -> object:
    match data:
        case str():
            return data if data.isascii() and data.isprintable() else content.printable(data)
        case dict():
            return {key: _printable(value) for key, value in data.items()}
        case list() | tuple():
            return [_printable(each) for each in data]
    return data


def _form(form: Form) -> Data:
    if isinstance(form, ActivityLog):
        return _activity_log(form)
    blocks = [{"type": type(block).__name__} | _block(block) for block in form.blocks]
    return {"type": "Sheet", "title": form.title, "landscape": form.landscape, "blocks": blocks}


def _block(block: Block) -> Data:
    if isinstance(block, Table):
        return _table(content.shown(block, "paper"))
    if isinstance(block, Chart) and not (block.labels and block.series):
        return {"type": "Prose", "title": block.title, "paragraphs": ["None recorded."]}
    return dict(to_builtins(block))


def _table(table: Table) -> Data:
    return {
        "title": table.title,
        "columns": [_column(each, index, table.rows) for index, each in enumerate(table.columns)],
        "rows": [
            {"tone": row.tone, "cells": [_cell(cell, row) for cell in row.cells]}
            for row in table.rows
        ],
        "blank_rows": table.blank_rows,
        "new_page": table.new_page,
    }


def _cell(cell: str | Cell, row: Row) -> str | Data:
    if isinstance(cell, str) or (cell.category is None and cell.bar is None):
        return text_of(cell)
    return {"text": cell.text, "category": cell.category, "bar": cell.bar, "bold": _bold(cell, row)}


def _bold(cell: str | Cell, row: Row) -> bool:
    """Without color, weight is what makes a red stand out."""
    red = isinstance(cell, Cell) and cell.category is Category.RED
    return red or row.tone in ("attention", "total")


def _column(column: Column, index: int, rows: Sequence[Row]) -> Data:
    """The column with samples of its text, regular and bold, for the template to measure."""
    texts: tuple[set[str], set[str]] = (set(), set())
    for row in rows:
        texts[_bold(row.cells[index], row)].add(text_of(row.cells[index]))
    cells = (row.cells[index] for row in rows)
    return dict(to_builtins(column)) | {
        "words": [_words(each) for each in (texts[False], {*texts[True], column.heading})],
        "lines": [_longest(each) if column.wraps else sorted(each) for each in texts],
        "bars": any(isinstance(cell, Cell) and cell.bar is not None for cell in cells),
    }


def _words(texts: Iterable[str]) -> list[str]:
    return sorted({word for text in texts for word in text.split(" ")})


def _longest(texts: Iterable[str]) -> list[str]:
    return sorted(sorted(texts), key=len)[-5:]


def _activity_log(log: ActivityLog) -> Data:
    boxes, overflow = ics214.boxes(log, _BOXES)
    activities = zip(ics214.times(log), (clean(each.text) for each in log.activities), strict=True)
    return boxes | {
        "type": "ActivityLog",
        "bookmark": joined(ICS_214, log.position, by=": "),
        "start": _day_and_time(log.start),
        "end": _day_and_time(log.end),
        "resources": [list(map(clean, resource)) for resource in log.resources],
        "activities": [*activities, *(("", line) for line in overflow)],
        "prepared": date_and_time(log.prepared),
    }


def _day_and_time(moment: datetime | None) -> Data:
    return {"day": f"{moment:%m/%d/%Y}" if moment else "", "time": hhmm(moment)}
