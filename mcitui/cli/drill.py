"""Commands for simulated incidents: `demo`, `drill` and `plan try`."""

from typing import Annotated

from typer import Exit, Option

from mcitui.cli.console import warn
from mcitui.cli.launch import launch, need_terminal
from mcitui.cli.plans import NameOrPath
from mcitui.common.errors import McituiError

Patients = Annotated[int, Option(metavar="N", help="How many patients there are.")]


def demo() -> None:
    """Open the app on a fictional bus crash that is under way."""
    from mcitui.drill import demo

    need_terminal()
    raise Exit(launch(demo.create_new(), hint=demo.HINT))


def drill(
    plan: Annotated[
        str, Option(metavar="NAME_OR_PATH", help="Default: the plan you last used.")
    ] = "",
    patients: Annotated[
        int | None, Option(metavar="N", help="Default: 12, which takes about ten minutes.")
    ] = None,
    seed: Annotated[
        int | None, Option(metavar="N", help="The same seed gives the same incident.")
    ] = None,
    pace: Annotated[
        int, Option(metavar="SECONDS", help="Move on after this long. Default: wait for you.")
    ] = 0,
    resume: Annotated[bool, Option("--resume", help="Continue the last drill.")] = False,
) -> None:
    """Practice alone: record radio calls from a simulated incident, then get a debrief."""
    from mcitui.common import settings
    from mcitui.drill import practice, progress
    from mcitui.plans import loader

    if resume:
        if plan or pace or patients is not None or seed is not None:
            raise McituiError("A resumed drill keeps its own settings. Use --resume alone.")
        if (unfinished := progress.unfinished()) is None:
            raise McituiError("There is no unfinished drill. Start one: mcitui drill")
        raise Exit(launch(unfinished[0]))
    chosen = loader.load(plan or settings.load().plan)
    start = progress.new(patients, seed, pace)
    need_terminal()
    raise Exit(launch(practice.create(chosen, start)))


def try_plan(
    plan: NameOrPath,
    patients: Patients = 40,
    seed: Annotated[int, Option(metavar="N", help="Another seed gives another incident.")] = 1,
    as_json: Annotated[
        bool, Option("--json", help="Print the final state, as `status --json` does.")
    ] = False,
) -> None:
    """Rehearse a plan on a simulated incident, taking every suggestion."""
    import json

    from mcitui.drill.rehearsal import Rehearsal
    from mcitui.output import plain
    from mcitui.plans import loader
    from mcitui.worksheets import formatting
    from mcitui.worksheets.operations import status

    rehearsal = Rehearsal(loader.load(plan), patients, seed)
    incident, now = rehearsal.incident, rehearsal.simulator.now
    if as_json:
        warn(rehearsal.caveat())
        print(json.dumps(status.as_json(incident, now)))
    else:
        print(plain.render([rehearsal.sheet()], formatting.letterhead(incident, now)), end="")
