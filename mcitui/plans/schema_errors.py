"""Every key and value of a plan file that does not fit the schema, in plain words."""

from collections.abc import Iterator
from functools import cache
from typing import Any

import msgspec
from msgspec import inspect as kinds

from mcitui.plans.error_text import nearest, place, shown, suggest_value
from mcitui.plans.schema import STORED_COLORS_KEY, Plan, Route

_NAMING_KEYS = ("code", "key", "name", "number", "level", "item", "what")


def errors(document: dict[str, Any]) -> Iterator[str]:
    """msgspec stops at the first error and words it for programmers, so this walks the schema."""
    return _table(document, _plan(), where="")


@cache
def _plan() -> kinds.StructType:
    plan = kinds.type_info(Plan)
    assert isinstance(plan, kinds.StructType)
    return plan


def _table(table: dict[str, Any], kind: kinds.StructType, where: str) -> Iterator[str]:
    lead = f"{where}: " if where else ""
    fields = {field.name: field for field in kind.fields}
    hints = {field.name: field.type for field in msgspec.structs.fields(kind.cls)}
    meant = set()
    for stored_key, value in table.items():
        key = "colors" if stored_key == STORED_COLORS_KEY else stored_key
        if key not in fields:
            meant.add(nearest(key, fields))
            home = _home_of(key, table)
            advice = home or suggest_value(key, fields)
            if kind.cls is Route and not (home or nearest(key, fields)):
                advice += " To route by a condition, list it in [[flags]] and in the route's flags."
            yield f"{lead}{shown(key)} is not a key here. {advice}"
        elif not _fits(value, hints[key]):
            yield from _value(key, value, fields[key].type, where)
    for key, field in fields.items():
        if (
            field.required
            and table.keys().isdisjoint({key, field.encode_name})
            and key not in meant
        ):
            yield f"{lead}{key} is missing. Add it, as {_wanted(field.type)}."


def _value(key: str, value: object, kind: kinds.Type, where: str) -> Iterator[str]:
    lead, kind = f"{where}: " if where else "", _given(kind)
    item = kind.item_type if isinstance(kind, kinds.VarTupleType) else None
    if isinstance(kind, kinds.StructType):
        if isinstance(value, dict):
            yield from _table(value, kind, f"[{where[1:-1]}.{key}]" if where else f"[{key}]")
        else:
            yield f"{key} is {shown(value)}. Write it once, as [{key}] with single brackets."
    elif isinstance(item, kinds.StructType):
        if isinstance(value, list) and all(isinstance(table, dict) for table in value):
            yield from _tables(key, value, item, where)
        else:
            yield f"{lead}{key} must be a list of tables. Head each [[{key}]], in double brackets."
    elif isinstance(item, kinds.UnionType) and isinstance(value, list):
        table_kind = next(kind for kind in item.types if isinstance(kind, kinds.StructType))
        yield from _tables(key, value, table_kind, where)
    elif isinstance(item, kinds.LiteralType) and isinstance(value, list):
        for word in (word for word in value if word not in item.values):
            advice = suggest_value(shown(word), map(str, item.values))
            yield f"{lead}{key} has {shown(word)}. {advice}"
    elif isinstance(kind, kinds.LiteralType) and key == "format":
        yield f"format is {shown(value)}, but this mcitui reads format 1. Get a newer mcitui."
    elif isinstance(kind, kinds.LiteralType):
        yield f"{lead}{key} is {shown(value)}. {suggest_value(shown(value), map(str, kind.values))}"
    else:
        yield f"{lead}{key} is {shown(value)}. It must be {_wanted(kind)}."


def _tables(key: str, tables: list[Any], kind: kinds.StructType, where: str) -> Iterator[str]:
    within = f"{where}, " if where else ""
    for number, table in enumerate(tables, start=1):
        if isinstance(table, dict) and not _fits(table, kind.cls):
            name = next((table[naming] for naming in _NAMING_KEYS if naming in table), "")
            yield from _table(table, kind, within + place(key, number, name))


def _fits(value: object, hint: Any) -> bool:
    try:
        msgspec.convert(value, hint)
    except msgspec.ValidationError:
        return False
    return True


def _given(kind: kinds.Type) -> kinds.Type:
    """TOML has no null, so an optional key's type is its other half."""
    if isinstance(kind, kinds.UnionType):
        return next(half for half in kind.types if not isinstance(half, kinds.NoneType))
    return kind


def _wanted(kind: kinds.Type) -> str:
    match _given(kind):
        case kinds.BoolType():
            return "true or false, with no quotes"
        case kinds.IntType(ge=low, le=high):
            return f"a whole number from {low} to {high}, with no quotes"
        case kinds.FloatType(ge=low, le=high):
            return f"a number from {low} to {high}, with no quotes"
        case kinds.TupleType(item_types=(kinds.IntType(), _)):
            return "two whole numbers, such as [0, 60]"
        case kinds.TupleType():
            return "two numbers from 0 to 9999, such as [204, 208]"
        case kinds.VarTupleType(item_type=kinds.VarTupleType()):
            return 'a list of lists, such as [["first"], ["second", "third"]]'
        case kinds.VarTupleType(item_type=kinds.StructType()):
            return "a list of tables"
        case kinds.VarTupleType():
            return 'a list of text in quotes, such as ["first", "second"]'
    return "text in quotes"


def _home_of(key: str, table: dict[str, Any]) -> str:
    """A key joins the heading above it, so a right key in the wrong place is a common mistake."""
    homes = []
    for field in _plan().fields:
        kind, heading = _given(field.type), f"under [{field.name}]"
        if isinstance(kind, kinds.VarTupleType):
            kind, heading = kind.item_type, f"under [[{field.name}]]"
        if key == field.name:
            homes.append("at the top, before the first [heading]")
        if isinstance(kind, kinds.StructType) and any(key == own.name for own in kind.fields):
            # If only the heading is missing, its required keys will be here too.
            required = {own.encode_name for own in kind.fields if own.required}
            homes += [heading] if required <= table.keys() else []
    return f"It belongs {' or '.join(homes)}." if homes else ""
