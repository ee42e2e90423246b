"""The known ways in which xlwings fails its users, each looked for and given its remedy."""

import os
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path

from xl_workforce import __version__
from xl_workforce.excel import vba
from xl_workforce.excel.busy import Busy, lock_files, when_ready
from xl_workforce.excel.click import how_to_renew, upgrade_advice
from xl_workforce.excel.machine import MAC, NO_CONSOLE, WINDOWS, Machine
from xl_workforce.excel.settings import INTERPRETER
from xl_workforce.excel.setup import policies
from xl_workforce.excel.setup.findings import FROM_EXCEL, REINSTALL, Finding, Way
from xl_workforce.excel.setup.install import added_files, addin_path, missing_helpers
from xl_workforce.excel.xlwings_import import import_xlwings
from xl_workforce.sheet_contents import blueprint
from xl_workforce.workbook_io.book import require_ours
from xl_workforce.workbook_io.file_book import FileBook
from xl_workforce.workbook_io.layout import CONFIG_SHEET

# Imports what a click does, as Excel starts it. It leaves abruptly, before xlwings can end any Excel.
_PROBE = (
    "import os, highspy, numpy, xl_workforce, xl_workforce.excel.live as live, xlwings; "
    "print(xl_workforce.__version__, xlwings.__version__, os.path.exists(numpy.__cached__), "
    "xlwings.engines.active is not None, flush=True); os._exit(0)"
)


def examine(machine: Machine, book: Path | None = None) -> list[Finding]:
    findings = [*_python(machine), *_window(machine), *_excel(machine)]
    if has_excel(machine):
        findings += [*_installation(machine), *_excel_is_listening(machine)]
        findings += policies.on_windows(machine) if machine.system == WINDOWS else policies.on_a_mac(machine)
    return [*findings, *(_workbook(machine, book) if book else ())]


def has_excel(machine: Machine) -> bool:
    return bool(_excel_path(machine))


def _excel_path(machine: Machine) -> str:
    if machine.system == WINDOWS:
        key = r"\Software\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"
        found = [machine.registry(hive + key).get("") for hive in ("HKLM", "HKCU")]
        store = (
            machine.folder("LOCALAPPDATA", "AppData/Local")
            / "Packages/Microsoft.Office.Desktop_8wekyb3d8bbwe"
        )
        return str(next(filter(None, found), store if store.exists() else ""))
    apps = (folder / "Applications/Microsoft Excel.app" for folder in (machine.root, machine.home))
    return next((str(app) for app in apps if machine.system == MAC and app.exists()), "")


def _excel(machine: Machine) -> Iterator[Finding]:
    path = _excel_path(machine)
    if re.search(r"WindowsApps|8wekyb3d8bbwe", path):
        remedy = (
            "Worksheet functions cannot start in it. Ask IT for the usual Click-to-Run Office in its place."
        )
        yield Finding("Excel", f"from the Microsoft Store ({path}).", remedy, (Way.FUNCTIONS,))
    elif not path:
        yield Finding("Excel", "not on this computer.", stops=(*FROM_EXCEL, Way.WINDOW_ON_EXCEL))
    elif machine.system == MAC:
        yield Finding("Excel for Mac", path, stops=(Way.FUNCTIONS,))
    else:
        yield Finding("Excel", path)


def _python(machine: Machine) -> Iterator[Finding]:
    python = machine.excels_python if has_excel(machine) else machine.python
    said, fault = _probe(machine, python, "-E")
    if len(said) < 4:
        yield Finding("Python", f"{python} does not run xl-workforce ({fault}).", REINSTALL, tuple(Way))
        return
    if said[:2] != [__version__, vba.xlwings_version()]:
        found = (
            f"Excel starts {python}, which has xl-workforce {said[0]} and xlwings {said[1]}, unlike this one."
        )
        yield Finding("Python", found, REINSTALL)
    elif has_excel(machine) and said[3] != "True":
        found = f"{python} cannot load pywin32 or appscript, which talk to Excel."
        yield Finding("Python", found, REINSTALL, (*FROM_EXCEL, Way.WINDOW_ON_EXCEL))
    elif has_excel(machine) and said[2] != "True":
        yield Finding("Python", f"{python} has no compiled bytecode, so every click is slow.", REINSTALL)
    else:
        yield Finding("Python", str(python))

    stray = [
        f"{n}={machine.environment[n]}" for n in ("PYTHONHOME", "PYTHONPATH") if machine.environment.get(n)
    ]
    if stray and _probe(machine, python)[0] != said:
        remedy = (
            "It breaks the buttons of workbooks made by the first release. Upgrade each in the window, or "
            "ask IT to remove it. The window, the Workforce tab and newer workbooks ignore it."
        )
        yield Finding("Python's settings", f"another program has set {' and '.join(stray)}.", remedy)
    elif stray:
        yield Finding("Python's settings", f"{' and '.join(stray)} does no harm.")


