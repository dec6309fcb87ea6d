"""What every geometry must do."""

from __future__ import annotations

from functools import partial

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial.transform import Rotation

from fekernel._members._geometry import Geometry
from fekernel.core import geometry as core
from fekernel.errors import ModelError
from fekernel.testing._specimen import derivative, run_checks


class _Placed:
    """A geometry on a member that is inclined, and has offsets if it has rotations."""

    def __init__(self, geometry: core.Geometry, length: float) -> None:
        self.geometry, self.translations = geometry, sum(dof < 3 for dof in geometry.dofs)
        turns = {1: (0.0, 0.0, 0.0), 3: (0.3, -0.4, 0.5)}
        axes = Rotation.from_rotvec(turns.get(self.translations, (0.0, 0.0, 0.6))).as_matrix().T
        offsets = np.array([[0.2, 0.3, -0.1], [-0.4, 0.1, 0.2]]) * [1, 1, 2 in geometry.dofs] * (5 in geometry.dofs)
        offsets[1] *= length > 0
        self.evaluate = partial(geometry.evaluate, np.r_[length, axes.ravel(), offsets.ravel(), 0, 0])
        self.between = length * axes[0] + offsets[0] - offsets[1]


def _its_matrices_match_finite_differences(placed: _Placed) -> None:
    """From a committed position, where a change of a rotation is a spin."""
    random = np.random.default_rng(1)
    u, q = random.uniform(-0.4, 0.4, placed.geometry.n_dofs), random.uniform(-5, 5, placed.geometry.n_basic)
    _, a, b, kg, pres = placed.evaluate(u, q)
    assert_array_equal(np.isfinite(pres), True)
    assert_allclose(a, derivative(lambda u: placed.evaluate(u, q, pres)[0], u, 1e-6), atol=1e-8)
    assert_allclose(kg, derivative(lambda u: placed.evaluate(u, q, pres)[2].T @ q, u, 1e-6), atol=1e-7)
    if placed.geometry.symmetric:
        assert_allclose(a, b, atol=1e-14)
        assert_allclose(kg, kg.T, atol=1e-14)


def _rigid_body_motion_deforms_nothing(placed: _Placed) -> None:
    """Through three turns if the geometry follows them, and to first order if it does not."""
    geometry, between, past = placed.geometry, placed.between, None
    for angle in np.linspace(0, 20, 21):
        turn = angle * np.array({2: [0, 0, 1], 3: [0.48, 0.6, 0.64]}.get(placed.translations, [0, 0, 0]))
        swing = Rotation.from_rotvec(turn).apply(between) - between if geometry.turns else np.cross(turn, between)
        u = np.array([np.r_[[1, -2, 3], turn, 0], np.r_[swing + np.array([1, -2, 3]), turn, 0]])[:, geometry.dofs]
        v, *_, past = placed.evaluate(u.ravel(), np.zeros(geometry.n_basic), past)
        assert_allclose(v, 0, atol=1e-13)


def check_geometry(geometry: Geometry | core.Geometry, *, ndm: int = 2, n_basic: int = 3, spring: bool = False) -> None:
    """Move a geometry about, and raise an AssertionError that says what it fails.

    Its matrices must match finite differences, and a rigid-body motion must deform nothing.

    Args:
        geometry: A `Geometry`, or a compiled one such as its `formulate` returns.
        ndm, n_basic: The numbers of dimensions and of basic deformations, for `formulate`. A compiled geometry ignores
            them.
        spring: Whether it is that of a spring, and so has no length.
    """
    compiled = geometry.formulate(ndm, n_basic) if isinstance(geometry, Geometry) else geometry
    if not isinstance(compiled, core.Geometry):
        raise ModelError(f"check_geometry takes a geometry, not {geometry!r}")
    placed = _Placed(compiled, 0.0 if spring else 3.0)
    run_checks(geometry, placed, _its_matrices_match_finite_differences, _rigid_body_motion_deforms_nothing)
