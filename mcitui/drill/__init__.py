"""Simulated incidents: practice drills, rehearsals of a plan, and the demo.

`scenario` invents an incident from a seed, and `simulator` plays it as radio calls. `practice` and
`debrief` put a person at the keyboard; `rehearsal` takes every suggestion instead.
"""
