import os
from datetime import timedelta

import pytest
from msgspec.structs import replace

from mcitui.session import laptop_clock
from mcitui.sharing.follower import Follower
from mcitui.sharing.shared_folder import Author, SharedFolder
from mcitui.store import IncidentFile
from mcitui.store.recovery import last_good
from tests.store.records import HEADER, entries, entry, saved, snapshot


@pytest.fixture
def path(tmp_path):
    return saved(tmp_path / "incidents" / "bus.json", entries(3))


def test_a_follower_keeps_up_with_a_writer_and_writes_nothing(path):
    file = IncidentFile.open(path)
    follower = Follower(file.path, laptop_clock)
    file.append([entry(3)])
    before = snapshot(file.path.parent)
    follower.refresh()
    assert (len(follower.incident.patients), follower.trouble) == (4, "")
    assert snapshot(file.path.parent) == before
    file.close()


def test_a_file_that_has_not_changed_is_not_read_again(path, monkeypatch):
    follower = Follower(path, laptop_clock)
    follower.refresh()
    reads = []
    monkeypatch.setattr("mcitui.sharing.follower.read", reads.append)
    follower.refresh()
    assert reads == []


def test_an_unreadable_file_keeps_the_last_picture_until_it_is_back(path):
    follower, whole = Follower(path, laptop_clock), path.read_bytes()
    last_good(path).unlink()
    path.write_bytes(whole[:-30])
    follower.refresh()
    assert (len(follower.incident.patients), "is damaged" in follower.trouble) == (3, True)
    path.write_bytes(whole)
    follower.refresh()
    assert follower.trouble == ""


def test_another_file_in_its_place_is_shown_as_it_is(path, tmp_path):
    follower = Follower(path, laptop_clock)
    for name, header in (("older", HEADER), ("other", replace(HEADER, id="7", name="Fire"))):
        path.write_bytes(saved(tmp_path / name, entries(1), header).read_bytes())
        follower.refresh()
        assert (follower.incident.name, len(follower.incident.patients)) == (header.name, 1)


def share(folder, name, held):
    """Returns the station's copy."""
    file = IncidentFile.create(folder.parent / f"{name}{len(held)}.json", HEADER, held)
    shared = SharedFolder(folder, HEADER.id, name, may_create=True)
    shared.look()
    shared.publish(file.image, Author(name, name))
    file.close()
    return next(copy for copy in folder.iterdir() if name.encode() in copy.read_bytes())


@pytest.mark.parametrize("named", ["copy", "folder"])
def test_a_dead_laptops_copy_leads_to_the_whole_folder(tmp_path, named):
    folder = tmp_path / "shared"
    dead = share(folder, "Triage", entries(2))
    os.utime(dead, (0, laptop_clock().timestamp() - 1250))
    share(folder, "Staging", [entry(5, "b2")])
    follower = Follower(dead if named == "copy" else folder, laptop_clock)
    follower.refresh()
    assert len(follower.incident.patients) == 3
    assert follower.stations == "Staging now, Triage 20m ago"
    dead.unlink()
    share(folder, "Staging", [entry(5, "b2"), entry(6, "b2")])
    follower.refresh()
    assert (len(follower.incident.patients), follower.trouble) == (4, "")
    assert laptop_clock() - follower.news < timedelta(minutes=1)


def test_a_fast_clock_does_not_make_old_news_look_fresh(tmp_path):
    now = laptop_clock()
    path = saved(tmp_path / "bus.json", [entry(0, typed=now + timedelta(hours=1))])
    os.utime(path, (0, now.timestamp() - 1200))
    assert round((now - Follower(path, laptop_clock).news).total_seconds()) == 1200
