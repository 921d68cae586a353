"""What the post returns is on disk; if it cannot save, nothing has changed."""

import pytest

from mcitui import store
from mcitui.common.errors import InputError, NotSaved
from mcitui.session import IncidentSession
from tests.scenario import START, built_in, tags


@pytest.fixture
def session(tmp_path):
    with IncidentSession.create(
        tmp_path / "bus.json", built_in("iowa-county"), clock=lambda: START
    ) as session:
        yield session


def test_the_hospital_chosen_is_stored_and_not_only_the_line(session):
    session.enter("4869 r > m12")
    departure = store.read(session.file.path).entries[0].events[-1]
    assert (departure.hospital, "trauma center" in departure.reason) == ("UIHC", True)


@pytest.mark.parametrize("batch", [False, True])
def test_a_failed_save_changes_nothing_and_the_line_can_be_entered_again(
    session, monkeypatch, batch
):
    def full(entries):
        raise NotSaved("The disk is full.")

    session.enter("4869")
    with monkeypatch.context() as disk:
        disk.setattr(session.file, "append", full)
        with pytest.raises(NotSaved):
            session.enter_all(["r > m12", "? g"]) if batch else session.enter("r > m12")
    assert (tags(session), session.incident.counts["red"], session.incident.units) == (
        ["4869"],
        0,
        {},
    )
    session.enter_all(["r > m12", "? g"])
    assert (tags(session), session.incident.find("4869").unit) == (["4869", "U1"], "M12")


def test_a_batch_parses_each_line_after_those_before_it(session):
    outcomes = session.enter_all(["4869 r > m12", "4870 r > m14", "/arrived 9999", "/undo"])
    assert [isinstance(each, InputError) for each in outcomes] == [False, False, True, False]
    assert outcomes[0].events[-1].hospital != outcomes[1].events[-1].hospital
    assert (tags(session), len(store.read(session.file.path).entries)) == (["4869"], 3)


def test_continuing_in_a_new_file_keeps_the_record_and_leaves_the_old_one(session, tmp_path):
    old = session.file.path
    session.enter("4869 r")
    session.move_to(tmp_path / "stick.json")
    session.enter("4870 g")
    assert [len(store.read(path).entries) for path in (old, tmp_path / "stick.json")] == [1, 2]
