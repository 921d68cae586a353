"""`mcitui doctor`: check a laptop before it is needed."""

import locale
import os
import shutil
import sys
import textwrap
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Exit, Option

from mcitui.cli import windows_console
from mcitui.common.text import clean, plural

if TYPE_CHECKING:
    from mcitui.doctor.checks import Finding

_SMALLEST = os.terminal_size((80, 24))


def doctor(
    keys: Annotated[bool, Option(help="Ask for the keys and a scan, if on a terminal.")] = True,
    test_page: Annotated[bool, Option("--print", help="Print a test page.")] = False,
    printer: Annotated[str, Option(metavar="NAME", help="Use this printer, not the default.")] = "",
) -> None:
    """Check this laptop before it is needed. Exit 1 if something would stop an incident."""
    from mcitui.doctor import checks
    from mcitui.doctor.checks import findings
    from mcitui.session import laptop_clock

    pressed, scanned = _ask_for_keys(keys)
    now, send_to = laptop_clock(), printer if test_page else None
    report = {
        "Terminal": _terminal(),
        "Keys": pressed,
        "Scanner": scanned,
        "Settings": findings(checks.saved_settings, "STOP"),
        "Data": findings(checks.data_folder, "STOP"),
        "Plans": findings(checks.plans, "STOP"),
        "Clock": checks.clock(now),
        "Fonts": checks.paper_fonts(),
        "Printers": findings(partial(checks.printers, printer), "fix"),
        "Paper": findings(partial(checks.trial_page, now, Path("exports"), send_to), "fix"),
    }
    verdicts = []
    for subject, found in report.items():
        for verdict, text in found:
            verdicts.append(verdict)
            _show(f"{verdict:5}{subject:10}", clean(text))
    if "STOP" in verdicts:
        print("\nNOT READY. Fix what is marked STOP.")
        raise Exit(1)
    to_fix = verdicts.count("fix")
    print(f"\nReady, with {plural(to_fix, 'thing')} to fix." if to_fix else "\nReady.")


def _show(label: str, text: str) -> None:
    if sys.stdout.isatty():
        room = max(20, shutil.get_terminal_size().columns - len(label) - 1)
        lines = textwrap.wrap(text, room, break_long_words=False, break_on_hyphens=False)
        text = f"\n{' ' * len(label)}".join(lines)
    print(label + text, flush=True)


def _on_a_terminal() -> bool:
    return windows_console.is_terminal(sys.stdin) and windows_console.is_terminal(sys.stdout)


def _ask_for_keys(wanted: bool) -> "tuple[Iterator[Finding], Iterator[Finding]]":
    from mcitui.doctor.checks import Finding

    cannot_draw = os.environ.get("TERM") == "dumb" or windows_console.is_legacy()
    if cannot_draw or not (wanted and _on_a_terminal()):
        skipped = Finding("skip", "`mcitui doctor` asks for this when it runs in a terminal.")
        return iter([skipped]), iter([skipped])
    from mcitui.panes.key_check import KeyCheck

    check = KeyCheck()
    check.run(mouse=False)
    if check.return_code:
        raise Exit(check.return_code)
    return check.keys(), check.scanner()


def _terminal() -> "Iterator[Finding]":
    from rich.console import Console

    from mcitui.doctor.checks import Finding

    if not _on_a_terminal():
        yield Finding("skip", "Not a terminal. Run this in the window that you will use on scene.")
        return
    console, size = Console(), shutil.get_terminal_size()
    if console.is_dumb_terminal:
        yield Finding("STOP", "It cannot draw the app. Use another, or set TERM=xterm-256color.")
        return
    if windows_console.is_legacy():
        yield Finding("STOP", windows_console.LEGACY_ADVICE)
        return
    if size.columns < _SMALLEST.columns or size.lines < _SMALLEST.lines:
        advice = f"Make it at least {_SMALLEST.columns}x{_SMALLEST.lines}."
        yield Finding("fix", f"It is {size.columns}x{size.lines}. {advice}")
    else:
        yield Finding("ok", f"It is {size.columns}x{size.lines}.")
    if console.no_color:
        yield Finding("fix", "NO_COLOR is set, so categories show by their words alone. Unset it.")
    elif console.color_system in ("truecolor", "256"):
        yield Finding("ok", f"It shows color ({console.color_system}).")
    else:
        yield Finding("fix", "It has few colors. Use a terminal that has 256 or more.")
    if os.name == "nt" or locale.getencoding().upper() == "UTF-8":
        yield Finding("ok", "It shows Unicode text.")
    else:
        yield Finding("fix", "It is not set to UTF-8, so accents may garble. Set LC_ALL=C.UTF-8.")
