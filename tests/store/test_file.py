import json
import os
import stat
import subprocess
import sys
from datetime import UTC, datetime

import pytest
from msgspec.structs import replace
from tinydb import TinyDB, where

from mcitui.common.errors import McituiError, NotSaved
from mcitui.incident.events import Described, Logged, RequestAmended
from mcitui.plans import loader
from mcitui.store import IncidentFile, disk, file_format, read, storage
from tests.store.records import HEADER, entries, entry, reopened, saved, snapshot

posix_only = pytest.mark.skipif(os.name == "nt", reason="needs POSIX permissions and links")
either_way = pytest.mark.parametrize("load", [read, reopened])


@either_way
def test_what_was_saved_is_read_back(tmp_path, load):
    header = replace(HEADER, plan=loader.load("iowa-county"))
    record = load(saved(tmp_path / "bus.json", entries(3), header))
    assert (record.header, record.entries, record.notice) == (header, entries(3), "")


def test_stock_tinydb_opens_the_file(path):
    with TinyDB(path, encoding="utf-8") as db:
        assert db.table("mcitui").all() == [{"format": 2}]
        assert db.table("incident").get(doc_id=1)["name"] == "Bus"
        assert db.table("entries").get(where("id") == "a1-2").doc_id == 3


def test_a_table_added_by_stock_tinydb_is_kept(path):
    with TinyDB(path, encoding="utf-8", indent=2, sort_keys=True) as db:
        db.insert({"mine": True})
    file = IncidentFile.open(path)
    file.append([entry(3)])
    file.close()
    assert read(path).entries == entries(4)
    assert json.loads(path.read_bytes())["_default"] == {"1": {"mine": True}}


def test_an_incident_with_no_entries_reopens(tmp_path):
    assert reopened(saved(tmp_path / "bus.json", [])).entries == []


def test_create_never_overwrites(path):
    before = snapshot(path.parent)
    with pytest.raises(McituiError, match="already exists"):
        IncidentFile.create(path, HEADER)
    assert snapshot(path.parent) == before


def test_create_keeps_the_last_good_copy_of_a_deleted_file(path):
    path.unlink()
    assert reopened(saved(path, [], replace(HEADER, id="new"))).entries == []
    assert read(path.with_name("bus.json.last-good.earlier-1")).entries == entries(3)


@pytest.mark.parametrize("name", ["bus.json/inside.json", "x" * 300, "nul\0.json"])
def test_an_impossible_path_is_refused(path, name):
    with pytest.raises(McituiError, match="Cannot"):
        IncidentFile.create(path.parent / name, HEADER)


@posix_only
def test_only_the_owner_can_read_the_file_or_anything_beside_it(path):
    path.write_bytes(b"")
    path.chmod(0o644)
    reopened(path)
    assert {stat.S_IMODE(each.stat().st_mode) for each in path.parent.iterdir()} == {0o600}
    assert stat.S_IMODE(path.parent.stat().st_mode) == 0o700


@posix_only
def test_a_second_writer_is_refused_even_through_a_link(file, tmp_path):
    (tmp_path / "link.json").symlink_to(file.path)
    for name in (file.path, tmp_path / "link.json"):
        with pytest.raises(McituiError, match="already open"):
            IncidentFile.open(name)
    file.append([entry(3)])
    assert read(tmp_path / "link.json").entries == entries(4)


