"""Materials beside values that OpenSeesPy gave for the same strains."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from peer import cases
from peer.values import VALUES


@pytest.mark.parametrize("name", cases.MATERIALS)
def test_material(name):
    response = np.transpose(cases.MATERIALS[name][0].response(cases.STRAINS))
    assert_allclose(response[cases.SAMPLED], VALUES[cases.key("material", name)], rtol=1e-9, atol=1e-9)


def test_imk_hinge():
    stresses = cases.IMK[0].response(cases.FINE_STRAINS)[0][cases.SAMPLED][::25]
    assert_allclose(stresses, np.array(VALUES["imk"])[:, 0], atol=5e-3)  # 1e-4 of My, for the peer's rule of energy
