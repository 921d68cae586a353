"""Work done in a process of its own, which gives its memory back. Typst never would."""

import pickle
import subprocess
import sys
from collections.abc import Callable
from typing import TypeVar

from mcitui.common import crash_log
from mcitui.common.errors import McituiError

T = TypeVar("T")


def run_in_subprocess(work: Callable[[], T]) -> T:
    """`work` and its result must pickle. Whatever goes wrong comes back as a McituiError."""
    command = [sys.executable, "-P", "-m", __name__]
    try:
        child = subprocess.run(command, input=pickle.dumps(work), capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        raise McituiError(f"It could not be finished. {error}") from error
    outcome: T | McituiError = pickle.loads(child.stdout)
    if isinstance(outcome, McituiError):
        raise outcome
    return outcome


def _serve() -> None:
    try:
        outcome = pickle.load(sys.stdin.buffer)()
    except McituiError as error:
        outcome = McituiError(str(error))
    except Exception as bug:
        outcome = McituiError(crash_log.report(bug))
    pickle.dump(outcome, sys.stdout.buffer)


if __name__ == "__main__":
    _serve()
