import os
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from mcitui.common.errors import McituiError
from mcitui.output import printer
from tests.output.samples import page_texts, saved, tag, tracking


@pytest.fixture
def pdf(tmp_path):
    return saved(tmp_path, "pdf", tracking(3))


def test_a_pdf_comes_out_of_the_named_queue_whole(cups, pdf):
    cups.add_printer("van")
    cups.add_printer("office", default=True)
    assert printer.printers() == ["office", "van"]
    assert printer.send(pdf, "van") == "Sent to van."
    assert cups.printed("van").read_bytes() == pdf.read_bytes()
    assert tag(2) in page_texts(cups.printed("van"))[0]


def test_a_file_named_like_an_option_goes_to_the_default_printer(cups, pdf, monkeypatch):
    cups.add_printer("van", default=True)
    monkeypatch.chdir(pdf.parent)
    odd = pdf.rename(Path("-n 2; $(x).pdf"))
    assert printer.send(odd) == "Sent to the default printer."
    assert cups.printed("van").read_bytes() == odd.read_bytes()


def test_with_no_printer_the_message_says_where_the_pdf_is(cups, pdf):
    with pytest.raises(McituiError, match="no printer is set up") as error:
        printer.send(pdf)
    assert str(pdf) in str(error.value)
    assert pdf.exists()


def test_a_refused_job_gives_the_queues_reason(cups, pdf):
    cups.add_printer("van", accepting=False)
    with pytest.raises(McituiError, match=r"Not sent.*not accepting"):
        printer.send(pdf, "van")


def test_a_mistyped_printer_is_answered_with_those_that_exist(cups, pdf):
    cups.add_printer("van")
    with pytest.raises(McituiError, match="printers here: van"):
        printer.send(pdf, "vna")


@pytest.fixture
def commands(monkeypatch):
    """What would have been run, on a system that has `lp` and nothing else."""
    ran = []

    def run(command, **options):
        ran.append(command)
        return subprocess.CompletedProcess(command, 0, "Van\nOffice (2)\n", "")

    monkeypatch.setattr(printer.subprocess, "run", run)
    monkeypatch.setattr(printer.shutil, "which", {"lp": "lp"}.get)
    monkeypatch.setattr(printer, "_on_windows", lambda: False)
    return ran


@pytest.mark.parametrize("name", ["-o raw", 'van" /x', "van\0"])
def test_a_printers_name_is_never_an_option(commands, pdf, name):
    with pytest.raises(McituiError, match="not a printer's name"):
        printer.send(pdf, name)
    assert commands == []


def test_a_missing_pdf_or_print_system_is_named(commands, pdf, monkeypatch):
    with pytest.raises(McituiError, match="no such file"):
        printer.send(pdf.with_name("gone.pdf"))
    monkeypatch.setattr(printer.shutil, "which", {}.get)
    with pytest.raises(McituiError, match="install CUPS"):
        printer.send(pdf)
    assert printer.printers() == []


def test_a_silent_print_system_is_given_up_on(commands, pdf, monkeypatch):
    def hang(command, timeout, **options):
        raise subprocess.TimeoutExpired(command, timeout)

    monkeypatch.setattr(printer.subprocess, "run", hang)
    with pytest.raises(McituiError, match="lp did not answer"):
        printer.send(pdf)


@pytest.fixture
def windows(commands, monkeypatch, tmp_path):
    """Pretends to be Windows, where PDFs answer to the given verbs. Returns those used."""
    monkeypatch.setattr(printer, "_on_windows", lambda: True)
    for variable in ("LOCALAPPDATA", "PROGRAMFILES", "PROGRAMFILES(X86)"):
        monkeypatch.setenv(variable, str(tmp_path))

    def with_verbs(*verbs):
        used = []

        def startfile(path, verb, arguments):
            if verb not in verbs:
                raise OSError("No application is associated with the specified file")
            used.append((verb, arguments))

        monkeypatch.setattr(os, "startfile", startfile, raising=False)
        return used

    return with_verbs


@pytest.fixture
def sumatra(monkeypatch):
    """Puts a SumatraPDF at a path, with a Python script in its place. Returns what was started."""
    real, started = subprocess.Popen, {}

    def install(path, script=""):
        def start(command, **options):
            started[command] = real([sys.executable, "-c", script], **options)
            return started[command]

        path.parent.mkdir(exist_ok=True)
        path.touch()
        monkeypatch.setattr(printer.subprocess, "Popen", start)
        return started

    yield install
    for process in started.values():
        process.kill()
        process.wait()


@pytest.mark.parametrize("place", ["SumatraPDF/SumatraPDF.exe", "home/SumatraPDF-3.5.2-64.exe"])
def test_windows_prefers_sumatra(windows, sumatra, pdf, tmp_path, place):
    started, used = sumatra(tmp_path / place), windows("print", "printto")
    assert printer.send(pdf, "Van & Co") == "Sent to Van & Co."
    assert list(started) == [(str(tmp_path / place), "-print-to", "Van & Co", "-silent", str(pdf))]
    assert used == []


def test_sumatra_is_left_to_finish_a_long_packet(windows, sumatra, pdf, tmp_path, monkeypatch):
    started = sumatra(tmp_path / "home/SumatraPDF.exe", "import time; time.sleep(600)")
    monkeypatch.setattr(printer, "_TIMEOUT_SECONDS", 0.1)
    assert "still sending" in printer.send(pdf)
    assert [process.poll() for process in started.values()] == [None]


def test_a_failure_in_sumatra_is_reported(windows, sumatra, pdf, tmp_path):
    sumatra(tmp_path / "home/SumatraPDF.exe", "raise SystemExit(4)")
    with pytest.raises(McituiError, match="Not sent: SumatraPDF failed with code 4"):
        printer.send(pdf)


def test_windows_then_tries_the_print_verbs(windows, pdf):
    used = windows("print", "printto", "open")
    assert printer.send(pdf) == "Sent to the default printer."
    assert printer.send(pdf, "Office (2)") == "Sent to Office (2)."
    assert used == [("print", ""), ("printto", '"Office (2)"')]


def test_windows_at_last_opens_the_pdf(windows, pdf):
    used = windows("open")
    assert "press Ctrl+P" in printer.send(pdf)
    assert used == [("open", "")]
    windows()
    with pytest.raises(McituiError, match="no program on this computer opens PDFs"):
        printer.send(pdf)


def test_windows_stuck_behind_a_dialog_is_given_up_on(windows, pdf, monkeypatch):
    dismissed = threading.Event()
    monkeypatch.setattr(os, "startfile", lambda *_: dismissed.wait(), raising=False)
    monkeypatch.setattr(printer, "_TIMEOUT_SECONDS", 0)
    with pytest.raises(McituiError, match="Windows did not answer"):
        printer.send(pdf)
    dismissed.set()


def test_windows_lists_its_printers(windows):
    assert printer.printers() == ["Van", "Office (2)"]
