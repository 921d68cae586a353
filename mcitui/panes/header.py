"""What is always in sight: the incident, the counts, whether all is saved, and the F-keys."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime

from rich.segment import Segment

from mcitui.catalog.panes import TABS
from mcitui.common.text import minutes
from mcitui.incident import Incident
from mcitui.model import COLORS, COUNTED, Category
from mcitui.panes.footer import Message
from mcitui.panes.toolkit.canvas import Canvas, Line, justify, paragraph, truncate, width_of
from mcitui.panes.triage_styles import triage_style
from mcitui.rules.alarms import assess

_MCI_WORDS = {
    "potential": "potential MCI",
    "declared": "MCI",
    "cancelled": "canceled",
    "terminated": "terminated",
}


class HeaderBar(Canvas):
    def __init__(self) -> None:
        super().__init__("header")
        self._tab_ends: dict[str, int] = {}

    def draw(
        self,
        incident: Incident,
        now: datetime,
        tab: str,
        banners: Sequence[Message],
        not_saved: bool,
    ) -> None:
        width = self.app.size.width
        lines = [self._title(incident, now, width, not_saved), self._counts(incident, width)]
        for banner in (banner for banner in banners if banner.text):
            style = getattr(self.text_styles, banner.tone)
            lines += [justify(line, [], width, style) for line in paragraph(banner.text, width)[:6]]
        lines.append(self._tabs(tab, width))
        self.resize_to(len(lines))
        self.show(lines)

    def key_at(self, x: int, y: int) -> str | None:
        on_tabs = y == len(self.lines) - 1
        return next((key for key, end in self._tab_ends.items() if on_tabs and x < end), None)

    def _title(self, incident: Incident, now: datetime, width: int, not_saved: bool) -> Line:
        styles, alarm, status = self.text_styles, assess(incident), incident.scene.mci_status
        level = alarm.declared or alarm.level
        hours, rest = divmod(minutes(incident.scene.until(now) - incident.started), 60)
        state = "CLOSED" if incident.scene.closed else _MCI_WORDS.get(status or "", "")
        settled = alarm.declared or (level and (level.on_declaration or level.name == state))
        advice = ""
        # Where the commander names the level, the first one means that there is no MCI.
        levels = incident.plan.levels
        is_routine = any(each.on_declaration for each in levels) and level is levels[0]
        if level and (settled or not (incident.scene.closed or is_routine)):
            advice = ("" if settled else "plan advises ") + truncate(level.name, 20)
        state = "" if level and level.name == state else state
        right = [
            Segment("".join(f"{word}  " for word in (state, advice) if word), styles.strong),
            Segment(f"{now:%H:%M} +{hours}:{rest:02}  "),
            Segment("NOT SAVED", styles.alarm) if not_saved else Segment("saved"),
            Segment(" "),
        ]
        drill = [
            Segment(" "),
            Segment(" DRILL ", styles.cursor + styles.strong),
        ] * incident.header.drill
        room = width - width_of(right) - width_of(drill) - 3
        name, plan = truncate(incident.name, room), f" · {incident.plan.name}"
        left = [Segment(f" {name}", styles.strong), Segment(plan)]
        return justify(
            [*(left if width_of(left) <= room else left[:1]), *drill], right, width, styles.bar
        )

    def _counts(self, incident: Incident, width: int) -> Line:
        kinds = Counter(u.kind or "other" for u in incident.units.values() if u.status == "staged")
        by_kind = " ".join(f"{kind.upper()} {count}" for kind, count in sorted(kinds.items()))
        total = f"{incident.counts.total()} in all "
        rights = (
            f"staged {by_kind if kinds.keys() - {'other'} else kinds.total()} · {total}",
            f"staged {kinds.total()} · {total}",
            total,
            "",
        )
        worded, plain, bare = (self._colors(incident, word) for word in (" waiting", "", None))
        layouts = [(worded, right) for right in rights[:2]]
        layouts += [(plain, right) for right in rights]
        layouts += [(bare, "")]
        fitting = ((left, right) for left, right in layouts if width_of(left) + len(right) < width)
        left, right = next(fitting, layouts[-1])
        return justify(left, [Segment(right)], width)

    def _colors(self, incident: Incident, waiting: str | None) -> Line:
        """`waiting` explains the first number in brackets. None leaves those numbers out."""
        totals: dict[str, tuple[Category, int]] = {}
        for category in COUNTED:
            if incident.counts[category] or category in COLORS:
                label = incident.plan.label(category)  # a plan may have one word for two
                first, count = totals.get(label, (category, 0))
                totals[label] = first, count + incident.counts[category]
        line: Line = []
        for label, (category, count) in totals.items():
            padded = f"{label} {count}" if waiting is None else f" {label} {count} "
            line += [Segment(" "), Segment(padded, triage_style(category))]
            if category in COLORS and waiting is not None and incident.on_scene[category]:
                line.append(
                    Segment(f"({incident.on_scene[category]}{waiting})", self.text_styles.strong)
                )
                waiting = ""
        return line

    def _tabs(self, current: str, width: int) -> Line:
        layouts: Sequence[tuple[bool, str]] = ((False, "  "), (False, " "), (True, " "))
        for brief, gap in layouts:
            line: Line = []
            for key, (label, short) in TABS.items():
                chosen = (
                    self.text_styles.cursor + self.text_styles.strong if key == current else None
                )
                line += [
                    Segment(gap if line else " "),
                    Segment(key.upper(), chosen or self.text_styles.key),
                    Segment(f" {short if brief else label}", chosen),
                ]
                self._tab_ends[key] = width_of(line)
            if width_of(line) <= width:
                break
        return justify(line, [], width, self.text_styles.bar)
