"""Draws the working screen from the controller's state, rebuilding only what has changed."""

from msgspec import Struct
from msgspec.structs import replace
from textual.geometry import Size

from mcitui.common.errors import InputError
from mcitui.common.text import plural
from mcitui.panes.controller import ScreenController
from mcitui.panes.disagreement_bar import disagreement_lines
from mcitui.panes.footer import Footer, Message
from mcitui.panes.header import HeaderBar
from mcitui.panes.hints import hints
from mcitui.panes.loading_bar import LoadingBar
from mcitui.panes.one_key import KeyTarget
from mcitui.panes.preview import preview
from mcitui.panes.sheet_view import SheetView
from mcitui.panes.toolkit.canvas import Line
from mcitui.panes.toolkit.editor import Editor
from mcitui.parser import COMMANDS
from mcitui.rules.disagreements import Disagreement, disagreements
from mcitui.rules.timers import Alert, alerts
from mcitui.worksheets.handouts import help
from mcitui.worksheets.operations import sidebar, tally
from mcitui.worksheets.sheet import Cell, Sheet

_WIDE = 120  # columns, from which the sidebar shows. Windows Terminal opens at 120
_SIDEBAR = (42, 56)  # its least and greatest width
_REFRESH_SECONDS = 15  # how often waits and timers are worked out again
_SHOWN_BY_TALLY = ("red_waiting", "untriaged")  # alerts that it needs only once they are urgent
_NO_SHEET = Sheet("", "", [])


class Widgets(Struct, frozen=True):
    header: HeaderBar
    view: SheetView
    sidebar: SheetView
    footer: Footer


