"""Time `mcitui import`, as installed, on a list that fits and on one that is past the limit.

Each figure is the median of three runs, from the command's start to its exit.
"""

import csv
import random
import statistics
import time
from collections.abc import Iterator
from pathlib import Path

import xlsxwriter

from benchmarks.bench import PLAN
from benchmarks.figure import under
from tests.cli.shell import mcitui

TAKEN, REFUSED = 6_000, 60_000
TARGET = 3.0  # seconds
RUNS = 3


def imports(bench):
    for count, outcome in ((TAKEN, "imported"), (REFUSED, "refused")):
        for suffix, write in (("csv", _write_csv), ("xlsx", _write_xlsx)):
            table = bench.folder / f"{count}.{suffix}"
            write(table, count)
            seconds = statistics.median(_time_import(table, count, run) for run in range(RUNS))
            case = f"{count:,} {suffix.upper()} rows {outcome}"
            yield under(f"`mcitui import`: {case}", seconds, TARGET)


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
    mcitui("new", incident, "--plan", PLAN, "--start", "2024-03-07T14:00-06:00")
    began = time.perf_counter()
    done = mcitui("import", incident, table)
    seconds, said = time.perf_counter() - began, done.stdout + done.stderr
    outcome = f"{count} new patients" if count == TAKEN else "limit of 20,000 patients"
    if outcome not in said or f"Reading {table.name}" not in said:
        raise RuntimeError(f'Expected progress and "{outcome}", but the command said: {said}')
    return seconds
