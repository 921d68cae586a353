"""The table of subcommands."""

from typer import Typer

from mcitui.cli import doctor, drill, export, imports, incidents, opening, plans, sharing, triage

app = Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
app.callback(invoke_without_command=True)(opening.start)
for command in (
    drill.demo,
    drill.drill,
    incidents.new,
    opening.open_,
    incidents.enter,
    incidents.status,
    export.export,
    export.print_,
    imports.import_,
    imports.reconcile,
    sharing.merge,
    sharing.join,
    sharing.board,
    triage.triage,
    doctor.doctor,
):
    app.command(command.__name__.removesuffix("_"))(command)
plans.commands.command()(imports.hospitals)
plans.commands.command("try")(drill.try_plan)
app.add_typer(plans.commands, name="plan")
