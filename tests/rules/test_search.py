import pytest

from mcitui.rules.search import search_patients, whereabouts
from tests.rules.scenes import scene


@pytest.fixture(scope="module")
def crash():
    return scene(
        "iowa-county",
        "/unit medic12 als",
        "/unit medic1 als",
        '5101 r 6f head injury name="Zoë D\u2019Angelo" band=W77 notes="pink coat"',
        '5102 y 41m femur name="Søren Núñez"',
        '5103 g 34f name="Katherine Green"',
        '5104 y 72m name="Michał Van der Berg"',
        "5105 g 8mo",
        "5106 r 9m +burn",
        "5101 > medic12 uihc",
        "5102 > medic1 stl",
        "/release 5103 ama",
    )


def found(crash, query):
    result = search_patients(crash.incident, query)
    return [[int(patient.tag) - 5100 for patient in group] for group in (result.exact, result.near)]


@pytest.mark.parametrize(
    ("query", "patients"),
    [
        ("5104", [4]),
        ("106", [6]),
        ("w77", [1]),
        ("zoe", [1]),
        ("dangelo", [1]),
        ("D'Angelo, Zoe", [1]),
        ("d angelo", [1]),
        ("soren nunez", [2]),
        ("michal vanderberg", [4]),
        ("6 year old girl", [1]),
        ("my six-year-old daughter", [1]),
        ("little girl in a pink coat", [1]),
        ("forty one y/o male", [2]),
        ("41M", [2]),
        ("man in his 70s", [4]),
        ("8 month old", [5]),
        ("baby", [5]),
        ("kids", [1, 5, 6]),
        ("boy burn", [6]),
        ("reds waiting", [6]),
        ("green", [3, 5]),
        ("refused", [3]),
        ("medic 12", [1]),
        ("m1", [2]),
        ("university", [1]),
        ("Saint Luke's", [2]),
        ("st lukes", [2]),
    ],
)
def test_a_patient_is_found_by_whatever_the_caller_knows(crash, query, patients):
    assert found(crash, query)[0] == patients


@pytest.mark.parametrize(
    ("query", "nearest"),
    [
        ("cathryn", 3),
        ("nunes", 2),
        ("7 year old girl", 1),
        ("girl named Emma", 1),
        ("5140", 4),
        ("luke", 2),
        ("katie", 3),
    ],
)
def test_with_no_exact_match_the_nearest_come_apart(crash, query, nearest):
    exact, near = found(crash, query)
    assert (exact, near[0]) == ([], nearest)


@pytest.mark.parametrize("query", ["", "?", "washington"])
def test_nobody_is_near_what_nobody_resembles(crash, query):
    assert found(crash, query) == [[], []]


def test_every_name_of_a_hospital_finds_its_patients():
    for code, place in scene("iowa-county").incident.hospitals.items():
        sent = scene("iowa-county", "5101 g", "5102 g", f"5102 > m1 {code}")
        hospital = place.hospital
        for name in filter(None, (code, hospital.name, hospital.short, *hospital.aliases)):
            assert found(sent, name)[0] == [2], name


def test_whereabouts_say_where_and_since_when():
    drill = scene("iowa-county", "1 r", "2 g", "3 b")
    assert whereabouts(drill.incident, drill["1"]) == "on scene since 1400"
    drill.wait(5)
    drill.type("1 > pov uihc", "/release 2 ama")
    assert [whereabouts(drill.incident, drill[tag]) for tag in "123"] == [
        "en route to UIHC in a private vehicle since 1405",
        "refused transport at 1405",
        "dead on scene since 1400",
    ]
    drill.wait(20)
    drill.type("/arrived 1")
    assert whereabouts(drill.incident, drill["1"]).startswith("at UIHC since 1425")
