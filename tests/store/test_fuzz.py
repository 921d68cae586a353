"""Whatever is in a file, the outcome is an incident or a clear refusal, and no byte is lost."""

import json
import tempfile
from datetime import UTC, timedelta
from pathlib import Path

import msgspec
from hypothesis import given
from hypothesis import strategies as st

from mcitui.common.errors import McituiError
from mcitui.common.text import clean
from mcitui.store import IncidentFile, read
from mcitui.store.recovery import last_good
from tests.store.records import entries, entry, saved, snapshot

with tempfile.TemporaryDirectory() as _folder:
    WHOLE = saved(Path(_folder) / "bus.json", entries(3)).read_bytes()


def leaves(value, trail=()):
    """Every value in a JSON document, with the keys that lead to it."""
    yield trail, value
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from leaves(value[key], (*trail, key))


@st.composite
def spliced(draw):
    start = draw(st.integers(0, len(WHOLE)))
    end = draw(st.integers(start, len(WHOLE)) | st.just(start + 1))
    filler = st.binary(max_size=8) | st.sampled_from([bytes(100), b"[" * 50_000, b"9" * 5_000])
    return WHOLE[:start] + draw(filler) + WHOLE[end:]


@st.composite
def edited(draw):
    tables = holder = json.loads(WHOLE)
    *trail, last = draw(st.sampled_from([trail for trail, _ in leaves(tables) if trail]))
    for key in trail:
        holder = holder[key]
    holder[last] = draw(
        st.text(st.characters(max_codepoint=0xA0) | st.characters(), max_size=8)
        | st.sampled_from(["0001-01-01T00:00:00+14:00", "9999-12-31T23:59:59-12:00", "\ud800"])
        | st.sampled_from([None, True, [], {}])
        | st.integers()
        | st.floats()
    )
    return json.dumps(tables).encode()


@given(data=spliced() | edited() | st.binary(), has_copy=st.booleans())
def test_any_file_opens_or_is_refused_and_none_is_destroyed(data, has_copy):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "bus.json"
        path.write_bytes(data)
        if has_copy:
            last_good(path).write_bytes(WHOLE)
        before = snapshot(path.parent)
        try:
            file = IncidentFile.open(path)
        except McituiError as refusal:
            assert "bus.json" in str(refusal)
            assert snapshot(path.parent) == before
            return
        try:
            if "is damaged" in file.notice:
                assert data in snapshot(path.parent).values()
            file.append([entry(50)])
        finally:
            file.close()
        assert (read(path).entries, read(path).notice) == (file.entries, "")
        for _, value in leaves(json.loads(msgspec.json.encode([file.header, file.entries]))):
            assert not isinstance(value, str) or clean(value) == value
        for moment in (file.header.started, *(each.at for each in file.entries)):
            assert moment.astimezone(UTC) + timedelta(days=400) > moment - timedelta(days=400)
