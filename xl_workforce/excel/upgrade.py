"""Upgrade of a saved workbook: its sheets, and for an .xlsm its macros and buttons."""

from pathlib import Path

from xl_workforce import __version__
from xl_workforce.actions.action import Outcome
from xl_workforce.excel.file_names import has_macros
from xl_workforce.excel.saved_macros import remove_macros, renew_macros
from xl_workforce.input_versions.corrections import corrections_since_format_1
from xl_workforce.sheet_contents.phrases import count, listed
from xl_workforce.workbook_io.file_book import FileBook
from xl_workforce.workbook_io.parts import Part
from xl_workforce.workbook_io.upgrade import Upgraded, upgrade_book

_NAMED_AT_MOST = 12


def upgrade(book: FileBook, path: Path, adding: Part = Part.COMMON) -> Outcome:
    """Upgrade `book` in memory, and say what changed. `path` is what it will be saved as."""
    corrections = corrections_since_format_1(book)
    upgraded = upgrade_book(book, adding)
    warnings = _losses(upgraded)
    warnings += renew_macros(book) if has_macros(path) else remove_macros(book, path)
    said = [f"Upgraded {book.name} for xl-workforce {__version__}.", _changes(upgraded), *corrections]
    return Outcome({}, " ".join(filter(None, said)), warnings)


def _changes(upgraded: Upgraded) -> str:
    sentences = []
    if upgraded.new_sheets:
        sentences.append(
            f"Added the sheet{'s' if upgraded.new_sheets[1:] else ''} {listed(upgraded.new_sheets)}."
        )
    if upgraded.new_inputs:
        sentences.append(
            f"Added {count(len(upgraded.new_inputs), 'input')}, each optional and at its default."
        )
    if upgraded.new_results:
        sentences.append(f"Added {count(len(upgraded.new_results), 'result')}, which the next run fills in.")
    if upgraded.renamed_back:
        sentences.append(f"Gave back their names: {_some(upgraded.renamed_back)}.")
    return " ".join(sentences) or ("" if upgraded.emptied else "It lacked nothing.")


def _losses(upgraded: Upgraded) -> list[str]:
    warnings = []
    if upgraded.emptied:
        warnings.append(
            f"These inputs had been deleted, and are back without your figures: {_some(upgraded.emptied)}."
        )
    if upgraded.lost_hidden_sheet:
        warnings.append(
            "The hidden sheet had been deleted, and is back without the NFI baseline or the record of what "
            "was run. Run again, and set the baseline if you had one."
        )
    return warnings


def _some(labels: list[str]) -> str:
    more = [f"{len(labels) - _NAMED_AT_MOST} more"] if len(labels) > _NAMED_AT_MOST else []
    return listed([*labels[:_NAMED_AT_MOST], *more])
