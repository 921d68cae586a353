"""Finds a plan by name or path, and reads it into a complete, checked Plan."""

import tomllib
from pathlib import Path
from typing import NamedTuple

import msgspec

from mcitui import settings
from mcitui.decoding import decode
from mcitui.errors import McituiError
from mcitui.plans.schema import Plan

BUILT_IN = Path(__file__).parent


class Listing(NamedTuple):
    key: str  # what `load` takes
    name: str
    trouble: str = ""  # why it cannot be used, if it cannot


def available() -> list[Listing]:
    """The built-in plans, `generic` first, then those in the user's plans folder."""
    built_in = sorted(BUILT_IN.glob("*.toml"), key=lambda path: (path.stem != "generic", path))
    listings = []
    for path in (*built_in, *sorted(settings.plans_folder().glob("*.toml"))):
        try:
            listings.append(Listing(path.stem, _read(path).name))
        except McituiError as error:
            listings.append(Listing(path.stem, path.name, str(error)))
    return listings


def load(name_or_path: str) -> Plan:
    """A built-in plan, one from the plans folder, or the file at a path."""
    file = f"{name_or_path}.toml"
    for path in (BUILT_IN / file, settings.plans_folder() / file, Path(name_or_path)):
        if path.is_file():
            return _completed(_read(path))
    raise McituiError(f"There is no plan {name_or_path}. See `mcitui plan list`.")


def _read(path: Path) -> Plan:
    try:
        return msgspec.convert(tomllib.loads(decode(path.read_bytes())), Plan)
    except (OSError, tomllib.TOMLDecodeError, msgspec.ValidationError) as error:
        raise McituiError(f"{path}: {error}") from error


def _completed(plan: Plan) -> Plan:
    generic = _read(BUILT_IN / "generic.toml")
    own = {report.key for report in plan.reports}
    return msgspec.structs.replace(
        plan,
        routes=plan.routes or generic.routes,
        positions=plan.positions or generic.positions,
        questions=plan.questions or generic.questions,
        reports=plan.reports + tuple(r for r in generic.reports if r.key not in own),
    )
