"""One formula for floats and arrays alike, without importing numpy for floats."""

import math
from collections.abc import Callable
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

    Array: TypeAlias = NDArray[np.float64]
else:
    Array = object  # only annotations name it, and they must not bring numpy

Values: TypeAlias = "ArrayLike"
# A float if every argument was a number, else an array.
Computed: TypeAlias = Any

SPEED_OF_LIGHT = 299_792_458.0

_FLOATS = SimpleNamespace(
    log10=math.log10,
    log=math.log,
    exp=math.exp,
    sin=math.sin,
    sqrt=math.sqrt,
    radians=math.radians,
    isfinite=math.isfinite,
    maximum=max,
    minimum=min,
    all=bool,
    where=lambda condition, yes, no: yes if condition else no,
)


def operands(*values: Values) -> tuple[Any, list[Any]]:
    """numpy or its stand-in for floats, and the values in the form that it takes."""
    if all(isinstance(value, int | float) for value in values):
        maths, converted = _FLOATS, list(values)
    else:
        if any(hasattr(value, "units") for value in values):
            raise TypeError("give plain numbers in the documented units, not pint quantities")
        import numpy

        maths, converted = numpy, [numpy.asarray(value, dtype=float) for value in values]  # type: ignore[assignment]
    require(maths, all(maths.all(maths.isfinite(value)) for value in converted), "values must be finite")
    return maths, converted


def require(maths: Any, condition: Any, message: str) -> None:
    if not maths.all(condition):
        raise ValueError(message)


def unwrapped(result: Any) -> Computed:
    return float(result) if getattr(result, "ndim", 0) == 0 else result


def distance_where(maths: Any, too_near: Callable[[Any], Any], farthest: Any) -> Computed:
    """The distance, up to `farthest`, at which `too_near` stops being true. By bisection, on its far side."""
    low, high = math.log(1e-9), maths.log(farthest)
    for _ in range(60):
        middle = (low + high) / 2
        near = too_near(maths.exp(middle))
        low, high = maths.where(near, middle, low), maths.where(near, high, middle)
    return unwrapped(maths.exp(high))


def phasor(radians: Values) -> Computed:
    """exp(j·radians). NumPy leaves a complex `exp` to the C library, and Wine's has none."""
    import numpy as np

    return np.cos(radians) + 1j * np.sin(radians)
