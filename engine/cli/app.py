"""The commands put together, and errors turned into messages and exit statuses."""

import sys
import time
from collections.abc import Callable, Sequence
from typing import Annotated

import typer

from ..case.problems import HubshiftError, InputError, NoPlanError
from . import blocktime, cases, depeak, outputs, packages, reoptimize, route, simulate, study
from .dashboard import serve

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
COMMANDS: dict[str, Callable[..., None]] = {
    "sample": cases.sample,
    "check": cases.check,
    "import": cases.import_case,
    "reoptimize": reoptimize.reoptimize,
    "packages": packages.packages,
    "accept": packages.accept,
    "depeak": depeak.depeak,
    "route": route.route,
    "blocktime": blocktime.blocktime,
    "simulate": simulate.simulate,
    "study": study.study,
    "bound": outputs.bound,
    "report": outputs.report,
    "export": outputs.export,
}
for name, command in COMMANDS.items():
    app.command(name)(command)


@app.callback(invoke_without_command=True)
def dashboard(
    context: typer.Context,
    host: Annotated[
        str | None, typer.Option(help="Serve a room on this address; each visitor gets a private workspace.")
    ] = None,
    port: Annotated[int | None, typer.Option(min=1, max=65535, help="Default: the first free one from 8501.")] = None,
    browser: Annotated[bool, typer.Option(help="Open a browser window.")] = True,
) -> None:
    """Hubshift, an open airline schedule planner. Without a command it opens the dashboard."""
    if context.invoked_subcommand is None:
        raise typer.Exit(serve(host, port, browser))


def run(arguments: Sequence[str], started: float | None = None) -> int:
    """Exit status: 0 done, 2 bad input or options, 3 no plan meets the demands, 1 a file could not be written."""
    try:
        app(list(arguments), prog_name="hubshift", obj=started or time.monotonic())
    except SystemExit as done:
        return int(done.code or 0)
    except InputError as error:
        for problem in error.problems:
            print(f"{problem.severity.capitalize()}: {problem}", file=sys.stderr)
        return 2
    except HubshiftError as error:
        print(error, file=sys.stderr)
        return 3 if isinstance(error, NoPlanError) else 1
    return 0
