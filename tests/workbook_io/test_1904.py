"""A workbook from an old Mac counts its days from 1904."""

from datetime import date

import pytest

from xl_workforce.sheet_contents import blueprint
from xl_workforce.sheet_contents.rightsizing.inputs import PLANNED_CLASSES, START_MONTH
from xl_workforce.workbook_io.file_book import FileBook
from xl_workforce.workbook_io.formulas import Entry
from xl_workforce.workbook_io.reading import Inputs
from xl_workforce.workbook_io.saved.xml import MAIN

JULY_2013 = (date(2013, 7, 1) - date(1904, 1, 1)).days


def months(book):
    inputs = Inputs(book, [START_MONTH, PLANNED_CLASSES])
    return inputs[START_MONTH], inputs[PLANNED_CLASSES][0]["month"]


@pytest.fixture
def with_bare_numbers(trains_file):
    book = FileBook(trains_file, blueprint())
    table = book.find(PLANNED_CLASSES)
    places = [
        book.find(START_MONTH).area,
        table.body(1, table.header.index(PLANNED_CLASSES.column("month").label), 1),
    ]
    for place, number in zip(places, (JULY_2013, str(JULY_2013)), strict=True):
        book.file.sheet(place.sheet).put(*place.corner, Entry(number))
        book.file.sheet(place.sheet).cell(*place.corner).set("s", "0")
    return book


def in_1904(book):
    book.file.package.edit(book.file.part).find(MAIN + "workbookPr").set("date1904", "1")
    return book.copy()


def test_a_bare_number_in_a_date_cell_is_counted_as_its_workbook_counts(with_bare_numbers):
    assert months(with_bare_numbers.copy()) == (date(2009, 6, 1),) * 2
    assert months(in_1904(with_bare_numbers)) == (date(2013, 7, 1),) * 2


def test_so_it_is_in_an_open_workbook(with_bare_numbers, office, tmp_path):
    (tmp_path / "mac.xlsx").write_bytes(in_1904(with_bare_numbers).file.to_bytes())
    twin = office.open(tmp_path / "mac.xlsx")
    try:
        assert months(twin.book) == (date(2013, 7, 1),) * 2
    finally:
        twin.close()
