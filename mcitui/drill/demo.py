"""The demo: a practice drill that has been played up to its busiest moment."""

import secrets
from datetime import datetime, timedelta
from pathlib import Path

from mcitui.common import settings
from mcitui.drill import practice
from mcitui.drill.progress import Progress
from mcitui.plans import loader
from mcitui.session import laptop_clock

NAME = "I-80 bus rollover"
HINT = "Record the radio call, or Ctrl+N sends the next load · F1 lists everything"

_PATIENTS, _SEED = 28, 6119
_MINUTES = 20  # the minimum played before the user takes over
HEAD_START = timedelta(minutes=25)

# What Transport would have typed between the first calls.
_PAPERWORK = (
    ['/me "J. Ortiz" agency="Iowa County EMS"', '/assign ic "D. Whitlock"', "/report size-up"],
    ['/assign triage "P. Lindgren"', '/assign treatment "S. Nguyễn"', "/box 220"],
    ["/set staging Exit 220 on-ramp", "/set command Engine 1, east of the bus"],
    ["/request 12 ambulance eta=25 from=Dispatch", "/request 1 bus eta=20 from=Dispatch"],
    ["/log Both westbound lanes closed by the state patrol", "/tick transport 1"],
    [f"/notified {whom}" for whom in ("dispatch", "warn", "hospitals", "uihc")],
)


def create_new() -> Path:
    now = laptop_clock()
    path = settings.incidents_folder() / "demos" / f"{now:%Y%m%d-%H%M}-{secrets.token_hex(3)}.json"
    create(path, now)
    return path


def create(path: Path, now: datetime) -> None:
    start = Progress(patients=_PATIENTS, seed=_SEED, demo=True)
    started = now - HEAD_START
    drill = practice.begin(path, loader.load("iowa-county"), start, started, NAME)
    with drill.session:
        for lines in _PAPERWORK:
            drill.play(*lines)
        while not (drill.ended or _is_busy(drill)):
            drill.play()


def _is_busy(drill: practice.Practice) -> bool:
    """A patient is being called in, and a load is ready to go."""
    simulator = drill.simulator
    late = simulator.minute > _MINUTES
    return late and drill.call.kind == "patient" and simulator.suggested_order() is not None
