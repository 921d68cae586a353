"""A file as rows of text. Its content says what kind it is, whatever its name says."""

import hashlib
import io
import re
import subprocess
import sys
import zipfile
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import msgspec
from msgspec import Struct

from mcitui.common.decoding import decode, guessed_encoding
from mcitui.common.errors import McituiError
from mcitui.common.text import clean
from mcitui.intake.files.text import MAX_CELLS, html_tables, split_text
from mcitui.model import MAX_PATIENTS

MAX_BYTES = 50 * 2**20
MAX_COLUMNS = 1_000
MAX_ROWS = MAX_PATIENTS + 1_000  # with room for titles, repeated headings and totals

Progress = Callable[[str], None]

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_NOT_TABLES = re.compile(rb"%PDF-|\x89PNG|\xff\xd8\xff|\{\\rtf")
_MARKUP = re.compile(r"<(\?xml|!doctype|html|table)", re.I)
_FORMATS = "Save the list as CSV, TSV, XLSX, XLS or ODS."
_TOO_MANY = f"It has more rows than the limit of {MAX_PATIENTS:,} patients."
_SAMPLE = 65_536
_LONG_WORK = 50_000  # bytes
_WORKBOOK_WORKER = Path(__file__).with_name("workbook_worker.py")
_WORKER_SECONDS = 30  # the largest workbook within the limits takes a tenth of it


class Line(NamedTuple):
    number: int  # as a spreadsheet numbers it
    cells: Sequence[str]


class Tab(Struct, frozen=True):
    """One sheet of a workbook, or the whole of a text file. It has no empty lines."""

    name: str
    lines: Sequence[Line]
    hidden: bool = False
    delimiter: str = ""  # of a text file
    hidden_rows: frozenset[int] = frozenset()  # known only of XLSX, like the next
    struck_rows: frozenset[int] = frozenset()


class TableFile(Struct, frozen=True):
    name: str
    digest: str
    tabs: Sequence[Tab]
    warnings: Sequence[str] = ()


def read_table(path: Path, progress: Progress | None = None) -> TableFile:
    """`progress` hears of each step, where the file is large enough for one to take a while."""
    name = clean(path.name)
    try:
        data = _bytes_of(path)
        progress = progress if len(data) > _LONG_WORK else None
        if progress:
            progress(f"Reading {name}")
        is_workbook = data.startswith((_ZIP, _OLE))
        tabs = _workbook(data) if is_workbook else _text_file(data)
        if not any(tab.lines for tab in tabs):
            raise McituiError("It is empty.")
    except McituiError as error:
        raise McituiError(f"Cannot read {name or clean(str(path))}. {clean(str(error))}") from error
    if progress:
        progress(f"Checking {sum(len(tab.lines) for tab in tabs):,} rows of {name}")
    warnings = []
    if not is_workbook and (encoding := guessed_encoding(data)):
        problem = f"The file is not UTF-8, and its encoding was guessed ({encoding})."
        warnings.append(f"{problem} Check the names, or save it again as CSV UTF-8.")
    return TableFile(name, hashlib.sha256(data).hexdigest(), tabs, warnings)


def _bytes_of(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise McituiError("It is a folder.")
        _check_size(path.stat().st_size, "It is")
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)  # a pipe has no size until it is read
    except OSError as error:
        raise McituiError(f"{error.strerror}: {path}") from error
    _check_size(len(data), "It is")
    return data


def _check_size(size: int, subject: str) -> None:
    if size > MAX_BYTES:
        raise McituiError(f"{subject} over the limit of {MAX_BYTES // 2**20} MB.")


def _lines(rows: Iterable[tuple[int, list[str]]]) -> list[Line]:
    lines = []
    for count, (number, cells) in enumerate(rows, start=1):
        if count > MAX_ROWS:
            raise McituiError(_TOO_MANY)
        if any(cells[MAX_COLUMNS:]):
            raise McituiError(f"Row {number} is past the limit of {MAX_COLUMNS:,} columns.")
        if any(trimmed := [cell.strip() for cell in cells[:MAX_COLUMNS]]):
            lines.append(Line(number, trimmed))
    return lines


def _workbook(data: bytes) -> list[Tab]:
    if data.startswith(_ZIP):
        _check_size(_unpacked_size(data), "Unpacked, it is")
    command = [sys.executable, "-P", str(_WORKBOOK_WORKER), str(MAX_ROWS), str(MAX_CELLS)]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=_WORKER_SECONDS)
    except subprocess.TimeoutExpired as error:
        raise McituiError(
            f"It did not open in {_WORKER_SECONDS} seconds. Save it as CSV."
        ) from error
    except OSError as error:
        raise McituiError(f"The workbook reader would not start: {error.strerror}.") from error
    if done.returncode:
        raise McituiError(
            "It is damaged, or has a stray cell so far from the list that it will not fit in "
            "memory. Copy the list alone into a new workbook, or save it as CSV."
        )
    answer: str | list[tuple[str, bool, list[tuple[int, list[str]]] | None, list[int], list[int]]]
    answer = msgspec.json.decode(done.stdout)
    if isinstance(answer, str):
        raise McituiError(answer)
    if any(rows is None for _, _, rows, *_ in answer):
        raise McituiError(_TOO_MANY)
    return [
        Tab(clean(name), _lines(rows or ()), hidden, "", frozenset(hidden_rows), frozenset(struck))
        for name, hidden, rows, hidden_rows, struck in answer
    ]


def _unpacked_size(data: bytes) -> int:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, NotImplementedError, ValueError, OverflowError) as error:
        raise McituiError("It is damaged or cut short. Save it again as XLSX or CSV.") from error


def _text_file(data: bytes) -> list[Tab]:
    if _NOT_TABLES.match(data[:_SAMPLE]):
        raise McituiError(f"It is not a table. {_FORMATS}")
    text = decode(data)
    if not text.lstrip().startswith("<") or not _MARKUP.search(text[:_SAMPLE]):
        delimiter, rows = split_text(text)
        return [Tab("", _lines(rows), delimiter=delimiter)]
    # A page's tables go one under another, with an empty row between.
    if page := [row for table in html_tables(text) for row in (*table, [])]:
        return [Tab("", _lines((n, row) for n, row in enumerate(page, start=1) if row))]
    raise McituiError(f"It is not a table. {_FORMATS}")
