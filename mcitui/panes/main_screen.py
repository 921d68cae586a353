"""The working screen: it draws the desk, and rebuilds only what has changed."""

import re
from collections.abc import Iterator

from textual.geometry import Size

from mcitui.catalog.panes import PANES, pane_after
from mcitui.common.errors import InputError
from mcitui.common.text import listed, plural
from mcitui.incident import Incident
from mcitui.panes.controller import ScreenController
from mcitui.panes.footer import Footer, Keys, Message, preview
from mcitui.panes.header import Header
from mcitui.panes.sheet_view import SheetView
from mcitui.panes.toolkit.editor import Editor
from mcitui.parser import COMMANDS
from mcitui.rules.loads import next_load
from mcitui.rules.timers import Alert, alerts
from mcitui.worksheets.handouts import help
from mcitui.worksheets.operations import tally
from mcitui.worksheets.sheet import Row, Sheet

_WIDE = 130  # columns, from which the hospitals stand beside the tally
_BESIDE = 47  # the columns that they take
_AGES = 15  # seconds after which waits and timers are worked out again


class MainScreenRenderer:
    def __init__(
        self,
        controller: ScreenController,
        header: Header,
        view: SheetView,
        beside: SheetView,
        footer: Footer,
    ) -> None:
        self.controller = controller
        self.header, self.view, self.beside, self.footer = header, view, beside, footer
        self.beside.styles.width = _BESIDE
        self.sharing = Message()
        self.next_load = ""  # the line that Ctrl+N records, while it is on the screen
        self._area = Size(80, 15)
        self._alerts: list[Alert] = []
        self._proposal = ("", Message())
        self._drawn_at: object = None
        self._loaded: tuple[object, ...] = (None, None)

    @property
    def palette(self) -> str | None:
        """The word that commands are being looked up by."""
        entry = self.controller.input_line
        browsing = not (self.controller.form or entry.refused or entry.recalling)
        return entry.text[1:] if browsing and re.fullmatch(r"/\S*", entry.text) else None

    def take_next_load(self) -> str:
        line, self.next_load = self.next_load, ""
        return line

    def draw(self) -> None:
        controller, (width, height) = self.controller, self.view.app.size
        controller.show_file_notice()
        banners = (self.sharing, Message(controller.not_saved, tone="alarm"), controller.notice)
        state = (self._moment(), width, banners, controller.selection.pane.key)
        if state != self._drawn_at:
            self._drawn_at = state
            incident, now = controller.session.incident, controller.session.now()
            self.header.draw(
                incident, now, controller.selection.pane.key, banners, bool(controller.not_saved)
            )
            self._alerts, self._proposal = alerts(incident, now), _proposal(incident)
        if self.view.cursor is not None and not controller.form:
            self.load_pane()  # the preview is of the row that the cursor ends up on
        first, others = self._messages()
        under = self.footer.under_entry(first, others, width)
        self.footer.resize_to(len(under) + 3)
        wide = width >= _WIDE and controller.selection.name == "tally"
        self.beside.display = wide
        rows = max(1, height - len(self.header.lines) - len(under) - 3)
        self._area = Size(width - _BESIDE * wide, rows)
        typing = self.view.cursor is None or self.palette is not None
        if controller.form:
            self.view.show(controller.form.lines(self._area, self.view.text_styles))
            entry = self.footer.entry(Editor(self._form_line()), first, width, typing=False)
        else:
            self.load_pane()
            self.view.draw()
            entry = self.footer.entry(controller.input_line, first, width, typing=typing)
        keys = self.footer.key_bar(self._keys(), "" if controller.form else self.view.more, width)
        self.footer.show([keys, self.footer.alert_line(self._all_alerts(), width), entry, *under])

    def load_pane(self) -> None:
        controller, view, palette = self.controller, self.view, self.palette
        subject = controller.selection if palette is None else palette
        state = (subject, self._moment(), self._area, tuple(controller.touched))
        if state == self._loaded:
            return
        fresh, self._loaded = subject != self._loaded[0], state
        incident, now = controller.session.incident, controller.session.now()
        if palette is not None:
            view.load(help.palette(palette), self._area, fresh=fresh)
            if fresh:
                view.draw()
                view.start_picking()
            return
        if fresh:  # so that a sheet which fails to build does not leave the last one in its place
            view.load(Sheet("", "", []), self._area, fresh=True)
        view.load(controller.selection.build(incident, now), self._area)
        if controller.touched:
            view.touched = {each.id for tag in controller.touched if (each := incident.find(tag))}
        if (
            controller.selection.name == "tally"
            and view.cursor is None
            and (fresh or controller.touched)
        ):
            self._scroll_tally()
        controller.touched = []
        self._loaded = (*state[:-1], ())
        if self.beside.display:
            self.beside.load(tally.beside(incident, now), Size(_BESIDE, self._area.height))
            self.beside.draw()

    def _scroll_tally(self) -> None:
        """To the patients just touched, or else to the newest."""
        incident, selection = self.controller.session.incident, self.controller.selection
        touched = [each for tag in self.controller.touched if (each := incident.find(tag))]
        newest = [] if selection.find or selection.order != "time" else incident.patients[-1:]
        for patient in touched[-1:] + touched[:1] or newest:
            self.view.reveal(patient.id)

    def _moment(self) -> tuple[object, ...]:
        """Changes whenever anything that is worked out from the record might."""
        session = self.controller.session
        ages = session.now().timestamp() // _AGES
        return len(session.file.entries), ages, self.view.text_styles, session.file.path

    def _all_alerts(self) -> list[Alert]:
        held = len(self.controller.input_line.deferred)
        waiting = Alert("held", f"{plural(held, 'more line')} NOT RECORDED, to fix next", True)
        return [waiting, *self._alerts] if held else self._alerts

    def _messages(self) -> tuple[Message, list[Message]]:
        controller, self.next_load = self.controller, ""
        said = (
            [] if controller.status.tone == "quiet" else [controller.status]
        )  # an aside ends with the next key
        if controller.form:
            line = "" if controller.form.fault else controller.form.line
            told = preview(controller.session, line) if line else Message()
            return told if told.tone == "plain" else Message(), said
        if controller.refusal and controller.input_line.text:
            return controller.refusal, []
        if self.palette is not None and self.palette.lower() not in COMMANDS:
            return Message("Type a plain word, such as ambulance or print.", tone="quiet"), []
        if controller.input_line.text.strip():
            return preview(controller.session, controller.input_line.text), said
        if (row := self.view.picked) and row.do:
            return preview(controller.session, row.do), said
        if scanned := controller.session.builder.scanned:
            return controller.status, [
                Message(f"Next line is about {scanned}, as in: r 34f", tone="key")
            ]
        line, proposal = self._proposal
        if len(controller.status.lines(self._area.width, self.view.text_styles)) < 3:
            self.next_load = line
        return controller.status, [proposal]

    def _form_line(self) -> str:
        """As short as it can be typed."""
        line = self.controller.form.line if self.controller.form else ""
        try:
            return self.controller.session.preview(line).line
        except InputError:
            return line

    def _keys(self) -> Keys:
        controller = self.controller
        if controller.form:
            return controller.form.keys
        if self.palette is not None:
            return (("Up Down", "choose"), ("Enter", "open"), ("Tab", "complete"), ("Esc", "back"))
        if row := self.view.picked:
            sections = [("Tab", "next part")] if self.view.parts > 1 else []
            return [*_row_keys(row), ("Up Down", "move"), *sections, ("Esc", "back to typing")]
        selection, pane = controller.selection, controller.selection.pane
        keys = [("Esc", f'stop finding "{selection.find}"')] if selection.find else []
        following = pane_after(selection.name, pane.key) if pane.key else selection.name
        keys += [(pane.key.upper(), PANES[following].label)] if following != selection.name else []
        keys += [("Tab", "pick a row"), *([] if pane.key else [("Esc", "back")])]
        keys += [(pane.tip, "")] if pane.tip else []
        return [
            *keys,
            ("/", "commands"),
            ("Ctrl+F", "find"),
            ("Ctrl+Z", "undo"),
            ("Ctrl+Q", "quit"),
        ]


def _proposal(incident: Incident) -> tuple[str, Message]:
    """The next load's line, and its description. Only a whole one is offered to a single key."""
    load = next_load(incident)
    if load is None or not (load.unit and load.hospital):
        return "", Message()
    named = [f"{incident.plan.label(each.category)} {each.tag}" for each in load.patients]
    where = f"in {load.unit} to {incident.hospital_label(load.hospital)}"
    text = f"Ctrl+N sends {listed(named, 2)} {where}: {load.reason}"
    return load.line, Message(text, tone="quiet")


def _row_keys(row: Row) -> Iterator[tuple[str, str]]:
    if row.do:
        yield "Enter", _verb(row.do)
    if row.edit:
        yield "Ctrl+E" if row.do else "Enter", _verb(row.edit)
    if row.patient:
        yield from ((">", "send"), ("Right", "history"))


def _verb(line: str) -> str:
    command = re.search(r"^(?:@\S+ )?/(\S+)", line)
    return command[1] if command else "send"
