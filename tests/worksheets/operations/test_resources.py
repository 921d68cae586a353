from mcitui.worksheets.operations import resources
from tests.scenario import Scenario
from tests.worksheets.looking import columns, read, row, table, titles


def look(drill):
    return resources.sheet(drill.incident, drill.now)


def requests(drill):
    return table(look(drill), "Requests")


def test_a_request_goes_from_open_through_partly_filled_and_overdue_to_filled():
    drill = Scenario()
    drill.type("/request 3 als eta=10 from=Dispatch callback=555-0100")
    assert columns(requests(drill), "Time", "Request", "ETA", "Call-back", "Status") == [
        ["1400", "3 ALS", "1410", "555-0100", "open"]
    ]
    drill.wait(8)
    drill.type("/unit m1 als")
    assert columns(requests(drill), "Arrived", "Status", "Units") == [["1408", "1 of 3 in", "M1"]]
    drill.wait(6)
    assert columns(requests(drill), "Status") == [["1 of 3 in, OVERDUE 4m"]]
    assert requests(drill).rows[0].tone == "attention"
    drill.type(requests(drill).rows[0].do)
    assert columns(requests(drill), "Arrived", "Status") == [["1414", "filled"]]


def test_a_canceled_request_is_never_overdue():
    drill = Scenario()
    drill.type("/request 2 ambulance eta=5", "/cancel 1")
    drill.wait(30)
    assert columns(requests(drill), "Request", "Status") == [["2 ambulances", "canceled 1400"]]
    assert not requests(drill).rows[0].do


def test_amending_a_request_offers_the_minutes_still_to_go():
    drill = Scenario()
    drill.type('/request 2 bls eta=20 from="County Dispatch"')
    drill.wait(5)
    assert requests(drill).rows[0].edit == '/amend 1 count=2 eta=15 from="County Dispatch"'


def test_a_corrected_issue_replaces_the_first():
    drill = Scenario()
    drill.type("/supply 10 blankets to=Treatment")
    drill.wait(5)
    drill.type(table(look(drill), "Supplies").rows[0].edit.replace("/supply 10", "/supply 12"))
    assert columns(table(look(drill), "Supplies"), "Time", "Qty", "Item", "To") == [
        ["1400", "12", "blankets", "Treatment"]
    ]


def test_trailer_stock_counts_down_in_the_trailer_that_it_came_from():
    drill = Scenario("polk-county")
    drill.type("/supply 5 body bags store=mci-2", "/supply 4 body bags", "/supply 25 body bags")
    sheet = look(drill)
    counts = ("Stocked", "Issued", "On hand")
    assert read(sheet, "stock:MCI-1:Body bags", *counts) == ["24", "24", "0"]
    assert read(sheet, "stock:MCI-2:Body bags", *counts) == ["80", "10", "70"]
    assert row(sheet, "stock:MCI-1:Body bags").tone == "attention"


def test_a_plan_with_no_trailer_has_no_stock_table():
    assert "Trailer stock" not in titles(look(Scenario()))
