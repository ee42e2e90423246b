"""Shortcuts to the window, Doctor and Uninstall: in the Start menu, or in the user's own Applications."""

import shlex
import shutil
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from xl_workforce.excel.machine import WINDOWS, Machine

NAME = "xl-workforce"
# -E ignores another program's PYTHONHOME, and -P any Python files that lie beside a dropped workbook.
_WINDOW = "-E -P -m xl_workforce window"
_DROPLET = """on run
do shell script "{command} >/dev/null 2>&1 &"
end run
on open dropped
do shell script "{command} " & quoted form of POSIX path of item 1 of dropped & " >/dev/null 2>&1 &"
end open"""


def make_shortcuts(machine: Machine) -> Iterator[str]:
    """Make the shortcuts, and yield a line for each.

    Doctor and Uninstall are scripts that the double-click installer keeps, so they need it to have run.
    """
    for path, script in _shortcuts(machine).items():
        if script and not script.exists():
            continue
        try:
            _remove(path)
            path.parent.mkdir(parents=True, exist_ok=True)
            (_windows_shortcut if machine.system == WINDOWS else _mac_shortcut)(machine, path, script)
        except Exception as error:  # pywin32's errors are not OSErrors
            instead = script or f"{machine.excels_python} {_WINDOW}"
            yield f"Could not make the shortcut {path} ({error}). In its place, run {instead}"
        else:
            yield f"Wrote {path}"


def remove_shortcuts(machine: Machine) -> Iterator[str]:
    for path in _shortcuts(machine):
        if _remove(path):
            yield f"Removed {path}"
    with suppress(OSError):  # it holds something of the user's
        _folder(machine).rmdir()


def _folder(machine: Machine) -> Path:
    if machine.system == WINDOWS:
        return machine.folder("APPDATA", "AppData/Roaming") / "Microsoft/Windows/Start Menu/Programs" / NAME
    return machine.home / "Applications" / NAME


def _shortcuts(machine: Machine) -> dict[Path, Path | None]:
    """Each shortcut, with the script that it starts, or None for the window."""
    folder, on_windows = _folder(machine), machine.system == WINDOWS
    link, script = (".lnk", ".cmd") if on_windows else (".command", ".command")
    shortcuts: dict[Path, Path | None] = {
        folder / f"{NAME}{'.lnk' if on_windows else '.app'}": None,
        folder / f"{NAME} Doctor{link}": machine.our_folder / f"Doctor{script}",
        folder / f"Uninstall {NAME}{link}": machine.our_folder / f"Uninstall{script}",
    }
    if on_windows:  # a workbook cannot be dropped on the Start menu
        shortcuts[(machine.desktop or machine.home / "Desktop") / f"{NAME}.lnk"] = None
    return shortcuts


def _remove(path: Path) -> bool:
    if not path.exists():
        return False
    if path.is_dir():
        shutil.rmtree(path)
    else:
        path.unlink()
    return True


def _windows_shortcut(machine: Machine, path: Path, script: Path | None) -> None:
    """Make a .lnk through the shell's own interface, since a policy may turn Windows Script Host off."""
    import pythoncom
    from win32com.shell import shell

    link = pythoncom.CoCreateInstance(
        shell.CLSID_ShellLink, None, pythoncom.CLSCTX_INPROC_SERVER, shell.IID_IShellLink
    )
    link.SetPath(str(script or machine.excels_python.with_name("pythonw.exe")))
    link.SetArguments("" if script else _WINDOW)
    link.SetWorkingDirectory(str(machine.home))
    link.QueryInterface(pythoncom.IID_IPersistFile).Save(str(path), 0)


def _mac_shortcut(machine: Machine, path: Path, script: Path | None) -> None:
    """Copy a script, or for the window build an AppleScript application that takes a dropped workbook."""
    if script:
        shutil.copy(script, path)
        return
    command = f"{shlex.quote(str(machine.excels_python))} {_WINDOW}".replace("\\", "\\\\").replace('"', '\\"')
    lines = _DROPLET.format(command=command).splitlines()
    machine.ask(["osacompile", "-o", str(path), *(word for line in lines for word in ("-e", line))])
    if not path.exists():
        raise OSError("osacompile failed")
