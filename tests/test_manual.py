"""The manual's examples run, its links lead somewhere, and its tables leave nothing out."""

import re
from pathlib import Path

import pytest

from mcitui.common.errors import InputError
from mcitui.parser import COMMANDS
from mcitui.worksheets.operations.status import as_json
from tests.scenario import Scenario

ROOT = Path(__file__).parents[1]
ENTRY_LINE = ROOT / "docs" / "entry-line.md"
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def examples(page):
    blocks = re.findall(r"(?ms)^ *```mcitui\n(.*?)^ *```", page.read_text(encoding="utf-8"))
    return [line for block in blocks for line in block.splitlines() if line.strip()]


def run(page):
    drill = Scenario("iowa-county")
    drill.wait(10)  # so that @1402 has come
    for line in examples(page):
        try:
            drill.type(line)
        except InputError as refusal:
            pytest.fail(f"{page.name}: {line}: {refusal}")
    return drill


def keys_in(value):
    if isinstance(value, dict):
        return set(value).union(*map(keys_in, value.values()))
    return set().union(*map(keys_in, value)) if isinstance(value, list) else set()


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text(encoding="utf-8"))
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file_and_its_heading(page):
    for link in re.findall(r"\]\((?!https:)([^)]+)\)", page.read_text(encoding="utf-8")):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.is_file(), link
        assert not anchor or anchor in anchors(target), link


@pytest.mark.parametrize("page", list(filter(examples, PAGES)), ids=lambda page: page.name)
def test_no_example_line_is_refused(page):
    run(page)


def test_every_command_that_records_is_in_a_table_and_every_command_named_exists():
    rows = re.findall(r"(?m)^\| `/.*", ENTRY_LINE.read_text(encoding="utf-8"))
    named = set(re.findall(r"`/([a-z!-]+)", " ".join(rows)))
    assert named == {name for name, command in COMMANDS.items() if command.reader}


def test_every_key_of_the_json_is_explained():
    drill = run(ENTRY_LINE)
    section = ENTRY_LINE.read_text(encoding="utf-8").partition("### `status --json`")[2]
    state = as_json(drill.incident, drill.now)
    wanted = keys_in(state) | {problem["kind"] for problem in state["problems"]}
    assert wanted - set(re.findall(r"`(\w+)`", section)) == set()
