"""What a user adds to a table in an open workbook: columns, a totals row, and rows that miss it."""

from datetime import date
from unittest import mock

import pytest

from tests.support import example_with
from xl_workforce.actions import catalog
from xl_workforce.excel.live import run_live
from xl_workforce.sheet_contents import blueprint
from xl_workforce.sheet_contents.housekeeping import RUN_LOG
from xl_workforce.sheet_contents.rightsizing.inputs import ADDED_CLASSES, WAGES
from xl_workforce.sheet_contents.rightsizing.results import COST_BY_YEAR
from xl_workforce.workbook_io.live_book import LiveBook
from xl_workforce.workbook_io.parts import Part


def classes(*months):
    return [{"craft": "Train", "month": date(2012, month, 1), "students": month} for month in months]


def log(*minutes):
    return [
        {"when": f"09:0{n}", "action": "Recalculate", "outcome": "Done.", "seconds": 1, "version": "1"}
        for n in minutes
    ]


@pytest.fixture(scope="module")
def opened(office, tmp_path_factory):
    book = example_with({ADDED_CLASSES: classes(1, 4, 7, 10), RUN_LOG: log(2, 1)}, Part.TRAINS)
    twin = office.open_twin(book, tmp_path_factory.mktemp("additions") / "plan.xlsm")
    yield twin
    twin.close()


def table_of(twin, table):
    twin.attach()
    return twin.xlwings_book.sheets[blueprint().homes[table]].tables[table.excel_name]


def add_column(twin, table, cells):
    handle = table_of(twin, table)
    height, width = handle.range.shape
    handle.resize(handle.range.resize(height, width + 1))
    handle.range[:, width].value = [[cell] for cell in cells]


def column(twin, table, at, beyond=0):
    cells = table_of(twin, table).range
    return cells[:, at].resize(cells.shape[0] + beyond).value[1:]


def test_notes_follow_their_classes_and_one_whose_class_is_gone_is_kept_beneath(opened):
    add_column(opened, ADDED_CLASSES, ["Note", "Ask HR", None, "Room 2", 250])
    opened[ADDED_CLASSES] = classes(10, 7)
    assert column(opened, ADDED_CLASSES, -1, beyond=2) == [
        250,
        "Room 2",
        None,
        "Note: Ask HR (was beside Train, 2012-01-01)",
    ]
    opened[ADDED_CLASSES] = classes(7, 10)
    assert column(opened, ADDED_CLASSES, -1) == ["Room 2", 250]
    opened[ADDED_CLASSES] = classes(4, 7, 10, 11)
    assert column(opened, ADDED_CLASSES, -1, beyond=2)[:5] == [None, "Room 2", 250, None, None]
    assert column(opened, ADDED_CLASSES, -1, beyond=2)[5].startswith("Note: Ask HR")
    assert opened[ADDED_CLASSES] == classes(4, 7, 10, 11)


def test_a_filter_on_the_table_alongside_is_cleared_since_it_hides_this_ones_rows_too(opened):
    from tests.twin.ranges import Table

    switched = []
    filtered = property(
        lambda table: table.name == COST_BY_YEAR.excel_name,
        lambda table, shown: switched.append((table.name, shown)),
    )
    opened.attach()
    with mock.patch.object(Table, "show_autofilter", filtered):
        opened[ADDED_CLASSES] = classes(4, 7, 10)
    assert switched == [(COST_BY_YEAR.excel_name, False), (COST_BY_YEAR.excel_name, True)]


def test_a_totals_row_is_no_entry_and_stays_on_and_a_note_stays_with_its_run(opened):
    add_column(opened, RUN_LOG, ["Note", "Sent to the board", None])
    table_of(opened, RUN_LOG).show_totals = True
    assert opened[RUN_LOG] == log(2, 1)
    opened[RUN_LOG] = log(3, 2, 2, 1)
    assert column(opened, RUN_LOG, 0) == ["09:03", "09:02", "09:02", "09:01", "Ergebnis"]
    assert column(opened, RUN_LOG, -1) == [None, None, "Sent to the board", None, None]
    opened[RUN_LOG] = log(4, 3, 2, 2, 1)
    assert opened[RUN_LOG] == log(4, 3, 2, 2, 1)
    assert table_of(opened, RUN_LOG).show_totals


def test_check_inputs_finds_a_row_typed_just_outside_its_table(opened):
    cells = table_of(opened, WAGES).range
    assert LiveBook(opened.xlwings_book, blueprint()).read(WAGES).notes == ()
    stray = cells[-1, 0].offset(1)
    stray.value = ["Yard", 1900]
    warnings = run_live(catalog()["check"], opened.xlwings_book).warnings
    assert [warning for warning in warnings if "outside" in warning] == [
        f"The row at Wages!{stray.address.replace('$', '')} is outside the table Pay and fringe, and was not "
        "read. Resize the table."
    ]
