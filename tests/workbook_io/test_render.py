"""Generated workbooks are valid, give Excel no cause to offer a repair, and hold what their formulas give."""

import re
import shutil
import zipfile
from collections import Counter
from pathlib import Path

import openpyxl
import pytest
from openpyxl.formula import Tokenizer

from tests.support import ROOT, differences, example_with, miscalculated, run
from xl_workforce.excel.generate import save
from xl_workforce.sheet_contents import blueprint
from xl_workforce.sheet_contents.rightsizing import inputs, results
from xl_workforce.sheet_contents.rightsizing.pages import RIGHTSIZING
from xl_workforce.workbook_io.book import Draft
from xl_workforce.workbook_io.declarations import CURRENCY, Field, Input, InputTable, Table
from xl_workforce.workbook_io.file_book import FileBook
from xl_workforce.workbook_io.parts import Part
from xl_workforce.workbook_io.reading import Inputs
from xl_workforce.workbook_io.saved.spreadsheet import Spreadsheet

SOLVED, BLANK = ROOT / "workbooks" / "metro-north.xlsx", ROOT / "templates" / "blank.xlsx"
SINCE_EXCEL_2016 = re.compile(
    r"_xlfn|\b(IFS|SWITCH|MAXIFS|MINIFS|TEXTJOIN|CONCAT|XLOOKUP|FILTER|SORT|UNIQUE|LET)\("
)
AWKWARD = ("=1+1", "A*", "@b", "-1", "it's [x]", "#1")


@pytest.fixture(scope="module")
def awkward(tmp_path_factory):
    """Six crafts and a base with names that Excel could mistake, over fifteen years from July, in euros."""
    tables = (inputs.CRAFTS, *inputs.BY_CRAFT)
    example = Inputs(example_with(), (*tables, inputs.CREW_BASES))
    cells = {
        table: [
            row | {"craft": name} for name in AWKWARD for row in example[table] if row["craft"] == "Engine"
        ]
        for table in tables
    }
    cells[inputs.CREW_BASES] = [*example[inputs.CREW_BASES], {"base": "=1+1"}]
    book = example_with(cells | {CURRENCY: "€"}, Part.TRAINS)
    run("baseline", book, years=15, start_month="2011-07", simulated_days=34)
    run("optimize", book, **{"crafts.a*.overtime_availability": 0.02})
    return save(book, tmp_path_factory.mktemp("awkward") / "awkward.xlsm").path


@pytest.fixture(params=["solved", "blank", "awkward"])
def workbook(request) -> Path:
    return {"solved": SOLVED, "blank": BLANK}.get(request.param) or request.getfixturevalue("awkward")


def test_the_open_xml_sdk_finds_nothing_wrong(workbook, open_xml_errors):
    assert open_xml_errors(workbook) == ""


def test_libreoffice_calculates_the_saved_values(workbook, office):
    assert miscalculated(office, workbook) == []


def test_excel_has_no_cause_to_offer_a_repair(workbook):
    book = openpyxl.load_workbook(workbook)
    names = [*book.defined_names, *(name for sheet in book for name in sheet.tables)]
    assert [name for name, count in Counter(map(str.casefold, names)).items() if count > 1] == []
    assert [name for name in names if re.fullmatch(r"(?i)[a-z]{1,3}\d+|r\d*c?\d*|c\d*|.*\W.*", name)] == []
    for sheet in book:
        for table in sheet.tables.values():
            headers = [cell.value for cell in sheet[table.ref][0]]
            assert headers == [column.name for column in table.tableColumns]
            assert len(set(map(str.casefold, headers))) == len(headers), table.name
            area = openpyxl.worksheet.cell_range.CellRange(table.ref)
            assert all(area.isdisjoint(merged) for merged in sheet.merged_cells.ranges), table.name
        for formula in {cell.value for row in sheet.iter_rows() for cell in row if cell.data_type == "f"}:
            tokens = Tokenizer(formula).items
            assert sum(token.subtype == "OPEN" for token in tokens) == sum(
                token.subtype == "CLOSE" for token in tokens
            )
            assert all(len(token.value) <= 257 for token in tokens if token.subtype == "TEXT"), formula
            assert len(formula) <= 8192
            assert not SINCE_EXCEL_2016.search(formula), formula
    with zipfile.ZipFile(workbook) as archive:
        assert not any(re.search(rb"(?i)v>-?(nan|inf)<", archive.read(part)) for part in archive.namelist())


def test_users_text_stays_text(awkward):
    book = FileBook(awkward, blueprint())
    cells = Inputs(book, [inputs.CRAFTS, inputs.CREW_BASES, results.OPTIMAL_ROSTER]).verify()
    assert tuple(row["craft"] for row in cells[results.OPTIMAL_ROSTER]) == AWKWARD
    assert cells[inputs.CREW_BASES][-1]["base"] == "=1+1"
    assert tuple(book.read(results.COST_BY_YEAR).header[1:-1]) == AWKWARD
    file = Spreadsheet(awkward)
    assert all("=1+1" not in dict(file.sheet(name).formulas()).values() for name in file.sheet_names)


def test_a_rebuilt_workbook_holds_every_cell_and_misses_nothing(tmp_path):
    original = FileBook(SOLVED, blueprint())
    saved = save(Draft(original), tmp_path / "again.xlsm")
    again = FileBook(saved.path, blueprint())
    assert differences(original, again, *(sheet.name for sheet in blueprint().sheets)) == []
    solved = [calculation for calculation in blueprint().calculations if calculation.has_run(original)]
    assert RIGHTSIZING in solved
    assert [calculation.id for calculation in solved if not calculation.is_current(again)] == []


def test_the_example_resaved_by_libreoffice_gives_the_same_results(office, cli, tmp_path):
    twin = office.open(shutil.copy(SOLVED, tmp_path / "example.xlsx"))
    resaved = twin.save_as(tmp_path / "resaved.xlsx")
    twin.close()
    assert cli("check", resaved).status == 0
    assert RIGHTSIZING.is_current(FileBook(resaved, blueprint()))
    assert cli("run", "optimize", resaved, "--json").json == cli("run", "optimize", SOLVED, "--json").json


def test_every_input_has_help_that_fits_excels_prompt():
    fields: list[tuple[str, Field]] = [
        (item.id, item) for item in blueprint().homes if isinstance(item, Input)
    ]
    tables = [item for item in blueprint().homes if isinstance(item, InputTable)]
    fields += [(f"{table.id}.{c.name}", c) for table in tables for c in table.columns if not c.formula]
    assert [name for name, field in fields if not 0 < len(field.help) <= 255] == []


def test_each_declaration_stands_once_and_each_input_is_on_a_sheet():
    placed = Counter(item.id for sheet in blueprint().sheets for item in sheet.items)
    assert [name for name, count in placed.items() if count > 1] == []
    assert {item for calculation in blueprint().calculations for item in calculation.inputs} <= set(
        blueprint().homes
    )
    for table in (item for item in blueprint().homes if isinstance(item, Table)):
        assert len({column.name for column in table.columns}) == len(table.columns), table.id
