"""The third stage: one reading is recorded. Several are put to the user, numbered."""

from collections.abc import Callable, Iterator, Sequence

from mcitui.common.errors import InputError
from mcitui.parser.language import phrases
from mcitui.parser.language.attempt import Attempt
from mcitui.parser.language.fit import fit, marked
from mcitui.parser.language.questions import answer, is_question
from mcitui.parser.language.spans import Kind
from mcitui.parser.language.statements import whole_line_command
from mcitui.parser.patient_line import PatientLine, Step
from mcitui.parser.result import AmbiguousInput, ParseContext, ParsedLine, Reading

MOST_READINGS = 9  # one digit answers
_MOST_ATTEMPTS = 16

Recorder = Callable[[ParseContext, Sequence[Step]], ParsedLine]


def interpret(context: ParseContext, line: str, read_steps: Recorder) -> ParsedLine:
    """`read_steps` turns short lines and commands into events."""
    untouched = context.copy()
    attempt = Attempt(context, line, ())
    spans = marked(attempt)
    is_tally = spans.has(Kind.TAG) and spans.has(Kind.CATEGORY)  # log a new green, 4869
    if not is_tally and (command := whole_line_command(line)):
        return read_steps(context, [command])
    if is_question(spans):
        return answer(context, spans, line)
    try:
        steps = fit(attempt, spans)
    except InputError:
        if not attempt.doubts:
            raise
    if attempt.doubts:
        readings = list(dict.fromkeys(_readings(untouched, line, read_steps)))
        question, word, _ = attempt.doubts[0]
        raise AmbiguousInput(question, readings[:MOST_READINGS], word=word)
    parsed = read_steps(context, steps)
    is_one_word = len(spans) == 1 or " " not in line
    if is_one_word and isinstance(steps[0], PatientLine) and not steps[0].says_something:
        parsed.scanned = parsed.tags[0] if len(parsed.tags) == 1 else ""
    return parsed


def interpret_arguments(
    context: ParseContext, line: str, read_steps: Recorder
) -> ParsedLine | None:
    """A command in a medic's words, as in `/beds Mercy IC 2 reds`, if we know every one of them."""
    name, _, rest = line[1:].partition(" ")
    template = phrases.COMMANDS_IN_WORDS.get(name.lower())
    if not (template and rest) or "=" in rest:
        return None
    try:
        is_size_up = name.lower() == "estimate"  # which may tell what happened, too
        if not is_size_up and marked(Attempt(context, rest, ())).has(Kind.WORD):
            return None
        parsed = interpret(context, template.format(rest), read_steps)
    except AmbiguousInput:
        raise
    except InputError:
        return None  # the command's own error says more
    if is_size_up:
        return parsed if "/estimate" in parsed.line else None
    return parsed if "/" in parsed.line and "/log " not in parsed.line else None


def _readings(context: ParseContext, line: str, read_steps: Recorder) -> Iterator[Reading]:
    """One for each way to answer the line's doubts, leaving out any that cannot be recorded."""
    answers: list[int] = []
    for _ in range(_MOST_ATTEMPTS):
        attempt = Attempt(context.copy(), line, answers)
        try:
            parsed = read_steps(attempt.context, fit(attempt, marked(attempt)))
            yield Reading(parsed.text, parsed.line)
        except AmbiguousInput as further:
            yield from further.readings
        except InputError:
            pass  # this answer leads nowhere, so it is not offered
        answers = [*answers, *[0] * len(attempt.doubts)][: len(attempt.doubts)]
        while answers and answers[-1] + 1 == attempt.doubts[len(answers) - 1].options:
            answers.pop()
        if not answers:
            return
        answers[-1] += 1
