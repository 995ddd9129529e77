"""Project settings, from `compliance.toml` or the `[tool.compliance]` table of `pyproject.toml`."""

import glob
from pathlib import Path
from typing import Any

from pydantic import ConfigDict

from compliance.base.fields import Loss, Model
from compliance.engine.pack_format import read_toml, validated
from compliance.engine.report import Edition
from compliance.errors import SetupError
from compliance.reports import Format
from compliance.text import Language


class Settings(Model):
    model_config = ConfigDict(alias_generator=lambda name: name.rstrip("_").replace("_", "-"))

    edition: Edition | None = None
    lang: Language | None = None
    format: Format | None = None
    allow_incomplete: bool | None = None
    guard_band: Loss | None = None
    fail_marginal: bool | None = None
    strict: bool | None = None
    waivers: bool | None = None
    rules: list[str] | None = None
    schema_: str | None = None
    evidence_root: str | None = None
    confine: bool | None = None
    exclude: list[str] | None = None


def merge_settings(flags: dict[str, Any], config: Path | None, isolated: bool) -> tuple[dict[str, Any], Path | None]:
    """The project's settings overridden by the flags that were given, and the file that the settings came from."""
    config = config or (None if isolated else find_settings(Path.cwd()))
    given = {name: value for name, value in flags.items() if value is not None and value != ()}
    return (read_settings(config) if config else {}) | given, config


def find_settings(start: Path) -> Path | None:
    """The nearest settings at or above a folder, but not outside its repository."""
    for folder in (start, *start.parents):
        own, shared = folder / "compliance.toml", folder / "pyproject.toml"
        if own.is_file():
            return own
        if (
            shared.is_file()
            and b"compliance" in shared.read_bytes().replace(b"\0", b"")
            and _read_table(shared) is not None
        ):
            return shared
        if (folder / ".git").exists():
            break
    return None


def _read_table(path: Path) -> object:
    content, _ = read_toml(path)
    if path.name != "pyproject.toml":
        return content
    return tools.get("compliance") if isinstance(tools := content.get("tool"), dict) else None


def read_settings(path: Path) -> dict[str, Any]:
    """The settings that are given, by the names of the options. Paths are relative to the file."""
    content = _read_table(path) or {}
    try:
        given = {name.rstrip("_"): value for name, value in validated(Settings, content) if value is not None}
    except SetupError as error:
        raise SetupError(f"{path}: {error}") from None
    bases = {"rules": path.parent, "exclude": Path(glob.escape(str(path.parent)))}
    given |= {key: tuple(base / name for name in given[key]) for key, base in bases.items() if key in given}
    return given | {key: path.parent / given[key] for key in ("schema", "evidence_root") if key in given}