def _probe(machine: Machine, python: Path, *flags: str) -> tuple[list[str], str]:
    """The words that the probe prints, and the last line of its failure."""
    try:
        ran = subprocess.run(
            [python, *flags, "-B", "-c", _PROBE],
            cwd=python.parent,
            env={**os.environ, **machine.environment},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=120,
            check=False,
            creationflags=NO_CONSOLE,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        return [], str(error)
    printed, fault = (text.decode(errors="replace").strip() for text in (ran.stdout, ran.stderr))
    return printed.split()[-4:], fault.rpartition("\n")[2]


def _window(machine: Machine) -> Iterator[Finding]:
    both = (Way.WINDOW_ON_FILE, Way.WINDOW_ON_EXCEL)
    if fault := _why_tk_fails():
        remedy = "Run the installer again, and let it download Python." if has_excel(machine) else ""
        yield Finding("Tk", f"the window is drawn with it, and {fault}.", remedy, both)
    elif machine.system not in (WINDOWS, MAC) and not machine.environment.get("DISPLAY"):
        yield Finding("Screen", "there is none.", stops=both)
    else:
        yield Finding("Tk", "present, for the window.")


def _why_tk_fails() -> str:
    """Why the window could not open, or nothing.

    Tcl is started too, which needs no screen: a Python may have Tk and fail to find its files.
    """
    try:
        import tkinter

        tkinter.Tcl()
    except ImportError:
        return "this Python lacks it"
    except Exception as error:
        return f"it does not start ({' '.join(str(error).split())[:200]})"
    return ""


def _installation(machine: Machine) -> Iterator[Finding]:
    path, installed = addin_path(machine), vba.xlwings_version()
    try:
        version = vba.built_with(path)
    except Exception:
        version = None
    if version == installed:
        yield Finding("Add-in", str(path))
    elif version:
        yield Finding("Add-in", f"its macros are xlwings {version}'s, and Python has {installed}.", REINSTALL)
    else:
        yield Finding("Add-in", f"{path} is missing or damaged.", REINSTALL, (Way.RIBBON,))

    subject = "xlwings DLLs" if machine.system == WINDOWS else "xlwings script"
    if missing := missing_helpers(machine):
        stops = (Way.FUNCTIONS,) if machine.system == WINDOWS else FROM_EXCEL
        yield Finding(subject, f"missing: {', '.join(map(str, missing))}.", REINSTALL, stops)
    else:
        yield Finding(subject, f"version {installed} is in place.")

    if gone := [file.name for file in added_files(machine) if not file.exists()]:
        remedy = f"Ask IT to look in its quarantine, and to allow {path} and {machine.our_folder}."
        yield Finding(
            "Antivirus", f"it may have removed {', '.join(gone)}, which the installer wrote.", remedy
        )
    else:
        yield Finding("Antivirus", "nothing that the installer wrote has been removed.")


def _excel_is_listening(machine: Machine) -> Iterator[Finding]:
    xlwings = import_xlwings()
    subject = "Open Excel"
    if xlwings.engines.active is None:
        return
    try:
        count = when_ready(lambda: sum(len(app.books) for app in xlwings.apps))
        if count:
            yield Finding(subject, f"answers; workbooks open: {count}.")
        elif machine.excel_is_running():
            yield Finding(subject, "running, with no workbook. If you see no Excel, restart the computer.")
        else:
            yield Finding(subject, "it is not running.")
    except Busy:
        yield Finding(subject, "it is busy.", "Press Enter or Esc in Excel, and close any dialog box.")
    except Exception as error:
        remedy = (
            "Restart Excel. On a Mac, also allow it under System Settings, Privacy & Security, Automation."
        )
        yield Finding(subject, f"it does not answer ({error}).", remedy, (Way.WINDOW_ON_EXCEL,))


def _workbook(machine: Machine, path: Path) -> Iterator[Finding]:
    book = FileBook(path, blueprint())
    require_ours(book)
    version, renew = vba.built_with(path), how_to_renew(path)
    if (locks := lock_files(path)) and not machine.excel_is_running():
        remedy = f"If nobody else has it open, an Excel that crashed left that hidden file: delete {locks[0]}"
        yield Finding("Workbook's lock", f"{locks[0].name} marks it as open.", remedy)
    if signs := sorted(set(path.name) & set('=$`"' if machine.system == MAC else "=")):
        found = f"it has {' and '.join(signs)}, which xlwings cannot pass on."
        yield Finding("Workbook's name", found, "Rename it.")
    if version is None:
        yield Finding("Workbook", f"{path.name} has no macros, so use the ribbon or the window.")
        return
    if version != vba.xlwings_version():
        yield Finding("Workbook", "it is out of date.", upgrade_advice(path, version, vba.xlwings_version()))
    else:
        yield Finding("Workbook", f"{path.name} has this version's macros.")

    cells = book.file.cells(CONFIG_SHEET) if CONFIG_SHEET in book.file.sheet_names else {}
    settings = {
        str(name).upper(): str(cells.get((row, 1))) for (row, column), name in cells.items() if not column
    }
    if settings.get("ADD_WORKBOOK_TO_PYTHONPATH", "").lower() != "false":
        found = (
            f"its hidden sheet {CONFIG_SHEET} has been changed, so buttons fail on OneDrive and SharePoint."
        )
        yield Finding("Workbook's settings", found, renew)
    elif machine.system in INTERPRETER:
        named = settings.get(INTERPRETER[machine.system].upper(), "")
        python = named.replace("%LOCALAPPDATA%", str(machine.our_folder.parent)).replace(
            "$HOME", str(machine.home)
        )
        if Path(python.replace("\\", os.sep)) != machine.excels_python:
            yield Finding("Workbook's Python", f"it starts {named}, not {machine.excels_python}.", renew)
    if machine.system == WINDOWS and Path(f"{path}:Zone.Identifier").exists():
        remedy = (
            "If you trust its sender, right-click it, choose Properties, and tick Unblock. Or use the window."
        )
        yield Finding(
            "Workbook's origin",
            "it came by mail or download, so Excel blocks its macros.",
            remedy,
            (Way.BUTTONS,),
        )
