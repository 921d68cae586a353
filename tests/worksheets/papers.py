"""An incident with something of everything in it, and ways to read its papers back."""

import csv

from python_calamine import CalamineWorkbook

from mcitui.output.export import export as export_sheets
from mcitui.worksheets.sheet import text_of
from tests.output.samples import page_texts
from tests.scenario import Scenario
from tests.worksheets import looking


def eventful(plan="generic"):
    drill = Scenario(plan)
    drill.type("/hospital NORTH Northgate General trauma=1", "/hospital EAST Eastfield Clinic")
    drill.type('/me "J. Ortiz"', '/assign ic "K. Berg"', '/assign triage "A. Lee"')
    drill.type("/estimate 9 red=2", "/mci declared", "/set location Route 6 bridge")
    drill.type("/request 2 als eta=10", "/beds NORTH 1 2 5", "/tick transport 1")
    drill.wait(5)
    drill.type('0101 r 34f chest wound name="Zelda Quist" family=quist band=W77 +burn')
    drill.type('0102 y 6mo name="Nguyễn Thị Hoa" notes="car seat kept by police"')
    drill.type("0103 g 50m", "0104 b 70m", "0105 gray 80f", "0106 g", "0107 g", "0108", "0109 y")
    drill.type("/unit M1 als", "/count g 3", "/supply 4 backboards to=Treatment")
    drill.wait(5)
    drill.type("0101 > m1 north eta=10", "0102,0103 > m2 east", "0109 > east")
    drill.type("/morgue 0104", "/release 0106 ama", "/release 0107 uninjured", "/retag 0105 0205")
    drill.wait(10)
    drill.type("/arrived M2", "/log Told zelda's brother and Mr Nguyen where to go")
    drill.wait(10)
    drill.type("0102 > m3 north")
    return drill


def export(drill, folder, *sheets, **options):
    return export_sheets(drill.header, drill.entries, drill.now, sheets, folder=folder, **options)


def grid(path):
    """The rows of a CSV file, or of all the tabs of a workbook."""
    if path.suffix == ".csv":
        with path.open(encoding="utf-8-sig", newline="") as file:
            return list(csv.reader(file))
    with CalamineWorkbook.from_path(path) as book:
        return [row for tab in book.sheet_names for row in book.get_sheet_by_name(tab).to_python()]


def words(*paths):
    """All that the files say, with every run of spaces and line breaks as one space."""
    texts = []
    for path in paths:
        if path.suffix == ".pdf":
            texts += page_texts(path)
        elif path.suffix == ".txt":
            texts.append(path.read_text(encoding="utf-8"))
        else:
            texts += (str(cell) for row in grid(path) for cell in row)
    return " ".join(" ".join(texts).split())


def block(sheet, title):
    return next(each for each in sheet.blocks if each.title.startswith(title))


def cells(table):
    return [[text_of(cell) for cell in row.cells] for row in table.rows]


def fields(sheet):
    return {label: field.value for label, field in looking.fields(sheet).items()}


def rows(sheet):
    return [row for each in looking.tables(sheet) for row in each.rows]
