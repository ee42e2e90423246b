"""The user's computer, and where Excel and the installer keep things on it."""

import os
import subprocess
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import platformdirs

WINDOWS, MAC = "win32", "darwin"
NO_CONSOLE: int = getattr(subprocess, "CREATE_NO_WINDOW", 0)
"""Keeps Windows from flashing a console when the window starts a program."""


def read_registry(key: str) -> dict[str, object]:
    """A key's values by name in lower case: none if it is absent, or closed to this user."""
    values: dict[str, object] = {}
    if sys.platform == "win32":
        import winreg

        hive, _, path = key.partition("\\")
        root = {"HKCU": winreg.HKEY_CURRENT_USER, "HKLM": winreg.HKEY_LOCAL_MACHINE}[hive]
        try:
            with winreg.OpenKey(root, path) as opened:
                for index in range(winreg.QueryInfoKey(opened)[1]):
                    name, value, _ = winreg.EnumValue(opened, index)
                    values[name.lower()] = value
        except OSError:
            pass
    return values


def output_of(command: Sequence[str]) -> str:
    """What one of the system's own programs prints, or nothing if it fails."""
    try:
        ran = subprocess.run(
            command,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=60,
            check=True,
            creationflags=NO_CONSOLE,
        )
    except (OSError, subprocess.SubprocessError):
        return ""
    return ran.stdout.decode(errors="replace")


@dataclass(frozen=True)
class Machine:
    """The user's computer.

    `system` is as `sys.platform` has it, and `python` is the interpreter that is running.
    """

    system: str
    home: Path
    documents: Path
    environment: Mapping[str, str]
    python: Path
    registry: Callable[[str], Mapping[str, object]] = read_registry
    root: Path = Path("/")
    ask: Callable[[Sequence[str]], str] = output_of
    desktop: Path | None = None

    @classmethod
    def this(cls) -> "Machine":
        documents, desktop = platformdirs.user_documents_path(), platformdirs.user_desktop_path()
        python = Path(sys.executable)
        if python.name.lower() == "pythonw.exe":  # as in the window; it has no standard error for xlwings
            python = python.with_name("python.exe")
        return cls(sys.platform, Path.home(), documents, os.environ, python, desktop=desktop)

    def excel_is_running(self) -> bool:
        """Whether this user has an Excel, with a window or without."""
        if self.system == WINDOWS:
            mine = ["/FI", f"USERNAME eq {self.environment.get('USERNAME')}"]
            return "excel.exe" in self.ask(["tasklist", "/FI", "IMAGENAME eq excel.exe", *mine]).lower()
        return bool(self.ask(["pgrep", "-x", "-U", self.home.name, "Microsoft Excel"]))

    def folder(self, variable: str, usually: str) -> Path:
        return Path(self.environment.get(variable) or self.home / usually)

    @property
    def our_folder(self) -> Path:
        """The folder that holds our Python environment.

        On macOS, xlwings cannot start a Python whose path has a space.
        """
        if self.system == WINDOWS:
            return self.folder("LOCALAPPDATA", "AppData/Local") / "xl_workforce"
        return self.home / ".xl_workforce"

    @property
    def installed_python(self) -> Path:
        return self.our_folder / "venv" / ("Scripts/python.exe" if self.system == WINDOWS else "bin/python")

    @property
    def excels_python(self) -> Path:
        """The interpreter that workbooks made here name: the installer's, or failing that this one."""
        return self.installed_python if self.installed_python.exists() else self.python

    @property
    def startup_folder(self) -> Path:
        """The folder whose add-ins Excel opens when it starts, and trusts."""
        if self.system == WINDOWS:
            return self.folder("APPDATA", "AppData/Roaming") / "Microsoft/Excel/XLSTART"
        office = self.home / "Library/Group Containers/UBF8T346G9.Office"
        return office / "User Content.localized/Startup.localized/Excel"

    @property
    def scripts_folder(self) -> Path:
        """The only place from which Excel for Mac runs a script."""
        return self.home / "Library/Application Scripts/com.microsoft.Excel"
