"""`mcitui triage`: one patient's category, worked out from findings."""

from typing import Annotated

from typer import Argument, Option

from mcitui.cli.console import warn


def triage(
    method: Annotated[str, Argument(help="start, jumpstart, salt, sort, or one of the plan's.")],
    findings: Annotated[
        list[str] | None,
        Argument(metavar="KEY=VALUE...", help="Such as walk=no rr=36. Add age=6 to check the fit."),
    ] = None,
    plan: Annotated[
        str, Option(metavar="NAME_OR_PATH", help="A plan that has its own methods.")
    ] = "generic",
) -> None:
    """Triage by algorithm. With a finding missing, it asks the next question."""
    from mcitui.plans import loader
    from mcitui.rules import triage

    chosen_plan = loader.load(plan)
    chosen = triage.method_named(chosen_plan.all_methods(), method)
    pairs = [finding.partition("=")[::2] for finding in findings or ()]
    ages = [_read_age(value) for key, value in pairs if key.lower() == "age"]
    found = triage.read_findings(chosen, (pair for pair in pairs if pair[0].lower() != "age"))
    if unused := triage.unused_findings(chosen, found):
        warn(f"Warning: {chosen.name} does not use {', '.join(unused)}.")
    result = triage.triage(chosen, found)
    print(f"{result.category} - {result.rule}", flush=True)
    cautions = triage.cautions(chosen_plan, chosen, result, ages[-1] if ages else None, child=False)
    warn(*(f"Warning: {caution}." for caution in cautions))


def _read_age(word: str) -> float:
    from mcitui.parser.words import read_age

    return read_age(word)
