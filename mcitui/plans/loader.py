"""Finds a plan by name or path, and reads it into a complete, checked Plan."""

import tomllib
from pathlib import Path

import msgspec

from mcitui import settings
from mcitui.decoding import decode
from mcitui.errors import McituiError
from mcitui.plans.schema import Plan

BUILT_IN = Path(__file__).parent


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
