"""Antenna patterns in the MSI/Planet, Atoll and NSMA formats, told apart by their content."""

from compliance.readers.decoding import decode
from compliance.readers.patterns.atoll import read_atoll
from compliance.readers.patterns.msi import read_msi
from compliance.readers.patterns.nsma import read_nsma
from compliance.readers.patterns.pattern import PatternFile

__all__ = ["PatternFile", "read_pattern"]


def read_pattern(data: bytes) -> list[PatternFile]:
    """Every pattern that a file holds."""
    lines = decode(data, latin_1=True).removesuffix("\x1a").split("\n")
    return read_atoll(lines) or read_nsma(lines) or [read_msi(lines)]
