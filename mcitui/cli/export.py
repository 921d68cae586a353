"""Commands that put an incident on paper or in a spreadsheet."""

from pathlib import Path
from typing import Annotated, Any, Literal

from typer import Argument, Option

from mcitui.catalog.sheets import SHEETS
from mcitui.cli.arguments import File
from mcitui.cli.console import warn

_SHEETS = f"Any of: {', '.join(SHEETS)}. With none, the packet."

Sheets = Annotated[list[str] | None, Argument(metavar="[SHEET]...", help=_SHEETS)]
Out = Annotated[Path, Option(metavar="DIR", help="The folder to save in.")]
NoNames = Annotated[
    bool, Option("--no-names", help="Leave out patients' names, families and notes.")
]
Paper = Annotated[
    Literal["letter", "a4"] | None,
    Option(case_sensitive=False, help="Overrides this laptop's setting, which starts as letter."),
]
Position = Annotated[str, Option(help="For ics214: whose log, such as triage.")]
Period = Annotated[int | None, Option(help="For ics214: one operational period, from 1.")]
Hospital = Annotated[str, Option(help="For manifest: one hospital.")]
Tag = Annotated[str, Option(help="For transfer and refusal: the patient.")]


def export(
    file: File,
    sheets: Sheets = None,
    format: Annotated[
        Literal["pdf", "csv", "xlsx", "txt", "winlink"],
        Option(case_sensitive=False, help="winlink is for the ICS 214 alone."),
    ] = "pdf",
    out: Out = Path("exports"),
    no_names: NoNames = False,
    paper: Paper = None,
    position: Position = "",
    period: Period = None,
    hospital: Hospital = "",
    tag: Tag = "",
) -> None:
    """Save sheets as files, and show each file's path. The app may have the incident open."""
    narrowing = {"position": position, "period": period, "hospital": hospital, "tag": tag}
    _save(file, sheets, paper, format=format, folder=out, names=not no_names, **narrowing)


def print_(
    file: File,
    sheets: Sheets = None,
    printer: Annotated[str, Option(metavar="NAME", help="Overrides the default printer.")] = "",
    out: Out = Path("exports"),
    no_names: NoNames = False,
    paper: Paper = None,
    position: Position = "",
    period: Period = None,
    hospital: Hospital = "",
    tag: Tag = "",
) -> None:
    """Save sheets as PDF, then send them to a printer."""
    from mcitui.common import settings
    from mcitui.output.printer import send

    narrowing = {"position": position, "period": period, "hospital": hospital, "tag": tag}
    for path in _save(file, sheets, paper, folder=out, names=not no_names, **narrowing):
        if path.suffix == ".pdf":
            print(send(path, printer or settings.load().printer))


def _save(file: Path, sheets: list[str] | None, paper: str | None, **options: Any) -> list[Path]:
    from mcitui.cli.incident_io import read_record
    from mcitui.common import settings
    from mcitui.output import export
    from mcitui.session import laptop_clock

    record, now = read_record(file), laptop_clock()
    options |= {"paper": paper or settings.load().paper, "warn": warn}
    paths = export.export(record.header, record.entries, now, sheets or (), **options)
    print(*paths, sep="\n", flush=True)
    return paths
