"""Whether this laptop is ready for an incident. Each check tries the real thing."""

import secrets
import shutil
import time
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal, NamedTuple

from mcitui import store
from mcitui.common import settings
from mcitui.common.errors import McituiError
from mcitui.common.text import date_and_time, listed, plural
from mcitui.output import files, fonts, printer
from mcitui.plans import loader
from mcitui.session import IncidentSession
from mcitui.store import disk
from mcitui.worksheets.handouts import key_card
from mcitui.worksheets.sheet import Letterhead

# STOP would stop an incident. `fix` would not.
Verdict = Literal["ok", "fix", "STOP", "skip"]

_NO_SPACE_MB, _LOW_SPACE_MB = 10, 200
_SLOW_SAVE_SECONDS = 0.25
_DRIFT = timedelta(days=1)  # an installer may date its files in any zone


class Finding(NamedTuple):
    verdict: Verdict
    text: str


def findings(check: Callable[[], Iterator[Finding]], failure: Verdict) -> Iterator[Finding]:
    """One check's error must not hide what the others would find."""
    try:
        yield from check()
    except McituiError as error:
        yield Finding(failure, str(error))
    except OSError as error:
        yield Finding(failure, f"{error.filename or 'It failed'}: {disk.reason(error)}.")


def data_folder() -> Iterator[Finding]:
    folder = settings.incidents_folder()
    try:
        disk.make_folder(folder)
        # Not TemporaryDirectory: on Windows it retries almost forever in a folder that refuses it.
        (scratch := folder / f".doctor-{secrets.token_hex(4)}").mkdir()
        try:
            seconds = _trial_save(scratch / "trial.json")
        finally:
            shutil.rmtree(scratch)
    except OSError as error:
        raise McituiError(
            f"Cannot write in {folder}: {disk.reason(error)}. Set MCITUI_HOME to another folder."
        ) from error
    saved = f"A trial line was saved in {seconds * 1000:.0f} ms and read back, in {folder}"
    if seconds > _SLOW_SAVE_SECONDS:
        yield Finding("fix", f"{saved}. That is slow: set MCITUI_HOME to a folder on this laptop.")
    else:
        yield Finding("ok", saved)
    free = shutil.disk_usage(folder).free // 10**6
    if free < _LOW_SPACE_MB:
        yield Finding(
            "STOP" if free < _NO_SPACE_MB else "fix", f"Only {free} MB is free. Delete some files."
        )
    else:
        yield Finding("ok", f"{free:,} MB is free.")


def _trial_save(path: Path) -> float:
    with IncidentSession.create(path, loader.load("generic"), drill=True) as session:
        began = time.perf_counter()
        entry = session.enter('4869 r name="Nguyễn"').entry
        seconds = time.perf_counter() - began
    if list(store.read(path).entries) != [entry]:
        raise McituiError(f"A line saved in {path.parent.parent} read back wrong. Change the disk.")
    return seconds


def clock(now: datetime) -> Iterator[Finding]:
    """With no network, only a clock that has gone backward can be caught."""
    description = f"It is {date_and_time(now)} in zone {now:%Z} ({now:%z})"
    installed = datetime.fromtimestamp(Path(__file__).stat().st_mtime, now.tzinfo)
    if now < installed - _DRIFT:
        yield Finding("fix", f"{description}, which is before mcitui was installed. Set the clock.")
    elif now.tzname() in ("UTC", "Coordinated Universal Time"):
        yield Finding("fix", f"{description}. Set the time zone, unless your agency logs in UTC.")
    else:
        yield Finding("ok", f"{description}. Check that against Dispatch.")


def saved_settings() -> Iterator[Finding]:
    usual = settings.load()
    agency = f"agency {usual.agency}" if usual.agency else "no agency yet"
    where = settings.config_folder()
    yield Finding("ok", f"Plan {usual.plan}, {agency}, {usual.paper} paper, in {where}")


def plans() -> Iterator[Finding]:
    listings = loader.available()
    own = [plan for plan in listings if plan.key not in loader.built_in()]
    usable = listed(plan.name for plan in own if not plan.trouble) or "none"
    yield Finding("ok", f"{len(listings) - len(own)} are built in. Your own: {usable}.")
    usual = settings.load().plan
    for plan in own:
        if plan.trouble:
            advice = f"{plan.name} cannot be used. `mcitui plan check` says why."
            yield Finding("STOP" if plan.key == usual else "fix", advice)
    if usual not in (plan.key for plan in listings):
        advice = f"Your usual plan, {usual}, is missing. Put it back in {settings.plans_folder()}"
        yield Finding("fix", advice)


def paper_fonts() -> Iterator[Finding]:
    covered, font = fonts.coverage(), f"Forms print in the font {fonts.family()}."
    if missing := [script for script, prints in covered.items() if not prints]:
        advice = f"{listed(missing)} names will print as codes: install the Noto fonts."
        yield Finding("fix", f"{font} {advice}")
    else:
        yield Finding("ok", f"{font} Names in {listed(covered)} will print.")


def printers(name: str) -> Iterator[Finding]:
    known, wanted = printer.printers(), name or settings.load().printer
    if not known:
        yield Finding("fix", "None is set up. Add one, or print the PDFs from another computer.")
    elif wanted and wanted not in known:
        yield Finding("fix", f"There is no printer {wanted}. Choose from {listed(known)}.")
    else:
        yield Finding("ok", f"{plural(len(known), 'printer')}: {listed(known)}.")


def trial_page(now: datetime, folder: Path, send_to: str | None) -> Iterator[Finding]:
    """The key card, which is worth having on paper. It is kept only if it is to be printed."""
    usual = settings.load()
    letterhead = Letterhead("Test page", "", usual.agency, False, now)

    def save(into: Path) -> Path:
        return files.save(
            [key_card.sheet()],
            letterhead,
            name="keys",
            format="pdf",
            folder=into,
            paper=usual.paper,
        )[0]

    if send_to is None:
        with TemporaryDirectory(prefix="mcitui-") as scratch:
            save(Path(scratch))
        yield Finding("ok", "A PDF was made. `mcitui doctor --print` sends one to the printer.")
    else:
        sent = printer.send(save(folder), send_to or usual.printer)
        yield Finding("ok", f"{sent} Check that the whole key card printed.")
