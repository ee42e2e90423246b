"""The VBA project of a generated file: our macros, and xlwings' own modules to run them.

xlwings' modules are copied from the installed xlwings each time, so that their version is the installed one.
"""

import importlib.util
import io
import re
import tempfile
import zipfile
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from pathlib import Path

import xlsxwriter
from pyopenvba import ExcelFile, VBAModuleKind
from pyopenvba.vba import normalize_class_source

from xl_workforce.excel.xlwings_edits import EDITS


def xlwings_folder() -> Path:
    """Where xlwings is installed. It is found without importing xlwings, which takes a second."""
    spec = importlib.util.find_spec("xlwings")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("xlwings is not installed")
    return Path(spec.origin).parent


def xlwings_modules(template: str = "xlwings.bas") -> dict[str, str]:
    """xlwings' VBA, read from its text files, since antivirus software removes its macro workbooks."""
    code, dictionary = (
        (xlwings_folder() / name).read_bytes().decode("cp1252") for name in (template, "addin/Dictionary.cls")
    )
    for old, new in EDITS.items():
        code = replace_once(code, old, new)
    return {"xlwings": code, "Dictionary": normalize_class_source(dictionary)}


def built_with(path: Path) -> str | None:
    """The version of xlwings whose VBA a file carries, if it carries any."""
    if path.suffix.lower() not in (".xlsm", ".xlam"):
        return None
    with ExcelFile(path) as file:
        if not file.has_vba_project() or "xlwings" not in file.module_names():
            return None
        found = re.search(r'Const XLWINGS_VERSION As String = "(.+?)"', file.get_module("xlwings"))
    return found[1] if found else None


@cache
def xlwings_version() -> str:
    from importlib.metadata import version

    return version("xlwings")


def project(sheet_names: Sequence[str], modules: Mapping[str, str]) -> bytes:
    """`vbaProject.bin` for a workbook with these sheets, each of which needs its document module."""
    with tempfile.TemporaryDirectory() as folder:
        bare, with_macros = Path(folder, "bare.xlsm"), Path(folder, "macros.xlsm")
        with xlsxwriter.Workbook(bare) as workbook:
            workbook.set_vba_name("ThisWorkbook")
            for number, name in enumerate(sheet_names, 1):
                workbook.add_worksheet(name).set_vba_name(f"Sheet{number}")
        with ExcelFile(bare) as file:
            vba = file.add_vba_project()
            for name, code in modules.items():
                vba.add_module(
                    name, code, kind=VBAModuleKind.other if name == "Dictionary" else VBAModuleKind.standard
                )
            file.save(with_macros)
        return zipfile.ZipFile(io.BytesIO(with_macros.read_bytes())).read("xl/vbaProject.bin")


def with_parts(package: bytes, edits: Mapping[str, Callable[[str], str]]) -> bytes:
    """An Office file with some of its XML parts edited. A part that it lacks starts empty."""
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(package)) as old, zipfile.ZipFile(output, "w") as new:
        parts = {name: old.read(name) for name in old.namelist()}
        parts |= {name: edit(parts.get(name, b"").decode()).encode() for name, edit in edits.items()}
        for name, data in parts.items():
            new.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED, compresslevel=3)
    return output.getvalue()


def replace_once(text: str, old: str, new: str) -> str:
    """Replace a piece of text that must occur once, so that a change in the library's text is noticed."""
    if text.count(old) != 1:
        raise ValueError(f"expected {old} once, and found it {text.count(old)} times")
    return text.replace(old, new)
