"""The user's workbook saved under another name, with all that is theirs: next year's, or an upgraded one."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from xl_workforce.actions.action import Outcome
from xl_workforce.actions.records import add_warnings, log_entry
from xl_workforce.excel.file_names import has_macros, require_workbook_name
from xl_workforce.runtime.files import write_whole
from xl_workforce.workbook_io.book import Draft, Source
from xl_workforce.workbook_io.file_book import FileBook
from xl_workforce.workbook_io.parts import Part


@dataclass
class Copier:
    """Saves a workbook under another name.

    `original` gives the workbook as it stands, as a file in memory that may be changed.
    """

    original: Callable[[], FileBook]
    overwrite: bool = False
    backup: Path | None = None
    """Of the file that the last copy replaced."""

    def save(self, changes: Source, path: Path) -> list[str]:
        """Write the workbook to `path` with `changes`, which is a Draft over the original.

        Returns warnings.
        """
        require_workbook_name(path)
        book = self.original()
        grids = changes.flattened().grids if isinstance(changes, Draft) else {}
        warnings = [*book.write(list(grids.items())), *fit_to_name(book, path)]
        add_warnings(book, warnings)
        self.backup = write_whole(path, book.to_bytes(), overwrite=self.overwrite)
        return warnings

    def upgrade(self, path: Path, now: datetime, adding: Part) -> Outcome:
        from xl_workforce.excel.upgrade import upgrade

        require_workbook_name(path)
        book = self.original()
        outcome = upgrade(book, path, adding)
        book.write([log_entry(book, "Upgrade", now, None, " ".join([outcome.summary, *outcome.warnings]))])
        self.backup = write_whole(path, book.to_bytes(), overwrite=self.overwrite)
        return replace(outcome, made=path)


def fit_to_name(book: FileBook, path: Path) -> list[str]:
    """Add macros and buttons for an .xlsm, or take them out for an .xlsx. Returns warnings."""
    if has_macros(path) == book.file.is_macro_enabled:
        return []
    from xl_workforce.excel.saved_macros import remove_macros, renew_macros

    return renew_macros(book) if has_macros(path) else remove_macros(book, path)
