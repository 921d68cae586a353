import pytest
from msgspec.structs import replace

from mcitui.common.errors import McituiError
from mcitui.store import IncidentFile, disk, read
from mcitui.store.recovery import last_good
from tests.store.records import HEADER, entries, entry, reopened, saved, snapshot

DAMAGE = {
    "empty": lambda data: b"",
    "zeroed": lambda data: bytes(len(data)),
    "erased flash": lambda data: b"\xff" * len(data),
    "NUL-padded": lambda data: data + bytes(512),
    "tail zeroed": lambda data: data[:500].ljust(len(data), b"\0"),
    "head zeroed": lambda data: data[500:].rjust(len(data), b"\0"),
    "cut in the signature": lambda data: data[:4],
    "cut in a letter": lambda data: data[: data.rindex("ễ".encode()) + 1],
    "cut in UTF-16": lambda data: data.decode().encode("utf-16")[:-101],
    "bad byte": lambda data: data.replace(b"chest", b"ch\xe9st", 1),
    "unknown event": lambda data: data.replace(b"Triaged", b"Triagef", 1),
    "year 1": lambda data: data.replace(b'"typed":"2026', b'"typed":"0001', 1),
    "year 9999": lambda data: data.replace(b'"started":"2026', b'"started":"9999'),
    "huge tick": lambda data: data.replace(b'"tick":', b'"tick":99999', 1),
    "one id twice": lambda data: data.replace(b"a1-1", b"a1-0"),
    "no entries table": lambda data: data.replace(b'"entries"', b'"entried"'),
    "format 0": lambda data: data.replace(b'"format":2', b'"format":0'),
}


@pytest.fixture(params=DAMAGE)
def damaged(request, path):
    data = DAMAGE[request.param](path.read_bytes())
    path.write_bytes(data)
    return data


def test_a_damaged_file_is_kept_aside_and_every_entry_recovered(path, damaged):
    file = reopened(path)
    assert file.entries == entries(3)
    assert "Recovered 3 entries" in file.notice
    assert "03/07/2026 1402. Anything after that may be missing" in file.notice
    assert "kept as bus.json.damaged-1" in file.notice
    assert path.with_name("bus.json.damaged-1").read_bytes() == damaged
    assert (read(path).entries, read(path).notice) == (entries(3), "")


def test_a_reader_falls_back_on_the_copy_and_writes_nothing(path, damaged):
    before = snapshot(path.parent)
    assert read(path).entries == entries(3)
    assert "may be missing" in read(path).notice
    assert snapshot(path.parent) == before


@pytest.mark.parametrize("copy", [None, b"", bytes(900)])
def test_with_no_good_copy_a_damaged_file_is_refused_and_left_alone(path, damaged, copy):
    last_good(path).unlink() if copy is None else last_good(path).write_bytes(copy)
    with pytest.raises(McituiError, match=r"is damaged.*no good copy"):
        IncidentFile.open(path)
    assert path.read_bytes() == damaged


def test_the_only_copy_of_a_cut_file_can_be_salvaged_as_its_refusal_says(path):
    last_good(path).unlink()
    path.write_bytes(path.read_bytes()[:-30])
    with pytest.raises(McituiError, match=r"copy it to bus\.json\.last-good.*2 whole entries"):
        IncidentFile.open(path)
    last_good(path).write_bytes(path.read_bytes())
    assert reopened(path).entries == entries(2)


def test_a_second_damaged_file_never_replaces_the_first(path):
    for size in (100, 200):
        path.write_bytes(bytes(size))
        reopened(path)
    assert [len(path.with_name(f"bus.json.damaged-{n}").read_bytes()) for n in (1, 2)] == [100, 200]


def test_a_missing_file_is_recovered(path):
    path.unlink()
    assert "is missing. Recovered 3 entries" in reopened(path).notice
    assert (read(path).entries, read(path).notice) == (entries(3), "")


def test_a_copy_torn_at_any_byte_gives_up_all_its_whole_lines(path):
    whole = path.read_bytes()
    ends = [whole.index(b"}]}", whole.index(each.id.encode())) + 3 for each in entries(3)]
    path.write_bytes(b"")
    for cut in range(whole.index(b"\n"), len(whole)):
        last_good(path).write_bytes(whole[:cut] + bytes(8))
        assert read(path).entries == entries(sum(end <= cut for end in ends))


def test_whole_lines_in_the_damaged_file_make_up_for_an_old_copy(path):
    old = last_good(path).read_bytes()
    file = IncidentFile.open(path)
    file.append([entry(3), entry(4)])
    file.close()
    last_good(path).write_bytes(old)
    path.write_bytes(path.read_bytes()[:-30])
    assert reopened(path).entries == entries(4)


def test_a_file_older_than_its_copy_gets_its_entries_back(path, tmp_path):
    path.write_bytes(saved(tmp_path / "old.json", entries(1)).read_bytes())
    assert "Put back 2 entries" in reopened(path).notice
    assert read(path).entries == entries(3)


def test_another_incidents_copy_is_neither_used_nor_overwritten(path, tmp_path):
    other = saved(tmp_path / "other.json", [entry(9)], replace(HEADER, id="other")).read_bytes()
    path.write_bytes(other[:-9])
    with pytest.raises(McituiError, match="no good copy"):
        IncidentFile.open(path)
    path.write_bytes(other)
    assert reopened(path).entries == [entry(9)]
    assert read(path.with_name("bus.json.last-good.earlier-1")).entries == entries(3)


def test_opening_makes_the_copy_that_a_carried_file_lacks(path):
    last_good(path).unlink()
    reopened(path)
    assert last_good(path).read_bytes() == path.read_bytes()


def test_drafts_left_by_a_kill_are_cleared(path):
    before = set(snapshot(path.parent))
    for written in (path, last_good(path)):
        disk.draft_of(written).write_bytes(b'{"mci')
    assert reopened(path).entries == entries(3)
    assert set(snapshot(path.parent)) == before
