"""Salter's resizing to a collapse load, with the nonlinear analysis in the loop."""

import warnings
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

import fekernel as fk
from fekernel._base._checks import instance, look_up, non_negative, optional, positive
from fekernel._base._types import Array, Name
from fekernel.design._problem import Problem
from fekernel.design._result import Design, DesignError, Step
from fekernel.design._rounding import catalogued, round_to_catalogue, round_up
from fekernel.design._sizing import size

MARGIN = 0.005  # by which continuous sizes aim above the required factor; twice that is close enough
YIELDED = 1e-3  # the plastic part of a member's deformations, from which it counts
STEPS, FALLEN = 300, 0.99


class Path(NamedTuple):
    factor: float
    first_yield: dict[Name, float]  # of the members that yield before it
    has_peak: bool
    steps: int  # up to that factor


def collapse_factor(model: fk.Model, loading: fk.Loading, control: fk.Control | None = None) -> float:
    """The first peak of the load factor along the path, or the highest on a path that has none.

    A run that stops early counts for what it reached. If nothing yields or buckles, it raises a ModelError. A perfect
    frame passes a bifurcation unseen, so give it imperfections.

    Args:
        model: The frame, which starts unloaded.
        loading: The loads at a factor of 1.
        control: How the path is followed, and how far. By default it follows the arc until the frame has deflected by
            about a tenth of its size, which bounds what hardening can add.
    """
    instance(fk.Model)("collapse_factor: the model", model)
    return _collapse(model, loading, optional(instance(fk.Control))("collapse_factor: control", control)).factor


def _collapse(model: fk.Model, loading: fk.Loading, control: fk.Control | None) -> Path:
    if control is None:
        step = _step_for(model, loading)
        path = _follow(model, loading, fk.ArcLength(step, STEPS))
        if path.has_peak and path.steps < STEPS / 10:  # too few to find its top
            path = _follow(model, loading, fk.ArcLength(step * (path.steps + 1) / (STEPS / 5), STEPS))
    else:
        path = _follow(model, loading, control)
    if not (path.has_peak or path.first_yield):
        raise fk.ModelError(
            f"up to the load factor {path.factor:.4g} nothing yields or buckles, so there is no collapse"
        )
    return path


def _step_for(model: fk.Model, loading: fk.Loading) -> float:
    """The load factor of the first step, from the response to a load so small that it is linear."""
    state, tiny = fk.State(model), 1e-6
    fk.static(state, loading, fk.SolStrat(fk.LoadControl(tiny, tiny)), progress=False)
    size = float(np.linalg.norm(np.ptp(list(model.nodes.values()), axis=0)))
    motion = max(
        abs(state.displacement(node, dof)) * (size / 10 if dof[0] == "r" else dof[0] == "u")
        for node in model.nodes
        for dof in model.dofs
    )
    if not motion * size:
        raise fk.ModelError("the loading moves no node, so the path to collapse needs a control")
    return tiny * size / (10 * STEPS * motion)


def _follow(model: fk.Model, loading: fk.Loading, control: fk.Control) -> Path:
    with_sections = [name for name, member in model.members.items() if member.element._traits.sections]
    output, stopped = fk.Output(nodes=[], sections=with_sections), False
    try:
        post = fk.static(
            fk.State(model), loading, fk.SolStrat(control), stop_below=FALLEN, output=output, progress=False
        )
    except fk.ConvergenceError as error:  # what was reached is a lower bound
        if error.post is None:
            raise
        post, stopped = error.post, True
    factors, first_yield = post.load_factor, {}
    peak = int(factors.argmax())
    for name, member in model.members.items():
        v, plastic = post.basic_deformations(name)[: peak + 2], post.plastic_deformations(name)[: peak + 2]
        units = np.append(member.length or 1, np.ones(v.shape[1] - 1))
        for row in np.flatnonzero(abs(plastic / units).max(axis=1) > YIELDED * abs(v / units).max(axis=1) + 1e-12)[:1]:
            first_yield[name] = float(factors[row - 1] or factors[row] / 2)
    return Path(float(factors[peak]), first_yield, stopped or factors[-1] < FALLEN * factors[peak], peak)


def resize_for_collapse(
    problem: Problem,
    factor: float | Mapping[str, float],
    design: Design | None = None,
    *,
    elastic_to: float = 0.0,
    control: fk.Control | None = None,
) -> Design:
    """Sizes whose `collapse_factor` is at least `factor`.

    A frame that is too weak has the groups that yield scaled up by what it lacks, and one that is too strong has all
    scaled down, until no section of a catalogue can drop a size. That is economical, but no optimum. It is quickest if
    strength is proportional to size, as it is to a plastic modulus. Lengths do not change.

    Args:
        problem: What is to be sized. Its model must be able to yield or buckle.
        factor: The load factor that is required in every load case, or a dict with one for each case that is to count.
        design: A design whose sizes are the start and the lower bounds. By default it is that for the problem's
            limits of deflection. If there are none, the variables' own starts and bounds hold.
        elastic_to: A load factor below which no member may yield, such as 1. With 0 there is no such check.
        control: As for `collapse_factor`.

    Raises:
        DesignError: No sizes within the bounds are strong enough, or those that were found exceed a limit.
    """
    search = _Search(instance(Problem)("resize_for_collapse: the problem", problem), factor, elastic_to, control)
    design = optional(instance(Design))("resize_for_collapse: design", design)
    if design is None and problem._checks:
        design = size(problem)
        design = round_to_catalogue(problem, design) if search.is_discrete else design
    x = problem._start if design is None else np.clip(problem._vector(design.sizes), problem._lower, problem._upper)
    lower = problem._lower if design is None else x
    best = search.drop_sizes(search.rescale(x, lower), lower)
    trial = problem._attempt(best.x)
    if trial is None or problem._unmet(trial):
        raise DesignError(
            "the frame is strong enough, but not within its limits",
            problem._unmet(trial) if trial else (),
            search.history,
        )
    return replace(problem._design(trial, search.history, rounded=True), collapse_factors=best.factors)


