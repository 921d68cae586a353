"""Time `mcitui import`, as installed, on a list that fits and on one that is past the limit.

    python benchmarks/imports.py

Each figure is the median of three runs, from the command's start to its exit.
"""

import csv
import os
import random
import shutil
import statistics
import subprocess
import sys
import sysconfig
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import xlsxwriter

TAKEN, REFUSED = 6_000, 60_000
TARGET = 3.0  # seconds
RUNS = 3


def measure() -> dict[str, float]:
    """Seconds, by case."""
    seconds = {}
    with tempfile.TemporaryDirectory() as scratch:
        for count, outcome in ((TAKEN, "imported"), (REFUSED, "refused")):
            for suffix, write in (("csv", _write_csv), ("xlsx", _write_xlsx)):
                table = Path(scratch) / f"{count}.{suffix}"
                write(table, count)
                runs = [_time_import(table, count, run) for run in range(RUNS)]
                seconds[f"{count:,} {suffix.upper()} rows {outcome}"] = statistics.median(runs)
    return seconds


def _rows(count: int) -> Iterator[list[str]]:
    """Each patient has details, a ride and a time, and the times are out of order."""
    chance = random.Random(count)
    yield ["Tag #", "Category", "Age", "Name", "Chief Complaint", "Unit ID", "Hospital", "Time"]
    for number in range(count):
        yield [
            f"E{10_000_000 + number}",
            chance.choice(("Red", "Yellow", "Green", "Green")),
            f"{chance.randint(1, 90)}{chance.choice('FM')}",
            f"Fictional Patient{number}",
            chance.choice(("chest wound", "femur", "burns to both arms", "cut hand")),
            f"M{chance.randint(1, 200)}",
            chance.choice(("UIHC", "Mercy Cedar Rapids", "St. Luke's", "Marengo")),
            f"{chance.randint(14, 22)}:{chance.randrange(60):02}",
        ]


def _write_csv(path: Path, count: int) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(_rows(count))


def _write_xlsx(path: Path, count: int) -> None:
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(_rows(count)):
            sheet.write_row(number, 0, row)


def _time_import(table: Path, count: int, run: int) -> float:
    incident = table.with_name(f"{table.name}-{run}.json")
    _mcitui("new", incident, "--plan", "iowa-county", "--start", "2024-03-07T14:00-06:00")
    began = time.perf_counter()
    said = _mcitui("import", incident, table)
    seconds = time.perf_counter() - began
    outcome = f"{count} new patients" if count == TAKEN else "limit of 20,000 patients"
    if outcome not in said or f"Reading {table.name}" not in said:
        raise RuntimeError(f'Expected progress and "{outcome}", but the command said: {said}')
    return seconds


def _mcitui(command: str, incident: Path, *words: object) -> str:
    program = shutil.which("mcitui", path=sysconfig.get_path("scripts")) or "mcitui"
    done = subprocess.run(
        [program, command, str(incident), *map(str, words)],
        env=os.environ | {"MCITUI_HOME": str(incident.with_name("home"))},
        capture_output=True,
        encoding="utf-8",
    )
    return done.stdout + done.stderr


def main() -> int:
    results = measure()
    for case, seconds in results.items():
        print(f"{case:28}{seconds:5.2f} s  (target: under {TARGET:g} s)")
    return int(max(results.values()) >= TARGET)


if __name__ == "__main__":
    sys.exit(main())
