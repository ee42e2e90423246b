"""What every chart shares: its data sheet, its axes, and the repairs that python-pptx's charts need."""

import io
import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from pptx.chart.data import CategoryChartData, XyChartData
from pptx.enum.chart import XL_CHART_TYPE, XL_LEGEND_POSITION, XL_TICK_LABEL_POSITION, XL_TICK_MARK
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls
from pptx.util import Pt
from xlsxwriter import Workbook

from xl_workforce.deck import paint
from xl_workforce.deck.measure import Box
from xl_workforce.deck.page import Page

TEXT_SIZE = 12


@dataclass(frozen=True)
class Scale:
    """How a chart shows amounts: in units (`thousands` is 0), thousands (1) or millions (2)."""

    thousands: int
    decimals: int

    @classmethod
    def of(cls, amounts: Iterable[float]) -> "Scale":
        largest = max(map(abs, amounts), default=0)
        if largest >= 2e6:
            return cls(2, 2 if largest < 1e7 else 1)
        return cls(1 if largest >= 2e4 else 0, 0)

    def unit(self, currency: str) -> str:
        return currency + ("", " thousands", " millions")[self.thousands]

    def number_format(self, decimals: int | None = None) -> str:
        places = self.decimals if decimals is None else decimals
        digits = "#,##0" + ("." + "0" * places if places else "") + "," * self.thousands
        return f"{digits};({digits});0"

    def axis_format(self, step: float) -> str:
        return self.number_format(max(0, -math.floor(math.log10(step / 1000**self.thousands) + 1e-9)))

    def show(self, amount: float) -> str:
        text = f"{abs(amount) / 1000**self.thousands:,.{self.decimals}f}"
        return f"({text})" if amount < 0 and text.strip("0.") else text


