"""The command that controls a practice drill."""

from mcitui.parser.commands.spec import Group, Param

GROUP = Group("Practice drill")

CONTROLS = ("hint", "skip", "calls", "pause", "resume", "pace", "end", "debrief", "print")

GROUP.action(
    "/drill pause",
    "In a practice drill: hint, skip, calls, pause, resume, pace, end, debrief or print",
    Param("control", "What to do", "pause", choices=CONTROLS),
    Param("seconds", "For pace: seconds per call (0 waits for you)", "20", optional=True),
    keywords="practice training hint skip pause resume debrief",
)
