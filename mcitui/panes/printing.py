"""`/export` and `/print`, which run in another process while the user keeps typing."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from mcitui.common import settings
from mcitui.common.child_process import run_in_subprocess
from mcitui.common.text import listed
from mcitui.output import export
from mcitui.output.printer import send
from mcitui.panes.controller import ScreenController
from mcitui.panes.paths import read_path
from mcitui.parser.commands.spec import Values
from mcitui.parser.words import read_number


def start_export(controller: ScreenController, values: Values, *, to_printer: bool) -> None:
    usual, file = settings.load(), controller.session.file
    words = values.get("sheets", "").lower().replace(",", " ").split()
    formats = [word for word in words if word in export.FORMATS and not to_printer]
    work = partial(
        export.export_in_steps,
        file.header,
        list(file.entries),
        controller.session.now(),
        [word for word in words if word not in formats],
        format=values.get("format") or next(iter(formats), "pdf"),
        folder=read_path(values.get("out") or "exports"),
        names=values.get("no-names") != "yes",
        paper=usual.paper,
        period=values.maybe("period", read_number),
        position=values.get("position", ""),
        hospital=values.get("hospital", ""),
        tag=values.get("tag", ""),
    )

    def saved(paths: list[Path], warnings: list[str]) -> None:
        wrote = " ".join([f"Wrote {listed(map(str, paths), 2)}", *warnings])
        controller.show_banner(wrote)
        pdfs = [path for path in paths if path.suffix == ".pdf"]
        if to_printer and pdfs:
            printer = values.get("printer") or usual.printer
            controller.host.in_background(
                lambda: [send(path, printer) for path in pdfs],
                lambda sent: controller.show_banner(f"{sent[-1]} {wrote}"),
            )

    def show(step: str | tuple[list[Path], list[str]]) -> None:
        if isinstance(step, str):
            controller.show_banner(f"Exporting: {step}. You can keep typing.")
            controller.host.in_background(partial(next, steps), show)
        else:
            saved(*step)

    steps: Iterator[str | tuple[list[Path], list[str]]] = run_in_subprocess(work)
    show("starting")
