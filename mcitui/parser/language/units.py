"""News of units: checking in, going home, and where a load has got to."""

from mcitui.common.errors import InputError
from mcitui.common.text import joined
from mcitui.model import CARRIERS
from mcitui.parser import unit_names
from mcitui.parser.details import Details
from mcitui.parser.language import clinical
from mcitui.parser.language.attempt import Attempt
from mcitui.parser.language.lexicon import expand
from mcitui.parser.language.names import hospital_named, unit_named
from mcitui.parser.language.phrases import UNIT_KINDS
from mcitui.parser.language.spans import GLUE, MOVES, UNIT_STATUSES, Clause, Kind, Span, use
from mcitui.parser.patient_line import PatientLine, Step
from mcitui.parser.transport_clause import UNKNOWN, TransportClause
from mcitui.parser.words import quote_always

_USUAL_ETA = "?"
_KIND_OF = {word: kind for kind, table in UNIT_KINDS.items() for word in expand(table)}
_IN_A_LIST = GLUE | {Kind.BREAK, Kind.UNIT_KIND}


def units_in(attempt: Attempt, clause: Clause) -> list[Span]:
    """The spans that name one unit, and not just a kind of unit."""
    named = [
        s for s in clause.every(Kind.UNIT) if not s.used and s.value not in (UNKNOWN, *CARRIERS)
    ]
    numbered = [span for span in named if span.value[-1].isdigit() or span.value[-2:-1].isdigit()]
    known = (
        s for s in named if unit_names.units_called(attempt.incident, s.value) or " " in s.value
    )
    return numbered or list(known)[:1]


def fit_units(attempt: Attempt, clause: Clause) -> list[Step]:
    """Nothing, if the clause is only a remark about them."""
    spans = [
        s
        for s in units_in(attempt, clause)
        if not ((s.next.is_a(Kind.SAYS) and s.next.next.is_text) or s.previous.word == "per")
    ]
    if not spans or any(span.hedge for span in spans):
        return []
    steps = _fit_load(attempt, clause, spans[0]) if len(spans) == 1 else []
    statuses = [s for s in clause.live(*UNIT_STATUSES) if not s.hedge and _is_of_a_unit(s)]
    if not (steps or statuses):
        return _without_status(attempt, clause, spans)
    is_verb_first = (
        bool(statuses)
        and statuses[0].start < spans[0].start
        and statuses[-1].start < spans[-1].start
    )
    for span in spans if statuses else ():
        steps.append(
            _status_line(attempt, clause, span, _statuses_of(span, spans, statuses, is_verb_first))
        )
    return steps


def take_statuses_beside_patients(attempt: Attempt, clause: Clause) -> list[Step]:
    """The unit's own news in `medic 15 dropped 4866 at the U and is back in staging`."""
    spans = [span for span in units_in(attempt, clause) if span.value[-1].isdigit()]
    statuses = [
        span
        for span in clause.live(Kind.STAGED, Kind.INBOUND, Kind.DISMISSED)
        if not span.is_a(Kind.ARRIVED, Kind.RELEASE)
        and not span.hedge
        and span.stretch().stands_alone
        and (span.before(GLUE) in spans or clause.has(Kind.ARRIVED))
    ]
    if (
        len(spans) != 1
        or not statuses
        or (all(span.weak for span in statuses) and not clause.has(Kind.ARRIVED))
    ):
        return []
    use(statuses)
    if clause.live(Kind.LEFT, Kind.GOING, Kind.SEND, Kind.ARROW) and not clause.has(Kind.ARRIVED):
        return []  # `medic 7 here, taking 4861`: the ride says it all
    spans[0].used = statuses[0].before(GLUE) is spans[0]
    return [_status_line(attempt, clause, spans[0], statuses)]


def _is_of_a_unit(status: Span) -> bool:
    """`cut` and `back` are, in `cut bus 1 loose` and `medic 12 is back`; not in `back door`."""
    if status.word in ("cut", "loose"):
        return any(s.word in ("cut", "loose") for s in (*status.earlier(), *status.later()))
    stretch = status.stretch()
    if stretch.left.word in clinical.OTHERS:
        return False
    return not (status.weak and (status.next.is_text or stretch.left.is_text))


def _statuses_of(
    span: Span, spans: list[Span], statuses: list[Span], is_verb_first: bool
) -> list[Span]:
    """The verbs between a unit's list and the next unit that is not in it."""
    order = sorted([*spans, *statuses], key=lambda s: s.start, reverse=is_verb_first)
    own: list[Span] = []
    for later in order[order.index(span) + 1 :]:
        if later in statuses:
            own.append(later)
        elif own:
            break
    return own or statuses[-1:]


def _status_line(attempt: Attempt, clause: Clause, span: Span, statuses: list[Span]) -> str:
    name = unit_named(attempt, span.value)
    unit, said = quote_always(name), {kind for status in statuses for kind in status.kinds}
    use(statuses)
    if Kind.REHAB in said:
        return f"/rehab {unit}"
    is_here = any(
        s.is_a(Kind.STAGED) and not s.previous.is_a(Kind.TO) and not s.weak for s in statuses
    )
    if Kind.DISMISSED in said and not (
        is_here and not attempt.confirm(f"Is {span.text} released, or staged?")
    ):
        return f"/release {unit}"
    eta = next((s.value for s in clause.every(Kind.ETA)), None)
    is_coming = (
        Kind.INBOUND in said
        or eta is not None
        or (clause.has(Kind.LEFT) and statuses[0].previous.is_a(Kind.TO) if statuses else False)
    )
    when = f"eta={_USUAL_ETA if eta is None else eta}" if is_coming else ""
    options = (option.text for option in clause.every(Kind.OPTION))
    return joined("/unit", unit, _kind_of(clause, span), when, *options, by=" ")


