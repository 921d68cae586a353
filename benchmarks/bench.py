"""Fictional incidents of any size, and the programs that open them."""

import random
import shutil
import sys
from datetime import timedelta
from pathlib import Path

from tinydb import TinyDB

from mcitui.common.errors import InputError
from mcitui.plans import loader
from mcitui.session import IncidentSession, laptop_clock
from tests.terminal.driver import MCITUI, READY, Terminal, patients_in

SIZES = (20, 200, 2_000, 6_000)
PLAN = "iowa-county"
QUIET = 0.1  # seconds without output before it is drawn, and so between keys

_BASELINES = Path(__file__).with_name("baselines")
_LASTED = timedelta(hours=2)
_COMPLAINTS = ("chest wound", "femur", "head injury", "cut hand", "burns to both arms +burn")


def script(patients):
    """Three lines a patient. The plan picks every hospital, and a fifth are left waiting."""
    chance = random.Random(patients)
    for n in range(patients):
        tag, color, unit = 10_000 + n, chance.choice("ryyggg"), f"m{n % 97 + 1}"
        profile = f"{chance.randint(2, 90)}y {chance.choice('fm')}"
        yield f"{tag} {color} {profile} {chance.choice(_COMPLAINTS)}"
        if n % 5 == 0:
            yield from (f'{tag} name="Fictional Patient{n}"', f"{tag} {chance.choice('ry')}")
        else:
            yield from (f"{tag} > {unit}", f"/arrived {tag}")


class Bench:
    def __init__(self, folder, window):
        self.folder, self.window = folder, window

    def incident(self, patients):
        """As first made, whatever an earlier measure has added to it."""
        # Always at one path, since a file at another would count as a second station.
        used, kept = self.folder / str(patients), self.folder / f"{patients}-as-made"
        if not kept.exists():
            _create(used, patients)
            used.rename(kept)
        shutil.rmtree(used, ignore_errors=True)
        return shutil.copytree(kept, used) / "incident.json"

    def app(self, file, *options):
        return self._ready(READY, MCITUI, "open", file, *options)

    def baseline(self, name, *words):
        return self._ready("ready", sys.executable, _BASELINES / f"{name}.py", *words)

    def plain_tally(self, file):
        """The baseline app, on the same patients as that incident."""
        return self.baseline("plain_tally", file.with_name("plain.json"))

    def _ready(self, sign, *command):
        terminal = Terminal(*command, size=self.window, cwd=self.folder)
        try:
            terminal.launched_in = terminal.wait_for(sign, quiet=QUIET)
            terminal.settle(QUIET)
        except BaseException:
            terminal.kill()
            raise
        return terminal


def _create(folder, patients):
    lines, file = list(script(patients)), folder / "incident.json"
    moment = laptop_clock() - _LASTED

    def paced():
        nonlocal moment
        for line in lines:
            moment += _LASTED / len(lines)
            yield line

    with IncidentSession.create(
        file, loader.load(PLAN), drill=True, clock=lambda: moment
    ) as session:
        for outcome in session.enter_all(paced()):
            if isinstance(outcome, InputError):
                raise outcome
    with TinyDB(folder / "plain.json") as plain:
        plain.insert_multiple(patients_in(file).values())
