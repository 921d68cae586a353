"""docs/plans.md and docs/plan-keys.md keep up with the format."""

import re
from pathlib import Path

import pytest
from msgspec import inspect as kinds

from mcitui.plans import loader, schema
from mcitui.plans.report_blanks import BLANKS
from mcitui.rules.plan_warnings import likely_mistakes

DOCS = Path(__file__).parents[2] / "docs"
GUIDE = (DOCS / "plans.md").read_text(encoding="utf-8")
KEYS = (DOCS / "plan-keys.md").read_text(encoding="utf-8")
SECTIONS = {
    heading.strip("`[]"): body
    for heading, body in re.findall(r"(?ms)^## ([^\n]+)\n(.*?)(?=^##|\Z)", KEYS)
}


def tables(kind, name):
    yield name, kind
    for field in kind.fields:
        inner = getattr(field.type, "item_type", getattr(field.type, "types", [field.type])[0])
        if isinstance(inner, kinds.StructType):
            yield from tables(inner, f"{name}.{field.name}".removeprefix("Top of the file."))


TABLES = dict(tables(kinds.type_info(schema.Plan), "Top of the file"))


@pytest.mark.parametrize("name", TABLES)
def test_every_key_is_explained_and_no_other(name):
    keys = "".join(re.findall(r"(?m)^\| ([*`][^|]*)\|", SECTIONS[name]))
    fields = [
        field
        for field in TABLES[name].fields
        if name != "Top of the file" or field.name not in TABLES
    ]
    assert set(re.findall(r"`(\w+)`", keys)) == {field.name for field in fields}
    assert set(re.findall(r"\*\*`(\w+)`", keys)) == {
        field.name for field in fields if field.required
    }
    for field in fields:
        for choice in getattr(field.type, "values", ()):
            assert str(choice) in SECTIONS[name]


def test_every_blank_group_and_kind_of_evidence_is_listed():
    blanks = BLANKS["hospital"] + BLANKS["patient"]
    assert set(re.findall(r"`\{(\w+)\}`", KEYS)) == set(blanks)
    assert all(f"`{word}`" in KEYS for word in schema.EVIDENCE + schema.BUILT_IN_GROUPS)


def test_the_recipes_make_a_plan(tmp_path):
    path = tmp_path / "recipes.toml"
    path.write_text("".join(re.findall(r"(?s)```toml(.*?)```", GUIDE)))
    plan = loader.read(path)
    assert (len(plan.levels), len(plan.default_beds), len(plan.routes)) == (2, 3, 3)
    assert list(likely_mistakes(plan)) == []
