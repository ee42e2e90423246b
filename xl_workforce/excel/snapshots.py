"""A workbook that is open in Excel, as a file: for a backup, for next year's workbook, and for Upgrade."""

import tempfile
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

import platformdirs

from xl_workforce.errors import InputError, Problem
from xl_workforce.runtime.files import dated_backup_name, write_whole
from xl_workforce.sheet_contents import blueprint
from xl_workforce.workbook_io.book import Draft
from xl_workforce.workbook_io.declarations import Item
from xl_workforce.workbook_io.file_book import FileBook
from xl_workforce.workbook_io.grids import conform
from xl_workforce.workbook_io.live_book import LiveBook


def snapshot(live: LiveBook) -> FileBook:
    """The open workbook as a file, with all that is unsaved.

    Excel for Mac can only give that by saving it.
    """
    path = Path(live.folder or "", live.name)
    if data := _copy_from_excel(live):
        return FileBook(path, blueprint(), data)
    if live.folder and not live.is_read_only:
        with suppress(Exception):
            live.book.save()
            return FileBook(path, blueprint())
    text = "Excel could not save a copy of it. Save it in a folder on this computer, and try again."
    raise InputError(Problem(text, place=live.name))


def home_of_backups(live: LiveBook) -> Path:
    """The path that a workbook's backups are named after: its own, if that folder can be written."""
    name = live.name if "." in live.name else f"{live.name}.xlsx"
    if live.folder:
        with suppress(OSError), tempfile.TemporaryFile(dir=live.folder):
            return live.folder / name
    return platformdirs.user_data_path("xl_workforce", appauthor=False) / "backups" / name


def keep_backup(live: LiveBook, inputs: Collection[Item]) -> Path:
    """Save a dated copy before `inputs` are overwritten. The open workbook is not saved."""
    backup = dated_backup_name(home_of_backups(live))
    write_whole(backup, _copy_from_excel(live) or _last_saved_with(live, inputs, backup))
    return backup


def _copy_from_excel(live: LiveBook) -> bytes | None:
    with suppress(Exception), tempfile.TemporaryDirectory() as folder:
        # xlwings has no call for this, and Excel for Mac has none at all.
        copy = Path(folder, live.name if "." in live.name else f"{live.name}.xlsx")
        live.book.api.SaveCopyAs(str(copy))
        return copy.read_bytes()
    return None


def _last_saved_with(live: LiveBook, inputs: Collection[Item], backup: Path) -> bytes:
    """The file as last saved, with `inputs` as they are now. Failing that, a new workbook with them all."""
    now = [(item, conform(item, live.read(item))) for item in inputs]
    if live.folder:
        with suppress(InputError):
            saved = FileBook(live.folder / live.name, blueprint())
            saved.write(now)
            return saved.to_bytes()
    from xl_workforce.excel.generate import generate

    return generate(Draft(live), with_macros=backup.suffix.lower() == ".xlsm").data
