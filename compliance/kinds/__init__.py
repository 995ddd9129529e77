"""One module for each kind of declaration: its model, and the facts derived from it.

A kind knows the radio but not the law. The transmitter kind says that 100 mW into 17.5 dBi is an EIRP of 37.5 dBm; a
pack in `rules/` says that 40 dBm is allowed. Each module exports a `KIND`, which is all that the engine sees of it.
"""

from functools import cache
from importlib import import_module

from compliance.base.facts import Kind


@cache
def load_kind(name: str) -> Kind:
    """Import a kind on first use: building its models is a good part of a short run."""
    kind: Kind = import_module(f"compliance.kinds.{name.replace('-', '_')}").KIND
    return kind
