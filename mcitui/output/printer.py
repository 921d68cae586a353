"""Sends a saved PDF to a printer. Messages say "sent", since only the queue confirms it."""

import os
import shutil
import subprocess
import sys
import threading
from concurrent.futures import Future
from pathlib import Path

from mcitui.common import settings
from mcitui.common.errors import McituiError
from mcitui.common.text import clean

_TIMEOUT_SECONDS = 20

_LIST_ON_WINDOWS = (
    "[Console]::OutputEncoding = [Text.UTF8Encoding]::new($false); "
    "Get-CimInstance Win32_Printer | ForEach-Object Name"
)


class _Failed(McituiError):
    """The reason alone. `send` adds where the PDF is."""


class _NoAnswer(_Failed):
    def __init__(self, program: str) -> None:
        super().__init__(f"{program} did not answer in {_TIMEOUT_SECONDS} seconds")


def send(pdf: Path, printer: str = "") -> str:
    """Send it to the named printer, or the default one, and say what happened."""
    pdf = pdf.absolute()  # so that it cannot begin like an option
    if not pdf.is_file():
        raise McituiError(f"Cannot print {pdf}: there is no such file. Export it again.")
    try:
        if printer.startswith("-") or '"' in printer or clean(printer) != printer:
            raise _Failed(f"{printer!r} is not a printer's name")
        return _send_on_windows(pdf, printer) if _on_windows() else _send_by_lp(pdf, printer)
    except _Failed as reason:
        raise McituiError(
            f"Not sent: {reason}. The PDF is saved as {pdf}; open it and print from there."
        ) from reason


def printers() -> list[str]:
    """The printers that this computer knows. McituiError if it cannot be asked."""
    if _on_windows():
        return _run("powershell", "-NoProfile", "-Command", _LIST_ON_WINDOWS).splitlines()
    return _run("lpstat", "-e").splitlines() if shutil.which("lpstat") else []


def _on_windows() -> bool:
    return sys.platform == "win32"


def _sent(printer: str) -> str:
    return f"Sent to {printer or 'the default printer'}."


def _send_by_lp(pdf: Path, printer: str) -> str:
    if not shutil.which("lp"):
        raise _Failed("this computer has no print system (install CUPS for its lp command)")
    try:
        _run("lp", *(("-d", printer) if printer else ()), "--", str(pdf))
    except _NoAnswer:
        raise
    except _Failed as error:
        known = printers()
        if not known:
            raise _Failed("no printer is set up on this computer") from error
        raise _Failed(f"{error} (printers here: {', '.join(known)})") from error
    return _sent(printer)


def _send_on_windows(pdf: Path, printer: str) -> str:
    if sumatra := _sumatra():
        return _send_by_sumatra(sumatra, pdf, printer)
    try:
        _ask_windows(pdf, *(("printto", f'"{printer}"') if printer else ("print", "")))
    except OSError:  # Edge, which opens PDFs unless something else is installed, has neither verb
        try:
            _ask_windows(pdf, "open", "")
        except OSError as error:
            raise _Failed("no program on this computer opens PDFs") from error
        return f"Opened {pdf.name}: press Ctrl+P there to print it."
    return _sent(printer)


def _send_by_sumatra(sumatra: str, pdf: Path, printer: str) -> str:
    """It exits only when the last page has gone out, so a slow one is left to finish."""
    target = ("-print-to", printer) if printer else ("-print-to-default",)
    nothing = subprocess.DEVNULL
    try:
        process = subprocess.Popen(
            (sumatra, *target, "-silent", str(pdf)), stdin=nothing, stdout=nothing, stderr=nothing
        )
        code = process.wait(_TIMEOUT_SECONDS)
    except subprocess.TimeoutExpired:
        return f"SumatraPDF is still sending it to {printer or 'the default printer'}."
    except OSError as error:
        raise _Failed(f"cannot run SumatraPDF: {error.strerror}") from error
    if code:
        raise _Failed(f"SumatraPDF failed with code {code}")
    return _sent(printer)


def _sumatra() -> str | None:
    """Installed, on the PATH, or the portable program dropped beside the settings."""
    homes = filter(None, map(os.environ.get, ("LOCALAPPDATA", "PROGRAMFILES", "PROGRAMFILES(X86)")))
    installed = (Path(home, "SumatraPDF", "SumatraPDF.exe") for home in homes)
    found = (*installed, *sorted(settings.config_folder().glob("SumatraPDF*.exe"), reverse=True))
    return next((str(path) for path in found if path.is_file()), shutil.which("SumatraPDF.exe"))


def _ask_windows(pdf: Path, verb: str, arguments: str) -> None:
    """Windows may hold the call behind a dialog, so it gets a thread that can be left behind."""
    outcome: Future[None] = Future()

    def ask() -> None:
        try:
            outcome.set_result(vars(os)["startfile"](pdf, verb, arguments))
        except OSError as error:
            outcome.set_exception(error)

    thread = threading.Thread(target=ask, daemon=True)
    thread.start()
    thread.join(_TIMEOUT_SECONDS)
    if not outcome.done():
        raise _NoAnswer("Windows")
    outcome.result()


def _run(*command: str) -> str:
    program = Path(command[0]).stem
    try:
        done = subprocess.run(
            command,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=_TIMEOUT_SECONDS,
        )
    except subprocess.TimeoutExpired as error:
        raise _NoAnswer(program) from error
    except OSError as error:
        raise _Failed(f"cannot run {program}: {error.strerror}") from error
    if done.returncode:
        message = clean(done.stderr).strip(" .")
        raise _Failed(message or f"{program} failed with code {done.returncode}")
    return done.stdout
