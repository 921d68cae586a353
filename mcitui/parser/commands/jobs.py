"""Positions, their checklists, the treatment areas and radio reports."""

import re
from contextlib import suppress
from functools import partial
from typing import Any

from mcitui.common.errors import InputError
from mcitui.common.text import normalize_name, quote
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.parser import lookup, words
from mcitui.parser.commands import params
from mcitui.parser.commands.params import COLOR, POSITION
from mcitui.parser.commands.spec import Group, Param, Values, key
from mcitui.parser.result import MissingArgument, ParseContext, ParsedLine
from mcitui.plans.schema import Position
from mcitui.rules import radio

GROUP = Group("Jobs, treatment and radio")

_NAME = Param("name", "The person's name", "J. Ortiz", "name")
_AGENCY = key("agency", "Home agency", "County EMS")
_DUTY = Param("duty", "The duty's number", "1")


def _position(context: ParseContext, values: Values) -> Position:
    return values.read("position", partial(lookup.find_position, context.incident))


@GROUP.command(
    '/assign transport "J. Ortiz"',
    "Fill an ICS position, or transfer command",
    POSITION,
    _NAME,
    _AGENCY,
    keywords="role vest commander organisation organization",
)
def assign(context: ParseContext, values: Values) -> ParsedLine:
    position, name = _position(context, values), values["name"]
    held = context.incident.scene.holders.get(position.key)
    relieving = f", relieving {held.event.name}" if held and held.event.name != name else ""
    event = ev.PositionAssigned(position=position.key, name=name, agency=values.get("agency", ""))
    return ParsedLine(f"{name} is {position.title}{relieving}", [event])


@GROUP.command("/vacate staging", "A position is no longer filled", POSITION)
def vacate(context: ParseContext, values: Values) -> ParsedLine:
    position = _position(context, values)
    held = position.key in context.incident.scene.holders
    events = [ev.PositionAssigned(position=position.key, name="")] if held else []
    return ParsedLine(f"{position.title} is vacant", events)


@GROUP.command(
    '/me "J. Ortiz"',
    "Say who is typing here, for the ICS 214",
    _NAME,
    key("position", "Your position", "transport", params.position_keys),
    _AGENCY,
    keywords="recorder scribe sign",
)
def me(context: ParseContext, values: Values) -> ParsedLine:
    incident, agency = context.incident, values.get("agency", "")
    name, job = _name_and_job(incident, values["name"])
    values["position"] = values.get("position") or job
    position = _position(context, values).key if values.get("position") else "transport"
    title, held = incident.plan.title_of(position), incident.scene.holders.get(position)
    holder = held.event.name if held else ""
    parsed = ParsedLine(f"{name} records here, as {title}")
    events: list[ev.AnyEvent] = [ev.RecorderNamed(name=name, position=position, agency=agency)]
    # Whoever held the position and typed here is relieved. Another may just have a scribe.
    named = (
        f
        for f in incident.scene.every(ev.RecorderNamed)
        if f.entry.station == context.draft_entry.station
    )
    typed_here = [fact.event.name for fact in named][-1:] == [holder]
    if holder != name and (typed_here or not holder):
        events.append(ev.PositionAssigned(position=position, name=name, agency=agency))
        parsed.text += f", relieving {holder}" if holder else ""
    elif holder != name:
        relief = f"/assign {position} {quote(name)}"
        parsed.warnings.append(f"{holder} still holds that position; for a relief, type {relief}")
    parsed.events = events
    return parsed


def _name_and_job(incident: Incident, typed: str) -> tuple[str, str]:
    """`Pat Rivera, Transport` names a position; `Rivera, Pat` and `Pat Rivera, NRP` do not."""
    for comma in re.finditer(
        r"\s*,\s*|\s+(?:-|as)\s+|(?i:\s+(?=(?:transport|triage|treatment|staging)\b))", typed
    ):
        with suppress(InputError):
            job = typed[comma.end() :]
            position = lookup.find_position(incident, job)
            # The start of a position's name could be anyone's first name.
            known = f"{position.key} {position.title}".upper()
            if comma.start() and normalize_name(job.split()[0]) in re.findall(r"\w+", known):
                return typed[: comma.start()], position.key
    return typed, ""


