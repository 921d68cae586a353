"""The short patient line: what every line about patients comes down to.

`TAG [CATEGORY] [AGE/SEX] ["complaint"] [key=value] [+flag] [> UNIT [HOSPITAL]]`
"""

import re
from collections.abc import Sequence
from itertools import groupby

from msgspec import Struct
from msgspec.structs import replace

from mcitui.common.errors import InputError
from mcitui.common.text import joined
from mcitui.incident import Incident
from mcitui.model import Category, Status
from mcitui.parser import lookup, tally
from mcitui.parser.details import Details
from mcitui.parser.lookup import ResolvedTag
from mcitui.parser.result import ParseContext, ParsedLine
from mcitui.parser.sending import send
from mcitui.parser.tag_clause import untagged, within_limits
from mcitui.parser.transport_clause import TransportClause
from mcitui.parser.words import read_minutes

UNTAGGED = "?"


class PatientLine(Struct, frozen=True):
    tags: Sequence[str]  # UNTAGGED for each patient who is to get an id
    details: Details
    transport: TransportClause | None = None

    @property
    def says_something(self) -> bool:
        return self.details.says_something or self.transport is not None

    def for_others(self, tags: Sequence[str], category: Category | None) -> "PatientLine":
        return replace(self, tags=tags, details=replace(self.details, category=category))

    def read(self, context: ParseContext) -> ParsedLine:
        incident = context.incident
        subjects = [
            untagged(context) if tag == UNTAGGED else lookup.named(incident, tag)
            for tag in self.tags
        ]
        people = {s.patient.id if s.patient else s.key: s for s in subjects}
        return reading_of(
            context, within_limits(context, list(people.values())), self.details, self.transport
        )

    def as_typed(self, incident: Incident) -> str:
        """Spelled so that it can be read only one way."""
        tags = _tag_list(self.tags)
        transport = self.transport.as_typed(incident) if self.transport else ""
        recolors = ".." in tags and self.details.category and any(map(incident.find, self.tags))
        return joined(tags, self.details.as_typed(), transport, by=" ") + "!" * bool(recolors)


Step = PatientLine | str  # one of the short lines that a typed line comes to; a string is a command


def reading_of(
    context: ParseContext,
    subjects: Sequence[ResolvedTag],
    details: Details,
    transport: TransportClause | None,
) -> ParsedLine:
    changes = tally.changes_for(context, subjects, details)
    parsed = ParsedLine(
        text=tally.in_words(context, changes, details),
        events=[event for change in changes for event in change.events],
        tags=[change.after.tag for change in changes],
        warnings=tally.warnings_for(context, changes, details),
    )
    context.previewed |= {change.named.typed: (change.key, change.after) for change in changes}
    eta = read_minutes(details.stated["eta"]) if "eta" in details.stated else None
    leaves = transport is not None and transport.unit
    if eta is not None and not leaves:
        if any(change.after.status is not Status.EN_ROUTE for change in changes):
            raise InputError("An ETA needs a unit, as in 4869 > m12 eta=15.", word="eta=")
        transport = transport or TransportClause()
    if transport:
        sent = send(context, changes, transport, eta)
        named_only = parsed.text.endswith((")", parsed.tags[-1]))
        parsed.text += f" {sent.text}" if named_only else f", {sent.text}"
        parsed.events = [*parsed.events, *sent.events]
        parsed.tags = [*parsed.tags, *sent.tags]
        parsed.warnings += sent.warnings
    return parsed


def _tag_list(tags: Sequence[str]) -> str:
    """`4869,4871..4879`. A `#` marks a tag that could be taken for something else."""
    if set(tags) == {UNTAGGED}:
        return UNTAGGED if len(tags) == 1 else f"?x{len(tags)}"
    parts: list[str] = []
    for _, group in groupby(enumerate(tags), key=_run_key):
        run = [tag for _, tag in group]
        parts += [f"{run[0]}..{run[-1]}"] if len(run) > 3 else map(_marked, run)
    return ",".join(parts)


def _run_key(numbered: tuple[int, str]) -> tuple[object, ...]:
    place, tag = numbered
    match = re.fullmatch("([A-Z]*)([0-9]{1,18})", tag)
    return (match[1], len(match[2]), int(match[2]) - place) if match else (place,)


def _marked(tag: str) -> str:
    return tag if re.fullmatch(r"(?!T)[A-Z]?[0-9]{4,}|\?", tag) else f"#{tag}"