def _kind_of(clause: Clause, span: Span) -> str:
    """The kind beside its name, or else the only one in the clause."""
    told = [s for s in clause.every(Kind.UNIT_KIND) if s is not span and s.word in _KIND_OF]
    beside = span.after(GLUE | {Kind.BREAK})
    if beside in told:
        return _KIND_OF[beside.word]
    is_shared = (
        clause.has(Kind.ALL) or len([s for s in clause.every(Kind.UNIT) if s not in told]) == 1
    )
    return _KIND_OF[told[0].word] if told and is_shared else ""


def _without_status(attempt: Attempt, clause: Clause, spans: list[Span]) -> list[Step]:
    """`medic 7 als`, `medic 7 eta 10`, or words that may say more than we can tell."""
    if spans[-1].next.word == "home" and clause.has(Kind.SEND, Kind.LEFT):
        return [f"/release {quote_always(unit_named(attempt, span.value))}" for span in spans]
    if clause.has(Kind.WISH, Kind.NOT, Kind.IF, Kind.SAYS, Kind.REQUEST) and not clause.has(
        Kind.ETA
    ):
        return []
    is_new = not any(unit_names.units_called(attempt.incident, span.value) for span in spans)
    if clause.has(Kind.LEFT, Kind.SEND) and not (
        is_new or clause.has(Kind.ETA) or clause.has(Kind.WORD)
    ):
        if not attempt.confirm(
            f"Who left in {spans[0].text}? Add their tags, or log the line as it is."
        ):
            raise InputError("Name the patients.")
        return []
    known = (
        attempt.incident.units[name]
        for name in unit_names.units_called(attempt.incident, spans[0].value)
    )
    if clause.has(Kind.ETA) and any(unit.status == "staged" for unit in known):
        return []  # it is here, so the ETA is for something else
    if clause.has(Kind.LEFT) and is_new and not clause.has(Kind.HOSPITAL):
        clause.every(Kind.LEFT)[0].become(Kind.INBOUND)
    is_plain = clause.has(Kind.ETA, Kind.INBOUND) or (
        not clause.has(Kind.WORD, Kind.HOSPITAL) and (is_new or clause.has(Kind.UNIT_KIND))
    )
    if not is_plain:
        is_aside = spans[0].before(GLUE).is_text or clause.mentions(
            clinical.CIRCUMSTANCES | clinical.SCENE_WORDS
        )
        if is_aside and not is_new:
            return []
        question = f"Has the status of {spans[0].text} changed?"
        status = attempt.choose(question, (None, Kind.STAGED, Kind.DISMISSED), spans[0].text)
        said = [Span(0, "", [status])] if status else []
        return [_status_line(attempt, clause, span, said) for span in spans if said]
    return [_status_line(attempt, clause, span, clause.every(Kind.INBOUND)) for span in spans]


def _fit_load(attempt: Attempt, clause: Clause, span: Span) -> list[Step]:
    """`medic 12 arrived` and `medic 12 diverting to St. Luke's` are about those aboard."""
    hospitals = [s for s in clause.live(Kind.HOSPITAL) if not s.hedge]
    verbs = [s for s in clause.live(*MOVES) if not s.hedge]
    if not (hospitals or verbs or clause.has(Kind.ETA)) or any(
        v.negated for v in clause.every(*MOVES)
    ):
        return []
    called = unit_names.units_called(attempt.incident, span.value)
    unit = attempt.incident.units.get(unit_named(attempt, span.value)) if called else None
    trip = unit.load if unit else None
    to_staging = [s for s in clause.live(Kind.STAGED, Kind.INBOUND) if not s.is_a(Kind.ARRIVED)]
    if unit is None or trip is None:
        if hospitals and verbs and not to_staging and not clause.has(Kind.ARRIVED):
            if not attempt.confirm(
                f"Who left in {span.text}? Add their tags, or log the line as it is."
            ):
                raise InputError("Name the patients.")
        if hospitals and not to_staging:
            use(clause.every(*UNIT_STATUSES))
            clause[0].kinds |= {Kind.SAYS}
        return []
    bound = [s for s in hospitals if not s.before().is_a(Kind.FROM)]
    code = hospital_named(attempt, bound[-1]) if bound else ""
    if clause.has(Kind.WISH) and not verbs:
        return []
    arrivals = [
        v
        for v in verbs
        if v.is_a(Kind.ARRIVED)
        and not v.after(GLUE).is_a(Kind.STAGED)
        and v.before(GLUE).word != "back"
    ]
    has_cleared = hospitals and (
        to_staging or clause.mentions(frozenset({"clear", "cleared", "clearing"}))
    )
    if arrivals or (bound and bound[-1].before().is_a(Kind.AT)) or has_cleared:
        if not (hospitals or any(not v.is_a(Kind.STAGED) for v in arrivals)):
            use(arrivals)
        use(s for s in arrivals if s.is_a(Kind.STAGED))
        return [joined("/arrived", quote_always(unit.name), code and f"at={code}", by=" ")]
    eta = next((s.value for s in clause.every(Kind.ETA)), None)
    if to_staging or not (code or eta is not None):
        return []
    if code and not verbs and not bound[-1].before().is_a(Kind.TO) and code == trip.hospital:
        if attempt.confirm(f"Has {span.text} arrived?", span.text):
            return [f"/arrived {quote_always(unit.name)}"]
        return []
    details = Details(stated={} if eta is None else {"eta": str(eta)})
    tags = [patient.tag for patient in trip.aboard.values()]
    return [PatientLine(tags, details, TransportClause(hospital=code) if code else None)]
