"""Started by the twin's RunPython: attaches xlwings to the open document, then runs the macro's command."""

import json
import sys
from pathlib import Path

from tests.twin import bridge
from xl_workforce.excel.xlwings_edits import BEFORE_XLWINGS

exec(BEFORE_XLWINGS)  # as the RunPython that it stands in for does
desktop, folder = bridge.connect(sys.argv[1]), Path(sys.argv[2])

from tests.twin import engine  # noqa: E402 (it needs the bridge that connecting loads)

alerts = []
url = (folder / "document").read_text()
engine.attach(next(document for document in desktop.Components if url == document.URL), alerts.append)
try:
    exec((folder / "command").read_text())
finally:
    (folder / "alerts").write_text(json.dumps(alerts))
