"""Sharing through a folder, when all goes well."""

import os
import stat

import pytest

from mcitui.sharing import shared_folder
from mcitui.sharing.live import remember_folder, remembered_folder
from mcitui.store import disk, read
from tests.scenario import sorted_tags
from tests.store.records import snapshot


def test_each_station_gets_the_others_entries(stations, triage, transport, folder):
    ours, theirs = stations.share(triage, folder), stations.share(transport, folder)
    triage.enter("4869 r 34f")
    transport.enter("4870 y")
    stations.until(lambda: sorted_tags(triage) == sorted_tags(transport) == ["4869", "4870"])
    stations.until(lambda: ours.status().current and theirs.status().current)
    assert ours.status().line == "copy current · Transport now"
    assert theirs.status().line == "copy current · Triage now"
    assert len(read(triage.file.path).entries) == 2


def test_a_station_writes_only_its_own_copy(stations, triage, transport, folder):
    transport.enter("4870 y")
    stations.share(transport, folder).stop()
    before = snapshot(folder)
    sharing = stations.share(triage, folder)
    triage.enter("4869 r")
    stations.until(lambda: len(sorted_tags(triage)) == 2 and sharing.status().current)
    after = snapshot(folder)
    assert len(after) == 2
    assert before.items() <= after.items()


def test_stopping_leaves_a_backup_that_opens_like_any_file(stations, triage, folder):
    sharing = stations.share(triage, folder)
    triage.enter("4869 r")
    assert not sharing.status().current
    sharing.stop()
    assert sharing.status().current
    [copy] = folder.iterdir()
    assert read(copy).entries == triage.file.entries


def test_entries_reach_a_third_station_through_a_second(stations, triage, transport, folder):
    triage.enter("4869 r")
    stations.share(triage, folder).stop()
    [first] = folder.iterdir()
    relay = stations.share(transport, folder)
    stations.until(lambda: sorted_tags(transport) and relay.status().current)
    first.unlink()
    staging = stations.add("Staging")
    stations.share(staging, folder)
    stations.until(lambda: sorted_tags(staging))
    assert sorted_tags(staging) == ["4869"]


def test_a_laptop_that_lost_entries_gets_them_back_from_its_own_copy(stations, triage, folder):
    triage.enter("4869 r")
    stations.share(triage, folder).stop()
    triage.close()
    for path in triage.file.path.parent.glob("bus.json*"):
        path.unlink()
    again = stations.add("Triage")
    again.enter("4870 y")
    sharing = stations.share(again, folder)
    stations.until(lambda: sharing.status().current)
    assert sorted_tags(again) == ["4869", "4870"]
    assert all(len(read(copy).entries) == 2 for copy in folder.iterdir())


def test_a_station_that_has_gone_quiet_shows_its_age(stations, triage, transport, folder):
    stations.share(transport, folder).stop()
    [copy] = folder.iterdir()
    os.utime(copy, (0, copy.stat().st_mtime - 7 * 60))
    sharing = stations.share(triage, folder)
    stations.until(lambda: sharing.status().current)
    assert sharing.status().line == "copy current · Transport 7m ago"


def test_a_station_with_nothing_to_say_is_still_heard(stations, triage, folder, monkeypatch):
    monkeypatch.setattr(shared_folder, "HEARTBEAT", 0)
    sharing = stations.share(triage, folder)
    stations.until(lambda: sharing.status().current)
    [copy] = folder.iterdir()
    before = disk.stamp(copy)
    stations.until(lambda: disk.stamp(copy).modified > before.modified)
    assert disk.stamp(copy).inode == before.inode


def test_an_idle_station_reads_and_writes_nothing(stations, triage, transport, folder, monkeypatch):
    stations.share(transport, folder).stop()
    sharing = stations.share(triage, folder)
    stations.until(lambda: sharing.status().current)
    looks, work, list_folder = [], [], shared_folder.candidates
    monkeypatch.setattr(shared_folder, "candidates", lambda at: looks.append(at) or list_folder(at))
    for name in ("read", "write"):
        monkeypatch.setattr(disk, name, lambda *args: work.append(args))
    stations.until(lambda: len(looks) > 5)
    assert work == []


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX permissions")
@pytest.mark.parametrize(("folder_mode", "copy_mode"), [(0o700, 0o600), (0o750, 0o640)])
def test_a_copy_is_as_private_as_its_folder(stations, triage, folder, folder_mode, copy_mode):
    folder.mkdir(mode=folder_mode)
    stations.share(triage, folder).stop()
    assert [stat.S_IMODE(copy.stat().st_mode) for copy in folder.iterdir()] == [copy_mode]


def test_the_folder_is_remembered_until_it_is_forgotten(stations, triage, folder):
    assert remembered_folder(triage.file.path) is None
    stations.share(triage, folder).stop()
    assert remembered_folder(triage.file.path) == folder
    remember_folder(triage.file.path, None)
    assert remembered_folder(triage.file.path) is None
