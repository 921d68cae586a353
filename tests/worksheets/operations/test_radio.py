import pytest

from mcitui.worksheets.operations import radio
from mcitui.worksheets.sheet import text_of
from tests.scenario import PLANS, Scenario
from tests.worksheets.looking import columns, read, row, table, tables


def look(drill):
    return radio.sheet(drill.incident, drill.now)


def test_giving_the_can_report_restarts_its_timer():
    drill = Scenario("polk-county")
    assert look(drill).blocks[0].title == "CAN report · not given · next due 1410"
    drill.wait(12)
    can = look(drill).blocks[0]
    assert (can.title, can.rows[0].tone) == ("CAN report · not given · DUE since 1410", "attention")
    drill.type(can.rows[0].do)
    assert look(drill).blocks[0].title == "CAN report · given 1412 · next due 1422"


def test_no_report_is_due_once_the_mci_is_over():
    drill = Scenario("polk-county")
    drill.type("/mci terminated")
    drill.wait(30)
    assert look(drill).blocks[0].title == "CAN report · not given"


def test_each_hospital_is_told_only_what_it_is_getting():
    drill = Scenario()
    drill.type("1 r > m1 uihc eta=9", "2 y > m2 uihc", "3 g > m3 mmh")
    drill.type(row(look(drill), "report:hospitals:MMH").do)
    sheet = look(drill)
    assert columns(table(sheet, "Hospital report"), "Hospital", "Given") == [
        ["UIHC", ""],
        ["Marengo", "1400"],
    ]
    (speech,) = read(sheet, "report:hospitals:UIHC", "Say")
    assert "2 (1 red, 1 yellow)" in speech
    assert "M1 at 1409" in speech


def test_the_latest_ten_greens_en_route_have_a_report():
    drill = Scenario()
    drill.type(*(f"{tag} g > m{tag} mmh" for tag in range(1, 14)), "/arrived 13", "14 r")
    reports = table(look(drill), "Patient report")
    assert columns(reports, "Tag") == [[str(tag)] for tag in range(12, 2, -1)]
    assert reports.title.endswith("10 of 12, unreported first")


def test_an_unreported_red_stays_on_top_of_a_busload_until_reported():
    drill = Scenario("brown-county")
    drill.type("1 r", "2..13 g", "1 > m1", "2..13 > bus1")
    title = next(report.title for report in drill.incident.plan.reports if report.key == "patient")
    assert columns(table(look(drill), title), "Tag")[0] == ["1"]
    drill.type("/report patient 1")
    assert ["1"] not in columns(table(look(drill), title), "Tag")


def test_a_report_that_is_due_before_transport_is_listed_while_the_patient_waits():
    drill = Scenario("nps")
    drill.type("1 r 30m chest")
    assert "chest" in read(look(drill), "report:patient:1", "Say")[0]


def test_a_report_given_under_an_old_tag_stays_given():
    drill = Scenario()
    drill.type("1 r > m1 uihc", "/report patient 1", "/retag 1 2")
    assert read(look(drill), "report:patient:2", "Given") == ["1400"]


@pytest.mark.parametrize("plan", PLANS)
def test_no_report_holds_a_patients_name(plan):
    drill = Scenario(plan)
    drill.type("/hospital gen General", '4869 r 34f Ruiz has a chest wound name="Ana Ruiz"')
    drill.type("4869 > m1 general" if plan in ("generic", "nps") else "4869 > m1")
    rows = [row for each in tables(look(drill)) for row in each.rows]
    said = " ".join(text_of(cell) for row in rows for cell in row.cells)
    assert "4869" in said
    assert "Ruiz" not in said
    assert "Ana " not in said
