"""What hospitals say of themselves."""

from collections.abc import Collection
from functools import partial
from typing import Any

from mcitui.common.errors import InputError
from mcitui.common.text import listed, normalize_name, plural
from mcitui.incident import events as ev
from mcitui.model import CARRIERS, COLORS, Beds, Hospital, HospitalStatus, Status
from mcitui.parser import lookup, words
from mcitui.parser.commands.params import HOSPITAL, hospital_codes, hospital_of
from mcitui.parser.commands.spec import Group, Param, Values, flag, key
from mcitui.parser.result import MissingArgument, ParseContext, ParsedLine
from mcitui.rules.eligibility import looks_like_va

GROUP = Group("Hospitals")

_FLAGS = {
    "helipad": "Has a helipad",
    "ped": "Also treats children",
    "children-only": "Treats only children",
    "adults-only": "Treats only adults, as the VA does",
    "burn": "Burn center",
    "shelter": "Collection point for the uninjured",
}


@GROUP.command(
    "/beds UIHC 3 5 10",
    "The red, yellow and green patients that a hospital can take from now on",
    HOSPITAL,
    *(Param(c, f"{c.title()} beds", "3, any, or ? if unknown", optional=True) for c in COLORS),
    key("total", "Or one number for all colors", "12"),
    key("extra", "More beds, only for a flag", "burn:4"),
    keywords="capacity availability",
)
def beds(context: ParseContext, values: Values) -> ParsedLine:
    code, label = hospital_of(context, values)
    total, missing = (
        values.maybe("total", words.read_number),
        [c for c in COLORS if c not in values],
    )
    if missing and (total is None or len(missing) < len(COLORS)):
        ways = f"/beds {code} 3 5 10, or one number as /beds {code} total=12"
        incomplete = MissingArgument(
            f"{missing[0].title()} beds are missing: {ways}.", "beds", values
        )
        incomplete.field = missing[0]
        raise incomplete
    red, yellow, green = stated = [_read_beds(values, color) for color in COLORS]
    flags = (
        values.maybe("extra", partial(_read_flag_beds, context.incident.plan.flag_names())) or {}
    )
    said = [f"{'unknown' if n is None else n} {c}" for n, c in zip(stated, COLORS, strict=True)]
    said = [*([] if missing else said), *([] if total is None else [f"{total} in all"])]
    said += [f"{count} more for +{name}" for name, count in flags.items()]
    status = context.incident.hospitals[code].status
    return ParsedLine(
        f"{label} can take {', '.join(said)}",
        [
            ev.BedsPolled(
                hospital=code, red=red, yellow=yellow, green=green, total=total, flags=flags
            )
        ],
        warnings=[] if status == "open" else [f"{label} is still {status}: /open {code}"],
    )


def _read_beds(values: Values, color: str) -> Beds:
    word = values.get(color, "?").lower()
    if word in ("any", "unlimited"):
        return "unlimited"
    return None if word in ("?", "-") else values.read(color, words.read_number)


def _read_flag_beds(known: Collection[str], typed: str) -> dict[str, int]:
    """`burn:4,trauma:2`."""
    pairs = [part.partition(":") for part in typed.split(",")]
    if not all(colon for _, colon, _ in pairs):
        raise InputError("Give a flag and a number, as in extra=burn:4.", word=typed)
    return {words.read_choice(name, known): words.read_number(n) for name, _, n in pairs}


def _set_status(context: ParseContext, values: Values, status: HospitalStatus) -> ParsedLine:
    code, label = hospital_of(context, values)
    bound = context.incident.census[code].patients.values() if status != "open" else ()
    coming = [p.tag for p in bound if p.status in (Status.ON_SCENE, Status.EN_ROUTE)]
    return ParsedLine(
        f"{label} is {'on divert' if status == 'divert' else status}",
        [ev.HospitalStatusSet(hospital=code, status=status)],
        warnings=[f"still bound for it: {listed(coming, 5)}"] if coming else [],
    )


@GROUP.command("/divert UIHC", "A hospital is on divert", HOSPITAL, keywords="full bypass")
def divert(context: ParseContext, values: Values) -> ParsedLine:
    return _set_status(context, values, "divert")


@GROUP.command("/closed UIHC", "A hospital is closed", HOSPITAL)
def closed(context: ParseContext, values: Values) -> ParsedLine:
    return _set_status(context, values, "closed")


@GROUP.command("/open UIHC", "A hospital is open again", HOSPITAL)
def open_(context: ParseContext, values: Values) -> ParsedLine:
    return _set_status(context, values, "open")


