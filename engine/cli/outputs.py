"""Commands that work on a finished run."""

import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

from ..case.problems import InputError
from ..formats.files import read_path, unpack, write_atomic
from ..planning.reoptimize import with_bound
from ..planning.result import Result
from ..report.notes import quality, title
from ..runs.store import Run
from ..runs.workspace import export_run, unpack_run
from ..solve.watch import Watch

Folder = Annotated[Path, typer.Argument(metavar="DIR", help="A run's folder.")]


def named_result(path: Path) -> tuple[str, Result]:
    with tempfile.TemporaryDirectory() as scratch:
        run = (
            unpack_run(path.name, dict(unpack(read_path(path), keep_folders=True)), Path(scratch, "run"))
            if path.is_file()
            else Run(path)
        )
        result = run.result()
        return run.about["name"] or f"{title(result.settings)} ({path.resolve().name})", result


def report(
    folders: Annotated[
        list[Path], typer.Argument(metavar="DIR...", help="A run, or several to compare; folders or exported files.")
    ],
    out: Annotated[Path, typer.Option(help="The HTML file to write.")],
) -> None:
    """Write one self-contained HTML report of a run or a comparison."""
    from ..report.html import comparison_report, html_report

    named = [named_result(folder) for folder in folders]
    write_atomic(out, html_report(named[0][1]) if len(named) == 1 else comparison_report(named))
    print(f"Wrote {out}")


def export(
    folder: Folder,
    out: Annotated[Path, typer.Option(help="A file ending in .xlsx, .ssim, .asm, .scr or .zip.")],
    airport: Annotated[
        list[str] | None, typer.Option(help="For .scr: where to ask for slots. Repeat it, or separate by commas.")
    ] = None,
) -> None:
    """Export a run: as a workbook, as SSIM, as ASM messages, as SCR slot requests, or whole as one zip file."""
    from ..report.messages import asm_messages, assumptions, scr_messages, ssim_file
    from ..report.workbook import workbook

    messages: dict[str, Callable[[Result], str]] = {
        ".ssim": ssim_file,
        ".asm": asm_messages,
        ".scr": lambda result: scr_messages(result, ",".join(airport or ())),
    }
    writers: dict[str, Callable[[Result], str | bytes]] = {
        ".xlsx": workbook,
        **messages,
        ".zip": lambda _: folder.read_bytes() if folder.is_file() else export_run(Run(folder)),
    }
    ending = out.suffix.lower()
    if ending not in writers:
        raise InputError(f"The ending of {out.name} names no format. Use {', '.join(writers)}.")
    if (ending == ".scr") != bool(airport):
        raise InputError("Slot requests need both a file ending in .scr and their airports, as in --airport SEA,ANC.")
    result = named_result(folder)[1]
    content = writers[ending](result)
    write_atomic(out, content)
    if not content:
        print(f"Nothing differs from the original schedule{' there' * bool(airport)}, so the file is empty.")
    elif ending in messages and (note := assumptions(result)):
        print(note)
    print(f"Wrote {out}")


def bound(folder: Folder, time_limit: Annotated[float, typer.Option(help="Seconds to allow.")] = 900) -> None:
    """Work out the most that any plan could gain, for a re-optimization with no bound or a rough one."""
    result = with_bound(Run(folder).result(), Watch(time_limit))
    Run(folder).save_summary(result)
    print(quality(result))
