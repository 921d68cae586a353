"""`mcitui enter`."""

import os
import sys
from datetime import datetime, timedelta

import pytest

from mcitui import store
from mcitui.cli import console
from tests.cli.shell import mcitui, started, status

LINES = ['4869 r 34f name="José Muñoz"', "", "4870", "y"]


def lines_on_disk(path):
    return [entry.line for entry in store.read(path).entries]


def test_each_line_given_is_saved_and_acknowledged(bus):
    done = mcitui("enter", bus, "4869 r Nguyễn [/]", "4870 > m12 uihc", PYTHONIOENCODING="cp1252")
    saved = [line for line in done.stdout.splitlines() if line.startswith("Saved")]
    assert (done.returncode, done.stderr, len(saved)) == (0, "", 2)
    assert "4869 Nguyễn [/]" in saved[0]
    assert "Warning: 4870 was not in the list" in done.stdout


def test_a_refused_line_is_told_by_its_number_and_the_rest_are_recorded(bus):
    done = mcitui("enter", bus, stdin=b"4869 r\r\n\r\n4870 black eye\r\n/tally\r\n4871 g")
    assert (done.returncode, done.stdout.count("Saved")) == (1, 2)
    question, *readings, refusal = done.stderr.splitlines()
    assert [line.split(" refused")[0] for line in (question, refusal)] == ["Line 3", "Line 4"]
    assert [line.rpartition(": ")[2] for line in readings] == ['4870 b "eye"', '4870 "black eye"']
    assert lines_on_disk(bus) == ["4869 r", "4871 g"]


def test_details_after_a_refused_scan_do_not_land_on_the_patient_before(bus):
    assert mcitui("enter", bus, "4869", "M100", "4870", "4871?", "r 34f").returncode == 1
    assert {each["category"] for each in status(bus)["patients"]} == {None}


@pytest.mark.parametrize(
    ("ending", "encoding"),
    [("\n", "utf-8"), ("\r", "utf-8-sig"), ("\r\n", "utf-16"), ("\r\n", "cp1252")],
)
def test_standard_input_however_it_was_saved(bus, ending, encoding):
    done = mcitui("enter", bus, stdin=ending.join(LINES).encode(encoding))
    assert (done.returncode, lines_on_disk(bus)) == (0, list(filter(None, LINES)))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r", "\r\n"])
def test_input_that_comes_a_byte_at_a_time_reads_the_same(monkeypatch, tmp_path, ending, encoding):
    path = tmp_path / "lines.txt"
    path.write_bytes(ending.join([*LINES, ""]).encode(encoding))
    monkeypatch.setattr(console, "_CHUNK", 1)
    with path.open() as stream:
        monkeypatch.setattr(sys, "stdin", stream)
        assert [line for batch in console.arriving_lines() for line in batch] == LINES


def test_one_stray_byte_does_not_garble_the_rest_of_its_line(bus):
    mcitui("enter", bus, stdin="4869 r Muñoz ".encode() + b"\xe9")
    assert lines_on_disk(bus) == ["4869 r Muñoz é"]


def test_a_thousand_scans_with_mixed_endings_are_a_thousand_patients(bus):
    endings = ["\r", "\n", "\r\n"]
    scans = "".join(f"]C0E{n:07}{endings[n % 3]}" for n in range(1_000))
    assert mcitui("enter", bus, stdin=scans.encode()).stdout.count("Saved") == 1_000
    assert [each["tag"] for each in status(bus)["patients"]] == [f"E{n:07}" for n in range(1_000)]


def test_an_endless_line_is_refused_and_the_next_is_read(bus):
    done = mcitui("enter", bus, stdin=b"4869 " + b"z" * 30_000_000 + b"\n4870 r\n")
    assert "2,000 characters" in done.stderr
    assert (len(done.stderr) < 200, lines_on_disk(bus)) == (True, ["4870 r"])


def test_saved_means_on_disk_and_one_writer_holds_the_file_while_status_reads_it(bus):
    with started("enter", bus) as writer:
        writer.stdin.write(b"4869 r\n")
        writer.stdin.flush()
        assert writer.stdout.readline().startswith(b"Saved")
        assert status(bus)["counts"]["red"] == 1
        second = mcitui("enter", bus, "4870 r")
        assert (second.returncode, second.stdout, second.stderr.count("\n")) == (1, "", 1)
        writer.kill()
    assert mcitui("enter", bus, "? r").returncode == 0
    assert lines_on_disk(bus) == ["4869 r", "? r"]


def test_lines_are_still_recorded_when_nobody_reads_the_receipts(bus):
    with started("enter", bus) as writer:
        writer.stdin.write(b"4869 r\n")
        writer.stdin.flush()
        writer.stdout.readline()
        writer.stdout.close()
        writer.stdin.write(b"4870 r\n" + b" " * 200_000 + b"\n4871 r\n")
        writer.stdin.close()
        assert b"Traceback" not in writer.stderr.read()
    assert lines_on_disk(bus) == ["4869 r", "4870 r", "4871 r"]


def test_ids_and_undo_carry_on_after_a_restart(bus):
    for line in ("? r", "? y", "/undo", "? g"):
        mcitui("enter", bus, line)
    assert [each["tag"] for each in status(bus)["patients"]] == ["U1", "U3"]


@pytest.mark.skipif(os.name == "nt", reason="Windows takes no zone names in TZ")
def test_a_file_opened_in_another_time_zone_reads_and_shows_the_incidents_own(bus):
    mcitui("enter", bus, "@2026-03-07T14:02 4869 r > m12 uihc", TZ="America/Chicago")
    mcitui("enter", bus, "@2026-03-07T13:02 4869 g", "4870 y > m14 mmh", TZ="Asia/Tokyo")
    first, second = status(bus, TZ="Europe/Paris")["patients"]
    assert (first["category"], first["departed"]) == ("red", "2026-03-07T14:02:00-06:00")
    assert second["departed"].endswith("-06:00")


@pytest.mark.skipif(os.name == "nt", reason="Windows takes no zone names in TZ")
def test_the_laptops_own_zone_gives_both_changes_of_the_clocks(bus):
    times = ["03-08T01:55", "03-08T03:05", "11-01T00:55", "11-01T02:05", "03-08T02:30"]
    lines = [f"@2026-{time} 100{n} g > pov uihc" for n, time in enumerate(times)]
    assert "skipped" in mcitui("enter", bus, *lines, TZ="America/Chicago").stderr
    left = [datetime.fromisoformat(each["departed"]) for each in status(bus)["patients"]]
    assert (left[1] - left[0], left[3] - left[2]) == (timedelta(minutes=10), timedelta(minutes=130))