def test_the_lock_dies_with_its_process(path):
    script = (
        "import sys, pathlib; from mcitui.store import IncidentFile\n"
        "file = IncidentFile.open(pathlib.Path(sys.argv[1])); print(flush=True); input()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script, path], **pipes) as writer:
        writer.stdout.readline()
        with pytest.raises(McituiError, match="already open"):
            IncidentFile.open(path)
        writer.kill()
    assert reopened(path).entries == entries(3)


def test_a_closed_file_takes_no_entries(path):
    with pytest.raises(NotSaved, match="closed"):
        reopened(path).append([entry(3)])


def test_an_entry_is_held_once(file):
    file.append([entry(2), entry(3), entry(3)])
    with pytest.raises(NotSaved, match="another entry"):
        file.append([entry(4), entry(0, line="changed")])
    assert file.entries == read(file.path).entries == entries(4)


@pytest.mark.parametrize(
    "event",
    [
        Described(patient="1", age=500),
        Logged(text="\ud800"),
        Logged(text="no zone", at=datetime(2026, 1, 1)),
        RequestAmended(request="1", due=datetime(9999, 12, 31, tzinfo=UTC)),
    ],
)
def test_an_entry_that_could_not_be_read_back_is_never_written(file, event):
    with pytest.raises(NotSaved):
        file.append([entry(3, events=(event,))])
    assert read(file.path).entries == entries(3)


@either_way
def test_control_characters_in_a_file_never_get_in(path, load):
    nasty = b"chest\\u001b[2J\\u0000\\n\x7f\xc2\x9bwound"
    path.write_bytes(
        path.read_bytes().replace(b"chest wound", nasty).replace(b"Bus", b"B\\u0007us")
    )
    record = load(path)
    assert (record.header, record.entries) == (HEADER, entries(3))


@either_way
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_a_file_saved_by_notepad_opens(path, load, mark, encoding):
    mark = mark if encoding == "utf-8" else "\ufeff"
    path.write_bytes((mark + path.read_text("utf-8").replace("\n", "\r\n")).encode(encoding))
    record = load(path)
    assert (record.entries, record.notice) == (entries(3), "")


@either_way
@pytest.mark.parametrize(
    "data", [b"tag,age\n1,34\n", b"{}", b"[1]", b'{"a":{"1":{}}}', b"%PDF\xe2"]
)
def test_a_file_that_is_no_incident_is_refused_and_left_alone(path, load, data):
    path.write_bytes(data)
    with pytest.raises(McituiError, match=r"not an mcitui incident.*move the file away"):
        load(path)
    assert set(snapshot(path.parent)) - {"bus.json.lock"} == {"bus.json", "bus.json.last-good"}
    assert path.read_bytes() == data


@either_way
def test_a_missing_file_and_a_folder_each_get_their_message(tmp_path, load):
    with pytest.raises(McituiError, match="There is no file"):
        load(tmp_path / "nowhere" / "bus.json")
    with pytest.raises(McituiError, match="is a folder"):
        load(tmp_path)
    assert not list(tmp_path.iterdir())


@either_way
def test_a_newer_format_is_refused_and_left_alone(path, load):
    newer = path.read_bytes().replace(b'"format":2', b'"format":3').replace(b"Triaged", b"Scanned")
    path.write_bytes(newer)
    with pytest.raises(McituiError, match=r"newer mcitui \(format 3"):
        load(path)
    assert path.read_bytes() == newer


def test_every_older_format_has_a_migration():
    assert list(file_format.MIGRATIONS) == list(range(1, file_format.FORMAT))


def test_an_older_format_is_migrated_step_by_step(path, monkeypatch):
    def renaming(ending):
        def migrate(tables):
            tables["incident"]["1"]["name"] += ending
            return tables

        return migrate

    monkeypatch.setattr(file_format, "FORMAT", 4)
    monkeypatch.setattr(file_format, "MIGRATIONS", {2: renaming(" two"), 3: renaming(" three")})
    file = IncidentFile.open(path)
    file.append([entry(3)])
    file.close()
    assert json.loads(path.read_bytes())["mcitui"] == {"1": {"format": 4}}
    assert (read(path).header.name, read(path).entries) == ("Bus two three", entries(4))


def test_the_entry_limit_holds_on_saving_and_on_reading(file, monkeypatch):
    monkeypatch.setattr(storage, "MAX_ENTRIES", 4)
    file.append([entry(3)])
    with pytest.raises(NotSaved, match="at most 4 entries"):
        file.append([entry(4)])
    monkeypatch.setattr(file_format, "MAX_ENTRIES", 3)
    with pytest.raises(McituiError, match="limit of 3 entries"):
        read(file.path)


@either_way
def test_an_absurdly_large_file_is_refused_unread(path, load, monkeypatch):
    os.truncate(path, disk.MAX_BYTES + 1)
    monkeypatch.setattr("pathlib.Path.read_bytes", lambda _: pytest.fail("it was read"))
    with pytest.raises(McituiError, match="250 MB"):
        load(path)
