"""What this laptop remembers between incidents, and where it keeps things."""

import os
import platform
import secrets
from pathlib import Path
from typing import Literal

import msgspec
import platformdirs

from mcitui.common.errors import McituiError
from mcitui.common.filesystem import move_into_place, retry_on_windows_lock


class Settings(msgspec.Struct, kw_only=True):
    laptop: str = ""  # random; tells this laptop's entries from another's
    agency: str = ""
    plan: str = "generic"
    last_incident: str = ""
    theme: Literal["dark", "daylight"] = "dark"
    paper: Literal["letter", "a4"] = "letter"
    printer: str = ""


def config_folder() -> Path:
    return _portable() or platformdirs.user_config_path("mcitui", appauthor=False)


def plans_folder() -> Path:
    return config_folder() / "plans"


def incidents_folder() -> Path:
    return (_portable() or platformdirs.user_data_path("mcitui", appauthor=False)) / "incidents"


def load() -> Settings:
    try:
        text = retry_on_windows_lock(lambda: _path().read_text(encoding="utf-8-sig"))
        saved = msgspec.json.decode(text, type=Settings)
    except (FileNotFoundError, NotADirectoryError):
        return Settings()
    except (OSError, ValueError, msgspec.DecodeError) as error:
        raise McituiError(f"Cannot read {_path()}: {error}. Fix it or delete it.") from error
    if saved.last_incident and (home := _portable()):
        saved.last_incident = str(home.resolve() / saved.last_incident)
    return saved


def remember(**changes: str) -> None:
    settings = msgspec.structs.replace(load(), **changes)
    # Relative, because a stick gets a different drive letter on the next laptop.
    if (home := _portable()) and Path(settings.last_incident).is_relative_to(home.resolve()):
        settings.last_incident = str(Path(settings.last_incident).relative_to(home.resolve()))
    draft = _path().with_suffix(f".{os.getpid()}.tmp")
    try:
        draft.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(msgspec.json.format(msgspec.json.encode(settings)))
        move_into_place(draft, _path())
    except OSError as error:
        raise McituiError(f"Cannot save settings in {_path()}: {error.strerror}.") from error


def laptop_id() -> str:
    """The host's name is part of it because a fleet's laptops are often clones of one disk."""
    if not load().laptop:
        remember(laptop=secrets.token_hex(8))
    return f"{platform.node()}/{load().laptop}"


def _portable() -> Path | None:
    folder = os.environ.get("MCITUI_HOME")
    return Path(folder) if folder else None


def _path() -> Path:
    return config_folder() / "settings.json"
