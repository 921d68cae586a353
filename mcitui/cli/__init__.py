"""The `mcitui` command. Each subcommand imports what it needs, so that all of them start fast."""

import gc
import io
import os
import sys

from typer import Typer

from mcitui.cli import doctor, incidents, laptops, lists, opening, paper, plans
from mcitui.cli.console import warn
from mcitui.errors import McituiError

app = Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
app.callback(invoke_without_command=True)(opening.start)
for command in (
    opening.demo,
    incidents.new,
    opening.open_,
    incidents.enter,
    incidents.status,
    paper.export,
    paper.print_,
    lists.import_,
    lists.reconcile,
    laptops.merge,
    laptops.join,
    laptops.board,
    incidents.triage,
    doctor.doctor,
):
    app.command(command.__name__.removesuffix("_"))(command)
plans.commands.command()(lists.hospitals)
app.add_typer(plans.commands, name="plan")


def main() -> None:
    gc.set_threshold(50_000)  # loading an incident makes many objects and next to no garbage
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # Windows would use its code page
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        app(prog_name="mcitui")
    except McituiError as error:
        warn(str(error))
        sys.exit(1)
    except OSError as error:
        warn(f"{error.filename or 'Cannot go on'}: {error.strerror or error}.")
        # Or Python would try once more to write to a full disk, and print a traceback.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
