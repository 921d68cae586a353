"""A folder in which each station keeps its own copy of an incident and reads the others'.

Any call here can block for as long as a share hangs, so none belongs on the entry path.
"""

import hashlib
import os
import re
import time
from contextlib import suppress
from pathlib import Path

import msgspec
from msgspec import Struct

from mcitui.common.errors import McituiError
from mcitui.common.filesystem import FOLDER_MODE
from mcitui.common.text import clean, plural
from mcitui.incident.record import Entry
from mcitui.store import disk, file_format, validation
from mcitui.store.file_format import ENTRIES, STATION, Damaged, EncodedFile, NewerFormat, NoIncident
from mcitui.store.limits import read_within_limits

HEARTBEAT = 30  # seconds between touches of our copy, so that a quiet station is still heard
RETRY = 5  # seconds before an unreadable file is tried again though it looks unchanged

_PREFIX = "mcitui-"
_FAULTS: dict[type[Exception], str] = {Damaged: "damaged", NewerFormat: "newer mcitui's"}


class Author(msgspec.Struct, frozen=True):
    """The station that keeps a copy."""

    id: str
    name: str


class _Sighting(Struct):
    stamp: disk.Stamp
    heard: float  # by this laptop's clock
    author: Author | None = None
    fault: str = ""  # a word for the header
    retry_at: float = float("inf")


def candidates(folder: Path) -> list[Path]:
    """Hidden files are drafts, ours or Syncthing's. Its conflict files are ordinary copies."""
    names = sorted(os.listdir(folder))  # noqa: PTH208 (a stick may hold thousands of files)
    return [folder / name for name in names if name.endswith(".json") and name[0] not in ".~"]


def is_copy(path: Path) -> bool:
    """Whether a file is named as a station's copy in a shared folder."""
    return bool(re.match(rf"{_PREFIX}[0-9a-f]{{12}}-[0-9a-f]{{12}}\.", path.name))