class MainScreenRenderer:
    def __init__(self, controller: ScreenController, widgets: Widgets) -> None:
        self.controller = controller
        self.header, self.view = widgets.header, widgets.view
        self.sidebar, self.footer = widgets.sidebar, widgets.footer
        self.sharing = Message()
        self.next_load = ""  # the line that Ctrl+N records, while the screen says so
        self.radio: list[Line] = []  # a drill's calls, under the pane
        self.disagreements: list[Disagreement] = []
        self.load_target, self.row_target = KeyTarget(), KeyTarget()
        self.disagreement_target = KeyTarget()
        self._area, self._sidebar_width = Size(80, 15), 0
        self._alerts: list[Alert] = []
        self._loading: LoadingBar | None = None
        self._header_key: object = None
        self._sheet, self._loaded_area = _NO_SHEET, self._area
        self._sheet_key: tuple[object, object] = (None, None)

    def draw(self) -> None:
        controller, footer, (width, height) = self.controller, self.footer, self.view.app.size
        self._draw_header(width)
        if self.view.cursor is not None and not controller.form:
            self.load_pane()  # the preview is of the row that the cursor ends up on
        above = len(self._bars(width)) + 1  # with the entry line
        room = height - len(self.header.lines) - above - 1  # the pane keeps a line
        message, under = self._under_entry(Size(width, room))
        footer_height = above + len(under)
        footer.resize_to(footer_height)
        self._fit_panes(width, max(1, height - len(self.header.lines) - footer_height))
        if controller.form:
            self.view.show(controller.form.lines(self._area, self.view.text_styles))
            entry = footer.entry(Editor(self._form_line()), message, (), width, typing=False)
        else:
            self.load_pane()
            self.view.draw()
            typing = self.view.cursor is None or controller.palette is not None
            keys = hints(controller, self.view)
            entry = footer.entry(controller.input_line, message, keys, width, typing)
        footer.show([*self._bars(width), entry, *under])

    def load_pane(self) -> None:
        """Also notes what the picked row is now, which another laptop may have changed."""
        controller, palette = self.controller, self.controller.palette
        subject = controller.shown if palette is None else palette
        key = (subject, self._cache_key())
        fresh, changed = subject != self._sheet_key[0], key != self._sheet_key
        if fresh:
            self.view.load(_NO_SHEET, self._area, fresh=True)
        if changed:
            # Set first, so that a sheet which fails to build is not tried again at every key.
            self._sheet_key, self._sheet = key, _NO_SHEET
            incident, now = controller.session.incident, controller.session.now()
            self._sheet = (
                help.palette(subject) if isinstance(subject, str) else subject.build(incident, now)
            )
        if changed or self._area != self._loaded_area:
            self._loaded_area = self._area
            self.view.load(self._sheet, self._area)
            self._draw_sidebar()
        if palette is None:
            self._show_touched()
        elif fresh:
            self.view.draw()
            self.view.start_picking()
        row = self.view.picked
        categories = row and [cell.category for cell in row.cells if isinstance(cell, Cell)]
        self.row_target.show(row and (row.key, row.do, categories), controller.entries_from_others)

    def _show_touched(self) -> None:
        controller, view = self.controller, self.view
        if not controller.touched:
            return
        found = map(controller.session.incident.find, controller.touched)
        view.touched = keys = [patient.id for patient in found if patient]
        controller.touched = []
        if keys and controller.shown.is_tally and view.cursor is None:
            if controller.shown.order == tally.BY_PRIORITY:
                view.pin(keys[0])
            else:
                view.reveal(keys[-1])
                view.reveal(keys[0])

    def _draw_sidebar(self) -> None:
        if self._sidebar_width:
            session, area = (
                self.controller.session,
                Size(self._sidebar_width - 1, self._area.height),
            )
            self.sidebar.load(sidebar.sheet(session.incident, session.now(), area.width - 2), area)
            self.sidebar.draw()

    def _draw_header(self, width: int) -> None:
        controller = self.controller
        controller.show_file_notice()
        banners = (self.sharing, Message(controller.not_saved, tone="alarm"), controller.notice)
        key = (self._cache_key(), width, banners, controller.selection.pane.key)
        if key != self._header_key:
            self._header_key = key
            incident, now = controller.session.incident, controller.session.now()
            tab, not_saved = controller.selection.pane.key, bool(controller.not_saved)
            self.header.draw(incident, now, tab, banners, not_saved)
            self._alerts, self._loading = alerts(incident, now), None
            self.disagreements = disagreements(incident)
            self.disagreement_target.show(self.disagreements[:1], controller.entries_from_others)

    def _fit_panes(self, width: int, height: int) -> None:
        least, most = _SIDEBAR
        wanted = min(most, least + (width - _WIDE) // 3) if width >= _WIDE and self._on_tally else 0
        if wanted != self._sidebar_width:
            self._sidebar_width = self.sidebar.styles.width = wanted
            self.sidebar.display = bool(wanted)
        self._area = Size(width - wanted, height)

    @property
    def _on_tally(self) -> bool:
        controller = self.controller
        return controller.shown.is_tally and not controller.form and controller.palette is None

    def _cache_key(self) -> tuple[object, ...]:
        """Changes whenever anything that is worked out from the record might."""
        session = self.controller.session
        period = session.now().timestamp() // _REFRESH_SECONDS
        return session.file, len(session.file.entries), period, self.view.text_styles

    def _bars(self, width: int) -> list[Line]:
        """The lines between the pane and the entry line. The first says if the pane scrolls."""
        controller, footer, found = self.controller, self.footer, self._all_alerts()
        self.next_load = ""
        if controller.form:
            alert_bar = [footer.alert_bar(found, "", width)] if found else []
            return [*self.radio, *alert_bar, footer.key_bar(controller.form.keys, "", width)]
        if self._on_tally and not controller.session.incident.scene.closed:
            found = [alert for alert in found if alert.urgent or alert.kind not in _SHOWN_BY_TALLY]
            lines = self._loading_lines(width)
            lines += [footer.alert_bar(found, "", width)] if found else []
        else:
            lines = [footer.alert_bar(found, self.view.more, width)]
        lines += disagreement_lines(controller.session.incident, self.disagreements, footer, width)
        return [*lines, *self.radio]

    def _loading_lines(self, width: int) -> list[Line]:
        controller = self.controller
        if self._loading is None:
            self._loading = LoadingBar(controller.session.incident, controller.session.now())
        self.next_load = self._loading.line if controller.input_line.is_free else ""
        self.load_target.show(self._loading.offer, controller.entries_from_others)
        styles, offered = self.footer.text_styles, bool(self.next_load)
        return self._loading.lines(width, styles, self.view.more, offered=offered)

    def _all_alerts(self) -> list[Alert]:
        count = len(self.controller.input_line.deferred)
        deferred = Alert(
            "deferred", f"{plural(count, 'more line')} NOT RECORDED, to fix next", True
        )
        return [deferred, *self._alerts] if count else self._alerts

    def _under_entry(self, area: Size) -> tuple[Message, list[Line]]:
        controller, footer, width = self.controller, self.footer, area.width
        first, others = self._messages()
        lines = footer.message_lines(first, width)
        if controller.question and not controller.form:
            lines += controller.question.lines(area - (0, len(lines)), footer.text_styles)
        return first, footer.under_entry(lines, others, width)

    def _messages(self) -> tuple[Message, list[Message]]:
        """The one that shows whole, and those that show if there is room."""
        controller = self.controller
        session, text = controller.session, controller.input_line.text
        last = [] if controller.status.tone == "quiet" else [controller.status]
        if controller.asked_to_quit:
            return controller.status, []
        if form := controller.form:
            outcome = preview(session, form.line) if form.line and not form.fault else Message()
            return outcome if outcome.tone == "plain" else Message(), last
        if controller.refusal and text:
            return controller.refusal, []
        if controller.palette is not None and controller.palette.lower() not in COMMANDS:
            return Message("Type a plain word, such as ambulance or print.", tone="quiet"), []
        if controller.search is not None:
            return Message(
                "Type a tag, a name, a description, a unit or a hospital.", tone="quiet"
            ), []
        if text.strip():
            return self._preview_of_typed(text), last
        if (row := self.view.picked) and row.do and controller.status.tone != "attention":
            return preview(session, row.do), last
        if scanned := session.builder.scanned:
            following = Message(f"Next line is about {scanned}, as in: r 34f", tone="key")
            return controller.status, [following]
        return controller.status, []

    def _preview_of_typed(self, text: str) -> Message:
        try:
            line = self.controller.meant_by(text)
        except InputError as error:
            return Message(str(error), tone="quiet")
        message = preview(self.controller.session, line)
        return message if line == text else replace(message, ghost="", fault="")

    def _form_line(self) -> str:
        """As short as it can be typed."""
        line = self.controller.form.line if self.controller.form else ""
        try:
            return self.controller.session.preview(line).line
        except InputError:
            return line
