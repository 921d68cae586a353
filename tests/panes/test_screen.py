import pytest

from mcitui.catalog.panes import PANES
from mcitui.catalog.sheets import SHEETS
from mcitui.common import settings
from mcitui.drill import demo
from mcitui.panes.actions import Actions
from mcitui.parser import COMMANDS
from tests.scenario import START


async def test_the_cursor_follows_the_patient_when_rows_move(laptop):
    async with laptop("20 g", "30 g") as it:
        await it.press("tab", "down")
        it.app.controller.session.enter("@1355 10 r")
        await it.press("right")
        assert it.rows[3].split()[:2] == ["GREEN", "30"]


async def test_a_history_has_every_triage_and_move(laptop):
    async with laptop("4869 y", "4869 r > m12 uihc", "4869 > stl", "/retag 4869 5120") as it:
        await it.type("/history 4869")
        for told in ("Triaged YELLOW", "Triaged RED", "Left in M12 for UIHC", "St. Luke's", "5120"):
            assert told in it.text


async def test_no_tag_time_or_count_is_clipped_at_80_columns(laptop):
    tag, unit = "E1000486900012345", "Medic1234"
    lines = (
        f"{tag} 101f {'long story ' * 30} > {unit} vadm",
        "1001..2000 y",
        "3001..3999 g",
        "9 b",
    )
    async with laptop(*lines, "8 gray") as it:
        await it.type(f"/find {tag}")
        for whole in (tag, "UNTRIAGED", "101 F", unit, "VA Des", "Moines", "1400", "route"):
            assert whole in " ".join(it.rows[4:8])
        for count in ("YELLOW 1000", "GREEN 999", "GRAY 1", "BLACK 1", "UNTRIAGED 1"):
            assert count in it.rows[1]


async def test_a_wide_screen_has_the_hospitals_beside_the_tally(laptop):
    async with laptop("4869 r > m12 uihc", "/beds uihc 3 5 10", size=(160, 50)) as it:
        assert it.row_with("1/4").endswith("UIHC 1/4 0/5 0/10")


async def test_the_phone_directory_is_searched(laptop):
    async with laptop() as it:
        await it.press("f4", "ctrl+f", *"grinnell", "enter")
        assert "641-236-7511" in it.text
        assert "319-384-6190" not in it.text


async def test_one_key_ticks_a_duty_of_ones_own_job(laptop):
    async with laptop("/me Ortiz position=triage") as it:
        await it.press("f7", "tab", "enter", "enter")
        assert "Triage" in it.rows[3]
        assert [row.split()[:3] for row in it.rows if "[x]" in row] == [
            ["[x]", "1400", "1"],
            ["[x]", "1400", "2"],
        ]


async def test_fixing_the_audit_row_by_row_skips_nothing(laptop):
    lines = ("/request 1 air", "/request 1 law", "/unit m1 als", "/unit m2 als", "/mci declared")
    async with laptop(*lines, plan="generic") as it:
        await it.press("f9", "tab", "tab")
        assert "Request 1 is open" in next(row for row in it.rows if row.startswith(">"))
        for _ in range(5):
            line = it.app.view.picked.do
            assert it.app.controller.session.preview(line).text in it.text
            await it.press("enter")
        await it.type("/close")
        assert it.incident.scene.closed


async def test_the_mouse_changes_pane_and_picks_a_row(laptop):
    async with laptop("4869 r") as it:
        await it.click("F9")
        assert "is still on scene" in it.text
        await it.click("F2")
        await it.click("0m  ")
        await it.click("0m  ")
        assert "Correct 4869" in it.text


async def test_help_lists_every_command(laptop):
    async with laptop(size=(160, 50)) as it:
        await it.press("f1")
        shown = {row.split()[0] for row in await it.whole_pane() if row}
        assert {f"/{name}" for name in COMMANDS} <= shown


def test_every_screen_command_has_something_behind_it():
    actions = {name for name, command in COMMANDS.items() if command.reader is None}
    assert {name for name in actions if not hasattr(Actions, f"_{name}")} <= PANES.keys()
    assert PANES.keys() <= actions


def test_every_sheet_is_offered_for_printing():
    assert set(COMMANDS["print"].params[0].choices) == SHEETS.keys()


async def test_the_theme_is_remembered(laptop):
    async with laptop() as it:
        await it.type("/theme")
        assert it.app.view.text_styles.plain.bgcolor.name == "#ffffff"
    assert settings.load().theme == "daylight"


@pytest.mark.parametrize("size", [(80, 24), (160, 50), (30, 8)])
async def test_every_row_of_every_pane_opens_without_a_bug(laptop, tmp_path, size):
    demo.create(tmp_path / "demo.json", START)
    async with laptop(path=tmp_path / "demo.json", size=size) as it:
        controller, opened = it.app.controller, 0
        for name in PANES.keys() - {"history"}:
            await it.type(f"/{name}")
            await it.press("tab", "end", "pageup", "tab", "home")
            for grid in it.app.view._grids:
                for row in (row for row in grid.table.rows if row.edit.startswith("/")):
                    controller.open_form(row.edit)
                    opened += controller.form is not None
                    controller.form = None
                    controller.input_line.clear()
        assert opened > 100
    assert not (settings.config_folder() / "errors.log").exists()
