"""Commands for several laptops."""

import os
import shlex
import subprocess
import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from mcitui.cli.arguments import File
from mcitui.cli.console import warn
from mcitui.errors import McituiError
from mcitui.text import clean, plural


def merge(
    file: Annotated[Path, Argument(help="The incident file that takes in the entries.")],
    others: Annotated[list[Path], Argument(help="Other laptops' files. They are not changed.")],
    force: Annotated[bool, Option("--force", help="Merge files started separately.")] = False,
) -> None:
    """Take in the entries of other laptops' files."""
    from mcitui import store
    from mcitui.cli.access import recording

    with recording(file) as post:
        try:
            records = {other: store.read(other) for other in others}
            for record in records.values():
                warn(record.notice)
            new = store.entries_to_merge(post.file.header, post.file.by_id, records, force=force)
            taken = post.take_in(new)
        except McituiError as error:
            raise McituiError(f"{error} Nothing was merged.") from error
        print(f"Took in {_entries(taken)}. {file} now holds {_entries(len(post.file.entries))}.")


def join(
    folder: Annotated[Path, Argument(metavar="DIR", help="The folder that the others share.")],
    file: Annotated[Path, Argument(help="The incident file to create on this laptop.")],
    station: Annotated[str, Option(help="This laptop's name, such as Staging.")] = "",
    incident: Annotated[str, Option(help="Its id or name, if the folder holds several.")] = "",
) -> None:
    """Start this laptop from the copies in a shared folder."""
    from mcitui.sharing import remember_folder
    from mcitui.store import IncidentFile
    from mcitui.store.joining import gather
    from mcitui.store.merging import describe

    record = gather(folder, incident)
    warn(record.notice)
    IncidentFile.create(file, record.header, record.entries).close()
    remember_folder(file, folder)
    words = ["mcitui", "open", str(file), "--share", str(folder)]
    words += ["--station", clean(station)] if station else []
    print(f"Joined {describe(record.header)}, with {_entries(len(record.entries))}. Now run:")
    print("  " + (subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)))


def board(file: File) -> None:
    """Show a read-only wall board: counts, hospital loads and waiting reds, with no names."""
    from mcitui import settings
    from mcitui.panes.board import BoardApp
    from mcitui.post import laptop_clock
    from mcitui.store.following import Follower

    follower = Follower(file)
    if not sys.stdout.isatty():
        raise McituiError("The board needs a terminal. `mcitui status` prints the counts.")
    app = BoardApp(follower, laptop_clock, settings.load().theme)
    app.run(mouse=False)
    if app.return_code:
        raise Exit(app.return_code)


def _entries(count: int) -> str:
    return plural(count, "entry", "entries")
