import os
import re
import shutil

import pytest

from tests.scenario import sorted_tags
from tests.sharing.stations import state
from tests.sharing.syncthing import Syncthing


@pytest.fixture
def pair(stations, tmp_path):
    if not shutil.which("syncthing"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Syncthing is not installed")
    one, other = Syncthing(tmp_path / "one"), Syncthing(tmp_path / "other")
    one.pair_with(other, dials=False)
    other.pair_with(one, dials=True)
    for each in (one, other):
        stations.callback(each.stop)
        each.start()
        stations.until(each.is_listening)
    return one, other


def test_two_stations_catch_up_after_syncthing_was_down(stations, triage, transport, pair):
    one, other = pair
    sharings = stations.share(triage, one.folder), stations.share(transport, other.folder)
    triage.enter("4869 r 34f")
    transport.enter("4870 y 61m")
    stations.until(lambda: sorted_tags(triage) == sorted_tags(transport) == ["4869", "4870"])

    other.stop()
    triage.enter("4871 g")
    transport.enter("4869 > m12 uihc")
    transport.enter("? r 7m")
    stations.until(lambda: all(sharing.status().current for sharing in sharings))
    assert (len(triage.file.entries), len(transport.file.entries)) == (3, 4)

    other.start()
    stations.until(lambda: len(triage.file.entries) == len(transport.file.entries) == 5)
    assert state(triage.incident, stations.now) == state(transport.incident, stations.now)
    assert triage.incident.find("4869").destination == "UIHC"
    assert [sharing.status().trouble for sharing in sharings] == ["", ""]
    for each in pair:
        log = each.log.read_text(encoding="utf-8")
        assert set(re.findall(r"([\d.]{7,}|\[[\da-f:]+\]):\d+", log)) == {"127.0.0.1"}
        assert not re.search(r"(?i)discovery (server|mechanism)|relay listener|NAT service", log)
