"""New patients: ids for the untagged, and the limits on how many there can be."""

from mcitui.common.errors import InputError
from mcitui.incident.tags import untagged_key
from mcitui.model import MAX_PATIENTS, MAX_RUN
from mcitui.parser.lookup import ResolvedTag
from mcitui.parser.result import ParseContext


def untagged(context: ParseContext) -> ResolvedTag:
    incident, draft = context.incident, context.draft_entry
    context.ids_issued += 1
    number = incident.tags.last_number + context.ids_issued
    key = untagged_key(
        number, draft.station, draft.id, marked=incident.ledger.has_others(draft.station)
    )
    return ResolvedTag(incident.tags.tag_of(key), key, None)


def within_limits(context: ParseContext, subjects: list[ResolvedTag]) -> list[ResolvedTag]:
    incident = context.incident
    if len(subjects) + len(context.previewed) > MAX_RUN:
        raise InputError(f"A line holds at most {MAX_RUN:,} tags.")
    new = sum(subject.patient is None for subject in subjects)
    if (
        new
        and incident.counts.total() + incident.uninjured + new + len(context.previewed)
        > MAX_PATIENTS
    ):
        raise InputError(f"An incident holds at most {MAX_PATIENTS:,} patients.")
    return subjects
