"""An agency's template: the layouts to use, the room that they leave, and its fonts and colours."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from pptx.enum.shapes import PP_PLACEHOLDER as ROLE

from xl_workforce.deck.backdrop import BOLD, FAINT
from xl_workforce.deck.layouts import BODIES, FOOTERS, TITLES, Layout, placeholders
from xl_workforce.deck.measure import LINE, Box, Font
from xl_workforce.deck.palette import Palette, Swatch
from xl_workforce.deck.slots import Slot, find_slot
from xl_workforce.deck.template import default_template, without_slides
from xl_workforce.errors import InputError, Problem

_OLD_OR_ENCRYPTED = b"\xd0\xcf\x11\xe0"
_EMU_A_POINT = 12_700
_LEAST_POINTS = 9
_GOOD_ROOM, _LEAST_ROOM = (520, 260), (420, 220)  # width and height, for charts and tables
_MOST_LAYOUTS_TRIED = 8
_TWO_LINE_TITLE = 2 * 16 * LINE
_FOOTER_CONTRAST = 1.8  # templates make them faint on purpose


@dataclass(frozen=True)
class _Content:
    """A layout as a content slide would use it. With a `panel`, no part of it is clear enough."""

    layout: Layout
    title: Slot
    area: Box
    panel: Swatch | None = None


class HouseStyle:
    """What a deck takes from a template: its layouts, the places for text, and its font and colours.

    `unit` is the number of EMU, PowerPoint's unit of length, in one of `measure`'s points. `least_size` is
    the smallest text that we draw. `area` is the room for charts and tables. Where artwork leaves none, they
    stand on a plain `panel`.
    """

    def __init__(self, data: bytes) -> None:
        self.presentation: Any = without_slides(data)
        width, height = self.presentation.slide_width or 0, self.presentation.slide_height or 0
        self.unit = min(height / 540, width / 720)
        self.least_size = self.real_points(_LEAST_POINTS)
        slide = Box(0, 0, width / self.unit, height / self.unit)
        sources = (source for master in self.presentation.slide_masters for source in master.slide_layouts)
        layouts = [Layout(source, slide, self.unit) for source in sources if placeholders(source, *TITLES)]
        content = _best_content(layouts)
        self.layout, self.title, self.area, self.panel = (
            content.layout,
            content.title,
            content.area,
            content.panel,
        )
        self.cover = min(
            (each for each in layouts if each.is_cover), key=_wants_a_photograph, default=self.layout
        )
        self.font = Font(self.layout.theme.font("minor"))
        backdrop, theme = self.layout.backdrop, self.layout.theme
        paper = (
            backdrop.colour(self.area) if backdrop.colours_known and not self.panel else theme.named("bg1")
        )
        self.palette = Palette(theme, paper)
        self.footers = [
            (placeholder, self._footer_slot(placeholder))
            for placeholder in placeholders(self.layout.source, ROLE.FOOTER, ROLE.SLIDE_NUMBER)
            if not self.layout.box(placeholder).is_empty
        ]

    def real_points(self, points: float) -> float:
        """A size that is at least so many points on the template's own slide, which may be a small one."""
        return points * max(1, _EMU_A_POINT / self.unit)

    def emu(self, box: Box) -> tuple[int, ...]:
        """A box's left, top, width and height, as python-pptx takes them."""
        return box.in_emu(self.unit)

    def _footer_slot(self, placeholder: Any) -> Slot:
        layout = self.layout
        lettering, box = layout.lettering(placeholder), layout.box(placeholder)
        # A slide number needs little of its box, so it can move further from a logo.
        least_width = 36 if placeholder.placeholder_format.type == ROLE.SLIDE_NUMBER else None
        return find_slot(
            layout, layout.backdrop, lettering, box, least_width=least_width, least_contrast=_FOOTER_CONTRAST
        )


