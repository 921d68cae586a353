"""What hospitals say of themselves: their status, their beds, and who has walked in."""

import re

from mcitui.common.errors import InputError
from mcitui.model import COLORS, Category, Status
from mcitui.parser.language import clinical
from mcitui.parser.language.attempt import Attempt
from mcitui.parser.language.clauses import is_diverted_to
from mcitui.parser.language.counts import take_counts
from mcitui.parser.language.names import hospital_named, merged
from mcitui.parser.language.spans import GLUE, HOSPITAL_NEWS, WHOLE, Clause, Hedge, Kind, Span
from mcitui.parser.patient_line import Step
from mcitui.rules.beds import room

_IN_A_LIST = GLUE | {Kind.BREAK}
_WAYS = clinical.STREETS | clinical.words("bridge ramp route exit entrance")
_HEARSAY = frozenset({"rumor", "unconfirmed", "heard", "supposedly", "checking", "verify"})
_ENDINGS = ("cancel", "lift", "end", "rescind", "drop", "remov")
_EVERYTHING = frozenset(
    {
        "everything",
        "anything",
        "anyone",
        "ambulances",
        "any",
        "further",
        "incident",
        "new",
        "tonight",
        "today",
        "ambulance",
    }
)
_WARNINGS = frozenset({"expect", "expecting", "tell", "notify", "getting"})
_BY_COLOR = "Type it as 2 red 4 yellow."
_NO_LIMIT = frozenset({"unlimited", "any", "all"})
_THREE_COUNTS = re.compile(
    r"(?:[-/, ]|and)+".join(["([0-9]{1,3})"] * 3) + r"(?: r\w*\W+y\w*\W+g\w*)?\W*$", re.I
)


def fit_hospitals(attempt: Attempt, clause: Clause) -> list[Step]:
    """Nothing, if the clause is only a remark about them."""
    steps: list[Step] = []
    unread: list[Span] = []
    for part in _parts(clause):
        names = merged(part.every(Kind.HOSPITAL))
        names = [
            name
            for name in names
            if name is names[0] or name.before(_IN_A_LIST).is_a(Kind.HOSPITAL)
        ]
        commands = _commands(attempt, part, names[0])
        for code in [code for name in names for code in _codes(attempt, name)] if commands else ():
            steps += [_filled(attempt, command, code) for command in commands]
        unread += [] if commands else part.live(Kind.NUMBER, Kind.COUNT, *HOSPITAL_NEWS)
    if steps and unread:
        attempt.insist(f'"{unread[0].text}" was not understood. Go on without it?', unread[0].text)
    return steps


def _codes(attempt: Attempt, name: Span) -> tuple[str, ...]:
    """`both Cedar Rapids hospitals` is two."""
    is_all = name.previous.is_a(Kind.ALL) and name.word.endswith("s")
    if is_all and name.previous.word == "both" and len(name.value) > 2:
        raise InputError(
            f'"{name.text}" fits {len(name.value)} hospitals. Name each.', word=name.text
        )
    return name.value if is_all else (hospital_named(attempt, name),)


def _parts(clause: Clause) -> list[Clause]:
    """One for each hospital, or list of them, that has news of its own."""
    heads = [s for s in clause.every(Kind.HOSPITAL) if not s.before(_IN_A_LIST).is_a(Kind.HOSPITAL)]
    is_news_first = not any(s.is_a(*HOSPITAL_NEWS, Kind.CATEGORY) for s in heads[-1].later(WHOLE))
    if is_news_first and len(heads) > 1 and any(s.is_a(Kind.COUNT) for s in heads[0].earlier()):
        return clause.cut_before(head.next for head in heads[:-1])
    return clause.cut_before(heads[1:])


def _commands(attempt: Attempt, part: Clause, name: Span) -> list[str | dict[Category, str]]:
    is_of_a_road = any(
        s.is_a(Kind.CLOSED, Kind.OPEN) and s.before().is_text for s in name.earlier()
    )
    is_of_a_road = is_of_a_road or (
        name.before().is_a(Kind.WITH, Kind.TO) and name.before(GLUE).word in _WAYS
    )
    is_unsure = part.has(Kind.IF) or part.mentions(_HEARSAY)
    if (
        is_of_a_road
        or is_unsure
        or is_diverted_to(name)
        or (name.hedge is Hedge.SURELY and not name.negated)
    ):
        return []
    numbers = [s for s in part.every(Kind.COUNT, Kind.NUMBER) if isinstance(s.value, int)]
    if part.has(Kind.WALK_INS) and numbers:
        return [f"/self {{}} {numbers[0].value}"]
    beds = _beds(attempt, part)
    status = _status(attempt, part, name, has_beds=bool(beds))
    if beds or status:
        return [*([f"/{status} {{}}"] if status else []), *([beds] if beds else [])]
    if part.has(Kind.CAPACITY) and numbers and not part.has(Kind.WISH):
        if len(numbers) == 1 and not (numbers[0].next.is_text or part.has(Kind.NOT, Kind.CATEGORY)):
            return [f"/beds {{}} total={numbers[0].value}"]
        advice = f"Give each color, as in {name.text} can take 2 red 4 yellow 10 green."
        raise InputError(f"Beds are counted by color. {advice}", word=name.text)
    is_remark = part.has(Kind.WISH, Kind.NOT, Kind.COUNT, Kind.TO) or part.mentions(
        clinical.CONTACTS
    )
    if (name.weak and len(part) > 2) or is_remark or not name.before(GLUE).is_a(Kind.EDGE):
        return []
    if part.has(Kind.GOING, Kind.ARRIVED) and (inbound := _inbound(attempt, name)):
        return (
            [f"/arrived {inbound}"] if attempt.confirm(f"Is that the arrival of {inbound}?") else []
        )
    options = ["", "/divert {}", "/open {}", "/closed {}"]
    command = attempt.choose(f"Has the status of {name.text} changed?", options, name.text)
    return [command] if command else []


