"""What a line's details change about each patient, as events and in words."""

from collections.abc import Iterator, Sequence
from typing import Any

from msgspec import Struct

from mcitui.common.errors import InputError
from mcitui.common.text import age_text, joined, listed, plural
from mcitui.incident import events as ev
from mcitui.incident.tags import ENDING, abbreviates
from mcitui.model import SEX_WORDS, Category, Patient, Status
from mcitui.parser.details import TEXT_KEYS, Details
from mcitui.parser.flag_words import unset_flags
from mcitui.parser.lookup import ResolvedTag, tags_like
from mcitui.parser.result import ParseContext
from mcitui.parser.words import read_age, read_sex


class Change(Struct, frozen=True):
    named: ResolvedTag
    events: list[ev.AnyEvent]
    after: Patient

    @property
    def key(self) -> str:
        return self.named.key


def changes_for(
    context: ParseContext, subjects: Sequence[ResolvedTag], details: Details
) -> list[Change]:
    if len(subjects) > 1 and (personal := {"name", "band"} & details.stated.keys()):
        raise InputError(
            f"{min(personal)}= is for one patient at a time.", word=f"{min(personal)}="
        )
    return [_change(context, subject, details, len(subjects) > 1) for subject in subjects]


def _change(
    context: ParseContext, subject: ResolvedTag, details: Details, in_a_run: bool
) -> Change:
    key, known = subject.key, subject.patient
    events: list[ev.AnyEvent] = []
    if details.category:
        events.append(ev.Triaged(patient=key, category=details.category))
    if news := _news(known, details):
        if in_a_run and known and news.get("notes"):  # each has notes of their own to keep
            news["also_notes"] = news.pop("notes")
        events.append(ev.Described(patient=key, **news))
    if known and not events:
        return Change(subject, [], known)
    events = events or [ev.Tallied(patient=key)]
    return Change(subject, events, context.preview_patient(key, events))


def _news(known: Patient | None, details: Details) -> dict[str, Any]:
    stated = details.stated
    for key, bare in (("age", details.age), ("sex", details.sex)):
        if key in stated and bare is not None:
            raise InputError(f"The {key} is given twice. Keep one.", word=f"{key}=")
    told: dict[str, Any] = {key: stated[key] for key in TEXT_KEYS if key in stated}
    if details.age is not None or "age" in stated:
        told["age"] = read_age(stated["age"]) if stated.get("age") else details.age
    if details.sex or "sex" in stated:
        told["sex"] = read_sex(stated["sex"]) if stated.get("sex") else details.sex
    news = {
        key: value
        for key, value in told.items()
        if known is None or getattr(known, key) != value or key in known.disputes
    }
    if details.complaint and not (known and details.complaint in known.complaint.split("; ")):
        news["also"] = details.complaint
    had = known.flags if known else frozenset()
    flags = tuple(flag for flag, on in details.flags.items() if on and flag not in had)
    unflags = tuple(flag for flag, on in details.flags.items() if not on and flag in had)
    return news | {key: value for key, value in (("flags", flags), ("unflags", unflags)) if value}


def in_words(context: ParseContext, changes: Sequence[Change], details: Details) -> str:
    """`RED 4869 (34 years, female) chest wound`."""
    is_noted = not details.category and all(change.named.patient for change in changes)
    said = [
        details.complaint and is_noted * "noted: " + details.complaint,
        *(
            f"{key} {value or 'cleared'}"
            for key, value in details.stated.items()
            if key in TEXT_KEYS
        ),
        *(f"+{flag}" if on else f"not {flag}" for flag, on in details.flags.items()),
    ]
    if len(changes) > 1:
        return joined(several(context, [change.after for change in changes]), *said)
    (subject, after), label = (changes[0].named, changes[0].after), context.incident.plan.label
    before, text = subject.patient, context.patient_label(after)
    if details.category and details.category is not after.category:
        said.insert(0, f"was {label(details.category)} earlier")
    elif before and details.category and before.category is not Category.UNTRIAGED:
        if before.category is details.category:
            said.insert(0, "reassessed")
        else:
            colors = map(context.incident.plan.distinct_label, (before.category, after.category))
            text = f"{after.tag} {' -> '.join(colors)}"
    aged = details.age is not None or "age" in details.stated
    if before and before.profile and {"age", "sex"} & details.stated.keys():
        text += f" ({before.profile} -> {after.profile or 'unknown'})"
    elif profile := _spelled_out(after) if aged else after.profile:
        text += f" ({profile})"
    if subject.typed != after.tag:
        said.insert(0, f"found by {subject.typed}")
    return f"{text} {joined(*said)}".strip()


def several(context: ParseContext, patients: Sequence[Patient]) -> str:
    if len(patients) <= 3:
        return ", ".join(map(context.patient_label, patients))
    colors = {context.incident.plan.label(patient.category) for patient in patients}
    tags = [patient.tag for patient in patients]
    shown = listed(tags) if len(tags) <= 6 else f"{tags[0]}, {tags[1]} ... {tags[-1]}"
    return f"{len(tags)} {colors.pop() if len(colors) == 1 else 'patients'}: {shown}"


def warnings_for(context: ParseContext, changes: Sequence[Change], details: Details) -> list[str]:
    found = list(details.hints)
    for change in changes:
        before, after = change.named.patient, change.after
        if details.complaint:
            found += unset_flags(context.incident.plan, after, details.complaint)
        if before is None:
            found += _about_new_tag(context, after.tag)
        elif details.category is after.category:
            found += _about_retriage(context, before, after)
    return found


def _about_new_tag(context: ParseContext, tag: str) -> Iterator[str]:
    for long in sorted(context.incident.roster.by_ending.get(tag[-ENDING:], ())):
        if abbreviates(tag, long, ENDING):  # too few digits for the plan to take as that tag
            question = f"Is {tag} the end of tag {long}, or a new patient?"
            context.doubt(tag, question, "for a new patient", f"Otherwise type {long}")
    for other in tags_like(context.incident, tag):
        yield f"likely a duplicate of {other}: /same {other} {tag}"


def _about_retriage(context: ParseContext, before: Patient, after: Patient) -> Iterator[str]:
    if before.category not in (after.category, Category.UNTRIAGED):
        if context.incident.plan.new_tag_on_retriage:
            yield f"the plan wants a new tag on re-triage: /retag {after.tag} NEW"
        if after.status is before.status is not Status.ON_SCENE:
            yield f"{after.tag} was already recorded as {before.status.words}"
    if after.status is not before.status:
        was = "in the morgue" if before.status is Status.MORGUE else before.status.words
        yield f"{after.tag} was {was}, and is {after.status.words} again"


def _spelled_out(patient: Patient) -> str:
    age = age_text(patient.age)
    if age.endswith(("mo", "do")):
        age = plural(int(age[:-2]), "month" if age.endswith("mo") else "day")
    elif age:
        age += " year" if age == "1" else " years"
    return joined(age, SEX_WORDS[patient.sex])
