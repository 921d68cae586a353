"""Commands that read other people's lists."""

import math
import re
import sys
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

from typer import Argument, BadParameter, Option

from mcitui.cli.arguments import File
from mcitui.cli.console import warn
from mcitui.common.errors import McituiError
from mcitui.common.text import listed, plural, quote

if TYPE_CHECKING:
    from mcitui.incident import Incident
    from mcitui.intake import Import, TableFile
    from mcitui.intake.layout.finder import Layout

TablePath = Annotated[
    Path, Argument(help="A CSV, TSV, XLSX, XLS or ODS file, or a table saved as text.")
]
Map = Annotated[
    list[str] | None,
    Option("--map", metavar='"HEADING=FIELD"', help="What a column holds, or ignore. Repeatable."),
]
Tab = Annotated[str, Option("--sheet", metavar="NAME", help="Which sheet of a workbook, or all.")]
SkipBad = Annotated[bool, Option("--skip-bad", help="Leave out bad rows and take the rest.")]


def import_(
    file: File,
    table: TablePath,
    dry_run: Annotated[bool, Option("--dry-run", help="Show it, and record nothing.")] = False,
    mapping: Map = None,
    skip_bad: SkipBad = False,
    tab: Tab = "",
) -> None:
    """Add patients from a spreadsheet, as one entry."""
    from mcitui import intake
    from mcitui.cli.incident_io import look_at, recording
    from mcitui.intake.review import alerts, how_to_proceed
    from mcitui.session import laptop_clock

    columns, rows = intake.parse_mapping(mapping or ()), _read(table)

    def review(incident: "Incident", station: str, now: datetime) -> "Import":
        planned = intake.plan_import(
            rows, incident, station, now, mapping=columns, skip_bad=skip_bad, tab=tab
        )
        notes = (note for note in planned.warnings if not note.loud)
        print(*_how_read(planned.layout), *notes, sep="\n", flush=True)
        warn(*(f"{alert.label}: {alert.value}" for alert in alerts(planned.warnings)), *planned.bad)
        if planned.refused:
            raise McituiError(f"{planned.summary}. {how_to_proceed(planned.layout, planned.bad)}")
        return planned

    if dry_run:
        incident = look_at(file)
        station = next(iter(incident.ledger.by_station), "")
        planned = review(incident, station, laptop_clock())
        print(f"{planned.summary}. Dry run: nothing was recorded.")
        return
    with recording(file) as session:
        planned = review(session.incident, session.builder.station_id, session.now())
        if planned.events:
            # Straight to the file. Nothing reads the incident again, and updating it would
            # double the time for a long list.
            context = session.builder.context(session.now())
            session.file.append([context.entry_of(planned.events, f"/import {quote(rows.name)}")])
        print(f"Saved {planned.summary}." if planned.events else f"{planned.summary}.")


