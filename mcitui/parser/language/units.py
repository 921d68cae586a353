"""News of units: checking in, going home, and where a load has got to."""

from mcitui.common.errors import InputError
from mcitui.common.text import joined
from mcitui.incident.units import Trip
from mcitui.model import CARRIERS
from mcitui.parser import unit_names
from mcitui.parser.details import Details
from mcitui.parser.language import clinical
from mcitui.parser.language.attempt import Attempt
from mcitui.parser.language.lexicon import expand
from mcitui.parser.language.names import hospital_named, unit_named
from mcitui.parser.language.phrases import UNIT_KINDS
from mcitui.parser.language.remarks import log_line
from mcitui.parser.language.ride_evidence import is_unnumbered
from mcitui.parser.language.spans import GLUE, MOVES, STOPS, UNIT_STATUSES, Clause, Kind, Span, use
from mcitui.parser.language.tag_numbers import SEPARATORS
from mcitui.parser.patient_line import PatientLine, Step
from mcitui.parser.transport_clause import UNKNOWN, TransportClause
from mcitui.parser.words import quote_always

_KIND_OF = {word: kind for kind, table in UNIT_KINDS.items() for word in expand(table)}
_ASIDES = clinical.CIRCUMSTANCES - {"home"} | clinical.SCENE_WORDS
_PLACES = frozenset({"staging", "area", "lz"})
_CLEARED = frozenset({"clear", "cleared", "clearing"})


def fit_units(attempt: Attempt, clause: Clause) -> list[Step]:
    """Nothing, if the clause is only a remark about them."""
    spans = _named_units(attempt, clause)
    statuses = [span for span in clause.every(*UNIT_STATUSES) if _is_of_a_unit(span)]
    if not spans or (any(span.hedge for span in spans) and not (statuses or _is_dropped(clause))):
        return []
    if spans[0].previous.word == "let" and spans[-1].next.word == "go":
        statuses = [Span(spans[-1].end, "", [Kind.DISMISSED])]
    is_one_place = len(spans) == 1 or len(clause.every(Kind.HOSPITAL)) < 2
    arrivals = [
        s for s in clause.live(Kind.ARRIVED) if not (s.hedge or s.after(GLUE).is_a(Kind.STAGED))
    ]
    steps = [
        step for s in spans if is_one_place for step in _fit_load(attempt, clause, s, arrivals)
    ]
    if not is_one_place and clause.has(Kind.ARRIVED, Kind.AT):
        raise InputError("Type one unit and its hospital on each line.")
    statuses = [span for span in statuses if not span.used]
    if not (steps or statuses):
        return _without_status(attempt, clause, spans)
    is_sure = all(s.word in ("released", "cut", "loose") for s in statuses) or not any(
        span.hedge or (span.next.is_a(Kind.SAYS) and span.next.next.is_text) for span in spans
    )
    if not (steps or is_sure or attempt.confirm(f"Has the status of {spans[0].text} changed?")):
        return []
    for number in clause.live(Kind.NUMBER) if statuses else ():
        is_listed = number.next.is_a(*STOPS, Kind.AND, Kind.UNIT_KIND, *UNIT_STATUSES)
        if (
            is_listed
            and (len(spans) > 1 or number.previous.before(SEPARATORS) is spans[0])
            and number.previous.word not in clinical.NUMBERED_THINGS
            and number.start > spans[0].start
            and number.previous.is_text
        ):
            attempt.insist(
                f'"{number.text}" was not read as a unit. Go on without it?', number.text
            )
    lines = (_status_line(attempt, clause, s, _statuses_of(s, spans, statuses)) for s in spans)
    return [*steps, *lines, *_remainder(attempt, clause)] if statuses else steps


def _remainder(attempt: Attempt, clause: Clause) -> list[Step]:
    """What a unit's record has no place for, such as its seats, is kept in the log."""
    unsaid = [s for s in clause.live(Kind.WORD, Kind.NUMBER, Kind.COUNT) if s.word not in _PLACES]
    return [log_line(attempt.text_of(clause))] if unsaid[1:] else []


