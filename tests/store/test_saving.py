"""A save under faults: it is on disk, or it is NotSaved and nothing has changed."""

import errno
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from mcitui.common import filesystem
from mcitui.common.errors import NotSaved
from mcitui.store import IncidentFile, disk, read
from mcitui.store.recovery import last_good
from tests.store.records import HEADER, entries, entry, reopened, saved, snapshot

posix_only = pytest.mark.skipif(os.name == "nt", reason="Windows will not remove an open file")


class Faults:
    """Notes each call that a save makes to the system, and fails the one numbered `failing`."""

    def __init__(self, monkeypatch, failing=None):
        self.calls, self.failing = [], failing
        for owner, name in [
            *((os, name) for name in ("open", "fsync")),
            *((Path, name) for name in ("stat", "unlink", "replace", "open")),
        ]:
            monkeypatch.setattr(owner, name, self.wrap(name, getattr(owner, name)))

    def wrap(self, name, real):
        def call(*args, **options):
            self.calls.append(name)
            if len(self.calls) - 1 == self.failing:
                raise OSError(errno.EIO, "Input/output error")
            return real(*args, **options)

        return call


def calls_in_a_save(file):
    with pytest.MonkeyPatch.context() as patch:
        faults = Faults(patch)
        file.append([entry(90), entry(91)])
    return faults.calls


@posix_only
def test_a_batch_is_synced_then_renamed_once_and_the_rename_synced(file):
    steps = [call for call in calls_in_a_save(file) if call in ("fsync", "replace")]
    assert steps == ["fsync", "replace", "fsync", "fsync"]  # the last is the last good copy's


def test_a_failure_at_any_step_saves_all_or_nothing(file, tmp_path):
    outcomes = set()
    for step in range(len(calls_in_a_save(file))):
        writer = IncidentFile.create(tmp_path / str(step) / "bus.json", HEADER, entries(3))
        before = snapshot(writer.path.parent)
        try:
            with pytest.MonkeyPatch.context() as patch:
                Faults(patch, failing=step)
                writer.append([entry(3), entry(4)])
        except NotSaved as error:
            outcomes.add("not saved")
            assert "Input/output error" in str(error)
            assert (writer.entries, snapshot(writer.path.parent)) == (entries(3), before)
        else:
            outcomes.add("saved")
            assert writer.entries == read(writer.path).entries == entries(5)
            assert "last good copy is out of date" in writer.notice

        writer.append(entries(6))
        writer.close()
        assert (read(writer.path).entries, writer.notice) == (entries(6), "")
        assert last_good(writer.path).read_bytes() == writer.path.read_bytes()
    assert outcomes == {"saved", "not saved"}


@posix_only
def test_a_disk_that_fills_in_mid_write_leaves_the_file_whole(path):
    script = (
        "import pathlib, resource, sys; from mcitui.store import IncidentFile\n"
        "from tests.store.records import entry\n"
        "file = IncidentFile.open(pathlib.Path(sys.argv[1]))\n"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (700, 700)); file.append([entry(3)])"
    )
    before = snapshot(path.parent)
    root = Path(__file__).parents[2]
    run = subprocess.run([sys.executable, "-c", script, path], cwd=root, capture_output=True)
    assert b"NotSaved: Cannot save" in run.stderr
    assert snapshot(path.parent) == before


@pytest.mark.parametrize(("refusals", "held"), [(3, 4), (100, 3)])
def test_windows_gets_a_few_tries_at_a_busy_file(file, monkeypatch, refusals, held):
    real, tries = filesystem._replace, []

    def busy(draft, target):
        tries.append(target)
        if len(tries) <= refusals:
            raise PermissionError(errno.EACCES, "Access is denied")
        return real(draft, target)

    monkeypatch.setattr(filesystem, "_WINDOWS", True)
    monkeypatch.setattr(filesystem.time, "sleep", lambda _: None)
    monkeypatch.setattr(filesystem, "_replace", busy)
    if held == 3:
        with pytest.raises(NotSaved, match="Access is denied"):
            file.append([entry(3)])
    else:
        file.append([entry(3)])
    assert read(file.path).entries == entries(held)


def test_saving_and_recovery_need_neither_links_nor_permissions(tmp_path, monkeypatch):
    def as_on_fat(*args, **options):
        raise PermissionError(errno.EPERM, "Operation not permitted")

    for name in ("link", "symlink", "chmod", "fchmod"):
        monkeypatch.setattr(os, name, as_on_fat, raising=False)
    path = saved(tmp_path / "bus.json", entries(3))
    path.write_bytes(b"")
    assert reopened(path).entries == entries(3)


@posix_only
def test_a_vanished_folder_is_not_remade_and_saving_resumes_when_it_is_back(file):
    shutil.rmtree(file.path.parent)
    with pytest.raises(NotSaved, match="folder is gone"):
        file.append([entry(3)])
    assert not file.path.parent.exists()
    file.path.parent.mkdir()
    file.append([entry(3)])
    assert read(file.path).entries == read(last_good(file.path)).entries == entries(4)


def test_a_file_deleted_under_its_writer_is_written_again(file):
    file.path.unlink()
    file.append([entry(3)])
    assert (read(file.path).entries, read(file.path).notice) == (entries(4), "")
    assert "had been removed" in file.notice


def test_a_file_swapped_under_its_writer_is_kept_aside(file):
    file.path.write_bytes(b"somebody's work")
    file.append([entry(3)])
    assert read(file.path).entries == entries(4)
    assert file.path.with_name("bus.json.replaced-1").read_bytes() == b"somebody's work"
    assert "bus.json.replaced-1" in file.notice


def test_a_file_that_was_only_touched_raises_no_alarm(file):
    os.utime(file.path, (0, 0))
    file.append([entry(3)])
    assert file.notice == ""


@posix_only
def test_deleting_the_lock_file_never_makes_two_writers(file):
    disk.beside(file.path, "lock").unlink()
    second = IncidentFile.open(file.path)
    second.append([entry(7)])
    with pytest.raises(NotSaved, match="already open"):
        file.append([entry(3)])
    second.close()
    assert read(file.path).entries == [*entries(3), entry(7)]
