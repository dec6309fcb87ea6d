"""The checks that fekernel's own materials, sections, elements and geometries pass, for those of a user."""

from __future__ import annotations

import copy
import pickle
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial.transform import Rotation

from fekernel._base._checks import integer, positive
from fekernel._base._types import Array
from fekernel._members._geometry import Geometry
from fekernel.core import geometry as core
from fekernel.elements import Element
from fekernel.errors import ModelError
from fekernel.materials import Material
from fekernel.sections import Section

__all__ = ["check", "check_geometry"]

Definition = Material | Section | Element
UNIFORM = [[0, 1, 0.2, -0.5, 0.3, 0.2, -0.5, 0.3, 0, 0, 0, 0, 0, 0, 0, 0]]  # a row of the kernel's SpanLoad


def _derivative(function: Callable[[Array], Array], x: Array, h: float) -> Array:
    return np.transpose([(function(x + step) - function(x - step)) / (2 * h) for step in h * np.eye(x.size)])


class _Specimen:
    """A formulation, and a seeded path that grows to the amplitude, with reversals."""

    def __init__(self, definition: Definition, amplitude: float, length: float, ndm: int) -> None:
        self.definition, self.amplitude, self.length, self.ndm = definition, amplitude, length, ndm
        self.law: Any = definition.formulate(ndm) if isinstance(definition, Section) else definition.formulate()
        self.size: int = getattr(self.law, "n_basic", getattr(self.law, "order", 1))
        self.stiffness = float(abs(self.update(self.path()[0], None)[1]).max())
        self.stiffness = max(self.stiffness, *(abs(self.update(x, past)[1]).max() for x, past in self.walk()))

    def update(self, x: Array, past: Array | None, in_motion: bool = True) -> Any:
        """(output, tangent, pres). An element that takes loads has some while it is in motion."""
        if isinstance(self.definition, Element):
            is_loaded = in_motion and self.definition.family == "beam" and self.definition.takes_member_loads
            return self.law.evaluate(self.length, x, past, UNIFORM if is_loaded else ())[:3]
        return self.law.evaluate(x, past, *[0.01 * in_motion] * isinstance(self.definition, Material))

    def path(self, n: int = 40) -> Array:
        random, steps = np.random.default_rng(self.size), np.arange(1, n + 1)[:, None]
        phases, rates = random.uniform(0, 6, self.size), random.uniform(0.3, 0.7, self.size)
        return np.asarray(self.amplitude * steps / n * np.sin(phases + rates * steps))

    def walk(self) -> Iterator[tuple[Array, Array | None]]:
        past = None
        for x in self.path():
            yield x, past
            past = self.update(x, past)[2]

    def assert_alike(self, actual: Array, expected: Array, share: float = 1e-9) -> None:
        assert_allclose(actual, expected, rtol=share, atol=share * 0.01 * self.stiffness * self.amplitude)


def _all_of_its_history_is_written(specimen: _Specimen) -> None:
    for x, past in specimen.walk():
        assert_array_equal(np.isfinite(specimen.update(x, past)[2]), True)  # it starts as NaN, as does the scratch


def _its_tangent_matches_finite_differences(specimen: _Specimen) -> None:
    for x, past in specimen.walk():
        expected = _derivative(partial(_output, specimen, past), x, specimen.amplitude / 7e6)
        assert_allclose(specimen.update(x, past)[1].reshape(x.size, -1), expected, 1e-5, 3e-7 * specimen.stiffness)


def _output(specimen: _Specimen, past: Array | None, x: Array) -> Array:
    return np.asarray(specimen.update(x, past)[0])


def _trials_leave_no_trace(specimen: _Specimen) -> None:
    for x, past in specimen.walk():
        before = specimen.update(x, past)
        specimen.update(-0.5 * x, past)
        for first, second in zip(before, specimen.update(x, past), strict=True):
            assert_array_equal(first, second)
        if not specimen.law.rate_dependent:
            specimen.assert_alike(specimen.update(x, before[2])[0], before[0])


def _a_leading_step_of_zero_changes_nothing(specimen: _Specimen) -> None:
    update = partial(specimen.update, in_motion=not specimen.law.rate_dependent)
    past, delayed = None, specimen.update(np.zeros(specimen.size), None, False)[2]
    for x in specimen.path():
        (expected, _, past), (output, _, delayed) = update(x, past), update(x, delayed)
        specimen.assert_alike(output, expected)