def take_statuses_beside_patients(attempt: Attempt, clause: Clause) -> list[Step]:
    """The unit's own news in `medic 15 dropped 4866 at the U and is back in staging`."""
    spans = [span for span in _named_units(attempt, clause) if span.value[-1].isdigit()]
    has_arrived = clause.has(Kind.ARRIVED)
    statuses = [
        span
        for span in clause.live(Kind.STAGED, Kind.INBOUND, Kind.DISMISSED)
        if not (span.is_a(Kind.ARRIVED, Kind.RELEASE) or span.hedge)
        and span.stretch().stands_alone
        and not span.after().is_a(Kind.TAG)
        and (
            has_arrived
            or (
                span.before(GLUE | {Kind.UNIT_KIND}) in spans
                and (span.word == "here" or not span.weak)
            )
        )
    ]
    if len(spans) != 1 or not statuses:
        return []
    use(statuses)
    if clause.live(*MOVES) and not has_arrived:
        # In `medic 7 als here, taking 4861`, the ride says all but the kind.
        kinds = [span for span in clause.live(Kind.UNIT_KIND) if span.previous is spans[0]]
        use(kinds)
        return [_status_line(attempt, clause, spans[0], statuses)] if kinds else []
    spans[0].used = statuses[0].before(GLUE) is spans[0]
    return [_status_line(attempt, clause, spans[0], statuses)]


def _named_units(attempt: Attempt, clause: Clause) -> list[Span]:
    """The spans that name one unit, and not just a kind of unit."""
    spans = [
        s for s in clause.every(Kind.UNIT) if not s.used and s.value not in (UNKNOWN, *CARRIERS)
    ]
    numbered = [span for span in spans if unit_names.UnitName.of(span.value).number]
    known = (
        s
        for s in spans
        if " " in s.value
        or unit_names.is_air_service(s.value)
        or unit_names.units_called(attempt.incident, s.value)
    )
    listed = [s for s in spans if s.next.is_a(Kind.AND) or s.before().is_a(Kind.AND)]
    if len(listed) > 1:  # aircare and medic 1
        called = (s for s in listed if unit_names.units_called(attempt.incident, s.value))
        numbered = sorted({*numbered, *called}, key=lambda span: span.start)
    is_numbered_otherwise = any(span.next.is_a(Kind.UNIT) for span in clause.every(Kind.NUMBER))
    return numbered or ([] if is_numbered_otherwise else list(known)[:1])


def _is_of_a_unit(status: Span) -> bool:
    """`cut` and `back` are, in `cut bus 1 loose` and `medic 12 is back`; not in `back door`."""
    if status.word in ("cut", "loose"):
        return any(span.word in ("cut", "loose") for span in (*status.earlier(), *status.later()))
    stretch = status.stretch()
    left = status if stretch.has(Kind.UNIT) else stretch.left
    is_doubted = status.hedge and not status.word.startswith("sent ")
    if status.used or is_doubted or left.word in clinical.OTHERS or status.previous.word == "for":
        return False
    is_told = (
        status.word == "landed"
        or status.next.is_a(Kind.AT)
        or status.next.word == "for"
        or (status.word == "here" and status.previous.is_a(Kind.UNIT))
    )  # where it is
    return not (status.weak and ((status.after(GLUE).is_text and not is_told) or left.is_text))


def _statuses_of(unit: Span, units: list[Span], statuses: list[Span]) -> list[Span]:
    """The verbs between a unit's list and the next unit that is not in it."""
    is_verb_first = statuses[0].start < units[0].start and statuses[-1].start < units[-1].start
    order = sorted([*units, *statuses], key=lambda span: span.start, reverse=is_verb_first)
    own: list[Span] = []
    for span in order[order.index(unit) + 1 :]:
        if span in statuses:
            own.append(span)
        elif own:
            break
    return own or statuses[-1:]


