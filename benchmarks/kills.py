"""Kill `mcitui enter` at random moments, and check that no line it called Saved is lost.

    python benchmarks/kills.py [--kills 10000] [--seed 1] [--launch]

Where the system can fork, mcitui is imported once and each victim is a fork that runs its `main`:
importing takes most of a launch's time and touches no incident. --launch starts each from scratch.

A kill stops the program and not the machine, so this says nothing of a disk that ignores fsync.
"""

import argparse
import gc
import importlib
import os
import random
import shutil
import signal
import subprocess
import sys
import sysconfig
import tempfile
import threading
import time
import traceback
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count, islice
from pathlib import Path
from typing import IO, Any, NoReturn, Self

from mcitui import cli
from mcitui.common.errors import McituiError
from mcitui.plans import loader
from mcitui.session import IncidentSession
from mcitui.store import IncidentFile, disk, read
from mcitui.store.recovery import last_good, load_copy

KILLS_A_FILE = 20  # so that most runs begin from what a kill left behind
PATIENCE = 60  # seconds for the first line to be saved


class Lost(Exception):
    """The promise was broken."""


class _Fork:
    """As much of Popen as is needed, for a fork that runs mcitui's `main`."""

    def __init__(self, arguments: Sequence[str], output: IO[bytes]) -> None:
        (their_input, feed), (errors, their_errors) = os.pipe(), os.pipe()
        self.pid = os.fork()
        if not self.pid:
            for number, descriptor in enumerate((their_input, output.fileno(), their_errors)):
                os.dup2(descriptor, number)
            os.close(feed)
            self._run_main(arguments)
        os.close(their_input)
        os.close(their_errors)
        self.stdin, self.stderr = os.fdopen(feed, "wb", 0), os.fdopen(errors, "rb")
        self.returncode: int | None = None

    @staticmethod
    def _run_main(arguments: Sequence[str]) -> NoReturn:
        sys.argv = ["mcitui", *arguments]
        sys.stdin, sys.stdout, sys.stderr = os.fdopen(0), os.fdopen(1, "w"), os.fdopen(2, "w")
        try:
            cli.main()
        except SystemExit:
            pass
        except BaseException:
            traceback.print_exc()
        sys.stderr.flush()
        os._exit(0)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stdin.close()
        self.stderr.close()

    def poll(self, flags: int | None = None) -> int | None:
        if self.returncode is None:
            pid, status = os.waitpid(self.pid, os.WNOHANG if flags is None else flags)
            self.returncode = status if pid else None
        return self.returncode

    def wait(self) -> int | None:
        return self.poll(0)

    def kill(self) -> None:
        if self.returncode is None:
            os.kill(self.pid, signal.SIGKILL)


def _start(mcitui: Sequence[str], arguments: Sequence[str], output: IO[bytes]) -> Any:
    if not mcitui:
        return _Fork(arguments, output)
    pipe = subprocess.PIPE
    return subprocess.Popen(
        [*mcitui, *arguments], stdin=pipe, stdout=output, stderr=pipe, bufsize=0
    )


def _warm_up(folder: Path) -> None:
    """Import and build, before any fork, what every victim would."""
    importlib.import_module("mcitui.cli.commands")
    importlib.import_module("mcitui.cli.incident_io")
    with IncidentSession.create(folder / "warm-up.json", loader.load("iowa-county")) as session:
        session.enter_all(islice(_lines(count(10_000), random.Random(0)), 20))
    gc.freeze()


def run(folder: Path, kills: int, seed: int, mcitui: Sequence[str] = ()) -> Counter[str]:
    """Returns what happened, by kind. Raises Lost, and leaves the file as it was found.

    `mcitui` is the command to launch and kill. Without one, this process forks if it can.
    """
    chance = random.Random(seed)
    if not mcitui and not hasattr(os, "fork"):
        mcitui = [installed()]
    if not mcitui:
        _warm_up(folder)
    outcomes: Counter[str] = Counter()
    for first in range(0, kills, KILLS_A_FILE):
        path = folder / f"from-kill-{first}.json"
        began = time.monotonic()
        new = ["new", str(path), "--plan", "iowa-county", "--drill"]
        with tempfile.TemporaryFile() as output, _start(mcitui, new, output) as process:
            process.wait()
        launch = time.monotonic() - began
        tags = count(10_000)
        promised: set[str] = set()
        for _ in range(min(KILLS_A_FILE, kills - first)):
            sent, saved = _enter_until_killed(
                mcitui, path, tags, random.Random(chance.random()), launch
            )
            promised.update(sent[:saved])
            held = check(path, promised)
            outcomes["kills"] += 1
            outcomes["lines acknowledged"] += saved
            outcomes["kills before any line was acknowledged"] += not saved
            half_done = disk.draft_of(path).exists() or not held.isdisjoint(sent[saved:])
            outcomes["kills in the middle of a save"] += half_done
        IncidentFile.open(path).close()
        check(path, promised)
        for written in folder.glob(f"{path.name}*"):
            written.unlink()
    return outcomes


