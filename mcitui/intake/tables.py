"""A file as rows of text. Its content says what kind it is, whatever its name says."""

import csv
import hashlib
import io
import re
import subprocess
import sys
import zipfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

import msgspec
from msgspec import Struct

from mcitui.common.decoding import decode
from mcitui.common.errors import McituiError
from mcitui.common.text import clean
from mcitui.model import MAX_PATIENTS

MAX_BYTES = 50 * 2**20
MAX_COLUMNS = 1_000
MAX_CELLS = 4_000_000
MAX_ROWS = MAX_PATIENTS + 1_000  # with room for titles, repeated headings and totals

Progress = Callable[[str], None]

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_NOT_TABLES = re.compile(rb"%PDF-|\x89PNG|\xff\xd8\xff|\{\\rtf|\s*<(\?xml|!doctype|html)", re.I)
_FORMATS = "Save the list as CSV, TSV, XLSX, XLS or ODS."
_TOO_MANY = f"It has more rows than the limit of {MAX_PATIENTS:,} patients."
_DELIMITERS = "\t;,|"
_SAMPLE = 65_536
_LONG_WORK = 50_000  # bytes
_LONGEST_LINE = 100_000
_END = "\0"  # which no decoded text holds
_WORKBOOK_WORKER = Path(__file__).with_name("workbook_worker.py")
_PATIENCE = 30  # seconds; the largest workbook within the limits takes a tenth of it
# The apostrophe that output/spreadsheet.py puts before text that Excel would run as a formula.
_GUARDED = re.compile(r"'+[=+\-@\t\r]")


class Line(NamedTuple):
    number: int  # as a spreadsheet numbers it
    cells: Sequence[str]


class Tab(Struct, frozen=True):
    """One sheet of a workbook, or the whole of a text file. It has no empty lines."""

    name: str
    lines: Sequence[Line]
    hidden: bool = False
    delimiter: str = ""  # of a text file
    hidden_rows: frozenset[int] = frozenset()  # known only of XLSX


class Table(Struct, frozen=True):
    name: str
    digest: str
    tabs: Sequence[Tab]


def read_table(path: Path, progress: Progress | None = None) -> Table:
    """`progress` hears of each step, where the file is large enough for one to take a while."""
    name = clean(path.name)
    try:
        data = _bytes_of(path)
        progress = progress if len(data) > _LONG_WORK else None
        if progress:
            progress(f"Reading {name}")
        tabs = _workbook(data) if data.startswith((_ZIP, _OLE)) else [_delimited(data)]
        if not any(tab.lines for tab in tabs):
            raise McituiError("It is empty.")
    except McituiError as error:
        raise McituiError(f"Cannot read {clean(str(path))}. {clean(str(error))}") from error
    if progress:
        progress(f"Checking {sum(len(tab.lines) for tab in tabs):,} rows of {name}")
    return Table(name, hashlib.sha256(data).hexdigest(), tabs)


def _bytes_of(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise McituiError("It is a folder.")
        _check_size(path.stat().st_size, "It is")
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)  # a pipe has no size until it is read
    except OSError as error:
        raise McituiError(f"{error.strerror}.") from error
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
        done = subprocess.run(command, input=data, capture_output=True, timeout=_PATIENCE)
    except subprocess.TimeoutExpired as error:
        raise McituiError(f"It did not open in {_PATIENCE} seconds. Save it as CSV.") from error
    except OSError as error:
        raise McituiError(f"The workbook reader would not start: {error.strerror}.") from error
    if done.returncode:
        raise McituiError(
            "It is damaged, or has a stray cell so far from the list that it will not fit in "
            "memory. Copy the list alone into a new workbook, or save it as CSV."
        )
    answer: str | list[tuple[str, bool, list[tuple[int, list[str]]] | None, list[int]]]
    answer = msgspec.json.decode(done.stdout)
    if isinstance(answer, str):
        raise McituiError(answer)
    if any(rows is None for _, _, rows, _ in answer):
        raise McituiError(_TOO_MANY)
    return [
        Tab(clean(name), _lines(rows or ()), hidden, hidden_rows=frozenset(hidden_rows))
        for name, hidden, rows, hidden_rows in answer
    ]


def _unpacked_size(data: bytes) -> int:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, NotImplementedError, ValueError, OverflowError) as error:
        raise McituiError("It is damaged or cut short. Save it again as XLSX or CSV.") from error


def _delimited(data: bytes) -> Tab:
    if _NOT_TABLES.match(data[:_SAMPLE]):
        raise McituiError(f"It is not a table. {_FORMATS}")
    text = decode(data)
    if hint := re.match(r'"?sep=([^\w\n"])"?\n', text, re.I):  # which Excel obeys and hides
        delimiter, text = hint[1], text[hint.end() :]
    else:
        delimiter = max(_DELIMITERS, key=lambda each: _regularity(text[:_SAMPLE], each))
    return Tab("", _lines(_records(text, delimiter)), delimiter=delimiter)


def _regularity(sample: str, delimiter: str) -> tuple[int, int]:
    """How many lines it splits into one same number of cells, and that number."""
    rows = islice(csv.reader(io.StringIO(sample), delimiter=delimiter), 200)
    widths = Counter(len(row) for row in rows if len(row) > 1)
    return max(((lines, width) for width, lines in widths.items()), default=(0, 0))


def _records(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    # An open quote takes in the rest of the file without a word, so see that the end comes out.
    reader = csv.reader(chain(_split(text), [_END]), delimiter=delimiter, skipinitialspace=True)
    number, cells, count = 0, [_END], 0
    try:
        for number, cells in enumerate(reader, start=1):
            count += len(cells) + 1  # so that an empty line counts
            if count > MAX_CELLS:
                raise McituiError(f"It is past the limit of {MAX_CELLS:,} cells, empty or not.")
            if any(cells) and cells != [_END]:
                yield number, [cell[1:] if _GUARDED.match(cell) else cell for cell in cells]
    except csv.Error as error:
        raise McituiError(
            f"Row {number + 1} has a quotation mark that is never closed, or it is not a table."
        ) from error
    if cells != [_END]:
        raise McituiError(f"Row {number} has a quotation mark that is never closed.")


def _split(text: str) -> Iterator[str]:
    """One line at a time, so that a file past a limit is never held as lines."""
    for line in re.finditer(r".*\n|.+", text):
        if line.end() - line.start() > _LONGEST_LINE:
            raise McituiError(f"It has a line of over {_LONGEST_LINE:,} characters. {_FORMATS}")
        yield line[0]
