"""The doctor's screen: which keys reach the app, and what the scanner types."""

from collections.abc import Iterator
from itertools import pairwise
from statistics import median

from rich.text import Text
from textual import events
from textual.app import App, ComposeResult
from textual.widgets import Static

from mcitui.catalog.panes import TABS
from mcitui.common.text import listed
from mcitui.doctor.checks import Finding
from mcitui.model import COLORS, MAX_LINE
from mcitui.panes.input.burst import SCANNER_GAP_SECONDS
from mcitui.panes.toolkit.keystrokes import character_of, keystroke
from mcitui.panes.triage_styles import triage_style
from mcitui.parser.words import as_tag

_WANTED = (*TABS, "ctrl+e", "ctrl+f", "ctrl+n", "ctrl+o", "ctrl+z", "pageup", "pagedown")
_LEAVE = ("escape", "ctrl+q", "ctrl+c")


class KeyCheck(App[None]):
    TITLE = "mcitui doctor"
    ENABLE_COMMAND_PALETTE = False
    CSS = "Static { padding: 1 2; }"

    def __init__(self) -> None:
        super().__init__()
        self._pressed: set[str] = set()
        self._scan: list[events.Key] = []
        self._ending = ""  # the key that followed the scan

    def compose(self) -> ComposeResult:
        yield Static(self._page())

    async def on_event(self, event: events.Event) -> None:
        if not isinstance(event, events.Key):
            await super().on_event(event)
        elif event.key in _LEAVE and not self._ends_scan(event):
            self.exit()
        elif key := keystroke(event):
            self._note(key)
            for page in self.query(Static):
                page.update(self._page())

    def keys(self) -> Iterator[Finding]:
        missing = [key.title() for key in _WANTED if key not in self._pressed]
        if not missing:
            yield Finding("ok", "Every key arrives.")
        elif len(missing) == len(_WANTED):
            yield Finding("skip", "None was pressed.")
        else:
            advice = "Hold Fn, or free them in the terminal's settings. Typing / lists commands."
            yield Finding("fix", f"Not seen: {listed(missing, len(_WANTED))}. {advice}")

    def scanner(self) -> Iterator[Finding]:
        typed = "".join(map(character_of, self._scan))
        gaps = [after.time - before.time for before, after in pairwise(self._scan)]
        if not typed:
            yield Finding("skip", "Nothing was scanned.")
        elif not (tag := as_tag(typed)):
            advice = "Set the scanner to this laptop's keyboard layout, with no prefix."
            yield Finding("fix", f'"{typed}" is not a tag. {advice}')
        elif gaps and median(gaps) >= SCANNER_GAP_SECONDS:
            advice = "If a scanner typed it, turn its delay between characters off."
            yield Finding("fix", f"{tag} came as slowly as typing. {advice}")
        else:
            yield Finding("ok", f"It read tag {tag}.")

    def _ends_scan(self, key: events.Key) -> bool:
        """A scanner's ETX arrives as Ctrl+C."""
        soon = bool(self._scan) and key.time - self._scan[-1].time < SCANNER_GAP_SECONDS
        return key.key == "ctrl+c" and soon

    def _note(self, key: events.Key) -> None:
        self._pressed.add(key.key)
        if character_of(key):
            earlier = [] if self._ending else self._scan[-MAX_LINE:]
            self._scan, self._ending = [*earlier, key], ""
        elif self._scan and not self._ending:
            self._ending = key.key

    def _page(self) -> Text:
        keys = [Text(key.title()) for key in _WANTED if key not in self._pressed]
        colors = (Text(f" {color.name} ", triage_style(color)) for color in COLORS)
        scanned = next(self.scanner()).text if self._scan else "Waiting for a scan."
        return Text("\n").join(
            [
                Text("Press each of these keys. Each goes away when it arrives.", "bold"),
                Text("  ").join(keys) or Text("All arrived."),
                Text("\nScan a triage tag, if you have a scanner.", "bold"),
                Text(scanned),
                Text("\nThese should show as three colors, and a name with two accents.", "bold"),
                Text("  ").join([*colors, Text("Nguyễn")]),
                Text("\nEsc goes on to the report.", "bold"),
            ]
        )
