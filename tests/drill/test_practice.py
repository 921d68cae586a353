import pytest
from pypdf import PdfReader

from mcitui.common.errors import McituiError
from mcitui.drill import debrief, progress
from mcitui.model import Status
from mcitui.output import files
from mcitui.rules.loads import next_load
from mcitui.worksheets import formatting
from tests.scenario import PLANS


def kind(name):
    return lambda call: call.kind == name


def starts(text):
    return lambda call: any(item.line.startswith(text) for item in call.items)


@pytest.mark.parametrize("plan", PLANS)
def test_typing_every_hint_gives_a_clean_debrief(trainee, plan):
    user = trainee(plan, seed=3)
    user.answer_until()
    assert user.mistakes == []
    assert user.summary["Patients"] == "12 of 12 recorded correctly"
    assert not any(decision.faults for decision in user.drill.decisions)


def test_the_first_five_calls_teach_and_the_sixth_waits_to_be_asked(trainee):
    user, taught = trainee(), []
    for _ in range(5):
        taught.append(user.drill.call.kind)
        assert user.drill.coaching().endswith(f"\nType: {user.drill.lines()[0]}")
        user.type(*user.drill.lines())
    assert taught == ["size-up", "patient", "unit", "order", "group"]
    assert user.drill.coaching() == ""
    user.drill.turn.hinted = True
    assert user.drill.coaching() == "Type: /mci declared"


def test_a_call_waits_until_the_record_agrees_and_says_what_differs(trainee):
    user = trainee()
    call = user.answer_until(kind("patient"))
    tag, _, profile, *_ = user.drill.lines()[0].split()
    user.drill.update(seconds=3600)
    user.type("/log something else")
    assert user.drill.remark == f"Still to record: {tag}."
    user.type(f"{tag} y {profile}")
    assert user.drill.remark == f"For {tag} you have YELLOW. The call said RED."
    assert user.drill.call is call
    user.type(f"{tag} r")
    assert user.drill.call is not call
    assert user.summary["Second tries"] == f"{tag} (YELLOW instead of RED)"


def test_a_mistake_that_was_skipped_past_is_in_the_debrief(trainee):
    user = trainee()
    user.answer_until(kind("patient"))
    tag, _, profile, *_ = user.drill.lines()[0].split()
    user.type(f"{tag} g {profile}")
    user.drill.skip()
    user.type(f"{tag} r")
    user.answer_until()
    assert user.summary["Left wrong"] == f"{tag} (GREEN instead of RED)"
    assert "No mistakes" not in user.summary["Next time"]


def test_a_mistyped_tag_is_pointed_out(trainee):
    user = trainee()
    user.answer_until(kind("patient"))
    tag = user.drill.lines()[0].split()[0]
    user.type("777 r")
    assert user.drill.remark == (
        f"No call mentioned 777. Ctrl+Z undoes a typo. Still to record: {tag}."
    )


def test_other_words_and_another_sound_hospital_are_no_fault(trainee):
    user = trainee()
    user.answer_until(kind("patient"))
    tag, _, profile, *_ = user.drill.lines()[0].split()
    user.type(f"{tag} immediate", f"{tag} {profile} badly hurt")
    unit = f"m{user.drill.lines()[0].split()[2]}"
    user.type(f"/unit {unit} als")
    assert user.drill.lines()[0].endswith("UIHC")
    user.type(f"{tag} > {unit} stl")
    assert user.drill.simulator.truth.find(tag).destination == "STL"
    user.drill.end()
    assert user.mistakes == []
    assert user.summary["Patients"].startswith("1 of 1 recorded correctly")
    assert (
        user.summary["Your loads"]
        == "1 of 1 within the plan, 1 of those different from the suggestion"
    )


def test_a_red_sent_to_a_small_hospital_is_a_fault_until_it_is_undone(trainee):
    user = trainee()
    user.answer_until(kind("order"))
    right = user.drill.lines()[0]
    user.type(right.replace("UIHC", "MMH"))
    [decision] = user.drill.decisions
    assert "Marengo" in decision.faults[0]
    assert decision.suggested.hospital == "UIHC"
    assert "breaks the plan" in user.drill.coaching()
    user.type("/undo")
    assert user.drill.simulator.truth.patients[0].status is Status.ON_SCENE
    user.type(right)
    user.answer_until()
    assert user.mistakes == []
    assert not any(decision.faults for decision in user.drill.decisions)


