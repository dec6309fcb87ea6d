"""What every material, section and element must do."""

from __future__ import annotations

import copy
import pickle
from functools import partial
from typing import Any

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

from fekernel._base._types import Array
from fekernel.elements import Element
from fekernel.materials import Material
from fekernel.testing._specimen import Specimen, derivative


def _all_of_its_history_is_written(specimen: Specimen) -> None:
    for x, past in specimen.walk():
        assert_array_equal(np.isfinite(specimen.update(x, past)[2]), True)  # it starts as NaN, as does the scratch


def _its_tangent_matches_finite_differences(specimen: Specimen) -> None:
    for x, past in specimen.walk():
        expected = derivative(partial(_output, specimen, past), x, specimen.amplitude / 7e6)
        assert_allclose(specimen.update(x, past)[1].reshape(x.size, -1), expected, 1e-5, 3e-7 * specimen.stiffness)


def _output(specimen: Specimen, past: Array | None, x: Array) -> Array:
    return np.asarray(specimen.update(x, past)[0])


def _trials_leave_no_trace(specimen: Specimen) -> None:
    for x, past in specimen.walk():
        before = specimen.update(x, past)
        specimen.update(-0.5 * x, past)
        for first, second in zip(before, specimen.update(x, past), strict=True):
            assert_array_equal(first, second)
        if not specimen.law.rate_dependent:
            specimen.assert_alike(specimen.update(x, before[2])[0], before[0])


def _a_leading_step_of_zero_changes_nothing(specimen: Specimen) -> None:
    update = partial(specimen.update, in_motion=not specimen.law.rate_dependent)
    past, delayed = None, specimen.update(np.zeros(specimen.size), None, False)[2]
    for x in specimen.path():
        (expected, _, past), (output, _, delayed) = update(x, past), update(x, delayed)
        specimen.assert_alike(output, expected)


def _a_run_is_its_members_one_by_one(specimen: Specimen) -> None:
    if isinstance(specimen.definition, Element):
        return
    scales = np.linspace(-1, 1.3, 19)[:, None]
    past, singles = None, (None,) * len(scales)
    for x in specimen.path():
        run = scales * x
        output, _, past = specimen.update(run.ravel() if isinstance(specimen.definition, Material) else run, past)
        expected, _, singles = zip(*map(specimen.update, run, singles), strict=True)
        specimen.assert_alike(output.ravel(), np.ravel(expected), 1e-11)


def _single_passes_reach_the_converged_answer(specimen: Specimen) -> None:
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


def _it_is_a_frozen_dataclass_whose_copies_behave_alike(specimen: Specimen) -> None:
    definition: Any = specimen.definition
    assert_array_equal(getattr(getattr(definition, "__dataclass_params__", None), "frozen", False), True)
    try:
        sent = pickle.loads(pickle.dumps(definition))
    except (pickle.PicklingError, AttributeError, TypeError) as error:
        raise AssertionError(f" it cannot go to a worker process; define it at the top of a module ({error})") from None
    for twin in copy.copy(definition), copy.deepcopy(definition), sent:
        assert_array_equal([twin == definition, hash(twin) == hash(definition)], True)
    other = Specimen(twin, specimen.amplitude, specimen.length, specimen.ndm)
    for x, past in specimen.walk():
        assert_array_equal(other.update(x, past)[0], specimen.update(x, past)[0])


CHECKS = (
    _all_of_its_history_is_written,
    _trials_leave_no_trace,
    _its_tangent_matches_finite_differences,
    _a_leading_step_of_zero_changes_nothing,
    _a_run_is_its_members_one_by_one,
    _single_passes_reach_the_converged_answer,
    _it_is_a_frozen_dataclass_whose_copies_behave_alike,
)
