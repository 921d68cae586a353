from mcitui.worksheets.activity import ics214
from mcitui.worksheets.activity.activities import activities
from mcitui.worksheets.redaction import NameRedactor
from tests.scenario import Scenario
from tests.worksheets.papers import eventful


def told(drill):
    return [each.text for each in activities(drill.incident)]


def test_a_load_is_one_sentence_and_routine_tallies_are_none():
    drill = Scenario("generic")
    drill.type("/hospital GEN General", "1 r", "2 g", "3 g", "4 g", "5 y", "1 34f chest")
    drill.type("1 > m1 gen", "2,3 > m2 gen", "4 > m2", "/arrived m1", "5 > pd ?")
    assert told(drill) == [
        "First patient triaged: RED 1.",
        "First transport: RED 1 left for General in M1.",
        "GREEN 2, 3 and 4 left for General in M2.",
        "Last transport: YELLOW 5 left for an unknown destination in a police car.",
    ]


def test_no_transport_is_the_last_while_someone_waits():
    drill = Scenario()
    drill.type("1..3 g", "1 > m1 uihc", "2 > m2 uihc")
    assert not any("Last" in text for text in told(drill))


def test_a_departure_keeps_its_color_and_its_breach_and_later_news_follows():
    drill = Scenario()
    drill.type("1 y", "/divert uihc", "1 > m1 uihc", "1 r")
    drill.wait(5)
    drill.type("1 > mcr")
    _, divert, departure, retriage, redirect = told(drill)
    assert divert == "UIHC on divert."
    assert "YELLOW 1 left for UIHC in M1. Off plan: UIHC is on divert" in departure
    assert retriage == "1 re-triaged from YELLOW to RED."
    assert redirect == "1 redirected to Mercy CR."


def test_an_activity_names_its_entry_takes_its_place_in_time_and_goes_when_undone():
    drill = Scenario()
    drill.wait(30)
    drill.type("/log Second", "@1410 /log First", "/log Mistake", "/undo")
    first, second = activities(drill.incident)
    assert (first.text, f"{first.at:%H%M}", second.text) == ("First.", "1410", "Second.")
    assert drill.incident.ledger.entries[first.entry].line == "@1410 /log First"


def test_the_closing_reason_is_logged_and_whatever_follows_is_marked_late():
    drill = Scenario()
    drill.type("1 g", "/close! Handed to the county")
    drill.wait(90)
    drill.type("1 40m", "@1400 /log Forgot this")
    late = "(Late entry, made 03/07/2026 1530.)"
    assert any(text.endswith("Reason: Handed to the county.") for text in told(drill))
    assert f"1 entered or amended in the tracking log. {late}" in told(drill)
    assert f"Forgot this. {late}" in told(drill)


def test_names_are_struck_whatever_their_case_accents_or_script():
    drill = Scenario()
    drill.type('1 name="Zoë O\'Hara-Li"', "2 name=张伟", "3 name=राहुल", '4 name="unknown male"')
    strike = NameRedactor(drill.header.plan, drill.entries).strike
    assert strike("ZOE o'hara-li, Lima") == "(name), Lima"
    assert strike("找到张伟了 राहुल") == "找到(name)了 (name)"
    assert strike("cause unknown") == "cause unknown"


def test_the_blocks_fill_themselves_from_the_record():
    drill = eventful()
    [log] = ics214.logs(drill.incident, drill.now)
    assert (log.incident, log.unit, log.agency) == ("I-80 bus", "Transport Unit", "EMS")
    assert (log.leader, log.position) == ("J. Ortiz", "Transport Unit Leader")
    assert (log.start, log.end, log.prepared_by) == (drill.header.started, drill.now, "J. Ortiz")
    assert ("A. Lee", "Triage Unit Leader", "") in log.resources
    assert ("M1", "ALS ambulance", "") in log.resources
    assert log.activities[:-1] == activities(drill.incident)


def test_a_positions_log_has_its_own_business_and_the_commanders_has_all():
    drill = eventful()
    [triage], [commander] = (
        ics214.logs(drill.incident, drill.now, key) for key in ("triage", "ic")
    )
    assert (triage.leader, triage.resources) == ("A. Lee", [])
    assert [each.text for each in triage.activities[:-1]] == [
        "A. Lee assigned as Triage Unit Leader.",
        "MCI declared.",
        "First patient triaged: RED 0101.",
        "0104 accounted for by the morgue.",
        "0105 retagged as 0205.",
    ]
    assert commander.activities[:-1] == activities(drill.incident)


def test_each_operational_period_has_its_own_log_and_leader():
    drill = Scenario()
    drill.type("/assign transport Day", "/log Early")
    drill.wait(12 * 60)
    change = drill.now
    drill.type("/period", "/assign transport Night", "/log Late")
    drill.wait(60)
    day, night = ics214.logs(drill.incident, drill.now)
    assert (day.leader, day.end, day.activities[-1].text) == ("Day", change, "Early.")
    assert (night.leader, night.start, night.activities[-1].text) == ("Night", change, "Late.")
    assert ics214.logs(drill.incident, drill.now, period=2) == [night]
