"""Finds a plan by name or path, and reads it into a complete, checked Plan."""

import os
import re
import tomllib
from collections.abc import Iterable
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import msgspec

from mcitui.common import settings
from mcitui.common.decoding import decode
from mcitui.common.errors import McituiError
from mcitui.common.text import clean
from mcitui.plans import checks, limits
from mcitui.plans.error_text import nearest, shown
from mcitui.plans.limits import MAX_BYTES
from mcitui.plans.schema import STORED_COLORS_KEY, Plan

BUILT_IN = Path(__file__).parent / "builtin"

_MOST_ERRORS = 10
# Notepad adds `.txt` to a name unless it is told not to.
_PLAN_FILE = re.compile(r"([^.].*)\.toml(?:\.txt)?", re.IGNORECASE)
# What tomllib says, and the usual cause.
_TOML_ADVICE = (
    ("Cannot", "A key or a [heading] is given twice. Each of a list needs its own [[heading]]."),
    ("Unescaped", "Type a backslash twice."),
    ("Unclosed", "A bracket, or a comma between two items, is missing here or just above."),
    ("Invalid value", 'Put text in "quotes"; write true and false in lowercase.'),
    ("Expected '='", "Write key = value, with no space in the key. Begin a comment with #."),
    ("Expected ']", "Close the heading with as many brackets as open it."),
    ("", 'Put each key = value on a line of its own, with text between a pair of "quotes".'),
)


class AvailablePlan(NamedTuple):
    key: str  # what `load` takes
    name: str
    trouble: str = ""  # why it cannot be used, if it cannot
    agency: str = ""  # of a built-in plan, since counties in two states may share a name


def available() -> list[AvailablePlan]:
    """The built-in plans, `generic` first, then those in the user's plans folder."""
    listings = [
        AvailablePlan(key, _stated_in(path, "name"), agency=_stated_in(path, "agency"))
        for key, path in built_in().items()
    ]
    try:
        files = _users_files()
    except McituiError as error:
        return [*listings, AvailablePlan(str(settings.plans_folder()), "Your plans", str(error))]
    taken = {listing.name for listing in listings}
    for key, path in files.items():
        try:
            name = read(path).name
            listings.append(AvailablePlan(key, f"{name} ({path.name})" if name in taken else name))
            taken.add(name)
        except McituiError as error:
            listings.append(AvailablePlan(key, path.name, str(error)))
    return listings


def load(name_or_path: str) -> Plan:
    """A built-in plan, one from the plans folder, or the file at a path."""
    return read(locate(name_or_path))


def locate(name_or_path: str) -> Path:
    key = name_or_path.lower()
    if key in built_in():
        return built_in()[key]
    if os.path.isfile(name_or_path):  # noqa: PTH113 (Path.is_file raises on a very long name)
        return Path(name_or_path)
    files = _users_files()
    if path := files.get(key.removesuffix(".toml")):
        return path
    near = nearest(key, [*built_in(), *files])
    advice = f"Did you mean {near}?" if near else "See `mcitui plan list`."
    raise McituiError(f"There is no plan or plan file {clean(name_or_path)}. {advice}")


def read(path: Path) -> Plan:
    try:
        plan = _with_deerrors(_as_plan(_document(text_of(path))))
        _refuse(checks.errors(plan))
    except McituiError as error:
        raise McituiError(f"Cannot use the plan {path}:\n{error}") from error
    return plan


def text_of(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise McituiError(f"It cannot be read: {error.strerror}.") from error
    if len(data) > MAX_BYTES:
        raise McituiError("It is over 1 MB, the limit for a plan. Is it the right file?")
    return decode(data)


@cache
def built_in() -> dict[str, Path]:
    paths = sorted(BUILT_IN.glob("*.toml"), key=lambda path: (path.stem != "generic", path))
    return {path.stem: path for path in paths}


def _users_files() -> dict[str, Path]:
    """By name; by path where the name is taken, so that no file can stand in for a built-in."""
    folder = settings.plans_folder()
    try:
        paths = sorted(path for path in folder.iterdir() if path.is_file())
    except (FileNotFoundError, NotADirectoryError):
        return {}
    except OSError as error:
        raise McituiError(f"Cannot look in {folder}: {error.strerror}.") from error
    files: dict[str, Path] = {}
    for path in paths:
        if match := _PLAN_FILE.fullmatch(path.name):
            key = match[1].lower()
            files[str(path) if key in built_in() or key in files else key] = path
    return files


def _stated_in(built_in_file: Path, key: str) -> str:
    """One key at the top of the file. Parsing every plan would slow the launch."""
    lines = built_in_file.read_text(encoding="utf-8").splitlines()
    line = next((line for line in lines if line.startswith(f"{key} =")), "")
    return str(tomllib.loads(line).get(key, ""))


def _document(text: str) -> dict[str, Any]:
    limits.check_text(text)
    try:
        document: dict[str, Any] = _cleaned(tomllib.loads(text))
    except tomllib.TOMLDecodeError as error:
        raise McituiError(_syntax_error(text, str(error))) from error
    if not document:
        raise McituiError("It is empty. Start one with `mcitui plan new`.")
    return document


def _syntax_error(text: str, message: str) -> str:
    lines = text.rstrip("\n").split("\n")
    at = re.search(r"\(at line (\d+), column \d+\)$", message)
    number = min(int(at[1]), len(lines)) if at else len(lines)
    line = lines[number - 1]
    advice = next(advice for start, advice in _TOML_ADVICE if message.startswith(start))
    if re.search("[=[,] *[\u201c\u201d\u2018]", line):
        advice = 'Its quotes are curly, as Word makes them. Retype them straight: "'
    elif "\xa0" in line:
        advice = "It has a no-break space, as pasted text may. Retype its spaces."
    return f"Line {number} cannot be read: {shown(line.strip())[1:-1]}\n{advice}"


def _cleaned(value: Any) -> Any:
    """A plan's text goes to terminals, and stray spaces would hide a name from its rule."""
    match value:
        case str():
            limits.check_string(value)
            return clean(value).strip()
        case list():
            return [_cleaned(item) for item in value]
        case dict():
            if {"colors", STORED_COLORS_KEY} <= value.keys():
                raise McituiError(f"One table has both colors and {STORED_COLORS_KEY}. Keep one.")
            for key in value:
                limits.check_string(key)
            stored = {"colors": STORED_COLORS_KEY}
            return {stored.get(key, key): _cleaned(item) for key, item in value.items()}
    return value


def _as_plan(document: dict[str, Any]) -> Plan:
    try:
        return msgspec.convert(document, Plan)
    except msgspec.ValidationError as error:
        from mcitui.plans import schema_errors

        _refuse(schema_errors.errors(document))
        raise McituiError(clean(str(error))) from error


def _refuse(errors: Iterable[str]) -> None:
    found = list(islice(errors, _MOST_ERRORS + 1))
    if len(found) > _MOST_ERRORS:
        found[-1] = "There are more. Fix these first."
    if found:
        raise McituiError("\n".join(found))


@cache
def _generic() -> Plan:
    return _as_plan(_document(text_of(built_in()["generic"])))


def _with_deerrors(plan: Plan) -> Plan:
    generic, own = _generic(), {report.key for report in plan.reports}
    return msgspec.structs.replace(
        plan,
        routes=plan.routes or generic.routes,
        positions=plan.positions or generic.positions,
        questions=plan.questions or generic.questions,
        reports=plan.reports + tuple(r for r in generic.reports if r.key not in own),
    )
