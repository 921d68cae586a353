"""Every later version must open the files in formats/. Add one for each format, and edit none."""

import shutil
from pathlib import Path
from typing import get_args

import pytest

from mcitui.events import AnyEvent
from mcitui.post import Post
from mcitui.store import layout, read

FORMATS = Path(__file__).with_name("formats")


def test_the_present_formats_file_holds_every_kind_of_event():
    entries = read(FORMATS / f"{layout.FORMAT}.json").entries
    assert {type(event) for entry in entries for event in entry.events} == set(get_args(AnyEvent))


@pytest.mark.parametrize("version", range(1, layout.FORMAT + 1))
def test_a_file_of_any_format_opens_means_the_same_and_takes_entries(tmp_path, version):
    path = shutil.copyfile(FORMATS / f"{version}.json", tmp_path / "bus.json")
    with Post.open(path) as post:
        patients = post.incident.patients
        assert post.file.notice == ""
        assert [(p.tag, p.category, p.status, p.destination) for p in patients] == [
            ("4869", "red", "arrived", "UIHC"),
            ("5120", "yellow", "on_scene", "MMH"),
            ("U1", "green", "released", None),
            ("4871", "black", "morgue", None),
            ("4872", "red", "on_scene", None),
            ("4873", "green", "on_scene", None),
        ]
        assert (patients[0].name, post.incident.hospitals["STL"].status) == ("Ana Nguyễn", "divert")
        post.enter("6000 r")
    assert read(path).entries[-1].line == "6000 r"
