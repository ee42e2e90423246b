"""The arguments of the commands that make, check and run workbooks."""

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import Any


def add_commands(commands: Any) -> None:
    demo = _command(commands, "demo", "write the example workbook, solved, and print its plan")
    demo.add_argument(
        "folder", metavar="DIR", nargs="?", type=Path, default=Path(), help="default: this folder"
    )
    _overwrite(demo)

    new = _command(commands, "new", "write a workbook: .xlsm has buttons, .xlsx has none")
    new.add_argument("book", metavar="BOOK", type=Path)
    new.add_argument("--blank", action="store_true", help="without the example's data")
    new.add_argument(
        "--for", dest="part", choices=("trains", "buses"),
        help="only the sheets for train crews, or for bus operators; default: every sheet",
    )  # fmt: skip
    new.add_argument("--overwrite", action="store_true", help="replace BOOK if it exists")

    check = _command(commands, "check", "list every problem in a workbook's inputs")
    check.add_argument("book", metavar="BOOK", type=Path)

    run = _command(commands, "run", "do what a button does, and write a results copy")
    run.add_argument("action", metavar="ACTION", help="such as optimize; `xl-workforce actions` lists them")
    run.add_argument("book", metavar="BOOK", type=Path)
    _changes(run)
    run.add_argument("--out", metavar="BOOK", type=Path, help='default: "BOOK results", beside BOOK')
    run.add_argument(
        "--live", action="store_true", help="work on BOOK as it is open in Excel; needs no macros"
    )
    _overwrite(run)

    load = _command(commands, "import", "read an agency's file into a workbook's tables")
    load.add_argument("kind", metavar="KIND", help="such as schedule; `xl-workforce actions` lists them")
    load.add_argument("file", metavar="FILE", type=Path)
    load.add_argument(
        "--date", metavar="YYYY-MM-DD", help="a schedule's service date, or the day to count a staff list on"
    )
    load.add_argument("--into", metavar="BOOK", type=Path, help="the workbook to add it to")
    load.add_argument("--out", metavar="BOOK", type=Path, help='default: "BOOK results", beside BOOK')
    _changes(load)
    _overwrite(load)

    actions = _command(commands, "actions", "list the actions, or one action's inputs")
    actions.add_argument("action", metavar="ACTION", nargs="?")


def _command(commands: Any, name: str, help: str) -> argparse.ArgumentParser:
    parser: argparse.ArgumentParser = commands.add_parser(
        name, help=help, description=help.capitalize() + "."
    )
    parser.set_defaults(handler=_handler(name))
    return parser


def _handler(name: str) -> Callable[[argparse.Namespace], None]:
    def handle(options: argparse.Namespace) -> None:
        from xl_workforce.cli import _books

        _books.HANDLERS[name](options)

    return handle


def _changes(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--set", dest="settings", metavar="NAME=VALUE", type=_pair, action="append", default=[],
        help="change an input, such as seed=7, or a cell, such as crafts.train.lost_revenue=900",
    )  # fmt: skip
    parser.add_argument(
        "--table", dest="tables", metavar="NAME=FILE", type=_pair, action="append", default=[],
        help="replace a table from a CSV file or a workbook",
    )  # fmt: skip
    parser.add_argument(
        "--sheet", dest="sheets", metavar="NAME", action="append", default=[],
        help="the tab to read, of the workbook that is imported or given to --table; repeat it for several",
    )  # fmt: skip
    parser.add_argument(
        "--in-place",
        action="store_true",
        help="change the workbook itself, and keep a dated backup beside it",
    )
    parser.add_argument(
        "--json", action="store_true", help="print one JSON object; write only with --out or --in-place"
    )


def _overwrite(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--overwrite", action="store_true", help="keep no backup of a file that is replaced")


def _pair(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals or not name.strip():
        raise argparse.ArgumentTypeError(f'found "{text}"; write a name, then =, then its value')
    return name.strip(), value
