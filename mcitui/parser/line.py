"""Any line: a command, or a patient line."""

from mcitui.common.errors import InputError
from mcitui.common.text import clean
from mcitui.model import MAX_ENTRIES, MAX_LINE
from mcitui.parser.commands import COMMANDS, commands_about
from mcitui.parser.commands.spec import Command, Values
from mcitui.parser.patient_line import read_patient_line
from mcitui.parser.result import Action, ParseContext, ParsedLine
from mcitui.parser.time_warnings import add_time_warnings
from mcitui.parser.tokens import Token, split

_WARNINGS = 6  # a run of tags could give a thousand


def parse(context: ParseContext, typed: str) -> ParsedLine:
    """Raises Refusal for a line that cannot be read, or could be read two ways."""
    if len(typed) > MAX_LINE:
        raise InputError(f"A line holds at most {MAX_LINE:,} characters.")
    line = clean(typed).strip()
    words = _after_time(context, line)
    if not words:
        raise InputError("Type a tag and what you know, as in 4869 r 34f chest wound.")
    if words[0].bare.startswith("/"):
        reading = _read_command(context, line, words)
    elif len(words) == 1 and words[0].bare in ("help", "undo", "redo", "quit", "exit"):
        raise InputError(f"Commands start with /, as in /{words[0].bare.replace('exit', 'quit')}.")
    else:
        reading = read_patient_line(context, _unforced(context, line, words))
    reading.line = reading.line or line
    if reading.events:
        if len(context.incident.ledger.entries) >= MAX_ENTRIES:
            raise InputError(f"An incident holds at most {MAX_ENTRIES:,} entries. Start a new one.")
        reading.entry = context.entry_of(reading.events, reading.line)
        add_time_warnings(context, reading)
    if len(reading.warnings) > _WARNINGS + 1:
        reading.warnings[_WARNINGS:] = [f"and {len(reading.warnings) - _WARNINGS} more warnings"]
    return reading


def bind(context: ParseContext, line: str) -> tuple[Command, Values]:
    """A command line, whole or not, as the values of its form."""
    words = _after_time(context, line)
    command = _find_command(words[0])
    return command, command.bind(context, words[1:])


def _read_command(context: ParseContext, line: str, words: list[Token]) -> ParsedLine:
    command = _find_command(words[0])
    if not any(param.kind == "prose" for param in command.params):
        words = _unforced(context, line, words)
    values = command.bind(context, words[1:])
    command.check_complete(values)
    if command.reader is None:
        return ParsedLine(command.help, action=Action(command.name, values))
    return command.reader(context, values)


def _find_command(word: Token) -> Command:
    name = word.bare.removeprefix("/")
    if command := COMMANDS.get(name) or COMMANDS.get(name.removesuffix("!")):
        return command
    near = " or ".join(f"/{each.name}" for each in commands_about(name)[:3] if name)
    advice = f"Did you mean {near}?" if near else "/help lists them."
    raise InputError(f"There is no command {word.raw}. {advice}", word=word.raw)


def _after_time(context: ParseContext, line: str) -> list[Token]:
    words = split(line)
    if words and words[0].bare.startswith("@"):
        context.take_time(words.pop(0).raw)
    return words


def _unforced(context: ParseContext, line: str, words: list[Token]) -> list[Token]:
    """The words without a final `!`, which the context then remembers."""
    context.forced = line.endswith("!")
    return _after_time(context, line.removesuffix("!")) if context.forced else words
