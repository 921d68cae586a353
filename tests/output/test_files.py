import errno
import os
import re
import sys

import pytest
from msgspec.structs import replace

from mcitui.common import filesystem
from mcitui.common.errors import McituiError
from mcitui.output.files import save
from tests.output.samples import REAL, log, notes, saved, tracking


@pytest.mark.parametrize(
    "text",
    ["I-80 N/B: bus", "../x", "/x", "C:\\x", "CON", "x" * 500, "事故" * 250, "", "..", "a\0"],
)
def test_any_name_gives_a_safe_file_inside_the_folder(tmp_path, text):
    forms = [replace(notes("a"), name=text)] * 2
    paths = save(forms, replace(REAL, incident=text), name=text, format="csv", folder=tmp_path)
    assert sorted(paths) == sorted(tmp_path.iterdir())
    assert len(paths) == 2
    for path in paths:
        assert re.fullmatch(r"\w+(-\w+)+\.csv", path.name)
        assert len(path.name.encode()) < 160


def test_a_file_is_named_after_the_incident_in_its_own_script(tmp_path):
    letterhead = replace(REAL, incident="I-80 N/B: Nguyễn दुर्घटना")
    path = saved(tmp_path, "txt", notes(), letterhead=letterhead)
    assert path.name == "i-80-n-b-nguyễn-दुर्घटना-packet.txt"


def test_csv_is_a_file_for_each_form(tmp_path):
    paths = save([tracking(1), log()], REAL, name="packet", format="csv", folder=tmp_path / "new")
    assert [path.stem for path in paths] == ["i-80-bus-packet-tracking", "i-80-bus-packet-ics214"]


def test_an_earlier_export_is_never_overwritten(tmp_path):
    paths = [saved(tmp_path, "txt", notes(word)) for word in ("first", "second", "third")]
    assert [path.stem[-8:] for path in paths] == ["s-packet", "packet-2", "packet-3"]
    assert "first" in paths[0].read_text(encoding="utf-8")


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no permission bits")
def test_only_the_owner_can_read_an_export(tmp_path):
    assert saved(tmp_path, "txt", notes()).stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize(("owner", "step"), [(os, "fsync"), (filesystem, "_replace")])
def test_a_failed_write_leaves_no_file(tmp_path, monkeypatch, owner, step):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(owner, step, full)
    with pytest.raises(McituiError, match="No space left"):
        saved(tmp_path, "txt", notes())
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("folder", ["taken", "taken/below"])
def test_a_folder_that_cannot_be_written_is_named(tmp_path, folder):
    (tmp_path / "taken").touch()
    with pytest.raises(McituiError, match=r"Cannot write in .*taken.*another folder"):
        saved(tmp_path / folder, "txt", notes())


def test_no_forms_is_refused(tmp_path):
    with pytest.raises(McituiError, match="nothing to put in packet"):
        saved(tmp_path, "pdf")
