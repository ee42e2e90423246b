"""The settings sheet that tells xlwings' macros where Python is."""

from xl_workforce.excel.machine import MAC, WINDOWS, Machine

PORTABLE = {
    # Named by variable, so that a workbook works for a colleague too.
    "Interpreter_Win": r"%LOCALAPPDATA%\xl_workforce\venv\Scripts\python.exe",
    "Interpreter_Mac": "$HOME/.xl_workforce/venv/bin/python",
    # With this on, xlwings fails on a workbook in OneDrive or SharePoint.
    "ADD_WORKBOOK_TO_PYTHONPATH": "false",
    # Given, so that a user's own xlwings settings do not apply.
    "Conda Env": "",
    "PYTHONPATH": "",
    "Use UDF Server": "false",
    "Debug UDFs": "false",
}
INTERPRETER = {WINDOWS: "Interpreter_Win", MAC: "Interpreter_Mac"}


def xlwings_settings(machine: Machine) -> dict[str, str]:
    """The settings that point xlwings at the installer's Python, or failing that at this one."""
    if machine.system not in INTERPRETER or machine.excels_python == machine.installed_python:
        return dict(PORTABLE)
    return PORTABLE | {INTERPRETER[machine.system]: str(machine.python)}
