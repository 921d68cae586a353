"""What the word being typed might become."""

from collections.abc import Iterable

from mcitui.common.text import normalize_name, quote
from mcitui.incident import Incident
from mcitui.parser.commands import COMMANDS, commands_about
from mcitui.parser.commands.params import hospital_codes, unit_names
from mcitui.parser.lookup import hospitals_matching, is_known_unit
from mcitui.parser.tokens import Token, split
from mcitui.parser.words import is_call_sign


def completions(incident: Incident, line: str) -> tuple[str, list[str]]:
    """The line without its last word, and the words that could stand there."""
    words = split(line)
    last = words.pop().raw if words and not line.endswith(" ") else ""
    stem = line.removesuffix(last)
    words = [word for word in words if not word.bare.startswith("@")]
    if not words and last.startswith("/"):
        return stem, [f"/{command.name}" for command in commands_about(last[1:])]
    if words and words[0].bare.startswith("/"):
        return stem, _starting(last, _for_command(incident, words, last))
    if last.startswith("+"):
        return stem, _starting(last, (f"+{flag}" for flag in incident.plan.flag_names()))
    before = [word.bare for word in words if not word.key]
    if ">" not in before:
        return stem, []
    if before[-1] == ">":
        return stem, _units(incident, last) + _hospitals(incident, last)
    unit, typed = " ".join(before[before.index(">") + 1 :]), line.partition(">")[2].lstrip()
    if is_known_unit(incident, unit) or is_call_sign(unit):
        return stem, _hospitals(incident, last)
    units = _units(incident, typed)  # a name of several words, as far as it has been typed
    return (line.removesuffix(typed), units) if units else (stem, [])


def _for_command(incident: Incident, words: list[Token], last: str) -> list[str]:
    command = COMMANDS.get(words[0].bare[1:])
    if command is None:
        return []
    params = {param.name: param for param in command.under(incident.plan).shown}
    name, is_value, _ = last.lower().partition("=")
    if is_value:
        options = params[name].options(incident) if name in params else []
        return [f"{name}={quote(option)}" for option in options]
    place = sum(not word.key and word.bare[:1] != "+" for word in words[1:])
    slots = [param for param in params.values() if param.positional]
    if place < len(slots) and (options := slots[place].options(incident)):
        return [quote(option) for option in options]
    if not last or place < sum(slot.required for slot in slots):
        return []
    return [param.usage.strip("[]") for param in params.values() if not param.positional]


def _units(incident: Incident, typed: str) -> list[str]:
    start = normalize_name(typed)
    fits = (name for name in unit_names(incident) if normalize_name(name).startswith(start))
    return list(fits) if start or not typed else []


def _hospitals(incident: Incident, typed: str) -> list[str]:
    named = (hospital.code for hospital in hospitals_matching(incident, typed))
    return list(dict.fromkeys([*_starting(typed, hospital_codes(incident)), *named]))


def _starting(typed: str, options: Iterable[str]) -> list[str]:
    start = _plain(typed)
    return [option for option in options if _plain(option).startswith(start)]


def _plain(text: str) -> str:
    return text.casefold().replace('"', "").replace(" ", "")
