"""Forms as one PDF. This turns them into data, and the templates draw the data."""

import json
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from itertools import repeat, zip_longest
from typing import Any

from msgspec import Struct, to_builtins
from msgspec.structs import astuple, replace

from mcitui.common.text import clean, date_and_time, hhmm, joined, listed
from mcitui.output import content, fonts, ics214, table_layout
from mcitui.output.text_metrics import TextMetrics
from mcitui.worksheets.sheet import (
    ICS_214,
    ActivityLog,
    Block,
    Chart,
    Form,
    Letterhead,
    Sheet,
    Table,
    text_of,
)

Data = dict[str, Any]

_PAGES = {"letter": (612.0, 792.0), "a4": (595.28, 841.89)}  # in points, as are the next three
_MARGIN = 36.0
_LOG_TEXT_SIZE, _LOG_INSET = 9.0, 5.0
_RESOURCE_SHARES, _ACTIVITY_SHARES = (1 / 3, 1 / 3, 1 / 3), (0.177, 0.823)
# How many characters fit in each box of the ICS 214 before the page loses a row.
_BOXES = {"incident": 120, "unit": 90, "leader": 90, "agency": 90, "preparer": 60, "title": 60}


def render(
    forms: Sequence[Form],
    letterhead: Letterhead,
    paper: content.Paper,
    warn: Callable[[str], object] | None = None,
) -> bytes:
    data, codes = _document([_for_paper(form) for form in forms], letterhead, paper)
    with fonts.compiler("document.typ", data) as document:
        pdf = document.compile(format="pdf", pdf_tags=False)
    assert isinstance(pdf, bytes)
    if codes and warn:
        warn(
            f"No font on this computer has {listed(map(chr, sorted(codes)))}, so the PDF shows "
            f"codes such as {codes[min(codes)]}. The other formats keep the text as it is."
        )
    return pdf


def _for_paper(form: Form) -> Form:
    if isinstance(form, ActivityLog):
        return form
    blocks = [content.shown(b, "paper") if isinstance(b, Table) else b for b in form.blocks]
    return replace(form, blocks=blocks)


def _document(
    forms: Sequence[Form], letterhead: Letterhead, paper: content.Paper
) -> tuple[str, dict[int, str]]:
    """The templates' JSON, and the codes that stand for characters that no font has."""
    metrics = TextMetrics("\n".join({*_strings([letterhead, *forms])}))
    head = {
        "incident": letterhead.incident,
        "source": content.source(letterhead),
        "printed": content.printed(letterhead),
    }
    document = _drawable(head, metrics) | {
        "page": _PAGES[paper],
        "margin": _MARGIN,
        "drill": letterhead.drill,
        "coded": bool(metrics.codes),
        "right_to_left": "".join(metrics.right_to_left),
        "runs": [[_form(form, _PAGES[paper], metrics) for form in run] for run in _runs(forms)],
    }
    return json.dumps(document, ensure_ascii=False), metrics.codes


def _runs(forms: Sequence[Form]) -> list[list[Form]]:
    """The forms in groups. Each group starts a page."""
    runs: list[list[Form]] = []
    for before, form in zip([None, *forms], forms, strict=False):
        if all(isinstance(f, Sheet) and f.shares_page and not f.landscape for f in (before, form)):
            runs[-1].append(form)
        else:
            runs.append([form])
    return runs


def _strings(data: object) -> Iterator[str]:
    pending = [data]
    while pending:
        match item := pending.pop():
            case str():
                yield item
            case Struct():
                pending += astuple(item)
            case list() | tuple():
                pending += item


def _drawable(data: Any, metrics: TextMetrics) -> Any:
    match data:
        case str():
            return metrics.drawable(data)
        case dict():
            return {key: _drawable(value, metrics) for key, value in data.items()}
        case list() | tuple():
            return [_drawable(item, metrics) for item in data]
    return data


def _form(form: Form, page: tuple[float, float], metrics: TextMetrics) -> Data:
    if isinstance(form, ActivityLog):
        return _activity_log(form, page[0] - 2 * _MARGIN, metrics)
    width = page[form.landscape] - 2 * _MARGIN
    return {
        "type": "Sheet",
        "title": metrics.drawable(form.title),
        "landscape": form.landscape,
        "one_page": form.one_page,
        "blocks": [{"type": type(b).__name__} | _block(b, width, metrics) for b in form.blocks],
    }


def _block(block: Block, width: float, metrics: TextMetrics) -> Data:
    data: Data
    match block:
        case Table(tiles=True):
            pairs = zip(block.columns, block.rows[0].cells, strict=True)
            tiles = [(column.heading, text_of(cell), column.category) for column, cell in pairs]
            data = {"type": "Tiles", "title": block.title, "tiles": tiles}
        case Table():
            return table_layout.lay_out(block, width, metrics)
        case Chart() if not (block.labels and block.series):
            data = {"type": "Prose", "title": block.title, "paragraphs": ["None recorded."]}
        case _:
            data = to_builtins(block)
    return dict(_drawable(data, metrics))


def _activity_log(log: ActivityLog, width: float, metrics: TextMetrics) -> Data:
    def ruled(records: Sequence[Sequence[str]], shares: Sequence[float]) -> Data:
        """Each row is whether a record starts on it, and then its line of text."""
        rooms = [(share * width - 2 * _LOG_INSET - 1) / _LOG_TEXT_SIZE for share in shares]
        lefts = [sum(shares[:index]) * width + _LOG_INSET for index in range(len(shares))]
        rows = []
        for record in records:
            columns = map(metrics.wrap, (metrics.drawable(clean(text)) for text in record), rooms)
            lines = zip_longest(*columns, fillvalue="")
            for number, cells in enumerate(lines):
                texts = zip(lefts, cells, repeat(False))
                rows.append((number == 0, metrics.split_runs(texts, _LOG_TEXT_SIZE)))
        return {"shares": shares, "rows": rows}

    boxes, overflow = ics214.boxes(log, _BOXES)
    activities = zip(ics214.times(log), (activity.text for activity in log.activities), strict=True)
    texts = boxes | {"bookmark": joined(ICS_214, log.position, by=": ")}
    return {
        **_drawable(texts, metrics),
        "type": "ActivityLog",
        "start": _day_and_time(log.start),
        "end": _day_and_time(log.end),
        "resources": ruled(log.resources, _RESOURCE_SHARES),
        "activities": ruled([*activities, *(("", line) for line in overflow)], _ACTIVITY_SHARES),
        "prepared": date_and_time(log.prepared),
    }


def _day_and_time(moment: datetime | None) -> Data:
    return {"day": f"{moment:%m/%d/%Y}" if moment else "", "time": hhmm(moment)}
