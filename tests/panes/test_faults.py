import shutil

from mcitui import store
from mcitui.common import settings
from mcitui.session import IncidentSession
from mcitui.worksheets.operations import routing
from tests.scenario import built_in


def broken(*_):
    raise KeyError("Ana " + "Ruiz")


async def test_a_failed_save_keeps_the_line_until_it_is_saved_elsewhere(laptop, tmp_path):
    async with laptop("4869 r") as it:
        shutil.rmtree(tmp_path / "incidents")
        await it.type("4870 y")
        await it.press("f3", "f2")
        assert it.entry == "4870 y"
        assert "NOT SAVED" in it.rows[0]
        assert "/saveas" in it.text
        assert it.incident.find("4870") is None
        await it.press("escape")
        await it.type("/saveas stick.json")
        await it.press("up", "up", "enter")
        assert "NOT SAVED" not in it.text
    assert [each.line for each in store.read(tmp_path / "stick.json").entries] == [
        "4869 r",
        "4870 y",
    ]


async def test_a_paste_that_cannot_be_saved_is_all_kept(laptop, tmp_path):
    async with laptop() as it:
        shutil.rmtree(tmp_path / "incidents")
        await it.paste("4869 r\n4870 y\n")
        await it.until("> 4869 r")
        assert "1 more line NOT RECORDED" in it.text
        assert not it.incident.patients


async def test_what_recovery_did_stays_on_screen_until_dismissed(laptop, tmp_path):
    path = tmp_path / "cut.json"
    with IncidentSession.create(path, built_in("generic")) as session:
        session.enter("4869 r")
    path.write_bytes(b"\0" * 500)
    async with laptop(path=path) as it:
        await it.type("4870 y")
        assert "damaged" in it.text
        await it.press("escape")
        assert "damaged" not in it.text
        assert len(it.incident.patients) == 2


async def test_a_bug_in_a_pane_is_a_message_and_its_log_names_nobody(laptop, monkeypatch):
    monkeypatch.setattr(routing, "sheet", broken)
    async with laptop() as it:
        await it.press("f3")
        assert "A bug in mcitui (KeyError)" in it.text
        await it.press("f2")
        await it.type("4869 r")
        assert "Saved 1400: RED 4869" in it.text
    log = (settings.config_folder() / "errors.log").read_text()
    assert "in broken" in log
    assert "Ana Ruiz" not in log


async def test_a_bug_in_reading_a_line_keeps_the_line(laptop, monkeypatch):
    async with laptop() as it:
        monkeypatch.setattr("mcitui.parser.patient_line.reading_of", broken)
        await it.type("4869 r")
        assert "> 4869 r" in it.text
        assert "A bug in mcitui" in it.text


async def test_a_bug_in_the_alerts_leaves_the_entry_line_working(laptop, monkeypatch):
    async with laptop() as it:
        monkeypatch.setattr("mcitui.panes.main_screen.alerts", broken)
        await it.type("4869 r")
        await it.press(*"4870 y")
        assert "> 4870 y" in it.text
        assert "4869 RED" in it.text
