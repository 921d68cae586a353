"""Measures of the command line, from a command's start to its exit."""

import time
from statistics import median

from benchmarks.bench import PLAN, script
from benchmarks.figure import against, under
from tests.terminal.driver import mcitui


def packet(bench):
    seconds = {}
    for size, runs in ((20, 3), (200, 3), (2_000, 3), (6_000, 1)):
        words = ("export", bench.incident(size), "--out", bench.folder / "packets")
        seconds[size] = median(_timed(*words)[0] for _ in range(runs))
        limit = {200: 1, 2_000: 3}.get(size)
        yield under(f"The packet as PDF, {size:,} patients", seconds[size], limit)
    yield against("The packet at 2,000, against our own at 200", seconds[2_000], seconds[200], 10)


def enter(bench):
    counts = (0, 3_000, 6_000, 12_000)
    runs = [{count: _enter_lines(bench, count, run) for count in counts} for run in range(3)]
    seconds = {count: median(run[count] for run in runs) for count in counts}
    yield under("`mcitui enter` of 6,000 lines, routing included", seconds[6_000], 5)
    few, many = ((seconds[count] - seconds[0]) * 1000 / count for count in (3_000, 12_000))
    yield against("Each 1,000 lines of 12,000, against each of 3,000", many, few, 1.25)


def rehearsal(bench):
    words = ("plan", "try", PLAN, "--patients", "200")
    seconds = median(_timed(*words)[0] for _ in range(3))
    yield under("`mcitui plan try`, 200 patients", seconds, 2)


def _enter_lines(bench, count, run):
    file = bench.folder / f"enter-{count}-{run}.json"
    mcitui("new", file, "--plan", PLAN)
    seconds, said = _timed("enter", file, input="".join(f"{line}\n" for line in script(count // 3)))
    if said.count("Saved") != count:
        raise RuntimeError(f"Only {said.count('Saved')} of {count} lines were saved.")
    return seconds


def _timed(*words, **options):
    began = time.perf_counter()
    said = mcitui(*words, **options)
    return time.perf_counter() - began, said
