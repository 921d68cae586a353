"""Where Windows treats files differently: locks, renames and the permissions of a new folder."""

import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

_WINDOWS = sys.platform == "win32"
_RETRY_PAUSES_SECONDS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.3)
_MOVEFILE_REPLACE_EXISTING, _MOVEFILE_WRITE_THROUGH = 0x1, 0x8

# On Windows, Python turns 0o700 into an access list that locks every other account out of a share
# or an NTFS stick. Any other mode inherits the parent folder's list.
FOLDER_MODE = 0o777 if _WINDOWS else 0o700

T = TypeVar("T")


def retry_on_windows_lock(action: Callable[[], T]) -> T:
    """Windows refuses a file for as long as a virus scanner or a reader has it open."""
    for pause in _RETRY_PAUSES_SECONDS if _WINDOWS else ():
        try:
            return action()
        except PermissionError:
            time.sleep(pause)
    return action()


def move_into_place(draft: Path, path: Path) -> None:
    """Rename `draft` over `path` in one step. On Windows, wait until the disk has the rename."""
    retry_on_windows_lock(lambda: _replace(draft, path))


def _replace(draft: Path, path: Path) -> None:
    if sys.platform == "win32":
        import ctypes

        # os.replace makes the same call without asking to write through.
        flags = _MOVEFILE_REPLACE_EXISTING | _MOVEFILE_WRITE_THROUGH
        kernel32 = ctypes.WinDLL("kernel32", use_last_error=True)
        if not kernel32.MoveFileExW(str(draft), str(path), flags):
            error = ctypes.WinError(ctypes.get_last_error())
            error.filename = str(path)
            raise error
    else:
        draft.replace(path)
