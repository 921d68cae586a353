"""The commands that work the app: panes, printing, lists, sharing and files."""

from functools import partial
from pathlib import Path

from msgspec.structs import replace

from mcitui.catalog.panes import PANES
from mcitui.common import settings
from mcitui.common.errors import InputError, McituiError
from mcitui.common.text import listed
from mcitui.panes.controller import ScreenController
from mcitui.panes.footer import Message
from mcitui.panes.input.forms import PollForm
from mcitui.panes.paths import read_path
from mcitui.panes.toolkit.canvas import truncate
from mcitui.parser import Action
from mcitui.parser.commands.spec import Values
from mcitui.parser.lookup import find_hospital, find_position, known_patient
from mcitui.parser.words import read_choice
from mcitui.rules.loads import next_load
from mcitui.sharing.live import Sharing, remember_folder
from mcitui.worksheets.operations.tally import ORDERS


class Actions:
    """A method for each command, under its name. The heavy ones load only when they are used."""

    def __init__(self, controller: ScreenController) -> None:
        self.controller = controller
        self.session = controller.session
        self.sharing: Sharing | None = None

    def run(self, action: Action) -> None:
        values = Values(action.values)
        if action.name in PANES and not values:
            self.controller.show(action.name)
        else:
            getattr(self, f"_{action.name}")(values)

    def share_through(self, folder: Path | None) -> None:
        self.stop_sharing()
        if folder:
            sharing = Sharing(self.session, folder)
            sharing.start()
            self.sharing = sharing

    def stop_sharing(self) -> None:
        if self.sharing:
            self.sharing.stop()
        self.sharing = None

    def sharing_line(self) -> Message:
        if self.sharing is None:
            return Message()
        status = self.sharing.status()
        text = f"{self.session.builder.station_name or 'Sharing'}: {status.line}"
        return Message(text, tone="attention" if status.trouble else "quiet")

    def close(self) -> str:
        sharing = self.sharing
        self.stop_sharing()
        self.session.close()
        farewell = f"The incident is in {self.session.file.path}"
        if sharing and not sharing.status().current:
            farewell += f"\nThe copy in {sharing.folder} is BEHIND."
        return farewell

    def _quit(self, values: Values) -> None:
        controller = self.controller
        entry, question = controller.input_line, controller.question
        lines = [entry.text.strip(), *entry.deferred, question.line if question else ""]
        unsaved = [f'"{truncate(line, 30)}"' for line in lines if line]
        unsaved += ["this form"] if controller.form else []
        if controller.asked_to_quit or not (unsaved or controller.host.jobs):
            controller.host.exit()
            return
        controller.asked_to_quit = True
        why = f"Not recorded: {listed(unsaved, 2)}" if unsaved else "A file is being worked on"
        controller.set_status(f"STILL OPEN. Ctrl+Q again quits anyway. {why}.", tone="alarm")

    def _drill(self, values: Values) -> None:
        raise InputError("No practice drill is running. To start one, quit and run: mcitui drill")

    def _theme(self, values: Values) -> None:
        theme = "daylight" if settings.load().theme == "dark" else "dark"
        self.controller.host.use_theme(theme)
        settings.remember(theme=theme)

    def _help(self, values: Values) -> None:
        self.controller.show("help", values["word"].removeprefix("/"))

    def _jobs(self, values: Values) -> None:
        position = values.read("position", partial(find_position, self.session.incident))
        self.controller.show("jobs", position.key)

    def _history(self, values: Values) -> None:
        _, patient = values.read("tag", partial(known_patient, self.session.incident))
        self.controller.show("history", patient.tag)

    def _inbound(self, values: Values) -> None:
        code = values.read("hospital", partial(find_hospital, self.session.incident))
        self.controller.show("inbound", code)

    def _find(self, values: Values) -> None:
        self.controller.find(values.get("words", ""))

    def _sort(self, values: Values) -> None:
        order = values.read("by", partial(read_choice, choices=ORDERS))
        self.controller.show("tally")
        self.controller.selection = replace(self.controller.selection, order=order)

    def _next(self, values: Values) -> None:
        load = next_load(self.session.incident)
        if load is None:
            raise InputError("Nobody is waiting.")
        self.controller.propose(
            load.line or ",".join(patient.tag for patient in load.patients) + " > "
        )
        if not load.unit:
            self.controller.set_status(f"Next, but {load.needs}. Type a unit.", tone="key")

    def _poll(self, values: Values) -> None:
        self.controller.open(PollForm(self.session.incident))

    def _plan(self, values: Values) -> None:
        from mcitui.panes.plan_change import change_plan

        change_plan(self.controller, values.get("plan", ""))

    def _paper(self, values: Values) -> None:
        size = values.read("size", partial(read_choice, choices=("letter", "a4")))
        settings.remember(paper=size)
        self.controller.set_status(f"Pages will be {size.title()} size.")

    def _station(self, values: Values) -> None:
        self.session.builder.station_name = values["name"]
        self.controller.set_status(f"This laptop is {values['name']} from its next entry on.")

    def _share(self, values: Values) -> None:
        if values["folder"].lower() == "off":
            self.stop_sharing()
            remember_folder(self.session.file.path, None)
            self.controller.set_status("Sharing is off.")
        else:
            self.share_through(read_path(values["folder"]))
            self.controller.set_status(
                "Sharing. Whoever can read that folder can read the patients' details."
            )

    def _saveas(self, values: Values) -> None:
        path = read_path(values["file"])
        self.session.move_to(path / self.session.file.path.name if path.is_dir() else path)
        self.controller.not_saved = ""
        self.controller.set_status(
            f"Everything so far is saved in {self.session.file.path}. New entries go there."
        )
        self.share_through(self.sharing.folder if self.sharing else None)
        try:
            settings.remember(last_incident=str(self.session.file.path))
        except McituiError as error:  # the full disk may be the one with the settings
            self.controller.set_status(
                self.controller.status.text, f"next time, open it by name. {error}"
            )

    def _export(self, values: Values, to_printer: bool = False) -> None:
        from mcitui.panes.printing import start_export

        start_export(self.controller, values, to_printer=to_printer)

    def _print(self, values: Values) -> None:
        self._export(values, to_printer=True)

    def _import(self, values: Values, command: str = "import") -> None:
        from mcitui.panes.import_review import start_review

        start_review(self.controller, command, values)

    def _reconcile(self, values: Values) -> None:
        self._import(values, "reconcile")

    def _column(self, values: Values) -> None:
        from mcitui.panes.import_review import reassign_column

        reassign_column(self.controller, values)

    def _apply(self, values: Values) -> None:
        from mcitui.panes.import_review import apply_review

        apply_review(self.controller, values)
