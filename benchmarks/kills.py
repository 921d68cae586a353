"""Kill `mcitui enter` at random moments, and check that no line it called Saved is lost.

    python benchmarks/kills.py [--kills 1000] [--seed 1]

A kill stops the program and not the machine, so this says nothing of a disk that ignores fsync.
"""

import argparse
import os
import random
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import threading
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import IO

from mcitui.common.errors import McituiError
from mcitui.store import IncidentFile, disk, read
from mcitui.store.recovery import last_good, load_copy

KILLS_A_FILE = 50  # so that most runs begin from what a kill left behind
PATIENCE = 60  # seconds for the first line to be saved


class Lost(Exception):
    """The promise was broken."""


def run(folder: Path, kills: int, seed: int, mcitui: Sequence[str] = ()) -> Counter[str]:
    """Returns what happened, by kind. Raises Lost, and leaves the file as it was found."""
    chance, mcitui = random.Random(seed), mcitui or [_mcitui()]
    outcomes: Counter[str] = Counter()
    for first in range(0, kills, KILLS_A_FILE):
        path = folder / f"from-kill-{first}.json"
        began = time.monotonic()
        command = [*mcitui, "new", str(path), "--plan", "iowa-county", "--drill"]
        subprocess.run(command, check=True, capture_output=True)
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
    delay = chance.uniform(0.5, 1.2) * launch if early else chance.uniform(0, 0.04)
    sent: list[str] = []
    answered = threading.Event()
    with (
        tempfile.TemporaryFile() as output,
        subprocess.Popen(
            [*mcitui, "enter", str(path)],
            stdin=subprocess.PIPE,
            stdout=output,
            stderr=subprocess.PIPE,
            bufsize=0,
        ) as process,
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


def _mcitui() -> str:
    command = shutil.which("mcitui", path=sysconfig.get_path("scripts"))
    return command or sys.exit("Install mcitui in this environment first.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--kills", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    folder = Path(tempfile.mkdtemp(prefix="mcitui-kills-"))
    os.environ["MCITUI_HOME"] = str(folder / "home")
    try:
        outcomes = run(folder, options.kills, options.seed)
    except Lost as lost:
        sys.exit(f"FAILED: {lost}\nThe files are in {folder}.")
    shutil.rmtree(folder)
    for what, number in outcomes.items():
        print(f"{number:>8,} {what}")
    print("No acknowledged line was lost, and the file was whole after every kill.")


if __name__ == "__main__":
    main()
