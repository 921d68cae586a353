"""A file past a limit is refused before it is decoded. The limits are shrunk to keep this quick."""

import json

import pytest

from mcitui.common.errors import McituiError, NotSaved
from mcitui.store import limits, read
from mcitui.store.recovery import last_good
from tests.store.records import entries, entry, reopened, saved


@pytest.fixture(autouse=True, params=["in memory", "streamed"])
def small_limits(request, monkeypatch):
    monkeypatch.setattr(limits, "_CHUNK", 63)
    monkeypatch.setattr(limits, "_FEW_VALUES", 0)
    monkeypatch.setattr(limits, "_OTHER_DOCUMENTS", 5)
    monkeypatch.setattr(limits, "MAX_ENTRIES", 50)
    if request.param == "streamed":
        monkeypatch.setattr(limits, "MAX_DOCUMENT", 3000)


def with_table(path, table):
    path.write_bytes(path.read_bytes().replace(b'"entries":{', b'"x":%s,"entries":{' % table))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_brackets_quotes_and_escapes_in_text_are_only_text(tmp_path, encoding):
    held = [entry(n, line="[" * 150 + '\\"' * n + "孛{" * 9 + "\\" * n) for n in range(40)]
    path = saved(tmp_path / "bus.json", held)
    path.write_text(json.dumps(json.loads(path.read_bytes()), ensure_ascii=False), encoding)
    assert read(path).entries == held


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (b'{"1":%s}' % (b"[" * 2000 + b"]" * 2000), "100 levels"),
        (b"{%s}" % b",".join(b'"%d":0' % n for n in range(500)), "limit of 50 entries"),
    ],
    ids=["deep", "wide"],
)
def test_an_absurd_shape_is_refused(path, table, message):
    last_good(path).unlink()
    with_table(path, table)
    with pytest.raises(McituiError, match=message):
        read(path)


def test_a_file_that_is_garbled_past_a_limit_still_recovers(path):
    with_table(path, b"[" * 5000)
    assert reopened(path).entries == entries(3)


def test_an_entry_too_large_to_read_back_is_not_saved(file, monkeypatch):
    monkeypatch.setattr(limits, "MAX_DOCUMENT", 1000)
    with pytest.raises(NotSaved, match="one entry holds at most"):
        file.append([entry(3, line="x" * 1000)])
