import json
from datetime import datetime

import pytest
from pypdf import PdfReader

from mcitui import intake
from mcitui.catalog.sheets import PACKET, SHEETS
from mcitui.common.errors import InputError, McituiError
from mcitui.output import fonts
from mcitui.worksheets.sheet import ICS_214
from tests.output import sample_exports as samples
from tests.output.samples import page_texts
from tests.scenario import PLANS, Scenario
from tests.worksheets.papers import eventful, export, grid, words

FORMATS = ("pdf", "csv", "xlsx", "txt")
HEADINGS = [
    *("Tag", "Name", "Category", "Age", "Sex", "Complaint", "Unit", "Destination", "Departed"),
    *("Status", "Notes", "Other tags", "Family", "Band", "Flags", "Tallied", "Arrived", "Release"),
    *("Triage history", "Ride history"),
]


@pytest.mark.parametrize("plan", PLANS)
def test_the_packet_is_one_bookmarked_pdf_and_every_page_says_what_it_is(plan, tmp_path):
    drill = eventful(plan)
    [pdf] = export(drill, tmp_path)
    marks = [mark.title.partition(":")[0] for mark in PdfReader(pdf).outline]
    assert marks[0] == "Incident Overview"
    assert marks[2:4] == [ICS_214, "After-Action Checklist"]
    pages = page_texts(pdf)
    for number, page in enumerate(pages, 1):
        for mark in ("DRILL", "I-80 bus", "03/07/2026 1430", f"Page {number} of {len(pages)}"):
            assert mark in page
    assert all(patient.tag in pages[1] for patient in drill.incident.patients)


@pytest.mark.parametrize("format", FORMATS)
def test_every_sheet_of_an_empty_incident_is_written(format, tmp_path):
    names = [name for name in SHEETS if name not in (*PACKET, "manifest")]
    paths = export(Scenario("nps"), tmp_path, *names, format=format)
    assert len(paths) >= len(names)
    assert all(words(path) for path in paths)


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_the_tracking_spreadsheet_holds_the_record_exactly(format, tmp_path):
    drill = eventful("brown-county")
    [path] = export(drill, tmp_path, "tracking", format=format)
    headings, *lines = grid(path)
    assert headings == [*HEADINGS, "Drill"]
    found = [dict(zip(headings, line, strict=True)) for line in lines]
    for row, patient in zip(found, drill.incident.patients, strict=True):
        assert (row["Tag"], row["Name"], row["Notes"]) == (patient.tag, patient.name, patient.notes)
        assert (row["Category"], row["Status"]) == (patient.category, patient.status)
        assert (row["Destination"] or None) == patient.destination
        left = datetime.fromisoformat(row["Departed"]) if row["Departed"] else None
        assert left == patient.left_scene
    assert found[0]["Departed"] == "2026-03-07T14:10:00-06:00"


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_an_exported_tracking_log_imports_as_the_same_patients(format, tmp_path):
    def facts(incident):
        names = "tag other_tags category age sex complaint name family band notes flags status"
        more = ("unit", "destination", "left_scene", "release")
        return sorted([getattr(p, n) for n in (*names.split(), *more)] for p in incident.patients)

    drill, fresh = eventful("brown-county"), Scenario("brown-county")
    drill.type('0108 notes="=1+1"')
    fresh.type("/hospital NORTH Northgate General", "/hospital EAST Eastfield Clinic")
    fresh.wait(60)
    table = intake.read_table(export(drill, tmp_path, "tracking", format=format)[0])
    assert not intake.plan_import(table, drill.incident, "a1", drill.now).events
    events = intake.plan_import(table, fresh.incident, "a1", fresh.now).events
    fresh.incident.add([fresh.builder.context(fresh.now).entry_of(events, "/import")])
    assert facts(fresh.incident) == facts(drill.incident)


@pytest.mark.parametrize("format", ["pdf", "txt"])
def test_the_paper_log_gathers_a_patients_other_facts_under_notes(format, tmp_path):
    said = words(*export(eventful(), tmp_path, "tracking", format=format))
    for fact in ("Zelda Quist", "band W77", "also tagged 0105", "refused (AMA)", "Arrived 1420"):
        assert fact in said


@pytest.mark.parametrize("format", FORMATS)
def test_typed_text_is_only_text_and_none_is_cut(format, tmp_path):
    drill = Scenario("generic")
    note = " ".join(f"w{number:03}" for number in range(396))
    drill.type('1 r "#panic() [RED] [/]" name=Nguyễn', f'1 notes="{note}"', f"/log {note}")
    for sheet in ("ics214", "tracking"):
        said = words(*export(drill, tmp_path, sheet, format=format))
        assert set(note.split()) <= set(said.replace(".", "").split())
    assert all(text in said for text in ("#panic()", "[RED]", "[/]", "Nguyễn"))


