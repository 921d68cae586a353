"""The foot of the screen: the key bar, the alerts, the entry line and what it will do."""

from collections.abc import Iterable, Sequence

from msgspec import Struct
from rich.segment import Segment

from mcitui.common import crash_log
from mcitui.common.errors import InputError
from mcitui.panes.toolkit.canvas import Canvas, Line, Styles, justify, paragraph, truncate, width_of
from mcitui.panes.toolkit.editor import Editor
from mcitui.parser import COMMANDS, MissingArgument, NeedsAnswer, ParsedLine
from mcitui.parser.completion import completions
from mcitui.rules.timers import Alert
from mcitui.session import IncidentSession

_UNDER_ENTRY = 3
_MOST_UNDER_ENTRY = 8

Keys = Sequence[tuple[str, str]]


class Message(Struct, frozen=True):
    """What stands under the entry line."""

    text: str = ""
    warnings: Sequence[str] = ()
    tone: str = "plain"  # a field of Ink
    fault: str = ""  # the word to mark in the entry line
    ghost: str = ""  # what Tab would add

    def lines(self, width: int, styles: Styles) -> list[Line]:
        lines = paragraph(self.text, width, getattr(styles, self.tone), 3) if self.text else []
        if self.warnings:
            lines += paragraph(f"! {'; '.join(self.warnings)}", width, styles.attention, 3)
        return lines


def preview(session: IncidentSession, line: str) -> Message:
    """What Enter will do. While a word is half typed, what it could become."""
    stem, options = completions(session.incident, line)
    typed = line.removeprefix(stem)
    options = [] if typed.casefold() in map(str.casefold, options) else options
    starts = options and options[0].casefold().startswith(typed.casefold())
    ghost = options[0][len(typed) :] if starts and typed else ""
    offer = f"Tab: {'  '.join(options[:14])}" if options else ""
    try:
        return _of_reading(session.preview(line), ghost)
    except NeedsAnswer as question:
        return Message(
            str(question) if line == question.line else f"Enter asks: {question}", tone="key"
        )
    except MissingArgument as incomplete:
        usage = COMMANDS[incomplete.command].usage
        return Message(
            f"{offer or truncate(usage, 140)}\nEnter opens its form", tone="quiet", ghost=ghost
        )
    except InputError as refusal:
        if offer:
            return Message(offer, tone="quiet", ghost=ghost)
        return Message(str(refusal), tone="quiet", fault=refusal.word)
    except Exception as bug:  # the line must still be drawn, so that it can be changed
        return Message(crash_log.report(bug), tone="attention")


def _of_reading(reading: ParsedLine, ghost: str) -> Message:
    changes = reading.entry or reading.action
    text = reading.text if changes else f"nothing new. {reading.text}"
    return Message(f"Enter: {truncate(text, 300)}", reading.warnings, ghost=ghost)


class Footer(Canvas):
    def __init__(self) -> None:
        super().__init__("footer")

    def under_entry(self, first: Message, others: Iterable[Message], width: int) -> list[Line]:
        """The first message whole, then as much of the others as there is room for."""
        lines = first.lines(width, self.text_styles)[:_MOST_UNDER_ENTRY]
        for message in others:
            room, more = _UNDER_ENTRY - len(lines), message.lines(width, self.text_styles)
            if 0 < room < len(more):
                more = Message(truncate(message.text, width - 5), tone=message.tone).lines(
                    width, self.text_styles
                )
            lines += more[: max(0, room)]
        return lines + [[]] * (_UNDER_ENTRY - len(lines))

    def key_bar(self, keys: Keys, right: str, width: int) -> Line:
        line: Line = []
        for key, meaning in keys:
            more = [
                Segment(f" {key}", self.text_styles.key),
                Segment(f" {meaning} " if meaning else " "),
            ]
            if width_of(line) + width_of(more) + len(right) < width:
                line += more
        return justify(
            line, [Segment(f"{right} ", self.text_styles.key)], width, self.text_styles.bar
        )

    def alert_line(self, alerts: Sequence[Alert], width: int) -> Line:
        line = [Segment(" !" if alerts else "", self.text_styles.attention)]
        for place, alert in enumerate(alerts):
            left = len(alerts) - place
            text = f" · {alert.text}" if place else f" {truncate(alert.text, width - 14)}"
            if place and width_of(line) + len(text) + (10 if left > 1 else 0) >= width:
                return [*line, Segment(f" · {left} more", self.text_styles.quiet)]
            line.append(Segment(text, self.text_styles.attention if alert.urgent else None))
        return line

    def entry(self, editor: Editor, message: Message, width: int, *, typing: bool) -> Line:
        if not typing:
            return [Segment(f" > {truncate(editor.text, width - 4)}", self.text_styles.quiet)]
        typed = editor.line(width - 4, self.text_styles, fault=message.fault, ghost=message.ghost)
        return [Segment(" > ", self.text_styles.key), *typed]
