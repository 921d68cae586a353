"""The bundle's commands, through its launcher."""

import json
import shutil
import subprocess
from importlib import metadata
from pathlib import Path

from pypdf import PdfReader

from benchmarks import kills
from tests.windows.bundle import TIMEOUT_SECONDS, wait_until

LINES = (
    '4869 r 34f chest wound name="José Nguyễn"\r\n4870 y 50m leg fracture\r\n4869 > m12 uihc\r\n'
)


def saved_lines(output):
    return sum(line.startswith("Saved") for line in output.splitlines())


def test_lines_are_saved_and_a_refused_one_sets_the_exit_code(bundle, incident):
    assert saved_lines(bundle.run("enter", incident, stdin=LINES)) == 3
    assert (
        saved_lines(bundle.run("enter", incident, "4870 > m13 uihc", "/nosuchcommand", code=1)) == 1
    )
    patients = bundle.patients(incident)
    assert {tag: patient["unit"] for tag, patient in patients.items()} == {
        "4869": "M12",
        "4870": "M13",
    }
    assert patients["4869"]["name"] == "José Nguyễn"


def test_every_format_is_exported_and_a_workbook_is_imported(bundle, incident, tmp_path):
    bundle.run("enter", incident, stdin=LINES)

    def exported(sheet, format):
        bundle.run("export", incident, sheet, "--format", format, "--out", tmp_path / f"{format} é")
        return min((tmp_path / f"{format} é").iterdir())

    packet = " ".join(page.extract_text() for page in PdfReader(exported("packet", "pdf")).pages)
    assert "4869" in packet
    assert "ICS 214" in packet
    assert "José Nguyễn" in exported("tracking", "csv").read_text("utf-8-sig")
    assert "4870" in exported("tracking", "txt").read_text("utf-8")
    assert "Activities1" in json.loads(exported("ics214", "winlink").read_bytes())

    bundle.run("new", other := tmp_path / "other.json", "--plan", "iowa-county", "--drill")
    bundle.run("import", other, exported("tracking", "xlsx"))
    assert bundle.patients(other).keys() == {"4869", "4870"}


def test_two_copies_merge(bundle, incident, tmp_path):
    copy = shutil.copy(incident, tmp_path / "second laptop.json")
    bundle.run("enter", incident, "4869 r")
    bundle.run("enter", copy, "4870 y")
    bundle.run("merge", incident, copy)
    assert bundle.patients(incident).keys() == {"4869", "4870"}


def entering(bundle, incident):
    """`mcitui enter`, once it has saved a first line."""
    pipe = subprocess.PIPE
    process = subprocess.Popen(
        [*bundle.python, "enter", incident], stdin=pipe, stdout=pipe, stderr=pipe
    )
    process.stdin.write(b"4869 r\n")
    process.stdin.flush()
    assert process.stdout.readline().startswith(b"Saved")
    return process


def test_a_file_has_one_writer_until_that_writer_dies(bundle, incident):
    with entering(bundle, incident) as writer:
        assert saved_lines(bundle.run("enter", incident, "4870 y", code=1)) == 0
        assert bundle.patients(incident).keys() == {"4869"}
        writer.kill()
    bundle.run("enter", incident, "4871 g")
    assert bundle.patients(incident).keys() == {"4869", "4871"}


def test_lines_are_still_saved_after_the_reader_closes_the_pipe(bundle, incident):
    with entering(bundle, incident) as writer:
        writer.stdout.close()
        writer.stdin.write(b"4870 y\n")
        writer.stdin.flush()
        wait_until(lambda: "4870" in bundle.patients(incident), lambda: "4870 was not saved.")
        writer.stdin.write(b"4871 g\n")
        writer.stdin.close()
        assert writer.wait(TIMEOUT_SECONDS) == 0
    assert bundle.patients(incident).keys() == {"4869", "4870", "4871"}


def test_no_saved_line_is_lost_to_a_kill(bundle, tmp_path):
    outcomes = kills.run(tmp_path, kills=10, seed=1, mcitui=bundle.python)
    assert outcomes["kills"] == 10
    assert outcomes["lines acknowledged"] > 0


def test_the_app_is_refused_without_a_keyboard(bundle, incident):
    command = [*bundle.python, "open", incident]
    done = subprocess.run(
        command, stdin=subprocess.DEVNULL, capture_output=True, timeout=TIMEOUT_SECONDS
    )
    assert done.returncode == 1
    assert b"mcitui enter" in done.stderr


def test_the_laptop_check_passes_and_keeps_its_settings_beside_the_program(bundle):
    report = bundle.run(launcher="Check this laptop.cmd", stdin="\r\n")
    assert str(bundle.data) in report
    assert (bundle.data / "settings.json").is_file()


def test_a_launcher_started_inside_the_zip_says_to_extract_it(bundle, tmp_path):
    alone = shutil.copy(bundle.program / "mcitui.cmd", tmp_path)
    assert "Extract All" in bundle.run(launcher=alone, stdin="\r\n", code=1)


def test_the_zip_is_small_and_has_a_license_for_every_package(bundle):
    assert Path(bundle.archive).stat().st_size < 60 * 10**6
    packages = metadata.distributions(path=[str(bundle.program / "python" / "packages")])
    names = {package.name for package in packages} - {"mcitui"}
    assert {"textual", "typst"} <= names
    for name in (*names, "Python"):
        assert any((bundle.program / "licenses" / name).iterdir())
