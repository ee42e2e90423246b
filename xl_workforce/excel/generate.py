"""A new workbook: an .xlsm with buttons, or an .xlsx that says how else to run it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from xl_workforce.actions import catalog
from xl_workforce.actions.upgrade import ADD_SHEETS
from xl_workforce.excel.file_names import has_macros, require_workbook_name
from xl_workforce.excel.machine import Machine
from xl_workforce.excel.macros import Macro, buttons_of, macro_module
from xl_workforce.excel.settings import xlwings_settings
from xl_workforce.runtime.files import write_whole
from xl_workforce.sheet_contents import blueprint, functions
from xl_workforce.workbook_io.book import Source
from xl_workforce.workbook_io.layout import Button, Sheet
from xl_workforce.workbook_io.parts import Part
from xl_workforce.workbook_io.render import Macros, Rendered, render, sheet_names


@dataclass(frozen=True)
class Saved:
    path: Path
    backup: Path | None


def save(book: Source, path: Path, *, overwrite: bool = False, clock: datetime | None = None) -> Saved:
    """Draw a new workbook with `book`'s contents. One that a user has is edited instead: see `on_file`."""
    require_workbook_name(path)
    rendered = generate(book, with_macros=has_macros(path), clock=clock)
    return Saved(path, write_whole(path, rendered.data, overwrite=overwrite))


def generate(book: Source, *, with_macros: bool, clock: datetime | None = None) -> Rendered:
    sheets, buttons = blueprint().only(book.part), buttons_by_sheet(book.part)
    if not with_macros:
        return render(sheets, book, buttons, None, clock or datetime.now())
    from xl_workforce.excel import vba, wrappers

    project = vba.project(sheet_names(sheets), vba_modules(book))
    macros = Macros(project, xlwings_settings(Machine.this()))
    rendered = render(sheets, book, buttons, macros, clock or datetime.now())
    edits = {"xl/workbook.xml": lambda xml: wrappers.with_argument_help(xml, functions.ALL)}
    return replace(rendered, data=vba.with_parts(rendered.data, edits))


def vba_modules(book: Source) -> dict[str, str]:
    from xl_workforce.excel import vba, wrappers

    return vba.xlwings_modules() | {
        "Workforce": macro_module(macros_for(book), vba.xlwings_version()),
        wrappers.MODULE: wrappers.wrapper_module(functions.ALL, "ThisWorkbook"),
    }


def buttons_by_sheet(part: Part = Part.WHOLE) -> dict[str, list[Button]]:
    """Each sheet's buttons, leaving out those that a workbook of that part has no use for."""
    actions = [action for action in catalog().values() if action.part in part]
    if part is Part.WHOLE:
        actions.remove(ADD_SHEETS)
    macros = [macro for action in actions for macro in buttons_of(action)]
    return {sheet.name: _buttons(sheet, macros) for sheet in blueprint().sheets}


def macros_for(book: Source) -> list[Macro]:
    macros = []
    for action in catalog().values():
        macros += buttons_of(action)
        variants = action.variants(book).items()
        macros += [Macro(action, label, settings, n) for n, (label, settings) in enumerate(variants, 1)]
    return macros


def _buttons(sheet: Sheet, macros: Sequence[Macro]) -> list[Button]:
    """A sheet's buttons, starting with its own."""
    here = [macro for macro in macros if sheet in macro.sheets]
    here.sort(key=lambda macro: macro.action.own_sheet is not sheet)
    return [Button(macro.label, macro.name) for macro in here]
