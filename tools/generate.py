"""`python -m tools.generate` rebuilds workbooks/, templates/ and the generated pages of docs/."""

from collections.abc import Callable
from datetime import datetime
from functools import partial
from pathlib import Path

from tools.reference import GENERATED, actions_page, api_page, inputs_page
from xl_workforce.actions.examples import solve_examples
from xl_workforce.deck.template import default_template
from xl_workforce.excel.generate import generate
from xl_workforce.sheet_contents import example_book, functions
from xl_workforce.sheet_contents.yearly_update.example import csv_layouts
from xl_workforce.workbook_io.book import Draft, Source
from xl_workforce.workbook_io.parts import Part

ROOT = Path(__file__).parents[1]
EXAMPLE = "workbooks/metro-north.xlsx"
EXAMPLES = {
    EXAMPLE: Part.WHOLE,
    "workbooks/trains.xlsx": Part.TRAINS,
    "workbooks/buses.xlsx": Part.BUSES,
}
CLOCK = datetime(2026, 12, 21, 9, 0)


def workbook(book: Source) -> bytes:
    return generate(book, with_macros=False, clock=CLOCK).data


def solved_example(part: Part = Part.WHOLE) -> Draft:
    book = example_book(part)
    solve_examples(book, clock=CLOCK)
    return book


def solved_workbook(part: Part) -> bytes:
    return workbook(solved_example(part))


def files() -> dict[str, Callable[[], bytes | str]]:
    return {
        **{name: partial(solved_workbook, part) for name, part in EXAMPLES.items()},
        "templates/blank.xlsx": lambda: workbook(Draft()),
        "templates/deck.pptx": default_template,
        **{f"templates/{name}": text.__str__ for name, text in csv_layouts().items()},
        "docs/inputs.md": inputs_page,
        "docs/actions.md": actions_page,
        "docs/python-api.md": api_page,
        "docs/functions.md": lambda: f"{GENERATED}\n{functions.reference()}",
    }


if __name__ == "__main__":
    for name, make in files().items():
        made, path = make(), ROOT / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(made.encode() if isinstance(made, str) else made)
        print(name)
