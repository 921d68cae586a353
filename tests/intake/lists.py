"""One small list of fictional patients, and the ways to save and import it."""

import csv
import io
import zipfile
from datetime import datetime, time, timedelta, timezone
from pathlib import Path
from xml.sax.saxutils import escape

import xlsxwriter

CENTRAL = timezone(timedelta(hours=-6))

HEADINGS = [
    *("Tag #", "Category", "Age", "Sex", "Name", "Chief Complaint"),
    *("Unit ID", "Destination", "Time Left Scene"),
]
ROWS = [
    ["4869", "Red", "34", "F", "Ana Muñoz", "chest wound, left", "M12", "UIHC", "1402"],
    ["0042", "Yellow", "61", "M", "René Côté", "femur", "A17", "Marengo", "1409"],
    ["4871", "Green", "7", "M", "", "cut hand", "", "", ""],
]
# The same rows as a spreadsheet holds them. patients.xls has them too, on its second sheet.
TYPED_ROWS = [
    [4869, "Red", 34, "F", "Ana Muñoz", "chest wound, left", "M12", "UIHC", time(14, 2)],
    ["0042", "Yellow", 61, "M", "René Côté", "femur", "A17", "Marengo", time(14, 9)],
    [4871, "Green", 7, "M", "", "cut hand", "", "", ""],
]
XLS = Path(__file__).with_name("patients.xls")


def at(hour, minute, day=7):
    return datetime(2026, 3, day, hour, minute, tzinfo=CENTRAL)


EXPECTED = {
    "4869": ("red", 34, "F", "Ana Muñoz", "chest wound, left", "M12", "UIHC", at(14, 2)),
    "0042": ("yellow", 61, "M", "René Côté", "femur", "A17", "MMH", at(14, 9)),
    "4871": ("green", 7, "M", "", "cut hand", None, None, None),
}


def tally(incident):
    return {
        p.tag: (p.category, p.age, p.sex, p.name, p.complaint, p.unit, p.destination, p.left_scene)
        for p in incident.patients
    }


def as_csv(rows, delimiter=",", end="\r\n"):
    text = io.StringIO(newline="")
    csv.writer(text, delimiter=delimiter, lineterminator=end).writerows(rows)
    return text.getvalue()


def as_xlsx(*sheets, change=None):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "default_date_format": "h:mm"}) as book:
        for rows in sheets:
            sheet = book.add_worksheet()
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        if change:
            change(sheet)
    return file.getvalue()


def as_ods(rows, repeat=1):
    def cell(value):
        if isinstance(value, time):
            kind = f'office:value-type="time" office:time-value="PT{value:%HH%MM%SS}"'
        elif isinstance(value, int):
            kind = f'office:value-type="float" office:value="{value}"'
        else:
            kind = 'office:value-type="string"' if value else ""
        return f"<table:table-cell {kind}><text:p>{escape(str(value))}</text:p></table:table-cell>"

    body = "".join(
        f'<table:table-row table:number-rows-repeated="{repeat}">'
        f"{''.join(map(cell, row))}</table:table-row>"
        for row in rows
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Patients">{body}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": content,
        }
    )


def zipped(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def named_sheets(**sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return file.getvalue()


def loud(result):
    """The warnings and questions of an import or a comparison, as one text."""
    return " ".join(str(note) for note in result.layout.notes if note.loud)
