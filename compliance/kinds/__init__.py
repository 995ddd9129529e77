"""One module for each kind of declaration: its model, and the facts derived from it."""

from functools import cache
from importlib import import_module

from compliance.base.facts import Kind


@cache
def load_kind(name: str) -> Kind:
    """Import a kind on first use: building its models is a good part of a short run."""
    kind: Kind = import_module(f"compliance.kinds.{name.replace('-', '_')}").KIND
    return kind
