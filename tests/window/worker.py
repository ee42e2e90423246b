"""The window's worker, with LibreOffice for Excel if given its pipe, and with three actions made awkward."""

import os
import sys
import time
from dataclasses import replace

from xl_workforce.actions import catalog
from xl_workforce.excel.xlwings_import import import_xlwings
from xl_workforce.window import worker


def reports_progress(run):
    for step in range(6000):
        run.progress("Trying outlooks", 0.25 + step / 10_000)
        time.sleep(0.01)


def never_reports(run):
    run.progress("Solving", 0)
    time.sleep(60)


def use_libreoffice(pipe):
    from tests.twin import bridge

    desktop = bridge.connect(pipe)
    xlwings = import_xlwings()
    from tests.twin import engine

    def apps(_):
        documents = [document for document in desktop.Components if document.URL]
        books = [engine.Book(document, print) for document in documents]
        for book in books:
            book.app.open_books = {book.name: book}
        return [book.app for book in books]

    engine.Engine.apps = property(apps)
    engine.Range.select = lambda cells: cells.sheet.book.document.CurrentController.select(cells.api)
    xlwings.engines.add(xlwings.Engine(impl=engine.App.engine))
    xlwings.engines["libreoffice"].activate()


if __name__ == "__main__":
    awkward = {"risk": reports_progress, "scenarios": never_reports, "sensitivity": lambda run: os._exit(1)}
    for name, work in awkward.items():
        catalog()[name] = replace(catalog()[name], work=work)
    if sys.argv[1:]:
        use_libreoffice(sys.argv[1])
    worker.main()
