"""What the post returns is on disk; if it cannot save, nothing has changed."""

import pytest

from mcitui import store
from mcitui.errors import NotSaved, Refusal
from mcitui.post import Post
from tests.drill import START, built_in, tags


@pytest.fixture
def post(tmp_path):
    with Post.create(tmp_path / "bus.json", built_in("iowa-county"), clock=lambda: START) as post:
        yield post


def test_the_hospital_chosen_is_stored_and_not_only_the_line(post):
    post.enter("4869 r > m12")
    departure = store.read(post.file.path).entries[0].events[-1]
    assert (departure.hospital, "trauma center" in departure.reason) == ("UIHC", True)


@pytest.mark.parametrize("batch", [False, True])
def test_a_failed_save_changes_nothing_and_the_line_can_be_entered_again(post, monkeypatch, batch):
    def full(entries):
        raise NotSaved("The disk is full.")

    post.enter("4869")
    with monkeypatch.context() as disk:
        disk.setattr(post.file, "append", full)
        with pytest.raises(NotSaved):
            post.enter_all(["r > m12", "? g"]) if batch else post.enter("r > m12")
    assert (tags(post), post.incident.counts["red"], post.incident.units) == (["4869"], 0, {})
    post.enter_all(["r > m12", "? g"])
    assert (tags(post), post.incident.find("4869").unit) == (["4869", "U1"], "M12")


def test_a_batch_reads_each_line_in_the_light_of_those_before_it(post):
    outcomes = post.enter_all(["4869 r > m12", "4870 r > m14", "4869 43f > uich", "/undo"])
    assert [isinstance(each, Refusal) for each in outcomes] == [False, False, True, False]
    assert outcomes[0].events[-1].hospital != outcomes[1].events[-1].hospital
    assert (tags(post), len(store.read(post.file.path).entries)) == (["4869"], 3)


def test_carrying_on_in_a_new_file_keeps_the_record_and_leaves_the_old_one(post, tmp_path):
    old = post.file.path
    post.enter("4869 r")
    post.move_to(tmp_path / "stick.json")
    post.enter("4870 g")
    assert [len(store.read(path).entries) for path in (old, tmp_path / "stick.json")] == [1, 2]
