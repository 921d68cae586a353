import pytest

from mcitui.worksheets.operations import command, directory
from tests.scenario import PLANS, Scenario
from tests.worksheets.looking import read, row, tables, titles


def look(drill):
    return directory.sheet(drill.incident, drill.now)


@pytest.mark.parametrize("plan", PLANS)
def test_every_name_and_phone_of_the_plan_is_there_and_ends_the_command_sheet(plan):
    drill = Scenario(plan)
    sheet, plan = look(drill), drill.incident.plan
    rows = [{*row.cells, ""} for table in tables(sheet) for row in table.rows]
    assert len(rows) == len(plan.hospitals) + len(plan.directory)
    for each in (*plan.hospitals, *plan.directory):
        assert any({each.name, each.phone} <= cells for cells in rows)
    assert titles(command.sheet(drill.incident, drill.now))[-len(sheet.blocks) :] == titles(sheet)


def test_an_added_hospital_shows_what_it_has():
    drill = Scenario("generic")
    drill.type("/hospital gen General trauma=2 minutes=0 +burn -helipad")
    has = "trauma level 2, burns, no helipad, 0 min away"
    assert read(look(drill), "directory:hospital:GEN", "Has") == [has]


def test_a_service_is_marked_as_called_from_the_directory():
    drill, key = Scenario(), "directory:ambulance:Johnson County Ambulance"
    drill.type(row(look(drill), key).do)
    assert read(look(drill), key, "Phone", "Status") == ["319-356-6800", "called 1400"]
