from mcitui.worksheets.operations import treatment
from tests.scenario import Scenario
from tests.worksheets.looking import columns, fields, read, row, table, titles


def look(drill):
    return treatment.sheet(drill.incident, drill.now)


def test_a_head_count_that_differs_from_the_tally_is_marked_either_way():
    drill = Scenario()
    drill.type("1..3 r", "4..5 y", "6 g", "/count r 4", "/count y 1", "/count g 1")
    sheet = look(drill)
    headings = ("Still here", "Head count", "Against the tally")
    assert read(sheet, "count:red", *headings) == ["3", "4", "1 NOT TALLIED"]
    assert read(sheet, "count:yellow", *headings) == ["2", "1", "1 NOT FOUND"]
    assert read(sheet, "count:green", *headings) == ["1", "1", "agrees"]
    assert [row(sheet, f"count:{c}").tone for c in ("red", "green")] == ["attention", "plain"]


def test_someone_who_left_after_the_count_is_no_difference():
    drill = Scenario()
    drill.type("1..3 r", "/count r 3")
    drill.wait(5)
    drill.type("1 > m1 uihc")
    headings = ("Tallied", "Still here", "Against the tally")
    assert read(look(drill), "count:red", *headings) == ["3", "2", "agreed then"]


def test_every_count_keeps_its_time():
    drill = Scenario()
    for heads in (5, 3, 0):
        drill.type(f"/count r {heads}")
        drill.wait(10)
    sheet = look(drill)
    headings = ("Head count", "At", "Earlier counts")
    assert read(sheet, "count:red", *headings) == ["0", "1420", "5 at 1400, 3 at 1410"]
    assert row(sheet, "count:red").edit == "/count red 0"


def test_new_needs_leave_the_manager_standing():
    drill = Scenario()
    drill.type('/area y manager="L. Chen" needs=splints', "/area y needs=oxygen")
    sheet = look(drill)
    assert read(sheet, "area:yellow", "Manager", "Wants and needs") == ["L. Chen", "oxygen"]
    assert row(sheet, "area:yellow").edit == '/area yellow manager="L. Chen" needs=oxygen'


def test_one_key_records_a_reassessment_that_is_due():
    drill = Scenario("nps")
    drill.type("1 g", "2 r")
    drill.wait(14)
    assert not table(look(drill), "Reassessments").rows
    drill.wait(1)
    due = table(look(drill), "Reassessments")
    assert columns(due, "Tag", "Ago") == [["2", "15m"], ["1", "15m"]]
    drill.type(due.rows[0].do)
    assert columns(table(look(drill), "Reassessments"), "Tag") == [["1"]]
    assert drill["2"].category == "red"


def test_a_plan_with_no_reassessment_timer_has_no_such_table():
    assert titles(look(Scenario())) == ["Counts", "Area managers", "Morgue", "Kept by"]


def test_the_dead_stay_in_the_count_once_the_morgue_has_them():
    drill = Scenario()
    drill.type("1 b", "2 b", "/morgue 1 north shoulder", "/count black 2")
    sheet = look(drill)
    assert columns(table(sheet, "Morgue"), "Where") == [["north shoulder"], ["NOT ACCOUNTED FOR"]]
    assert read(sheet, "count:black", "Still here", "Against the tally") == ["2", "agrees"]
    drill.type(row(sheet, "morgue:2").do)
    assert drill["2"].status == "morgue"


def test_the_dead_and_the_expectant_are_told_apart_where_both_are_gray():
    drill = Scenario("brown-county")
    drill.type("1 gray", "2 b", "3 b")
    sheet = look(drill)
    assert read(sheet, "count:gray", "Area", "Tallied") == ["GRAY (expectant)", "1"]
    assert read(sheet, "count:black", "Area", "Tallied") == ["GRAY (dead)", "2"]


def test_the_sheet_names_its_keeper():
    drill = Scenario("san-benito")
    drill.type("/assign treatment L. Chen agency=AMR")
    assert fields(look(drill))["Treatment Unit Leader"].value == "L. Chen, AMR"


def test_secondary_triage_is_counted_apart_from_primary():
    drill = Scenario("polk-county")
    drill.type("1 r 40m", "2 r 5f", "/triage 1 sort gcs=15 rr=20 sbp=80")
    sheet = treatment.sheet(drill.incident, drill.now)
    assert read(sheet, "triage:red", "Primary", "Secondary") == ["2", "0"]
    assert read(sheet, "triage:yellow", "Primary", "Secondary") == ["0", "1"]
    assert [row.edit for row in table(sheet, "Secondary triage due").rows] == [
        "/triage 2 jumpstart"
    ]
