import pytest

from mcitui.parser import AmbiguousInput
from mcitui.rules.audit import problems
from mcitui.worksheets.closeout import after_action, demob
from mcitui.worksheets.sheet import Table
from tests.scenario import PLANS, Scenario
from tests.worksheets.papers import block, cells, eventful, export, rows, words


def lines(drill):
    return [row.do or row.edit for row in rows(demob.sheet(drill.incident, drill.now))]


def question(drill, key):
    return next(r for r in rows(after_action.sheet(drill.incident, drill.now)) if r.key == key)


def test_what_stops_closing_comes_first_and_with_nothing_there_closing_does():
    drill = Scenario("generic")
    assert lines(drill)[:2] == ["/set nature", "/set location"]
    drill.type("/set nature Bus crash", "/set location I-80")
    assert lines(drill)[0] == "/me"
    drill.type("/me Pat Rivera")
    assert lines(drill) == ["/close", "/print", "/export", "/reconcile"]
    drill.type("1 r > m1 ?", "/request 2 bus")
    assert lines(drill)[:4] == ["/edit 1", "/arrived 1", "/close!", "/wrapup"]
    assert lines(drill)[-3:] == ["/cancel 1", "/filled 1", "/release M1"]


@pytest.mark.parametrize("plan", PLANS)
def test_pressing_enter_down_the_audit_clears_it(plan):
    drill = eventful(plan)
    drill.type("0108 g", "0108,0109,0205 > m4 east", "/count g 0")
    for _ in problems(drill.incident, drill.now):
        fixes = [row.do for row in rows(demob.sheet(drill.incident, drill.now)) if row.do]
        for fix in fixes[:1]:
            drill.type(fix)
    assert problems(drill.incident, drill.now) == []


def test_duties_do_not_stop_closing_and_one_line_confirms_them_all():
    drill = Scenario()
    drill.type("/mci declared", "/request 2 als", "1 r > m1 uihc", "/arrived 1")
    found = problems(drill.incident, drill.now)
    assert "(Iowa County Dispatch's duty)" in " ".join(problem.text for problem in found)
    assert (
        "1 unit not released, 1 request open. F9 lists them" in drill.preview("/close").warnings[0]
    )
    drill.type("/wrapup")
    assert problems(drill.incident, drill.now) == []
    assert drill.type("/close").warnings == []


def test_closing_asks_about_those_the_size_up_counted_and_nobody_found():
    drill = Scenario()
    drill.type("/estimate 25", "1..14 g > bus1 uihc")
    with pytest.raises(AmbiguousInput, match="the other 11") as asked:
        drill.type("/close")
    close, search = asked.value.readings
    drill.type(search.line)
    assert not drill.incident.scene.closed
    drill.type(close.line, "/reopen")
    assert drill.preview("/close").events
    drill.type("/estimate 30")
    assert "/all-found" in lines(drill)


def test_a_size_up_that_was_met_asks_nothing():
    drill = Scenario()
    drill.type("/estimate 2", "1,2 g", "/release 1 uninjured", "/release 2 ama", "/close")
    assert drill.incident.scene.closed


def test_the_closing_reason_and_what_was_open_are_printed(tmp_path):
    drill = eventful()
    drill.type("/close! Handed over to the county", "/arrived 0101")
    said = words(*export(drill, tmp_path, "demob"))
    for fact in ("Handed over to the county", "1 late entry", "released (3): M1; M2; M3"):
        assert fact in said
    assert "YELLOW 0109" in said


def test_evidence_proposes_an_answer_that_prints_only_once_confirmed():
    drill = Scenario("san-benito")
    drill.type("/mci declared")
    assert not question(drill, "declared").do  # SCR911 has not been told
    drill.wait(3)
    drill.type("/notified scr911")

    def printed():
        return cells(block(after_action.form(drill.incident, drill.now), "Checklist"))

    assert len(printed()) == 10
    assert printed()[0][2:] == ["", "MCI declared 1400; SCR911 notified 1403"]
    drill.type(question(drill, "declared").do)
    assert printed()[0][2] == "yes"
    assert not question(drill, "declared").do


def test_one_exception_proposes_a_no_and_silence_proposes_nothing():
    drill = eventful()
    assert question(drill, "triage").do == "/answer triage no"
    assert "0108" in question(drill, "triage").cells[2]
    assert question(drill, "destinations").do == "/answer destinations yes"
    assert not question(drill, "hazards").do


def test_the_narrative_prints_and_deadlines_are_dates():
    drill = Scenario("san-benito")
    drill.type("/answer narrative No helicopter could fly")
    form = after_action.form(drill.incident, drill.now)
    assert "No helicopter could fly" in cells(block(form, "Narrative"))[0]
    due = [when for _, when in cells(block(form, "Deadlines"))]
    assert (due[0], due[-1]) == ("Sun 03/08/2026 1400", "Thu 03/12/2026 1400")


def test_a_hot_wash_note_is_corrected_from_its_row():
    drill = Scenario()
    drill.type('/lesson Carry more tags owner="J. Ortiz" due=2026-04-01')
    note = block(after_action.sheet(drill.incident, drill.now), "Hot wash").rows[0]
    drill.type(note.edit.replace("tags", "vests"))
    form = after_action.form(drill.incident, drill.now)
    assert cells(block(form, "Hot wash")) == [["Carry more vests", "J. Ortiz", "2026-04-01"]]


@pytest.mark.parametrize("pane", [demob, after_action])
def test_the_panes_fit_eighty_columns(pane):
    drill = eventful("san-benito")
    for table in pane.sheet(drill.incident, drill.now).blocks:
        assert isinstance(table, Table)
        widths = (
            15 if column.wraps else max(len(column.heading), *(len(r[i]) for r in cells(table)))
            for i, column in enumerate(table.columns)
        )
        assert sum(width + 2 for width in widths) <= 78
