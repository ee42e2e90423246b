"""Put the add-in where Excel finds it, and take it away again. Nothing is written to the registry."""

import json
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

from xl_workforce.actions.examples import solve_examples
from xl_workforce.errors import InputError, Problem
from xl_workforce.excel import addin, vba
from xl_workforce.excel.busy import lock_files
from xl_workforce.excel.generate import save
from xl_workforce.excel.machine import MAC, WINDOWS, Machine
from xl_workforce.excel.settings import PORTABLE, xlwings_settings
from xl_workforce.excel.setup.shortcuts import make_shortcuts, remove_shortcuts
from xl_workforce.runtime.files import write_whole
from xl_workforce.sheet_contents import example_book

EXAMPLE_NAME = "xl-workforce example.xlsm"


def write_addin(folder: Path) -> Path:
    """Write the add-in for IT to hand out. It names each user's own environment."""
    write_whole(folder / addin.FILE_NAME, addin.build_addin(PORTABLE), overwrite=True)
    return folder / addin.FILE_NAME


def install(machine: Machine) -> Iterator[str]:
    """Install, or upgrade, the add-in and its shortcuts. Yields what it has done, a line at a time."""
    if machine.system not in (WINDOWS, MAC):
        raise InputError(
            "Excel runs only on Windows and macOS, so there is nowhere to install the add-in here. "
            "`install --to DIR` writes it for another computer, and the other commands work without it."
        )
    if machine.system == MAC and " " in str(machine.excels_python):
        text = "Excel for Mac cannot start a Python with a space in its path. Use the double-click installer."
        raise InputError(Problem(text, place=str(machine.excels_python)))
    yield from make_shortcuts(machine)  # first, since the window works even if the add-in is refused
    yield from _clear_stale_lock(machine)
    files = {path: _from_xlwings(path.name) for path in missing_helpers(machine)}
    files[addin_path(machine)] = addin.build_addin(xlwings_settings(machine))
    for path, data in files.items():
        write_whole(path, data, overwrite=True)
        added = sorted(map(str, {*added_files(machine), path}))
        write_whole(_record(machine), json.dumps(added, indent=1).encode(), overwrite=True)
        yield f"Wrote {path}"

    example = machine.documents / EXAMPLE_NAME
    if example.exists():
        yield f"Left your {example} as it is."
    else:
        book = example_book()
        solve_examples(book)
        try:
            yield f"Wrote {save(book, example).path}"
        except InputError:
            yield f"Could not write the example in {machine.documents}. New Workbook makes one too."
    yield "Start Excel afresh, and look for the Workforce tab."


def uninstall(machine: Machine) -> Iterator[str]:
    """Removes what `install` added, but no workbook, and no file of xlwings' that was there before."""
    present = [path for path in sorted({*added_files(machine), addin_path(machine)}) if path.exists()]
    for path in present:
        try:
            path.unlink()
        except OSError:
            raise InputError(Problem("it is in use; close Excel, and try again.", place=str(path))) from None
        yield f"Removed {path}"
    _record(machine).unlink(missing_ok=True)
    yield from remove_shortcuts(machine)
    yield "Your workbooks are where you left them." if present else "The add-in is not installed."


def addin_path(machine: Machine) -> Path:
    return machine.startup_folder / addin.FILE_NAME


def added_files(machine: Machine) -> list[Path]:
    try:
        paths = [Path(path) for path in json.loads(_record(machine).read_bytes())]
    except (OSError, ValueError, TypeError):
        return []
    return [path for path in paths if path.suffix in (".xlam", ".dll", ".applescript")]


def missing_helpers(machine: Machine) -> list[Path]:
    """Where the files that xlwings' VBA needs belong, for those that it would not find."""
    version = vba.xlwings_version()
    if machine.system == MAC:
        script = machine.scripts_folder / f"xlwings-{version}.applescript"
        return [] if script.exists() else [script]
    # It looks beside the interpreter and one folder up, which is where pip puts them in an environment.
    beside = machine.excels_python.parent
    names = (f"xlwings{bits}-{version}.dll" for bits in (32, 64))
    return [
        beside / name for name in names if not ((beside / name).exists() or (beside.parent / name).exists())
    ]


def _clear_stale_lock(machine: Machine) -> Iterator[str]:
    """Remove the file with which Excel marks the add-in as open, if a crash left it behind."""
    path = addin_path(machine)
    for lock in lock_files(path):
        if machine.excel_is_running():
            text = (
                "Excel has it open. Close Excel, or if it has no window restart the computer, and try again."
            )
            raise InputError(Problem(text, place=str(path)))
        lock.unlink()
        yield f"Removed {lock}, which an Excel that crashed had left."


def _record(machine: Machine) -> Path:
    return machine.our_folder / "installed.json"


def _from_xlwings(name: str) -> bytes:
    for file in metadata.files("xlwings") or ():
        if file.name == name and Path(str(file.locate())).exists():
            return file.read_binary()
    raise InputError(
        f"xlwings' file {name} is missing; antivirus software may have removed it. Run the uninstaller, then "
        "the installer, and if it goes again ask IT to allow it."
    )
