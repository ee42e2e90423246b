"""The first slide."""

import copy
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from pptx.enum.shapes import MSO_SHAPE
from pptx.enum.shapes import PP_PLACEHOLDER as ROLE
from pptx.enum.text import PP_ALIGN
from pptx.oxml.ns import qn

from xl_workforce.deck.backdrop import Backdrop
from xl_workforce.deck.colour import contrast
from xl_workforce.deck.house_style import HouseStyle
from xl_workforce.deck.layouts import BODIES, FOOTERS, Layout, Lettering, placeholders
from xl_workforce.deck.measure import Box
from xl_workforce.deck.palette import Swatch, inks
from xl_workforce.deck.sketch import fill_of
from xl_workforce.deck.slots import LARGE_TEXT_CONTRAST, Slot, find_slot
from xl_workforce.deck.theme import tag_of

_LEAST_POINTS, _LARGEST_TITLE, _LARGEST_SUBTITLE, _GOOD_SUBTITLE = 12, 54, 22, 16


def add_cover(style: HouseStyle, title: str, subtitle: str) -> list[str]:
    """Add the first slide. Returns anything that is wrong with it because of the template."""
    layout, least = style.cover, style.real_points(_LEAST_POINTS)
    slide = style.presentation.slides.add_slide(layout.source)
    beneath = _subtitle_placeholder(layout)
    used = [layout.title] if beneath is None else [layout.title, beneath]
    # Not by their indexes, which some programs leave all the same.
    copies = zip(layout.source.iter_cloneable_placeholders(), slide.shapes, strict=True)
    on_slide = {placeholder.element: shape for placeholder, shape in copies}
    shapes = [on_slide[placeholder.element] for placeholder in used]
    for shape in list(slide.placeholders):
        if shape not in shapes:
            slide.shapes.element.remove(shape.element)
    backdrop = _keep_what_the_text_stands_on(layout, slide, used)

    heading = find_slot(layout, backdrop, layout.lettering(layout.title), layout.box(layout.title))
    if beneath is None:
        under = _slot_under(heading, layout, backdrop, subtitle)
        shapes.append(slide.shapes.add_textbox(*under.box.in_emu(layout.unit)))
    else:
        under = _subtitle_slot(
            layout, backdrop, layout.lettering(beneath), layout.box(beneath), heading, subtitle
        )
    if not under.fits(subtitle, least):
        subtitle = subtitle.replace("\n", ". ")
    title_size = heading.size_for(title, least, _LARGEST_TITLE)
    sizes = title_size, under.size_for(subtitle, least, min(_LARGEST_SUBTITLE, title_size))

    problems: list[str] = []
    parts = zip(("title", "subtitle"), (title, subtitle), (heading, under), shapes, sizes, strict=True)
    for name, text, slot, shape, size in parts:
        shape.text_frame.text = text
        if not shape.is_placeholder and slot.lettering.centred:
            for paragraph in shape.text_frame.paragraphs:
                paragraph.alignment = PP_ALIGN.CENTER
        slot.apply(shape, size)
        problems += _problems(name, text, slot, size)
    return problems


def _problems(name: str, text: str, slot: Slot, size: float) -> Iterator[str]:
    if slot.panel:
        yield f"the {name} cannot be read on the template's artwork, so it stands on a plain panel"
    if not slot.fits(text, size):
        yield f"the {name} is too long for its place in the template"


def _subtitle_placeholder(layout: Layout) -> Any:
    """The layout's subtitle, or else the text placeholder nearest the title that is not a logo."""
    if named := placeholders(layout.source, ROLE.SUBTITLE):
        return named[0]
    title = layout.box(layout.title)
    bodies = [body for body in placeholders(layout.source, *BODIES) if not _has_picture(body)]
    return min(bodies, key=lambda body: abs(layout.box(body).top - title.bottom), default=None)


def _subtitle_slot(
    layout: Layout, backdrop: Backdrop, lettering: Lettering, box: Box, heading: Slot, text: str
) -> Slot:
    """The place for the subtitle. A box that was made for one line grows downwards, if that is clear."""
    lines = lettering.font.height(text, _GOOD_SUBTITLE, lettering.room(box).width)
    height = lines + lettering.vertical_margins + _GOOD_SUBTITLE
    grown = replace(box, height=max(box.height, height)).within(layout.slide)
    if grown.overlaps(heading.box) and not box.overlaps(heading.box):
        grown = box
    return find_slot(layout, backdrop, lettering, box, grown=grown)


