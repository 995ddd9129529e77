"""A mask offset in dB, or by the name of a channel: `same`, `adjacent` or `next`."""

import tomllib
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, NamedTuple

from compliance import resources
from compliance.base.fields import Scalar
from compliance.errors import InputError
from compliance.quantities import Dimension
from compliance.text import Text, folded, quoted, suggestion

_DECIBELS = Scalar(Dimension.DECIBELS)


class Offset(NamedTuple):
    """`value` is in dB. Only a named offset has the rest."""

    value: float
    name: str | None = None
    title: Text | None = None
    source: str | None = None


def read_offsets(toml: str) -> dict[str, Offset]:
    return {
        name: Offset(_DECIBELS.read(row["offset"]), name, Text(row["title"]["en"], row["title"]["ja"]), row["source"])
        for name, row in tomllib.loads(toml)["offsets"].items()
    }


@cache
def named_offsets() -> dict[str, Offset]:
    return read_offsets((resources.RULES / "presets" / "channel-offsets.toml").read_text("utf-8"))


@dataclass(frozen=True)
class _NameOrDecibels(Scalar):
    def read(self, text: object) -> Any:
        if not isinstance(text, str) or any(map(str.isdigit, text)):
            return Offset(super().read(text))
        if offset := named_offsets().get(folded(text)):
            return offset
        cause = Text(
            '{text} is neither a ratio such as "-21 dB" nor a named offset; {hint}',
            '{text} は "-21 dB" のようなデシベル値でも、オフセットの名前でもありません。{hint}',
            text=quoted(text),
            hint=suggestion(text, named_offsets()),
        )
        raise InputError(cause)


ChannelOffset = Annotated[Offset, _NameOrDecibels(Dimension.DECIBELS)]
