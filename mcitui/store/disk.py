"""File operations that survive a kill or a power cut, on any system and on a FAT stick."""

import errno
import os
import stat
import sys
from collections.abc import Iterable
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

from mcitui.common.errors import McituiError
from mcitui.common.filesystem import FOLDER_MODE, move_into_place, retry_on_windows_lock

MAX_BYTES = 250_000_000
OWNER_ONLY = 0o600
GONE = (FileNotFoundError, NotADirectoryError)

_CANNOT_SYNC_FOLDERS = (errno.EINVAL, errno.ENOTSUP, errno.EBADF, errno.EACCES)


class Stamp(NamedTuple):
    """Enough of a file's status to tell that it has changed, without reading it."""

    inode: int
    size: int
    modified: int  # in nanoseconds


def stamp(path: Path) -> Stamp | None:
    try:
        status = path.stat()
    except FileNotFoundError:
        return None
    return Stamp(status.st_ino, status.st_size, status.st_mtime_ns)


def real(path: Path) -> Path:
    """The file behind any links, so that all its names share one lock and one copy."""
    try:
        if "\0" in str(path):  # realpath objects to it everywhere but on Windows
            raise ValueError("its name holds a NUL character")
        return Path(os.path.realpath(path))
    except (OSError, ValueError) as error:
        raise McituiError(f"Cannot use {str(path)!r} as a file: {reason(error)}.") from error


def beside(path: Path, ending: str) -> Path:
    return path.with_name(f"{path.name}.{ending}")


def draft_of(path: Path) -> Path:
    """Always the same name, as a file has one writer: drafts left by kills cannot pile up."""
    return path.with_name(f".{path.name}.tmp")


def reason(error: Exception) -> str:
    return (isinstance(error, OSError) and error.strerror) or str(error)


def not_a_file(path: Path, what: str) -> McituiError:
    return McituiError(f"{path} is {what}, not an incident file. {did_you_mean(path)}".rstrip())


def did_you_mean(path: Path) -> str:
    """Windows hides a file's extension, so people leave it off."""
    whole = f"{path}.json"
    return f"Did you mean {whole}?" if os.path.isfile(whole) else ""  # noqa: PTH113 (never raises)


def read(path: Path) -> bytes | None:
    """The file's bytes, or None if there is no such file."""
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise not_a_file(path, "a folder" if stat.S_ISDIR(status.st_mode) else "a device")
        if status.st_size > MAX_BYTES:
            raise McituiError(f"{path} is over the size limit of {MAX_BYTES // 10**6} MB.")
        return retry_on_windows_lock(path.read_bytes)
    except GONE:
        return None
    except OSError as error:
        raise McituiError(f"Cannot read {path}: {reason(error)}.") from error


def write(path: Path, parts: Iterable[bytes], mode: int = OWNER_ONLY) -> None:
    """Replace the file atomically, and return only when the disk has it."""
    replace(path, parts, mode)
    sync_folder(path.parent)


def replace(path: Path, parts: Iterable[bytes], mode: int = OWNER_ONLY) -> None:
    """At every moment the path holds either all the old bytes or all the new."""
    draft = draft_of(path)
    try:
        draft.unlink(missing_ok=True)
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            file.writelines(parts)
            file.flush()
            os.fsync(file.fileno())
        move_into_place(draft, path)
    except OSError:
        with suppress(OSError):  # the first error is the one to report
            draft.unlink()
        raise


def overwrite_from(path: Path, offset: int, parts: Iterable[bytes]) -> None:
    """Quick at any size, but not atomic: only what lies before the offset is safe."""
    with retry_on_windows_lock(lambda: path.open("r+b")) as file:
        file.seek(offset)
        file.writelines(parts)
        file.flush()
        os.fsync(file.fileno())


def sync_folder(folder: Path) -> None:
    """Make a rename durable. Windows does it in `move_into_place`, and some shares cannot."""
    if sys.platform == "win32":
        return
    try:
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
    except OSError as error:
        if error.errno not in _CANNOT_SYNC_FOLDERS:
            raise


def make_folder(folder: Path) -> None:
    if not folder.exists() and folder != folder.parent:
        make_folder(folder.parent)
        folder.mkdir(mode=FOLDER_MODE, exist_ok=True)
        sync_folder(folder.parent)


def rename_to_backup(path: Path, why: str) -> Path:
    """Move a file to a name that nothing will ever overwrite."""
    names = (beside(path, f"{why}-{number}") for number in count(1))
    kept = next(name for name in names if not os.path.lexists(name))
    retry_on_windows_lock(lambda: path.rename(kept))
    with suppress(OSError):  # FAT has no permissions
        if not kept.is_symlink():
            kept.chmod(OWNER_ONLY)
    return kept
