"""The `packages` and `accept` commands."""

import re
from pathlib import Path
from typing import Annotated

import typer

from ..case.problems import InputError
from ..planning.packages import accepting
from ..report.notes import caveats
from ..report.sections.packages import NO_PACKAGES
from ..results.words import counted, money
from ..runs.store import Run, save_run
from . import options as o
from .outputs import Folder, named_result


def packages(folder: Folder) -> None:
    """List a re-optimization's packages. Those that it lacks are worked out first, and saved with it."""
    result = Run(folder).result()
    if (split := accepting.fully_split(result)) is not result:
        Run(folder).save_result(split)
    for row in split.tables["packages"].iter_rows(named=True):
        needs = f", needs {row['needs']}" if row["needs"] else ""
        gain = money(row["gain"], result.case.currency, True)
        print(f"{row['package']}. {gain}, {counted(row['legs'], 'leg')}{needs}. {row['description']}")
    if split.tables["packages"].is_empty():
        print(NO_PACKAGES)


def accept(
    folder: Folder,
    out: o.Out,
    top: Annotated[int | None, typer.Option(help="Accept the first so many packages.")] = None,
    packages: Annotated[str | None, typer.Option(help="Accept these, as in 1,4,7, and any that they need.")] = None,
) -> None:
    """Make a checked, priced plan of some of a re-optimization's packages."""
    if Path(out).resolve() == folder.resolve():
        raise InputError(f"Writing to {out} would replace the whole plan by a part of it. Choose another folder.")
    numbers = None if packages is None else _numbers(packages)
    result = accepting.accept(named_result(folder)[1], top=top, packages=numbers)
    save_run(result, out)
    print(result.headline, *caveats(result), f"Wrote {out}", sep="\n")


def _numbers(text: str) -> list[int]:
    if not re.fullmatch(r"[0-9,\s]*", text):
        raise InputError(f'"{text}" is no list of packages. Give their numbers, as in --packages 1,4,7.')
    return [int(number) for number in re.findall("[0-9]+", text)]
