"""Requests for resources, and the numbers that they go by."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from mcitui.incident import events as ev
from mcitui.incident.conflicts import Folding, view_of
from mcitui.incident.ledger import Ledger
from mcitui.incident.record import Fact
from mcitui.incident.units import after
from mcitui.model import Request


def request_folding(made: Fact[ev.Requested]) -> Folding[Request]:
    return Folding(
        lambda facts: _fold(made, facts),
        lambda request: view_of(request, ("due", "units", "arrivals", "cancelled", "filled")),
        lambda request: {"count": -request.count},
    )


def _fold(made: Fact[ev.Requested], facts: Sequence[Fact[Any]]) -> Request:
    asked = made.event
    request = Request(
        id=asked.request,
        order=made.order,
        at=made.at,
        count=asked.count,
        what=asked.what,
        due=after(made.at, asked.eta),
        source=asked.source,
        callback=asked.callback,
    )
    for fact in facts:
        match event := fact.event:
            case ev.RequestAmended():
                for name, value in ev.stated(event, "count", "due", "source", "callback").items():
                    setattr(request, name, value)
            # Two stations may each check the same unit in.
            case ev.RequestFilled() if event.unit not in request.units:
                request.filled += event.count
                request.arrivals.append(fact.at)
                request.units += filter(None, [event.unit])
            case ev.RequestCancelled():
                request.cancelled = fact.at
    return request


def issued_numbers(made: Sequence[Fact[ev.Requested]], ledger: Ledger) -> dict[str, int]:
    """By request, the number that was shown when it was typed."""

    def shown(fact: Fact[ev.Requested]) -> int:
        """Format 1 stored no number: it counted the requests that stood at that station."""
        seen = (other.entry for other in made if fact.entry.saw(other.entry))
        return sum(
            not (ledger.is_undone(entry.id) and fact.entry.saw(ledger.undo_of(entry.id)))
            for entry in seen
        )

    return {fact.event.request: fact.event.number or shown(fact) for fact in made}


def number_requests(requests: Sequence[Request], issued: dict[str, int]) -> None:
    """Where several were given one number, each gains a mark from its id."""
    sharing = defaultdict(list)
    for request in requests:
        sharing[issued[request.id]].append(request)
    for number, group in sharing.items():
        for request in group:
            length, others = 2, [other.id for other in group if other is not request]
            while length < len(request.id) and any(
                o.startswith(request.id[:length]) for o in others
            ):
                length += 1
            request.number = f"{number}-{request.id[:length].upper()}" if others else str(number)
