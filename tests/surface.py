"""The public surface, as a set of lines. A later release may add lines, and must keep those that it had."""

import argparse
import dataclasses
import enum
import importlib
import inspect
import pkgutil

from xl_workforce import models
from xl_workforce.actions import catalog
from xl_workforce.excel import click, udfs
from xl_workforce.excel.generate import macros_for
from xl_workforce.runtime.discovery import gather
from xl_workforce.sheet_contents import example_book, functions
from xl_workforce.workbook_io.declarations import Table

NEEDS = " needs:"


def surface():
    return {*_python(), *_commands(), *_inputs_and_json(), *_excel()}


def _python():
    packages = [f"xl_workforce.models.{m.name}" for m in pkgutil.iter_modules(models.__path__) if m.ispkg]
    for module in map(importlib.import_module, (*packages, "xl_workforce.errors", "xl_workforce.cli")):
        for name in module.__all__:
            yield from _described(f"python {module.__name__}.{name}", getattr(module, name))


def _described(name, thing):
    yield name
    is_ours = getattr(thing, "__module__", "").startswith("xl_workforce")
    if inspect.ismodule(thing):
        yield from (f"{name}.{member}" for member in thing.__all__)
    if inspect.isclass(thing) and issubclass(thing, enum.Enum):
        yield from (f"{name}.{member.name} = {member.value}" for member in thing)
        return
    if is_ours and (inspect.isclass(thing) or inspect.isfunction(inspect.unwrap(thing))):
        yield from _arguments(name, thing)
    if is_ours and inspect.isclass(thing):
        fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
        yield from (f"{name}.{field.name}" for field in fields if not field.name.startswith("_"))
        for owner in (owner for owner in thing.__mro__ if owner.__module__.startswith("xl_workforce")):
            for member in (member for member in vars(owner) if not member.startswith("_")):
                yield f"{name}.{member}"
                if inspect.isroutine(getattr(thing, member)) and callable(getattr(thing, member)):
                    yield from _arguments(f"{name}.{member}", getattr(thing, member))


def _arguments(name, function):
    try:
        parameters = list(inspect.signature(function).parameters.values())
    except ValueError:  # an exception that adds nothing to its base
        return
    if any(parameter.name.startswith("_") for parameter in parameters):  # only a model can make one
        return
    for place, parameter in enumerate(parameters):
        yield f"{name}({parameter.name}=)"
        if parameter.kind is not parameter.KEYWORD_ONLY:
            yield f"{name}({parameter.name}) is argument {place + 1}"
    needed = (
        p.name for p in parameters if p.default is p.empty and p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
    )
    yield name + NEEDS + ",".join(needed)


def _commands():
    commands = argparse.ArgumentParser().add_subparsers()
    for add_commands in gather("xl_workforce.cli", "add_commands"):
        add_commands(commands)
    for command, parser in commands.choices.items():
        positional = [option for option in parser._actions if not option.option_strings]
        yield from (
            f"command {command} argument {n} is {option.metavar}" for n, option in enumerate(positional, 1)
        )
        yield from (
            f"command {command} {flag}" for option in parser._actions for flag in option.option_strings
        )
        yield f"command {command}{NEEDS}" + ",".join(o.metavar for o in parser._actions if o.required)


def _inputs_and_json():
    for action in catalog().values():
        name = f"import {action.imports}" if action.imports else f"action {action.name}"
        yield name
        for item in action.inputs:
            yield f"{name} takes {item.name}"
            # Several actions share most inputs, so what is inside one is listed once.
            for field in item.columns if isinstance(item, Table) else (item,):
                place = f"input {item.id}" + ("" if field is item else f".{field.name}")
                yield place
                yield from (f"{place} accepts {choice}" for choice in getattr(field.kind, "options", ()))
            if isinstance(item, Table):
                yield f"input {item.id}{NEEDS}" + ",".join(
                    c.name for c in item.columns if c.required and not c.formula
                )
                key = (part for part in item.key if item.column(part).required)
                yield f"input {item.id} is keyed by {'.'.join(key)}"
        for item in action.json_items:
            yield f"{name} reports {item.name} from {item.id}"
            if isinstance(item, Table):
                yield from (
                    f"json {item.id}.{column.name}" for column in item.columns if not column.for_chart
                )


def _excel():
    """What the VBA of a saved workbook calls."""
    for entry in (click.click, click.new_workbook):
        yield from _arguments(f"macro xl_workforce.excel.click.{entry.__name__}", entry)
    yield from (f"macro {macro.name} runs {macro.action.name}" for macro in macros_for(example_book()))
    for function in functions.ALL:
        parameters = inspect.signature(getattr(udfs, function.name)).parameters
        yield from (
            f"function {function.name} argument {n} is {name}" for n, name in enumerate(parameters, 1)
        )
