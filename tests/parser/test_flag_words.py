import pytest
from msgspec.structs import replace

from mcitui.plans.schema import PlanFlag
from tests.scenario import Scenario, built_in


@pytest.mark.parametrize(
    ("line", "is_child"),
    [
        ("3310 yellow small boy, wrist", True),
        ("3310 y toddler scalp cut", True),
        ("3310 red infant", True),
        ("3310 y 28f baby is with her", False),
        ("3310 y wrist, child is with her", False),
        ("3310 y girl about 25", False),
    ],
)
def test_a_patient_called_a_child_is_routed_as_one_unless_an_age_says_otherwise(line, is_child):
    scene = Scenario()
    scene.type(line)
    assert ("ped" in scene["3310"].flags) is is_child


@pytest.mark.parametrize(
    ("line", "prompt"),
    [
        ("3310 r 70f stroke, left weakness", "+cva"),
        ("3310 r 70f possible CVA", "+cva"),
        ("3310 r 40m burns to both arms", "+burn"),
        ("3310 r 40m no burns", ""),
        ("3310 g 40m burn on thumb", ""),
        ("3310 r 70f stroke +cva", ""),
    ],
)
def test_a_complaint_that_names_a_flag_prompts_for_it(line, prompt):
    scene = Scenario(replace(built_in("iowa-county"), flags=(PlanFlag(key="cva", name="Stroke"),)))
    prompts = [warning for warning in scene.type(line).warnings if "type 3310 +" in warning]
    assert [prompt in warning for warning in prompts] == [True] * bool(prompt)
