"""Hypothesis strategies for plans, patients and what hospitals report."""

from hypothesis import strategies as st
from msgspec.structs import replace

from mcitui.model import Hospital
from mcitui.plans.schema import ALL_COLORS, BUILT_IN_GROUPS, Loads, PlanFlag, Route, Routing
from tests.scenario import built_in

# For a plan that lists no hospitals.
ADDED = (
    '/hospital AA "Alder" trauma=1',
    '/hospital BB "Birch" trauma=2 +burn',
    '/hospital CC "Cedar" +children-only',
    '/hospital DD "Dogwood" +shelter',
    '/hospital EE "Elm"',
)
CODES = ("AA", "BB", "CC", "DD", "EE")
FLAGS = ("burn", "unstable", "ped", "decon")

rarely = st.sampled_from([False, False, False, True])
minutes = st.sampled_from([5, 20, 36, 60, 130])
patients = st.tuples(
    st.sampled_from(["r", "r", "y", "g", "gray"]),
    st.sampled_from(["3y", "14f", "15m", "70f", ""]),
    st.sampled_from(["", "", "family=ruiz", *(f"+{flag}" for flag in FLAGS)]),
).map(" ".join)


def news_of_a_hospital(code):
    beds = st.sampled_from(["0 0 0", "0 0 0", "1 2 ?", "2 0 1", "? any 5"])
    return st.tuples(
        st.none() | beds.map(f"/beds {code} {{}}".format),
        st.none() | minutes.map(f"/hospital {code} minutes={{}}".format),
        st.sampled_from(
            [None, None, None, f"/divert {code}", f"/closed {code}", f"/self {code} 4"]
        ),
    ).map(lambda lines: list(filter(None, lines)))


@st.composite
def hospitals(draw, code):
    ages = draw(st.sampled_from([{}, {}, {"ped"}, {"children_only"}, {"adults_only"}]))
    return Hospital(
        code=code,
        name=f"Hospital {code}",
        trauma=draw(st.none() | st.integers(1, 4)),
        helipad=draw(st.none() | st.booleans()),
        burn=draw(rarely),
        minutes=draw(st.none() | minutes),
        **dict.fromkeys(ages, True),
    )


names = st.lists(st.sampled_from([*CODES, *BUILT_IN_GROUPS]), min_size=1, max_size=3).map(tuple)
routes = st.builds(
    Route,
    colors=st.lists(st.sampled_from(ALL_COLORS), min_size=1, unique=True).map(tuple),
    to=names,
    then=st.lists(names, max_size=2).map(tuple),
    before_poll=st.just(()) | names,
    children=rarely,
    unstable=rarely,
    by_air=rarely,
    flags=st.just(()) | st.tuples(st.sampled_from(FLAGS)),
    stay_when_full=rarely,
    order=st.sampled_from(["evenly", "nearest", "far-then-inward"]),
    ties=st.sampled_from([None, "nearest", "farthest"]),
    spare_those_with_reds=rarely,
)


@st.composite
def plans(draw):
    return replace(
        built_in("generic"),
        hospitals=tuple(draw(hospitals(code)) for code in CODES),
        routes=tuple(draw(st.lists(routes, min_size=1, max_size=5))),
        routing=Routing(polled_only=draw(st.booleans()), farthest_after_first_wave=draw(rarely)),
        loads=Loads(red_alone=draw(st.booleans()), patients=draw(st.none() | st.integers(1, 3))),
        flags=(PlanFlag(draw(st.sampled_from(FLAGS)), first=draw(rarely), hold=draw(rarely)),),
    )
