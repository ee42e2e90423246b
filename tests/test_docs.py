"""The commands and Python examples in the docs run, each page in order in an empty folder.

Its links lead somewhere, and what it says of `help()` is true.
"""

import ast
import dataclasses
import importlib
import inspect
import re
import shlex

import pytest

from tests.support import ROOT

PAGES = sorted([ROOT / "README.md", *(ROOT / "docs").rglob("*.md")])
BLOCK = re.compile(r"^```(console|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def text_of(page):
    return page.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if BLOCK.search(text_of(page))],
    ids=lambda page: str(page.relative_to(ROOT)),
)
def test_a_pages_examples_run(page, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, code in BLOCK.findall(text_of(page)):
        if language == "python":
            exec(compile(code, page.name, "exec"), names)
            continue
        commands = re.findall(r"^\$ xl-workforce (.*)", code.replace("\\\n", " "), re.MULTILINE)
        assert len(commands) == len(re.findall(r"^\$ ", code, re.MULTILINE)) > 0, code
        for command in commands:
            printed = cli(*shlex.split(command, comments=True))
            assert printed.status == 0, f"{command}\n{printed.err}"


def test_every_link_leads_somewhere_and_the_readme_leads_to_every_page():
    linked = {
        page: {
            (page.parent / link).resolve() for link in re.findall(r"\]\((?!https?:)([^)#]+)", text_of(page))
        }
        for page in PAGES
    }
    assert [target for targets in linked.values() for target in targets if not target.exists()] == []
    assert set(PAGES) - linked[ROOT / "README.md"] == {ROOT / "README.md"}


def public_names():
    """Each function and class that the page of the Python API lists."""
    page = text_of(ROOT / "docs" / "python-api.md")
    for module in map(importlib.import_module, re.findall(r"^## `(.*)`", page, re.MULTILINE)):
        members = (getattr(module, name) for name in module.__all__)
        yield from (member for member in members if inspect.isclass(member) or inspect.isfunction(member))


def test_help_describes_every_public_function_class_and_field():
    lacking = []
    for member in public_names():
        # A dataclass with no docstring is given its signature for one.
        described = ast.get_docstring(ast.parse(inspect.getsource(member)).body[0])
        if not described:
            lacking.append(member.__name__)
        elif dataclasses.is_dataclass(member):
            fields = (name for name in inspect.get_annotations(member) if not name.startswith("_"))
            lacking += [
                f"{member.__name__}.{name}" for name in fields if not re.search(rf"\b{name}\b", described)
            ]
    assert lacking == []


def test_the_manuals_examples_import_only_public_names():
    private = []
    for page in set(PAGES) - {ROOT / "docs" / "architecture.md"}:
        for module, names in re.findall(
            r"^from (xl_workforce\.models\.\S+) import (.*)", text_of(page), re.M
        ):
            exported = importlib.import_module(module).__all__
            private += [f"{module}.{name}" for name in names.split(", ") if name not in exported]
    assert private == []
