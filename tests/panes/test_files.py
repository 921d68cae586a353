import asyncio

from pypdf import PdfReader

from mcitui import store
from mcitui.common import settings
from mcitui.session import IncidentSession
from mcitui.sharing.live import Sharing
from mcitui.store import IncidentFile
from tests.scenario import built_in


async def test_an_export_runs_while_typing_goes_on(laptop, tmp_path):
    async with laptop('4869 r name="Ana Ruiz"') as it:
        await it.type("/export tracking +no-names", "4870 y")
        await it.until("Wrote")
        assert it.incident.find("4870")
    (pdf,) = (tmp_path / "exports").glob("*.pdf")
    text = PdfReader(pdf).pages[0].extract_text()
    assert "4869" in text
    assert "Ruiz" not in text


async def test_with_no_printer_the_pdf_is_still_saved_and_its_path_shown(
    laptop, monkeypatch, tmp_path
):
    monkeypatch.setenv("PATH", str(tmp_path))
    async with laptop("4869 r", size=(200, 30)) as it:
        await it.press(*"4870 y", "ctrl+o")
        await it.until("Not sent")
        (pdf,) = (tmp_path / "exports").glob("*.pdf")
        await it.until(f"saved as {pdf}")
        assert (pdf.name, it.entry) == ("i-80-bus-packet.pdf", "4870 y")


async def test_an_import_is_shown_first_and_undone_in_one(laptop, tmp_path):
    (tmp_path / "paper list.csv").write_text("Tag,Priority,Bib\n101,1,34F\n102,3,8M\n")
    async with laptop() as it:
        await it.type('/import "paper list.csv" map="Bib=age"')
        await it.until("2 new patients")
        assert not it.incident.patients
        await it.type("/apply")
        assert [each.profile for each in it.incident.patients] == ["34 F", "8 M"]
        await it.type("/undo")
        assert not it.incident.patients


async def test_a_hospitals_list_confirms_arrivals(laptop, tmp_path):
    (tmp_path / "uihc.csv").write_text("Tag,Triage Color\n4869,red\n7777,green\n")
    async with laptop("4869 r > m12 uihc") as it:
        await it.type("/reconcile uihc.csv hospital=uihc")
        await it.until("1 only on theirs")
        await it.type("/apply")
        assert it.incident.find("4869").status == "arrived"


async def test_a_missing_list_is_a_message(laptop):
    async with laptop() as it:
        await it.type("/import nowhere.csv")
        await it.until("Esc hide banner")
        assert "nowhere.csv" in it.text.replace(" ", "")


async def test_sharing_shows_the_other_stations_patients(laptop, tmp_path):
    async with laptop("4869 r") as it:
        await it.type("/station Transport", "/share stick")
        await it.until("copy current")
        ours = store.read(it.app.controller.session.file.path)
        IncidentFile.create(tmp_path / "triage.json", ours.header).close()
        with IncidentSession.open(tmp_path / "triage.json", "Triage") as other:
            other.enter("5120 y")
            sharing = Sharing(other, tmp_path / "stick")
            sharing.start()
            await asyncio.to_thread(sharing.stop)
        await it.until("5120 YELLOW")
        assert "Triage" in it.row_with("Transport:")


async def test_the_start_screen_remembers_the_plan_and_agency_and_resumes(laptop):
    async with laptop(plan=None) as it:
        await it.press("tab", "enter", *"polk", "enter")
        await it.press("up", *"County EMS", "up", *"I-80 N/B: bus", "enter", "down", "enter")
        await it.type("4869 r")
        assert "I-80 N/B: bus · Polk County DRILL" in it.text
    assert (settings.load().plan, settings.load().agency) == ("polk-county", "County EMS")
    async with laptop(plan=None) as it:
        assert "Start a REAL incident Plan: Polk County, Iowa" in it.text
        await it.press("enter")
        assert "4869 RED" in it.text


async def test_an_earlier_open_incident_can_still_be_resumed(laptop):
    for day, name in enumerate(("Barn fire", "Bus"), start=1):
        path = settings.incidents_folder() / f"2026-03-0{day}-140000-incident.json"
        IncidentSession.create(path, built_in("generic"), name=name).close()
    async with laptop(plan=None) as it:
        assert it.row_with(" > ").startswith("> Resume Bus")
        await it.click("Resume Barn fire")
        assert it.incident.name == "Barn fire"


async def test_a_users_plan_is_on_the_start_screen_and_a_broken_one_says_why(laptop):
    settings.plans_folder().mkdir(parents=True)
    (settings.plans_folder() / "ours.toml").write_text('id = "ours"\nname = "Elk County"\n')
    (settings.plans_folder() / "typo.toml").write_text('id = "typo"\nnmae = "Typo"\n')
    async with laptop(plan=None) as it:
        assert "Start a REAL incident Plan: Elk County" in it.text
        await it.click("Change the plan")
        await it.click("typo.toml")
        await it.press("enter")
        assert "nmae" in it.text
        await it.press("escape", "shift+tab", "up", "up", "up", "enter")
        assert it.incident.plan.name == "Elk County"
