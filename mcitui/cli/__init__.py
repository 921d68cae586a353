"""The `mcitui` command. Each subcommand imports what it needs, so that all of them start fast."""

import gc
import io
import sys
from pathlib import Path

from mcitui.cli.console import give_up_output, warn
from mcitui.cli.launch import launch
from mcitui.common.errors import McituiError


def main() -> None:
    gc.set_threshold(50_000)  # loading an incident makes many objects and next to no garbage
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # Windows would use its code page
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        _dispatch(sys.argv[1:])
    except McituiError as error:
        warn(str(error))
        sys.exit(1)
    except OSError as error:
        warn(f"{error.filename or 'Cannot go on'}: {error.strerror or error}.")
        give_up_output()
        sys.exit(1)


def _dispatch(words: list[str]) -> None:
    match words:
        case []:  # the two ways into an incident do not wait for Typer to load
            sys.exit(launch(None))
        case ["open", file] if not file.startswith("-"):
            sys.exit(launch(Path(file)))
    from mcitui.cli.commands import app

    app(prog_name="mcitui")
