"""Our macros put into a saved workbook, renewed in it, or taken out. The user's own are kept."""

import io
import re
import tempfile
import zipfile
from collections.abc import Mapping
from pathlib import Path

from pyopenvba import ExcelFile, VBAModuleKind

from xl_workforce.excel import vba, wrappers
from xl_workforce.excel.generate import buttons_by_sheet, vba_modules
from xl_workforce.excel.machine import Machine
from xl_workforce.excel.settings import xlwings_settings
from xl_workforce.sheet_contents import functions
from xl_workforce.sheet_contents.phrases import listed
from xl_workforce.workbook_io.declarations import Result
from xl_workforce.workbook_io.file_book import FileBook
from xl_workforce.workbook_io.formulas import Entry, to_excel_formula
from xl_workforce.workbook_io.layout import CONFIG_SHEET
from xl_workforce.workbook_io.saved.spreadsheet import Spreadsheet
from xl_workforce.workbook_io.saved.xml import MAIN, WORKBOOK_ORDER, WORKSHEET_ORDER, parse, section
from xl_workforce.workbook_io.upgrade.buttons import add_buttons, remove_buttons
from xl_workforce.workbook_io.upgrade.graft import add_sheet

_WITH_MACROS = "application/vnd.ms-excel.sheet.macroEnabled.main+xml"
_WITHOUT_MACROS = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
_PROJECT_LINK = "http://schemas.microsoft.com/office/2006/relationships/vbaProject"
_OUR_MODULES = ("xlwings", "Dictionary", "Workforce", wrappers.MODULE)
_PROCEDURE = re.compile(r"^(?:(?:Public|Private) )?(Sub|Function) (\w+).*?^End \1", re.MULTILINE | re.DOTALL)


def renew_macros(book: FileBook) -> list[str]:
    """Put today's macros and buttons into a workbook, and keep the user's own. Returns warnings."""
    file, modules = book.file, vba_modules(book)
    if parts := file.package.related(file.part, "vbaProject"):
        try:
            file.package.write(parts[0], _renewed_project(file, modules))
        except PermissionError as reason:
            return [
                f"The workbook's macros {reason}, so they were left as they are. For what is new, use the "
                "Workforce tab or the window."
            ]
    else:
        _add_project(file, modules)
    file.package.editor.content_types.set_override(file.part, _WITH_MACROS)
    _add_settings(file)
    _add_argument_help(file)
    for sheet in book.blueprint.only(book.part).sheets:
        if (name := book.name_of(sheet)) in file.sheet_parts:
            add_buttons(file, name, buttons_by_sheet(book.part)[sheet.name])
    book.forget()
    for item in book.blueprint.cells.values():
        if isinstance(item, Result) and item.needs_macros and (found := book.look_for(item)):
            book.engine.put_cell(
                found, Entry(found.rows[0][0], to_excel_formula(item.formula, book.blueprint.tables))
            )
    book.forget()
    return []


def remove_macros(book: FileBook, path: Path) -> list[str]:
    """Take out all macros, since an .xlsx cannot hold any. Returns a warning that names the user's own."""
    file, own = book.file, list[str]()
    for link in file.package.links(file.part, "vbaProject"):
        own = _own_modules(file)
        for signature in file.package.links(link.part):
            file.package.remove(link.part, signature)
        file.package.remove(file.part, link)
    file.package.editor.content_types.set_override(file.part, _WITHOUT_MACROS)
    for sheet in book.blueprint.only(book.part).sheets:
        if (name := book.name_of(sheet)) in file.sheet_parts:
            remove_buttons(file, name, buttons_by_sheet(book.part)[sheet.name])
    book.forget()
    if not own:
        return []
    return [
        f"An .xlsx cannot hold macros, so {path.name} lacks yours in {listed(own)}. "
        f"{book.name} still has them."
    ]


def _add_project(file: Spreadsheet, modules: Mapping[str, str]) -> None:
    section(file.package.edit(file.part), "workbookPr", WORKBOOK_ORDER).set("codeName", "ThisWorkbook")
    for number, name in enumerate(file.sheet_names, 1):
        section(file.sheet(name).edit(), "sheetPr", WORKSHEET_ORDER).set("codeName", f"Sheet{number}")
    project = vba.project(file.sheet_names, modules)
    file.package.add(
        file.part, _PROJECT_LINK, "xl/vbaProject.bin", project, "application/vnd.ms-office.vbaProject"
    )


def _renewed_project(file: Spreadsheet, modules: Mapping[str, str]) -> bytes:
    """The VBA project with our modules replaced.

    Raises PermissionError if a change would break the user's signature or password.
    """
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "macros.xlsm")
        path.write_bytes(file.package.to_bytes())
        with ExcelFile(path) as saved:
            project, old = saved.vba_project(), saved.vba_modules()
            if saved.vba_signature().present:
                raise PermissionError("are signed")
            if project.protection and project.protection.has_password:
                raise PermissionError("have a password")
            for name, code in modules.items():
                if name not in old:
                    kind = VBAModuleKind.other if name == "Dictionary" else VBAModuleKind.standard
                    project.add_module(name, code, kind=kind)
                elif name == "Workforce" or name == wrappers.MODULE:
                    saved.set_module(name, code + _procedures_not_in(code, old[name]))
                else:
                    saved.set_module(name, code)
            saved.save()
        part = file.package.related(file.part, "vbaProject")[0]
        return zipfile.ZipFile(io.BytesIO(path.read_bytes())).read(part)


def _procedures_not_in(new: str, old: str) -> str:
    """The procedures of the module `old` that `new` lacks.

    The user may have added them, or an old button may still call them.
    """
    names = {found[2].casefold() for found in _PROCEDURE.finditer(new)}
    return "".join(
        f"\r\n{found[0]}\r\n" for found in _PROCEDURE.finditer(old) if found[2].casefold() not in names
    )


def _own_modules(file: Spreadsheet) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "macros.xlsm")
        path.write_bytes(file.package.to_bytes())
        with ExcelFile(path) as saved:
            modules = saved.vba_modules()
    added_to_ours = (found[2] for found in _PROCEDURE.finditer(modules.get("Workforce", "")))
    ours = ("Workforce", "HasFile", "StartPython")
    own = [name for name, code in modules.items() if name not in _OUR_MODULES and _PROCEDURE.search(code)]
    return own + (["Workforce"] if any(not name.startswith(ours) for name in added_to_ours) else [])


def _add_settings(file: Spreadsheet) -> None:
    """Set xlwings' settings for this machine, as in a new workbook. Any that the user has added stay."""
    if CONFIG_SHEET not in file.sheet_parts:
        add_sheet(file, CONFIG_SHEET, None, hidden=True)
    sheet = file.sheet(CONFIG_SHEET)
    rows = {
        str(name).casefold(): row for (row, column), name in file.cells(CONFIG_SHEET).items() if column == 0
    }
    for name, setting in xlwings_settings(Machine.this()).items():
        row = rows.setdefault(name.casefold(), max(rows.values(), default=-1) + 1)
        sheet.put(row, 0, Entry(name))
        sheet.put(row, 1, Entry(setting or None))


def _add_argument_help(file: Spreadsheet) -> None:
    xml = wrappers.with_argument_help(f'<workbook xmlns="{MAIN[1:-1]}"></workbook>', functions.ALL)
    extension = parse(xml.encode())[0][0]
    listed_there = section(file.package.edit(file.part), "extLst", WORKBOOK_ORDER)
    listed_there[:] = [
        *(other for other in listed_there if other.get("uri") != extension.get("uri")),
        extension,
    ]
