"""The `mcitui` command. Each subcommand imports what it needs, so that all of them start fast."""

import gc
import io
import sys
from pathlib import Path

from mcitui.cli import windows_console
from mcitui.cli.console import discard_output, warn
from mcitui.cli.launch import launch
from mcitui.common.errors import McituiError


def main() -> None:
    gc.set_threshold(50_000)  # loading an incident makes many objects and almost no garbage
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # Windows would use its code page
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        with windows_console.prepared():
            _dispatch(sys.argv[1:])
    except McituiError as error:
        warn(str(error))
        sys.exit(1)
    except OSError as error:
        warn(f"{error.filename or 'Cannot continue'}: {error.strerror or error}.")
        discard_output(sys.stdout)
        sys.exit(1)


def _dispatch(words: list[str]) -> None:
    match words:
        case []:  # the two ways into an incident skip loading Typer
            sys.exit(launch(None))
        case ["open", file] if not file.startswith("-"):
            sys.exit(launch(Path(file)))
    from mcitui.cli.commands import app

    app(prog_name="mcitui")
