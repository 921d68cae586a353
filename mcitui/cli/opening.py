"""Commands that open the app."""

from pathlib import Path
from typing import Annotated

from typer import Context, Exit, Option

from mcitui.cli.arguments import File, StationName
from mcitui.cli.launch import launch


def start(
    context: Context,
    version: Annotated[bool, Option("--version", help="Show the version.")] = False,
) -> None:
    """A command post for mass-casualty incidents. With no command, the start screen."""
    if version:
        from importlib import metadata

        print(f"mcitui {metadata.version('mcitui')}")
        raise Exit
    if context.invoked_subcommand is None:
        raise Exit(launch(None))


def open_(
    file: File,
    share: Annotated[
        Path | None, Option(metavar="DIR", help="A stick or shared folder to keep a copy in.")
    ] = None,
    station: StationName = "",
) -> None:
    """Open the app on an incident file."""
    raise Exit(launch(file, share, station))
