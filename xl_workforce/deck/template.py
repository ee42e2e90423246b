"""Template files: our own, and an agency's made ready to take our slides."""

import io
import re
import zipfile
from importlib.resources import files
from typing import Any

from pptx import Presentation

from xl_workforce.errors import InputError


def default_template() -> bytes:
    """A .pptx in the workbook's colours, with three layouts and no slides. Edit it in PowerPoint."""
    return files("xl_workforce.deck").joinpath("template.pptx").read_bytes()


def without_slides(data: bytes) -> Any:
    """A .potx or .pptx as a python-pptx presentation that has its masters and layouts alone."""
    presentation = Presentation(io.BytesIO(_as_presentation(data)))
    _drop_slides(presentation)
    return presentation


def _as_presentation(data: bytes) -> bytes:
    """A .potx as a .pptx, since python-pptx refuses the first. They differ only in one content type."""
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(file, "w") as copy:
        if b"macroEnabled.main" in source.read("[Content_Types].xml"):
            raise InputError("it is a file with macros; save a copy as .potx or .pptx.")
        for name in source.namelist():
            part = source.read(name)
            if name == "[Content_Types].xml":
                part = re.sub(rb"ml\.(template|slideshow)\.main", b"ml.presentation.main", part)
            copy.writestr(name, part)
    return file.getvalue()


def _drop_slides(presentation: Any) -> None:
    """Remove the slides and all that names them: sections, custom shows, the view and the thumbnail."""
    root, package = presentation.element, presentation.part.package
    for node in root.xpath("p:sldIdLst/* | p:custShowLst | p:extLst/p:ext[*[local-name()='sectionLst']]"):
        node.getparent().remove(node)
    about_slides = {"slide", "viewProps", "presProps", "thumbnail", "extended-properties", "changesInfo"}
    about_slides.add("core-properties")
    for links in (package._rels, *(part.rels for part in list(package.iter_parts()))):
        for key, link in list(links.items()):
            if link.reltype.rpartition("/")[2] in about_slides:
                links.pop(key)
    for master in presentation.slide_masters:
        for owner in (master, *master.slide_layouts):
            for jump in owner.element.xpath(".//a:hlinkClick[contains(@action, 'hlinksldjump')]"):
                jump.getparent().remove(jump)
