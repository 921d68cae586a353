"""No fault in the folder stalls or loses a local entry. Each shows, and sharing catches up."""

import errno
import os
import threading

import pytest
from msgspec.structs import replace

from mcitui.common.errors import NotSaved
from mcitui.sharing import live as sharing_module
from mcitui.sharing import shared_folder
from mcitui.store import disk, read
from tests.scenario import sorted_tags
from tests.sharing.stations import IOWA
from tests.store.records import saved, snapshot


@pytest.fixture
def sharing(stations, triage, folder):
    sharing = stations.share(triage, folder)
    stations.until(lambda: sharing.status().current)
    return sharing


@pytest.fixture
def copy(sharing, folder):
    """Triage's own."""
    return next(folder.iterdir())


@pytest.fixture
def theirs(stations, transport, tmp_path):
    """Transport's copy, with one patient, not yet in the folder."""
    transport.enter("4870 y")
    stations.share(transport, tmp_path / "elsewhere").stop()
    return next((tmp_path / "elsewhere").iterdir())


def put(path, data):
    disk.write(path, [data])


def test_a_stick_pulled_out_shows_and_catches_up(stations, triage, sharing, folder, copy):
    pocket = folder.parent.rename(folder.parent.with_name("pocket"))
    triage.enter("4869 r")
    stations.until(lambda: sharing.status().trouble)
    assert sharing.status().line == "COPY BEHIND · folder missing"
    assert len(read(triage.file.path).entries) == 1
    pocket.rename(folder.parent)
    stations.until(lambda: sharing.status().line == "copy current")
    assert read(copy).entries == triage.file.entries


def test_a_remembered_folder_that_is_absent_is_never_made_again(stations, triage, sharing, folder):
    sharing.stop()
    folder.rename(folder.with_name("gone"))
    again = stations.share(triage, folder)
    stations.until(lambda: again.status().trouble)
    assert (again.status().trouble, folder.exists()) == ("folder missing", False)


def test_the_mount_point_of_a_pulled_stick_is_not_written_to(stations, triage, folder, monkeypatch):
    mounts = {folder}
    monkeypatch.setattr(os.path, "ismount", mounts.__contains__)
    sharing = stations.share(triage, folder)
    stations.until(lambda: sharing.status().current)
    mounts.clear()
    stations.until(lambda: sharing.status().trouble)
    before = snapshot(folder)
    triage.enter("4869 r")
    sharing.stop()
    assert (sharing.status().current, snapshot(folder)) == (False, before)


def test_a_hung_share_holds_up_no_entry(stations, triage, sharing, copy, monkeypatch):
    hung, answers, list_folder = threading.Event(), threading.Event(), shared_folder.candidates

    def hang(folder):
        hung.set()
        answers.wait()
        return list_folder(folder)

    monkeypatch.setattr(shared_folder, "candidates", hang)
    monkeypatch.setattr(sharing_module, "PATIENCE", 0.05)
    stations.until(hung.is_set)
    triage.enter("4869 r")
    stations.until(lambda: sharing.status().trouble)
    assert sharing.status().line == "COPY BEHIND · folder not answering"
    assert len(read(triage.file.path).entries) == 1
    answers.set()
    stations.until(lambda: sharing.status().current)
    assert read(copy).entries == triage.file.entries


def test_a_hung_share_does_not_keep_the_user_from_quitting(stations, triage, folder, monkeypatch):
    answers = threading.Event()
    monkeypatch.setattr(shared_folder, "candidates", lambda _: answers.wait() and [])
    monkeypatch.setattr(sharing_module, "LAST_WAIT", 0.05)
    sharing = stations.share(triage, folder)
    sharing.stop()
    assert not sharing.status().current
    answers.set()


def test_a_full_stick_keeps_the_copy_that_it_has(stations, triage, sharing, copy, monkeypatch):
    before, sync = copy.read_bytes(), os.fsync

    def full(descriptor):
        if threading.current_thread() is not threading.main_thread():
            raise OSError(errno.ENOSPC, "No space left on device")
        sync(descriptor)

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        triage.enter("4869 r")
        stations.until(lambda: sharing.status().trouble)
        assert sharing.status().line == "COPY BEHIND · no space left on device"
        assert copy.read_bytes() == before
    stations.until(lambda: sharing.status().current)
    assert read(copy).entries == triage.file.entries


