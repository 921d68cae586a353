"""A script that turns a workbook on standard input into JSON on standard output.

It runs as a process of its own. On a damaged or hostile file calamine may panic, or ask for more
memory than there is and abort, and neither may take the command post with it.
"""

import gc
import io
import json
import re
import sys
import zipfile
from contextlib import suppress
from datetime import date, time, timedelta
from xml.etree import ElementTree

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

_MOST_MEMORY = 512 * 2**20
_EXACT_DIGITS = 15  # Excel rounds a longer number

_HIDDEN = re.compile(rb"""\shidden=["'](?:1|true)""")
_ROW = re.compile(rb"<(?:\w+:)?row\b")
_STYLE_OF_A_VALUE = re.compile(rb'\ss="([0-9]+)"[^<>/]*><(?:\w+:)?(?:v|is|f)\b')
_ROW_NUMBER = re.compile(rb"""\sr=["']([0-9]{1,9})""")

Rows = list[tuple[int, list[str]]]
Formats = tuple[list[int], list[int]]  # the numbers of the hidden rows, and the struck-through
Tab = tuple[str, bool, Rows | None, list[int], list[int]]  # name, hidden, rows, and Formats


class Unreadable(Exception):
    """Its message is for the user."""


def main(most_rows: int, most_cells: int) -> None:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):  # macOS has no such limit, or a lower one is set
            resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
    gc.disable()  # it would search the rows over and over, and find nothing
    answer: object
    try:
        answer = _tabs(sys.stdin.buffer.read(), most_rows, most_cells)
    except Unreadable as error:
        answer = str(error)
    except PasswordError:
        answer = "It is locked with a password. Save a copy without one."
    except (CalamineError, zipfile.BadZipFile, ElementTree.ParseError) as error:
        if "limit exceeded" in str(error):
            raise  # the same as running out of memory
        answer = "It is not a workbook, or it is damaged. Save it again as XLSX or CSV."
    sys.stdout.write(json.dumps(answer))


def _tabs(data: bytes, most_rows: int, most_cells: int) -> list[Tab]:
    file = _repacked(data) if data.startswith(b"PK") else io.BytesIO(data)
    formats = _row_formats(file) if data.startswith(b"PK") else {}
    file.seek(0)
    book = CalamineWorkbook.from_filelike(file)
    tabs, cells = [], 0
    for index, about in enumerate(book.sheets_metadata):
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_index(index)
        if sheet.end is None:
            continue
        height, width = (last + 1 for last in sheet.end)
        cells += height * width
        if cells > most_cells:
            raise Unreadable(
                f"Sheet {about.name} reaches row {height:,} and column {width:,}, past the limit "
                f"of {most_cells:,} cells. Copy the list alone into a new workbook."
            )
        hidden = about.visible != SheetVisibleEnum.Visible
        rows = _rows(sheet, most_rows)
        tabs.append((about.name, hidden, rows, *formats.get(about.name, ([], []))))
    return tabs


def _repacked(data: bytes) -> io.BytesIO:
    """With `#REF!` and its like as text, since calamine would give such a cell as empty.

    No member can come out larger than it claims to be, and the caller has checked the claims.
    """
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as packed, zipfile.ZipFile(file, "w") as copy:
        for member in packed.infolist():
            with packed.open(member) as source:
                content = source.read(member.file_size)
            if b' t="e"' in content:
                content = re.sub(rb'(<c\b[^<>]{0,99}) t="e"', rb'\1 t="str"', content)
            copy.writestr(member.filename, content)
    return file


def _row_formats(file: io.BytesIO) -> dict[str, Formats]:
    """Of an XLSX file, by sheet. Calamine does not tell."""
    with zipfile.ZipFile(file) as archive:
        members = set(archive.namelist())
        index = ("xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml")
        if not members.issuperset(index):
            return {}
        book, links, styles = (ElementTree.fromstring(archive.read(name)) for name in index)
        targets = {link.get("Id"): link.get("Target", "") for link in links}
        fonts = styles.iterfind("{*}fonts/{*}font")
        strikes = {str(n): font.find("{*}strike") for n, font in enumerate(fonts)}
        struck = {
            str(number).encode()
            for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
            if (strike := strikes.get(style.get("fontId", ""))) is not None
            if strike.get("val") not in ("0", "false")
        }
        found = {}
        for sheet in book.iterfind(".//{*}sheet"):
            link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
            member = "xl/" + targets.get(link, "").removeprefix("/xl/")
            if member in members:
                found[sheet.get("name", "")] = _formats_in(archive.read(member), struck)
        return found


def _formats_in(sheet: bytes, struck_styles: set[bytes]) -> Formats:
    hidden, struck, number = [], [], 0
    for row in _ROW.split(sheet)[1:] if struck_styles or b"hidden=" in sheet else ():
        start = row.partition(b">")[0]
        stated = _ROW_NUMBER.search(start)
        number = int(stated[1]) if stated else number + 1
        if _HIDDEN.search(start):
            hidden.append(number)
        if not struck_styles.isdisjoint(_STYLE_OF_A_VALUE.findall(row)):
            struck.append(number)
    return hidden, struck


def _rows(sheet: CalamineSheet, most_rows: int) -> Rows | None:
    """Those that hold something, or None if there are too many."""
    grid = sheet.to_python(skip_empty_area=False)
    # A cell merged down over several rows, such as a load's unit, speaks for each of them.
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        for row in grid[top + 1 : bottom + 1]:
            if left < len(row) and row.count("") < len(row):
                row[left] = grid[top][left]
    used = [(number, row) for number, row in enumerate(grid, 1) if row.count("") < len(row)]
    if len(used) > most_rows:
        return None
    return [(number, list(map(_text, row))) for number, row in used]


def _text(value: object) -> str:
    match value:
        case bool():
            return "yes" if value else "no"
        case int() | float():
            return f"{value:.{_EXACT_DIGITS}G}"
        case date() | time():
            return value.isoformat()
        case timedelta():
            hours, seconds = divmod(round(value.total_seconds()), 3600)
            return f"{hours}:{seconds // 60:02}:{seconds % 60:02}"
    return str(value)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
