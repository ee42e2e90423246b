import importlib.util
import os
import subprocess
import sys
import time

import pytest

from tests.support import ROOT, require


class User:
    """Works a real window with the mouse, and reads what it shows."""

    def __init__(self, display, folder, book=None, *worker_arguments):
        import tkinter

        from xl_workforce.window.app import Window

        self.display, self.opened = display, folder / "opened"
        # The worker finds this in place of the program that opens files.
        opener = folder / "xdg-open"
        opener.write_text(
            f'#!/bin/sh\necho "$1" >"{self.opened}.new" && mv "{self.opened}.new" "{self.opened}"\n'
        )
        opener.chmod(0o755)
        settings = [f"PATH={folder}:{os.defpath}", f"PYTHONPATH={ROOT}", f"XDG_STATE_HOME={folder}"]
        worker = ["env", *settings, sys.executable, "-m", "tests.window.worker", *worker_arguments]
        self.window = Window(tkinter.Tk(display), book, worker)
        self.view = self.window.view
        self.wait_for(lambda: self.where != "Starting…")

    name = property(lambda self: self.view.name["text"])
    where = property(lambda self: self.view.where["text"])
    status = property(lambda self: self.view.status["text"])
    report = property(lambda self: self.view.report.text.get("1.0", "end").strip())
    offers = property(lambda self: {b["text"]: b for b in self.view.report.offers.winfo_children()})

    def wait_for(self, condition):
        deadline = time.monotonic() + 60
        while True:
            self.window.root.update()
            if condition():
                return
            assert time.monotonic() < deadline, (self.where, self.status, self.report)
            time.sleep(0.02)

    def xdotool(self, *steps):
        self.window.root.update()
        subprocess.run(["xdotool", *map(str, steps)], env=os.environ | {"DISPLAY": self.display}, check=True)
        self.window.root.winfo_pointerxy()  # a round trip, after which the server has sent its events
        self.window.root.update()

    def click_on(self, widget, at=None):
        self.window.root.update()
        assert widget.winfo_viewable()
        x, y = at or (widget.winfo_width() // 2, widget.winfo_height() // 2)
        self.xdotool("mousemove", widget.winfo_rootx() + x, widget.winfo_rooty() + y, "click", 1)

    def click(self, label):
        button = self.view.buttons[label]
        if button.master.master is self.view.tabs:
            self.view.tabs.select(button.master)
        self.click_on(button)

    def finish(self):
        self.wait_for(lambda: self.window.job is None)
        return self.report

    def run(self, label):
        self.click(label)
        return self.finish()

    def follow(self, link):
        text = self.view.report.text
        self.window.root.update()
        x, y, _, height = text.bbox(text.search(link, "1.0"))
        self.click_on(text, (x + 3, y + height // 2))
        self.finish()

    def choose(self, book):
        self.window.choose(book)
        self.wait_for(lambda: self.where != "Looking…")

    def file_opened(self):
        self.wait_for(self.opened.exists)
        path = self.opened.read_text().strip()
        self.opened.unlink()
        return path


@pytest.fixture(scope="module")
def start_window(display, tmp_path_factory):
    require(importlib.util.find_spec("_tkinter"), "Tk")
    users = []

    def start(*arguments):
        users.append(User(display, tmp_path_factory.mktemp("window"), *arguments))
        return users[-1]

    yield start
    for user in users:
        user.window.close()
