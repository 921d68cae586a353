"""What must hold of every live worksheet, under every plan."""

from collections import Counter
from contextlib import suppress
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mcitui.common.errors import InputError
from mcitui.model import COLORS, Category
from mcitui.parser.result import MissingArgument, NeedsAnswer
from mcitui.worksheets.operations import (
    checklists,
    command,
    hospitals,
    radio,
    resources,
    routing,
    staging,
    tally,
    treatment,
)
from tests.scenario import PLANS, Scenario
from tests.worksheets.looking import fields, on_screen, table, tables, width
from tests.worksheets.scenes import busy

MODULES = (routing, command, treatment, resources, staging, checklists, radio)

played = cache(busy)


def sheets(drill):
    return [module.sheet(drill.incident, drill.now) for module in MODULES]


def does_something(parsed):
    return parsed.events or parsed.action


def stops(sheet):
    """Wherever the cursor can rest."""
    return [*(row for each in tables(sheet) for row in each.rows), *fields(sheet).values()]


@pytest.mark.parametrize("plan", PLANS)
def test_every_do_line_is_accepted_and_does_something(plan):
    drill = played(plan)
    lines = {stop.do for sheet in sheets(drill) for stop in stops(sheet) if stop.do}
    assert len(lines) > 50
    assert [line for line in lines if not does_something(drill.preview(line))] == []


@pytest.mark.parametrize("plan", PLANS)
def test_every_edit_line_is_accepted_or_waits_only_for_its_blanks(plan):
    drill = played(plan)
    lines = {stop.edit for sheet in sheets(drill) for stop in stops(sheet) if stop.edit}
    assert len(lines) > 50
    for line in lines:
        with suppress(MissingArgument, NeedsAnswer):
            assert drill.preview(line).text


@pytest.mark.parametrize("plan", PLANS)
def test_every_table_fits_80_columns_and_every_row_has_its_own_key(plan):
    for sheet in sheets(played(plan)):
        keys = Counter(row.key for each in tables(sheet) for row in each.rows)
        assert [key for key, count in keys.items() if count > 1] == []
        for each in tables(sheet):
            # Free text needs some room too.
            texts = sum(c.wraps and not c.optional and c.only != "paper" for c in each.columns)
            assert width(each) + 12 * texts <= 78, each.title


@pytest.mark.parametrize("plan", PLANS)
def test_every_empty_table_says_what_to_type(plan):
    empty = [each for sheet in sheets(Scenario(plan)) for each in tables(sheet) if not each.rows]
    assert empty
    assert [
        each.title for each in empty if "/" not in each.empty and "4869" not in each.empty
    ] == []


tags = st.sampled_from(["1", "2", "3", "4", "5", "6"])
units = st.sampled_from(["m1", "m2", "pd"])
codes = st.sampled_from(["uihc", "mcr", "mmh"])
colors = st.sampled_from(["r", "y", "g", "gray", "b"])


def typed(template, *parts):
    return st.builds(template.format, *parts)


entries = st.one_of(
    typed("{} {}", tags, colors),
    typed("{} {} > {} {}", tags, colors, units, codes),
    typed("{} > {} {}", tags, units, codes | st.just("?")),
    typed("{} > {}", tags, codes),
    typed("/same {} {}", tags, tags),
    typed("/{} {}", st.sampled_from(["arrived", "morgue", "return"]), tags),
    typed("/release {} {}", tags, st.sampled_from(["ama", "uninjured"])),
    typed("/beds {} 1 2 ?", codes),
    typed("/divert {}", codes),
    st.sampled_from(["/undo", "/undo", "/redo", "/wave", "? y"]),
)


def sent(shown):
    """From a row of the hospital board, where `2+1/5` is two sent."""
    figures = [shown.get(heading, "") for heading in ("RED", "YELLOW", "GREEN", "Other")]
    return [int(each.partition("/")[0].partition("+")[0] or 0) for each in figures]


def by_color(patients):
    counts = [sum(patient.category is color for patient in patients) for color in COLORS]
    return [*counts, len(patients) - sum(counts)]


@settings(max_examples=60)
@given(st.lists(st.tuples(entries, st.sampled_from([0, 1, 7])), min_size=10, max_size=40))
def test_the_tally_routing_treatment_and_header_agree_after_any_entries(steps):
    drill = Scenario()
    for line, minutes in steps:
        with suppress(InputError):
            drill.type(line)
        drill.wait(minutes)
    incident = drill.incident
    injured = [patient for patient in incident.patients if not patient.uninjured]
    gone = [patient for patient in injured if patient.legs]

    assert +incident.counts == Counter(patient.category for patient in injured)

    areas = on_screen(table(treatment.sheet(incident, drill.now), "Counts"))
    for category in Category:
        shown = areas.get(f"count:{category}", {"Tallied": "0", "Still here": "0"})
        same = [patient for patient in injured if patient.category is category]
        there = ("on_scene", "morgue") if category is Category.BLACK else ("on_scene",)
        assert int(shown["Tallied"]) == len(same)
        assert int(shown["Still here"]) == sum(p.status in there and not p.legs for p in same)

    sheet = routing.sheet(incident, drill.now)
    board = on_screen(table(sheet, "Hospitals"))
    brief = on_screen(hospitals.brief_board(incident, drill.now))
    for code in incident.hospitals:
        expected = by_color([patient for patient in gone if patient.destination == code])
        assert sent(board[f"hospital:{code}"]) == expected
        assert sent(brief[f"hospital:{code}"])[:3] == expected[:3]
    assert sent(board.get("hospitals:total", {})) == by_color(gone)
    listed = [row.patient for part in tally.sheet(incident, drill.now).blocks for row in part.rows]
    waiting = {patient.tag for patient in injured if patient.waiting}
    assert sorted(listed) == sorted(patient.tag for patient in incident.patients)
    assert set(listed[: len(waiting)]) == waiting
    if incident.scene.wave > 1:
        waves = [row for row in table(sheet, "By wave").rows if row.tone == "total"]
        assert sum(int(row.cells[-1]) for row in waves) == len(gone)

    for each in (sheet, staging.sheet(incident, drill.now)):
        for stop in stops(each):
            assert not stop.do or does_something(drill.preview(stop.do))
