"""Keeping users' text plain on terminals and in the logs of CI."""

import re

# Control characters, line separators, direction overrides, and what XML cannot hold.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_COMMAND = re.compile(r"(##(?:vso)?)\[", re.IGNORECASE)


def printable(text: str) -> str:
    """One line, with anything that could steer a terminal or a parser shown as an escape."""
    return _UNSAFE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def plain(text: str) -> str:
    """Printable, and safe in the log of a CI runner."""
    return escape_ci_commands(printable(text), "\\[")


def escape_ci_commands(text: str, bracket: str) -> str:
    """Runners obey `##[...]` anywhere in a line. `bracket` is the format's other way to write `[`."""
    return _COMMAND.sub(lambda match: match[1] + bracket, text) if "##" in text else text


def log_path(file: str) -> str:
    """A path that cannot start a CI command when it starts a line."""
    return "./" + plain(file) if file.lstrip().startswith(("::", "##")) else plain(file)
