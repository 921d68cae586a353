"""A bug's trace, kept without its message or its variables, since those may name a patient."""

import traceback
from datetime import datetime

from mcitui.common import settings


def report(bug: BaseException) -> str:
    """Log it, and return one line to tell the user."""
    log, name = settings.config_folder() / "errors.log", type(bug).__name__
    trace = "".join(traceback.format_tb(bug.__traceback__))
    try:
        log.parent.mkdir(parents=True, exist_ok=True)
        with log.open("a", encoding="utf-8") as file:
            file.write(f"{datetime.now().astimezone():%Y-%m-%d %H:%M:%S} {name}\n{trace}\n")
    except OSError as error:
        return f"A bug in mcitui ({name}). It could not be logged: {error.strerror}."
    return f"A bug in mcitui ({name}). Every line that said Saved is safe. Details are in {log}."
