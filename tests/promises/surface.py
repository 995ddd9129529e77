"""The public surface of whichever `compliance` is imported. Run under a release, it prints that release's listing."""

import dataclasses
import inspect
import json
import re
from pathlib import Path
from typing import get_args

import compliance
from compliance import physics
from compliance.cli import commands


def parameters(function):
    """Each as its name, its kind and, if it has one, its default."""
    return [
        " ".join([each.name, each.kind.name, *([] if each.default is each.empty else [repr(each.default)])])
        for each in inspect.signature(function).parameters.values()
    ]


def _described(thing):
    if dataclasses.is_dataclass(thing):
        attributes = [name for name in dir(thing) if not name.startswith("_")]
        return {"parameters": parameters(thing), "attributes": attributes}
    if inspect.isclass(thing):
        return {"attributes": [name for name in vars(thing) if not name.startswith("_")]}
    return {"parameters": parameters(thing)} if inspect.isfunction(thing) else {"values": list(get_args(thing))}


def names():
    return {
        f"{module.__name__}.{name}": _described(getattr(module, name))
        for module in (compliance, physics)
        for name in module.__all__
    }


def flags():
    """For each command, every spelling of a flag (or an argument's name in capitals), with its choices or type."""
    return {
        name: {
            spelling if spelling.startswith("-") else spelling.upper(): list(getattr(each.type, "choices", ()))
            or ("flag" if getattr(each, "is_flag", False) else each.type.name)
            for each in command.params
            for spelling in (*each.opts, *each.secondary_opts)
        }
        for name, command in commands.commands.items()
    }


def hooks():
    text = (Path(compliance.__file__).parent.parent / ".pre-commit-hooks.yaml").read_text("utf-8")
    return re.findall(r"^- id: (\S+)", text, re.MULTILINE)


if __name__ == "__main__":
    print(json.dumps({"names": names(), "commands": flags(), "hooks": hooks()}))
