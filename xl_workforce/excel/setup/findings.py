"""What doctor finds, and its report: the remedies, the facts for IT, and the ways of running left."""

import platform
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum

from xl_workforce import __version__
from xl_workforce.excel import vba
from xl_workforce.runtime.log import log_file

REINSTALL = "Close Excel, and run the installer again."


class Way(Enum):
    """A way of running xl-workforce, which a computer may allow or not."""

    WINDOW_ON_EXCEL = "The window, on a workbook open in Excel"
    WINDOW_ON_FILE = "The window, on a saved workbook"
    BUTTONS = "The buttons on the sheets"
    RIBBON = "The Workforce tab"
    FUNCTIONS = "Worksheet functions"


FROM_EXCEL = (Way.BUTTONS, Way.RIBBON, Way.FUNCTIONS)
"""The ways in which Excel runs a macro, and that starts Python."""


@dataclass(frozen=True)
class Finding:
    """What doctor `found` about a `subject`.

    It is a problem if it has a `remedy`. `stops` are the ways of running that it rules out.
    """

    subject: str
    found: str
    remedy: str = ""
    stops: tuple[Way, ...] = ()
    was_tried: bool = True

    @property
    def verdict(self) -> str:
        if self.remedy:
            return "PROBLEM"
        if not self.was_tried:
            return "untried"
        return "limit" if self.stops else "ok"


def not_tried(subject: str, reason: str) -> Finding:
    return Finding(subject, reason, was_tried=False)


def report(findings: Sequence[Finding], width: int = 100) -> str:
    problems = [finding for finding in findings if finding.remedy]
    advice = [f"{p.subject}: {p.found} {p.remedy}" for p in problems]
    if any(finding.subject == "Excel" and Way.BUTTONS in finding.stops for finding in findings):
        advice.insert(0, "There is no Excel on this computer. Every command works on saved workbooks.")
    untried = [f"Not tried. {f.subject}: {f.found}" for f in findings if not f.was_tried]
    paragraphs = [
        textwrap.fill(text, width, break_long_words=False, break_on_hyphens=False)
        for text in [*(advice or ["No problems found."]), *untried]
    ]
    for_it = [
        "----- Report for IT: copy from here -----",
        f"xl-workforce {__version__}, xlwings {vba.xlwings_version()}, Python {platform.python_version()}",
        platform.platform(),
        *(f"{f.verdict:9}{f.subject}: {f.found}" for f in findings),
        *(f"Remedy for {p.subject}: {p.remedy}" for p in problems),
        f"Log of unexpected errors: {log_file() if log_file().exists() else 'none'}",
        "----- to here -----",
    ]
    return "\n\n".join([*paragraphs, "\n".join(for_it), ways_to_run(findings)])


def ways_to_run(findings: Sequence[Finding]) -> str:
    """Which ways of running will work. It ends the report, so it stays on the screen after the installer."""
    lines = ["What will work on this computer, as far as can be seen:"]
    for way in Way:
        causes = [finding.subject for finding in findings if way in finding.stops]
        lines.append(f"  No   {way.value} (see {', '.join(causes)})" if causes else f"  Yes  {way.value}")
    return "\n".join(lines)
