"""One row of the benchmark's table."""

from dataclasses import dataclass

HEADING = "| measure | mcitui | baseline | target | result |\n|---|--:|--:|---|---|"


@dataclass(frozen=True)
class Figure:
    measure: str
    ours: str
    baseline: str = ""
    target: str = ""
    result: str = ""

    def __str__(self):
        return f"| {self.measure} | {self.ours} | {self.baseline} | {self.target} | {self.result} |"


def span(seconds):
    return f"{seconds:.2f} s" if seconds >= 0.3 else f"{seconds * 1000:.1f} ms"


def verdict(value, limit):
    return "met" if value <= limit else f"**missed** by {value / limit - 1:.0%}"


def under(measure, seconds, limit=None, baseline=""):
    if limit is None:
        return Figure(measure, span(seconds), baseline)
    target = f"under {limit:g} s" if limit >= 1 else f"under {limit * 1000:g} ms"
    return Figure(measure, span(seconds), baseline, target, verdict(seconds, limit))


def against(measure, seconds, baseline, most=None):
    """`most` is a multiple of the baseline."""
    ratio = seconds / baseline
    target = f"at most {most:g}x" if most else ""
    result = f"{ratio:.2f}x" + (f", {verdict(ratio, most)}" if most else "")
    return Figure(measure, span(seconds), span(baseline), target, result)
