"""The commands that work the app: panes, printing, lists, sharing and files."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from mcitui import settings
from mcitui.entry import Action
from mcitui.entry.command import Values
from mcitui.entry.lookup import find_position, known_patient
from mcitui.entry.words import read_choice, read_number
from mcitui.errors import McituiError, Refusal
from mcitui.panes.catalog import PANES, Showing
from mcitui.panes.desk import Desk
from mcitui.panes.forms import PollForm
from mcitui.rules.loads import next_load
from mcitui.sharing import Sharing, remember_folder
from mcitui.text import listed, quote
from mcitui.worksheets.tally import ORDERS

if TYPE_CHECKING:
    from mcitui.intake import Import, Reconciliation, Table


class Actions:
    """A method for each command, under its name."""

    def __init__(self, desk: Desk) -> None:
        self.desk = desk
        self.post = desk.post
        self.sharing: Sharing | None = None
        self._review: tuple[str, Callable[[], Import | Reconciliation]] | None = None

    def run(self, action: Action) -> None:
        values = Values(action.values)
        if action.name in PANES and not values:
            self.desk.show(action.name)
        else:
            getattr(self, f"_{action.name}")(values)

    def share_through(self, folder: Path | None) -> None:
        self.stop_sharing()
        if folder:
            sharing = Sharing(self.post, folder)
            sharing.start()
            self.sharing = sharing

    def stop_sharing(self) -> None:
        if self.sharing:
            self.sharing.stop()
        self.sharing = None

    def _help(self, values: Values) -> None:
        self.desk.show("help")
        self.desk.find(values["word"].removeprefix("/"))

    def _jobs(self, values: Values) -> None:
        position = values.read("position", partial(find_position, self.post.incident))
        self.desk.show("jobs", position.key)

    def _history(self, values: Values) -> None:
        _, patient = values.read("tag", partial(known_patient, self.post.incident))
        self.desk.show("history", patient.tag)

    def _find(self, values: Values) -> None:
        self.desk.find(values.get("words", ""))

    def _sort(self, values: Values) -> None:
        order = values.read("by", partial(read_choice, choices=ORDERS))
        self.desk.showing = replace(self.desk.showing, name="tally", sheet=None, order=order)

    def _next(self, values: Values) -> None:
        load = next_load(self.post.incident)
        if load is None:
            raise Refusal("Nobody is waiting.")
        self.desk.propose(load.line or ",".join(each.tag for each in load.patients) + " > ")
        if not load.unit:
            self.desk.say("They are next, but no fit unit is staged. Type one.", tone="key")

    def _poll(self, values: Values) -> None:
        self.desk.form = PollForm(self.post.incident)

    def _paper(self, values: Values) -> None:
        size = values.read("size", partial(read_choice, choices=("letter", "a4")))
        settings.remember(paper=size)
        self.desk.say(f"Pages will be {size.title()} size.")

    def _station(self, values: Values) -> None:
        self.post.station.name = values["name"]
        self.desk.say(f"This laptop is {values['name']} from its next entry on.")

    def _share(self, values: Values) -> None:
        if values["folder"].lower() == "off":
            self.stop_sharing()
            remember_folder(self.post.file.path, None)
            self.desk.say("Sharing is off.")
        else:
            self.share_through(_path(values["folder"]))
            self.desk.say("Sharing. Whoever can read that folder can read the patients' details.")

    def _saveas(self, values: Values) -> None:
        path = _path(values["file"])
        self.post.move_to(path / self.post.file.path.name if path.is_dir() else path)
        self.desk.not_saved = ""
        self.desk.say(f"Everything so far is saved in {self.post.file.path}. Carry on there.")
        self.share_through(self.sharing.folder if self.sharing else None)
        try:
            settings.remember(last_incident=str(self.post.file.path))
        except McituiError as error:  # the full disk may be the one with the settings
            self.desk.say(self.desk.said.text, f"next time, open it by name. {error}")

    def _export(self, values: Values, printing: bool = False) -> None:
        from mcitui import exporting
        from mcitui.output.printer import send

        usual, warnings = settings.load(), list[str]()
        words = values.get("sheets", "").lower().replace(",", " ").split()
        formats = [word for word in words if word in exporting.FORMATS and not printing]
        save = partial(
            exporting.export,
            self.post.file.header,
            list(self.post.file.entries),
            self.post.now(),
            [word for word in words if word not in formats],
            format=values.get("format") or next(iter(formats), "pdf"),
            folder=_path(values.get("out") or "exports"),
            names=values.get("no-names") != "yes",
            paper=usual.paper,
            position=values.get("position", ""),
            period=values.maybe("period", read_number),
            hospital=values.get("hospital", ""),
            tag=values.get("tag", ""),
            warn=warnings.append,
        )

        def saved(paths: list[Path]) -> None:
            wrote = " ".join([f"Wrote {listed(map(str, paths), 2)}", *warnings])
            self.desk.announce(wrote)
            if printing:
                printer = values.get("printer") or usual.printer
                self.desk.host.in_background(
                    lambda: [send(path, printer) for path in paths],
                    lambda sent: self.desk.announce(f"{sent[-1]} {wrote}"),
                )

        self.desk.say("Writing it. Carry on typing.", tone="quiet")
        self.desk.host.in_background(save, saved)

    def _print(self, values: Values) -> None:
        self._export(values, printing=True)

    def _import(self, values: Values) -> None:
        from mcitui import intake

        post, mapping = self.post, intake.parse_mapping([values.get("map", "")])
        skip_bad = values.get("skip-bad") == "yes"
        self._look_over(
            "import",
            values,
            lambda table: intake.plan_import(
                table,
                post.incident,
                post.station.id,
                post.now(),
                mapping=mapping,
                skip_bad=skip_bad,
            ),
        )

    def _reconcile(self, values: Values) -> None:
        from mcitui import intake

        post, mapping = self.post, intake.parse_mapping([values.get("map", "")])
        hospital, skip_bad = values.get("hospital", ""), values.get("skip-bad") == "yes"
        self._look_over(
            "reconcile",
            values,
            lambda table: intake.reconcile(
                table,
                post.incident,
                post.now(),
                hospital=hospital,
                mapping=mapping,
                skip_bad=skip_bad,
            ),
        )

    def _look_over(
        self, command: str, values: Values, compare: "Callable[[Table], Import | Reconciliation]"
    ) -> None:
        from mcitui.intake import read_table

        def show(table: "Table") -> None:
            result = compare(table)
            self._review = (f"/{command} {quote(table.name)}", partial(compare, table))
            self.desk.showing = Showing(sheet=result.sheet, order=self.desk.showing.order)
            advice = "Mend the list, or add +skip-bad" if result.refused else "Nothing to record"
            self.desk.say(f"{result.summary}. {'/apply records it' if result.events else advice}.")

        self.desk.say(f"Reading {values['file']}. Carry on typing.", tone="quiet")
        self.desk.host.in_background(partial(read_table, _path(values["file"])), show)

    def _apply(self, values: Values) -> None:
        if self._review is None or self.desk.showing.sheet is None:
            raise Refusal("No list is showing. Start with /import FILE or /reconcile FILE.")
        line, compare = self._review
        result = compare()  # again, since the tally may have moved on
        if not result.events:
            raise Refusal(f"There is nothing to record. {result.summary}.")
        self.post.record(result.events, line)
        if line.startswith("/import"):
            self.desk.show("tally")
        else:
            self.desk.showing = replace(self.desk.showing, sheet=compare().sheet)
        self.desk.say(f"Saved {result.summary.replace('to confirm', 'confirmed')}.")


def _path(typed: str) -> Path:
    try:
        return Path(typed).expanduser().absolute()
    except RuntimeError as error:
        raise Refusal(f"There is no folder {typed}.", word=typed) from error
