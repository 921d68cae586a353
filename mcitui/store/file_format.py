"""The bytes of an incident file: TinyDB's JSON, laid out one entry to a line.

The first line holds every table but the entries, which come last. So a save only adds lines, and
a file that has been cut short can still be read up to the cut.
"""

import codecs
import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import msgspec
from msgspec import Raw, Struct

from mcitui.common.errors import McituiError
from mcitui.common.text import clean
from mcitui.incident.record import Entry, Header
from mcitui.model import MAX_ENTRIES
from mcitui.store import validation

FORMAT = 2
# For each older format, a function from its tables, as plain JSON values, to the next format's.
# None stands for a step that only added events, or fields with defaults.
MIGRATIONS: dict[int, Callable[[dict[str, Any]], dict[str, Any]] | None] = {1: None}

ENTRIES = "entries"
STATION = "station"  # only in a shared copy: who wrote it
END = b"\n}}\n"
_SIGNATURE = b'{"mcitui":'
_LINE = re.compile(rb"[^\0\r\n]+")
_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)

Tables = dict[str, dict[str, Raw]]
_decode_tables = msgspec.json.Decoder(Tables).decode
_decode_table = msgspec.json.Decoder(dict[str, Raw]).decode


class Damaged(McituiError):
    """An incident file that is no longer whole."""

    def __init__(self, path: Path, fault: object) -> None:
        super().__init__(f"{path} is damaged ({clean(str(fault))[:200]}).")


class NoIncident(McituiError):
    """Somebody else's file, which we must never move or replace."""

    def __init__(self, path: Path, advice: str = "") -> None:
        super().__init__(f"{path} is not an mcitui incident file. {advice}".rstrip())


class NewerFormat(McituiError):
    """A file that a later mcitui wrote."""


class _Version(msgspec.Struct):
    format: int


class _Identified(msgspec.Struct):
    id: str


class EncodedFile(NamedTuple):
    """A file's bytes. Frozen, so another thread may write it out while entry goes on."""

    tables: Tables  # all but the entries
    lines: bytes = b""

    def plus(self, documents: Mapping[str, bytes]) -> "EncodedFile":
        added = b"".join(b',\n"%s":%s' % (key.encode(), raw) for key, raw in documents.items())
        return EncodedFile(self.tables, self.lines + added if self.lines else added[1:])

    def parts(self) -> tuple[bytes, bytes, bytes]:
        return msgspec.json.encode(self.tables)[:-1] + b',"entries":{', self.lines, END

    def size(self) -> int:
        return sum(map(len, self.parts()))

    def ids(self) -> set[str]:
        entries = msgspec.json.decode(b"{%s}" % self.lines, type=dict[str, _Identified])
        return {entry.id for entry in entries.values()}

    def matches(self, data: bytes | None) -> bool:
        head, lines, end = self.parts()
        if data is None or len(data) != len(head) + len(lines) + len(end):
            return False
        return data.startswith(head) and data.startswith(lines, len(head)) and data.endswith(end)


class Contents(Struct):
    """What a file holds, both decoded and as it is stored."""

    header: Header
    tables: Tables  # all but the entries; any that another program added are kept
    entries: dict[str, Entry] = {}  # by id
    documents: list[bytes] = []
    format: int = FORMAT  # of the bytes that it was read from

    def add(self, document: bytes) -> None:
        entry, document = validation.validate_entry(document)
        known = self.entries.setdefault(entry.id, entry)
        if known is entry:
            self.documents.append(document)
        elif known != entry:
            raise ValueError("an earlier entry has the same id")

    def take_from(self, other: "Contents") -> None:
        """Add the entries whose ids are new."""
        for entry, document in zip(other.entries.values(), other.documents, strict=True):
            if self.entries.setdefault(entry.id, entry) is entry:
                self.documents.append(document)


class Parts(NamedTuple):
    """A file's header, and every table in the present format with its documents still encoded."""

    header: Header
    tables: Tables
    format: int  # that it was written in


def table_of(document: object) -> dict[str, Raw]:
    return {"1": Raw(msgspec.json.encode(document))}


