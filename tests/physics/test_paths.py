from typing import get_args

import numpy as np
import pytest
from pytest import approx

from compliance.physics.paths import Path, Propagation


@pytest.mark.parametrize("model", get_args(Propagation))
@pytest.mark.parametrize(("frequency", "height"), [(4.85e9, 1.5), (4.85e9, 10), (28.5e9, 40), (28.5e9, 300)])
def test_the_loss_never_drops_and_reach_undoes_it(model, frequency, height):
    path = Path(model, frequency, height, 1.5)
    distances = np.geomspace(path.span[0] + 1, 1e6, 2000)
    losses = path.loss(distances)
    assert 0 < np.diff(losses).min() <= np.diff(losses).max() < 2
    assert path.loss(1e6) - path.loss(1e5) == approx(20, abs=1e-3)
    assert [path.reach(float(loss)) for loss in losses[1::200]] == approx(distances[1::200], rel=1e-4)