def _tick(context: ParseContext, values: Values, *, done: bool) -> ParsedLine:
    position = _position(context, values)
    if not position.duties:
        raise InputError(f"The plan gives the {position.title} no checklist.", field="position")
    duty = values.read("duty", partial(words.read_number, least=1, most=len(position.duties)))
    event = ev.DutyTicked(position=position.key, duty=duty, done=done)
    return ParsedLine(f"{'done' if done else 'not done'}: {position.duties[duty - 1]}", [event])


@GROUP.command("/tick transport 1", "A checklist duty is done", POSITION, _DUTY)
def tick(context: ParseContext, values: Values) -> ParsedLine:
    return _tick(context, values, done=True)


@GROUP.command("/untick transport 1", "A duty is not done after all", POSITION, _DUTY)
def untick(context: ParseContext, values: Values) -> ParsedLine:
    return _tick(context, values, done=False)


@GROUP.command(
    "/count r 4",
    "A treatment area's own head count",
    COLOR,
    Param("count", "The number counted", "4"),
    keywords="tarp",
)
def count(context: ParseContext, values: Values) -> ParsedLine:
    category = values.read("color", words.read_category)
    heads, tallied = values.read("count", words.read_number), context.incident.on_scene[category]
    return ParsedLine(
        f"the {context.incident.plan.label(category)} area counts {heads}",
        [ev.HeadsCounted(category=category, count=heads)],
        warnings=[] if heads == tallied or context.timed else [f"the tally has {tallied} there"],
    )


@GROUP.command(
    "/area red needs=oxygen",
    "A treatment area's manager, and its wants and needs",
    COLOR,
    key("manager", "Manager", "L. Chen"),
    key("needs", "Wants and needs", "oxygen"),
)
def area(context: ParseContext, values: Values) -> ParsedLine:
    category = values.read("color", words.read_category)
    told: dict[str, Any] = {name: value for name, value in values.items() if name != "color"}
    if not told:
        raise MissingArgument(
            "Give manager= or needs=, as in /area red needs=oxygen.", "area", values
        )
    said = ", ".join(f"{name} {value or 'cleared'}" for name, value in told.items())
    event = ev.AreaDescribed(category=category, **told)
    return ParsedLine(f"the {context.incident.plan.label(category)} area: {said}", [event])


@GROUP.command(
    "/report can",
    "A radio report was given, which restarts its timer",
    Param("report", "The report", "can", choices=lambda i: [known.key for known in i.plan.reports]),
    Param("about", "The hospital or tag, if it is about one", "UIHC", "name", optional=True),
)
def report(context: ParseContext, values: Values) -> ParsedLine:
    incident = context.incident
    reports = {known.key: known for known in incident.plan.reports}
    given = reports[values.read("report", partial(words.read_choice, choices=reports))]
    blanks, about = radio.incident_blanks(incident, context.at), ""
    if given.per != "incident" and "about" not in values:
        what = "tag" if given.per == "patient" else "hospital"
        raise MissingArgument(f"The {what} is missing after /report {given.key}.", "report", values)
    if given.per == "hospital":
        about = values.read("about", partial(lookup.find_hospital, incident))
        blanks |= radio.hospital_blanks(incident, about)
    elif given.per == "patient":
        patient = params.patient_of(context, values, "about")[1]
        about = patient.tag
        blanks |= radio.patient_blanks(incident, patient)
    event = ev.ReportGiven(
        report=given.key, about=about, text=" ".join(radio.compose(given, blanks))
    )
    return ParsedLine(f"{given.title} given" + (f" for {about}" if about else ""), [event])
