"""Slides in a house style: their titles, footers, text and key figures."""

import copy
import io
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from pptx.enum.shapes import MSO_SHAPE
from pptx.enum.shapes import PP_PLACEHOLDER as ROLE
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls

from xl_workforce.deck import paint
from xl_workforce.deck.cover import add_cover
from xl_workforce.deck.house_style import HouseStyle
from xl_workforce.deck.layouts import TITLES, placeholders
from xl_workforce.deck.measure import LINE, Box
from xl_workforce.deck.paint import Paint
from xl_workforce.deck.slots import Slot, font_size
from xl_workforce.sheet_contents.phrases import listed

_THEME_FONT = '<a:latin typeface="+mn-lt"/>'
_NOTE_SIZE, _HEADING_SIZE, _LARGEST_TITLE, _LEAST_COMMON_TITLE = 11, 14, 28, 16
_CONTINUED = " (continued)"
_PANEL_MARGIN = 6


@dataclass(frozen=True)
class Paragraph:
    """One paragraph of a text box. `lead` goes before its text, in bold.

    Its size, `scale`, and the room above it, `gap`, are multiples of the box's size of type.
    """

    text: str
    bold: bool = False
    colour: Paint = paint.INK
    scale: float = 1.0
    gap: float = 0.0
    lead: str = ""


class Page:
    """One slide being drawn. `area` is the room between its title and its note."""

    def __init__(self, deck: "Deck", slide: Any, title: str, note: str) -> None:
        self.deck, self.style, self.slide, self.title, self.note = deck, deck.style, slide, title, note
        self.area = content_area(deck.style, note)
        if note:
            box = self.style.area.cut_top(self.area.height, 8)[1]
            self.text(box, [Paragraph(note, colour=paint.MUTED)], _NOTE_SIZE, "Note", MSO_ANCHOR.BOTTOM)

    @property
    def continued_title(self) -> str:
        return self.title.removesuffix(_CONTINUED) + _CONTINUED

    def readable(self, size: float) -> float:
        """The size, or the smallest that may be used if that is larger."""
        return max(size, self.style.least_size)

    def warn(self, problem: str) -> None:
        self.deck.warn(self.slide, problem)

    def text(
        self,
        box: Box,
        paragraphs: Sequence[Paragraph],
        size: float = 16,
        name: str = "Text",
        anchor: MSO_ANCHOR = MSO_ANCHOR.TOP,
        margin: float = 0,
    ) -> Any:
        """Draw text at `size`, or smaller if it must be. What still does not fit goes on a new slide."""
        style, width, wanted = self.style, box.width - 2 * margin, size

        def fit(shown: Sequence[Paragraph], size: float) -> bool:
            heights = (
                style.font.height(
                    p.lead + p.text, self.readable(size * p.scale), width, p.bold or bool(p.lead)
                )
                + size * p.gap
                for p in shown
            )
            return sum(heights) <= box.height - margin + 0.01

        while size > style.least_size and not fit(paragraphs, size):
            size = self.readable(size - 0.5)
        if not fit(paragraphs, size):
            # A heading stays with its text, and text in a panel stays together.
            breaks = (n for n in range(1, len(paragraphs)) if not paragraphs[n - 1].bold and not margin)
            if kept := max((n for n in breaks if fit(paragraphs[:n], size)), default=0):
                later = self.deck.page(self.continued_title, self.note)
                later.text(later.area, paragraphs[kept:], wanted, name)
                paragraphs = paragraphs[:kept]
            else:
                self.warn("some text is too long for the room that the template leaves")
        shape = self.slide.shapes.add_textbox(*style.emu(box))
        shape.name, frame = name, shape.text_frame
        frame.word_wrap, frame.auto_size, frame.vertical_anchor = True, MSO_AUTO_SIZE.NONE, anchor
        frame.margin_left = frame.margin_right = round(margin * style.unit)
        frame.margin_top = frame.margin_bottom = 0
        for index, paragraph in enumerate(paragraphs):
            line = frame.add_paragraph() if index else frame.paragraphs[0]
            line.space_before = font_size(size * paragraph.gap, style.unit)
            for text, bold in ((paragraph.lead, True), (paragraph.text, paragraph.bold)):
                if text:
                    run = line.add_run()
                    run.text = text
                    self.set_font(run.font, size * paragraph.scale, paragraph.colour, bold)
        return shape

    def heading(self, box: Box, text: str) -> Box:
        """Draw a chart's or table's heading at the top of the box, and return the room beneath it."""
        size = self.style.font.largest(text, replace(box, height=LINE * _HEADING_SIZE), _HEADING_SIZE, True)
        size = self.readable(max(size, 12))
        top, rest = box.cut_top(max(self.style.font.height(text, size, box.width, True), 18), 6)
        self.text(top, [Paragraph(text, True, paint.MAIN)], size, "Heading")
        return rest

    def cards(self, box: Box, figures: Sequence[tuple[str, str, str]]) -> None:
        """Draw key figures side by side, each as its label, the figure and a remark."""
        rooms = box.columns(*[1] * len(figures), gap=16)
        one_line = Box(0, 0, rooms[0].width - 28, LINE * 28)
        large = min(self.style.font.largest(figure, one_line, 28, True) for _, figure, _ in figures)
        for room, (label, figure, remark) in zip(rooms, figures, strict=True):
            lines = (
                Paragraph(label, colour=paint.MUTED),
                Paragraph(figure, True, paint.MAIN, large / 13),
                Paragraph(remark, colour=paint.MUTED),
            )
            paint.PANEL.apply(self.text(room, lines, 13, label, MSO_ANCHOR.MIDDLE, 14).fill)

    def set_font(self, font: Any, size: float, colour: Paint = paint.INK, bold: bool = False) -> None:
        """Style a font that has no look of its own yet. python-pptx's own setters are slow."""
        styled = parse_xml(self.run_properties(size, colour, bold))
        font._rPr.attrib.update(styled.attrib)
        font._rPr.extend(styled)

    def run_properties(self, size: float, colour: Paint, bold: bool) -> str:
        """The XML that gives a run of text its size, weight and colour, in the theme's font."""
        centipoints = font_size(self.readable(size), self.style.unit).centipoints
        return f'<a:rPr {nsdecls("a")} sz="{centipoints}" b="{bold:d}">{colour.xml()}{_THEME_FONT}</a:rPr>'


