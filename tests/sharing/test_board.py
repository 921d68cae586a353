"""The wall board, as its screen reads."""

import asyncio
import re
import threading
import time
from datetime import timedelta

import pytest
from msgspec.structs import replace

from mcitui.panes.board import app as pane
from mcitui.panes.board.numerals import numeral
from mcitui.plans import loader
from mcitui.sharing.follower import Follower
from mcitui.worksheets.operations.board import board
from tests.intake.conftest import ListScenario
from tests.sharing.stations import IOWA, PATIENCE


@pytest.fixture
def watch(stations, monkeypatch):
    """Open the board. Each step is text to wait for or something to do. Returns the last screen."""
    monkeypatch.setattr(pane, "POLL", 0.02)

    async def follow(session, steps, size):
        follower = Follower(session.file.path, lambda: stations.now)
        app = pane.BoardApp(follower, lambda: stations.now, "dark")
        async with app.run_test(size=size):
            for step in steps:
                if callable(step):
                    step()
                    continue
                deadline = time.monotonic() + PATIENCE
                while step not in screen(app):
                    assert time.monotonic() < deadline, screen(app)
                    await asyncio.sleep(0.01)
            return screen(app)

    return lambda session, *steps, size=(80, 24): asyncio.run(follow(session, steps, size))


def screen(app):
    return "\n".join(strip.text for strip in app.screen._compositor.render_strips())


def enter(session, *lines):
    for line in lines:
        session.enter(line)


@pytest.mark.parametrize(("size", "scale"), [((80, 24), 2), ((160, 50), 5)])
def test_the_board_shows_counts_loads_and_waiting_reds_and_no_details(watch, triage, size, scale):
    enter(triage, "/beds uihc 3 0 ?", "/divert stl", "4870 r > m12 uihc", "4871 y")
    enter(triage, '4869 r 34f chest wound name="Ana Ruiz" family=ortiz')
    shown = watch(triage, "Last entry", size=size)
    for pattern in ("DRILL", "3 patients", "RED +YELLOW +GREEN +BLACK", "4869 +0 min"):
        assert re.search(pattern, shown)
    assert re.search(r"UIHC +1 \(2\) +0 \(full\) +0 ", shown)
    assert re.search("St. Luke's +DIVERT", shown)
    assert "\n".join(line for line in numeral(2, scale) if line in shown).count("\n") >= 2 * scale
    assert not re.search("(?i)ruiz|ortiz|chest|4870", shown)


def test_the_board_follows_the_file_while_it_is_open(watch, triage):
    shown = watch(triage, "No entries yet", lambda: triage.enter("4869 r"), "4869")
    assert "1 patient " in shown


def test_what_does_not_fit_is_counted_and_drill_is_never_cut(watch, stations):
    session = stations.add("Triage", header=replace(IOWA, name="A very long name " * 9))
    enter(session, "4000..4299 r", "5000 gray", "5001")
    shown = watch(session, "Last entry")
    assert (
        len(re.findall(r"4\d{3} +0 min", shown)) + int(re.findall(r"and (\d+)", shown)[-1]) == 300
    )
    assert all(word in shown for word in ("DRILL", "GRAY", "UNTRIAGED", "300 on scene"))


def test_typed_text_is_never_markup(watch, stations):
    session = stations.add("Triage", header=replace(IOWA, name="[/] [RED]bus"))
    enter(session, '/hospital FH "[b]Field[/]"', "4869 r > pd fh")
    assert "[/] [RED]bus" in watch(session, "[b]Field[/]")


def test_a_quiet_file_is_called_stale_and_a_red_late(watch, stations, triage):
    triage.enter("4869 r")
    stations.now += timedelta(minutes=25)
    assert "25 min !" in watch(triage, "STALE? Last entry 1400, 25 min ago")


def test_a_lost_file_is_said_and_the_last_picture_kept(watch, triage, tmp_path):
    triage.enter("4869 r")
    triage.close()
    home, away = triage.file.path.parent, tmp_path / "away"
    assert "4869" in watch(triage, lambda: home.rename(away), "NOT LIVE")


def test_a_hung_share_is_said_until_it_answers(watch, triage, monkeypatch):
    answers = threading.Event()
    monkeypatch.setattr(Follower, "refresh", lambda _: answers.wait())
    monkeypatch.setattr(pane, "PATIENCE", 0.1)
    assert "NOT LIVE" not in watch(triage, "is not answering", answers.set, "q quit")


def test_two_categories_with_one_word_share_a_count(stations):
    session = stations.add("Triage", header=replace(IOWA, plan=loader.load("brown-county")))
    enter(session, "4869 b", "4870 expectant")
    counts = board(session.incident, stations.now).counts
    assert [(count.label, count.patients) for count in counts][3:] == [("GRAY", 2)]


def test_those_bound_for_no_known_hospital_have_a_row_of_their_own(tmp_path):
    scenario = ListScenario(tmp_path)
    assert len(board(scenario.incident, scenario.now).loads) == len(scenario.incident.hospitals)
    rows = [[1, "red", "M1", "Zanesville"], [2, "yellow", "M2"], [3, "red"]]
    scenario.take([["Tag", "Color", "Unit", "Hospital"], *rows])
    first = board(scenario.incident, scenario.now).loads[0]
    assert (first.hospital, first.patients) == ("Other/unknown", (1, 1, 0))
