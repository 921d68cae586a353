"""The checks on every document that enters or leaves a file, so that later code can trust it."""

from collections.abc import Callable, Iterable
from datetime import UTC, datetime
from typing import TypeVar

import msgspec

from mcitui.common.text import clean
from mcitui.incident.record import Entry, Header, may_state_times, ticks, times_in

# Wide enough for a laptop whose clock has reset, narrow enough that no sum of times overflows.
_YEARS = range(1969, 3000)
_MAX_TICK = ticks(datetime(_YEARS.stop, 1, 1, tzinfo=UTC))

# Whatever reading or writing a document can raise.
FAULTS = (msgspec.MsgspecError, ValueError, RecursionError)

T = TypeVar("T")

_decode_entry = msgspec.json.Decoder(Entry).decode


def validate_header(document: bytes) -> Header:
    header, _ = _decode_clean(document, msgspec.json.Decoder(Header).decode)
    _check_times([header.started])
    return header


def validate_entry(document: bytes) -> tuple[Entry, bytes]:
    """The entry, and its document as one line fit to be stored."""
    entry, document = _decode_clean(document, _decode_entry)
    if abs(entry.tick) > _MAX_TICK or (entry.places and max(map(abs, entry.places)) > _MAX_TICK):
        raise ValueError("its tick is out of range")
    _check_times((entry.at, entry.typed))
    if may_state_times(entry):
        _check_times(at for event in entry.events for at in times_in(event).values())
    return entry, document


def _check_times(moments: Iterable[datetime]) -> None:
    for moment in moments:
        if moment.year not in _YEARS:
            raise ValueError(f"the year {moment.year} is out of range")


def _decode_clean(document: bytes, decode: Callable[[bytes], T]) -> tuple[T, bytes]:
    # Its shape is checked first, since cleaning would decode any JSON, however large.
    decoded = decode(document)
    # JSON escapes the controls below a space, so nearly every document needs no cleaning.
    plain = document.replace(b'\\"', b"")
    if plain.isascii() and len(plain.translate(None, b"\\\x7f\r\n")) == len(plain):
        return decoded, document
    document = msgspec.json.encode(_clean_within(msgspec.json.decode(document)))
    return decode(document), document


def _clean_within(value: object) -> object:
    if isinstance(value, str):
        return value if value.isascii() and value.isprintable() else clean(value)
    if isinstance(value, list):
        return [_clean_within(item) for item in value]
    if isinstance(value, dict):
        return {_clean_within(key): _clean_within(item) for key, item in value.items()}
    return value