class SharedFolder:
    def __init__(self, folder: Path, incident: str, station: str, *, may_create: bool) -> None:
        self._folder = folder
        self._incident = incident
        self._station = station
        self._may_create = may_create
        self._was_mounted = False
        self._copy = folder / f"{_PREFIX}{_digest(incident)}-{_digest(station)}.json"
        self._sightings: dict[Path, _Sighting] = {}
        self._read: set[int] = set()  # hashes of the documents already decoded
        self._owed: set[str] = set()  # ids of entries found in our own copy and perhaps only there
        self._published: tuple[EncodedFile, Author] | None = None
        self._beat_at = 0.0

    def look(self) -> list[Entry]:
        """The entries not met before, from those files that have changed."""
        self._check_present()
        stamps = {path: stamp for path in candidates(self._folder) if (stamp := _stamp(path))}
        if self._copy not in stamps:
            self._published = None
        self._sightings = {path: seen for path, seen in self._sightings.items() if path in stamps}
        news: list[Entry] = []
        for path, stamp in stamps.items():
            before = self._sightings.get(path)
            if before is None:
                news += self._examine(path, stamp, min(stamp.modified / 1e9, time.time()))
            elif before.stamp != stamp:
                news += self._examine(path, stamp, time.time())
            elif before.retry_at <= time.monotonic():
                news += self._examine(path, stamp, before.heard)
        return news

    def publish(self, image: EncodedFile, author: Author) -> bool:
        """Bring our copy up to date, unless that would lose something. Call `look` first."""
        if self._published == (image, author):
            if time.monotonic() >= self._beat_at:
                os.utime(self._copy)
                self._note_own_write()
            return True
        own = self._sightings.get(self._copy)
        if (own and own.fault not in ("", "damaged", "foreign")) or self._owes(image):
            return False
        # Whoever may read the folder may read the copy: on a share, that is the point.
        mode = disk.OWNER_ONLY | self._folder.stat().st_mode & 0o044
        disk.write(self._copy, _signed(image, author).parts(), mode)
        self._note_own_write()
        self._published = image, author
        return True

    def heard(self) -> dict[Author, float]:
        """When each other station's copy last changed."""
        latest = {
            seen.author.id: (seen.author, seen.heard)
            for seen in sorted(self._sightings.values(), key=lambda seen: seen.heard)
            if seen.author and seen.author.id != self._station
        }
        return dict(latest.values())

    def trouble(self) -> str:
        faults = [seen.fault for seen in self._sightings.values() if seen.fault]
        return ", ".join(plural(faults.count(word), f"{word} file") for word in sorted(set(faults)))

    def _check_present(self) -> None:
        """A folder that has gone is never made again: that would be a backup on the wrong disk."""
        if self._may_create:
            self._folder.mkdir(mode=FOLDER_MODE, exist_ok=True)
            self._may_create = False
        mounted = os.path.ismount(self._folder)
        if self._was_mounted and not mounted:
            raise FileNotFoundError(self._folder)
        self._was_mounted = mounted

    def _examine(self, path: Path, stamp: disk.Stamp, heard: float) -> list[Entry]:
        before = self._sightings.get(path)
        seen = self._sightings[path] = _Sighting(stamp, heard)
        try:
            return self._news_in(path, seen)
        except NoIncident:
            seen.fault = "foreign"
        except (McituiError, OSError) as error:
            seen.fault = _FAULTS.get(type(error), "unreadable")
            seen.retry_at = time.monotonic() + RETRY
            if before:
                seen.author, seen.heard = before.author, before.heard
        return []

    def _news_in(self, path: Path, seen: _Sighting) -> list[Entry]:
        if path == self._copy:
            published, self._published = self._published, None
        elif not path.name.startswith(_PREFIX) and not _mentions_us(path):
            raise NoIncident(path)
        data = read_within_limits(path) or b""
        if path == self._copy and published and _signed(*published).matches(data):
            self._published = published
            return []
        header, tables, version = file_format.split(path, data)
        if header.id != self._incident:
            seen.fault = "other incident's"
            return []
        documents = (bytes(raw) for raw in tables[ENTRIES].values())
        unread = [document for document in documents if hash(document) not in self._read]
        try:
            news = [validation.validate_entry(document)[0] for document in unread]
        except validation.FAULTS as fault:
            raise Damaged(path, fault) from fault
        self._read.update(map(hash, unread))
        with suppress(KeyError, *validation.FAULTS):  # a file copied in by hand has no author
            author = msgspec.json.decode(tables[STATION]["1"], type=Author)
            seen.author = Author(clean(author.id), clean(author.name))
            # Its laptop reads nothing of ours until it is upgraded.
            if version < file_format.FORMAT and path != self._copy:
                seen.fault = "older mcitui's"
        if path == self._copy:
            self._owed.update(entry.id for entry in news)
        return news

    def _owes(self, image: EncodedFile) -> bool:
        if self._owed:
            self._owed -= image.ids()
        return bool(self._owed)

    def _note_own_write(self) -> None:
        if stamp := disk.stamp(self._copy):
            self._sightings[self._copy] = _Sighting(stamp, time.time())
        self._beat_at = time.monotonic() + HEARTBEAT


def _signed(image: EncodedFile, author: Author) -> EncodedFile:
    return EncodedFile(image.tables | {STATION: file_format.table_of(author)}, image.lines)


def _digest(identity: str) -> str:
    """An id can come from a file, so it never goes into a name as it stands."""
    return hashlib.sha256(identity.encode()).hexdigest()[:12]


def _stamp(path: Path) -> disk.Stamp | None:
    """One file that cannot be looked at must not hide the rest. Reading it will report it."""
    try:
        return disk.stamp(path)
    except OSError:
        return disk.Stamp(0, 0, 0)


def _mentions_us(path: Path) -> bool:
    """Reads only the start, since a large unrelated file may share the stick."""
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return b"mcitui" in file.read(4096).replace(b"\0", b"")
