"""`/export` and `/print`, done out of the entry line's way."""

from functools import partial
from pathlib import Path

from mcitui import exporting, settings
from mcitui.entry.command import Values
from mcitui.entry.words import read_number
from mcitui.errand import in_child
from mcitui.output.printer import send
from mcitui.panes.desk import Desk
from mcitui.panes.paths import read_path
from mcitui.text import listed


def export(desk: Desk, values: Values, *, to_printer: bool) -> None:
    usual, file = settings.load(), desk.post.file
    words = values.get("sheets", "").lower().replace(",", " ").split()
    formats = [word for word in words if word in exporting.FORMATS and not to_printer]
    work = partial(
        exporting.export_with_warnings,
        file.header,
        list(file.entries),
        desk.post.now(),
        [word for word in words if word not in formats],
        format=values.get("format") or next(iter(formats), "pdf"),
        folder=read_path(values.get("out") or "exports"),
        names=values.get("no-names") != "yes",
        paper=usual.paper,
        period=values.maybe("period", read_number),
        **{name: values.get(name, "") for name in ("position", "hospital", "tag")},
    )

    def saved(outcome: tuple[list[Path], list[str]]) -> None:
        paths, warnings = outcome
        wrote = " ".join([f"Wrote {listed(map(str, paths), 2)}", *warnings])
        desk.announce(wrote)
        if to_printer:
            printer = values.get("printer") or usual.printer
            desk.host.in_background(
                lambda: [send(path, printer) for path in paths],
                lambda sent: desk.announce(f"{sent[-1]} {wrote}"),
            )

    desk.say("Writing it. Carry on typing.", tone="quiet")
    desk.host.in_background(partial(in_child, work), saved)
