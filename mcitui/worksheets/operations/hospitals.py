"""The hospital board: each one's status, and what it has been sent against its beds."""

from collections import Counter
from collections.abc import Iterator
from datetime import datetime

from msgspec import Struct

from mcitui.common.text import joined
from mcitui.incident import Incident
from mcitui.model import COLORS, Beds, Category, Destination, Poll
from mcitui.rules.beds import BedCapacity, room
from mcitui.rules.timers import is_stale
from mcitui.worksheets.cells import color_column, trimmed
from mcitui.worksheets.formatting import hospital_name, line, span, unless_zero
from mcitui.worksheets.sheet import Cell, Column, Row, Table, Tone

_NO_HOSPITALS = "No hospitals yet. Add one: /hospital MGH Mercy General trauma=2"


class _ColorLoad(Struct, frozen=True):
    """One color at one hospital."""

    sent: int
    assigned: int  # still on scene, with a bed held for them
    room: BedCapacity

    @property
    def bound(self) -> int:
        return self.sent + self.assigned

    @property
    def beds(self) -> int | None:
        """With those taken before the last poll, so that beds less patients is what is left."""
        return None if self.room.left is None else max(0, self.bound + self.room.left)

    @property
    def pooled(self) -> bool:
        """Every color draws on these beds, so they show once, under All."""
        return set(self.room.shared) >= set(COLORS)

    @property
    def text(self) -> str:
        patients = f"{self.sent}+{self.assigned}" if self.assigned else str(self.sent)
        if self.room.beds == "unlimited":
            return f"{patients}/any"
        return patients if self.beds is None or self.pooled else f"{patients}/{self.beds}"


class _HospitalLoad:
    """One hospital as it stands now."""

    def __init__(self, incident: Incident, destination: Destination, now: datetime) -> None:
        self.incident, self.destination, self.now = incident, destination, now
        self.key = f"hospital:{destination.code}"
        self.census = census = incident.census[destination.code]
        gone: Counter[Category] = Counter()
        for category, count in census.sent.items():
            gone[category.routed_as] += count
        self.shares = {
            c: _ColorLoad(census.sent[c], census.load[c] - gone[c], room(incident, destination, c))
            for c in COLORS
        }
        self.stale = is_stale(incident, destination, now)
        self.unused = not census.patients and destination.status == "open"

    @property
    def flag(self) -> str:
        """The status, only if it needs attention."""
        if self.destination.status != "open":
            return status_text(self.destination, self.now)
        if self.stale or self.pooled_left is None:
            return "old" if self.stale else ""
        return f"{max(0, self.pooled_left)}\N{NO-BREAK SPACE}beds"

    @property
    def pooled_left(self) -> int | None:
        return next((share.room.left for share in self.shares.values() if share.pooled), None)

    @property
    def in_all(self) -> str:
        sent, left = self.census.sent.total(), self.pooled_left
        return str(sent) if left is None else f"{sent}/{max(0, self.census.load.total() + left)}"

    @property
    def tone(self) -> Tone:
        over = any((share.room.left or 0) < 0 for share in self.shares.values())
        return "attention" if over or self.destination.status != "open" else "plain"

    @property
    def load(self) -> str | Cell:
        """Over the colors whose beds are known."""
        known = [share for share in self.shares.values() if share.beds is not None]
        if not known:
            return ""
        bound = sum(share.bound for share in known)
        left = {
            share.room.shared or index: share.room.left or 0 for index, share in enumerate(known)
        }
        beds = max(0, bound + sum(left.values()))
        if self.pooled_left is not None:
            beds = max(0, bound + self.pooled_left)
        if not beds:
            return Cell("full", bar=1.0 + bound)
        return Cell(f"{bound / beds:.0%}", bar=bound / beds)

    def remarks(self) -> Iterator[str]:
        for color, share in self.shares.items():
            label, left = self.incident.plan.label(color).lower(), share.room.left
            if left is not None and left <= 0:
                yield f"{label} {-left} over" if left else f"{label} full"
        if self.stale:
            yield "old status"
        if self.destination.hospital.shelter:
            yield "collection point"


def board(incident: Incident, now: datetime, elsewhere: dict[str, Counter[Category]]) -> Table:
    """`elsewhere` has those who left for no hospital that we know, by what was said of it."""
    standings = [_HospitalLoad(incident, place, now) for place in incident.hospitals.values()]
    total = sum((*(standing.census.sent for standing in standings), *elsewhere.values()), Counter())
    columns = [
        Column("Hospital"),
        Column("Status"),
        *(color_column(incident.plan, color) for color in COLORS),
        Column("Other", number=True),
        Column("All", number=True),
        Column("Phone"),
        Column("Load", number=True, optional=True),
        Column("Kids", number=True, optional=True),
        Column("Self", number=True, optional=True),
        Column("Remarks", wraps=True, optional=True),
        Column("Code", optional=True),
        Column("Last poll", optional=True),
    ]
    rows = [_row(standing, begun=total.total() > 0) for standing in standings]
    for place, sent in elsewhere.items():
        name = hospital_name(incident, place) or "Not known"
        cells = _padded([name, "", *count_cells(sent)], columns)
        rows.append(Row(f"elsewhere:{place}", cells, "attention"))
    if total.total():
        kids = sum(standing.census.children for standing in standings)
        walked_in = sum(standing.destination.self_presented for standing in standings)
        sums = ["Total", "", *count_cells(total), "", "", *map(unless_zero, (kids, walked_in))]
        rows.append(Row("hospitals:total", _padded(sums, columns), "total"))
    title = "Hospitals: sent/beds"
    if any(share.assigned for standing in standings for share in standing.shares.values()):
        title += " (+ assigned, still on scene)"
    table = Table(title, columns, rows, _NO_HOSPITALS)
    return trimmed(table, "Other", "Load", "Remarks", "Last poll", "Phone")


