"""The two forms that stand for a patient line."""

import re

from mcitui.common.text import joined, quote
from mcitui.model import Sex
from mcitui.parser import lookup, words
from mcitui.parser.commands import params
from mcitui.parser.commands.params import PERSON
from mcitui.parser.commands.spec import Group, Param, Values, key
from mcitui.parser.patient_line import read_patient_line
from mcitui.parser.result import MissingArgument, ParseContext, ParsedLine
from mcitui.parser.times import as_typed
from mcitui.parser.tokens import split

GROUP = Group("Patients")


@GROUP.command(
    "/patient 4869 category=red",
    "Tally a patient, in a form",
    Param("tag", "The tag (? for none)", "4869"),
    *PERSON,
    keywords="add new victim casualty",
)
def patient(context: ParseContext, values: Values) -> ParsedLine:
    tags = "?" if values["tag"] == "?" else _tags(values, "tag")
    age = values["age"].replace(" ", "") if values.maybe("age", words.read_age) is not None else ""
    sex = values.maybe("sex", words.read_sex)
    category = values.maybe("category", words.read_category)
    texts = [name for name in ("name", "family", "band", "notes") if values.get(name)]
    complaint = values.get("complaint", "").replace('"', '""')
    parts = [
        tags,
        category or "",
        _profile(age, sex),
        f'"{complaint}"' if complaint else "",
        *(f"{name}={quote(values[name])}" for name in texts),
        *(f"+{name}" for name in words.FLAGS if values.get(name) == "yes"),
    ]
    return _as_line(context, parts)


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
    unit = values.get("unit") and ("?" if values["unit"] == "?" else quote(values["unit"]))
    hospital = values.get("hospital", "")
    if hospital not in ("", "?"):
        hospital = quote(params.hospital_of(context, values)[0])
    eta = values.maybe("eta", words.read_minutes)
    return _as_line(context, [tags, ">", unit or "", hospital, "" if eta is None else f"eta={eta}"])


def _tags(values: Values, name: str) -> str:
    """A field's tags, as one word of a patient line."""
    values[name] = re.sub(r"[\s,]+", ",", values[name]).strip(",")
    values.read(name, lookup.tags_in)
    return values[name]


def _profile(age: str, sex: Sex | None) -> str:
    """Spelt so that it can be read no other way: a lone `m` may be Minor, and a lone `2` text."""
    if age[-1:].isdigit():
        return age + (sex.lower() if sex else "yo")
    return f"{age} {'male' if sex == 'M' else 'f' if sex else ''}".strip()


def _as_line(context: ParseContext, parts: list[str]) -> ParsedLine:
    line = joined(*parts, by=" ")
    context.scanned = ""
    reading = read_patient_line(context, split(line))
    when = f"{as_typed(context.timed, context.now)} " if context.timed else ""
    reading.line = when + line + ("!" if context.forced else "")
    return reading
