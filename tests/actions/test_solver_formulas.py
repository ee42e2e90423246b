"""The solvers' formulas on results that the solved example lacks, in one workbook, since each is slow."""

from tests.support import example_with, miscalculated, run
from xl_workforce.excel.generate import save
from xl_workforce.sheet_contents.crew_size.inputs import ROUTES
from xl_workforce.sheet_contents.history.inputs import HISTORY, HOURLY_HISTORY
from xl_workforce.sheet_contents.report_times.inputs import CURRENT_REPORT_TIMES, SCHEDULED_RUNS
from xl_workforce.sheet_contents.strategic.inputs import TIMETABLES
from xl_workforce.workbook_io.grids import to_grid
from xl_workforce.workbook_io.parts import Part
from xl_workforce.workbook_io.reading import Inputs


def test_policies_with_no_plan_two_depots_two_days_and_no_operators_recalculate(office, tmp_path):
    route = {"route": "47", "weekday_first_shift": 35, "weekend_first_shift": 24, "absence_rate": 0.1254}
    periods = [("Mon", 480, 1), ("Mon", 540, 2), ("Tue", 480, 0), ("Tue", 540, 3)]
    book = example_with(
        {
            TIMETABLES: [],
            ROUTES: [route, route | {"route": "48", "depot": "North"}],
            SCHEDULED_RUNS: [{"day": day, "time": time, "runs": runs} for day, time, runs in periods],
            CURRENT_REPORT_TIMES: [{"day": "Mon", "time": 540, "full_time": 1}],
            HOURLY_HISTORY: [],
        },
        Part.BUSES,
    )
    book.write([(HISTORY, to_grid(HISTORY, Inputs(book, [HISTORY])[HISTORY][:56]))])  # as `--table` would
    run("strategic", book)
    run("crew-size", book)
    run("report-times", book, full_time_operators=1, part_time_operators=0, full_time_hours=1)
    run("extraboard", book, rating_weeks=2, most_operators=0)
    run("tomorrow", book, tomorrow_on_duty=9)
    assert miscalculated(office, save(book, tmp_path / "solved.xlsx").path) == []
