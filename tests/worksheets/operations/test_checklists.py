import pytest

from mcitui.worksheets.operations import checklists
from tests.scenario import PLANS, Scenario
from tests.worksheets.looking import columns, read, row, tables


def look(drill, position=""):
    return checklists.sheet(drill.incident, drill.now, position)


@pytest.mark.parametrize("plan", PLANS)
def test_every_duty_of_every_position_is_listed(plan):
    drill = Scenario(plan)
    rows = (row for table in tables(look(drill)) for row in table.rows)
    duties = [duty for position in drill.incident.plan.positions for duty in position.duties]
    assert [row.cells[-1] for row in rows if row.key.startswith("duty:")] == duties


def test_one_key_ticks_a_duty_with_the_time_and_the_same_key_unticks_it():
    drill, key = Scenario("generic"), "duty:transport:2"
    drill.type("/assign transport Ortiz")
    drill.wait(4)
    drill.type(row(look(drill), key).do)
    sheet = look(drill, "transport")
    assert read(sheet, key, "Done", "Time") == ["[x]", "1404"]
    assert sheet.blocks[0].title == "Transport Unit Leader · Ortiz · 1 of 7 done"
    drill.type(row(sheet, key).do)
    assert read(look(drill), key, "Done", "Time") == ["[ ]", ""]


def test_my_lines_of_reporting_follow_my_checklist():
    drill = Scenario("generic")
    drill.type("/assign medical Haas")
    assert columns(look(drill, "transport").blocks[1], "Who", "Position", "Name", "Since") == [
        ["I report to", "Medical Group Supervisor", "Haas", "1400"],
        ["Reports to me", "Staging Manager", "", ""],
    ]


def test_a_position_with_no_duties_shows_only_to_its_holder():
    drill = Scenario("nps")
    assert look(drill, "food").blocks[0].title == "Food Supplier"
    assert all(block.title != "Food Supplier" for block in look(drill).blocks)
