from mcitui.worksheets.operations import hospitals, routing
from tests.scenario import Scenario
from tests.worksheets.looking import columns, on_screen, read, row, table, titles, width

COLORS = ("RED", "YELLOW", "GREEN")


def look(drill):
    return routing.sheet(drill.incident, drill.now)


def test_one_key_sends_the_next_load_and_the_next_red_goes_elsewhere():
    drill = Scenario()
    drill.type("1 y 40m", "2 r 30f", "3 r 50m", "/unit m1 als", "/unit m2 als")
    sheet = look(drill)
    assert read(sheet, "next:2", "Category", "Who", "Unit", "To") == ["RED", "2", "M1", "UIHC"]
    assert "trauma center" in read(sheet, "next:2", "Why")[0]
    assert read(sheet, "next:1", "Who") == ["1"]
    drill.type(row(sheet, "next:2").do)
    assert (drill["2"].unit, drill["2"].destination) == ("M1", "UIHC")
    assert read(look(drill), "next:3", "Who", "Unit", "To") == ["3", "M2", "Mercy CR"]


def test_with_no_unit_staged_the_next_load_offers_a_check_in():
    drill = Scenario()
    drill.type("1 r")
    load = row(look(drill), "next:1")
    assert (load.do, load.edit) == ("", "/unit")


def test_beds_less_patients_is_what_is_left_even_after_a_new_poll():
    drill = Scenario()
    drill.type("1 r > m1 uihc", "2 r > m2 uihc", "/beds uihc 3 ? any", "3 r > m3 uihc")
    drill.type("4 r", "4 > uihc", "5 y > m4 uihc")
    sheet = look(drill)
    assert read(sheet, "hospital:UIHC", *COLORS, "All") == ["3+1/5", "1", "0/any", "4"]
    assert row(sheet, "hospital:UIHC").edit == "/beds UIHC 1 ? any"


def test_one_number_for_all_colors_is_shown_and_offered_again_as_one_number():
    drill = Scenario()
    drill.type("/beds uihc total=12", "1 r > m1 uihc", "2,3 g > m2 uihc")
    sheet = look(drill)
    assert read(sheet, "hospital:UIHC", *COLORS, "All", "Load") == ["1", "0", "2", "3/12", "25%"]
    assert row(sheet, "hospital:UIHC").edit == "/beds UIHC total=9"
    assert hospitals.beds_left(drill.incident, drill.incident.hospitals["UIHC"]) == "9 in all"


def test_an_overloaded_hospital_is_marked_with_its_load():
    drill = Scenario()
    drill.type("/beds mmh 0 1 3", "1 y > m1 mmh", "2 y > m2 mmh", "3 g > m3 mmh")
    sheet = look(drill)
    assert read(sheet, "hospital:MMH", "Load", "Remarks") == ["75%", "red full, yellow 1 over"]
    marengo = row(sheet, "hospital:MMH")
    assert marengo.tone == "attention"
    assert [cell.bar for cell in marengo.cells if getattr(cell, "bar", None)] == [0.75]


def test_each_status_shows_its_age():
    drill = Scenario()
    drill.type("/divert stl", "/beds uihc 1 1 1")
    drill.wait(16)
    drill.type("/beds stl 1 1 1", "/open mcr")
    sheet = look(drill)
    assert read(sheet, "hospital:STL", "Status") == ["DIVERT 16m"]
    assert read(sheet, "hospital:UIHC", "Status", "Remarks") == ["open 16m", "old status"]
    assert read(sheet, "hospital:MCR", "Status", "Remarks") == ["open 0m", ""]
    assert read(sheet, "hospital:MMH", "Status") == ["no report"]
    drill.type(row(sheet, "status:STL").edit)
    assert read(look(drill), "hospital:STL", "Status") == ["open 0m"]


def test_children_self_presenters_and_unused_hospitals_show():
    drill = Scenario()
    assert read(look(drill), "hospital:MCR", "All") == ["0"]
    drill.type("1 r 7m > m1 uihc", "2 y 40f > m2 uihc", "/self uihc 12")
    sheet = look(drill)
    assert read(sheet, "hospital:UIHC", "All", "Kids", "Self") == ["2", "1", "12"]
    assert read(sheet, "hospital:MCR", "All") == ["unused"]
    assert row(sheet, "self:UIHC").edit == "/self UIHC 12"


