"""What hospitals say of themselves: their status, their beds, and who has walked in."""

import re

from mcitui.common.errors import InputError
from mcitui.model import COLORS, Category
from mcitui.parser.language import clinical
from mcitui.parser.language.attempt import Attempt
from mcitui.parser.language.counts import take_counts
from mcitui.parser.language.names import hospital_named
from mcitui.parser.language.spans import GLUE, HOSPITAL_NEWS, WHOLE, Clause, Hedge, Kind, Span
from mcitui.parser.patient_line import Step
from mcitui.rules.beds import room

_IN_A_LIST = GLUE | {Kind.BREAK}
_HEARSAY = frozenset({"rumor", "unconfirmed", "heard", "supposedly", "checking", "verify"})
_NO_LIMIT = frozenset({"unlimited", "any", "all"})
_THREE_COUNTS = re.compile(r"([0-9]{1,3})[-/, ]+([0-9]{1,3})[-/, ]+([0-9]{1,3})\W*$")


def fit_hospitals(attempt: Attempt, clause: Clause) -> list[Step]:
    """Nothing, if the clause is only a remark about them."""
    steps: list[Step] = []
    for part in _parts(clause):
        names = part.every(Kind.HOSPITAL)
        names = [name for name in names if name is names[0] or name.before(_IN_A_LIST) in names]
        commands = _commands(attempt, part, names[0])
        for code in [hospital_named(attempt, name) for name in names] if commands else ():
            steps += [_filled(attempt, command, code) for command in commands]
    return steps


def _parts(clause: Clause) -> list[Clause]:
    """One for each hospital, or list of them, that has news of its own."""
    heads = [s for s in clause.every(Kind.HOSPITAL) if not s.before(_IN_A_LIST).is_a(Kind.HOSPITAL)]
    is_news_first = not any(s.is_a(*HOSPITAL_NEWS, Kind.CATEGORY) for s in heads[-1].later(WHOLE))
    if is_news_first and len(heads) > 1 and any(s.is_a(Kind.COUNT) for s in heads[0].earlier()):
        return clause.cut_before(head.next for head in heads[:-1])
    return clause.cut_before(heads[1:])


def _commands(attempt: Attempt, part: Clause, name: Span) -> list[str | dict[Category, str]]:
    if (name.hedge is Hedge.SURELY and not name.negated) or part.has(Kind.IF):
        return []
    if part.has(Kind.WALK_INS) and (count := next(iter(part.every(Kind.COUNT, Kind.NUMBER)), None)):
        return [f"/self {{}} {count.value}"] if isinstance(count.value, int) else []
    if any(span.is_a(Kind.CLOSED, Kind.OPEN) and span.previous.is_text for span in name.earlier()):
        return []  # a road is closed near it
    beds = _beds(attempt, part)
    status = _status(attempt, part, name, has_beds=bool(beds))
    if beds or status:
        return [*([f"/{status} {{}}"] if status else []), *([beds] if beds else [])]
    if part.has(Kind.CAPACITY) and part.has(Kind.NUMBER, Kind.COUNT) and not part.has(Kind.WISH):
        numbers = part.every(Kind.NUMBER, Kind.COUNT)
        if (
            len(numbers) == 1
            and isinstance(numbers[0].value, int)
            and not numbers[0].next.is_text
            and not part.has(Kind.NOT)
        ):
            return [f"/beds {{}} total={numbers[0].value}"]
        advice = f"Give each color, as in {name.text} can take 2 red 4 yellow 10 green."
        raise InputError(f"Beds are counted by color. {advice}", word=name.text)
    is_remark = part.has(Kind.WISH, Kind.NOT, Kind.COUNT, Kind.TO) or part.mentions(
        clinical.CONTACTS
    )
    if name.weak or is_remark or part.mentions(_HEARSAY) or not name.before(GLUE).is_a(Kind.EDGE):
        return []
    options = ["", "/divert {}", "/open {}", "/closed {}"]
    return list(
        filter(
            None, [attempt.choose(f"Has the status of {name.text} changed?", options, name.text)]
        )
    )


def _beds(attempt: Attempt, part: Clause) -> dict[Category, str]:
    if part.has(Kind.ARRIVED, Kind.LEFT) or (
        part.has(Kind.TO) and not part.has(Kind.CAPACITY, Kind.SAYS, Kind.OPEN, Kind.FULL)
    ):
        return {}
    beds = {color: str(count) for color, count in take_counts(part)}
    for color in part.live(Kind.CATEGORY):
        before = color.before(frozenset({Kind.FILLER}))
        if before.word in _NO_LIMIT or color.next.word == "unlimited":
            beds[color.value] = "any"
        elif color.before(GLUE).is_a(Kind.FULL, Kind.CLOSED) or color.after(GLUE).is_a(Kind.FULL):
            beds[color.value] = "0"
        else:
            continue
        color.used = True
    if (
        not beds
        and (three := _THREE_COUNTS.search(attempt.text_of(part)))
        and not part.has(Kind.WORD)
    ):
        return dict(zip(COLORS, three.groups(), strict=True))
    if beds and (
        unread := [
            s
            for s in part.live(Kind.NUMBER, Kind.COUNT)
            if not s.next.is_text and not s.is_a(Kind.FILLER)
        ]
    ):
        raise InputError(
            f'"{unread[0].text}" has no color. Type it as 2 red 4 yellow.', word=unread[0].text
        )
    return {color: count for color, count in beds.items() if color in COLORS}


def _status(attempt: Attempt, part: Clause, name: Span, *, has_beds: bool) -> str:
    status = ""
    for span in part.every(Kind.OPEN, Kind.FULL, Kind.CLOSED):
        stretch = span.stretch()
        is_of_a_color = span.after(GLUE | {Kind.WORD}).is_a(Kind.CATEGORY) or span.before(
            GLUE
        ).is_a(Kind.CATEGORY)
        if (
            span.used
            or (span.hedge and not span.negated)
            or (has_beds and (is_of_a_color or span.is_a(Kind.CAPACITY)))
        ):
            continue
        if part.mentions(_HEARSAY):
            continue
        if span.is_a(Kind.OPEN):
            said = "divert" if span.negated else "open"
        else:
            said = "open" if span.negated else "closed" if span.is_a(Kind.CLOSED) else "divert"
        is_qualified = span.next.is_text and span.word in (
            "accepting",
            "not accepting",
            "not taking",
            "cant take",
            "cannot take",
            "full",
            "open",
        )
        is_qualified = is_qualified or (span.next.is_a(Kind.TO) and span.after(GLUE).is_text)
        if (
            stretch.left.is_text and stretch.left.word not in ("er", "ed", "trauma")
        ) or is_qualified:
            if status or not attempt.confirm(
                f"Is {name.text} {'on ' * (said == 'divert')}{said}?", span.text
            ):
                continue
        status = status if status and span.negated else said
    return status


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
