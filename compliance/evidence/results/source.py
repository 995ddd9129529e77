"""An item of `results`, as it is declared."""

from copy import copy
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import Field, create_model

from compliance.base.fields import Label, Model, Scalar, Words, optional, required
from compliance.errors import InputError
from compliance.evidence.entries import Entry
from compliance.quantities import Dimension
from compliance.readers.json_document import pointer_to

SectionName = Literal["unwanted_emissions", "receiver_emissions", "in_band_emissions", "leakage"]
RbwSteps = tuple[tuple[float, float], ...]  # each frequency, rising, with the RBW that holds from there up

# The keys of an entry that mean the same beside a table.
ENTRY_KEYS = [key for key in Entry.model_fields if key not in ("file", "mode", "rbw", "level", "omitted", "cutoff")]

if TYPE_CHECKING:

    class _EntryKeys(Model):
        channel: float | None = None
        voltage: float | None = None
        port: str | None = None
        correction: object = None
        duty: float | None = None
        plane: str | None = None

else:
    _fields = {key: (Entry.model_fields[key].annotation, copy(Entry.model_fields[key])) for key in ENTRY_KEYS}
    _EntryKeys = create_model("EntryKeys", __base__=Model, **_fields)


@dataclass(frozen=True)
class _Steps(Scalar):
    """One RBW, or an object of them by frequency."""

    def read(self, text: object) -> Any:
        if not (text and isinstance(text, dict)):
            return ((0.0, super().read(text)),)
        steps = []
        for start, rbw in text.items():
            try:
                steps.append((Scalar(Dimension.FREQUENCY, 0).read(start), super().read(rbw)))
            except InputError as error:
                raise error.at(pointer_to([start])) from None
        return tuple(sorted(steps))

    def __get_pydantic_json_schema__(self, *_: object) -> dict[str, Any]:
        steps = {"type": "object", "additionalProperties": {"type": "string"}, "minProperties": 1}
        return {"anyOf": [{"type": "string"}, steps]}


class ResultsFile(_EntryKeys):
    """A file of tables, with what they leave out."""

    file: Words = required("A CSV or xlsx file, or a glob, relative to the declaration.", "spurious.csv")
    sheet: Words | None = optional("The one sheet to read. Default: all.", "Spurious")
    section: SectionName | None = optional("What its levels are, where the table does not say.", "unwanted_emissions")
    mode: Label | Annotated[list[Label], Field(min_length=1)] | None = optional(
        "The mode, or the modes, that every row belongs to. It overrides a Mode column.", ["11B", "11G"]
    )
    columns: dict[str, Words] | None = optional("What headings that are not recognised mean.", {"Pout": "power"})
    rbw: Annotated[RbwSteps, _Steps(Dimension.FREQUENCY, 0, edges="(]")] | None = optional(
        "The resolution bandwidth, or the one that holds from each frequency up.",
        {"30 MHz": "100 kHz", "1 GHz": "1 MHz"},
    )

    @property
    def modes(self) -> list[str]:
        return [self.mode] if isinstance(self.mode, str) else self.mode or []


Results = list[Words | ResultsFile]


def results_field() -> Any:
    return optional("The laboratory's tables: CSV or xlsx files, each a name, a glob or an object.", ["results.xlsx"])
