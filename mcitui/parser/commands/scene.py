"""The command worksheet: size-up, declaration, alarms, calls and benchmarks."""

from collections.abc import Collection
from functools import partial
from typing import get_args

from mcitui.common.errors import InputError
from mcitui.common.text import joined, listed, normalize_name, plural
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.model import BENCHMARKS, DETAILS, IncidentType, MciStatus
from mcitui.parser import words
from mcitui.parser.commands.spec import Group, Param, Values, key
from mcitui.parser.result import MissingArgument, ParseContext, ParsedLine
from mcitui.plans.schema import Box, Level
from mcitui.rules import alarms, box_cards

GROUP = Group("Command")

_SIZE_UP = ("red", "yellow", "green", "black")
_STATUSES: tuple[MciStatus, ...] = get_args(MciStatus)


@GROUP.command(
    "/estimate 20 red=5",
    "Size-up, before anyone is tagged",
    Param("patients", "The number of patients", "20"),
    *(key(color, f"Of those, {color}", "5") for color in _SIZE_UP),
    keywords="sizeup many",
)
def estimate(context: ParseContext, values: Values) -> ParsedLine:
    patients = values.read("patients", words.read_number)
    red, yellow, green, black = counts = [values.maybe(c, words.read_number) or 0 for c in _SIZE_UP]
    if sum(counts) > patients:
        message = f"The colors add up to {sum(counts)}, which is more than {patients} patients."
        raise InputError(message, word=values["patients"], field="patients")
    said = (f"{count} {color}" for count, color in zip(counts, _SIZE_UP, strict=True) if count)
    event = ev.Estimated(patients=patients, red=red, yellow=yellow, green=green, black=black)
    return ParsedLine(", ".join([f"an estimate of {plural(patients, 'patient')}", *said]), [event])


@GROUP.command(
    "/mci declared",
    "Declare the MCI, or mark it potential, cancelled or terminated",
    Param("status", "The status", "declared", choices=_STATUSES),
    keywords="declaration",
)
def mci(context: ParseContext, values: Values) -> ParsedLine:
    values["status"] = values["status"].lower().replace("canceled", "cancelled")
    status = values.read("status", partial(words.read_choice, choices=_STATUSES))
    events = [] if status == context.incident.scene.mci_status else [ev.MciStatusSet(status=status)]
    return ParsedLine(f"MCI {status}", events)


def _level_names(incident: Incident) -> list[str]:
    return [level.name for level in incident.plan.levels]


@GROUP.command(
    "/alarm",
    "Set the alarm level; with none given, the one that the plan calls for",
    Param("level", "The level", "3", "name", optional=True, choices=_level_names),
    keywords="raise upgrade",
)
def alarm(context: ParseContext, values: Values) -> ParsedLine:
    incident = context.incident
    if not incident.plan.levels:
        raise InputError("This plan has no alarm levels. Declare the MCI with /mci declared.")
    advice = alarms.assess(incident)
    level = values.maybe("level", partial(_find_level, incident)) or advice.level
    if level is None:
        raise MissingArgument("The plan calls for no level yet, so name one.", "alarm", values)
    ambulances = level.ambulances and f"{plural(level.ambulances, 'ambulance')} in all"
    calls = joined(ambulances, *alarms.calls_for(incident.plan, level), by="; ")
    higher = advice.level if alarms.is_above(incident.plan, advice.level, level) else None
    return ParsedLine(
        joined(f"{level.name} declared", calls, by=": "),
        [] if level is advice.declared else [ev.AlarmSet(level=level.name)],
        warnings=[f"the plan calls for {higher.name}"] if higher else [],
    )


def _find_level(incident: Incident, typed: str) -> Level:
    levels = {level.name: level for level in incident.plan.levels}
    numbered = (level for level in levels.values() if str(level.number) == typed)
    return next(numbered, None) or levels[words.read_choice(typed, levels)]


@GROUP.command(
    "/set location I-80 at mile 211",
    "Fill in the command worksheet: " + ", ".join(DETAILS),
    Param("detail", "The detail", "location", choices=tuple(DETAILS)),
    Param("value", "What it is (- clears it)", "I-80 at mile 211", "prose"),
    keywords="rename radio channel landing zone post",
)
def set_detail(context: ParseContext, values: Values) -> ParsedLine:
    detail = values.read("detail", partial(words.read_choice, choices=DETAILS))
    value = "" if values["value"] == "-" else values["value"]
    if detail == "type" and value:
        value = values.read("value", partial(words.read_choice, choices=get_args(IncidentType)))
    event = ev.DetailSet(detail=detail, value=value)
    positions = context.incident.plan.positions if detail == "type" else ()
    aids = (f"{p.title} job aid on F5" for p in positions if value in p.incident_types)
    return ParsedLine(joined(f"{DETAILS[detail]}: {value or 'cleared'}", *aids, by="; "), [event])


