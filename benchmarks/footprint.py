"""The app's memory, and the processor time that it takes from the battery. Linux only."""

import os
import re
import subprocess
import time
from contextlib import ExitStack
from pathlib import Path

from benchmarks.figure import Figure, verdict
from benchmarks.screen import tour
from tests.terminal.driver import MCITUI

_WATCHED = 30  # seconds; two rounds of the app's slowest timer


def memory(bench):
    """The most that was ever resident."""
    for size in (200, 2_000, 6_000):
        file = bench.incident(size)
        with bench.app(file) as app, bench.plain_tally(file) as plain:
            list(tour(app))
            ours, theirs = _peak_megabytes(app), f"{_peak_megabytes(plain):.0f} MB"
            target = ("under 150 MB", verdict(ours, 150)) if size == 2_000 else ()
            measure = f"Peak memory after showing every pane, {size:,} patients"
            yield Figure(measure, f"{ours:.0f} MB", theirs, *target)
            if size == 2_000:
                app.enter("/export packet", "Wrote")
                ours, measure = _peak_megabytes(app), "The same after `/export packet`"
                yield Figure(measure, f"{ours:.0f} MB", "", "under 150 MB", verdict(ours, 150))
        ours, limit = _exporting_megabytes(file), {2_000: 300, 6_000: 500}.get(size)
        target = (f"under {limit} MB", verdict(ours, limit)) if limit else ()
        measure = f"Peak memory of a process that writes the packet, {size:,} patients"
        yield Figure(measure, f"{ours:.0f} MB", "", *target)


def idle(bench):
    file, other = bench.incident(2_000), bench.folder / "idle"
    (other / "shared").mkdir(parents=True)
    (other / "copy.json").write_bytes(file.read_bytes())
    with ExitStack() as running:
        alone = running.enter_context(bench.app(file))
        sharing = running.enter_context(bench.app(other / "copy.json", "--share", other / "shared"))
        plain = running.enter_context(bench.plain_tally(file))
        sharing.wait_for("copy current")
        began, before = time.monotonic(), {t: _cpu_seconds(t) for t in (alone, sharing, plain)}
        while (watched := time.monotonic() - began) < _WATCHED:
            for terminal in before:
                terminal.settle(0.1)
        used = {app: 100 * (_cpu_seconds(app) - before[app]) / watched for app in before}
    for measure, app in (("CPU when idle, 2,000 patients", alone), ("The same, sharing", sharing)):
        ours = used[app]
        yield Figure(measure, f"{ours:.2f}%", f"{used[plain]:.2f}%", "under 1%", verdict(ours, 1))


def _peak_megabytes(terminal):
    status = Path(f"/proc/{terminal.pid}/status").read_text()
    return int(re.search(r"VmHWM:\s*(\d+)", status)[1]) * 1024 / 10**6


def _exporting_megabytes(file):
    command = [MCITUI, "export", file, "--out", file.parent]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as export:
        _, status, usage = os.wait4(export.pid, 0)
    if status:
        raise RuntimeError(f"Could not export {file}.")
    return usage.ru_maxrss * 1024 / 10**6


def _cpu_seconds(terminal):
    fields = Path(f"/proc/{terminal.pid}/stat").read_text().rpartition(")")[2].split()
    user, system = fields[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")
