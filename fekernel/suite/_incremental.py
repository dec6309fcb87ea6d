"""Incremental dynamic analysis."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

import fekernel as fk
from fekernel._base._checks import between, flag, instance, integer, number, numbers, one_of, optional, positive
from fekernel._base._paths import FilePath
from fekernel._base._progress import progress_bar
from fekernel._base._tables import Columns, Tabular, from_rows
from fekernel._base._types import Array
from fekernel._base._warnings import collected, warn
from fekernel._keys._key import parts_of
from fekernel.suite._old_fingerprint import old_partial
from fekernel.suite._pool import Pool
from fekernel.suite._question import Question
from fekernel.suite._runs import RUN_OPTIONS, a_function, by_name
from fekernel.suite._worker import Failed

GROWTH = 1.4  # of the intensity, from one run to the next until a collapse
STRETCH = 250  # steps between looks at the demand
UNSETTLED = (
    "it collapsed, but the search ended short of its tolerance, so the record has no capacity; "
    "raise max_runs, mend the runs that failed, or see whether the demand is past collapse at rest"
)


class Curve(NamedTuple):
    """The runs of one record that did not collapse, by rising intensity.

    Attributes:
        intensity: That of each run.
        demand: The peak of each run.
        capacity: The intensity of collapse, midway between the last of those runs and the lowest that collapsed. It is
            None if it was not found within the tolerance.
    """

    intensity: Array
    demand: Array
    capacity: float | None


class Fragility(NamedTuple):
    """A lognormal probability of collapse.

    Attributes:
        median: The intensity at which the probability is one half.
        dispersion: The standard deviation of the natural logarithm of the capacity.
    """

    median: float
    dispersion: float

    def probability(self, intensity: ArrayLike) -> Array:
        """The probability of collapse at each intensity.

        Args:
            intensity: A number or a list of them, in the measure of the study. The result has the same shape.
        """
        from scipy.special import ndtr

        ratios = numbers("probability: intensity", intensity).clip(min=1e-300) / self.median
        return np.asarray(ndtr(np.log(ratios) / self.dispersion)).reshape(np.shape(intensity))


@dataclass(frozen=True)
class Incremental(Tabular):
    """The result of an incremental dynamic analysis.

    Attributes:
        curves: A Curve for each record, by its name.
        failures: The error of each run that failed short of collapse, by `(record, intensity)`.
        warnings: Those of each run that gave any, by `(record, intensity)`.
        labels: What the demand and the intensity are, in words.
    """

    curves: dict[Any, Curve]
    failures: dict[Any, str]
    warnings: dict[Any, tuple[str, ...]]
    labels: tuple[str, str]

    @property
    def fragility(self) -> Fragility:
        """The lognormal that fits the capacities, by maximum likelihood.

        A record with no capacity counts as one whose capacity is above its highest run that did not collapse. With
        fewer than two different capacities it raises a ModelError.
        """
        from scipy.stats import CensoredData, norm

        found = [each.capacity for each in self.curves.values() if each.capacity]
        above = [each.intensity[-1] for each in self.curves.values() if not each.capacity and each.intensity.size]
        if len(set(found)) < 2:
            raise fk.ModelError(f"a fragility needs two different capacities, and {len(found)} records have collapsed")
        mean, deviation = norm.fit(CensoredData(np.log(found), right=np.log(above)) if above else np.log(found))
        return Fragility(math.exp(mean), float(deviation))

    def table(self) -> Columns:
        """A row for each run that did not collapse, with the capacity of its record, or NaN.

        The columns are "record", "intensity", "demand" and "capacity".
        """
        rows = [
            (record, intensity, demand, curve.capacity or math.nan)
            for record, curve in self.curves.items()
            for intensity, demand in zip(curve.intensity.tolist(), curve.demand.tolist(), strict=True)
        ]
        return from_rows(("record", "intensity", "demand", "capacity"), rows)

    def __repr__(self) -> str:
        collapses = sum(bool(each.capacity) for each in self.curves.values())
        return f"<Incremental: {len(self.curves)} records, {collapses} to collapse, {len(self.failures)} failed runs>"


@dataclass
class Search:
    """For one record: upward until a collapse, then by halves."""

    first: float
    tolerance: float
    runs_left: int
    demands: dict[float, float] = field(default_factory=dict)
    collapse: float = math.inf
    failure: float = math.inf

    def next_intensity(self) -> float | None:
        lower, upper = max(self.demands, default=0.0), min(self.collapse, self.failure)
        self.runs_left -= 1
        if self.runs_left < 0 or lower >= (1 - self.tolerance) * upper:
            return None
        return (lower + upper) / 2 if upper < math.inf else max(GROWTH * lower, lower + self.first)

    @property
    def curve(self) -> Curve:
        intensities, lower = sorted(self.demands), max(self.demands, default=0.0)
        is_found = lower >= (1 - self.tolerance) * self.collapse
        demands = np.array([self.demands[each] for each in intensities])
        return Curve(np.array(intensities), demands, (lower + self.collapse) / 2 if is_found else None)


def _drift(dof: str, post: fk.Post) -> float:
    return float(abs(fk.storeys(post, dof=dof).drift_ratio).max())


def _peak(
    demand: Callable[[fk.Post], float], collapse: float, options: dict[str, Any], case: tuple[fk.State, fk.Loading]
) -> float:
    """It stops at a collapse, after which the steps are hard and tell nothing."""
    options, peak = dict(options), 0.0
    times = options["dt"] * np.arange(1, math.ceil(options.pop("duration") / options["dt"] - 1e-9) + 1)
    stepper = fk.Stepper.transient(case[0].copy(), case[1], **options)
    for start in range(0, times.size, STRETCH):
        try:
            with collected() as doubts:  # those of a run that has collapsed are beside the point
                post, failure = stepper.to(times[start : start + STRETCH]), None
        except fk.ConvergenceError as error:
            post, failure = error.post, error
        peak = max(peak, number("the demand", demand(post)))  # type: ignore[arg-type]
        if peak >= collapse:
            break
        if failure:
            raise failure
        warn(doubts)
    return peak


def incremental(
    state: fk.State,
    records: Mapping[Any, fk.Record] | Sequence[fk.Record],
    dof: str,
    *,
    g: float,
    collapse: float = 0.1,
    demand: Callable[[fk.Post], float] | None = None,
    intensity: Callable[[fk.Record], float] | None = None,
    first: float = 0.2,
    tolerance: float = 0.05,
    max_runs: int = 20,
    executor: Executor | None = None,
    folder: FilePath | None = None,
    progress: bool | None = None,
    keep_results: bool = False,
    **options: Any,
) -> Incremental:
    """Shake copies of a state with each of the records, ever harder, until it collapses.

    The search then closes in on each capacity by halves.

    Args:
        state: Where every run starts. It is not changed.
        records: A dict by name, or a list, whose names are its places from 0.
        dof: The direction of the shaking: "ux", "uy" or "uz".
        g: Gravity in the model's units.
        collapse: The demand that counts as one. A run that fails short of it is reported, and is not taken for one.
        demand: A function that gives a peak over the steps of a Post, which may be part of a run. By default it is the
            largest storey drift ratio along `dof`.
        intensity: A function that gives that of a record as it is. A run scales the record in proportion. By default it
            is the 5 % pseudo-acceleration at the first period of the state, in g.
        first: The first intensity. Until a collapse, each run adds this or 40 %, whichever is more.
        tolerance: The share of the capacity to find it within, from 1e-6 to 0.5.
        max_runs: The most runs for one record, from 1 to 1000.
        executor, folder, progress, keep_results: As for `run`.
        **options: For `fk.transient`: `strategy`, `dt`, `duration`, `damping`, `integrator` and `output`. The step and
            the duration are by default those of each record.
    """
    instance(fk.State)("incremental: the state", state)
    for option in options:
        one_of(RUN_OPTIONS)("incremental: an option", option)
    for option in "dt", "duration":
        optional(positive)(f"incremental: {option}", options.get(option))
    motions = by_name("incremental: records", records, fk.Record)
    labels = (
        "Peak storey drift ratio" if demand is None else "Demand",
        "Sa(T1, 5 %) (g)" if intensity is None else "Intensity",
    )
    demand = optional(a_function)("incremental: demand", demand)
    intensity = optional(a_function)("incremental: intensity", intensity) or partial(
        _spectral, fk.modes(state).periods[0]
    )
    unscaled = {name: positive(f"the intensity of record {name!r}", intensity(each)) for name, each in motions.items()}
    collapse, first = positive("incremental: collapse", collapse), positive("incremental: first", first)
    limits = (
        between(1e-6, 0.5)("incremental: tolerance", tolerance),
        integer(1, 1000)("incremental: max_runs", max_runs),
    )
    searches = {name: Search(first, *limits) for name in motions}

    shared = parts_of(state) if folder is not None else {}
    shared |= options | {"collapse": collapse, "kind of result": "peak demand"}

    def goes_on(name: Any) -> bool:
        record = motions[name]
        level = searches[name].next_intensity()
        if level is None:
            return False
        own = {"dt": record.dt, "duration": record.duration, "output": fk.Output(members=None if demand else [])}
        own |= {option: value for option, value in options.items() if value is not None}
        loading = fk.Loading().ground_motion(record, dof, g=g, scale=level / unscaled[name])
        old_task = old_partial("_peak", demand or old_partial("_drift", dof), collapse, own)
        question = Question(shared | {"ground motion": loading}, demand, (old_task, (state, loading)))
        task = partial(_peak, demand or partial(_drift, dof), collapse, own)
        pool.submit((name, level), task, (state, loading), question)
        return True

    finished = 0
    with (
        Pool(executor, folder, keep_results, stacklevel=3) as pool,
        progress_bar(len(motions), optional(flag)("progress", progress), "record") as show,
    ):
        for name in sorted(motions, key=lambda name: -motions[name].acceleration.size):  # as in `shake`
            goes_on(name)
        for (name, level), outcome in pool:
            if isinstance(outcome, Failed):
                searches[name].failure = level
            elif outcome.result >= collapse:
                searches[name].collapse = level
            else:
                searches[name].demands[level] = outcome.result
            show(finished := finished + (not goes_on(name)))
        for name, search in searches.items():
            if search.collapse < math.inf and search.curve.capacity is None:
                pool.warnings[name, search.collapse] = (UNSETTLED, *pool.warnings.get((name, search.collapse), ()))
    curves = {name: search.curve for name, search in searches.items()}
    return Incremental(curves, pool.failures, pool.warnings, labels)


def _spectral(period: float, record: fk.Record) -> float:
    return float(fk.response_spectrum(record, period, g=1).pseudo_acceleration[0])
