"""The two forms that stand for a patient line."""

import re
from collections.abc import Sequence

from mcitui.common.errors import InputError
from mcitui.common.text import joined
from mcitui.parser import lookup, words
from mcitui.parser.commands import params
from mcitui.parser.commands.params import PERSON
from mcitui.parser.commands.spec import Group, Param, Values, key
from mcitui.parser.details import TEXT_KEYS, Details
from mcitui.parser.patient_line import UNTAGGED, PatientLine, Step
from mcitui.parser.result import MissingArgument, ParseContext, ParsedLine
from mcitui.parser.transport_clause import UNKNOWN

GROUP = Group("Patients")


@GROUP.command(
    "/patient 4869 category=red",
    "Tally a patient, in a form",
    Param("tag", "The tag (? for none)", "4869"),
    *PERSON,
    keywords="add new victim casualty",
)
def patient(context: ParseContext, values: Values) -> ParsedLine:
    tags = [UNTAGGED] if values["tag"] == UNTAGGED else _tags(values, "tag")
    details = Details(
        category=values.maybe("category", words.read_category),
        age=values.maybe("age", words.read_age),
        sex=values.maybe("sex", words.read_sex),
        complaint=values.get("complaint", ""),
        stated={name: values[name] for name in TEXT_KEYS[1:] if values.get(name)},
        flags={name: True for name in params.patient_flags(context) if values.get(name) == "yes"},
    )
    return _read(context, PatientLine(tags, details))


@GROUP.command(
    "/send 4869 M12",
    "Send patients to a hospital, in a form",
    Param("tags", "The tags", "4869,4870"),
    Param("unit", "The unit", "M12", optional=True, choices=params.unit_names),
    Param(
        "hospital",
        "Hospital (blank: as suggested)",
        "UIHC",
        "name",
        optional=True,
        choices=params.hospital_codes,
    ),
    key("eta", "Minutes to get there", "15"),
    keywords="transport ambulance depart destination load divert transfer",
)
def send(context: ParseContext, values: Values) -> ParsedLine:
    tags = _tags(values, "tags")
    if not values.keys() & {"unit", "hospital"}:
        raise MissingArgument(
            "A unit or a hospital is missing, as in /send 4869 M12.", "send", values
        )
    unit, hospital = values.get("unit", ""), values.get("hospital", "")
    if hospital.partition(" ")[0].isdigit():  # /send 4869 Medic 12 UIHC
        number, _, hospital = hospital.partition(" ")
        unit, values["hospital"] = f"{unit} {number}", hospital
    if hospital not in ("", UNKNOWN):
        hospital = params.hospital_of(context, values)[0]
    eta = values.maybe("eta", words.read_minutes)
    line = joined(
        ",".join(f"#{tag}" for tag in tags),
        ">",
        unit,
        hospital,
        eta is not None and f"eta={eta}",
        by=" ",
    )
    return _read(context, line)


def _tags(values: Values, name: str) -> list[str]:
    values[name] = re.sub(r"[\s,]+", ",", values[name]).strip(",")
    return values.read(name, lookup.tags_in)


def _read(context: ParseContext, line: PatientLine | str) -> ParsedLine:
    """Through the entry line's own parser, so that a form asks what a typed line would."""
    from mcitui.parser.language.readings import interpret

    context.scanned = ""
    typed = line if isinstance(line, str) else line.as_typed(context.incident).removesuffix("!")
    return interpret(context, typed, _read_one)


def _read_one(context: ParseContext, steps: Sequence[Step]) -> ParsedLine:
    line = steps[0]
    if len(steps) > 1 or isinstance(line, str):
        raise InputError("That is not a unit or a hospital. Type them as in /send 4869 M12 UIHC.")
    parsed = line.read(context)
    parsed.line = line.as_typed(context.incident)
    return parsed
