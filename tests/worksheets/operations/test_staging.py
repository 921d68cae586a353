from msgspec.structs import replace

from mcitui.plans.schema import Timers
from mcitui.worksheets.operations import staging
from tests.scenario import Scenario, built_in
from tests.worksheets.looking import columns, read, row, table


def look(drill):
    return staging.sheet(drill.incident, drill.now)


def press(drill, unit):
    drill.type(row(look(drill), f"unit:{unit}").do)


def test_one_key_moves_a_unit_round_from_inbound_to_staged_again():
    drill = Scenario()

    def m1():
        return read(look(drill), "unit:M1", "Status", "Since", "Trips", "On task")

    drill.type("/unit m1 als agency=Marengo phone=555-0100 eta=5")
    assert m1() == ["inbound, ETA 1405", "1400", "", ""]
    drill.wait(6)
    assert m1()[0] == "inbound, ETA 1405, OVERDUE"
    press(drill, "M1")
    assert m1() == ["staged", "1406", "", "0m"]
    drill.wait(4)
    drill.type("1 r > m1 uihc eta=20")
    assert m1() == ["to UIHC, ETA 1430", "1410", "1", "4m"]
    drill.wait(22)
    press(drill, "M1")
    assert m1() == ["at UIHC", "1432", "1", "26m"]
    drill.wait(40)
    press(drill, "M1")
    assert m1() == ["staged", "1512", "1", "1h06"]
    drill.type("/release m1")
    assert m1() == ["released", "1512", "1", ""]
    sheet = look(drill)
    assert row(sheet, "unit:M1").edit == "/crew M1 als agency=Marengo phone=555-0100"
    assert columns(table(sheet, "Trips"), "Departed", "Arrived", "To", "Patients") == [
        ["1410", "1432", "UIHC", "1 red"]
    ]


def test_units_are_counted_by_type_and_the_staged_are_listed_first():
    drill = Scenario()
    drill.type("/request 4 als", "/unit m1 als", "/unit m2 als", "/unit b3 bls eta=9")
    drill.type("1 r > m1 uihc", "2 g > x9 mmh")
    sheet = look(drill)
    headings = ("Type", "Requested", "Staged", "Inbound", "En route")
    assert columns(sheet.blocks[1], *headings) == [
        ["ALS", "2", "1", "", "1"],
        ["BLS", "", "", "1", ""],
        ["Not given", "", "", "", "1"],
    ]
    assert columns(sheet.blocks[0], "Unit") == [["M2"], ["B3"], ["M1"], ["X9"]]


def test_a_crew_past_the_plans_limit_is_offered_rehab():
    drill = Scenario(replace(built_in("generic"), timers=Timers(rehab=45)))
    drill.type("/unit e1 engine")
    drill.wait(44)
    assert not row(look(drill), "unit:E1").do
    drill.wait(1)
    assert read(look(drill), "unit:E1", "Status") == ["staged, REHAB DUE"]
    press(drill, "E1")
    assert read(look(drill), "unit:E1", "Status", "On task") == ["rehab", ""]
