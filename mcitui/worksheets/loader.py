"""Imports a worksheet that `mcitui.catalog` names, only when it is first needed."""

from collections.abc import Callable, Mapping
from datetime import datetime
from importlib import import_module
from typing import Any

from mcitui.catalog.sheets import SHEETS
from mcitui.incident import Incident
from mcitui.worksheets.sheet import Form


def load_worksheet(path: str) -> Callable[..., Any]:
    module, _, function = path.rpartition(".")
    worksheet: Callable[..., Any] = getattr(import_module(f"mcitui.worksheets.{module}"), function)
    return worksheet


def build_forms(
    name: str,
    incident: Incident,
    now: datetime,
    options: Mapping[str, object],
    *,
    in_packet: bool = False,
) -> list[Form]:
    """The forms of the printed sheet with this name. In the packet, an unused sheet has none."""
    spec = SHEETS[name]
    arguments = (options[key] for key in spec.options)
    brief = {"brief": True} if in_packet and spec.brief else {}
    built = load_worksheet(spec.worksheet)(incident, now, *arguments, **brief)
    return built if isinstance(built, list) else [built] if built else []