class _Verdict(NamedTuple):
    x: Array
    weight: float
    factors: dict[str, float]
    unmet: list[str]
    scales: Array  # for each variable, what the rule multiplies it by


class _Search:
    def __init__(self, problem: Problem, factor: object, elastic_to: float, control: fk.Control | None) -> None:
        given = factor if isinstance(factor, Mapping) and factor else dict.fromkeys(problem._cases, factor)
        for case in given:
            look_up("load case", case, dict.fromkeys(problem._cases))
        self.required = {
            case: positive(f"resize_for_collapse: the factor for {case!r}", each) for case, each in given.items()
        }
        self.problem, self.elastic_to = problem, non_negative("resize_for_collapse: elastic_to", elastic_to)
        self.control = optional(instance(fk.Control))("resize_for_collapse: control", control)
        self.choices, self.is_group = catalogued(problem), np.array([bool(members) for members in problem._members])
        self.is_discrete = any(each is not None for each in self.choices)
        self.history: list[Step] = []
        self.known: dict[bytes, _Verdict] = {}

    def judge(self, x: Array) -> _Verdict:
        if x.tobytes() not in self.known:
            self.known[x.tobytes()] = self.analyse(x)
        return self.known[x.tobytes()]

    def analyse(self, x: Array) -> _Verdict:
        problem, model = self.problem, self.problem._model(x)
        factors, unmet, scales = {}, [], np.zeros(x.size)
        for case, required in self.required.items():
            path = _collapse(model, problem._cases[case], self.control)
            if (
                self.elastic_to and path.factor > self.elastic_to
            ):  # in finer steps, so that first yield is placed closely
                early = _follow(model, problem._cases[case], fk.LoadControl(self.elastic_to / 100, self.elastic_to))
                late = {name: max(factor, self.elastic_to) for name, factor in path.first_yield.items()}
                path = path._replace(first_yield=late | early.first_yield)
            factors[case], lack = path.factor, required / max(path.factor, required / 10)
            first = np.array(
                [
                    min((path.first_yield.get(name, np.inf) for name in names), default=np.inf)
                    for names in problem._members
                ]
            )
            # If nothing yields, the frame has buckled, and every group is to blame.
            is_blamed = np.isfinite(first) | (lack <= 1) | ~np.isfinite(first[x < problem._upper]).any()
            scales = np.maximum.reduce(
                [
                    scales,
                    np.where(is_blamed, lack, 1 / (1 + MARGIN)),
                    np.where(first < self.elastic_to, self.elastic_to / first, 0),
                ]
            )
            if lack > 1:
                unmet.append(f"collapse under {case!r} comes at {path.factor:.4g}, and not at {required:g}")
            if first.min() < self.elastic_to:
                unmet.append(f"yield under {case!r} comes at {first.min():.4g}, and not at {self.elastic_to:g}")
        verdict = _Verdict(
            x, problem._weight(x, model), factors, unmet, np.where(self.is_group, (1 + MARGIN) * scales, 1)
        )
        self.history.append(Step(problem._named(x), verdict.weight, float(scales[self.is_group].max())))
        return verdict

    def reserve(self, verdict: _Verdict) -> float:
        return max(min(verdict.factors[case] / required for case, required in self.required.items()), 1e-12)

    def admissible(self, x: Array, lower: Array) -> Array:
        for _ in range(1 + 10 * len(self.problem._orderings)):
            x = round_up(self.problem, np.clip(x, lower, self.problem._upper))
            for _, i, j, r in self.problem._orderings:
                x[j] = max(x[j], r * x[i])
        return round_up(self.problem, np.clip(x, lower, self.problem._upper))

    def rescale(self, x: Array, lower: Array) -> _Verdict:
        verdict, power = self.judge(self.admissible(x, lower)), 1.0
        for _ in range(40):
            x = self.admissible(verdict.x * verdict.scales ** (1 / power), lower)
            if x.tobytes() in self.known or (not verdict.unmet and abs(x / verdict.x - 1).max() <= MARGIN / power):
                break
            before, verdict = verdict, self.judge(x)
            # Strength may go as the square of a size, such as a depth. The rule would then overshoot for ever.
            grown = np.log(x / before.x)[abs(np.log(x / before.x)).argmax()]
            power = float(np.clip(np.log(self.reserve(verdict) / self.reserve(before)) / grown, 1, 4))
        else:
            warnings.warn("the sizes had not settled, so the design may be heavy", fk.AnalysisWarning, stacklevel=3)
        strong = [each for each in self.known.values() if not each.unmet]
        if not strong:
            raise DesignError("no sizes within the bounds are strong enough", verdict.unmet, self.history)
        return min(strong, key=lambda each: each.weight)

    def drop_sizes(self, best: _Verdict, lower: Array) -> _Verdict:
        for place, sizes in enumerate(self.choices):
            for smaller in [] if sizes is None else sizes[(sizes < best.x[place]) & (sizes >= lower[place])][::-1]:
                x = np.where(np.arange(best.x.size) == place, smaller, best.x)
                if self.problem._broken_ratios(x) or self.judge(x).unmet:
                    break
                best = self.judge(x)
        return best