def _status_line(attempt: Attempt, clause: Clause, unit: Span, statuses: list[Span]) -> str:
    name = quote_always(unit_named(attempt, unit.value))
    said = {kind for status in statuses for kind in status.kinds}
    use(statuses)
    if Kind.REHAB in said:
        return f"/rehab {name}"
    is_bound_here = clause.has(Kind.LEFT) and any(s.previous.is_a(Kind.TO) for s in statuses)
    is_here = any(s.is_a(Kind.STAGED) and not s.weak for s in statuses) and not is_bound_here
    question = f"Is {unit.text} released, or staged?"
    if Kind.DISMISSED in said and (not is_here or attempt.confirm(question)):
        return f"/release {name}"
    eta = _eta(clause)
    is_coming = (
        (Kind.INBOUND in said and not (is_here and statuses[-1].is_a(Kind.STAGED)))
        or is_bound_here
        or eta
    )
    options = [option.text for option in clause.every(Kind.OPTION)]
    is_known = unit_names.units_called(attempt.incident, unit.value)
    if (agency := _agency_of(unit)) and not (options or is_known):
        use(agency)
        options = [f"agency={quote_always(unit_names.label_of(attempt.text_of(agency)))}"]
    return joined(
        "/unit", name, _kind_of(clause, unit), is_coming and f"eta={eta or '?'}", *options, by=" "
    )


def _agency_of(unit: Span) -> list[Span]:
    """The `metro` of `metro bus 7`."""
    words, ordinary = list(unit.earlier())[::-1], _ASIDES | clinical.ORDINALS
    is_name = all(s.is_a(Kind.WORD, Kind.HOSPITAL) and s.word not in ordinary for s in words)
    return words if is_name and len(words) < 4 else []


def _eta(clause: Clause) -> str:
    is_here = any(
        not (s.weak or s.is_a(Kind.ARRIVED) or s.previous.is_a(Kind.TO))
        for s in clause.every(Kind.STAGED)
    )
    etas = (
        span for span in clause.every(Kind.ETA) if not (span.weak and is_here and span.next.is_text)
    )
    return next((str(span.value) for span in etas), "")


def _kind_of(clause: Clause, unit: Span) -> str:
    """The kind beside its name, or else the only one in the clause."""
    told = [s for s in clause.every(Kind.UNIT_KIND) if s is not unit and s.word in _KIND_OF]
    if clause[-1].word == "medic":
        return "als"
    if (beside := unit.after(GLUE | {Kind.BREAK})) in told:
        return _KIND_OF[beside.word]
    is_shared = (
        clause.has(Kind.ALL) or len(clause.every(Kind.UNIT, Kind.UNIT_KIND)) == len(told) + 1
    )
    return _KIND_OF[told[0].word] if told and is_shared else ""


def _without_status(attempt: Attempt, clause: Clause, spans: list[Span]) -> list[Step]:
    """`medic 7 als`, `medic 7 eta 10`, or words that may say more than we can tell."""
    first, incident = spans[0], attempt.incident
    known = [incident.units[name] for name in unit_names.units_called(incident, first.value)]
    is_going, is_aside = (
        clause.live(Kind.LEFT, Kind.SEND)
        or (clause.has(Kind.TO) and clause.live(Kind.GOING) and clause.has(Kind.HOSPITAL)),
        clause.has(Kind.WISH, Kind.NOT, Kind.IF, Kind.SAYS),
    )
    has_status = any(
        not s.negated and (known or not s.weak) for s in clause.every(Kind.DISMISSED, Kind.STAGED)
    )
    status: Kind | None
    is_bound = any(not s.before().is_a(Kind.FROM) for s in clause.every(Kind.HOSPITAL))
    if is_going and spans[-1].next.word == "home":
        status = Kind.DISMISSED
    elif is_going and not (known or is_bound or clause.has(Kind.NOT, Kind.WISH, Kind.IF)):
        is_sure = first.value[-1].isdigit() and not clause.has(Kind.WITH, Kind.PATIENT)
        is_coming = is_sure or attempt.confirm(f"Is {first.text} on its way here?", first.text)
        status = Kind.INBOUND if is_coming else None
    elif (
        is_unnumbered(first) and clause.has(Kind.WORD) and not (has_status or clause.has(Kind.ETA))
    ):
        status = None  # it may be the bus that crashed
    elif clause.has(Kind.ETA) and not clause.has(Kind.HOSPITAL):
        status = None if any(unit.status == "staged" for unit in known) else Kind.INBOUND
    elif (is_aside and not (has_status or _is_dropped(clause))) or (
        clause.has(Kind.HOSPITAL) and not is_going
    ):
        status = None
    elif is_going and (known or clause.has(Kind.HOSPITAL)):
        attempt.insist(f"Who left in {first.text}? Add their tags, or log the line as it is.")
        status = None
    elif set(clause.every(Kind.WORD)) <= set(_agency_of(first)) and (
        clause.has(Kind.UNIT_KIND) or not known
    ):
        status = Kind.INBOUND if is_going else Kind.STAGED
    elif known and clause.mentions(_ASIDES) and not (has_status or clause.mentions(_CLEARED)):
        status = None
    else:
        question = f"Has the status of {first.text} changed?" if known else f"Is {first.text} here?"
        status = attempt.choose(
            question, (None, Kind.STAGED, Kind.DISMISSED if known else Kind.INBOUND), first.text
        )
    return [_status_line(attempt, clause, s, [Span(0, "", [status])]) for s in spans if status]


