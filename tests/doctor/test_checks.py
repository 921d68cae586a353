import shutil
from datetime import UTC, datetime, timedelta, timezone
from types import SimpleNamespace

import pytest
from pypdf import PdfReader
from typer.testing import CliRunner

from mcitui.cli.commands import app
from mcitui.common import settings
from mcitui.doctor import checks
from mcitui.output import fonts


@pytest.fixture
def no_printers(monkeypatch):
    monkeypatch.setattr("mcitui.output.printer.printers", list)


@pytest.fixture
def doctor(tmp_path, monkeypatch):
    """Runs it. Returns the exit code, and the report with single spaces."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("mcitui.doctor.checks._SLOW_SAVE_SECONDS", float("inf"))

    def run(*options):
        result = CliRunner().invoke(app, ["doctor", *options], catch_exceptions=False)
        return result.exit_code, " ".join(result.output.split())

    return run


def test_a_good_laptop_is_ready_and_the_trials_leave_nothing(doctor, no_printers, tmp_path):
    code, report = doctor()
    assert code == 0
    for line in ("ok Data A trial line was saved", "ok Paper", "skip Keys", "fix Printers None"):
        assert line in report
    assert [path.name for path in tmp_path.rglob("*") if path.is_file()] == ["settings.json"]


def test_a_slow_data_folder_is_something_to_fix(doctor, no_printers, monkeypatch):
    monkeypatch.setattr("mcitui.doctor.checks._SLOW_SAVE_SECONDS", -1)
    assert "fix Data A trial line was saved" in doctor()[1]


def test_a_data_folder_that_takes_no_file_stops_an_incident(doctor, no_printers):
    settings.remember(agency="Amana EMS")
    settings.incidents_folder().write_text("a file in the folder's place")
    code, report = doctor()
    assert code == 1
    assert "STOP Data Cannot write in" in report
    assert "agency Amana EMS" in report
    assert report.endswith("NOT READY. Fix what is marked STOP.")


@pytest.mark.parametrize(("megabytes", "verdict", "code"), [(5, "STOP", 1), (50, "fix", 0)])
def test_a_filling_disk_is_reported(doctor, no_printers, monkeypatch, megabytes, verdict, code):
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=megabytes * 10**6))
    outcome, report = doctor()
    assert outcome == code
    assert f"{verdict} Data Only {megabytes} MB is free" in report


def test_unreadable_settings_stop_an_incident_and_hide_no_other_check(doctor, no_printers):
    settings.config_folder().mkdir()
    (settings.config_folder() / "settings.json").write_text("{")
    code, report = doctor()
    assert code == 1
    assert "STOP Settings Cannot read" in report
    assert "Forms print in the font" in report


@pytest.mark.parametrize(("usual", "verdict", "code"), [("ours", "STOP", 1), ("nps", "fix", 0)])
def test_a_broken_plan_stops_only_those_who_use_it(doctor, no_printers, usual, verdict, code):
    settings.remember(plan=usual)
    settings.plans_folder().mkdir()
    (settings.plans_folder() / "ours.toml").write_text("name = ")
    outcome, report = doctor()
    assert outcome == code
    assert f"{verdict} Plans ours.toml cannot be used" in report


def test_a_usual_plan_that_is_gone_is_named(doctor, no_printers):
    settings.remember(plan="story-county")
    assert "fix Plans Your usual plan, story-county, is missing" in doctor()[1]


def test_a_clock_that_has_gone_back_or_has_no_zone_is_reported():
    central = timezone(timedelta(hours=-6), "CST")
    moments = (datetime.now(central), datetime(2001, 1, 1, tzinfo=central), datetime.now(UTC))
    right, reset, unzoned = (next(checks.clock(moment)) for moment in moments)
    assert (right.verdict, reset.verdict, unzoned.verdict) == ("ok", "fix", "fix")
    assert "CST (-0600)" in right.text
    assert "Set the clock" in reset.text
    assert "Set the time zone" in unzoned.text


def test_a_script_with_no_font_is_named(monkeypatch):
    monkeypatch.setattr(fonts, "missing", lambda _: {"张"})
    [(verdict, text)] = checks.paper_fonts()
    assert verdict == "fix"
    assert ". CJK names will print as codes" in text


def test_the_test_page_comes_out_of_the_printer(doctor, cups):
    cups.add_printer("Vehicle")
    code, report = doctor("--print", "--printer", "Vehicle")
    assert code == 0
    assert "ok Paper Sent to Vehicle" in report
    assert "Test page" in PdfReader(cups.printed("Vehicle")).pages[0].extract_text()


def test_a_printer_that_is_not_there_is_reported_and_the_page_is_kept(doctor, cups, tmp_path):
    cups.add_printer("Vehicle")
    _, report = doctor("--print", "--printer", "Office")
    assert "fix Printers There is no printer Office" in report
    assert "fix Paper Not sent" in report
    assert len(list(tmp_path.glob("exports/*.pdf"))) == 1
