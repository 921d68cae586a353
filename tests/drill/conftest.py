import pytest

from mcitui.drill import debrief, practice, progress
from mcitui.session import IncidentSession
from mcitui.worksheets.sheet import Fields
from tests.scenario import built_in


class Trainee:
    def __init__(self, path):
        self.path = path
        self.drill = practice.Practice(IncidentSession.open(path), progress.load(path))

    def type(self, *lines):
        for line in lines:
            self.drill.session.enter(line)
            self.drill.update(seconds=4)

    def answer_until(self, wanted=lambda call: False):
        """Type each hint, stopping at the first call that is wanted."""
        while not (self.drill.ended or wanted(self.drill.call)):
            call = self.drill.call
            self.type(*self.drill.lines())
            assert self.drill.ended or self.drill.call is not call, self.drill.remark
        return self.drill.call

    def reopen(self):
        self.drill.session.close()
        self.__init__(self.path)

    @property
    def mistakes(self):
        return list(debrief.mistakes(self.drill, self.drill.session.incident))

    @property
    def summary(self):
        block = next(b for b in debrief.sheet(self.drill).blocks if isinstance(b, Fields))
        return {field.label: field.value for field in block.fields}


@pytest.fixture
def trainee():
    made = []

    def start(plan="iowa-county", patients=12, seed=1, pace=0):
        made.append(Trainee(practice.create(built_in(plan), progress.new(patients, seed, pace))))
        return made[-1]

    yield start
    for one in made:
        one.drill.session.close()
