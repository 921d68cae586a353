"""`mcitui export` and `mcitui print`, run as a user runs them."""

import subprocess
import sys
from datetime import datetime
from pathlib import Path

import pytest
from pypdf import PdfReader

from mcitui.catalog.sheets import SHEETS
from mcitui.cli import export
from mcitui.common import settings
from mcitui.drill import demo
from tests.worksheets.papers import words


@pytest.fixture
def mcitui(tmp_path):
    demo.create(tmp_path / "bus.json", datetime.now().astimezone())

    def run(command, *arguments):
        line = [sys.executable, "-m", "mcitui", command, "bus.json", *arguments]
        return subprocess.run(line, cwd=tmp_path, capture_output=True, encoding="utf-8")

    return run


def test_the_packet_comes_out_of_a_real_print_queue(mcitui, cups, tmp_path):
    cups.add_printer("van")
    done = mcitui("print", "--printer", "van")
    path, outcome = done.stdout.splitlines()
    assert (done.returncode, outcome) == (0, "Sent to van.")
    assert cups.printed("van").read_bytes() == (tmp_path / path).read_bytes()
    said = " ".join(page.extract_text() for page in PdfReader(cups.printed("van")).pages)
    assert all(text in said for text in ("ICS 214", "After-Action", "Ana Ruiz", "4861"))


def test_with_no_printer_the_pdf_is_still_saved_and_named(mcitui, cups, tmp_path):
    done = mcitui("print", "tracking", "--no-names")
    assert done.returncode == 1
    assert "no printer is set up" in done.stderr
    said = words(tmp_path / done.stdout.strip())
    assert "4861" in said
    assert "Ruiz" not in said


def test_export_shows_each_path_and_uses_the_remembered_paper(mcitui, tmp_path):
    settings.remember(paper="a4")
    done = mcitui("export", "ICS-214", "manifest", "--position", "triage", "--hospital", "uihc")
    log, manifest = map(Path, done.stdout.splitlines())
    assert log == Path("exports/i-80-bus-rollover-ics214-triage.pdf")
    assert round(PdfReader(tmp_path / log).pages[0].mediabox.width) == 595
    assert "4861" in words(tmp_path / manifest)


def test_a_folder_that_cannot_be_written_gives_one_message(mcitui):
    done = mcitui("export", "tracking", "--format", "csv", "--out", "bus.json")
    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr == "Cannot write in bus.json: it is a file. Choose another folder.\n"


def test_the_help_names_every_sheet():
    assert all(name in export.Sheets.__metadata__[0].help for name in SHEETS)
