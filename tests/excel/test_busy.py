import itertools
from unittest import mock

import pytest

from xl_workforce.excel import busy, live


@pytest.fixture(autouse=True)
def on_windows():
    with mock.patch.dict("sys.modules", {"xlwings._xlwindows": mock.Mock(N_COM_ATTEMPTS=0)}):
        yield


def test_a_missing_attribute_is_a_fault_and_not_a_busy_excel():
    with pytest.raises(AttributeError, match="sheets"):
        busy.when_ready(lambda: None.sheets, wait=False)


def test_a_property_that_pywin32_could_not_look_up_to_set_is_a_busy_excel():
    pywin32 = {"__name__": "win32com.client.dynamic"}
    exec("def __setattr__(): raise AttributeError(\"Property 'StatusBar' can not be set.\")", pywin32)
    with pytest.raises(busy.Busy):
        busy.when_ready(pywin32["__setattr__"], wait=False)


def test_however_long_a_run_takes_its_progress_is_four_calls_to_excel():
    app, status_bar = mock.Mock(), mock.PropertyMock()
    type(app).status_bar = status_bar
    with mock.patch.object(live.time, "monotonic", itertools.count(step=2).__next__):
        show = live._status_bar(app)
        for percent in range(101):
            show("Searching", percent / 100)
    assert status_bar.call_args_list == [mock.call(f"Searching: {done}%") for done in (0, 25, 50, 75)]
