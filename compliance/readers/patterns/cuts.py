"""Cuts as rows of angle and attenuation: checked, put in order and combined."""

from collections.abc import Sequence

import numpy as np

from compliance import caps
from compliance.errors import InputError
from compliance.readers.sheet import Array
from compliance.text import Text

WIDEST_GAP = 90
LARGEST_VALUE = 720
_ROUNDING = 0.05  # dB by which an attenuation may lie under zero
OUT_OF_RANGE = Text(
    "this row is out of range; attenuation is in positive dB below the peak",
    "この行は範囲外です。減衰量は最大方向に対する正の dB 値で記述してください",
)
NOT_ROUND = Text("the cut does not go round the circle", "全周のデータがありません")


def check_count(found: int, promised: int, line: int) -> None:
    if found > caps.PATTERN_POINTS:
        cause = Text("a cut has more than {n} points", "点数が {n} を超えています", n=caps.PATTERN_POINTS)
        raise InputError(cause, line=line)
    if found < max(promised, 2):
        cause = Text(
            "the cut has {found} rows, not {promised}",
            "{promised} 行のはずですが {found} 行です",
            found=found,
            promised=max(promised, 2),
        )
        raise InputError(cause, line=line)


def check_full_circle(points: Array, lines: Sequence[int], header: int) -> Array:
    """The cut of a format that gives attenuations all the way round. `lines` has each point's line."""
    wrong = (points[:, 1] < -_ROUNDING) | (np.abs(points) > LARGEST_VALUE).any(axis=1)
    if wrong.any():
        raise InputError(OUT_OF_RANGE, line=lines[int(wrong.argmax())])
    cut = sort_by_angle(np.maximum(points, [-np.inf, 0]))
    if np.diff(cut[:, 0], append=cut[0, 0] + 360).max() > WIDEST_GAP:
        raise InputError(NOT_ROUND, line=header)
    return cut


def sort_by_angle(points: Array) -> Array:
    """By angle in [0, 360). Of two points in one direction, such as 0 and 360, the lesser attenuation stays."""
    cut = np.unique(np.column_stack([np.round(points[:, 0] % 360, 6) % 360, points[:, 1]]), axis=0)
    return cut[np.unique(cut[:, 0], return_index=True)[1]]


def mirror_cut(cut: Array) -> Array:
    return sort_by_angle(cut * [-1, 1])


def envelope(cuts: Sequence[Array]) -> Array:
    """The least attenuation in each direction."""
    angles, losses = _interpolate_to_common_angles(cuts)
    return np.column_stack([angles, losses.min(axis=0)])


def sum_powers(cuts: Sequence[Array]) -> Array:
    """A body absorbs both polarisations, so the co- and cross-polar powers add."""
    if len(cuts) == 1:
        return cuts[0]
    angles, losses = _interpolate_to_common_angles(cuts)
    return np.column_stack([angles, np.maximum(-10 * np.log10((10 ** (-losses / 10)).sum(axis=0)), 0)])


def _interpolate_to_common_angles(cuts: Sequence[Array]) -> tuple[Array, Array]:
    angles = np.unique(np.concatenate([cut[:, 0] for cut in cuts]))
    return angles, np.array([np.interp(angles, cut[:, 0], cut[:, 1], period=360) for cut in cuts])