def _slot_under(heading: Slot, layout: Layout, backdrop: Backdrop, text: str) -> Slot:
    """For a layout with a title alone: a text box beneath it, or above it at the foot of the slide."""
    box = Box(heading.box.left, heading.box.bottom + 6, heading.box.width, 70)
    if box.bottom > layout.slide.bottom:
        box = replace(box, top=heading.box.top - 6 - box.height)
    font = replace(heading.lettering.font, name=layout.theme.font("minor"), bold=False, capitals=False)
    plain = replace(heading.lettering, font=font, size=20, colour=layout.theme.named("tx1"))
    return _subtitle_slot(layout, backdrop, plain, box, heading, text)


def _keep_what_the_text_stands_on(layout: Layout, slide: Any, used: list[Any]) -> Backdrop:
    """Put a plain shape in place of each empty placeholder behind the text.

    An empty placeholder is not shown, but a cover's text is often coloured to stand on its photograph.

    So one behind the text becomes a plain shape, in a colour that suits the text. One that is filled with a
    picture, as logos sometimes are, is kept as it is.
    """
    sketch, kept = layout.sketch(), 0
    for placeholder in layout.source.placeholders:
        box, role = layout.box(placeholder), placeholder.placeholder_format.type
        if placeholder in used or role in FOOTERS or box.is_empty:
            continue
        fill = fill_of(placeholder.element.spPr)
        has_fill = fill is not None and tag_of(fill) != "noFill"
        above = [text for text in used if box.overlaps(layout.box(text).inset(8))]
        if not (_has_picture(placeholder) or (above and (has_fill or role == ROLE.PICTURE))):
            continue
        shape = _plain_copy(placeholder, slide, box, layout.unit)
        if not _has_picture(placeholder):
            _fill_to_contrast_with(shape, layout, above[0])
        slide.shapes.element.insert(2 + kept, shape.element)  # behind the text, in the layout's order
        sketch.add(shape.element, slide.part)
        kept += 1
    return layout.backdrop_with(sketch, used)


def _has_picture(placeholder: Any) -> bool:
    return bool(placeholder.element.xpath("p:spPr/a:blipFill/a:blip[@r:embed]"))


def _plain_copy(placeholder: Any, slide: Any, box: Box, unit: float) -> Any:
    shape = slide.shapes.add_shape(MSO_SHAPE.RECTANGLE, *box.in_emu(unit))
    shape.name, properties = placeholder.name, shape.element.spPr
    shape.element.remove(shape.element.find("{*}style"))
    original = placeholder.element.spPr
    if original.xpath("a:xfrm") and original.xpath("a:prstGeom | a:custGeom"):
        properties[:] = map(copy.deepcopy, original.xpath("a:xfrm | a:prstGeom | a:custGeom"))
    if (fill := fill_of(original)) is not None:
        properties.append(copy.deepcopy(fill))
    for user in properties.xpath(".//*[@r:embed]"):
        link = placeholder.part.rels[user.get(qn("r:embed"))]
        user.set(qn("r:embed"), slide.part.relate_to(link.target_part, link.reltype))
    return shape


def _fill_to_contrast_with(shape: Any, layout: Layout, text: Any) -> None:
    ink, fill = layout.lettering(text).colour, fill_of(shape.element.spPr)
    colours = [] if fill is None else fill.findall(".//{*}gs/*") or fill.findall("*")
    is_coloured = colours and tag_of(fill) in ("solidFill", "gradFill")
    if is_coloured and all(
        contrast(layout.theme.colour(each)[:3], ink) >= LARGE_TEXT_CONTRAST for each in colours
    ):
        return
    choices = [*(Swatch.of(layout.theme, name) for name in ("tx2", "accent1", "bg2")), *inks(layout.theme)]
    next(choice for choice in choices if contrast(choice.rgb, ink) >= 4.5).fill(shape.fill)
