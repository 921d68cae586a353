"""Commands that open the app."""

import gc
import secrets
import sys
from pathlib import Path
from typing import Annotated

from typer import Context, Exit, Option

from mcitui.cli.arguments import File, StationName
from mcitui.errors import McituiError


def start(
    context: Context, version: Annotated[bool, Option("--version", help="Show it.")] = False
) -> None:
    """A command post for mass-casualty incidents. Alone, it resumes one or starts one."""
    if version:
        from importlib import metadata

        print(f"mcitui {metadata.version('mcitui')}")
        raise Exit
    if context.invoked_subcommand is None:
        _run(None)


def open_(
    file: File,
    share: Annotated[
        Path | None, Option(metavar="DIR", help="A stick or shared folder to keep a copy in.")
    ] = None,
    station: StationName = "",
) -> None:
    """Open the app on an incident file."""
    _run(file, share, station)


def demo() -> None:
    """Open the app on a fictional bus crash, in mid-flow."""
    from mcitui import demo, settings
    from mcitui.post import laptop_clock

    _need_terminal()
    now = laptop_clock()
    path = settings.incidents_folder() / "demos" / f"{now:%Y%m%d-%H%M}-{secrets.token_hex(3)}.json"
    demo.create(path, now)
    _run(path, hint=demo.HINT)


def _run(file: Path | None, share: Path | None = None, station: str = "", hint: str = "") -> None:
    gc.disable()  # until the app is ready: nothing made before then is garbage
    from mcitui.post import Post

    post = Post.open(file, station) if file else None
    try:
        _need_terminal()
        from mcitui.app import run

        raise Exit(run(post, share, hint))
    finally:
        if post:
            post.close()


def _need_terminal() -> None:
    if not (sys.stdin and sys.stdin.isatty()):
        raise McituiError("The app needs a terminal. From a script, use `mcitui enter`.")