def begin(header: Header, entries: Iterable[Entry]) -> Contents:
    header = validation.validate_header(msgspec.json.encode(header))
    contents = Contents(
        header, {"mcitui": table_of(_Version(FORMAT)), "incident": table_of(header)}
    )
    for entry in entries:
        contents.add(msgspec.json.encode(entry))
    return contents


def parse(path: Path, data: bytes) -> Contents:
    header, tables, version = split(path, data)
    tables.pop(STATION, None)
    documents = tables.pop(ENTRIES)
    others = {name: _on_one_line(table) for name, table in tables.items()}
    contents = Contents(header, others, format=version)
    for key, document in documents.items():
        try:
            contents.add(bytes(document))
        except validation.FAULTS as fault:
            raise Damaged(path, f"entry {key}: {fault}") from fault
    return contents


def split(path: Path, data: bytes) -> Parts:
    try:
        data = _as_utf8(data)
        tables = _decode_tables(data)
    except (*validation.FAULTS, McituiError) as fault:
        if was_an_incident(data):
            raise Damaged(path, "cut short or garbled" if data else "empty") from fault
        tables = {}
    if "mcitui" not in tables and not {"incident", ENTRIES} <= tables.keys():
        raise NoIncident(path)
    try:
        version = msgspec.json.decode(tables["mcitui"]["1"], type=_Version).format
        tables = _migrated(path, tables, version)
        if len(tables[ENTRIES]) > MAX_ENTRIES:
            raise McituiError(f"{path} is over the limit of {MAX_ENTRIES:,} entries an incident.")
        for name in tables.keys() - {ENTRIES}:
            msgspec.json.encode(tables[name]).decode("utf-8")
        return Parts(validation.validate_header(bytes(tables["incident"]["1"])), tables, version)
    except KeyError as missing:
        raise Damaged(path, f"{missing} is missing") from missing
    except validation.FAULTS as fault:
        raise Damaged(path, fault) from fault


def salvage(path: Path, data: bytes) -> Contents | None:
    """Every line that is still whole in a damaged file, provided that the first is."""
    lines = (match[0] for match in islice(_LINE.finditer(data), 2 * MAX_ENTRIES))
    try:
        contents = parse(path, next(lines, b"") + END)
    except McituiError:
        return None
    for line in lines:
        with suppress(*validation.FAULTS):
            for document in _decode_table(b"{%s}" % line.rstrip(b",")).values():
                contents.add(bytes(document))
    return contents


def _migrated(path: Path, tables: Tables, version: int) -> Tables:
    if version > FORMAT:
        raise NewerFormat(
            f"{path} was written by a newer mcitui (format {version}; this one reads up to "
            f"{FORMAT}). Upgrade mcitui to open it."
        )
    for older in range(version, FORMAT):
        if older not in MIGRATIONS:
            raise ValueError(f"there is no format {older}")
        if migrate := MIGRATIONS[older]:
            plain = migrate(msgspec.json.decode(msgspec.json.encode(tables)))
            tables = _decode_tables(msgspec.json.encode(plain))
    return {"mcitui": {}} | tables | {"mcitui": table_of(_Version(FORMAT))}


def _on_one_line(table: dict[str, Raw]) -> dict[str, Raw]:
    return {key: Raw(msgspec.json.format(raw, indent=-1)) for key, raw in table.items()}


def _as_utf8(data: bytes) -> bytes:
    """Notepad marks the encodings that it saves in. Anything unmarked is never guessed at."""
    if not data.startswith(_MARKS):
        return data
    from mcitui.common.decoding import decode

    return decode(data).encode()


def was_an_incident(data: bytes) -> bool:
    """Whether bytes that are not whole JSON are the remains of one of our files."""
    start = data[:4096].removeprefix(codecs.BOM_UTF8)
    return (
        _SIGNATURE.startswith(start.strip(b"\0\xff \t\r\n"))
        or start.startswith(bytes(64))
        or b'"mcitui":' in start.replace(b"\0", b"")
        or b'"events":[{"event":' in data
    )