def reconcile(
    file: File,
    table: TablePath,
    hospital: Annotated[str, Option(metavar="CODE", help="The hospital whose list it is.")] = "",
    apply: Annotated[bool, Option("--apply", help="Confirm exact matches as arrived.")] = False,
    as_json: Annotated[bool, Option("--json", help="Print the result as JSON.")] = False,
    format: Annotated[
        Literal["pdf", "csv", "xlsx", "txt"] | None,
        Option(case_sensitive=False, help="Also save the sheet as a file."),
    ] = None,
    out: Annotated[Path | None, Option(metavar="DIR", help="Where to save it.")] = None,
    mapping: Map = None,
    skip_bad: SkipBad = False,
    tab: Tab = "",
) -> None:
    """Compare our tally with a hospital's list, or the triage leader's."""
    import json

    from mcitui import intake
    from mcitui.cli.incident_io import look_at, recording
    from mcitui.common import settings
    from mcitui.intake.review import how_to_proceed
    from mcitui.output import files, plain
    from mcitui.session import laptop_clock
    from mcitui.worksheets import formatting

    columns, rows = intake.parse_mapping(mapping or ()), _read(table)

    def compare(incident: "Incident", now: datetime) -> intake.Reconciliation:
        return intake.reconcile(
            rows, incident, now, hospital=hospital, mapping=columns, skip_bad=skip_bad, tab=tab
        )

    if apply:
        with recording(file) as session:
            result = compare(session.incident, session.now())
            session.record(result.events, line=f"/reconcile {quote(rows.name)}")
            result = result.once_applied()
    else:
        result = compare(look_at(file), laptop_clock())
    letterhead = formatting.letterhead(result.incident, laptop_clock())
    if as_json:
        print(json.dumps(result.as_json()))
    else:
        print(plain.render([result.sheet()], letterhead), end="")
    if result.applied and result.events:
        _tell(f"Saved {plural(len(result.events), 'arrival')}.", aside=as_json)
    if format or out:
        for path in files.save(
            [result.sheet()],
            letterhead,
            name=f"reconciliation {result.lists.hospital or ''}",
            format=format or "pdf",
            folder=out or Path("exports"),
            paper=settings.load().paper,
        ):
            _tell(str(path), aside=as_json)
    warn(*result.bad)
    if result.refused:
        advice = how_to_proceed(result.layout, result.bad)
        raise McituiError(f"The comparison is incomplete, and nothing was recorded. {advice}")


def hospitals(
    table: TablePath,
    state: Annotated[list[str] | None, Option(help="IA or Iowa. Repeatable.")] = None,
    county: Annotated[list[str] | None, Option(help="Repeatable.")] = None,
    near: Annotated[str, Option(metavar="LAT,LON", help="List the nearest first.")] = "",
    within: Annotated[
        float | None, Option("--within", "--miles", metavar="MILES", min=0, help="Of --near.")
    ] = None,
    mapping: Map = None,
    skip_bad: SkipBad = False,
    tab: Tab = "",
) -> None:
    """Print a list of hospitals as the hospitals of a plan file."""
    from mcitui import intake
    from mcitui.intake.hospitals import geography
    from mcitui.intake.hospitals.reader import Area, read_hospitals
    from mcitui.intake.review import count_bad, how_to_proceed

    degrees = re.findall(r"[^,\s]+", near)
    if len(degrees) != 2 and (near or within is not None):
        raise BadParameter("Give a point, such as 41.66,-91.53.", param_hint="--near")
    area = Area(
        _split(state),
        _split(county),
        geography.point(*degrees) if near else None,
        math.inf if within is None else within,
    )
    rows = _read(table)
    found = read_hospitals(rows, area, mapping=intake.parse_mapping(mapping or ()), tab=tab)
    notes = (f"WARNING: {note}" if note.loud else note for note in found.layout.notes)
    warn(*_how_read(found.layout), *notes, *found.bad)
    if found.unfit:
        warn(f"Left out: {listed(found.unfit, most=30)}")
    if found.bad and not skip_bad:
        raise McituiError(
            f"{rows.name} has {count_bad(found.bad)}. {how_to_proceed(found.layout, found.bad)}"
        )
    if not found.hospitals:
        raise McituiError(f"{rows.name} has no open hospital that fits. Widen the filters.")
    print(found.as_toml(), end="")
    warn(f"{plural(len(found.hospitals), 'hospital')}. Check each before you rely on it.")


def _split(options: list[str] | None) -> list[str]:
    return [name for option in options or () for name in option.split(",") if name.strip()]


def _read(path: Path) -> "TableFile":
    from mcitui.intake import read_table

    return read_table(path, lambda step: warn(f"{step}..."))


def _how_read(layout: "Layout") -> list[str]:
    from mcitui.intake.review import how_read

    return how_read(layout)


def _tell(line: str, *, aside: bool) -> None:
    print(line, file=sys.stderr if aside else sys.stdout)