def _areas(incident: Incident) -> list[str]:
    return [area for card in incident.plan.boxes for area in card.areas]


@GROUP.command(
    "/box 211",
    "Choose the box card by number, area or mile marker",
    Param("place", "The box, area or mile marker", "211", "name", choices=_areas),
    keywords="mutual aid call list",
)
def box(context: ParseContext, values: Values) -> ParsedLine:
    plan, place = context.incident.plan, values["place"]
    if not plan.boxes:
        raise InputError("This plan has no box cards.")
    found = box_cards.boxes_for(plan, place)
    if len(found) != 1:
        choices = "; ".join(f"/box {_box_words(card)}" for card in found or plan.boxes)
        trouble = "lies in more than one box" if found else "is in no box"
        raise InputError(f'"{place}" {trouble}. Type {choices}.', word=place, field="place")
    return ParsedLine(
        f"box {_box_words(found[0])}; F4 lists whom to call", [ev.BoxChosen(box=found[0].number)]
    )


def _box_words(card: Box) -> str:
    miles = [f"miles {card.miles[0]:g}-{card.miles[1]:g}"] if card.miles else []
    return f"{card.number} ({listed([*card.areas[:3], *miles])})"


def _services(incident: Incident) -> list[str]:
    on_card = (call.name for call in box_cards.call_list(incident, alarms.assess(incident)))
    return list(dict.fromkeys([*on_card, *(service.name for service in incident.plan.directory)]))


def _listed_or_other(choices: Collection[str], typed: str) -> str:
    """One of the plan's names, if this starts any. Real incidents bring others too."""
    start = normalize_name(typed)
    is_listed = start and any(normalize_name(choice).startswith(start) for choice in choices)
    return words.read_choice(typed, choices) if is_listed else typed


def _answer(context: ParseContext, values: Values, *, coming: bool) -> ParsedLine:
    name = values.read("service", partial(_listed_or_other, _services(context.incident)))
    text = f"{name} {'is called and coming' if coming else 'cannot come'}"
    return ParsedLine(text, [ev.ServiceCalled(service=name, coming=coming)])


_SERVICE = Param("service", "The service", "Marengo", "name", choices=_services)


@GROUP.command("/called North Ambulance", "A service was called and is coming", _SERVICE)
def called(context: ParseContext, values: Values) -> ParsedLine:
    return _answer(context, values, coming=True)


@GROUP.command("/unavailable North Ambulance", "A service cannot come", _SERVICE)
def unavailable(context: ParseContext, values: Values) -> ParsedLine:
    return _answer(context, values, coming=False)


def _notifications(incident: Incident) -> dict[str, str]:
    return {duty.key: duty.who for duty in incident.plan.notifications}


@GROUP.command(
    "/notified hospitals",
    "A notification was made",
    Param("whom", "Who was told", "hospitals", "name", choices=_notifications),
    keywords="notify told inform",
)
def notified(context: ParseContext, values: Values) -> ParsedLine:
    planned, typed = _notifications(context.incident), normalize_name(values["whom"])
    in_full = (name for name, who in planned.items() if normalize_name(who) == typed)
    name = next(in_full, "") or values.read("whom", partial(_listed_or_other, planned))
    warnings = [] if name in planned else [f"not one of the plan's: {listed(planned) or 'none'}"]
    return ParsedLine(
        f"{planned.get(name, name)} notified", [ev.Notified(notification=name)], warnings=warnings
    )


@GROUP.command(
    "/benchmark triage-complete",
    "A benchmark was reached",
    Param("benchmark", "The benchmark", "triage-complete", "name", choices=tuple(BENCHMARKS)),
)
def benchmark(context: ParseContext, values: Values) -> ParsedLine:
    name = values.read("benchmark", partial(words.read_choice, choices=BENCHMARKS))
    return ParsedLine(BENCHMARKS[name], [ev.BenchmarkReached(benchmark=name)])
