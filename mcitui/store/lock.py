"""One writer for each incident file."""

from contextlib import suppress
from pathlib import Path

from mcitui.common.errors import McituiError
from mcitui.store import disk


class WriterLock:
    """The system's own lock on a file beside the incident, so it ends with the process."""

    def __init__(self, path: Path) -> None:
        from filelock import FileLock

        self._incident = path
        self._path = disk.beside(path, "lock")
        self._lock = FileLock(self._path, mode=disk.OWNER_ONLY, thread_local=False)
        self._inode: int | None = None

    def hold(self) -> None:
        """Take the lock, or take it again if its file has been deleted under us."""
        from filelock import Timeout

        if self._is_held():
            return
        self.release()
        self._path.parent.stat()  # filelock would recreate the folder of a removed stick
        try:
            self._lock.acquire(blocking=False)
        except Timeout:
            raise McituiError(
                f"{self._incident} is already open in another mcitui. Type there, or quit it "
                "first. `mcitui status`, `board` and `export` work while it is open."
            ) from None
        self._inode = self._path.stat().st_ino

    def release(self) -> None:
        self._inode = None
        self._lock.release(force=True)

    def abandon(self) -> None:
        """Leave nothing behind beside a file that we could not use."""
        with suppress(OSError):  # Windows deletes it on release instead
            if self._is_held():
                self._path.unlink()
        self.release()

    def _is_held(self) -> bool:
        stamp = disk.stamp(self._path)
        return stamp is not None and stamp.inode == self._inode
