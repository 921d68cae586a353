from mcitui.model import DETAILS
from mcitui.worksheets.operations import command
from tests.scenario import Scenario
from tests.worksheets.looking import columns, fields, read, row, table, titles


def look(drill):
    return command.sheet(drill.incident, drill.now)


def field(drill, label):
    return fields(look(drill))[label]


def test_the_plan_advises_and_only_the_user_declares():
    drill = Scenario()
    drill.type("1..5 g")
    assert field(drill, "MCI status").value == "not declared"
    drill.type("6 g")
    assert field(drill, "MCI status").value == "not declared; an MCI by the plan (6 patients)"
    assert field(drill, "Alarm level").value == "none called; the plan calls for 3rd alarm"
    drill.type(field(drill, "MCI status").edit, field(drill, "Alarm level").edit)
    assert field(drill, "MCI status").value == "declared 1400"
    assert field(drill, "Alarm level").value == "3rd alarm at 1400"
    blocks = command.sheet(drill.incident, drill.now).blocks
    (calls,) = (block for block in blocks if block.title == "What 3rd alarm calls for")
    assert any("Launch one helicopter" in item for item in calls.paragraphs)


def test_the_shortfall_is_what_is_neither_here_nor_coming():
    drill = Scenario()
    drill.type("/estimate 12 red=3", "/unit m1 als", "/request 4 als")
    assert field(drill, "Size-up").edit == "/estimate 12 red=3"
    assert field(drill, "Ambulances").value == "10 called for: 1 arrived, 4 coming, 5 SHORT"
    drill.type(field(drill, "Ambulances").edit)
    assert field(drill, "Ambulances").value == "10 called for: 1 arrived, 9 coming"


def test_a_figure_that_is_not_the_agencys_is_labeled_an_estimate():
    drill = Scenario("polk-county")
    drill.type("1..6 r")
    assert field(drill, "Ambulances").value.startswith("10 needed (our estimate)")


def test_a_service_that_cannot_come_is_marked_and_the_next_is_offered():
    drill = Scenario()
    drill.type("/estimate 7", "/box ladora")
    card = {each.cells[1]: each for each in table(look(drill), "Box 4").rows}
    assert "Johnson County Ambulance" not in card
    assert card["East Poweshiek (Brooklyn) Ambulance"].cells[3] == "by request"
    drill.type(card["Blairstown Ambulance"].do, card["Belle Plaine Ambulance"].edit)
    calls = columns(table(look(drill), "Box 4"), "Call", "Phone", "Status")
    assert ["Blairstown Ambulance", "319-472-2337", "called 1400"] in calls
    assert ["Belle Plaine Ambulance", "319-472-2337", "cannot come 1400"] in calls
    stand_in = "Johnson County Ambulance, in place of Belle Plaine Ambulance"
    assert calls[-1] == [stand_in, "319-356-6800", "TO CALL"]


def test_a_notification_falls_due_is_stamped_and_can_be_taken_back():
    drill = Scenario("nps")

    def told():
        return read(look(drill), "notify:county", "Told")[0]

    drill.type("/estimate 20")
    assert told() == "at 21 patients"
    drill.type("/estimate 21")
    assert told() == "DUE"
    drill.wait(3)
    drill.type(row(look(drill), "notify:county").do, "1 r")
    assert told() == "1403"
    drill.type(row(look(drill), "notify:county").edit)
    assert (told(), drill["1"].category) == ("DUE", "red")


def test_every_detail_of_the_scene_shows_and_is_corrected_from_what_stands():
    drill = Scenario()
    drill.type('/set hazards "Diesel, [power] lines"')
    shown = fields(look(drill))
    assert set(DETAILS.values()) <= shown.keys()
    assert shown["Incident name"].value == "I-80 bus"
    assert shown["Hazards"].edit == '/set hazards "Diesel, [power] lines"'


def test_benchmarks_come_from_the_record_until_they_are_stated():
    drill = Scenario()
    drill.type("1 r", "2 g")
    drill.wait(9)
    drill.type("1 > m1 uihc", "@1405 /benchmark triage-complete")
    labels = ("Triage begun", "Triage complete", "Last red gone", "Patients cleared")
    values = [field(drill, label).value for label in labels]
    assert values == ["1400 (from the tally)", "1405", "1409 (from the tally)", ""]


def test_the_tree_shows_who_holds_what_since_when_and_command_is_handed_over():
    drill = Scenario("generic")
    drill.type("/assign ic Okafor", "/assign staging Berg agency=Fire")
    drill.wait(20)
    drill.type("/assign ic Haas")
    sheet = look(drill)
    assert columns(table(sheet, "Organization"), "Position", "Name", "Since") == [
        ["Incident Commander", "Haas", "1420"],
        ["· Medical Group Supervisor", "", ""],
        ["· · Triage Unit Leader", "", ""],
        ["· · · Morgue Manager", "", ""],
        ["· · Treatment Unit Leader", "", ""],
        ["· · Transport Unit Leader", "", ""],
        ["· · · Staging Manager", "Berg", "1400"],
    ]
    assert columns(table(sheet, "Transfers of command"), "Time", "From", "To") == [
        ["1420", "Okafor", "Haas"]
    ]


def test_a_liaison_shows_with_the_hospitals_phone():
    drill = Scenario("polk-county")
    drill.type("/liaison blank K. Berg")
    assert read(look(drill), "liaison:BLANK", "Liaison", "Phone") == ["K. Berg", "515-241-6224"]


def test_a_plan_with_no_boxes_or_levels_shows_neither():
    sheet = look(Scenario("generic"))
    assert not {"Box", "Alarm level"} & fields(sheet).keys()
    assert "Box card" not in titles(sheet)
