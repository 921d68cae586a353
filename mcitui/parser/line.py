"""Any line: a command, or a medic's own words."""

import re
from collections.abc import Sequence

from mcitui.common.errors import InputError
from mcitui.common.text import clean
from mcitui.incident import events as ev
from mcitui.model import DETAILS, MAX_ENTRIES, MAX_LINE
from mcitui.parser.commands import COMMANDS, commands_about
from mcitui.parser.commands.spec import Command, Values
from mcitui.parser.patient_line import Step
from mcitui.parser.result import (
    Action,
    AmbiguousInput,
    MissingArgument,
    ParseContext,
    ParsedLine,
    Reading,
)
from mcitui.parser.short_line import as_short_line
from mcitui.parser.time_warnings import add_time_warnings
from mcitui.parser.times import as_typed
from mcitui.parser.tokens import Token, positions, split

THEN = ";;"  # between lines that are saved as one entry
_WARNINGS = 6  # a run of tags could give a thousand
_SPOKEN_ETA = re.compile(r"(?i)\beta ([0-9]{1,3})(?: ?min\w*)?$")
_OTHER_BARCODE = re.compile(
    r"""[{\[<]\s*["'\w{\[?]|\S*(://|\||\^\S)|www\.|\S+\.[a-z]{2,4}/""", re.I
)


def parse(context: ParseContext, typed: str) -> ParsedLine:
    """Raises InputError for a line that cannot be read, or could be read two ways."""
    if len(typed) > MAX_LINE:
        raise InputError(f"A line holds at most {MAX_LINE:,} characters.")
    line = clean(typed).strip()
    parsed = _read_steps(context, _parts(line))
    if parsed.events:
        if len(context.incident.ledger.entries) >= MAX_ENTRIES:
            raise InputError(f"An incident holds at most {MAX_ENTRIES:,} entries. Start a new one.")
        is_command = re.match(r"(@\S+\s+)?/(patient|send)\b", line, re.I)
        parsed.entry = context.entry_of(parsed.events, parsed.line if is_command else line)
        add_time_warnings(context, parsed)
    if len(parsed.warnings) > _WARNINGS + 1:
        parsed.warnings[_WARNINGS:] = [f"and {len(parsed.warnings) - _WARNINGS} more warnings"]
    return parsed


def bind(context: ParseContext, line: str) -> tuple[Command, Values]:
    """A command line, whole or not, as the values of its form."""
    words = split(_after_time(context, line))
    command = _find_command(words[0]).under(context.incident.plan)
    return command, command.bind(context, words[1:])


def _parts(line: str) -> list[str]:
    cuts = [start for start, word in positions(line) if word.bare == THEN] if THEN in line else []
    starts = [0, *(cut + len(THEN) for cut in cuts)]
    return [line[start:end].strip() for start, end in zip(starts, [*cuts, None], strict=True)]


def _read_steps(context: ParseContext, steps: Sequence[Step]) -> ParsedLine:
    """Each is read against the incident as it stands, and the patients that earlier ones add."""
    lines = [s if isinstance(s, str) else s.as_typed(context.incident) for s in steps]
    results, untouched = [], context.copy()
    for place, step in enumerate(steps):
        try:
            results.append(
                _read_line(context, step) if isinstance(step, str) else step.read(context)
            )
        except AmbiguousInput as doubt:
            doubt.readings = doubt.readings or _forced(untouched, lines[place])
            doubt.readings = [
                Reading(meaning, _in_one(context, [*lines[:place], line, *lines[place + 1 :]]))
                for meaning, line in doubt.readings
            ]
            raise
        lines[place] = results[-1].line or lines[place]
    parsed = results[0] if len(results) == 1 else _together(results)
    parsed.line = _in_one(context, lines)
    return parsed


def _forced(context: ParseContext, line: str) -> list[Reading]:
    """The reading that a final `!` gives, for a doubt that names none of its own."""
    if line.endswith("!"):
        return []
    return [Reading(_read_line(context, f"{line}!").text, f"{line}!")]


