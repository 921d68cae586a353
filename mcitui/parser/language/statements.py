"""Set phrases that stand for a command: `triage complete`, `IC is Chief Miller`."""

import re

from mcitui.common.text import joined
from mcitui.parser.hospital_names import name_words
from mcitui.parser.language.lexicon import expand
from mcitui.parser.language.person_names import is_person
from mcitui.parser.language.phrases import COMMAND_LINES, DETAIL_NAMES
from mcitui.parser.words import quote_always

_COMMAND_LINES = {words: line for line, table in COMMAND_LINES.items() for words in expand(table)}
_ORDERS = ("/undo", "/print", "/plan", "/log")  # the rest say what has happened
_DETAILS = {words: key for key, table in DETAIL_NAMES.items() for words in expand(table)}
_DETAIL = re.compile(rf"(?i)(?:the )?({'|'.join(sorted(_DETAILS, key=len, reverse=True))}):? (.+)")
_PLAN_CHANGE = re.compile(r"(?i)(?:change|switch) (?:the )?(?:plan|county) to (\w[\w ]*)")
_POSITION = (
    r"(?P<position>ic|incident commander|command|transport|triage|treatment|staging)"
    r"(?: (?:officer|leader|unit leader))?"
)
_PERSON = r"(?P<name>(?:[^\W\d]+\.? ){1,2}?[^\W\d][\w'-]+)"
_I_AM = "(?:i['\u2019]?m|i am|my name is|this is)"
_JOBS = {
    f"{_I_AM} {_PERSON}(?:,? {_POSITION})?": "/me",
    f"{_I_AM} {_POSITION},? {_PERSON}": "/me",
    f"{_POSITION} is {_PERSON}": "/assign",
    f"{_PERSON} (?:is|has) {_POSITION}": "/assign",
}


def whole_line_command(line: str) -> str:
    word, _, rest = line.partition(" ")
    if word.lower().rstrip(":") == "log" and rest:
        return f"/log {rest}"
    if plan := _PLAN_CHANGE.fullmatch(line):
        return f"/plan {plan[1]}"
    return _job(line.rstrip(".")) or _COMMAND_LINES.get(" ".join(name_words(line)), "")


def parts_of(remark: str) -> list[str]:
    return re.split("[,.;] ", remark)


def statements_in(remark: str) -> list[str]:
    """The command for each part of a remark that has one."""
    commands = (whole_line_command(part) or _detail(part) for part in parts_of(remark))
    return [command for command in commands if command and not command.startswith(_ORDERS)]


def _job(line: str) -> str:
    for pattern, command in _JOBS.items():
        match = re.fullmatch(pattern, line, re.IGNORECASE)
        if not match:
            continue
        name, position = match["name"], (match["position"] or "").lower()
        position = "ic" if "command" in position else position
        if command == "/me" and (
            is_person(name) or (name.istitle() and line[:4].lower() != "this")
        ):
            return joined("/me", quote_always(name), position and f"position={position}", by=" ")
        if command == "/assign" and is_person(name):
            return f"/assign {position} {quote_always(name)}"
    return ""


def _detail(part: str) -> str:
    match = _DETAIL.fullmatch(part)
    key = match and _DETAILS.get(match[1].lower())
    return f"/set {key} {quote_always(match[2].rstrip('.'))}" if match and key else ""
