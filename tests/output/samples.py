"""Made-up forms, and ways to read a saved one back."""

from datetime import datetime, timedelta, timezone

from msgspec.structs import replace
from pypdf import PdfReader

from mcitui.model import Category
from mcitui.output.files import save
from mcitui.worksheets.sheet import (
    Activity,
    ActivityLog,
    Cell,
    Chart,
    Column,
    Field,
    Fields,
    Letterhead,
    Prose,
    Row,
    Series,
    Sheet,
    Table,
)

START = datetime(2026, 3, 7, 14, 2, tzinfo=timezone(timedelta(hours=-6)))
REAL = Letterhead("I-80 bus", "Example County plan", "Example EMS", False, START.replace(hour=16))
DRILL = replace(REAL, drill=True)
COLORS = (Category.RED, Category.YELLOW, Category.GREEN, Category.BLACK)


def sheet(*blocks, name="notes", landscape=False):
    return Sheet(name, name.capitalize(), blocks, landscape)


def table(columns, *rows, **options):
    return Table("", columns, [Row(str(i), cells) for i, cells in enumerate(rows)], **options)


def notes(*texts):
    columns = [Column("Tag"), Column("Note", wraps=True)]
    return sheet(table(columns, *([f"{i:04}", text] for i, text in enumerate(texts))))


def tag(number):
    return f"AV-{number:07}"


def tracking(patients):
    columns = [
        Column("Tag"),
        Column("Name", wraps=True),
        Column("Category"),
        Column("Age", number=True),
        Column("Sex"),
        Column("Complaint", wraps=True),
        Column("Unit"),
        Column("Destination"),
        Column("Time left"),
        Column("Notes", wraps=True),
    ]
    rows = []
    for i in range(patients):
        color, left = COLORS[i % 4], START + timedelta(minutes=i)
        rows.append(
            [
                tag(i),
                ("Ana Ruiz", "", "Nguyễn Văn An")[i % 3],
                Cell(color.upper(), color),
                str(5 + i % 80),
                "FM"[i % 2],
                ("chest wound", "open femur fracture, tourniquet on left leg", "")[i % 3],
                f"M{i // 2}",
                ("Mercy", "St Luke's", "University")[i % 3],
                Cell(f"{left:%H%M}", exact=left.isoformat()),
                "" if i % 5 else f"Retriaged at {left:%H%M}; family told",
            ]
        )
    return sheet(table(columns, *rows), name="tracking", landscape=True)


def summary():
    """Every kind of block."""
    fields = [
        Field("Location", "I-80 mile 220"),
        Field("Staging", ""),
        Field("Command post", "Engine 4"),
        Field("Hazards", "Diesel on the road", tone="attention"),
        Field(
            "What happened", "A coach left the road and rolled onto its side in the median. " * 2
        ),
        Field("Were all of the hospitals told within ten minutes of the declaration?", "Yes, 1409"),
        Field("Was a staging area named before the second ambulance came?", ""),
    ]
    loads = Table(
        "Hospitals",
        [Column("Hospital"), Column("Red", number=True, category=Category.RED), Column("Load")],
        [
            Row("a", ["Mercy", "2", Cell("2 of 5", bar=0.4)]),
            Row("b", ["University", "7", Cell("7 of 5", bar=1.4)], "attention"),
            Row("c", ["St Luke's", "0", Cell("0 of 4", bar=0)], "quiet"),
            Row("", ["Total", "9", ""], "total"),
        ],
        blank_rows=2,
    )
    counts = ([1, 4, 6, 3, 1, 0], [0, 5, 9, 8, 4, 0], [2, 7, 11, 12, 10, 3], [0, 1, 1, 2, 2, 2])
    series = [Series(c.capitalize(), n, c) for c, n in zip(COLORS, counts, strict=True)]
    return sheet(
        Fields("Scene", fields),
        loads,
        Prose("Narrative", ["The first unit found a coach on its side. " * 6, "All were moved."]),
        Chart("On scene", "steps", [f"14{minute}0" for minute in range(6)], series),
        Chart("Load by hospital", "bars", [f"Hospital {letter}" for letter in "ABCDEF"], series),
        name="summary",
    )


def log(*texts, resources=(("A. Lee", "Triage", "Example EMS"),), **changes):
    activities = [Activity(START + timedelta(minutes=i), text) for i, text in enumerate(texts)]
    end = START + timedelta(hours=2)
    head = ("ics214", "I-80 bus", START, end, "Transport Unit", "J. Ortiz", "Transport Leader")
    whole = ActivityLog(*head, "Example EMS", resources, activities, "K. Berg", "Recorder", end)
    return replace(whole, **changes)


def saved(folder, format, *forms, letterhead=REAL, **options):
    [path] = save(forms, letterhead, name="packet", format=format, folder=folder, **options)
    return path


def page_texts(pdf):
    return [page.extract_text() for page in PdfReader(pdf).pages]