def _together(results: Sequence[ParsedLine]) -> ParsedLine:
    events = [event for parsed in results for event in parsed.events]
    requests = [event for event in events if isinstance(event, ev.Requested)]
    if len(requests) > 1 or any(parsed.action or parsed.is_answer for parsed in results):
        raise InputError("Type these on separate lines.", word=THEN)
    return ParsedLine(
        "; ".join(parsed.text for parsed in results),
        events,
        list(dict.fromkeys(tag for parsed in results for tag in parsed.tags)),
        list(dict.fromkeys(warning for parsed in results for warning in parsed.warnings)),
    )


def _in_one(context: ParseContext, lines: Sequence[str]) -> str:
    line = f" {THEN} ".join(lines)
    if context.timed is None or any(word.bare.startswith("@") for word in split(line)):
        return line
    return f"{as_typed(context.timed, context.now)} {line}"


def _read_line(context: ParseContext, line: str) -> ParsedLine:
    text = _after_time(context, line)
    if text.startswith("/"):
        return _read_command(context, text)
    context.forced = text.endswith("!")
    text = text.removesuffix("!").rstrip()
    if not text:
        raise InputError("Type a tag and what you know, as in 4869 r 34f chest wound.")
    if text.lower() in ("help", "undo", "redo"):
        return _read_steps(context, [f"/{text}"])
    if text.lower() in ("quit", "exit"):
        raise InputError("Commands start with /, as in /quit.")
    if _OTHER_BARCODE.match(text) and not context.incident.find(text.upper()):
        raise InputError("That looks like a barcode that is not a triage tag. Type the tag.")
    if short := as_short_line(context.incident, text):
        parsed = _read_steps(context, [short])
        is_scan = " " not in text and len(parsed.tags) == 1
        parsed.scanned = parsed.tags[0] if is_scan else ""
        return parsed
    from mcitui.parser.language.readings import interpret  # its tables take time to build

    return interpret(context, text, _read_steps)


def _read_command(context: ParseContext, line: str) -> ParsedLine:
    try:
        return _run_command(context, line)
    except AmbiguousInput:
        raise
    except InputError as error:
        from mcitui.parser.language.readings import interpret_arguments

        opens_form = isinstance(error, MissingArgument) and not re.search(r"(?i)\d ?[ryg]", line)
        if not opens_form and (parsed := interpret_arguments(context, line, _read_steps)):
            return parsed
        raise


def _run_command(context: ParseContext, line: str) -> ParsedLine:
    words = split(line)
    if words[0].bare[1:] in DETAILS.keys() - COMMANDS.keys():  # /name for /set name
        return _run_command(context, f"/set {line[1:]}")
    command = _find_command(words[0]).under(context.incident.plan)
    if any(param.name == "eta" for param in command.params):
        line = _SPOKEN_ETA.sub(r"eta=\1", line)
        words = split(line)
    context.forced = line.endswith("!") and not any(p.kind == "prose" for p in command.params)
    if context.forced:
        words = split(line.removesuffix("!"))
    values = command.bind(context, words[1:])
    command.check_complete(values)
    if command.reader is None:
        return ParsedLine(command.help, action=Action(command.name, values))
    return command.reader(context, values)


def _find_command(word: Token) -> Command:
    name = word.bare.removeprefix("/")
    if command := COMMANDS.get(name) or COMMANDS.get(name.removesuffix("!")):
        return command
    near = " or ".join(f"/{command.name}" for command in commands_about(name)[:3] if name)
    advice = f"Did you mean {near}?" if near else "/help lists them."
    raise InputError(f"There is no command {word.raw}. {advice}", word=word.raw)


def _after_time(context: ParseContext, line: str) -> str:
    if not line.startswith("@"):
        return line
    time, _, rest = line.partition(" ")
    context.take_time(time)
    return rest.strip()