@GROUP.command(
    "/self UIHC 12",
    "So many have come to a hospital on their own, so far",
    HOSPITAL,
    Param("count", "The number so far", "12"),
    keywords="walk-ins presenters",
)
def self_presented(context: ParseContext, values: Values) -> ParsedLine:
    (code, label), count = hospital_of(context, values), values.read("count", words.read_number)
    event = ev.SelfPresented(hospital=code, count=count)
    return ParsedLine(
        f"{plural(count, 'has', 'have')} come to {label} on their own so far", [event]
    )


@GROUP.command(
    "/hospital GEN General Hospital trauma=2 +helipad",
    "Add a hospital, or amend one",
    Param("code", "A short code", "GEN", choices=hospital_codes),
    Param("name", "The name", "General Hospital", "name", optional=True),
    key("trauma", "Trauma level", "2"),
    key("minutes", "Minutes away", "20"),
    key("phone", "Phone", "555-0100"),
    key("group", "The plan's groups", "area"),
    *(flag(name, label) for name, label in _FLAGS.items()),
    keywords="clinic shelter collection facility",
)
def hospital(context: ParseContext, values: Values) -> ParsedLine:
    hospitals, typed = context.incident.hospitals, normalize_name(values["code"])
    code = lookup.hospital_coded(context.incident, typed) or typed
    if not 0 < len(code) <= 16 or code in CARRIERS or code in context.incident.units:
        message = f'"{values["code"]}" will not do. Use a short code that no unit has, as in GEN.'
        raise InputError(message, word=values["code"], field="code")
    known = hospitals[code].hospital if code in hospitals else None
    standing = _as_values(known) if known else {}
    if known and len(values) == 1:
        message = f"Say what to change, as in /hospital {code} minutes=20."
        raise MissingArgument(message, "hospital", standing)
    if not known and "name" not in values:
        raise MissingArgument(
            f"The name is missing, as in /hospital {code} General.", "hospital", values
        )
    new = Values({name: value for name, value in values.items() if standing.get(name) != value})
    new.pop("code", None)
    fields: dict[str, Any] = {name: new[name] for name in ("name", "phone") if name in new}
    fields |= {name.replace("-", "_"): new[name] == "yes" for name in _FLAGS if name in new}
    if "trauma" in new:
        fields["trauma"] = new.maybe("trauma", partial(words.read_number, least=1, most=5))
    if "minutes" in new:
        fields["minutes"] = new.maybe("minutes", words.read_minutes)
    if "group" in new:
        fields["groups"] = tuple(new["group"].lower().replace(",", " ").split())
    said = (f"{name} {value or 'cleared'}" for name, value in new.items() if name != "name")
    name = values.get("name") or standing["name"]
    text = ", ".join([f"{'hospital' if known else 'new hospital'} {code}: {name}", *said])
    is_va = not known and "adults-only" not in values and looks_like_va(f"{code} {name}")
    return ParsedLine(
        text,
        [ev.HospitalDescribed(hospital=code, **fields)] if fields else [],
        warnings=[f"if it takes no children: /hospital {code} +adults-only"] if is_va else [],
    )


def _as_values(hospital: Hospital) -> dict[str, str]:
    values = {
        "code": hospital.code,
        "name": hospital.name,
        "trauma": str(hospital.trauma or ""),
        "minutes": "" if hospital.minutes is None else str(hospital.minutes),
        "phone": hospital.phone,
        "group": ",".join(hospital.groups),
        **{name: "yes" for name in _FLAGS if getattr(hospital, name.replace("-", "_"))},
    }
    return {name: value for name, value in values.items() if value}


@GROUP.command(
    "/liaison UIHC R. Okafor",
    "Who is our liaison at a hospital",
    Param("hospital", "The hospital", "UIHC", choices=hospital_codes),
    Param("name", "The liaison's name", "R. Okafor", "name"),
)
def liaison(context: ParseContext, values: Values) -> ParsedLine:
    code, label = hospital_of(context, values)
    event = ev.LiaisonAssigned(hospital=code, name=values["name"])
    return ParsedLine(f"{values['name']} is the liaison at {label}", [event])


@GROUP.command("/wave", "The next wave of transports begins")
def wave(context: ParseContext, values: Values) -> ParsedLine:
    number = context.incident.scene.wave + 1
    return ParsedLine(f"wave {number} begins", [ev.WaveBegun(wave=number)])
