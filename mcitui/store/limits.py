"""Refusing an oversized or absurdly nested file before it is decoded, in little memory."""

import codecs
from array import array
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import partial
from io import BytesIO
from itertools import accumulate
from pathlib import Path
from typing import BinaryIO

from mcitui.common.errors import McituiError
from mcitui.model import MAX_ENTRIES
from mcitui.store import disk
from mcitui.store.file_format import Damaged, NoIncident, was_an_incident

MAX_DEPTH = 100
MAX_DOCUMENT = 32_000_000  # bytes in the header, or in one entry
MAX_MARKS = 2_500_000  # brackets and commas in the same

_CHUNK = 1 << 18
# A file with fewer commas than this decodes in little memory, whatever its shape.
_FEW_VALUES = 600_000
_OTHER_DOCUMENTS = 1_000  # room for the header, and for tables that another program added
_STEPS = bytes.maketrans(b"[{]},", b"\x01\x01\xff\xff\x00")
_UNSTRUCTURED = bytes(set(range(256)) - set(b'"[{]},'))


def read_within_limits(path: Path) -> bytes | None:
    """The file's bytes, or None if there is no such file."""
    with suppress(OSError):  # disk.read tries again where that can help, and words the error
        size = stamp.size if (stamp := disk.stamp(path)) else 0
        if MAX_DOCUMENT < size <= disk.MAX_BYTES:
            with path.open("rb") as file:
                _check(path, file)
            return disk.read(path)
    data = disk.read(path)
    if data and data.count(b",") > _FEW_VALUES:
        _check(path, BytesIO(data))
    return data


def is_too_large(document: bytes) -> bool:
    """Whether reading would refuse a file that held this entry."""
    return len(document) > MAX_DOCUMENT or sum(map(document.count, b"[{]},")) > MAX_MARKS


def _check(path: Path, file: BinaryIO) -> None:
    if fault := _fault(path, file):
        file.seek(0)
        raise fault if was_an_incident(file.read(_CHUNK)) else NoIncident(path)


def _fault(path: Path, file: BinaryIO) -> McituiError | None:
    too_many = McituiError(f"{path} is over the limit of {MAX_ENTRIES:,} entries an incident.")
    if sum(chunk.count(b'"tick":') for chunk in _chunks(file)) > MAX_ENTRIES:
        return too_many
    depth = between = part_size = part_marks = 0
    for size, steps in _structure(_chunks(file)):
        depths = list(accumulate(array("b", steps), initial=depth))
        depth = depths[-1]
        # Depth 2 is inside a table. A document leaves two marks there: its end, and a comma.
        ends = sum(map(depths[1:].count, (1, 2)))
        between += ends
        part_size, part_marks = (0, 0) if ends else (part_size + size, part_marks + len(steps))
        if max(depths) > MAX_DEPTH or min(depths) < 0:
            return Damaged(path, f"not nested within the limit of {MAX_DEPTH} levels")
        if part_size > MAX_DOCUMENT or part_marks > MAX_MARKS:
            return Damaged(path, "a part of it is over the limit for one entry")
        if between > 2 * (MAX_ENTRIES + _OTHER_DOCUMENTS):
            return too_many
    return None


def _chunks(file: BinaryIO) -> Iterator[bytes]:
    file.seek(0)
    is_utf16 = file.read(2) in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
    file.seek(0)
    chunks = iter(partial(file.read, _CHUNK), b"")
    return map(str.encode, codecs.iterdecode(chunks, "utf-16", "replace")) if is_utf16 else chunks


def _structure(chunks: Iterable[bytes]) -> Iterator[tuple[int, bytes]]:
    """Each chunk's size, and how each bracket and comma outside its strings changes the depth."""
    unfinished = b""  # an open quote or escape that the next chunk goes on from
    for chunk in chunks:
        text = unfinished + chunk
        if b"\\" in text:
            text = text.replace(b"\\\\", b"").replace(b'\\"', b"")
        parts = text.translate(None, _UNSTRUCTURED).replace(b'""', b"").split(b'"')
        unfinished = b'"' * (len(parts) % 2 == 0) + b"\\" * text.endswith(b"\\")
        yield len(chunk), b"".join(parts[::2]).translate(_STEPS)
