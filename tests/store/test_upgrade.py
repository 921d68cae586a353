"""A file of an older format is upgraded by its first writer, which keeps the original."""

import json
import shutil
from pathlib import Path

import pytest

from mcitui.store import read
from mcitui.store.file_format import FORMAT
from mcitui.store.recovery import last_good
from tests.store.records import reopened, snapshot

ORIGINAL = Path(__file__).parents[1] / "fixtures" / "format-1.json"


@pytest.fixture
def old(tmp_path):
    shutil.copyfile(ORIGINAL, last_good(tmp_path / "bus.json"))
    return shutil.copyfile(ORIGINAL, tmp_path / "bus.json")


def format_of(path):
    return json.loads(path.read_bytes())["mcitui"]["1"]["format"]


def test_reading_changes_nothing(old):
    before = snapshot(old.parent)
    assert read(old).entries
    assert snapshot(old.parent) == before


def test_the_first_writer_upgrades_the_file_and_keeps_the_original(old):
    assert reopened(old).notice == ""
    assert (format_of(old), format_of(last_good(old))) == (FORMAT, FORMAT)
    assert read(old) == read(ORIGINAL)
    assert old.with_name("bus.json.format-1").read_bytes() == ORIGINAL.read_bytes()


def test_a_damaged_old_file_keeps_its_last_good_copy_as_the_original(old):
    old.write_bytes(ORIGINAL.read_bytes()[:-500])
    assert reopened(old).entries == read(ORIGINAL).entries
    assert old.with_name("bus.json.format-1").read_bytes() == ORIGINAL.read_bytes()


def test_an_earlier_original_is_never_overwritten(old):
    old.with_name("bus.json.format-1").write_bytes(b"another incident")
    reopened(old)
    assert b"another incident" in snapshot(old.parent).values()
