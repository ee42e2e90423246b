"""LibreOffice as a stand-in for Excel.

A twin is the generated .xlsm with stand-ins for what only Excel can run. xlwings' VBA does nothing in
LibreOffice, so a stand-in RunPython starts `launch` instead. There is no file picker, and no wrapper for the
worksheet functions. Buttons, macros and all the Python are the product's own.
"""

import json
import os
import shutil
import signal
import subprocess
import sys
import time
import uuid
from contextlib import contextmanager, suppress
from pathlib import Path
from unittest import mock

from tests.twin.bridge import DEBIAN_PACKAGES, connect, properties
from xl_workforce.excel import generate, macros, vba, wrappers
from xl_workforce.sheet_contents import blueprint
from xl_workforce.workbook_io.declarations import Table
from xl_workforce.workbook_io.grids import to_grid
from xl_workforce.workbook_io.live_book import LiveBook
from xl_workforce.workbook_io.reading import Inputs

RUN_PYTHON = """Attribute VB_Name = "xlwings"
Public Function RunPython(PythonCommand As String)
    Dim file As Integer
    file = FreeFile
    Open Environ("TWIN_FOLDER") & "/command" For Output As #file
    Print #file, PythonCommand
    Close #file
    Shell Environ("TWIN_FOLDER") & "/launch", 0
End Function
""".replace("\n", "\r\n")
NO_PICKER = """
Private Function HasFile(book, cellName As String) As Boolean
    HasFile = True
End Function"""


def is_available():
    probe = f"import sys; sys.path.append({DEBIAN_PACKAGES!r}); import uno"
    return (
        bool(shutil.which("soffice"))
        and not subprocess.run([sys.executable, "-c", probe], capture_output=True).returncode
    )


def wait_for(condition, what, seconds=120):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return result


@contextmanager
def stand_ins(functions=""):
    """Macros that are written meanwhile run in LibreOffice. `functions` is VBA in place of the wrappers."""
    with (
        mock.patch.object(vba, "xlwings_modules", lambda: {"xlwings": RUN_PYTHON}),
        mock.patch.object(macros, "FILE_PICKER", NO_PICKER),
        mock.patch.object(wrappers, "wrapper_module", lambda *_: macros.module(wrappers.MODULE, [functions])),
    ):
        yield


class Office:
    """A running LibreOffice, with no window unless it is given a `display`."""

    def __init__(self, folder, display=None):
        self.folder, pipe = folder, uuid.uuid4().hex
        root = Path(__file__).parents[2]
        launch = folder / "launch"
        launch.write_text(
            f'#!/bin/sh\ncd "{root}"\nunset PYTHONPATH PYTHONHOME LD_LIBRARY_PATH URE_BOOTSTRAP\n'
            f'"{sys.executable}" -m tests.twin.launch {pipe} "{folder}" >"{folder}/output" 2>&1\n'
            f'echo $? >"{folder}/ending"\nmv "{folder}/ending" "{folder}/done"\n'
        )
        launch.chmod(0o755)
        self.process = subprocess.Popen(
            [
                "soffice",
                f"-env:UserInstallation={(folder / 'profile').as_uri()}",
                f"--accept=pipe,name={pipe};urp;",
                *("--norestore", "--nologo", "--nodefault"),
                *(() if display else ("--headless",)),
            ],
            env=os.environ | {"TWIN_FOLDER": str(folder)} | ({"DISPLAY": display} if display else {}),
            start_new_session=True,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )

        def desktop():
            with suppress(Exception):
                return connect(pipe)

        self.desktop = wait_for(desktop, "LibreOffice to start")

    def open(self, path):
        return Twin(
            self,
            self.desktop.loadComponentFromURL(path.as_uri(), "_blank", 0, properties(MacroExecutionMode=4)),
        )

    def open_twin(self, book, path, functions=""):
        with stand_ins(functions):
            generate.save(book, path, overwrite=True)
        return self.open(path)

    def stop(self):
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()


class Twin:
    """An open workbook. `twin[declaration]` is what its cells now show, typed."""

    def __init__(self, office, document):
        self.office, self.document, self.alerts = office, document, []
        document.IsUndoEnabled = False  # a click clears Excel's Undo too
        self.attach()

    def attach(self):
        """Make it the workbook that xlwings finds open, and calling."""
        from tests.twin import engine

        self.xlwings_book = engine.attach(self.document, self.alerts.append)

    @property
    def book(self):
        return LiveBook(self.xlwings_book, blueprint())

    def __getitem__(self, item):
        return Inputs(self.book, [item]).verify()[item]

    def __setitem__(self, item, value):
        self.update({item: value})

    def update(self, cells):
        self.book.write([(item, to_grid(item, value)) for item, value in cells.items()])

    def type_in(self, item, text, row=0, column=None):
        """Type into an input's cell as a user would."""
        grid = self.book.read(item)
        at = grid.header.index(item.column(column).label) if isinstance(item, Table) else 0
        sheet, _, cell = grid.place(row, at).partition("!")
        self.xlwings_book.sheets[sheet].range(cell).value = text

    def status(self, calculation):
        return self.document.NamedRanges.getByName(calculation.status_name).ReferredCells.DataArray[0][0]

    @property
    def active_sheet(self):
        return self.document.CurrentController.ActiveSheet.Name

    def button(self, sheet, label):
        """The form that holds a button, and its position there."""
        form = self.document.Sheets.getByName(sheet).DrawPage.Forms.getByIndex(0)
        return form, [form.getByIndex(index).Label for index in range(form.Count)].index(label)

    def click(self, sheet, label):
        """Fire the macro that a button is bound to, and return the message boxes that it showed."""
        form, index = self.button(sheet, label)
        script = self.document.getScriptProvider().getScript(form.getScriptEvents(index)[0].ScriptCode)
        return self.after(lambda: script.invoke((), (), ()))

    def after(self, press):
        folder = self.office.folder
        for name in ("done", "alerts"):
            (folder / name).unlink(missing_ok=True)
        (folder / "document").write_text(self.document.URL)
        press()
        wait_for((folder / "done").exists, "the click to finish")
        output = (folder / "output").read_text()
        assert ((folder / "done").read_text().strip(), output) == ("0", ""), output
        return json.loads((folder / "alerts").read_text())

    def save_as(self, path, kind="Calc MS Excel 2007 XML"):
        self.document.storeToURL(path.as_uri(), properties(FilterName=kind))
        return path

    def close(self):
        from tests.twin import engine

        engine.detach()
        self.document.close(True)
