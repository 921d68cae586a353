"""The user's place in a practice drill. It is kept beside the drill's incident file."""

import secrets
from pathlib import Path
from typing import Annotated

import msgspec
from msgspec import Meta, Struct

from mcitui.common import settings
from mcitui.common.errors import InputError, McituiError
from mcitui.drill import progress_file
from mcitui.drill.facts import Order
from mcitui.store import disk

_USUAL_PATIENTS = 12
_FASTEST_PACE, _SLOWEST_PACE = 5, 600


class Turn(Struct, omit_defaults=True):
    """What the user did during one call."""

    speech: str
    seconds: float = 0
    keys: int = 0
    hinted: bool = False
    first_mistake: str = ""  # how the record first contradicted the call, if it did
    skipped: bool = False
    counts: bool = True  # false when there was nothing for the user to do
    orders: list[Order] = []


class Progress(Struct, kw_only=True):
    """With the incident's plan, this is enough to play the drill again up to the same call."""

    patients: int
    seed: int
    demo: bool = False
    pace: Annotated[int, Meta(ge=0, le=_SLOWEST_PACE)] = 0  # seconds per call; 0 waits for the user
    turns: list[Turn] = []
    final_entries: int | None = None  # how long the record was when the drill ended


def new(patients: int | None = None, seed: int | None = None, pace: int = 0) -> Progress:
    return Progress(
        patients=_USUAL_PATIENTS if patients is None else patients,
        seed=1 + secrets.randbelow(9_999) if seed is None else seed,
        pace=checked_pace(pace),
    )


def checked_pace(seconds: int | None) -> int:
    if seconds is None or (seconds and not _FASTEST_PACE <= seconds <= _SLOWEST_PACE):
        raise InputError(
            f"The pace is {_FASTEST_PACE} to {_SLOWEST_PACE} seconds a call, or 0 for no limit."
        )
    return seconds


def drills_folder() -> Path:
    return settings.incidents_folder() / "drills"


def load(incident_file: Path) -> Progress | None:
    """None for an incident that is not a practice drill."""
    path = progress_file(incident_file)
    try:
        saved = disk.read(path)
        return None if saved is None else msgspec.json.decode(saved, type=Progress)
    except (ValueError, msgspec.DecodeError) as error:
        raise McituiError(
            f"This drill cannot be resumed, because {path} is damaged. Start another: mcitui drill"
        ) from error


def save(incident_file: Path, progress: Progress) -> None:
    path = progress_file(incident_file)
    try:
        disk.replace(path, [msgspec.json.encode(progress)])
    except OSError as error:
        raise McituiError(f"Cannot save the drill's place in {path}: {error.strerror}.") from error


def unfinished() -> tuple[Path, Progress] | None:
    """The latest drill, if it was left before its end."""
    latest = max(drills_folder().glob("[0-9]*.json"), default=None)
    progress = load(latest) if latest else None
    return (latest, progress) if latest and progress and progress.final_entries is None else None