def _is_dropped(clause: Clause) -> bool:
    """`don't need bus 2 anymore`."""
    return clause.mentions(_CLEARED) or any(s.negated for s in clause.every(Kind.REQUEST))


def _fit_load(attempt: Attempt, clause: Clause, span: Span, arrivals: list[Span]) -> list[Step]:
    """`medic 12 arrived` and `medic 12 diverting to St. Luke's` are about those aboard."""
    incident = attempt.incident
    is_known = unit_names.units_called(incident, span.value)
    if not clause.has(Kind.HOSPITAL, Kind.ETA, *MOVES):
        return []
    if not (is_known or unit_names.units_near(incident, span.value)):
        return []
    span.value = unit_named(attempt, span.value)
    if (unit := incident.units.get(span.value)) is None:
        return []
    places = [s for s in clause.live(Kind.HOSPITAL) if not (s.hedge or s.before().is_a(Kind.FROM))]
    if unit.load is None:
        use(arrivals if places else ())  # at a hospital is not at staging
        return []
    if not places and clause.has(Kind.CORRECTION):  # it was going to Mercy all along
        places = [s for s in clause.every(Kind.HOSPITAL) if not s.negated]
    is_denied = places and any(span.is_a(Kind.NOT) for span in places[0].earlier())
    if is_denied and len(clause.every(Kind.HOSPITAL)) == 1 and not clause.has(Kind.DIVERT):
        return []
    if len(places) > 1 and not arrivals:  # the one that it was going to is the old news
        places = [place for place in places if place.value != (unit.load.hospital,)] or places
    if (
        places
        and unit.load.hospital in places[-1].value
        and not clause.has(Kind.DIVERT, Kind.CORRECTION)
    ):
        places[-1].value = (unit.load.hospital,)  # of several Mercys, the one it was going to
    code = hospital_named(attempt, places[-1]) if places else ""
    is_back = any(not s.is_a(Kind.ARRIVED) for s in clause.live(Kind.STAGED, Kind.INBOUND))
    is_on_the_way = clause.has(Kind.DIVERT, Kind.ETA, Kind.WISH, Kind.NOT) and not is_back
    is_there = places and (
        places[-1].before().is_a(Kind.AT) or is_back or clause.mentions(_CLEARED)
    )
    arrival = joined("/arrived", quote_always(unit.name), code and f"at={code}", by=" ")
    if arrivals or (is_there and not is_on_the_way):
        use([*arrivals, *(span for span in clause if places and span.word.startswith("on "))])
        return [arrival]
    if is_back or not (code or _eta(clause)):
        return []
    if code == unit.load.hospital and not clause.has(Kind.TO, Kind.ETA, Kind.NOT, *MOVES):
        return [arrival] if attempt.confirm(f"Has {span.text} arrived?", span.text) else []
    is_plain = (
        not code
        or code == unit.load.hospital
        or places[-1].before().is_a(Kind.TO, Kind.NOW, *MOVES)
    )
    if not (is_plain or attempt.confirm(f"Is {span.text} going to {places[-1].text}?")):
        return []
    is_correction = clause.has(Kind.CORRECTION) or any(
        s.negated for s in clause.every(Kind.HOSPITAL)
    )
    if code and is_correction and not clause.has(Kind.DIVERT):
        return [f"/edit {patient.tag} to={code}" for patient in unit.load.aboard.values()]
    return [_redirected(unit.load, code, _eta(clause))]


def _redirected(load: Trip, code: str, eta: str) -> PatientLine:
    tags = [patient.tag for patient in load.aboard.values()]
    details = Details(stated={"eta": eta} if eta else {})
    return PatientLine(tags, details, TransportClause(hospital=code) if code else None)
