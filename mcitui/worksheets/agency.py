"""An agency's own version of a sheet: its title and fields, filled in from the record."""

from collections.abc import Iterable, Iterator, Mapping

from msgspec.structs import replace

from mcitui.common.text import hhmm, listed
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.incident.record import Fact
from mcitui.model import DETAILS, Category
from mcitui.plans.forms import AgencyForm, FieldSpec, FormSection
from mcitui.plans.schema import Plan
from mcitui.worksheets.activity.slips import without_retyped
from mcitui.worksheets.formatting import unless_zero
from mcitui.worksheets.sheet import Block, Column, Field, Fields, Prose, Sheet, Table


def form_for(plan: Plan, sheet: str) -> AgencyForm | None:
    return next((form for form in plan.forms if form.sheet == sheet), None)


def worksheet(incident: Incident, name: str, title: str, blocks: Iterable[Block | None]) -> Sheet:
    """A short sheet that can share a page, with the agency's title and fields."""
    sheet = Sheet(name, title, [*filter(None, blocks)], shares_page=True)
    return as_agency_form(incident, sheet)


def as_agency_form(incident: Incident, sheet: Sheet) -> Sheet:
    form = form_for(incident.plan, sheet.name)
    if form is None:
        return sheet
    values = incident_values(incident)
    head = [Fields("", fields(form.fields, values))] if form.fields else []
    blocks = [*head, *sheet.blocks, *sections(form.sections, values)]
    return replace(sheet, title=form.title or sheet.title, blocks=blocks)


def sections(parts: Iterable[FormSection], values: Mapping[str, str]) -> Iterator[Block]:
    for section in parts:
        title = "" if section.fields else section.title
        if section.fields:
            yield Fields(section.title, fields(section.fields, values))
        if section.columns:
            yield Table(title, [*map(Column, section.columns)], [], blank_rows=section.rows or 3)
        elif section.rows:
            yield Prose(title, [""] * section.rows)


def fields(specs: Iterable[str | FieldSpec], values: Mapping[str, str]) -> list[Field]:
    whole = (FieldSpec(spec) if isinstance(spec, str) else spec for spec in specs)
    return [Field(f.label, values.get(f.shows or "", ""), choices=f.choices) for f in whole]


def incident_values(incident: Incident) -> dict[str, str]:
    """What a field can show of the incident as a whole, by its name in `plans.forms.Source`."""
    scene, started, tallied = incident.scene, incident.started, incident.counts.total()
    estimate, recorder = scene.last(ev.Estimated), scene.last(ev.RecorderNamed)
    counts = {category: str(incident.counts[category]) for category in Category if tallied}
    return {
        **{key: scene.detail(key) for key in DETAILS},
        **{category.value: count for category, count in counts.items()},
        "incident": incident.name,
        "date": f"{started:%m/%d/%Y}",
        "time": hhmm(started),
        "agency": (recorder and recorder.event.agency) or incident.header.agency,
        "recorder": recorders(incident),
        "commander": commanders(incident),
        "patients": unless_zero(tallied),
        "estimate": str(estimate.event.patients) if estimate else "",
        "ambulances": unless_zero(sum(bool(unit.trips) for unit in incident.units.values())),
    }


def recorders(incident: Incident) -> str:
    names = (fact.event.name for fact in without_retyped(incident.scene.every(ev.RecorderNamed)))
    return listed(dict.fromkeys(filter(None, names)))


def commanders(incident: Incident) -> str:
    """Everyone who held command, in order."""
    facts: list[Fact[ev.PositionAssigned | ev.RecorderNamed]] = [
        *incident.scene.every(ev.PositionAssigned),
        *incident.scene.every(ev.RecorderNamed),
    ]
    facts.sort(key=lambda fact: fact.order)
    names = (fact.event.name for fact in without_retyped(facts) if fact.event.position == "ic")
    return ", then ".join(dict.fromkeys(filter(None, names)))
