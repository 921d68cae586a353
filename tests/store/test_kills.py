import pytest

from benchmarks import kills
from mcitui.store.recovery import last_good
from tests.store.records import entries, entry, saved


def test_no_saved_line_is_lost_to_a_kill(tmp_path):
    outcomes = kills.run(tmp_path, kills=10, seed=1, mcitui=[kills.installed()])
    assert outcomes["kills"] == 10
    assert outcomes["lines acknowledged"] > 0


def test_the_check_notices_a_lost_line_a_stale_copy_and_a_torn_file(path, tmp_path):
    promised = {each.line for each in entries(3)}
    assert kills.check(path, promised) == promised
    with pytest.raises(kills.Lost, match=r"bus\.json lacks"):
        kills.check(path, {entry(3).line})
    last_good(path).write_bytes(saved(tmp_path / "old.json", entries(2)).read_bytes())
    with pytest.raises(kills.Lost, match="last-good lacks"):
        kills.check(path, promised)
    path.write_bytes(path.read_bytes()[:-3])
    with pytest.raises(kills.Lost, match="damaged"):
        kills.check(path, promised)
