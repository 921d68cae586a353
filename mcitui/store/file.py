"""The one writer of an incident file."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Self

import msgspec
from tinydb import TinyDB
from tinydb.table import Document

from mcitui.common.errors import McituiError, NotSaved
from mcitui.common.text import plural
from mcitui.incident.record import Entry, Header, new_and_clashing
from mcitui.store import disk, file_format, limits, recovery, validation
from mcitui.store.file_format import ENTRIES, Contents, EncodedFile
from mcitui.store.lock import WriterLock
from mcitui.store.storage import AtomicStorage


class IncidentFile:
    """Get one from `create` or `open`. It holds the file's lock until `close`."""

    def __init__(
        self, path: Path, lock: WriterLock, contents: Contents, stamp: disk.Stamp | None
    ) -> None:
        self.path = path
        self.header = contents.header
        self._by_id = contents.entries
        self._entries = list(contents.entries.values())
        self._lock = lock
        self._closed = False
        self._db = TinyDB(path, contents, stamp, storage=AtomicStorage)
        assert isinstance(self._db.storage, AtomicStorage)
        self._storage = self._db.storage
        self._table = self._db.table(ENTRIES)
        # Or else every save would turn each id in the file into a number and back.
        self._table.document_id_class = str  # type: ignore[assignment]

    @classmethod
    def create(cls, path: Path, header: Header, entries: Iterable[Entry] = ()) -> Self:
        path = disk.real(path)
        try:
            contents = file_format.begin(header, entries)
        except validation.FAULTS as fault:
            raise McituiError(f"Cannot create {path}: {fault}.") from fault
        _refuse_to_overwrite(path)
        with _locked(path, "create") as lock:
            _refuse_to_overwrite(path)
            if os.path.lexists(recovery.last_good(path)):  # all that is left of an earlier file
                disk.rename_to_backup(recovery.last_good(path), "earlier")
            share_note(path).unlink(missing_ok=True)  # nobody asked to share this incident
            file = cls(path, lock, contents, None)
            file._insert([])
            return file

    @classmethod
    def open(cls, path: Path) -> Self:
        path = disk.real(path)
        if not os.path.lexists(path) and not os.path.lexists(recovery.last_good(path)):
            raise recovery.no_such_file(path)
        if os.path.isdir(path):  # noqa: PTH112 (this one never raises)
            raise disk.not_a_file(path, "a folder")
        with _locked(path, "open") as lock:
            stamp = disk.stamp(path)
            contents, notice = recovery.load(path)
            for written in (path, recovery.last_good(path)):
                disk.draft_of(written).unlink(missing_ok=True)
            is_older = contents.format < file_format.FORMAT
            if is_older:
                _keep_original(path, contents.format, recovered=bool(notice))
            if notice and stamp:
                notice += (
                    f" The damaged file is kept as {disk.rename_to_backup(path, 'damaged').name}."
                )
            file = cls(path, lock, contents, None if notice else stamp)
            if notice:
                file._storage.notices.append(notice)
                file._insert([])
            elif not file._storage.copy.adopt(file.image):
                file._sync_with_backup()
                if is_older:
                    file._insert([])
            return file

    @property
    def entries(self) -> Sequence[Entry]:
        """In the order in which this file took them."""
        return self._entries

    @property
    def by_id(self) -> Mapping[str, Entry]:
        return self._by_id

    @property
    def image(self) -> EncodedFile:
        return self._storage.image

    @property
    def notice(self) -> str:
        """What recovery did and what may be missing. A save can add to it."""
        return " ".join([*self._storage.notices, self._storage.copy.trouble]).strip()

    def append(self, entries: Sequence[Entry]) -> None:
        """Save all or none, in one write. Those already held are skipped."""
        if self._closed:
            raise NotSaved(f"{self.path} has been closed.")
        try:
            new = self._validated(entries)
            if new:
                self._lock.hold()
                self._insert(new)
        except McituiError as error:
            raise NotSaved(str(error)) from error
        except (OSError, *validation.FAULTS) as error:
            why = "its folder is gone" if isinstance(error, disk.GONE) else disk.reason(error)
            raise NotSaved(f"Cannot save to {self.path}: {why}.") from error

    def close(self) -> None:
        self._closed = True
        self._db.close()
        self._lock.release()

    def _validated(self, entries: Sequence[Entry]) -> list[Entry]:
        """Read each back first: one entry that could not be read would spoil the whole file."""
        documents = [msgspec.json.encode(entry) for entry in entries]
        if any(map(limits.is_too_large, documents)):
            raise ValueError(f"one entry holds at most {limits.MAX_DOCUMENT // 10**6} MB")
        checked = (validation.validate_entry(document)[0] for document in documents)
        new, clashing = new_and_clashing(self._by_id, checked)
        if clashing:
            raise ValueError(f"it holds another entry with the id {clashing[0].id}")
        return new

    def _insert(self, entries: list[Entry]) -> None:
        self._table.insert_multiple(
            Document(msgspec.to_builtins(entry), str(key))  # type: ignore[arg-type]
            for key, entry in enumerate(entries, len(self._entries) + 1)
        )
        self._entries += entries
        self._by_id.update((entry.id, entry) for entry in entries)

    def _sync_with_backup(self) -> None:
        """The copy is about to be rewritten, and nothing that it alone holds may be lost."""
        copy = recovery.load_copy(self.path)
        lost: list[Entry] = []
        if copy:
            ours = copy.header.id == self.header.id
            lost = [entry for entry in copy.entries.values() if entry.id not in self._by_id]
            lost = lost if ours else []
            edited = any(self._by_id.get(key, held) != held for key, held in copy.entries.items())
            if edited or not ours:
                disk.rename_to_backup(recovery.last_good(self.path), "earlier")
        if lost:
            self._insert(lost)
            self._storage.notices.append(
                f"{self.path} was older than its last good copy. "
                f"Put back {plural(len(lost), 'entry', 'entries')} that it lacked."
            )
        else:
            self._storage.copy.follow(self.image)


def share_note(path: Path) -> Path:
    """Where the name of an incident's shared folder is kept."""
    return disk.beside(disk.real(path), "share")


@contextmanager
def _locked(path: Path, verb: str) -> Iterator[WriterLock]:
    """The lock, which stays held unless the block fails."""
    lock = WriterLock(path)
    try:
        disk.make_folder(path.parent)
        lock.hold()
        yield lock
    except BaseException as error:
        lock.abandon()
        if isinstance(error, OSError):
            raise McituiError(f"Cannot {verb} {path}: {disk.reason(error)}.") from error
        raise


def _keep_original(path: Path, version: int, *, recovered: bool) -> None:
    """Before a file is upgraded, keep a copy that the mcitui which wrote it can still open."""
    original = disk.read(recovery.last_good(path) if recovered else path) or b""
    kept = disk.beside(path, f"format-{version}")
    if disk.read(kept) not in (None, original):
        disk.rename_to_backup(kept, "earlier")
    disk.write(kept, [original])


def _refuse_to_overwrite(path: Path) -> None:
    if os.path.lexists(path):
        raise McituiError(f"{path} already exists. Choose another name, or open that one.")