def open_template(path: Path | None) -> HouseStyle:
    """Read the template at `path`, or ours if there is none. One that cannot be used is an InputError."""
    if path is None:
        return HouseStyle(default_template())
    try:
        data = path.read_bytes()
        if data.startswith(_OLD_OR_ENCRYPTED):
            raise InputError("it has a password, or is an old .ppt or .pot; save a copy as a plain .potx.")
        return HouseStyle(data)
    except InputError as error:
        reason = str(error)
    except FileNotFoundError:
        reason = "there is no such file; check its path, or leave the template out to use ours."
    except OSError as error:
        reason = f"{error.strerror}; name a .pptx or .potx file that you can open."
    except Exception:  # a damaged package can fail anywhere in zipfile, lxml or python-pptx
        reason = "it is damaged, or is not a PowerPoint file; save it from PowerPoint as .potx or .pptx."
    raise InputError(Problem(f"the template cannot be used: {reason}", place=str(path)))


def _best_content(layouts: list[Layout]) -> _Content:
    """The first layout with good room clear of artwork; else the one with most; else one with a panel."""
    candidates = [
        layout
        for layout in sorted(layouts, key=_rank_for_content)
        if not layout.is_cover and _is_at_least(_body(layout, layouts, layout.box(layout.title)), _LEAST_ROOM)
    ]
    if not candidates:
        raise InputError(
            "none of its layouts has a title at the top and room for a chart beneath; add a Title Only "
            "layout in View, Slide Master."
        )
    tried = []
    for layout in candidates[:_MOST_LAYOUTS_TRIED]:
        title = _title_slot(layout)
        body = _body(layout, layouts, title.box)
        searches = ((least, edge) for least in (_GOOD_ROOM, _LEAST_ROOM) for edge in (FAINT, BOLD))
        area = next(
            filter(None, (layout.backdrop.clear_room(body, *search, gap=10) for search in searches)), None
        )
        tried.append(_Content(layout, title, area or body, None if area else Swatch.of(layout.theme, "bg1")))
        if area and _is_at_least(area, _GOOD_ROOM) and not title.panel:
            return tried[-1]
    return max(tried, key=lambda content: 0 if content.panel else content.area.width * content.area.height)


def _is_at_least(box: Box, size: tuple[float, float]) -> bool:
    return box.width >= size[0] and box.height >= size[1]


def _title_slot(layout: Layout) -> Slot:
    """The place for a slide's title.

    Our titles are sentences, so a box for one short line grows downwards if that is clear.
    """
    lettering, box = layout.lettering(layout.title), layout.box(layout.title)
    grown = replace(
        box, height=max(box.height, _TWO_LINE_TITLE * lettering.font.spacing + lettering.vertical_margins)
    )
    return find_slot(layout, layout.backdrop, lettering, box, grown=grown)


def _body(layout: Layout, layouts: list[Layout], title: Box) -> Box:
    """Where the template puts its content, beneath the title and above the footers.

    Title Only has no body of its own. That of Title and Content is more often kept true than the master's.
    """
    slide = layout.slide
    alike = [other.source for other in layouts if other.kind == "obj" and other.master == layout.master]
    bodies = (
        layout.box(body)
        for owner in (layout.source, *alike[:1], layout.master)
        for body in placeholders(owner, *BODIES)
    )
    page = Box(0.05 * slide.width, 0, 0.9 * slide.width, 0.93 * slide.height)
    body = next(
        (
            box
            for box in bodies
            if _is_at_least(box, (max(0.55 * slide.width, _LEAST_ROOM[0]), _LEAST_ROOM[1]))
        ),
        page,
    )
    top = max(body.top, title.bottom + 8)
    footers = [layout.box(footer) for footer in placeholders(layout.source, *FOOTERS)]
    beneath = [
        box.top - 6
        for box in footers
        if box.top > 0.7 * slide.height and box.left < body.right and body.left < box.right
    ]
    return Box(body.left, top, body.width, min([body.bottom, *beneath]) - top)


def _rank_for_content(layout: Layout) -> tuple[bool, bool, int]:
    """How well a layout suits a content slide.

    Lowest is best: Title Only, then Title and Content. Names differ by language, so go by type.
    """
    others = len(layout.source.placeholders) - len(placeholders(layout.source, *TITLES, *FOOTERS))
    return layout.kind != "titleOnly", layout.kind != "obj", others


def _wants_a_photograph(layout: Layout) -> bool:
    """Whether a cover has a place for a photograph. That makes it the last choice, since we have none."""
    return bool(placeholders(layout.source, ROLE.PICTURE))
