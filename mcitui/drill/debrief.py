"""A drill's debrief: the user's record against what really happened."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from statistics import median
from typing import NamedTuple

from msgspec.structs import replace

from mcitui.common.text import joined, listed, plural
from mcitui.drill.facts import CallFact, Mismatch, compare, find, same_patient, subject_name
from mcitui.drill.practice import Practice
from mcitui.drill.progress import Turn
from mcitui.drill.radio import order_item
from mcitui.drill.simulator import INVENTED, Simulator, minutes_to_clear
from mcitui.incident import Incident
from mcitui.model import Category, Patient
from mcitui.worksheets.cells import category_cell
from mcitui.worksheets.sheet import Block, Column, Field, Fields, Prose, Row, Sheet, Table

_ROWS_ON_A_PAGE = 26


class Mistake(NamedTuple):
    kind: str  # missed, wrong, doubled or extra
    subject: str
    what: str
    line: str  # the line that would have been right
    about_patient: bool = True


def sheet(practice: Practice, one_page: bool = False) -> Sheet:
    session = practice.session
    # Corrections made after reading the debrief do not change it.
    record = Incident(session.file.header, session.file.entries[: practice.progress.final_entries])
    found = list(mistakes(practice, record))
    tables = [_mistake_table(found), _decision_table(practice), _patient_table(practice, found)]
    tables = [table for table in tables if table.rows]
    blocks: list[Block] = [Fields("How you did", list(_summary(practice, record, found))), *tables]
    if one_page:
        trainee, _ = session.builder.recorder()
        signed = Fields("", [Field("Trainee", trainee), Field("Reviewed by", "")])
        blocks = [blocks[0], *_cut_to_a_page(tables), signed]
    settings, plan = practice.progress, record.plan
    again = f"mcitui drill --plan {plan.id} --patients {settings.patients} --seed {settings.seed}"
    notes = [INVENTED] if settings.demo else [INVENTED, f"To repeat this drill: {again}"]
    return Sheet("debrief", "Drill debrief", [*blocks, Prose("", notes)])


def calls_sheet(practice: Practice) -> Sheet:
    """Every call so far, the latest first."""
    rows = [
        Row(
            str(number),
            [str(number), call.speaker, call.speech, "skipped" * turn.skipped],
            "attention" if turn.skipped else "plain",
        )
        for number, (call, turn) in enumerate(
            zip(practice.calls, practice.progress.turns, strict=True), start=1
        )
    ]
    columns = [Column("#", number=True), Column("From"), Column("Call", wraps=True), Column("")]
    return Sheet("calls", "Radio calls", [Table("Radio calls, latest first", columns, rows[::-1])])


def mistakes(practice: Practice, record: Incident) -> Iterator[Mistake]:
    truth = practice.simulator.truth
    # A drill that is ended early does not count the call that was still open.
    unheard = set() if practice.turn.counts else {f for i in practice.call.items for f in i.facts}
    first_lines: dict[CallFact, str] = {}
    lines: dict[CallFact, str] = {}
    for item in practice.simulator.items:
        for fact in item.facts:
            first_lines.setdefault(fact, item.line)
            lines[fact] = item.line
    facts_of: dict[str, list[CallFact]] = defaultdict(list)
    for fact in lines:
        if fact.is_about_patient and (patient := truth.find(fact.subject)):
            facts_of[patient.id].append(fact)
    for patient in truth.patients:
        facts = facts_of[patient.id]
        if not unheard.isdisjoint(facts):
            continue
        if same_patient(record, patient) is None:
            what = joined(truth.plan.label(patient.category), patient.profile, by=" ")
            yield Mistake("missed", patient.tag, f"{what}, never recorded", first_lines[facts[0]])
        else:
            yield from _about_patient(truth, record, patient, {f: lines[f] for f in facts})
    for patient in record.injured:
        if same_patient(truth, patient) is None:
            yield Mistake("extra", patient.tag, "nobody had this tag", "")
    for fact, line in lines.items():
        if fact.is_about_patient or fact in unheard:
            continue
        if wrong := compare(truth, record, fact):
            name = subject_name(truth, fact)
            yield Mistake("wrong", name, _contrast([wrong]), line, about_patient=False)


def _about_patient(
    truth: Incident, record: Incident, patient: Patient, lines: dict[CallFact, str]
) -> Iterator[Mistake]:
    tags = (*patient.other_tags, patient.tag)
    known = {found.id: tag for tag in tags if (found := find(record, tag))}
    if len(known) > 1:
        what = f"{' and '.join(tags)} are one person; /same would join them"
        yield Mistake("doubled", patient.tag, what, f"/retag {' '.join(tags)}")
        return
    [tag] = known.values()
    by_topic = {fact.topic: line for fact, line in lines.items()}
    if patient.leg is None and patient.release is None:
        by_topic["status"] = f"/return {patient.tag}"
    by_line: dict[str, list[Mismatch]] = defaultdict(list)
    for topic, line in by_topic.items():
        if wrong := compare(truth, record, CallFact(topic, tag)):
            by_line[line].append(wrong)
    for line, differences in by_line.items():
        # A patient is still correctly tracked without a confirmed arrival.
        matters = differences[0].fact.topic != "arrival"
        yield Mistake("wrong", patient.tag, _contrast(differences), line, about_patient=matters)


def _contrast(differences: Sequence[Mismatch]) -> str:
    recorded = joined(*(difference.recorded for difference in differences))
    happened = joined(*(difference.happened for difference in differences))
    return f"your record says {recorded}. Actual: {happened}"


def _summary(practice: Practice, record: Incident, found: Sequence[Mistake]) -> Iterator[Field]:
    truth = practice.simulator.truth
    faulted = {mistake.subject: mistake.kind for mistake in found if mistake.about_patient}
    kinds = Counter(faulted.values())
    total = len(truth.patients) - len(_unheard_patients(practice, record))
    right = total - kinds.total() + kinds["extra"]
    tally = joined(*(f"{count} {kind}" for kind, count in kinds.items()))
    early = "" if practice.simulator.cleared else "ended before the scene was clear"
    yield Field(
        "Patients",
        joined(f"{right} of {total} recorded correctly", tally, early, by="; "),
        tone="attention" if faulted else "plain",
    )
    turns = [turn for turn in practice.progress.turns if turn.counts]
    yield Field("Calls", _calls_text(turns))
    if fixed := [turn.first_mistake for turn in turns if turn.first_mistake and not turn.skipped]:
        yield Field("Second tries", listed(fixed, 2))
    if left := _left_wrong(practice):
        yield Field("Left wrong", listed(left, 2), tone="attention")
    if answered := [turn for turn in turns if not turn.skipped]:
        seconds, keys = median(t.seconds for t in answered), median(t.keys for t in answered)
        minutes, rest = divmod(round(sum(turn.seconds for turn in turns)), 60)
        typical = f"a typical call took {seconds:.0f} s and {plural(round(keys), 'key')}"
        yield Field("Speed", f"{typical}; {minutes} min {rest} s in all")
    yield Field("Reds", _reds_text(practice))
    if decisions := practice.decisions:
        sound = [decision for decision in decisions if not decision.faults]
        own = sum(not decision.was_suggested for decision in sound)
        yield Field(
            "Your loads",
            joined(
                f"{len(sound)} of {len(decisions)} within the plan",
                own and f"{own} of those different from the suggestion",
            ),
            tone="attention" if len(sound) < len(decisions) else "plain",
        )
    yield Field("Next time", _advice(practice, found))


def _advice(practice: Practice, found: Sequence[Mistake]) -> str:
    """The one thing most worth working on."""
    kinds = {mistake.kind for mistake in found if mistake.about_patient}
    pace = practice.progress.pace
    if "missed" in kinds:
        return "When you fall behind, type just the tag and color. The rest can wait."
    if "doubled" in kinds:
        return "A new tag on the same person is /retag OLD NEW. Otherwise they are counted twice."
    if any(decision.faults for decision in practice.decisions):
        return "Before choosing a hospital, read the Next line or F3. They know the beds and plan."
    if kinds or _left_wrong(practice):
        return "Read the Saved line back against the call. Ctrl+Z undoes a mistake."
    if found:
        return "Record unit and hospital calls too. The suggestions depend on them."
    if not practice.simulator.cleared:
        return "No mistakes so far. Next, finish a whole drill."
    faster = max(5, pace * 3 // 4) if pace else 20
    return f"No mistakes. In the next drill, race the clock: /drill pace {faster}"


def _left_wrong(practice: Practice) -> list[str]:
    """Mistakes that the user moved on from. A later call may have hidden them since."""
    turns = practice.progress.turns
    return [turn.first_mistake for turn in turns if turn.first_mistake and turn.skipped]


def _unheard_patients(practice: Practice, record: Incident) -> set[str]:
    """Those first reported in the call that was open when the drill was ended."""
    if practice.turn.counts or practice.call.kind not in ("patient", "group"):
        return set()
    tags = {fact.subject for item in practice.call.items for fact in item.facts}
    return {tag for tag in tags if find(record, tag) is None}


def _calls_text(turns: Sequence[Turn]) -> str:
    skipped = sum(turn.skipped for turn in turns)
    hinted = sum(turn.hinted for turn in turns)
    return joined(
        f"{len(turns) - skipped} of {len(turns)} recorded before the next",
        hinted and plural(hinted, "hint"),
    )


def _reds_text(practice: Practice) -> str:
    def last_red_left(simulator: Simulator) -> int | None:
        truth = simulator.truth
        return minutes_to_clear(truth, [p for p in truth.patients if p.category is Category.RED])

    simulator = practice.simulator
    waiting, yours = simulator.truth.on_scene[Category.RED], last_red_left(simulator)
    if yours is None or not simulator.cleared:
        return f"{plural(waiting, 'red')} on scene when the drill ended"
    by_plan = Simulator(simulator.scenario, simulator.truth.header.started)
    by_plan.run()
    return f"all gone by minute {yours} (minute {last_red_left(by_plan)} by taking each suggestion)"


def _mistake_table(found: Sequence[Mistake]) -> Table:
    order = ("missed", "doubled", "extra", "wrong")
    worst_first = sorted(found, key=lambda m: (not m.about_patient, order.index(m.kind)))
    rows = [
        Row(f"mistake {place}", [mistake.subject, f"{mistake.kind}: {mistake.what}", mistake.line])
        for place, mistake in enumerate(worst_first)
    ]
    columns = [Column("About"), Column("Mistake", wraps=True), Column("Right line", wraps=True)]
    return Table("Where the record differs from what happened", columns, rows)


def _decision_table(practice: Practice) -> Table:
    rows = [
        Row(
            f"load {place}",
            [
                order_item(decision.order).line,
                "; ".join(decision.faults),
                order_item(decision.suggested).line if decision.suggested else "wait for a unit",
            ],
        )
        for place, decision in enumerate(practice.decisions)
        if decision.faults
    ]
    columns = [Column(heading, wraps=True) for heading in ("You sent", "Problem", "The plan")]
    return Table("Loads that broke the plan", columns, rows)


def _patient_table(practice: Practice, found: Sequence[Mistake]) -> Table:
    """A call about several patients is split evenly among them."""
    truth = practice.simulator.truth
    seconds: dict[str, float] = defaultdict(float)
    keys: dict[str, float] = defaultdict(float)
    for call, turn in zip(practice.calls, practice.progress.turns, strict=True):
        tags = [f.subject for item in call.items for f in item.facts if f.is_about_patient]
        tags += [tag for order in turn.orders for tag in order.tags] * (call.kind == "order")
        ids = {patient.id for patient in filter(None, map(truth.find, tags))}
        for id in ids if turn.counts else ():
            seconds[id] += turn.seconds / len(ids)
            keys[id] += turn.keys / len(ids)
    results = {mistake.subject: mistake.kind for mistake in found if mistake.about_patient}
    rows = [
        Row(
            patient.id,
            [
                patient.tag,
                category_cell(truth.plan, patient.category),
                joined(patient.profile, patient.complaint, by=" "),
                results.get(patient.tag, "correct"),
                f"{seconds[patient.id]:.0f}",
                f"{keys[patient.id]:.0f}",
            ],
        )
        for patient in sorted(truth.patients, key=lambda patient: patient.category.rank)
        if patient.id in seconds
    ]
    columns = [
        *(Column("Tag"), Column("Triage"), Column("Patient", wraps=True)),
        Column("Final record"),
        *(Column("Seconds", number=True), Column("Keys", number=True)),
    ]
    return Table("Time and keys for each patient", columns, rows)


def _cut_to_a_page(tables: Sequence[Table]) -> Iterator[Table]:
    """Mistakes come first, and each takes the room of two rows because it wraps."""
    room = _ROWS_ON_A_PAGE
    for place, table in enumerate(tables):
        height = 1 if table.columns[0].heading == "Tag" else 2
        shown = max(2, (room - 4 * len(tables[place + 1 :])) // height)
        room -= min(shown, len(table.rows)) * height + 2
        cut = f" (first {shown} of {len(table.rows)})" if shown < len(table.rows) else ""
        yield replace(table, title=table.title + cut, rows=table.rows[:shown])
