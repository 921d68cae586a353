"""Commands that open the app."""

import secrets
from pathlib import Path
from typing import Annotated

from typer import Context, Exit, Option

from mcitui.cli.arguments import File, StationName
from mcitui.cli.launch import launch, need_terminal


def start(
    context: Context, version: Annotated[bool, Option("--version", help="Show it.")] = False
) -> None:
    """A command post for mass-casualty incidents. Alone, it resumes one or starts one."""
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


def demo() -> None:
    """Open the app on a fictional bus crash, in mid-flow."""
    from mcitui.common import settings
    from mcitui.drill import demo
    from mcitui.session import laptop_clock

    need_terminal()
    now = laptop_clock()
    path = settings.incidents_folder() / "demos" / f"{now:%Y%m%d-%H%M}-{secrets.token_hex(3)}.json"
    demo.create(path, now)
    raise Exit(launch(path, hint=demo.HINT))
