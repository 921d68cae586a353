"""Run a callable in a subprocess, because Typst does not free its memory."""

import pickle
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import TypeVar

from mcitui.common import crash_log
from mcitui.common.errors import McituiError

T = TypeVar("T")


def run_in_subprocess(work: Callable[..., T]) -> Iterator[str | T]:
    """Yield each text that `work` passes to its `report` argument, and last its result.

    `work` and its result must pickle. Whatever goes wrong is raised here as a McituiError.
    """
    command, pipe = [sys.executable, "-P", "-m", __name__], subprocess.PIPE
    try:
        with (
            tempfile.TemporaryFile() as errors,
            subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=errors) as child,
        ):
            assert child.stdin and child.stdout
            with suppress(OSError), child.stdin:  # if it died, its exit status is reported below
                pickle.dump(work, child.stdin)
            with suppress(EOFError, pickle.UnpicklingError):
                while isinstance(message := pickle.load(child.stdout), str):
                    yield message
            status = child.wait()
            errors.seek(0)
            last_words = errors.read().decode(errors="replace").strip().rpartition("\n")[2]
    except OSError as error:
        raise McituiError(f"The export could not start: {error}") from error
    if status:
        raise McituiError(f"The export stopped with status {status}. {last_words}".strip())
    if isinstance(message, McituiError):
        raise message
    yield message


def _send(message: object) -> None:
    pickle.dump(message, sys.stdout.buffer)
    sys.stdout.buffer.flush()


def _serve() -> None:
    try:
        _send(pickle.load(sys.stdin.buffer)(report=_send))
    except McituiError as error:
        _send(McituiError(str(error)))
    except Exception as bug:
        _send(McituiError(crash_log.report(bug)))


if __name__ == "__main__":
    _serve()
