"""What a person has decided about a file. It counts before whatever the file's name suggests."""

from collections.abc import Mapping, Sequence
from typing import Final, Literal, NamedTuple

from compliance.evidence.results.source import SectionName

SPECTRUM = "spectrum"
LEFT_OUT: Final = "left-out"


class Choice(NamedTuple):
    """What is empty is left to `draft`. A correction whose place is `added` or `gain` applies to every sweep."""

    place: SectionName | Literal["", "spectrum", "added", "gain", "left-out"] = ""
    modes: Sequence[str] = ()
    channel: float | None = None  # Hz; 0 for none
    corrections: Sequence[str] | None = None
    detector: str = ""
    unit: str = ""
    distance: str = ""
    rbw: str | Mapping[str, str] = ""  # a table's may depend on the frequency
    is_checked: bool = False  # what was left to fill in needs no change

    @property
    def settings(self) -> dict[str, str | Mapping[str, str]]:
        given = {"rbw": self.rbw, "detector": self.detector, "unit": self.unit, "distance": self.distance}
        return {key: value for key, value in given.items() if value}


Choices = Mapping[str, Choice]  # by the file's name in the declaration
