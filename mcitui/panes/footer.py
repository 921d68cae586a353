"""The foot of the screen: the alerts, the entry line with its keys, and what Enter will do."""

from collections.abc import Iterable, Sequence

from msgspec import Struct
from rich.segment import Segment

from mcitui.panes.toolkit.canvas import Canvas, Line, Styles, justify, paragraph, truncate, width_of
from mcitui.panes.toolkit.editor import Editor
from mcitui.rules.timers import Alert

_UNDER_ENTRY = 2  # lines, unless a message needs more
_MOST_UNDER_ENTRY = 8
_WARNINGS_APART = 3  # more than these run together, to save lines
_INDENT = len(" > ")

Keys = Sequence[tuple[str, str]]


class Message(Struct, frozen=True):
    """What stands under the entry line."""

    text: str = ""
    warnings: Sequence[str] = ()
    tone: str = "plain"  # a field of Styles
    fault: str = ""  # the word to mark in the entry line
    ghost: str = ""  # what Tab would add

    def lines(self, width: int, styles: Styles) -> list[Line]:
        lines = (
            paragraph(self.text, width, getattr(styles, self.tone), _INDENT) if self.text else []
        )
        few = len(self.warnings) <= _WARNINGS_APART
        for warning in self.warnings if few else ["; ".join(self.warnings)]:
            lines += paragraph(f"! {warning}", width, styles.attention, _INDENT)
        return lines


class Footer(Canvas):
    def __init__(self) -> None:
        super().__init__("footer")

    def under_entry(self, whole: list[Line], others: Iterable[Message], width: int) -> list[Line]:
        """The lines that must show, then one line of each other message while there is room."""
        styles = self.text_styles
        lines = (
            whole
            + [
                [Segment(" " * _INDENT + truncate(text, width - _INDENT - 1), style)]
                for message in others
                if (text := message.text.partition("\n")[0])
                for style in [
                    styles.quiet if message.tone == "plain" else getattr(styles, message.tone)
                ]
            ][: max(0, _UNDER_ENTRY - len(whole))]
        )
        return lines + [[]] * (_UNDER_ENTRY - len(lines))

    def message_lines(self, message: Message, width: int) -> list[Line]:
        lines = message.lines(width, self.text_styles)
        if len(lines) > _MOST_UNDER_ENTRY:
            more = f"{' ' * _INDENT}… {len(lines) - _MOST_UNDER_ENTRY + 1} more lines"
            lines[_MOST_UNDER_ENTRY - 1 :] = [[Segment(more, self.text_styles.quiet)]]
        return lines

    def keys(self, keys: Keys, width: int) -> Line:
        """As many as fit, in order."""
        line: Line = []
        for key, meaning in keys:
            more = [Segment(f" {key}", self.text_styles.key)]
            more.append(Segment(f" {meaning} " if meaning else " ", self.text_styles.quiet))
            if width_of(line) + width_of(more) <= width:
                line += more
        return line

    def key_bar(self, keys: Keys, right: str, width: int) -> Line:
        return self._bar(self.keys(keys, width - len(right) - 1), right, width)

    def alert_bar(self, alerts: Sequence[Alert], right: str, width: int) -> Line:
        """One line, however many there are: those that do not fit are counted."""
        styles, room = self.text_styles, width - len(right) - 2
        line = [Segment(" !" if any(alert.urgent for alert in alerts) else "", styles.attention)]
        for place, alert in enumerate(alerts):
            after = len(alerts) - place - 1
            spare = room - width_of(line) - (len(_more(after)) if after else 0)
            text = f" · {alert.text}" if place else f" {truncate(alert.text, spare - 1)}"
            if len(text) > spare:
                line.append(Segment(_more(after + 1), styles.quiet))
                break
            line.append(Segment(text, styles.attention if alert.urgent else None))
        return self._bar(line, right, width)

    def entry(self, editor: Editor, message: Message, keys: Keys, width: int, typing: bool) -> Line:
        """The keys stand in whatever room the text leaves."""
        styles = self.text_styles
        if typing:
            typed = editor.line(width - 4, styles, fault=message.fault, ghost=message.ghost)
            left = [Segment(" > ", styles.key), *typed]
        else:
            left = [Segment(f" > {truncate(editor.text, width - 4)}", styles.quiet)]
        return justify(left, self.keys(keys, width - width_of(left) - 1), width)

    def _bar(self, left: Line, right: str, width: int) -> Line:
        styles = self.text_styles
        return justify(left, [Segment(f"{right} ", styles.key)], width, styles.bar)


def _more(alerts: int) -> str:
    return f" · {alerts} more on F4"
