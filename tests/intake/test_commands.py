"""`mcitui import` and `mcitui reconcile`, on a real incident file."""

import json

import pytest
from pypdf import PdfReader

from mcitui.cli import imports
from mcitui.common.errors import McituiError
from mcitui.session import IncidentSession
from tests.intake.lists import EXPECTED, HEADINGS, ROWS, as_csv, tally
from tests.scenario import START, built_in


@pytest.fixture
def file(tmp_path):
    IncidentSession.create(tmp_path / "bus.json", built_in("iowa-county"), started=START).close()
    return tmp_path / "bus.json"


@pytest.fixture
def table(tmp_path):
    def write(*rows):
        (tmp_path / "list.csv").write_bytes(as_csv(rows).encode())
        return tmp_path / "list.csv"

    return write


def incident_in(file):
    with IncidentSession.open(file) as session:
        return session.incident


def test_import_shows_the_mapping_and_saves_once(file, table, capsys):
    path = table([*HEADINGS, "Bed"], *ROWS)
    imports.import_(file, path)
    imports.import_(file, path)
    out = capsys.readouterr().out
    assert "Tag #=tag" in out
    assert "Ignored: Bed" in out
    assert "Saved list.csv: 3 new patients (1 red, 1 yellow, 1 green).\n" in out
    assert out.endswith("\nlist.csv: no new patients, 3 already held.\n")
    assert tally(incident_in(file)) == EXPECTED


def test_a_dry_run_changes_nothing_and_works_while_the_file_is_open(file, table, capsys):
    before = file.read_bytes()
    with IncidentSession.open(file):
        imports.import_(file, table(HEADINGS, *ROWS), dry_run=True)
    assert "3 new patients" in capsys.readouterr().out
    assert file.read_bytes() == before


def test_bad_rows_are_listed_whether_they_stop_the_import_or_are_skipped(file, table, capsys):
    path = table(["Karte", "Color"], [1, "red"], [2, "pink"])
    with pytest.raises(McituiError, match="nothing is imported"):
        imports.import_(file, path, mapping=["Karte=tag"])
    assert not incident_in(file).patients
    imports.import_(file, path, mapping=["Karte=tag"], skip_bad=True)
    assert capsys.readouterr().err.count('Row 3, column "Color": "pink" is not a category') == 2
    assert list(tally(incident_in(file))) == ["1"]


def test_reconcile_records_only_when_told_to_and_keeps_its_json_clean(file, table, capsys):
    imports.import_(file, table(HEADINGS, *ROWS))
    theirs = table(["Tag"], ["4869"], ["777"])
    imports.reconcile(file, theirs, hospital="uihc")
    assert "Only on theirs" in capsys.readouterr().out
    assert incident_in(file).find("4869").status == "en_route"
    imports.reconcile(file, theirs, hospital="uihc", apply=True, as_json=True)
    assert json.loads(capsys.readouterr().out)["confirmed"] == 1
    assert incident_in(file).find("4869").status == "arrived"


def test_reconcile_saves_its_sheet(file, table, tmp_path):
    imports.reconcile(file, table(["Tag"], ["777"]), hospital="uihc", out=tmp_path / "out")
    [pdf] = (tmp_path / "out").iterdir()
    assert pdf.name == "bus-reconciliation-uihc.pdf"
    assert "777" in PdfReader(pdf).pages[0].extract_text()


def test_reconcile_fails_on_a_bad_row(file, table):
    with pytest.raises(McituiError, match="nothing was recorded"):
        imports.reconcile(file, table(["Tag"], ["1.23E+11"]), apply=True)