@pytest.mark.parametrize("format", FORMATS)
def test_no_names_leaves_no_name_family_or_note_on_any_sheet(format, tmp_path):
    drill = eventful()
    drill.type("/set name Quist crash", "/answer well Zelda left first", "0103 husband of Hoa")
    drill.type("0108 name=Wrongly", "/undo", "/close! Wrongly and QUIST are with police")
    sheets = [name for name in SHEETS if name not in (*PACKET, "blanks", "keys")]
    paths = export(drill, tmp_path, *sheets, format=format, names=False)
    said = f"{words(*paths)} {paths}".lower()
    for secret in ("zelda", "quist", "nguy", "hoa", "wrongly", "car seat"):
        assert secret not in said.replace(str(tmp_path).lower(), "")
    assert all(kept in said for kept in ("0101", "chest wound", "j. ortiz", "left first"))


def test_each_hospital_gets_a_file_with_only_its_own_patients(tmp_path):
    east, north = export(eventful(), tmp_path, "manifest", format="csv")
    assert [row[0] for row in grid(east)[1:]] == ["0102", "0103"]  # 0109 is only assigned there
    assert [row[0] for row in grid(north)[1:]] == ["0101", "0102"]
    [pdf] = export(eventful(), tmp_path, "manifest", hospital="eastf")
    assert "0103" in words(pdf)
    assert "0101" not in words(pdf)


def test_nemsis_codes_the_first_triage_and_the_ride_from_the_scene(tmp_path):
    drill = eventful()
    drill.type("0102 r")
    _, first, second, *rest = grid(export(drill, tmp_path, "nemsis", format="csv")[0])
    assert first[:4] == ["0101", "4303001", "2708001", "9919001"]
    times = ["2026-03-07T14:10:00-06:00", "2026-03-07T14:20:00-06:00"]
    assert second[2:8] == ["2708003", "9919005", *times, "M2", "EAST"]
    assert "0107" not in [row[0] for row in rest]


def test_winlink_carries_the_log_and_no_name(tmp_path):
    [path] = export(eventful(), tmp_path, format="winlink")
    said = " ".join(json.loads(path.read_bytes()).values())
    assert "First transport: RED 0101" in said
    assert "zelda" not in said.lower()


@pytest.mark.parametrize(
    ("sheets", "options", "message"),
    [
        (["tracking", "traking"], {}, "Choose from: packet, overview"),
        (["tracking"], {"format": "doc"}, "pdf, csv"),
        (["tracking"], {"paper": "legal"}, "letter, a4"),
        (["ics214", "tracking"], {"format": "winlink"}, "Only the ICS 214"),
        (["tracking"], {"hospital": "east"}, "goes with the sheet manifest"),
        (["tracking", "manifest"], {"hospital": "west"}, "not a hospital"),
        (["tracking", "transfer"], {"tag": "999"}, "No patient has the tag 999"),
        (["tracking", "ics214"], {"position": "cook"}, "triage"),
        (["tracking", "ics214"], {"period": 0}, "has 1 operational period"),
    ],
)
def test_a_refusal_comes_before_anything_is_written(sheets, options, message, tmp_path):
    with pytest.raises(InputError, match=message):
        export(eventful(), tmp_path / "out", *sheets, **options)
    assert not (tmp_path / "out").exists()


def test_there_is_no_manifest_until_someone_is_sent(tmp_path):
    with pytest.raises(McituiError, match="nobody has been sent"):
        export(Scenario(), tmp_path, "manifest")


def test_a_character_that_no_font_has_brings_a_warning(tmp_path, monkeypatch):
    monkeypatch.setattr(fonts, "missing", lambda text: {"ễ"} & set(text))
    warnings = []
    export(eventful(), tmp_path, "tracking", "ics214", warn=warnings.append)
    assert len(warnings) == 1
    assert "U+1EC5" in warnings[0]


def test_two_thousand_patients_are_all_in_the_packet(tmp_path):
    drill = Scenario("generic")
    drill.type("/hospital GEN General", "10000..10999 g", "11000..11999 y", "10000..10999 > b1 gen")
    [path] = export(drill, tmp_path, format="xlsx")
    assert {str(tag) for tag in range(10000, 12000)} <= {row[0] for row in grid(path)}


def test_one_command_remakes_the_samples_over_the_old_ones(tmp_path):
    (tmp_path / "sample-ics214.pdf").write_bytes(b"old")
    log, tracking, checklist, packet = samples.remake(tmp_path)
    assert {log, tracking, checklist, packet} == set(tmp_path.glob("*.pdf"))
    assert "Last transport" in words(log)
    assert "Ana Ruiz" in words(tracking)
    assert "Completed by J. Ortiz" in words(checklist)
    assert len(page_texts(packet)) <= 12
