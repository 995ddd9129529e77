r"""Reads antenna patterns in the MSI/Planet, Atoll and NSMA formats, told apart by their content.

The formats differ in angles, signs and units, so all are converted to one `PatternFile`: gain in dBi, and a
horizontal and a vertical cut of attenuation.

>>> cut = "0 0\n90 12\n180 25\n270 12\n"
>>> (pattern,) = read_pattern(f"GAIN 15 dBi\nHORIZONTAL 4\n{cut}VERTICAL 4\n{cut}".encode())
>>> pattern.gain, pattern.horizontal[2].tolist()
(15.0, [180.0, 25.0])
"""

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