class Deck:
    """A presentation being built. Once it is finished, `warnings` name the slides that need a look."""

    def __init__(self, style: HouseStyle, footer: str) -> None:
        self.style, self._footer = style, footer
        self._pages: list[Page] = []
        self._slides_with: dict[str, list[Any]] = {}  # by problem

    @property
    def slide_count(self) -> int:
        return len(self.style.presentation.slides)

    @property
    def warnings(self) -> list[str]:
        index = self.style.presentation.slides.index
        return [
            f"{_slide_numbers([index(slide) + 1 for slide in slides])}: {problem}. Check it in "
            "PowerPoint, or "
            "use another template."
            for problem, slides in self._slides_with.items()
        ]

    def warn(self, slide: Any, problem: str) -> None:
        self._slides_with.setdefault(problem, []).append(slide)

    def cover(self, title: str, subtitle: str) -> None:
        for problem in add_cover(self.style, title, subtitle):
            self.warn(self.style.presentation.slides[-1], problem)

    def move_back(self, first: int, to: int) -> None:
        """Move the slides from index `first` onward, so that they start at index `to`."""
        order = self.style.presentation.slides._sldIdLst
        order[to:] = [*order[first:], *order[to:first]]

    def page(self, title: str, note: str = "") -> Page:
        """Add a slide with a title, the template's footers and, at its foot, a note."""
        slide = self.style.presentation.slides.add_slide(self.style.layout.source)
        heading = placeholders(slide, *TITLES)[0]
        heading.text_frame.text = title
        for shape in list(slide.placeholders):
            if shape != heading:
                slide.shapes.element.remove(shape.element)
        for original, slot in self.style.footers:
            self._add_footer(slide, original, slot)
        self._pages.append(Page(self, slide, title, note))
        return self._pages[-1]

    def finish(self, title: str, now: datetime) -> bytes:
        """Return the file's bytes. Titles share one size, but a very long one does not shrink the rest."""
        slot = self.style.title
        sizes = [slot.size_for(page.title, self.style.least_size, _LARGEST_TITLE) for page in self._pages]
        common = max(min(sizes), _LEAST_COMMON_TITLE)
        for page, size in zip(self._pages, sizes, strict=True):
            self._recolour(page.slide)
            slot.apply(placeholders(page.slide, *TITLES)[0], min(size, common))
            if not slot.fits(page.title, size):
                page.warn("the title is too long for its place in the template")
            if slot.panel or not slot.is_clear:
                page.warn("the template has no place for the title that is clear of its artwork")
            self._add_panel(page)
        about = self.style.presentation.core_properties
        about.title, about.last_modified_by = title[:255], "xl-workforce"
        about.created = about.modified = now
        file = io.BytesIO()
        self.style.presentation.save(file)
        return file.getvalue()

    def _add_footer(self, slide: Any, original: Any, slot: Slot) -> None:
        """Add the layout's footer and slide number, which python-pptx leaves off a new slide."""
        least, is_footer = self.style.least_size, original.placeholder_format.type == ROLE.FOOTER
        text = self._footer if is_footer else "00"
        while len(text) > 2 and not slot.fits(text, least):
            text = text[:-2].rstrip() + "…"
        if (
            not text
            or not slot.is_clear
            or slot.box.overlaps(self.style.area)
            or slot.box.overlaps(self.style.title.box)
        ):
            return
        element = copy.deepcopy(original.element)
        element.xpath(".//p:cNvPr")[0].set("id", str(max(shape.shape_id for shape in slide.shapes) + 1))
        element.spPr[:] = []
        slide.shapes.element.insert_element_before(element, "p:extLst")
        shape = slide.shapes[-1]
        if is_footer:
            shape.text_frame.text = text
        slot.apply(shape, slot.size_for(text, least, slot.lettering.size))

    def _recolour(self, slide: Any) -> None:
        for shape in slide.shapes:
            if not shape.is_placeholder:
                self.style.palette.recolour(shape.chart._chartSpace if shape.has_chart else shape.element)

    def _add_panel(self, page: Page) -> None:
        if self.style.panel is None:
            return
        shapes, box = page.slide.shapes, self.style.area.inset(-_PANEL_MARGIN).within(self.style.layout.slide)
        panel = shapes.add_shape(MSO_SHAPE.RECTANGLE, *self.style.emu(box))
        panel.name = "Panel"
        panel.element.remove(panel.element.find("{*}style"))
        self.style.panel.fill(panel.fill)
        shapes.element.insert(2, panel.element)  # behind all the others
        page.warn("the template's artwork leaves no clear room, so a plain panel covers part of it")


def content_area(style: HouseStyle, note: str) -> Box:
    """The room that a slide has above its note. A long note is set smaller before it takes more room."""
    if not note:
        return style.area
    usual, least = (
        style.font.height(note, max(size, style.least_size), style.area.width) for size in (_NOTE_SIZE, 0)
    )
    taken = min(max(min(usual, 56), least), 0.4 * style.area.height)
    return replace(style.area, height=style.area.height - taken - 8)


def _slide_numbers(numbers: Sequence[int]) -> str:
    """`Slide 3`, `Slides 3 and 7` or `Slides 2 to 19`."""
    numbers = sorted(set(numbers))
    if len(numbers) == 1:
        return f"Slide {numbers[0]}"
    if len(numbers) > 2 and numbers[-1] - numbers[0] == len(numbers) - 1:
        return f"Slides {numbers[0]} to {numbers[-1]}"
    return f"Slides {listed(map(str, numbers))}"
