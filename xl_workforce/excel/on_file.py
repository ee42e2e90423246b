"""An action on a saved workbook, which is edited and never rebuilt, so that all the user's work stays."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from xl_workforce.actions import catalog
from xl_workforce.actions.action import Action, Outcome
from xl_workforce.actions.records import add_warnings, logged_runs
from xl_workforce.actions.runner import perform
from xl_workforce.errors import InputError, Problem
from xl_workforce.excel.copies import Copier, fit_to_name
from xl_workforce.excel.file_names import require_workbook_name
from xl_workforce.models.progress import Progress, silent
from xl_workforce.runtime.files import require_writable, write_whole
from xl_workforce.sheet_contents import blueprint
from xl_workforce.sheet_contents.phrases import listed
from xl_workforce.workbook_io.cells import Grid, Raw
from xl_workforce.workbook_io.declarations import InputTable
from xl_workforce.workbook_io.file_book import FileBook


@dataclass(frozen=True)
class FileRun:
    """A finished run on a saved workbook.

    `path` is the workbook that was written, or else the one that was read. `backup` is what was there.
    """

    outcome: Outcome
    path: Path
    backup: Path | None


def run_on_file(
    action: Action,
    path: Path,
    *,
    out: Path | None = None,
    settings: Iterable[tuple[str, Raw]] = (),
    tables: Mapping[InputTable, Grid] | None = None,
    problems: Sequence[Problem] = (),
    progress: Progress = silent,
    overwrite: bool = False,
) -> FileRun:
    """Run `action` on the workbook at `path`, and save it as `out`.

    With no `out`, `path` itself is changed, and a dated backup is kept. Nothing is written until the end.

    An action that makes a file of its own, such as a deck, writes that to `out`.
    """
    book, version = FileBook(path, blueprint()), _version(path)
    target = out or path
    changes_workbook = not action.makes_file or action.upgrades
    if changes_workbook:
        require_workbook_name(target)
        require_writable(target)
    copier = Copier(book.copy, overwrite)
    outcome = perform(
        action,
        book,
        settings=settings,
        tables=tables,
        problems=problems,
        progress=progress,
        out=target if changes_workbook else out,
        copies=copier,
        overwrite=overwrite,
    )
    if action.makes_file:
        return FileRun(outcome, target if changes_workbook else path, copier.backup)

    warnings = fit_to_name(book, target)
    add_warnings(book, warnings)
    if out is None and _version(path) != version:
        text = "it was saved by someone else during the run, so it was left as it is. Run again."
        raise InputError(Problem(text, place=str(path)))
    if out:
        warnings += _imports_about_to_be_lost(book, out)
    backup = write_whole(target, book.to_bytes(), overwrite=overwrite, dated=out is None)
    return FileRun(replace(outcome, warnings=(*outcome.warnings, *warnings)), target, backup)


def _version(path: Path) -> tuple[int, int] | None:
    return (path.stat().st_mtime_ns, path.stat().st_size) if path.exists() else None


def _imports_about_to_be_lost(book: FileBook, out: Path) -> Iterator[str]:
    """Warn if the results copy that is about to be replaced holds imports that the workbook lacks."""
    with suppress(InputError):  # there is no such file, or it is not one of ours
        imports = {other.label for other in catalog().values() if other.imports}
        runs = set(logged_runs(FileBook(out, blueprint()))) - set(logged_runs(book))
        # The same file imported again replaces itself.
        again = {(label, outcome) for _, label, outcome in logged_runs(book)[:1]}
        lost = sorted(
            {label for _, label, outcome in runs if label in imports and (label, outcome) not in again}
        )
        if lost:
            yield (
                f"{out.name} held what {listed(lost)} had read, which {book.name} lacks, and has been "
                f"replaced. To gather several imports in one workbook, add --in-place to each."
            )
