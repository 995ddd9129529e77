"""What every request works with: the folder, the project's settings and the person's language."""

import os
from collections.abc import Mapping
from contextlib import suppress
from copy import copy
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from flask import current_app, request

from compliance.engine.checker import Checker
from compliance.engine.options import Options
from compliance.engine.report import DeclarationReport
from compliance.page.folder import Folder, encode
from compliance.readers.files import FileCache
from compliance.reports.style import Style
from compliance.run.settings import find_settings, merge_settings
from compliance.text import LANGUAGES, Language


class Setup(NamedTuple):
    checker: Checker
    exclude: tuple[Path, ...]
    language: Language | None
    stamp: list[object]  # of the files that it was made from


class Workspace:
    """`flags` are the options of `serve` that settings may give too."""

    def __init__(self, root: Path, flags: Mapping[str, Any] | None = None, isolated: bool = False) -> None:
        self.folder = Folder(root)
        self._flags, self._isolated = dict(flags or {}), isolated
        self._file_cache = FileCache(by_content=True)
        self._setup = self._load()

    @property
    def setup(self) -> Setup:
        """Settings, packs and the house schema are read again when they change, as the next command would."""
        if self._setup.stamp != self._stamp(self._setup.checker):
            self._setup = self._load()
        return self._setup

    def checker(self, language: Language, **options: Any) -> Checker:
        """For one request. It shares the packs and the parsed evidence with the others."""
        checker = copy(self.setup.checker)
        checker.options = replace(checker.options, language=language, today=date.today(), **options)
        return checker

    def check(self, checker: Checker, name: str, text: str) -> DeclarationReport:
        """The report on a text, as if it were saved under that name."""
        return checker.check_bytes(name, encode(text), str(self.folder.declaration(name).parent))

    def _settings_file(self) -> Path | None:
        return None if self._isolated else find_settings(self.folder.root)

    def _load(self) -> Setup:
        given, _ = merge_settings(self._flags, self._settings_file(), isolated=True)
        exclude, language = given.pop("exclude", ()), given.pop("lang", None)
        given.pop("format", None)
        root = Path(os.path.realpath(given.pop("evidence_root", self.folder.root)))
        narrower = root if root.is_relative_to(self.folder.root) else self.folder.root
        checker = Checker(Options(evidence_root=narrower, **given), self._file_cache)
        return Setup(checker, exclude, language, self._stamp(checker))

    def _stamp(self, checker: Checker) -> list[object]:
        packs = (path for folder in checker.options.rules for path in sorted(folder.rglob("*.toml")))
        schemas = checker.house_schema.digests if checker.house_schema else ()
        stamp: list[object] = []
        for path in filter(None, (self._settings_file(), *packs, *schemas)):
            with suppress(OSError):
                stamp.append((path, path.stat().st_mtime_ns, path.stat().st_size))
        return stamp


def workspace() -> Workspace:
    current: Workspace = current_app.extensions["workspace"]
    return current


def language() -> Language:
    """The person's choice on the page, or else that of the settings, or else the browser's."""
    wishes = request.cookies.get("lang"), current_app.config["LANGUAGE"], request.accept_languages.best_match(LANGUAGES)
    return next((each for wish in wishes for each in LANGUAGES if each == wish), "en")


def style() -> Style:
    return Style(language(), fail_marginal=workspace().setup.checker.options.fail_marginal)
