"""One of a template's layouts: its placeholders, what they inherit, and what lies behind them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from pptx.enum.shapes import PP_PLACEHOLDER as ROLE

from xl_workforce.deck.backdrop import Backdrop
from xl_workforce.deck.colour import Rgb
from xl_workforce.deck.measure import Box, Font
from xl_workforce.deck.sketch import Sketch, fill_of
from xl_workforce.deck.theme import Theme, share

TITLES = (ROLE.TITLE, ROLE.CENTER_TITLE)
FOOTERS = (ROLE.DATE, ROLE.FOOTER, ROLE.SLIDE_NUMBER)
BODIES = (ROLE.OBJECT, ROLE.BODY)


@dataclass(frozen=True)
class Lettering:
    """How a placeholder sets its text. Each of the margins is for two sides together."""

    font: Font
    size: float
    colour: Rgb
    side_margins: float
    vertical_margins: float
    centred: bool

    def room(self, box: Box) -> Box:
        """What the margins leave of a box."""
        return Box(
            box.left, box.top, max(box.width - self.side_margins, 20), box.height - self.vertical_margins
        )


def placeholders(owner: Any, *roles: ROLE) -> list[Any]:
    """The placeholders of a slide, layout or master that have one of the roles."""
    return [shape for shape in owner.placeholders if shape.placeholder_format.type in roles]


class Layout:
    """A slide layout. `source` is python-pptx's, and `unit` is as in `HouseStyle`."""

    def __init__(self, source: Any, slide: Box, unit: float) -> None:
        self.source, self.slide, self.unit = source, slide, unit
        self.master, self.kind = source.slide_master, source.element.get("type")

    @cached_property
    def theme(self) -> Theme:
        return Theme(self.source)

    @cached_property
    def backdrop(self) -> Backdrop:
        return self.backdrop_with(self.sketch(), placeholders(self.source, *TITLES, *FOOTERS))

    @property
    def title(self) -> Any:
        return next(iter(placeholders(self.source, *TITLES)), None)

    @property
    def is_cover(self) -> bool:
        """Whether this is a title slide's layout.

        Its type counts first, since content layouts may have a subtitle.
        """
        if self.kind in ("titleOnly", "obj"):
            return False
        return self.kind == "title" or bool(placeholders(self.source, ROLE.CENTER_TITLE, ROLE.SUBTITLE))

    def sketch(self) -> Sketch:
        return Sketch(self.source, self.theme, self.slide, self.unit)

    def backdrop_with(self, sketch: Sketch, used: list[Any]) -> Backdrop:
        """The backdrop of a sketch, once the fills of the `used` placeholders are added to it."""
        for placeholder in used:
            fills = ((fill_of(shape.element.spPr), shape.part) for shape in self._ancestry(placeholder))
            fill, part = next((found for found in fills if found[0] is not None), (None, None))
            if not self.box(placeholder).is_empty:
                sketch.add_fill(fill, part, self.box(placeholder))
        return Backdrop(sketch)

    def box(self, placeholder: Any) -> Box:
        """Where a placeholder stands, which it may inherit from the master."""
        placed = next(
            (shape for shape in self._ancestry(placeholder) if shape.element.xfrm is not None), placeholder
        )
        lengths = (placed.left, placed.top, placed.width, placed.height)
        return Box(*((length or 0) / self.unit for length in lengths)).within(self.slide)

    def lettering(self, placeholder: Any) -> Lettering:
        """What a slide inherits from the layout's placeholder, and that from the master."""
        role, shapes = (
            placeholder.placeholder_format.type,
            [shape.element for shape in self._ancestry(placeholder)],
        )
        style = "title" if role in TITLES else "other" if role in FOOTERS else "body"
        levels = [level for shape in shapes for level in shape.xpath(".//a:lstStyle/a:lvl1pPr")]
        levels += self.master.element.xpath(f".//p:{style}Style/a:lvl1pPr")
        frames = [frame for shape in shapes for frame in shape.xpath(".//a:bodyPr")]

        def inherited(among: list[Any], path: str, name: str, default: str) -> str:
            return str(next((node.get(name) for node in _each(among, path) if node.get(name)), default))

        name = inherited(levels, "{*}defRPr/{*}latin", "typeface", "+mn")
        if name.startswith("+"):
            name = self.theme.font("major" if name.startswith("+mj") else "minor")
        bold, capitals = (inherited(levels, "{*}defRPr", flag, "0") for flag in ("b", "cap"))
        spacing = share(next(_each(levels, "{*}lnSpc/{*}spcPct"), None), "val", 1)
        colour = next(_each(levels, "{*}defRPr/{*}solidFill/*", "{*}defRPr/{*}gradFill//{*}gs/*"), None)
        across = int(inherited(levels, ".", "marL", "0"))
        across += sum(int(inherited(frames, ".", f"{side}Ins", "91440")) for side in "lr")
        return Lettering(
            Font(name, bold in ("1", "true"), capitals in ("all", "small"), max(1, spacing)),
            int(inherited(levels, "{*}defRPr", "sz", "1800")) * 127 / self.unit,
            self.theme.named("tx1") if colour is None else self.theme.colour(colour)[:3],
            across / self.unit,
            sum(int(inherited(frames, ".", f"{side}Ins", "45720")) for side in "tb") / self.unit,
            inherited(levels, ".", "algn", "l") == "ctr",
        )

    def _ancestry(self, placeholder: Any) -> list[Any]:
        """The placeholder, and then the master's that it inherits from."""
        role = placeholder.placeholder_format.type
        roles = TITLES if role in TITLES else (role,) if role in FOOTERS else BODIES
        return [placeholder, *placeholders(self.master, *roles)[:1]]


def _each(nodes: list[Any], *paths: str) -> Iterator[Any]:
    return (found for node in nodes for path in paths if (found := node.find(path)) is not None)
