"""The two forms that stand for a patient line."""

import re

from mcitui.entry import lookup, words
from mcitui.entry.command import Group, Param, Values, key
from mcitui.entry.commands import params
from mcitui.entry.commands.params import PERSON
from mcitui.entry.patient_line import read_patient_line
from mcitui.entry.reading import Context, Incomplete, Reading
from mcitui.entry.times import as_typed
from mcitui.entry.tokens import split
from mcitui.model import Sex
from mcitui.text import joined, quote

GROUP = Group("Patients")


@GROUP.command(
    "/patient 4869 category=red",
    "Tally a patient, in a form",
    Param("tag", "The tag (? for none)", "4869"),
    *PERSON,
    keywords="add new victim casualty",
)
def patient(context: Context, values: Values) -> Reading:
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
def send(context: Context, values: Values) -> Reading:
    tags = _tags(values, "tags")
    if not values.keys() & {"unit", "hospital"}:
        raise Incomplete("A unit or a hospital is missing, as in /send 4869 M12.", "send", values)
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


def _as_line(context: Context, parts: list[str]) -> Reading:
    line = joined(*parts, by=" ")
    context.scanned = ""
    reading = read_patient_line(context, split(line))
    when = f"{as_typed(context.timed, context.now)} " if context.timed else ""
    reading.line = when + line + ("!" if context.forced else "")
    return reading
