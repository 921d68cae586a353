"""TinyDB's storage for an incident. The stock one rewrites in place and re-encodes everything."""

from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any

import msgspec
from tinydb.storages import Storage

from mcitui.common.errors import McituiError
from mcitui.model import MAX_ENTRIES
from mcitui.store import disk
from mcitui.store.file_format import END, ENTRIES, Contents, EncodedFile
from mcitui.store.recovery import last_good


class AtomicStorage(Storage):
    """Append-only tables, held in memory already encoded.

    A save replaces the file whole, then adds the same lines to the last good copy in place. The
    two are never being written at once, and the copy matches the file when a save returns.
    """

    def __init__(self, path: Path, contents: Contents, stamp: disk.Stamp | None) -> None:
        self._path = path
        self._stamp = stamp
        self._documents = {str(key): line for key, line in enumerate(contents.documents, 1)}
        self.image = EncodedFile(contents.tables).plus(self._documents)
        self.copy = LastGoodCopy(last_good(path))
        self.notices: list[str] = []

    def read(self) -> dict[str, dict[str, Any]]:
        return {**self.image.tables, ENTRIES: self._documents}

    def write(self, data: dict[str, dict[str, Any]]) -> None:
        new = islice(data[ENTRIES].items(), len(self._documents), None)
        added = {key: msgspec.json.encode(document) for key, document in new}
        image = self.image.plus(added)
        if len(data[ENTRIES]) > MAX_ENTRIES or image.size() > disk.MAX_BYTES:
            raise McituiError(
                f"An incident holds at most {MAX_ENTRIES:,} entries and "
                f"{disk.MAX_BYTES // 10**6} MB. Start a new one to go on."
            )
        self._back_up_external_change()
        self._commit(image)
        self._documents |= added
        self.image = image
        self.copy.follow(image)

    def _back_up_external_change(self) -> None:
        """Never write over what someone else has put in the file's place."""
        stamp = disk.stamp(self._path)
        if stamp == self._stamp:
            return
        if stamp is None:
            self.notices.append(f"{self._path} had been removed, so it is being written again.")
        elif not self.image.matches(disk.read(self._path)):
            kept = disk.rename_to_backup(self._path, "replaced")
            self.notices.append(
                f"Something else changed {self._path} while it was open. What it wrote is kept as "
                f"{kept.name}; `mcitui merge` adds any entries from it."
            )
        self._stamp = disk.stamp(self._path)

    def _commit(self, image: EncodedFile) -> None:
        disk.replace(self._path, image.parts())
        try:
            disk.sync_folder(self._path.parent)
            self._stamp = disk.stamp(self._path)
        except OSError:
            # The user will be told that it was not saved, so it must not turn up later.
            with suppress(OSError):
                disk.replace(self._path, self.image.parts())
            raise


class LastGoodCopy:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._stamp: disk.Stamp | None = None
        self._lines = 0  # how many bytes of entries it holds
        self.trouble = ""

    def adopt(self, image: EncodedFile) -> bool:
        """Keep using the copy on disk, if it matches the file."""
        stamp = disk.stamp(self._path)
        if not image.matches(disk.read(self._path)):
            return False
        self._stamp, self._lines = stamp, len(image.lines)
        return True

    def follow(self, image: EncodedFile) -> None:
        """The entries are safe in the file by now, so a failure here is only a warning."""
        known, self._stamp = self._stamp, None
        try:
            if known and known == disk.stamp(self._path):
                added = image.lines[self._lines :]
                disk.overwrite_from(self._path, known.size - len(END), (added, END))
            else:
                disk.write(self._path, image.parts())
            self._stamp, self._lines = disk.stamp(self._path), len(image.lines)
            self.trouble = ""
        except OSError as error:
            self.trouble = f"The last good copy is out of date: {disk.reason(error)}."
