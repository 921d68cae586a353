"""Commands that start an incident, add to it and report on it, without the app."""

from datetime import datetime
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from mcitui.cli.arguments import File, StationName
from mcitui.cli.console import acknowledge, arriving_lines, warn
from mcitui.common.errors import InputError, McituiError, NotSaved
from mcitui.common.text import clean
from mcitui.model import MAX_LINE


def new(
    file: Annotated[Path, Argument(help="The incident file to create. Never overwritten.")],
    plan: Annotated[str, Option(metavar="NAME_OR_PATH", help="See `plan list`.")] = "generic",
    name: Annotated[str, Option(help="The incident's name.")] = "",
    drill: Annotated[bool, Option("--drill", help="Mark every screen and page DRILL.")] = False,
    start: Annotated[str, Option(metavar="ISO_TIME", help="When it began, if not now.")] = "",
    agency: Annotated[str, Option(help="Your agency, for the ICS 214.")] = "",
) -> None:
    """Create an incident file."""
    from mcitui.common import settings
    from mcitui.plans import loader
    from mcitui.session import IncidentSession

    chosen, started = loader.load(plan), _read_start(start) if start else None
    agency = agency or settings.load().agency
    with IncidentSession.create(
        file, chosen, name=name, drill=drill, started=started, agency=agency
    ) as session:
        kind = "a drill" if drill else "a real incident"
        print(f"Created {clean(str(file))}: {session.incident.name}, {kind}, plan {chosen.name}.")


def _read_start(typed: str) -> datetime:
    try:
        moment = datetime.fromisoformat(typed)
    except ValueError:
        moment = None
    if moment is None or not 2000 <= moment.year < 2200:
        raise McituiError(f'"{typed}" is no start time. Write it as 2026-03-07T14:00.')
    return moment if moment.tzinfo else moment.astimezone()


def enter(
    file: File,
    lines: Annotated[
        list[str] | None, Argument(metavar="[LINE]...", help="With none, standard input is read.")
    ] = None,
    station: StationName = "",
) -> None:
    """Record entry lines. Each is on disk before its Saved is printed."""
    from mcitui.cli.incident_io import recording
    from mcitui.parser import AmbiguousInput

    number, refused = 0, False
    with recording(file, station) as session:
        for batch in [lines] if lines else arriving_lines():
            numbered = {n: line for n, line in enumerate(batch, number + 1) if _has_words(line)}
            number += len(batch)
            try:
                outcomes = session.enter_all(numbered.values())
            except NotSaved as error:
                raise NotSaved(f"NOT SAVED, from line {min(numbered)} on. {error}") from error
            for (place, line), outcome in zip(numbered.items(), outcomes, strict=True):
                if isinstance(outcome, InputError):
                    refused = True
                    warn(f"Line {place} refused ({clean(line[:60])}): {outcome}")
                    readings = outcome.readings if isinstance(outcome, AmbiguousInput) else ()
                    for choice, reading in enumerate(readings, start=1):
                        warn(f"  {choice}. {reading.meaning}: {reading.line}")
                else:
                    acknowledge(outcome.receipt, *(f"Warning: {w}." for w in outcome.warnings))
    if refused:
        raise Exit(1)


def _has_words(line: str) -> bool:
    return len(line) > MAX_LINE or bool(clean(line).strip())


def status(
    file: File, as_json: Annotated[bool, Option("--json", help="For programs.")] = False
) -> None:
    """Show the present state. It works while the app has the file open."""
    import json

    from mcitui.cli.incident_io import look_at
    from mcitui.session import laptop_clock
    from mcitui.worksheets import formatting
    from mcitui.worksheets.operations import status

    incident, now = look_at(file), laptop_clock()
    if as_json:
        print(json.dumps(status.as_json(incident, now)))
        return
    from mcitui.output import plain

    print(plain.render([status.sheet(incident, now)], formatting.letterhead(incident, now)), end="")
