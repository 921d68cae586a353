"""A file or folder typed in the app, where no shell has expanded it."""

from pathlib import Path

from mcitui.common.errors import InputError


def read_path(typed: str) -> Path:
    try:
        return Path(typed).expanduser().absolute()
    except RuntimeError as error:
        raise InputError(f"There is no folder {typed}.", word=typed) from error
