"""Commands for several laptops."""

import os
import shlex
import subprocess
import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from mcitui.cli.console import warn
from mcitui.common.errors import McituiError
from mcitui.common.text import clean, plural

WhichIncident = Annotated[str, Option(help="Its id or name, if the folder holds several.")]


def merge(
    file: Annotated[Path, Argument(help="The incident file to add the entries to.")],
    others: Annotated[list[Path], Argument(help="Other laptops' files. They are not changed.")],
    force: Annotated[bool, Option("--force", help="Merge files started separately.")] = False,
) -> None:
    """Add the entries from other laptops' files."""
    from mcitui import store
    from mcitui.cli.incident_io import recording
    from mcitui.rules.disagreements import disagreements
    from mcitui.sharing.merge import entries_to_merge

    with recording(file) as session:
        try:
            records = {other: store.read(other) for other in others}
            for record in records.values():
                warn(record.notice)
            new = entries_to_merge(session.file.header, session.file.by_id, records, force=force)
            tags = {patient.id: patient.tag for patient in session.incident.patients}
            taken = session.merge_entries(new)
        except McituiError as error:
            raise McituiError(f"{error} Nothing was merged.") from error
        print(f"Added {_entries(taken)}. {file} now holds {_entries(len(session.file.entries))}.")
        for key, tag in tags.items():
            if (patient := session.incident.patient_of(key)) and not session.incident.find(tag):
                print(f"{tag} is now {patient.tag}, since another laptop issued {tag} too.")
        for disagreement in disagreements(session.incident):
            print(f"{disagreement.text}. Enter one of these:")
            for answer in disagreement.answers:
                print(f"  {answer.label}: {answer.line}")


def join(
    folder: Annotated[Path, Argument(metavar="DIR", help="The folder that the others share.")],
    file: Annotated[Path, Argument(help="The incident file to create on this laptop.")],
    station: Annotated[str, Option(help="This laptop's name, such as Staging.")] = "",
    incident: WhichIncident = "",
) -> None:
    """Start this laptop from the copies in a shared folder."""
    from mcitui.sharing.join import gather
    from mcitui.sharing.live import remember_folder
    from mcitui.sharing.merge import describe
    from mcitui.store import IncidentFile

    record = gather(folder, incident)
    warn(record.notice)
    IncidentFile.create(file, record.header, record.entries).close()
    remember_folder(file, folder)
    words = ["mcitui", "open", str(file), "--share", str(folder)]
    words += ["--station", clean(station)] if station else []
    print(f"Joined {describe(record.header)}, with {_entries(len(record.entries))}. Now run:")
    print("  " + (subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)))


def board(
    file: Annotated[Path, Argument(help="An incident file, or a shared folder.")],
    incident: WhichIncident = "",
) -> None:
    """Show a read-only wall board: counts, hospital loads and waiting reds, with no names."""
    from mcitui.common import settings
    from mcitui.panes.board.app import BoardApp
    from mcitui.session import laptop_clock
    from mcitui.sharing.follower import Follower

    follower = Follower(file, laptop_clock, incident)
    if not sys.stdout.isatty():
        raise McituiError("The board needs a terminal. `mcitui status` prints the counts.")
    app = BoardApp(follower, laptop_clock, settings.load().theme)
    app.run(mouse=False)
    if app.return_code:
        raise Exit(app.return_code)


def _entries(count: int) -> str:
    return plural(count, "entry", "entries")
