from msgspec.structs import replace

from mcitui.store import read_only_watcher
from mcitui.store.read_only_watcher import Follower
from mcitui.store.recovery import last_good
from tests.store.records import HEADER, entries, entry, saved, snapshot


def test_a_follower_keeps_up_with_a_writer_and_writes_nothing(file):
    follower = Follower(file.path)
    file.append([entry(3)])
    before = snapshot(file.path.parent)
    follower.refresh()
    assert (len(follower.incident.patients), follower.trouble) == (4, "")
    assert snapshot(file.path.parent) == before


def test_a_file_that_has_not_changed_is_not_read_again(path, monkeypatch):
    follower = Follower(path)
    follower.refresh()
    reads = []
    monkeypatch.setattr(read_only_watcher, "read", reads.append)
    follower.refresh()
    assert reads == []


def test_an_unreadable_file_keeps_the_last_picture_until_it_is_back(path):
    follower, whole = Follower(path), path.read_bytes()
    last_good(path).unlink()
    path.write_bytes(whole[:-30])
    follower.refresh()
    assert (len(follower.incident.patients), "is damaged" in follower.trouble) == (3, True)
    path.write_bytes(whole)
    follower.refresh()
    assert follower.trouble == ""


def test_another_file_in_its_place_is_shown_as_it_is(path, tmp_path):
    follower = Follower(path)
    for name, header in (("older", HEADER), ("other", replace(HEADER, id="7", name="Fire"))):
        path.write_bytes(saved(tmp_path / name, entries(1), header).read_bytes())
        follower.refresh()
        assert (follower.incident.name, len(follower.incident.patients)) == (header.name, 1)
