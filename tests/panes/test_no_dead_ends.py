"""Every hint does what it says, and every form either saves or says why not."""

import pytest

from mcitui.catalog.panes import PANES
from mcitui.common import settings
from mcitui.panes.hints import hints
from mcitui.parser import COMMANDS
from mcitui.worksheets.sheet import Sheet

BUSY = (
    "/estimate 9",
    "/mci declared",
    "/request 2 als",
    "/unit M1 als",
    "/unit M2 bls",
    "/log Lanes closed",
    "4869 r 34f > M1 uihc",
    "4870 y 61m",
    "4871 b",
)
KEYS = {"Esc": "escape", "Del": "delete", "Up Down": "down", "or type": "y"}
ABOUT = {"history": " 4869", "inbound": " UIHC"}
LEAVE_THE_APP = ("Ctrl+Q", "Ctrl+O")


def state(it):
    controller = it.app.controller
    form = controller.form
    return (
        (controller.selection, it.entry, it.app.view.cursor, controller.question),
        (form and form.title, len(it.incident.ledger.entries), controller.notice),
    )


def shown(it):
    return [pair for pair in hints(it.app.controller, it.app.view) if pair[0] not in LEAVE_THE_APP]


async def go_to(it, pane, part=None):
    controller = it.app.controller
    controller.form = controller.question = it.app.view.cursor = None
    controller.input_line.set("")
    while it.incident.ledger.to_undo(controller.session.builder.station_id).line != BUSY[-1]:
        controller.session.enter("/undo")
    controller.show_sheet(Sheet("blank", "", []))
    it.app.main_screen.draw()
    controller.submit(f"/{pane}{ABOUT.get(pane, '')}")
    await it.press(*([] if part is None else ["tab"] * (part + 1)))


@pytest.mark.parametrize("pane", PANES)
async def test_every_hint_of_a_pane_and_of_its_rows_does_something(laptop, pane):
    async with laptop(*BUSY) as it:
        await go_to(it, pane)
        for part in (None, *range(min(4, it.app.view.parts))):
            await go_to(it, pane, part)
            for key, meaning in shown(it):
                await go_to(it, pane, part)
                before = state(it)
                if key.startswith("/") and not meaning:
                    assert key[1:].split()[0] in COMMANDS
                    continue
                await it.press(KEYS.get(key, key.lower()))
                if key == "Up Down" and state(it) == before:  # on the last row
                    await it.press("up")
                assert state(it) != before, (part, key, meaning)
                assert "Not recorded." not in it.text, (part, key, meaning)
    assert not (settings.config_folder() / "errors.log").exists()


async def test_a_pane_with_no_rows_offers_none_to_pick(laptop):
    async with laptop() as it:
        for pane in (name for name, pane in PANES.items() if pane.key):
            await it.type(f"/{pane}")
            offered = "pick a row" in it.text
            await it.press("tab")
            assert offered == (it.app.view.picked is not None), pane
            await it.press("escape")


@pytest.mark.parametrize("filling", ["nothing", "nonsense", "examples"])
async def test_every_form_saves_or_says_why_not_and_how_to_go_on(laptop, monkeypatch, filling):
    async with laptop(*BUSY) as it:
        controller, refused = it.app.controller, 0
        monkeypatch.setattr(it.app, "in_background", lambda work, done: None)
        for command in (command for command in COMMANDS.values() if command.shown):
            controller.question = None
            controller.input_line.set("")
            controller.open_form(f"/{command.name}")
            if (form := controller.form) is None:
                continue
            for field in form.fields:
                if filling != "nothing" and field.param.positional:
                    field.editor.set("zz zz" if filling == "nonsense" else field.param.example)
            await it.press("enter")
            if controller.form is form:
                refused += 1
                assert f"Not saved. {' '.join(str(form.fault).split())}" in it.text, command.name
                assert "Saved" not in it.text, command.name
                assert "Esc cancel" in it.text
            await it.press("escape")
            assert controller.form is None
        assert refused
    assert not (settings.config_folder() / "errors.log").exists()
