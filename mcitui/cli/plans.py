"""Commands for plans: `mcitui plan list|show|new|check`."""

import re
from itertools import islice
from pathlib import Path
from typing import Annotated

from typer import Argument, Option, Typer

from mcitui.cli.console import warn
from mcitui.common.errors import McituiError
from mcitui.common.text import clean, plural

commands = Typer(help="List, read, write and check MCI plans.", no_args_is_help=True)

_MOST_WARNINGS = 20

NameOrPath = Annotated[str, Argument(metavar="NAME_OR_PATH", help="A plan's name, or its file.")]


@commands.command("list")
def list_plans() -> None:
    """List the built-in plans and your own."""
    from mcitui.common import settings
    from mcitui.plans import loader

    for key, name, trouble, _ in loader.available():
        broken = " (cannot be used: `mcitui plan check` says why)" if trouble else ""
        print(clean(f"{key:14} {name}{broken}"))
    print(f"\nYour own plans go in {settings.plans_folder()}")


@commands.command()
def show(plan: NameOrPath) -> None:
    """Say what a plan does."""
    from mcitui.plans import describe, loader

    print("\n".join(describe.lines(loader.load(plan))))


@commands.command()
def new(
    name: Annotated[
        str, Argument(metavar="NAME_OR_PATH", help="A name, for your plans folder; or a file.")
    ] = "my-plan",
    source: Annotated[
        str, Option("--from", metavar="PLAN", help="Copy this plan in place of the starter.")
    ] = "",
) -> None:
    """Write a plan file to fill in. It never overwrites."""
    from mcitui.common import settings
    from mcitui.plans import loader

    path = Path(name)
    bare = path.name == name and path.suffix.lower() not in (".toml", ".txt")
    key = "-".join(re.findall(r"[^\W_]+", (name if bare else path.stem).lower()))
    if not key:
        raise McituiError("A plan needs a name, as in `mcitui plan new story-county`.")
    if bare and key in loader.built_in():
        raise McituiError(f"{key} is built in. For a copy: mcitui plan new my-{key} --from {key}")
    path = settings.plans_folder() / f"{key}.toml" if bare else path
    if source:
        loader.load(source)  # a broken plan is refused, not copied
    text = loader.text_of(loader.locate(source) if source else loader.BUILT_IN / "starter.txt")
    for field, value in (("id", key), ("name", key.replace("-", " ").title())):
        text = re.sub(rf'(?m)^{field} *= *"[^"\n]*"', f'{field} = "{value}"', text, count=1)
    _write_new(path, text)
    print(f"Wrote {path}")
    check_it = key if bare else f'"{path}"'
    print(f"Fill it in with any text editor, then run: mcitui plan check {check_it}")


@commands.command()
def check(
    plans: Annotated[
        list[str] | None, Argument(metavar="[NAME_OR_PATH]...", help="Default: every plan.")
    ] = None,
) -> None:
    """Look for mistakes in a plan file, and say how to fix them."""
    from mcitui.plans import loader
    from mcitui.rules.plan_warnings import likely_mistakes

    errors = []
    for name in plans or [listing.key for listing in loader.available()]:
        try:
            plan = loader.load(name)
        except McituiError as error:
            errors.append(str(error))
            continue
        parts = {"level": plan.levels, "hospital": plan.hospitals, "route": plan.routes}
        holds = ", ".join(plural(len(items), noun) for noun, items in parts.items())
        warnings = [f"Warning: {text}" for text in islice(likely_mistakes(plan), _MOST_WARNINGS)]
        but = f" It can be used, but has {plural(len(warnings), 'warning')}." if warnings else ""
        print(f"OK {clean(name)}: {plan.name}, with {holds}.{but}", flush=True)
        warn(*warnings)
    if errors:
        raise McituiError("\n\n".join(errors))


def _write_new(path: Path, text: str) -> None:
    try:
        if path.exists():
            raise McituiError(f"{path} already exists, and was left alone. Choose another name.")
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("x", encoding="utf-8") as file:
            file.write(text)
    except OSError as error:
        raise McituiError(f"Cannot write {path}: {error.strerror}.") from error
