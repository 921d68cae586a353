"""Starting the app."""

import gc
import sys
from pathlib import Path

from mcitui.cli import windows_console
from mcitui.common.errors import McituiError


def launch(file: Path | None, share: Path | None = None, station: str = "", hint: str = "") -> int:
    """With no file, the start screen. Returns the exit code."""
    gc.disable()  # until the app is ready: nothing made before then is garbage
    from mcitui.session import IncidentSession

    session = IncidentSession.open(file, station) if file else None
    try:
        need_terminal()
        from mcitui.app import run

        return run(session, share, hint)
    finally:
        if session:
            session.close()


def need_terminal() -> None:
    if not windows_console.is_terminal(sys.stdin):
        raise McituiError("The app needs a terminal. From a script, use `mcitui enter`.")
    if windows_console.is_legacy():
        raise McituiError(windows_console.LEGACY_ADVICE)
