"""Whatever is typed gives a refusal, or an entry that the file takes. The app previews each key."""

import re
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mcitui.common.errors import InputError
from mcitui.common.text import clean
from mcitui.incident import Incident
from mcitui.parser import COMMANDS
from mcitui.parser.completion import completions
from mcitui.parser.line import bind
from mcitui.store import IncidentFile
from tests.parser import typist
from tests.scenario import Scenario

SCENE = [
    "4869 r 34f > m12 uihc",
    "4870 g > m14 mmh",
    "/arrived 4870",
    "E10004871 b",
    "? y",
    "/unit A1 als",
    "A1 g!",
    "/request 2 als",
]
AWKWARD = """
    4869 4870 4871 U1 A1 0 1 34 999 99999999 1000001 -1 2.5 1e9 ² ٣ ß İ r m x black 34f 6mo
    > ? ! , .. " "" = @ / + - # * ~ ]C0 m12 pd uihc mercy all any start als yes +ped -burn
    @1402 @2026-03-08T02:30 @2199-12-31T23:59-23:59 @2000-01-01T00:00+23:59
"""
KEYS = sorted({f"{param.name}=" for each in COMMANDS.values() for param in each.params})
pieces = st.one_of(
    st.sampled_from(AWKWARD.split()),
    st.sampled_from([*AWKWARD.split(), *KEYS, *(f"/{name}" for name in COMMANDS)]),
    st.text(max_size=4),
)
words = st.lists(pieces, min_size=1, max_size=2).map("".join)
MANY = settings(max_examples=settings().max_examples * 5)


@pytest.fixture(scope="module")
def scene():
    drill = Scenario()
    drill.type(*SCENE)
    return drill


@pytest.fixture(scope="module")
def attempt(scene, tmp_path_factory):
    file = IncidentFile.create(tmp_path_factory.mktemp("fuzz") / "bus.json", scene.header)

    def attempt(line, scanned="", save=True):
        stem, _ = completions(scene.incident, line)
        assert line.startswith(stem)
        scene.builder.scanned = scanned
        try:
            reading = scene.preview(line)
        except InputError as refusal:
            assert str(refusal)
            return
        assert reading.text
        if reading.entry and save:
            file.append([reading.entry])
            after = Incident(scene.header, [*scene.entries, reading.entry])
            assert all(after.find(tag) for tag in reading.tags) or re.search(
                "(?i)/undo|/strike", line
            )

    yield attempt
    file.close()


@MANY
@given(st.lists(words, max_size=7).map(" ".join) | st.text(), st.sampled_from(["", "4869"]))
def test_any_line_at_all(attempt, line, scanned):
    attempt(line, scanned)


@MANY
@given(st.randoms(), st.lists(st.tuples(st.integers(0, 9), words), min_size=1, max_size=2))
def test_a_good_line_with_a_word_or_two_changed(attempt, scene, random, changes):
    typed = typist.any_line(scene.incident, random.choice).split()
    for place, word in changes:
        place %= len(typed) + 1
        typed[place : place + random.randint(0, 1)] = [word]
    attempt(" ".join(typed))


@pytest.mark.parametrize("name", [None, *typist.ARGUMENTS])
def test_every_prefix_of_a_good_line(attempt, scene, name):
    choose = Random(name or "").choice
    if name:
        lines = [typist.command_line(scene.incident, choose, name) for _ in range(4)]
        lines.append(COMMANDS[name].example)
    else:
        lines = [typist.patient_line(scene.incident, choose) for _ in range(60)]
    for line in lines:
        for length in range(len(line) + 1):
            attempt(line[:length], save=False)


texts = (words | st.lists(words, max_size=4).map(" ".join)).map(lambda text: clean(text).strip())


@st.composite
def forms(draw):
    command = draw(st.sampled_from([each for each in COMMANDS.values() if each.params]))
    fields = {
        param.name: st.sampled_from(["yes", "no"]) if param.kind == "flag" else texts
        for param in command.params
    }
    return command, draw(st.fixed_dictionaries({}, optional=fields))


@MANY
@given(forms())
def test_a_forms_line_is_read_back_as_the_forms_values(attempt, scene, form):
    command, values = form
    line = command.compose(values)
    blank = {param.name for param in command.params if param.positional}
    expected = {name: value for name, value in values.items() if value or name not in blank}
    assert bind(scene.builder.context(scene.now), clean(line)) == (command, expected)
    attempt(line)


SPOKEN = """
    4869 4870 5120 12 3 red green r m black dead 34f male medic m12 amb bus pov uihc mercy to at on
    with and not if now was left arrived refused released staged divert beds all more untagged , .
    > ? tag pt eta 1402 wrong need where chest mom thru ;;
"""


@MANY
@given(st.lists(st.sampled_from(SPOKEN.split()), min_size=1, max_size=9).map(" ".join))
def test_any_order_of_a_medics_words(attempt, line):
    attempt(line, save=False)