def check(path: Path, promised: set[str]) -> set[str]:
    """The lines in the file. It must be whole, and both it and its copy hold those promised."""
    try:
        record, copy = read(path), load_copy(path)
    except McituiError as error:
        raise Lost(error) from error
    if record.notice:
        raise Lost(record.notice)
    held = {entry.line for entry in record.entries}
    copied = {entry.line for entry in copy.entries.values()} if copy else set()
    for name, lines in ((path, held), (last_good(path), copied)):
        if missing := promised - lines:
            raise Lost(f"{name} lacks {sorted(missing)}")
    return held


def _enter_until_killed(
    mcitui: Sequence[str], path: Path, tags: Iterator[int], chance: random.Random, launch: float
) -> tuple[list[str], int]:
    """The lines sent, and how many of them were acknowledged."""
    early = chance.random() < 0.2  # while it starts, opens the file and fixes its copy
    delay = chance.uniform(0.3, 1.2) * launch if early else chance.uniform(0, 0.03)
    sent: list[str] = []
    answered = threading.Event()
    with (
        tempfile.TemporaryFile() as output,
        _start(mcitui, ["enter", str(path)], output) as process,
    ):
        assert process.stdin and process.stderr
        feeding = (process.stdin, _lines(tags, chance), sent, answered)
        feeder = threading.Thread(target=_feed, args=feeding)
        feeder.start()
        deadline = time.monotonic() + (0 if early else PATIENCE)
        while process.poll() is None and time.monotonic() < deadline:
            if os.fstat(output.fileno()).st_size:
                break
            time.sleep(0.001)
        answered.set()
        time.sleep(delay)
        ended_itself = process.poll() is not None
        process.kill()
        process.wait()
        feeder.join()
        complaints = process.stderr.read().decode(errors="replace")
        output.seek(0)
        saved = sum(line.startswith(b"Saved") for line in output)
    if ended_itself or complaints or not (saved or early):
        raise Lost(f"`mcitui enter {path}` did not run as it should. {complaints}")
    return sent, saved


def _lines(tags: Iterator[int], chance: random.Random) -> Iterator[str]:
    """No two are alike, and none is refused, so the nth Saved is the nth line's."""
    for tag in tags:
        patient = f"{tag} {chance.choice('ryg')} {chance.randint(15, 90)}{chance.choice('fm')}"
        yield chance.choice(
            [patient, f'{patient} name="Nguyễn {tag}"', f"{patient} > pd uihc", f"/log note {tag}"]
        )


def _feed(
    pipe: IO[bytes], lines: Iterator[str], sent: list[str], answered: threading.Event
) -> None:
    with suppress(OSError):  # the kill breaks the pipe
        for line in lines:
            sent.append(line)
            pipe.write(f"{line}\n".encode())
            if len(sent) >= 5:
                answered.wait()
                time.sleep(0.001)


def installed() -> str:
    command = shutil.which("mcitui", path=sysconfig.get_path("scripts"))
    return command or sys.exit("Install mcitui in this environment first.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--kills", type=int, default=10_000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--launch", action="store_true", help="start each process from scratch")
    options = parser.parse_args()
    folder = Path(tempfile.mkdtemp(prefix="mcitui-kills-"))
    os.environ["MCITUI_HOME"] = str(folder / "home")
    try:
        outcomes = run(folder, options.kills, options.seed, [installed()] if options.launch else [])
    except Lost as lost:
        sys.exit(f"FAILED: {lost}\nThe files are in {folder}.")
    shutil.rmtree(folder)
    for what, number in outcomes.items():
        print(f"{number:>8,} {what}")
    print("No acknowledged line was lost, and the file was whole after every kill.")


if __name__ == "__main__":
    main()