@pytest.mark.parametrize(
    "spoil",
    [
        lambda data: b"",
        lambda data: data[:-20],
        lambda data: data[:5000].ljust(len(data), b"\0"),
        lambda data: data.replace(b"Triaged", b"Triagef"),
    ],
    ids=["empty", "half-copied", "zeroed", "garbled"],
)
def test_a_damaged_copy_is_taken_in_once_whole(stations, triage, sharing, folder, theirs, spoil):
    put(folder / theirs.name, spoil(theirs.read_bytes()))
    triage.enter("4869 r")
    stations.until(lambda: sharing.status().line == "copy current · 1 damaged file")
    assert sorted_tags(triage) == ["4869"]
    put(folder / theirs.name, theirs.read_bytes())
    stations.until(lambda: sharing.status().line == "copy current · Transport now")
    stations.until(lambda: len(sorted_tags(triage)) == 2)


@pytest.mark.parametrize("data", [None, b"", b"garbage"], ids=["deleted", "empty", "replaced"])
def test_our_own_copy_is_written_again_if_spoiled(stations, triage, sharing, copy, data):
    whole = copy.read_bytes()
    copy.unlink() if data is None else put(copy, data)
    stations.until(
        lambda: snapshot(copy.parent).get(copy.name) == whole and sharing.status().current
    )
    assert read(copy).header == triage.file.header


def test_foreign_files_show_and_are_left_alone(
    stations, triage, transport, sharing, folder, theirs
):
    other = saved(theirs.with_name("o.json"), transport.file.entries, replace(IOWA, id="other"))
    foreign = {
        "last-year.json": other.read_bytes(),
        "newer.json": theirs.read_bytes().replace(b'"format":2', b'"format":9'),
        "package.json": b'{"name": "left-pad"}',
        "photo.jpg": b"\xff\xd8\xff",
    }
    for name, data in foreign.items():
        put(folder / name, data)
    (folder / "folder.json").mkdir()
    triage.enter("4869 r")
    faults = "2 foreign files, 1 newer mcitui's file, 1 other incident's file"
    stations.until(lambda: sharing.status().line == f"copy current · {faults}")
    assert sorted_tags(triage) == ["4869"]
    assert foreign.items() <= snapshot(folder).items()


def test_syncthings_own_files_do_no_harm(stations, triage, sharing, folder, theirs):
    data = theirs.read_bytes()
    (folder / ".stfolder").mkdir()
    for name in (
        f".syncthing.{theirs.name}.tmp",
        f"~syncthing~{theirs.name}.tmp",
        f"._{theirs.name}",
    ):
        put(folder / name, data[:-20])
    for name in (theirs.name, f"{theirs.stem}.sync-conflict-20260307-140500-ABCDEFG.json"):
        put(folder / name, data)
    stations.until(lambda: sorted_tags(triage) and sharing.status().current)
    assert sharing.status().line == "copy current · Transport now"
    assert len(triage.file.entries) == 1


def test_an_altered_entry_never_replaces_ours(stations, triage, sharing, folder):
    triage.enter("4869 r")
    put(folder / "edited.json", triage.file.path.read_bytes().replace(b"4869", b"9999"))
    stations.until(lambda: sharing.status().trouble)
    assert (sharing.status().trouble, sorted_tags(triage)) == ("1 altered entry refused", ["4869"])


def test_entries_that_our_disk_refused_are_tried_again(
    stations, triage, sharing, folder, theirs, monkeypatch
):
    def refuse(entries):
        raise NotSaved("The disk is full.")

    with monkeypatch.context() as patch:
        patch.setattr(triage.file, "append", refuse)
        put(folder / theirs.name, theirs.read_bytes())
        stations.until(lambda: sharing.status().trouble)
        assert ("NOT SAVED" in sharing.status().line, sorted_tags(triage)) == (True, [])
    stations.until(lambda: sorted_tags(triage))
    assert (sharing.status().trouble, sorted_tags(triage)) == ("", ["4870"])
