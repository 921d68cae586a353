from pathlib import Path

from pypdf import PdfReader

from mcitui.common import settings
from mcitui.drill import demo, practice, progress
from mcitui.session import IncidentSession
from tests.scenario import START, built_in


def new_drill(pace=0):
    return practice.create(built_in("iowa-county"), progress.new(seed=1, pace=pace))


async def test_a_drill_is_played_ended_and_debriefed_on_screen_and_paper(laptop):
    async with laptop(path=new_drill()) as it:
        drill = it.app.drill.practice
        assert "Radio call 1" in it.text
        line = drill.lines()[0]
        await it.type(line)
        assert drill.progress.turns[0].keys == len(line) + 1
        assert drill.call.speech in it.text
        await it.press("ctrl+g")
        await it.type("/drill calls")
        assert "skipped" in it.text
        await it.type("/drill end")
        assert "0 of 1 recorded correctly; 1 missed" in it.text
        await it.type("/export debrief")
        await it.until("Wrote")
    [page] = PdfReader(next(Path("exports").glob("*debrief.pdf"))).pages
    assert "DRILL" in page.extract_text()
    assert "never recorded" in page.extract_text()


async def test_a_paused_drill_hides_the_call_and_stops_its_clock(laptop):
    async with laptop(path=new_drill(pace=600)) as it:
        drill = it.app.drill.practice
        await it.type("/drill pause")
        left = drill.seconds_left
        await it.type("/tally")
        assert "DRILL PAUSED" in it.text
        assert drill.call.speech not in it.text
        assert drill.seconds_left == left
        await it.press("ctrl+g")
        assert drill.call.speech in it.text


async def test_practice_never_takes_the_place_of_a_real_incident_or_shares(laptop, tmp_path):
    real = settings.incidents_folder() / "2026-03-07-140000-incident.json"
    IncidentSession.create(real, built_in("generic"), name="Barn fire").close()
    settings.remember(last_incident=str(real))
    async with laptop(plan=None) as it:
        await it.click("Practice alone")
        await it.type("iowa")
        await it.press("ctrl+g")
        await it.type(f"/share {tmp_path / 'stick'}")
        assert "cannot be shared" in it.text
    assert not (tmp_path / "stick").exists()
    assert settings.load().last_incident == str(real)
    async with laptop(plan=None) as it:
        assert it.row_with(" > ").startswith("> Resume Barn fire")
        await it.click("Continue practicing")
        assert "Radio call 2" in it.text


async def test_the_drill_command_says_how_to_start_one_in_a_real_incident(laptop):
    async with laptop() as it:
        await it.type("/drill hint")
        assert "No practice drill is running" in it.text


async def test_the_demo_opens_on_a_call_with_a_load_ready_to_send(laptop, tmp_path):
    demo.create(tmp_path / "demo.json", START)
    async with laptop(path=tmp_path / "demo.json") as it:
        drill = it.app.drill.practice
        assert drill.call.kind == "patient"
        assert drill.call.speech in it.text
        assert "Ctrl+N" in it.row_with("Next")
