"""A file past a limit is refused before the TOML parser, which such files slow down, sees it."""

import tomllib

import pytest

from mcitui.common.errors import McituiError
from mcitui.plans import loader

HEAD = 'id = "ours"\nname = "Ours"\n'


def read(tmp_path, text):
    path = tmp_path / "ours.toml"
    path.write_text(HEAD + text, encoding="utf-8")
    return loader.read(path)


PAST_A_LIMIT = {
    "a dotted key": ("a." * 20_000 + "a = 1", "Line 3 has a key of more than 4"),
    "quoted parts": ('"a" . ' * 20_000 + "a = 1", "dotted parts"),
    "a heading": ("[" + "a." * 20_000 + "a]", "dotted parts"),
    "an inline table": ('x = """\n"""\ny = {' + "a." * 20_000 + "a = 1}", "Line 5"),
    "nested lists": ("x = " + "[" * 5_000, "nested"),
    "nested tables": ("x = " + "{a = " * 5_000, "nested"),
    "many tables": ("".join(f"[a{n}.b.c]\n" for n in range(2_000)), "different keys"),
    "many brackets": ("routes = [" + "{}," * 200_000 + "]", "brackets"),
    "many numbers": ("x = [" + "1," * 5_000 + "]", "numbers"),
    "a long number": ("format = 0x" + "f" * 9_000, "digits"),
}


@pytest.mark.parametrize("kind", PAST_A_LIMIT)
def test_it_is_refused_unparsed(tmp_path, monkeypatch, kind):
    text, message = PAST_A_LIMIT[kind]
    monkeypatch.delattr(tomllib, "loads")
    with pytest.raises(McituiError, match=message):
        read(tmp_path, text)


def test_a_letter_under_thousands_of_accents_is_refused(tmp_path):
    with pytest.raises(McituiError, match="accents"):
        read(tmp_path, 'title = "a' + "\\u0301\\u0316" * 2_000 + '"')


@pytest.mark.parametrize("quote", ['"', "'", '"""', "'''"])
def test_text_and_comments_may_hold_anything(tmp_path, quote):
    text = "a.b.c.d.e.f # " + "[" * 50 + "9" * 200
    plan = read(tmp_path, f"# it's {text}\ntitle = {quote}{text}{quote}\nlabels.words.red = ['x1']")
    assert plan.title == text
