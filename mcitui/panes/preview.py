"""What Enter will do, in words, and what it did."""

from mcitui.common import crash_log
from mcitui.common.errors import InputError
from mcitui.incident.events import Logged
from mcitui.panes.footer import Message
from mcitui.panes.toolkit.canvas import truncate
from mcitui.parser import COMMANDS, AmbiguousInput, MissingArgument, NeedsAnswer, ParsedLine
from mcitui.parser.completion import completions
from mcitui.session import IncidentSession

_OPTIONS_SHOWN = 14
_ONLY_A_NOTE = "only a note in the log: no patient, unit or hospital changed"


def preview(session: IncidentSession, line: str) -> Message:
    """While a word is half typed, also what it could become."""
    stem, options = completions(session.incident, line)
    typed = line.removeprefix(stem)
    options = [] if typed.casefold() in map(str.casefold, options) else options
    starts = options and options[0].casefold().startswith(typed.casefold())
    ghost = options[0][len(typed) :] if starts and typed else ""
    offer = f"Tab: {'  '.join(options[:_OPTIONS_SHOWN])}" if options else ""
    try:
        return _outcome(session.preview(line), ghost)
    except NeedsAnswer as question:
        asked = line == question.line
        return Message(str(question) if asked else f"Enter asks: {question}", tone="key")
    except MissingArgument as incomplete:
        usage = offer or truncate(COMMANDS[incomplete.command].usage, 140)
        return Message(f"{usage}\nEnter opens its form", tone="quiet", ghost=ghost)
    except InputError as error:
        if offer:
            return Message(offer, tone="quiet", ghost=ghost)
        asks = isinstance(error, AmbiguousInput) and error.readings
        return Message(f"{'Enter asks: ' if asks else ''}{error}", tone="quiet", fault=error.word)
    except Exception as bug:  # the line must still be drawn, so that it can be changed
        return Message(crash_log.report(bug), tone="attention")


def _outcome(parsed: ParsedLine, ghost: str) -> Message:
    if parsed.is_answer:
        return Message(parsed.text, parsed.warnings)
    text = parsed.text if parsed.entry or parsed.action else f"nothing new. {parsed.text}"
    return Message(f"Enter: {truncate(text, 300)}", parsed.warnings, ghost=ghost)


def receipt(parsed: ParsedLine) -> Message:
    text = parsed.receipt if parsed.is_answer else truncate(parsed.receipt, 300)
    return Message(text, parsed.warnings or ([_ONLY_A_NOTE] if _became_a_note(parsed) else []))


def _became_a_note(parsed: ParsedLine) -> bool:
    """Whether a line that was not typed as /log did nothing else. It may have meant more."""
    if parsed.entry is None or "/log" in parsed.entry.line.lower():
        return False
    return all(isinstance(event, Logged) for event in parsed.events)
