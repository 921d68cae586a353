"""The commands that work the app: panes, printing, lists, sharing and files."""

from functools import partial
from pathlib import Path

from msgspec.structs import replace

from mcitui import settings
from mcitui.entry import Action
from mcitui.entry.command import Values
from mcitui.entry.lookup import find_position, known_patient
from mcitui.entry.words import read_choice
from mcitui.errors import McituiError, Refusal
from mcitui.panes.catalog import PANES
from mcitui.panes.desk import Desk
from mcitui.panes.footer import Message
from mcitui.panes.forms import PollForm
from mcitui.panes.paths import read_path
from mcitui.rules.loads import next_load
from mcitui.sharing import Sharing, remember_folder
from mcitui.worksheets.tally import ORDERS


class Actions:
    """A method for each command, under its name. The heavy ones load only when they are used."""

    def __init__(self, desk: Desk) -> None:
        self.desk = desk
        self.post = desk.post
        self.sharing: Sharing | None = None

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

    def sharing_line(self) -> Message:
        if self.sharing is None:
            return Message()
        status = self.sharing.status()
        text = f"{self.post.station.name or 'Sharing'}: {status.line}"
        return Message(text, tone="attention" if status.trouble else "quiet")

    def close(self) -> str:
        sharing = self.sharing
        self.stop_sharing()
        self.post.close()
        farewell = f"The incident is in {self.post.file.path}"
        if sharing and not sharing.status().current:
            farewell += f"\nThe copy in {sharing.folder} is BEHIND."
        return farewell

    def _quit(self, values: Values) -> None:
        desk = self.desk
        unsaved = desk.entry.text.strip() or desk.entry.held or desk.form
        if desk.asked_to_quit or not (unsaved or desk.host.jobs):
            desk.host.exit()
            return
        desk.asked_to_quit, desk.refusal = True, None
        what = "A line is not recorded yet" if unsaved else "A file is still being worked on"
        desk.say(f"{what}. Ctrl+Q again quits anyway.", tone="attention")

    def _theme(self, values: Values) -> None:
        theme = "daylight" if settings.load().theme == "dark" else "dark"
        self.desk.host.use_theme(theme)
        settings.remember(theme=theme)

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
        self.desk.showing = replace(self.desk.showing, name="tally", review=None, order=order)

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
            self.share_through(read_path(values["folder"]))
            self.desk.say("Sharing. Whoever can read that folder can read the patients' details.")

    def _saveas(self, values: Values) -> None:
        path = read_path(values["file"])
        self.post.move_to(path / self.post.file.path.name if path.is_dir() else path)
        self.desk.not_saved = ""
        self.desk.say(f"Everything so far is saved in {self.post.file.path}. Carry on there.")
        self.share_through(self.sharing.folder if self.sharing else None)
        try:
            settings.remember(last_incident=str(self.post.file.path))
        except McituiError as error:  # the full disk may be the one with the settings
            self.desk.say(self.desk.said.text, f"next time, open it by name. {error}")

    def _export(self, values: Values, to_printer: bool = False) -> None:
        from mcitui.panes.printing import export

        export(self.desk, values, to_printer=to_printer)

    def _print(self, values: Values) -> None:
        self._export(values, to_printer=True)

    def _import(self, values: Values, command: str = "import") -> None:
        from mcitui.panes.lists import look_over

        look_over(self.desk, command, values)

    def _reconcile(self, values: Values) -> None:
        self._import(values, "reconcile")

    def _apply(self, values: Values) -> None:
        showing = self.desk.showing
        if showing.review is None:
            raise Refusal("No list is showing. Start with /import FILE or /reconcile FILE.")
        self.desk.say(f"Saved {showing.review.apply()}.")
        if showing.name == "import":
            self.desk.show("tally")