def _inbound(attempt: Attempt, name: Span) -> str:
    """The tags on their way there, for `St Lukes has both of ours`."""
    bound = (p for code in name.value for p in attempt.incident.census[code].patients.values())
    return ",".join(patient.tag for patient in bound if patient.status is Status.EN_ROUTE)


def _beds(attempt: Attempt, part: Clause) -> dict[Category, str]:
    is_sent = part.mentions(_WARNINGS) or any(
        s.before().is_a(Kind.TO) for s in part.every(Kind.HOSPITAL)
    )
    is_sent = is_sent and not part.has(Kind.SAYS, *HOSPITAL_NEWS)
    if is_sent or part.has(Kind.ARRIVED, Kind.LEFT):
        return {}
    three = _THREE_COUNTS.search(attempt.text_of(part))
    name = part.every(Kind.HOSPITAL)[0]
    if three and not any(
        name.start < s.start < part[0].start + three.start()
        for s in part.every(Kind.WORD, Kind.CATEGORY)
    ):
        return dict(zip(COLORS, three.groups(), strict=True))
    counts = take_counts(part)
    beds = {color: str(count) for color, count in counts}
    if len(beds) < len(counts) and not part.has(Kind.NOT, Kind.CORRECTION, Kind.NOW, Kind.WAS):
        raise InputError("A color is counted twice. Type each hospital's beds on its own line.")
    for color in part.live(Kind.CATEGORY):
        if color.previous.word in _NO_LIMIT or color.next.word == "unlimited":
            beds[color.value] = "any"
        elif color.before(GLUE).is_a(Kind.FULL, Kind.CLOSED) or color.after(GLUE).is_a(Kind.FULL):
            beds[color.value] = "0"
        elif "only" in (color.next.word, color.previous.word) or color.previous.word.endswith(
            "only take"
        ):
            beds = {other: "0" for other in COLORS if other is not color.value} | beds
    if any("only" in (color.next.word, color.previous.word) for color in part.every(Kind.CATEGORY)):
        beds = dict.fromkeys(COLORS, "0") | beds if beds else beds
    for number in part.live(Kind.NUMBER, Kind.COUNT) if beds else ():
        is_listed = number.previous.is_a(Kind.BREAK) and len(number.next.word) < 4  # 3 del
        is_listed = is_listed or (number.previous.used and number.next.next.used)
        if is_listed or not (number.next.is_text or number.is_a(Kind.FILLER)):
            raise InputError(f'"{number.text}" has no color. {_BY_COLOR}', word=number.text)
    for color in part.live(Kind.CATEGORY) if beds else ():
        if color.value in COLORS and color.value not in beds and len(color.word) > 1:
            raise InputError(f'"{color.text}" has no number. {_BY_COLOR}', word=color.text)
    return {color: count for color, count in beds.items() if color in COLORS}


def _status(attempt: Attempt, part: Clause, name: Span, *, has_beds: bool) -> str:
    status = ""
    for span in part.every(Kind.OPEN, Kind.FULL, Kind.CLOSED):
        beside = [span.before(GLUE), span, span.after(GLUE - {Kind.AND} | {Kind.WORD})]
        beside += [span.after(GLUE | {Kind.NOT})] if span.word == "full" else []
        is_of_beds = has_beds and any(other.is_a(Kind.CATEGORY, Kind.CAPACITY) for other in beside)
        if (
            span.used
            or is_of_beds
            or (span.hedge and not span.negated)
            or (status and span.negated)
        ):
            continue
        is_ended = span.is_a(Kind.FULL, Kind.CLOSED) and any(
            other.word.startswith(_ENDINGS) for other in (span.before(GLUE), span.after(GLUE))
        )
        is_open = (span.is_a(Kind.OPEN) or is_ended) != span.negated
        said = "open" if is_open else "closed" if span.is_a(Kind.CLOSED) else "divert"
        question = f"Is {name.text} {said.replace('divert', 'on divert')}?"
        is_loosely_denied = span.negated and not span.before(GLUE - {Kind.MORE}).is_a(Kind.NOT)
        if not ((_is_qualified(span) and not is_ended) or is_loosely_denied) or (
            status in ("", "divert") and attempt.confirm(question, span.text)
        ):
            status = said
    return status


def _is_qualified(status: Span) -> bool:
    """`CT is closed`, `closed to trauma`, `not taking peds`."""
    takes_an_object = status.word.endswith(("ing", "take", "accept")) or status.word in (
        "full",
        "open",
    )
    has_object = (
        status.after(GLUE).is_text
        and status.next.next.word != "us"
        and (status.next.word == "to" or (takes_an_object and status.next.is_text))
    )
    stretch = status.stretch()
    is_its_own = status.previous.word == "on" or stretch.left.word in ("er", "ed")
    is_another_thing = stretch.left.is_text and not (
        is_its_own or stretch.has(Kind.AND, Kind.HOSPITAL)
    )
    return (has_object and status.after(GLUE).word not in _EVERYTHING) or is_another_thing


def _filled(attempt: Attempt, command: str | dict[Category, str], code: str) -> str:
    """A color that the line leaves out keeps the beds that it has left."""
    if isinstance(command, str):
        return command.format(code)
    destination = attempt.incident.hospitals[code]
    counts = []
    for color in COLORS:
        space = room(attempt.incident, destination, color)
        left = "?" if space.beds is None else "any" if space.left is None else max(0, space.left)
        counts.append(command.get(color, str(left) if destination.poll else "?"))
    return f"/beds {code} {' '.join(counts)}"