def test_the_debrief_finds_the_missed_the_wrong_the_doubled_and_the_invented(trainee):
    user = trainee(patients=40)
    user.answer_until(kind("patient"))
    right = user.drill.lines()[0]
    user.type(f"{right.split()[0]} r 99f", "77777 y")
    user.drill.skip()
    user.answer_until(starts("/retag"))
    _, _, new_tag = user.drill.lines()[0].split()
    user.type(f"{new_tag} g")
    user.drill.skip()
    user.answer_until(kind("patient"))
    missed = user.drill.lines()[0]
    user.drill.skip()
    user.drill.end()
    found = {(mistake.kind, mistake.subject): mistake.line for mistake in user.mistakes[::-1]}
    assert found["wrong", right.split()[0]] == right
    assert found["doubled", new_tag].startswith("/retag")
    assert found["missed", missed.split()[0]] == missed
    assert ("extra", "77777") in found


def test_a_timed_call_passes_and_can_still_be_recorded_late(trainee):
    user = trainee(pace=10)
    size_up = user.drill.lines()[0]
    user.drill.update(seconds=9)
    assert user.drill.call.kind == "size-up"
    user.drill.update(seconds=1)
    assert (user.drill.call.kind, user.drill.seconds_left) == ("patient", 10)
    user.type(size_up)
    user.drill.end()
    assert user.mistakes == []
    assert user.summary["Calls"] == "0 of 1 recorded before the next"


def test_a_drill_that_is_left_resumes_at_the_same_call_with_the_same_history(trainee):
    user = trainee()
    user.answer_until(kind("order"))
    user.type(user.drill.lines()[0].replace("UIHC", "MMH"))
    user.answer_until(kind("order"))
    user.drill.skip()
    before = user.drill
    user.reopen()
    assert progress.unfinished()[0] == user.path
    assert (user.drill.calls, user.drill.decisions) == (before.calls, before.decisions)
    assert user.drill.session.now() == before.session.now()
    user.drill.end()
    assert progress.unfinished() is None


def test_fixing_the_record_after_the_end_does_not_change_the_debrief(trainee):
    user = trainee()
    user.answer_until(kind("patient"))
    line = user.drill.lines()[0]
    user.drill.skip()
    user.drill.end()
    user.type(line)
    assert user.summary["Patients"].startswith("0 of 1 recorded correctly; 1 missed")


def test_a_damaged_or_foreign_progress_file_is_explained(trainee):
    user = trainee()
    user.drill.turn.speech = "what another version said"
    user.drill.save()
    with pytest.raises(McituiError, match="another version"):
        user.reopen()
    next(user.path.parent.glob("*.progress")).write_bytes(b"\0\0")
    with pytest.raises(McituiError, match="damaged"):
        progress.unfinished()


@pytest.mark.parametrize("careless", [False, True])
def test_the_printed_debrief_is_one_page_however_much_went_wrong(trainee, tmp_path, careless):
    user = trainee(patients=40 if careless else 12)
    while careless and not user.drill.ended:
        call, lines = user.drill.call, user.drill.lines()
        if user.drill.call.kind == "order":
            user.type(f"{lines[0].rpartition(' ')[0]} VADM")
        elif user.drill.call.kind in ("unit", "patient"):
            user.type(*lines)
        if user.drill.call is call and not user.drill.ended:
            user.drill.skip()
    user.answer_until()
    session = user.drill.session
    [pdf] = files.save(
        [debrief.sheet(user.drill, one_page=True)],
        formatting.letterhead(session.incident, session.now()),
        name="debrief",
        format="pdf",
        folder=tmp_path,
    )
    [page] = PdfReader(pdf).pages
    assert ("Loads that broke the plan" in page.extract_text()) == careless
    assert "Reviewed by" in page.extract_text()


def test_sending_loads_before_being_asked_is_no_fault(trainee):
    user, early = trainee(patients=20), 0
    while user.answer_until(kind("unit")) and not user.drill.ended:
        user.type(*user.drill.lines())
        load = next_load(user.drill.session.incident)
        if load and load.unit and user.drill.call.kind in ("patient", "unit"):
            user.type(load.line)
            early += 1
    assert early
    assert user.mistakes == []
    assert not any(decision.faults for decision in user.drill.decisions)


def test_the_untagged_patient_may_have_any_id(trainee):
    user = trainee()
    user.answer_until(starts("? "))
    [line] = user.drill.lines()
    user.type("? black", "/undo", line)
    [retag] = user.drill.lines()
    assert retag.startswith("/retag U2 ")
    user.answer_until()
    assert user.mistakes == []


def test_tallying_the_untagged_patient_again_under_their_tag_doubles_them(trainee):
    user = trainee()
    call = user.answer_until(starts("/retag U1"))
    tag = call.items[0].line.split()[-1]
    user.type(f"{tag} yellow")
    assert user.drill.lines() == [f"/same U1 {tag}"]
    user.drill.skip()
    user.drill.end()
    assert [(mistake.kind, mistake.subject) for mistake in user.mistakes] == [("doubled", tag)]