def test_the_total_takes_in_the_untriaged_and_those_with_no_destination():
    drill = Scenario()
    drill.type("1 r > m1 uihc", "2 > m2 uihc", "3 y > m3 ?")
    sheet = look(drill)
    assert read(sheet, "elsewhere:", "Hospital", "YELLOW") == ["Not known", "1"]
    assert read(sheet, "hospitals:total", *COLORS, "Other", "All") == ["1", "1", "0", "1", "3"]


def test_waves_are_counted_in_the_plans_own_letters():
    drill = Scenario("san-benito")
    drill.type("1,2 i > m1 hhh", "3 d > m2 slh", "/wave", "4 g > m3 hhh")
    assert columns(table(look(drill), "By wave"), "Wave", "Hospital", "I", "D", "M") == [
        ["1", "Hazel Hawkins", "2", "0", "0"],
        ["1", "St. Louise", "0", "1", "0"],
        ["1", "Total", "2", "1", "0"],
        ["2", "Hazel Hawkins", "0", "0", "1"],
        ["2", "Total, from 1400", "0", "0", "1"],
    ]


def test_a_plan_without_waves_has_no_table_of_them():
    assert "By wave" not in titles(look(Scenario()))


def test_a_diverted_load_is_inbound_only_to_its_new_hospital_until_it_arrives():
    drill = Scenario()
    drill.type("1 y", "2 g", "1,2 > m1 uihc eta=15", "1 > mcr")
    inbound = table(look(drill), "Inbound")
    assert columns(inbound, "Unit", "To", "ETA", "Patients", "Tags") == [
        ["M1", "Mercy CR", "1415", "1 yellow, 1 green", "1, 2"]
    ]
    drill.type(inbound.rows[0].do)
    assert drill["1"].status == drill["2"].status == "arrived"
    assert "Inbound to hospitals" not in titles(look(drill))


def test_confirming_one_trip_leaves_the_units_other_trip_unconfirmed():
    drill = Scenario()
    drill.type("1 r > m1 uihc")
    drill.wait(40)
    drill.type("2 r > m1 mcr")
    drill.type(row(look(drill), "load:1").do)
    assert (drill["1"].status, drill["2"].status) == ("arrived", "en_route")


def test_a_transfer_is_listed_and_counts_at_the_second_hospital():
    drill = Scenario()
    drill.type("1 y > m1 mmh", "/arrived 1")
    drill.wait(30)
    drill.type("1 > m2 uihc")
    sheet = look(drill)
    assert columns(table(sheet, "Transfers"), "Tag", "From", "To", "Unit", "Departed") == [
        ["1", "Marengo", "UIHC", "M2", "1430"]
    ]
    assert read(sheet, "hospital:UIHC", "YELLOW") == ["1"]


def test_the_table_beside_the_tally_never_walks_the_patients(monkeypatch):
    drill = Scenario()
    drill.type("/beds uihc 3 5 ?", "1 r > m1 uihc")
    monkeypatch.delattr(type(drill.incident), "patients")
    shown = on_screen(hospitals.brief_board(drill.incident, drill.now))["hospital:UIHC"]
    assert [shown[each] for each in ("Hospital", *COLORS)] == ["UIHC", "1/3", "0/5", "0"]


def test_the_table_beside_the_tally_fits_44_columns_and_keeps_the_divert():
    drill = Scenario("generic")
    drill.type("/hospital verylongcodename The Regional Medical Center", "/divert regional")
    for line in (
        "/beds regional 1000 1000 any",
        "1..300 r > bus1 regional",
        "301..600 y > bus2 regional",
    ):
        drill.type(line)
        drill.wait(400)
        beside = hospitals.brief_board(drill.incident, drill.now)
        assert width(beside) - (len(beside.columns) - 1) <= 44  # with gaps of one
        assert beside.rows[0].cells[-1].startswith("DIVERT")
