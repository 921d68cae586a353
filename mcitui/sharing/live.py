"""Live sharing through a folder: a stick, a network share or a Syncthing folder.

A thread does all the work in the folder, so a slow or hung one never holds up an entry. The main
thread hands it frozen images of our file, and it hands back entries and frozen reports.
"""

import os
import threading
import time
from collections import deque
from collections.abc import Mapping
from pathlib import Path

from msgspec import Struct

from mcitui.common.errors import McituiError
from mcitui.common.text import joined, listed, plural
from mcitui.incident.record import Entry, new_and_clashing
from mcitui.session import IncidentSession
from mcitui.sharing.shared_folder import HEARTBEAT, RETRY, Author, SharedFolder
from mcitui.store import disk
from mcitui.store.file import share_note
from mcitui.store.file_format import EncodedFile

POLL = 0.2  # seconds between looks at the folder
PATIENCE = 5.0  # seconds without an answer before the folder counts as hung
LAST_WAIT = 3.0  # seconds that `stop` gives the last copy


class SharingStatus(Struct, frozen=True):
    current: bool  # our copy in the folder holds everything in our file
    trouble: str
    line: str  # all of it, for the header


class _Visit(Struct, frozen=True):
    published: tuple[EncodedFile, Author] | None = None
    heard: dict[Author, float] = {}
    trouble: str = ""
    failed: bool = False  # the folder itself, not just a file in it


class Sharing:
    """Call every method from the thread that owns the session."""

    def __init__(self, session: IncidentSession, folder: Path) -> None:
        self.folder = _absolute(folder)
        self._session = session
        self._outgoing = self._latest()
        self._incoming: deque[list[Entry]] = deque()
        self._report = _Visit()
        self._busy_since: float | None = None
        self._unsaved = ""
        self._retry_at = 0.0
        self._clashes: set[str] = set()
        self._wake = threading.Event()
        self._stopped = False
        self._thread: threading.Thread | None = None

    def start(self) -> None:
        """Begin, and remember the folder for the next time that this file is opened."""
        file = self._session.file
        is_new = remembered_folder(file.path) != self.folder
        if is_new:
            remember_folder(file.path, self.folder)
        folder = SharedFolder(
            self.folder, file.header.id, self._session.builder.station_id, may_create=is_new
        )
        self._thread = threading.Thread(target=self._run, args=[folder], daemon=True)
        self._thread.start()

    def stop(self) -> None:
        """Afterwards `status().current` says whether the last copy reached the folder."""
        if self._thread is None or self._stopped:
            return
        deadline = time.monotonic() + LAST_WAIT
        before = self._report
        while time.monotonic() < deadline and self._thread.is_alive():
            self.exchange()
            if self._is_current() or (self._report is not before and self._report.failed):
                break
            time.sleep(0.01)
        self._stopped = True
        self._wake.set()
        self._thread.join(max(0, deadline - time.monotonic()))

    def exchange(self) -> int:
        """Merge what the thread has read, and hand it our latest. Returns how many were new."""
        taken = (
            self._merge_entries() if self._incoming and time.monotonic() >= self._retry_at else 0
        )
        if (latest := self._latest()) != self._outgoing:
            self._outgoing = latest
            self._wake.set()
        return taken

    def status(self) -> SharingStatus:
        current, trouble = self._is_current(), self._trouble()
        stuck = self._is_hung() or (self._report.trouble and not self._report.published)
        copy = "copy current" if current else "COPY BEHIND" if stuck else "copying"
        others = heard_text(self._report.heard)
        return SharingStatus(current, trouble, joined(copy, trouble, others, by=" · "))

    def _latest(self) -> tuple[EncodedFile, Author]:
        return self._session.file.image, Author(
            self._session.builder.station_id, self._session.builder.station_name
        )

    def _is_current(self) -> bool:
        return self._report.published == self._latest()

    def _is_hung(self) -> bool:
        since = self._busy_since
        return since is not None and time.monotonic() - since > PATIENCE

    def _trouble(self) -> str:
        clashes = len(self._clashes)
        troubles = (
            "folder not answering" if self._is_hung() else self._report.trouble,
            self._unsaved,
            plural(clashes, "altered entry", "altered entries") + " refused" if clashes else "",
        )
        return joined(*troubles)

    def _merge_entries(self) -> int:
        batches = [self._incoming.popleft() for _ in range(len(self._incoming))]
        offered = (entry for batch in batches for entry in batch)
        new, clashing = new_and_clashing(self._session.file.by_id, offered)
        self._clashes.update(entry.id for entry in clashing)
        try:
            taken = self._session.merge_entries(new) if new else 0
        except McituiError:
            self._incoming.appendleft(new)
            self._unsaved = "others' entries NOT SAVED here"
            self._retry_at = time.monotonic() + RETRY
            return 0
        self._unsaved = ""
        return taken

    def _run(self, folder: SharedFolder) -> None:
        try:
            while not self._stopped:
                self._busy_since = time.monotonic()
                self._report = self._visit(folder)
                self._busy_since = None
                self._wake.wait(POLL)
                self._wake.clear()
        except Exception as bug:  # a traceback would be printed over the screen
            self._report = _Visit(trouble=f"sharing stopped: {type(bug).__name__}")
            self._busy_since = None

    def _visit(self, folder: SharedFolder) -> _Visit:
        try:
            if news := folder.look():
                self._incoming.append(news)
            outgoing = self._outgoing
            published = outgoing if folder.publish(*outgoing) else None
        except OSError as error:
            trouble = "folder missing" if isinstance(error, disk.GONE) else disk.reason(error)
            return _Visit(None, folder.heard(), trouble.lower(), failed=True)
        return _Visit(published, folder.heard(), folder.trouble())


def update_copy(session: IncidentSession) -> str:
    """Share once, for a command that then ends. Returns a warning, or "" if all is well.

    It waits `LAST_WAIT` at most, and does nothing for a file that is not shared.
    """
    try:
        folder = remembered_folder(session.file.path)
    except McituiError as error:
        return f"Any shared copy is BEHIND. {error}"
    if folder is None:
        return ""
    sharing = Sharing(session, folder)
    sharing.start()
    sharing.stop()
    status = sharing.status()
    if status.current:
        return ""
    return (
        f"The copy in {folder} is BEHIND: {status.trouble or 'folder not answering'}. "
        "This laptop's file is saved. Open it with the folder in reach, and the copy catches up."
    )


def remembered_folder(path: Path) -> Path | None:
    """The folder through which this incident file was last shared."""
    note = disk.read(share_note(path))
    return Path(os.fsdecode(note)) if note and b"\0" not in note else None


def remember_folder(path: Path, folder: Path | None) -> None:
    """With None, forget it."""
    note = share_note(path)
    try:
        if folder is None:
            note.unlink(missing_ok=True)
        else:
            disk.write(note, [os.fsencode(_absolute(folder))])
    except OSError as error:
        raise McituiError(f"Cannot save {note}: {disk.reason(error)}.") from error


def _absolute(folder: Path) -> Path:
    """Without following links, which would touch a folder that may hang."""
    return Path(os.path.expanduser(folder)).absolute()  # noqa: PTH111 (this one never raises)


def heard_text(heard: Mapping[Author, float]) -> str:
    """`Staging 7m ago, Triage now`."""
    named = sorted((author.name or author.id[:6], when) for author, when in heard.items())
    return listed((f"{name[:16]} {_ago(when)}" for name, when in named), most=3)


def _ago(when: float) -> str:
    seconds = time.time() - when
    return "now" if seconds < 2 * HEARTBEAT else f"{seconds // 60:.0f}m ago"
