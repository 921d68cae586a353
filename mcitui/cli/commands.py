"""The table of subcommands."""

from typer import Typer

from mcitui.cli import doctor, incidents, laptops, lists, opening, paper, plans

app = Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
app.callback(invoke_without_command=True)(opening.start)
for command in (
    opening.demo,
    incidents.new,
    opening.open_,
    incidents.enter,
    incidents.status,
    paper.export,
    paper.print_,
    lists.import_,
    lists.reconcile,
    laptops.merge,
    laptops.join,
    laptops.board,
    incidents.triage,
    doctor.doctor,
):
    app.command(command.__name__.removesuffix("_"))(command)
plans.commands.command()(lists.hospitals)
app.add_typer(plans.commands, name="plan")
