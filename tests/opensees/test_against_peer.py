"""Scripts beside values that OpenSeesPy gave for the same commands."""

import pytest
from numpy.testing import assert_allclose
from peer import cases, script
from peer.values import VALUES

from benchmarks import random_frames
from fekernel.opensees import OpenSees


@pytest.mark.filterwarnings("ignore:as in OpenSees")
@pytest.mark.parametrize("seed", cases.SEEDS)
def test_random_frame(seed):
    assert_allclose(cases.digest(random_frames.run(OpenSees(), seed)), VALUES[cases.key("random", seed)], atol=1e-4)


def test_corotational_space_frame():
    tip = random_frames.bent(OpenSees(), 1, 32)["displacements"]
    assert_allclose(tip, VALUES["bent"], atol=1e-4 * abs(tip).max())


@pytest.mark.filterwarnings("ignore:the loads jump")
def test_queries_recorders_and_stages():
    assert_allclose(script.responses(OpenSees()), VALUES["script"], rtol=1e-6, atol=1e-9)
