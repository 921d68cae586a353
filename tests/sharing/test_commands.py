"""`mcitui merge` and `mcitui join`, run as a user runs them."""

import shutil
import subprocess
import sysconfig

import pytest
from msgspec.structs import replace

from mcitui.sharing import remembered_folder
from mcitui.store import read
from tests.sharing.stations import tags
from tests.store.records import HEADER, entries, entry, saved, snapshot

MCITUI = shutil.which("mcitui", path=sysconfig.get_path("scripts"))


def mcitui(*words):
    run = subprocess.run([MCITUI, *words], capture_output=True, encoding="utf-8")
    assert "Traceback" not in run.stderr
    return run


@pytest.fixture
def ours(tmp_path):
    return saved(tmp_path / "ours" / "bus.json", entries(2))


def test_merge_takes_the_union_once_and_changes_no_other_file(ours, folder):
    one = saved(folder / "one.json", [entry(0), entry(5, "b2")])
    two = saved(folder / "two.json", [entry(5, "b2"), entry(6, "c3")])
    before = snapshot(folder)
    assert mcitui("merge", ours, one, two).stdout.startswith("Took in 2 entries")
    assert mcitui("merge", ours, two, one, ours).stdout.startswith("Took in 0 entries")
    assert read(ours).entries == [*entries(2), entry(5, "b2"), entry(6, "c3")]
    assert snapshot(folder) == before


def test_merge_needs_force_for_a_file_started_separately(ours, folder):
    other = saved(folder / "other.json", [entry(5, "b2")], replace(HEADER, id="other"))
    refused = mcitui("merge", ours, other)
    assert (refused.returncode, "add --force" in refused.stderr) == (1, True)
    assert mcitui("merge", ours, other, "--force").returncode == 0
    assert len(read(ours).entries) == 3


@pytest.mark.parametrize(
    ("name", "why"), [("real.json", "never merges"), ("absent.json", "There is no file")]
)
def test_one_refused_file_means_that_nothing_is_merged(ours, folder, name, why):
    good = saved(folder / "good.json", [entry(5, "b2")])
    saved(folder / "real.json", [], replace(HEADER, drill=False))
    refused = mcitui("merge", ours, good, folder / name, "--force")
    assert (refused.returncode, why in refused.stderr) == (1, True)
    assert read(ours).entries == entries(2)


def test_join_starts_a_laptop_that_goes_on_sharing(stations, triage, transport, folder, tmp_path):
    for post, line in ((triage, "4869 r"), (transport, "4870 y")):
        post.enter(line)
        stations.share(post, folder).stop()
    (folder / "half.json").write_bytes(triage.file.path.read_bytes()[:-20])
    path = tmp_path / "Staging" / "bus.json"
    joined = mcitui("join", folder, path, "--station", "Staging")
    assert "with 2 entries" in joined.stdout
    assert "--station Staging" in joined.stdout
    assert "half.json is damaged" in joined.stderr
    assert remembered_folder(path) == folder
    assert tags(stations.reopen("Staging")) == ["4869", "4870"]


def test_join_asks_which_of_several_incidents(folder, tmp_path):
    saved(folder / "bus.json", entries(2))
    saved(folder / "fire.json", entries(1), replace(HEADER, id="77aa", name="Fire"))
    path = tmp_path / "new.json"
    refused = mcitui("join", folder, path)
    assert (refused.returncode, "--incident 77aa" in refused.stderr) == (1, True)
    assert mcitui("join", folder, path, "--incident", "fire").returncode == 0
    assert read(path).header.id == "77aa"


def test_join_never_overwrites_and_says_what_is_wrong_with_a_folder(ours, folder):
    assert "Cannot read the folder" in mcitui("join", folder, ours).stderr
    assert "There is no incident in" in mcitui("join", folder.parent, ours).stderr
    saved(folder / "bus.json", entries(3))
    assert "already exists" in mcitui("join", folder, ours).stderr
    assert read(ours).entries == entries(2)


def test_the_board_refuses_a_missing_file_and_a_pipe(ours):
    for path, why in ((ours.with_name("absent.json"), "no file"), (ours, "needs a terminal")):
        refused = mcitui("board", path)
        assert (refused.returncode, why in refused.stderr) == (1, True)