def brief_board(incident: Incident, now: datetime, width: int = 44) -> Table:
    """The board in brief, to stand beside the tally. Its cost does not grow with the patients."""
    standings = [_HospitalLoad(incident, place, now) for place in incident.hospitals.values()]
    colors = [color_column(incident.plan, color) for color in COLORS]
    shares = [[share.text for share in standing.shares.values()] for standing in standings]
    flags = [standing.flag for standing in standings]
    codes = [standing.destination.code for standing in standings]
    words = [flag.partition(" ")[0] for flag in flags]
    sent = [[str(standing.census.sent[color]) for color in COLORS] for standing in standings]
    labels = [hospital_name(incident, code) for code in codes]
    # Ages go, then names give way to codes, then beds go, until it fits.
    layouts = (
        (labels, shares, flags),
        (labels, shares, words),
        (codes, shares, words),
        ([code[:10] for code in codes], sent, words),
    )
    columns = [Column("Hospital"), *colors, Column("")]
    for names, counts, marks in layouts:
        cells = [[name, *n, mark] for name, n, mark in zip(names, counts, marks, strict=True)]
        every = zip([column.heading for column in columns], *cells, strict=True)
        if sum(max(map(len, texts)) + 1 for texts in every) - 1 <= width:
            break
    rows = [
        Row(standing.key, texts, standing.tone)
        for standing, texts in zip(standings, cells, strict=True)
    ]
    return Table("Hospitals: sent/beds", columns, rows, "Add one: /hospital MGH Mercy General")


def status_text(destination: Destination, now: datetime) -> str:
    """With its age, since an old status may no longer be true."""
    if destination.status != "open" and destination.status_at:
        return f"{destination.status.upper()} {span(now - destination.status_at)}"
    return f"open {span(now - destination.heard)}" if destination.heard else "no report"


def beds_left(incident: Incident, destination: Destination) -> str:
    """`3 red, 5 yellow, any green`, or `12 in all`. Nothing before the first poll."""
    colors, total = _beds_now(incident, destination)
    labels = (incident.plan.label(color).lower() for color in COLORS)
    return joined(*map(" ".join, zip(colors, labels, strict=False)), total and f"{total} in all")


def count_cells(sent: Counter[Category]) -> list[str]:
    """Red, yellow, green, other and all."""
    return [*(str(sent[c]) for c in COLORS), unless_zero(_others(sent)), str(sent.total())]


def _others(counts: Counter[Category]) -> int:
    """The gray, the untriaged and the dead, who have no column of their own."""
    return counts.total() - sum(counts[color] for color in COLORS)


def _row(standing: _HospitalLoad, begun: bool) -> Row:
    incident, destination, census = standing.incident, standing.destination, standing.census
    poll = destination.poll
    cells = [
        hospital_name(incident, destination.code),
        status_text(destination, standing.now),
        *(share.text for share in standing.shares.values()),
        unless_zero(_others(census.sent)),
        "unused" if begun and standing.unused and standing.pooled_left is None else standing.in_all,
        destination.hospital.phone,
        standing.load,
        unless_zero(census.children),
        unless_zero(destination.self_presented),
        joined(*standing.remarks()),
        destination.code,
        f"{_polled(poll)} at {incident.clock(poll.at)}" if poll else "",
    ]
    inbound = line("/inbound", destination.code)
    return Row(standing.key, cells, standing.tone, inbound, poll_line(incident, destination))


def _padded(cells: list[str], columns: list[Column]) -> list[str]:
    return cells + [""] * (len(columns) - len(cells))


def poll_line(incident: Incident, destination: Destination) -> str:
    """A poll counts from now, so the line offers the beds that are left, not the last poll's."""
    colors, total = _beds_now(incident, destination)
    return joined(line("/beds", destination.code), *colors, total and f"total={total}", by=" ")


def _beds_now(incident: Incident, destination: Destination) -> tuple[list[str], str]:
    """What is left of the last poll: of each color and in all, so far as it gave either."""
    poll, taken = destination.poll, incident.census[destination.code].since_poll
    if poll is None:
        return [], ""

    def left(beds: Beds, used: int) -> str:
        return _beds_word(max(0, beds - used) if isinstance(beds, int) else beds)

    colors = [left(poll.beds[color], taken[color]) for color in COLORS] if _by_color(poll) else []
    return colors, "" if poll.total is None else left(poll.total, taken.total())


def _by_color(poll: Poll) -> bool:
    return poll.total is None or any(beds is not None for beds in poll.beds.values())


def _polled(poll: Poll) -> str:
    colors = _by_color(poll) and "/".join(map(_beds_word, poll.beds.values()))
    return joined(colors, poll.total is not None and f"{poll.total} in all")


def _beds_word(beds: Beds) -> str:
    return "?" if beds is None else "any" if beds == "unlimited" else str(beds)
