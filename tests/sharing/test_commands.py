"""`mcitui merge` and `mcitui join`, run as a user runs them."""

import threading

import pytest
from msgspec.structs import replace

from mcitui.sharing import live
from mcitui.sharing.live import remember_folder, remembered_folder
from mcitui.sharing.shared_folder import SharedFolder
from mcitui.store import read
from tests.cli.shell import mcitui
from tests.scenario import sorted_tags
from tests.store.records import HEADER, entries, entry, saved, snapshot


@pytest.fixture
def ours(tmp_path):
    return saved(tmp_path / "ours" / "bus.json", entries(2))


def test_merge_takes_the_union_once_and_changes_no_other_file(ours, folder):
    one = saved(folder / "one.json", [entry(0), entry(5, "b2")])
    two = saved(folder / "two.json", [entry(5, "b2"), entry(6, "c3")])
    before = snapshot(folder)
    assert mcitui("merge", ours, one, two).stdout.startswith("Added 2 entries")
    assert mcitui("merge", ours, two, one, ours).stdout.startswith("Added 0 entries")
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
    for session, line in ((triage, "4869 r"), (transport, "4870 y")):
        session.enter(line)
        stations.share(session, folder).stop()
    (folder / "half.json").write_bytes(triage.file.path.read_bytes()[:-20])
    path = tmp_path / "Staging" / "bus.json"
    joined = mcitui("join", folder, path, "--station", "Staging")
    assert "with 2 entries" in joined.stdout
    assert "--station Staging" in joined.stdout
    assert "half.json is damaged" in joined.stderr
    assert remembered_folder(path) == folder
    assert sorted_tags(stations.reopen("Staging")) == ["4869", "4870"]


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


def test_a_near_miss_of_a_path_is_told_the_right_one(ours, folder):
    saved(folder / "bus.json", entries(1))
    assert f"itself: {folder}" in mcitui("join", folder.parent, ours).stderr
    bare = ours.with_suffix("")
    assert f"Did you mean {ours}?" in mcitui("status", bare).stderr
    bare.mkdir()
    assert f"Did you mean {ours}?" in mcitui("status", bare).stderr


def test_a_file_past_recovery_is_told_how_to_join(tmp_path):
    (tmp_path / "bus.json").touch()
    assert "`mcitui join DIR NEW_FILE`" in mcitui("status", tmp_path / "bus.json").stderr


def test_each_command_that_records_brings_the_shared_copy_up_to_date(ours, folder, tmp_path):
    folder.mkdir()
    remember_folder(ours, folder)
    other, table = saved(tmp_path / "other.json", [entry(5, "b2")]), tmp_path / "list.csv"
    table.write_text("Tag,Unit\n7001,M1\n")
    received = tmp_path / "received.csv"
    received.write_text("Tag,Hospital,Status\n7001,General,arrived\n")
    commands = (["merge", other], ["import", table], ["reconcile", received, "--apply"])
    for held, (command, *words) in enumerate(commands, start=3):
        assert mcitui(command, ours, *words).stderr == ""
        [copy] = folder.glob("*.json")
        assert len(read(copy).entries) == len(read(ours).entries) == held


def test_with_the_stick_out_a_command_still_saves_and_says_that_the_copy_is_behind(ours, folder):
    remember_folder(ours, folder)
    run = mcitui("merge", ours, saved(ours.with_name("other.json"), [entry(5, "b2")]))
    assert (run.returncode, "BEHIND: folder missing" in run.stderr) == (0, True)
    assert (len(read(ours).entries), folder.exists()) == (3, False)


def test_a_folder_that_hangs_does_not_hold_up_a_command(triage, folder, monkeypatch):
    answered = threading.Event()
    monkeypatch.setattr(live, "LAST_WAIT", 0.05)
    monkeypatch.setattr(SharedFolder, "look", lambda _: answered.wait() and [])
    remember_folder(triage.file.path, folder)
    assert "BEHIND: folder not answering" in live.update_copy(triage)
    answered.set()