class _TextStaysText:
    """A chart's data sheet, in which python-pptx would write a name that starts with = as a formula."""

    _workbook_writer: Any

    @property
    def xlsx_blob(self) -> bytes:
        file = io.BytesIO()
        with Workbook(
            file, {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
        ) as book:
            self._workbook_writer._populate_worksheet(book, book.add_worksheet())
        return file.getvalue()


class _ByCategory(_TextStaysText, CategoryChartData):
    pass


class _ByValue(_TextStaysText, XyChartData):
    pass


_BY_CATEGORY: Any = _ByCategory
_BY_VALUE: Any = _ByValue


def by_category(categories: Sequence[str] | Sequence[date], series: dict[str, Sequence[float | None]]) -> Any:
    data = _BY_CATEGORY()
    data.categories = [re.sub(r"[\x00-\x1f]", " ", c) if isinstance(c, str) else c for c in categories]
    for name, values in series.items():
        data.add_series(name, [None if value is None else float(value) for value in values])
    return data


def by_value(series: dict[str, Sequence[tuple[float, float]]]) -> Any:
    data = _BY_VALUE()
    for name, pairs in series.items():
        points = data.add_series(name)
        for x, y in pairs:
            points.add_data_point(x, y)
    return data


def new_chart(page: Page, box: Box, name: str, kind: XL_CHART_TYPE, data: Any) -> Any:
    shape = page.slide.shapes.add_chart(kind, *page.style.emu(box), data)
    shape.name, chart = name, shape.chart
    shape.element.xpath(".//p:cNvPr")[0].set("descr", f"Chart: {name}")
    # python-pptx writes negative ids, which the file format does not allow.
    for axis_id in chart._chartSpace.xpath(".//c:axId | .//c:crossAx"):
        axis_id.set("val", axis_id.get("val").lstrip("-"))
    chart.has_title = chart.has_legend = False
    page.set_font(chart.font, TEXT_SIZE)
    for switch in chart._chartSpace.xpath(".//c:varyColors | .//c:invertIfNegative"):
        switch.set("val", "0")
    along = chart.category_axis
    along.has_major_gridlines, along.major_tick_mark = False, XL_TICK_MARK.NONE
    along.tick_label_position = XL_TICK_LABEL_POSITION.LOW
    paint.GREY.apply(along.format.line.fill)
    return chart


def set_range(axis: Any, low: float, high: float, ticks: int = 5) -> float:
    """Round limits that take in `low` to `high`. Returns the step between them."""
    if high - low < 1e-9:
        low, high = (low - 1 if low else 0), high + 1
    power = 10 ** math.floor(math.log10((high - low) / ticks))
    step: float = next(power * n for n in (1, 2, 5, 10) if power * n * ticks >= (high - low) * (1 - 1e-9))
    axis.minimum_scale = step * math.floor(low / step + 1e-9)
    axis.maximum_scale = step * math.ceil(high / step - 1e-9)
    axis.major_unit = step
    return step


def show_values(axis: Any, number_format: str) -> None:
    """A value axis with light gridlines in place of a line."""
    axis.has_major_gridlines, axis.major_tick_mark = True, XL_TICK_MARK.NONE
    paint.RULE.apply(axis.major_gridlines.format.line.fill)
    axis.major_gridlines.format.line.width = Pt(0.5)
    axis.format.line.fill.background()
    set_format(axis.tick_labels, number_format)


def hide_values(axis: Any, low: float, high: float) -> None:
    axis.visible = axis.has_major_gridlines = False
    axis.minimum_scale, axis.maximum_scale = low, max(high, low + 1)


def set_format(labels: Any, number_format: str) -> None:
    labels.number_format, labels.number_format_is_linked = number_format, False


def show_legend(chart: Any, hidden: Iterable[int] = ()) -> None:
    chart.has_legend = True
    chart.legend.position, chart.legend.include_in_layout = XL_LEGEND_POSITION.BOTTOM, False
    for index in sorted(hidden, reverse=True):
        entry = f'<c:legendEntry {nsdecls("c")}><c:idx val="{index}"/><c:delete val="1"/></c:legendEntry>'
        chart.legend._element.find("{*}legendPos").addnext(parse_xml(entry))


def last_series_as_line(chart: Any) -> Any:
    """Move the last series to a line chart on the same axes. python-pptx makes charts of one kind only."""
    plot = chart.plots[0]._element
    axes = "".join(f'<c:axId val="{axis.get("val")}"/>' for axis in plot.xpath("c:axId"))
    line = parse_xml(
        f'<c:lineChart {nsdecls("c")}><c:grouping val="standard"/><c:varyColors val="0"/>'
        f'<c:marker val="1"/>{axes}</c:lineChart>'
    )
    series = plot.xpath("c:ser")[-1]
    for bars_only in series.xpath("c:invertIfNegative"):
        series.remove(bars_only)
    line.insert(2, series)
    plot.addnext(line)
    return chart.plots[1].series[0]


def mark_months(chart: Any, months: Sequence[date], room: float) -> None:
    """A date axis with as many round steps as there is `room` to label."""
    axis = chart.category_axis
    step = next((n for n in (3, 6, 12, 24, 36) if len(months) / n * 76 <= room), 60)
    set_format(axis.tick_labels, "yyyy" if months[0].month == 1 and step >= 12 else "mmm yyyy")
    axis.major_tick_mark = XL_TICK_MARK.OUTSIDE
    axis._element.find("{*}baseTimeUnit").set("val", "months")
    for tag, value in (("majorUnit", step), ("majorTimeUnit", "months")):
        axis._element.append(parse_xml(f'<c:{tag} {nsdecls("c")} val="{value}"/>'))


def keep_fill_when_negative(chart: Any) -> None:
    """Keep a bar's colour below zero, where PowerPoint would draw it white."""
    for point in chart._chartSpace.xpath(".//c:dPt"):
        point.find("{*}idx").addnext(parse_xml(f'<c:invertIfNegative {nsdecls("c")} val="0"/>'))
