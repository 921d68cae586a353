"""The two lines under the tally: the units that are ready, and the next load."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime

from rich.segment import Segment

from mcitui.common.text import joined, listed
from mcitui.incident import Incident
from mcitui.incident.units import Unit
from mcitui.model import Category
from mcitui.panes.toolkit.canvas import Line, Styles, clip, justify, paragraph, width_of
from mcitui.panes.triage_styles import triage_style
from mcitui.rules import loads
from mcitui.worksheets.formatting import hospital_name
from mcitui.worksheets.operations.staging import kind_name

_LABEL = len(" Ready  ")
_TAGS_SHOWN = 3
_LEAST_REASON = 12  # characters; fewer say nothing


class LoadingBar:
    def __init__(self, incident: Incident, now: datetime) -> None:
        self._incident = incident
        units = [unit for unit in incident.units.values() if unit.status in ("staged", "inbound")]
        units.sort(key=lambda unit: unit.order)
        self._staged = [unit for unit in units if unit.status == "staged"]
        self._coming = [unit for unit in units if unit.status == "inbound"]
        self._coming.sort(key=lambda unit: unit.due or now)
        self._load = load = loads.next_load(incident)
        # Only a whole load is offered to a single key.
        self.line = load.line if load and load.unit and load.hospital else ""
        self.offer = (self.line, [p.category for p in load.patients]) if load else None

    def lines(self, width: int, styles: Styles, more: str, *, offered: bool) -> list[Line]:
        right = [Segment(f"  {more} " if more else " ", styles.key)]
        room = width - _LABEL - len(right[0].text)
        ready = [Segment(" Ready  ", styles.key), *clip(self._ready(room, styles), room)]
        right_of_next = [Segment("  Ctrl+N", styles.key), Segment(" sends ")] if offered else []
        room = width - _LABEL - max(1, sum(len(segment.text) for segment in right_of_next))
        following = [Segment(" Next   ", styles.key), *clip(self._next(room, styles), room)]
        lines = [justify(ready, right, width, styles.bar)]
        lines.append(justify(following, right_of_next, width, styles.bar))
        if self._load and self._load.warning:
            warning = paragraph(f"! {self._load.warning}", width, styles.attention, _LABEL)
            lines += [justify(line, [], width, styles.bar) for line in warning]
        return lines

    def _ready(self, room: int, styles: Styles) -> Line:
        """By name while they fit, and then as counts."""
        if not (self._staged or self._coming):
            return [Segment("No unit is staged. Check one in: /unit Medic 12 als", styles.quiet)]
        named, counted = " · ".join(map(_with_kind, self._staged)), _by_kind(self._staged)
        due = ", ".join(
            joined(unit.label, self._incident.clock(unit.due), by=" ") for unit in self._coming
        )
        layouts = [
            (staged or "None", f"   coming: {coming}" if self._coming else "")
            for staged in (named, ", ".join(unit.label for unit in self._staged), counted)
            for coming in (due, len(self._coming))
        ]
        staged, coming = next((pair for pair in layouts if len("".join(pair)) <= room), layouts[-1])
        return [Segment(staged, styles.strong), Segment(coming, styles.quiet)]

    def _next(self, room: int, styles: Styles) -> Line:
        incident, load = self._incident, self._load
        if load is None:
            return [Segment("Nobody is waiting", styles.quiet)]
        line: Line = []
        for category in dict.fromkeys(patient.category for patient in load.patients):
            tags = [patient.tag for patient in load.patients if patient.category is category]
            line += [
                Segment("+ " if line else ""),
                Segment(incident.plan.label(category), triage_style(category)),
                Segment(f" {listed(tags, _TAGS_SHOWN)} ", styles.strong),
            ]
        if not load.unit and load.patients[0].category is Category.UNTRIAGED:
            return [*line, Segment("· needs triage", styles.attention)]
        if not load.unit:
            return [*line, Segment(f"· {load.needs}", styles.attention)]
        hospital = hospital_name(incident, load.hospital)
        ride = joined(f"in {incident.unit_label(load.unit)}", hospital, by=" to ")
        reason = load.reason if incident.hospitals else "add a hospital with /hospital"
        line.append(Segment(ride, styles.strong))
        return [*line, Segment(_first_clauses(f": {reason}", room - width_of(line)), styles.quiet)]


def _first_clauses(reason: str, room: int) -> str:
    """The weightiest come first, so the last are dropped whole."""
    while len(reason) > room and (cut := max(reason.rfind(", "), reason.rfind("; "))) > 0:
        reason = reason[:cut]
    return reason if room >= min(len(reason), _LEAST_REASON) else ""


def _with_kind(unit: Unit) -> str:
    kind = kind_name(unit.kind)
    return unit.label if kind.lower() in unit.label.lower() else f"{unit.label} {kind}"


def _by_kind(units: Sequence[Unit]) -> str:
    kinds = Counter(kind_name(unit.kind) or "other" for unit in units)
    return " · ".join(f"{count} {kind}" for kind, count in kinds.items())