def _a_run_is_its_members_one_by_one(specimen: _Specimen) -> None:
    if isinstance(specimen.definition, Element):
        return
    scales = np.linspace(-1, 1.3, 19)[:, None]
    past, singles = None, (None,) * len(scales)
    for x in specimen.path():
        run = scales * x
        output, _, past = specimen.update(run.ravel() if isinstance(specimen.definition, Material) else run, past)
        expected, _, singles = zip(*map(specimen.update, run, singles), strict=True)
        specimen.assert_alike(output.ravel(), np.ravel(expected), 1e-11)


def _single_passes_reach_the_converged_answer(specimen: _Specimen) -> None:
    if not isinstance(specimen.definition, Element):
        return
    evaluate, past, last = partial(specimen.law.evaluate, specimen.length), None, np.zeros(specimen.size)
    for v in specimen.path(200)[:60]:
        expected, _, pres, _ = evaluate(v, past)
        # From halfway, since at a reversal plain Newton may cycle, and a run would turn to its recovery.
        guess, last = evaluate((last + v) / 2, past)[2], v
        for _ in range(12):
            q, _, guess, residual = evaluate(v, past, guess=guess)
        specimen.assert_alike(np.append(q, residual), np.append(expected, 0))
        past = pres


def _it_is_a_frozen_dataclass_whose_copies_behave_alike(specimen: _Specimen) -> None:
    definition: Any = specimen.definition
    assert_array_equal(getattr(getattr(definition, "__dataclass_params__", None), "frozen", False), True)
    try:
        sent = pickle.loads(pickle.dumps(definition))
    except (pickle.PicklingError, AttributeError, TypeError) as error:
        raise AssertionError(f" it cannot go to a worker process; define it at the top of a module ({error})") from None
    for twin in copy.copy(definition), copy.deepcopy(definition), sent:
        assert_array_equal([twin == definition, hash(twin) == hash(definition)], True)
    other = _Specimen(twin, specimen.amplitude, specimen.length, specimen.ndm)
    for x, past in specimen.walk():
        assert_array_equal(other.update(x, past)[0], specimen.update(x, past)[0])


def _run(subject: object, specimen: Any, *checks: Callable[[Any], None]) -> None:
    for each in checks:
        try:
            each(specimen)
        except AssertionError as error:
            claim = each.__name__.replace("_", " ").strip()
            raise AssertionError(f"{type(subject).__name__} fails the check that {claim}:{error}") from None


def check(definition: Definition, *, amplitude: float = 0.007, length: float = 3.0, ndm: int = 2) -> None:
    """Take a material, section or element through seeded cycles, and raise an AssertionError that says what it fails.

    It must write all of its history, keep no trace of a trial, have a tangent that matches finite differences, and be
    unchanged by a first step of zero. Many fibres or stations at once must answer as they do one by one, and single
    passes of an element must reach its converged answer. It must be a frozen dataclass whose copies and pickles behave
    alike.

    Args:
        definition: The material, section or element.
        amplitude: The largest strain or deformation, which should be several times that of yield.
        length: That of the member, for an element.
        ndm: The number of dimensions of the model, for a section or an element.
    """
    if not isinstance(definition, Definition):
        raise ModelError(f"check takes a material, a section or an element, not {definition!r}")
    ndm = integer(1, 3)("check: ndm", ndm)
    definition = definition._for(ndm) if isinstance(definition, Element) else definition
    _run(
        definition,
        _Specimen(definition, positive("check: amplitude", amplitude), positive("check: length", length), ndm),
        _all_of_its_history_is_written,
        _trials_leave_no_trace,
        _its_tangent_matches_finite_differences,
        _a_leading_step_of_zero_changes_nothing,
        _a_run_is_its_members_one_by_one,
        _single_passes_reach_the_converged_answer,
        _it_is_a_frozen_dataclass_whose_copies_behave_alike,
    )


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
    assert_allclose(a, _derivative(lambda u: placed.evaluate(u, q, pres)[0], u, 1e-6), atol=1e-8)
    assert_allclose(kg, _derivative(lambda u: placed.evaluate(u, q, pres)[2].T @ q, u, 1e-6), atol=1e-7)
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
    _run(geometry, placed, _its_matrices_match_finite_differences, _rigid_body_motion_deforms_nothing)
