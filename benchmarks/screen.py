"""Measures of the app, from a key or a launch to what the terminal shows."""

import re
from collections import defaultdict
from statistics import median, quantiles

from benchmarks.bench import QUIET, SIZES
from benchmarks.figure import Figure, against, span, under, verdict
from mcitui.catalog.panes import PANES
from tests.terminal.driver import CTRL_U, ENTER, F, mcitui

_FRAME = 1 / 60
_NEW_TAG = 90_000


def saving(bench):
    """Half the lines tally a patient and half send one. The two apps take turns."""
    ours = {}
    for size in SIZES:
        file, times = bench.incident(size), defaultdict(list)
        with bench.app(file) as app, bench.plain_tally(file) as plain:
            for n in range(8):
                tag, unit = _NEW_TAG + n, f"A{n + 1}"
                for line, word in ((f"{tag} r 34f crush", "crush"), (f"{tag} > {unit}", unit)):
                    for terminal in (app, plain):
                        times[terminal].append(_enter(terminal, line, _painted(tag, word)))
        ours[size] = median(times[app])
        measure = f"Enter to saved and painted, {size:,} patients"
        yield against(measure, ours[size], median(times[plain]), 0.3 if size == 2_000 else None)
    yield against("The same at 2,000, against our own at 20", ours[2_000], ours[20], 2)


def echo(bench):
    """The second line's preview asks the plan for a hospital."""
    times = defaultdict(list)
    with bench.app(bench.incident(2_000)) as app, bench.baseline("empty_input") as empty:
        for line in (f"{_NEW_TAG} r 34f chest wound", "10005 > m12", "10010,10015 > m14 uihc"):
            for place, key in enumerate(line, 1):
                for terminal, prompt in ((app, "> "), (empty, "")):
                    terminal.type(key)
                    if key != " ":  # which cannot be seen
                        times[terminal].append(
                            terminal.wait_for(prompt + line[:place], quiet=QUIET / 2)
                        )
                    terminal.settle(QUIET / 4)
            for terminal in (app, empty):
                terminal.type(CTRL_U)
                terminal.settle(QUIET)
    ours, bare = median(times[app]), median(times[empty])
    measure, result = "A key to its echo and preview, 2,000 patients", verdict(ours, bare + _FRAME)
    yield Figure(measure, span(ours), span(bare), "within 16.7 ms of it", result)
    slow = (span(quantiles(times[each], n=20)[-1]) for each in (app, empty))
    yield Figure("The same, 95th percentile", *slow)


def launch(bench):
    for size in SIZES:
        file, ours, empty = bench.incident(size), [], []
        for _ in range(11):
            with bench.app(file) as app:
                ours.append(app.launched_in)
            with bench.baseline("empty_app") as app:
                empty.append(app.launched_in)
        most = {200: 1.5, 2_000: 2}.get(size)
        yield against(f"Launch to ready, {size:,} patients", median(ours), median(empty), most)


def panes(bench):
    """Each pane's first showing, which is its slowest; then a line entered while it shows."""
    for size in SIZES:
        switches, entries = defaultdict(list), defaultdict(list)
        for _ in range(3 if size == 2_000 else 1):
            with bench.app(bench.incident(size)) as app:
                for tag, (label, seconds) in enumerate(tour(app), _NEW_TAG):
                    switches[label].append(seconds)
                    entries[label].append(_enter(app, f"{tag} g", _saved(tag)))
        seconds, label = _slowest(switches)
        measure = f"Switching to the slowest pane ({label}), {size:,} patients"
        yield under(measure, seconds, 0.15 if size == 2_000 else None)
        if size == 2_000:
            seconds, label = _slowest(entries)
            yield under(f"Enter with the slowest pane showing ({label}), 2,000 patients", seconds)


def sharing(bench):
    """Through a folder on this disk. A network's own delay comes on top."""
    for size in (200, 2_000):
        file, times = bench.incident(size), []
        folder, joined = file.with_name("shared"), file.with_name("joined.json")
        folder.mkdir()
        with bench.app(file, "--share", folder, "--station", "Triage") as first:
            first.wait_until(lambda text: "copy current" in text)
            mcitui("join", folder, joined)
            with bench.app(joined, "--share", folder, "--station", "Transport") as second:
                for n in range(1, 10):
                    first.settle(0.13 * n)  # so that it falls anywhere between two looks
                    first.type(f"{_NEW_TAG + n} r{ENTER}")
                    second.last_act = first.last_act
                    times.append(second.wait_for(f" {size + n} in all"))
        measure = f"Enter on one station to the other's screen, {size:,} patients"
        yield under(f"{measure}, median", median(times), 3)
        yield under("The same, slowest of 9", max(times), 3)


def tour(app):
    """Show every pane that has a key. Yields its name, and the seconds that it took."""
    for pane in PANES.values():
        if pane.key:
            before = _pane_in(app.text)
            app.type(F[int(pane.key[1:])])
            seconds = app.wait_until(lambda text, was=before: _pane_in(text) != was, quiet=QUIET)
            app.settle(QUIET / 4)
            yield pane.label, seconds


def _pane_in(text):
    return text.splitlines()[3:-7]


def _slowest(times):
    return max((median(seconds), label) for label, seconds in times.items())


def _enter(terminal, line, done):
    terminal.type(line)
    terminal.wait_for(line)
    terminal.settle(QUIET)
    terminal.type(ENTER)
    return terminal.wait_until(done, f"{line} to be saved", QUIET)


def _saved(tag, word=""):
    return lambda text: re.search(rf"Saved .*{tag}.*{word}", text)


def _painted(tag, word):
    """Both the receipt and the patient's row."""
    row = re.compile(rf"^[ *!]*{tag} .*{word}", re.MULTILINE)
    return lambda text: _saved(tag, word)(text) and row.search(text)
