"""Every command, by name."""

from typing import Annotated

import typer

from loadcomp.basics.version import VERSION
from loadcomp.cli import (
    bundle,
    calibrate,
    check,
    decode,
    demo,
    doctor,
    estimate,
    forecast,
    incline,
    init,
    install,
    live,
    log,
    pair,
    probe,
    replay,
    report,
    schema,
    trip,
    verify,
    vessel,
)

app = typer.Typer(
    add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None
)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"loadcomp {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """An onboard loading computer for fishing vessels. Try: loadcomp demo"""


# Amounts may be negative, so a leading minus is not taken for an option.
_SIGNED_AMOUNTS = {"ignore_unknown_options": True}

app.command()(demo.demo)
app.command()(init.init)
app.command()(vessel.vessel)
app.command()(check.check)
app.command()(verify.verify)
app.command()(incline.incline)
app.command()(report.report)
app.command()(live.serve)
app.command()(live.watch)
app.command()(live.status)
app.command("set", context_settings=_SIGNED_AMOUNTS)(live.set_)
app.command()(live.lift)
app.command()(live.flood)
app.command()(trip.trip)
app.command()(forecast.forecast)
app.command()(live.undo)
app.command("ack")(live.acknowledge)
app.command()(pair.pair)
app.command()(log.log)
app.command()(probe.probe)
app.command()(calibrate.calibrate)
app.command()(decode.decode)
app.command()(replay.replay)
app.command()(estimate.estimate)
app.command()(schema.schema)
app.command()(doctor.doctor)
app.command()(bundle.bundle)
app.command()(install.install)
