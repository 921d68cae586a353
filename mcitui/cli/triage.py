"""`mcitui triage`: one patient's category, worked out from findings."""

from typing import Annotated

from typer import Argument


def triage(
    method: Annotated[str, Argument(help="start, jumpstart or sort.")],
    findings: Annotated[
        list[str] | None, Argument(metavar="KEY=VALUE...", help="Such as walk=no rr=36.")
    ] = None,
) -> None:
    """Triage by algorithm. With a finding missing, it asks the next question."""
    from mcitui.rules import triage

    pairs = (finding.partition("=")[::2] for finding in findings or ())
    verdict = triage.triage(method, triage.read_findings(pairs))
    print(f"{verdict.category} - {verdict.rule}")
