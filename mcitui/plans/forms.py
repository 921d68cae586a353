"""What a plan file may say about the agency's own paper forms. See docs/plan-keys.md."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Annotated, Literal

from msgspec import Meta

from mcitui.plans.plan_table import PlanTable

SheetName = Literal[
    "tracking",
    "after-action",
    "routing",
    "command",
    "triage",
    "treatment",
    "treatment-log",
    "resources",
    "staging",
    "checklists",
    "transfer",
    "refusal",
]

# What the record can write into a field. A patient's facts fill only that patient's forms.
Source = Literal[
    "incident", "date", "time", "agency", "recorder", "commander",
    "dispatch", "nature", "location", "hazards", "command", "staging", "treatment", "ccp", "lz",
    "channels", "patients", "red", "yellow", "green", "black", "estimate", "ambulances",
    "tag", "name", "age", "sex", "triage", "complaint", "notes", "tallied", "outcome",
    "unit", "destination", "departed", "arrived",
]  # fmt: skip


class FieldSpec(PlanTable, frozen=True):
    label: str
    shows: Source | None = None  # without it, a line to write on
    choices: tuple[str, ...] = ()  # boxes to check


class FormSection(PlanTable, frozen=True):
    """Fields, then a table to write in. A field that is only text is a label and a line."""

    title: str = ""
    fields: tuple[str | FieldSpec, ...] = ()
    columns: tuple[str, ...] = ()
    rows: Annotated[int, Meta(ge=0, le=40)] = 0  # of the table; with no columns, ruled lines


class DutyFields(PlanTable, frozen=True):
    """The blanks to fill in under one duty of a position's checklist."""

    position: str
    duty: Annotated[int, Meta(ge=1)]
    fields: tuple[str | FieldSpec, ...]


class AgencyForm(PlanTable, frozen=True):
    """How the agency's version of a sheet differs from the usual one."""

    sheet: SheetName
    title: str = ""
    fields: tuple[str | FieldSpec, ...] = ()  # at the top
    sections: tuple[FormSection, ...] = ()  # at the end; all of a transfer or refusal form
    waves: Annotated[int, Meta(ge=0, le=4)] = 0  # routing: the waves that have columns
    liaisons: tuple[str, ...] = ()  # command: the hospitals that have a line for one
    directory: bool = False  # command: with the plan's list of resources
    duties: tuple[DutyFields, ...] = ()  # checklists


def form_errors(
    forms: Sequence[AgencyForm], hospitals: Collection[str], duties: Mapping[str, int]
) -> Iterator[str]:
    """`hospitals` has the plan's codes, and `duties` the number of each position's duties."""
    for index, form in enumerate(forms):
        where = f'The form for "{form.sheet}"'
        if any(earlier.sheet == form.sheet for earlier in forms[:index]):
            yield f"{where} is given twice. Put all of it in one [[forms]] table."
        for code in form.liaisons:
            if code not in hospitals:
                yield f'{where}: liaisons has "{code}". Use the code of a hospital in this plan.'
        for blank in form.duties:
            if blank.duty > duties.get(blank.position, 0):
                yield (
                    f'{where}: "{blank.position}" has no duty {blank.duty}. '
                    "Use a position's key, and count its duties from 1."
                )
