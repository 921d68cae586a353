"""A fictional bus crash in mid-flow, made by typing real lines on a clock that runs fast."""

from datetime import datetime, timedelta
from pathlib import Path

from mcitui.common.errors import InputError
from mcitui.plans import loader
from mcitui.session import IncidentSession

NAME = "I-80 bus rollover"
HINT = "Try it: 4890 r 52m crush injury · then 4890 > m18 · F1 lists everything"
LASTED = timedelta(minutes=32)

# Each line, under the minute of the incident in which it is typed.
SCRIPT = {
    0: [
        '/assign ic "D. Whitlock" agency="Williamsburg Fire"',
        "/set nature Charter bus on its side",
        "/set location I-80 westbound at mile 220",
        "/estimate 25 red=5 yellow=8",
    ],
    1: ["/mci declared", "/alarm", "/box 220", "/report size-up", "/notified dispatch"],
    2: [
        '/me "J. Ortiz" agency="Iowa County EMS"',
        '/assign triage "P. Lindgren"',
        '/assign treatment "S. Nguyễn"',
        "/set hazards Diesel on the shoulder; traffic",
        "/set staging Exit 220 on-ramp",
        "/set command Engine 1, east of the bus",
        "/request 8 als eta=15 from=Dispatch",
        "/request 1 bus eta=20 from=Dispatch",
    ],
    3: ["/notified warn", "/notified hospitals", "/notified uihc", "/tick transport 1"],
    4: ['4861 r 34f chest wound name="Ana Ruiz" family=ruiz', "4862 r 58m head injury"],
    5: ["4863 y 61m femur fracture", "4864 b 70m", "/unit M12 als", "/unit M14 als"],
    6: ["4865 y 45f pelvic pain", "4866 r 7m head injury family=ruiz", "/unit A21 bls"],
    7: ["4867 y 29m open wrist", "4868 y 52f back pain", "/tick transport 2"],
    9: ["4871..4882 g", "4871 19f cut hand", "4872 22m sore neck", "4873 67f bruised ribs"],
    10: ["4861 > m12 eta=25", "4874 31m scalp cut", "4875 12f abrasions", "4876 40f ankle"],
    12: ["4862 > m14 eta=30", "/unit M15 als", "/unit M16 als", "/unit A22 bls"],
    14: ["4866 > m15 eta=25", "? y 40m confused", "4869 y 38f burns to both arms +burn"],
    16: ["4863 > a21 eta=12", "/log Both westbound lanes closed by the state patrol"],
    18: ["4865 r +unstable", "4865 > m16 eta=28", "/morgue 4864 in place"],
    20: ["4867,4871 > a22 eta=15", "/unit B1 bus", "/unit M17 als"],
    22: ["4872..4877 > b1 eta=20", "/release 4878 ama"],
    24: ["/beds UIHC 3 5 10", "/beds MCR 2 4 8", "/beds STL 2 3 6", "/beds MMH 0 2 6"],
    26: ["4870 r 63f short of breath", "4883 y 16m knee", "/divert STL"],
    28: ["/arrived A21", "/unit M18 als", "/count y 4", "/report can"],
    30: ["4884 g 55m dazed"],
}


def create(path: Path, now: datetime) -> None:
    started = moment = now - LASTED
    plan = loader.load("iowa-county")
    with IncidentSession.create(path, plan, name=NAME, drill=True, clock=lambda: moment) as session:
        for minute, lines in SCRIPT.items():
            moment = started + timedelta(minutes=minute)
            for outcome in session.enter_all(lines):
                if isinstance(outcome, InputError):
                    raise outcome
