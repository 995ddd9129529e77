"""Everything about a run that is not a declaration."""

from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from compliance.engine.report import Edition
from compliance.text import Language


@dataclass(frozen=True)
class Options:
    edition: Edition = "ordinance"
    language: Language = "en"
    rules: tuple[Path, ...] = ()
    schema: Path | None = None
    evidence_root: Path | None = None
    guard_band: float = 0.0  # dB
    fail_marginal: bool = False
    allow_incomplete: bool = False
    waivers: bool = True
    today: date = field(default_factory=date.today)
    drawings: bool = False
    strict: bool = False
    confine: bool = False
    findings_only: bool = False  # other results get no more than their status, subject, margin and doubts
