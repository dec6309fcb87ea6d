from __future__ import annotations

import warnings
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

import fekernel as fk
from fekernel._base._checks import instance, look_up, positive
from fekernel._base._errors import PathDependentError
from fekernel._base._types import Array, Name
from fekernel.design._result import Demand, Design, Step
from fekernel.design._terms import Displacement, Drift, Group, Length, Ratio

NUDGE = 1e-6  # the relative change from which the derivatives of a member's forces are taken
SECANT = 1e-3  # the same for a new analysis, which is less precise
Sizes = Mapping[str, float]


class Trial(NamedTuple):
    """One design, analysed. `values` has each limit in each of its cases, over that limit."""

    x: Array
    model: fk.Model
    states: dict[str, fk.State]
    values: Array

    @property
    def ratio(self) -> float:
        return float(abs(self.values).max(initial=0))


def _pieces(model: fk.Model, member: Name) -> list[Name]:
    """Itself, or its elements if it is divided."""
    pieces: list[Name] = []
    while member not in model.members and f"{member}:{len(pieces)}" in model.members:
        pieces.append(f"{member}:{len(pieces)}")
    if not pieces:
        look_up("member", member, model.members)
    return pieces or [member]


class Problem:
    """What is to be sized.

    Args:
        build: A function from a dict of the sizes to a Model, always with the same nodes and members. Its geometries
            make the analysis first or second order.
        variables: A Group or a Length for each name, which is a string. At least one must be a Group.
        cases: A Loading for each name, or just one, which is then named "loads". The limits hold at a load factor of 1.
        limits: A list of any of Displacement, Drift and Ratio.
    """

    def __init__(
        self,
        build: Callable[[dict[str, float]], fk.Model],
        variables: Mapping[str, Group | Length],
        cases: Mapping[str, fk.Loading] | fk.Loading,
        limits: Sequence[Displacement | Drift | Ratio] = (),
    ) -> None:
        if not callable(build):
            raise fk.ModelError(f"Problem: build must be a function from the sizes to a Model, not {build!r}")
        cases = {"loads": cases} if isinstance(cases, fk.Loading) else cases
        for item, table in {"variables": variables, "cases": cases}.items():
            if not (isinstance(table, Mapping) and table and all(isinstance(name, str) for name in table)):
                raise fk.ModelError(f"Problem: {item} must be a dict with strings as its names, not {table!r}")
        for name, variable in variables.items():
            if not isinstance(variable, Group | Length):
                raise fk.ModelError(f"Problem: variable {name!r} must be a Group or a Length, not {variable!r}")
        if not any(isinstance(variable, Group) for variable in variables.values()):
            raise fk.ModelError("Problem: at least one variable must be a Group, or nothing has any weight")
        if not (
            isinstance(limits, list | tuple) and all(isinstance(each, Displacement | Drift | Ratio) for each in limits)
        ):
            raise fk.ModelError(f"Problem: limits must be a list of Displacement, Drift and Ratio, not {limits!r:.200}")
        self._build, self._variables = build, dict(variables)
        self._cases = {
            name: instance(fk.Loading)(f"Problem: case {name!r}", each).copy() for name, each in cases.items()
        }
        self._ratios = [each for each in limits if isinstance(each, Ratio)]
        self._checks = [
            (limit, case) for limit in limits if not isinstance(limit, Ratio) for case in limit.cases or self._cases
        ]
        places: dict[Name, int] = {name: place for place, name in enumerate(self._variables)}
        for _, case in self._checks:
            look_up("load case", case, dict.fromkeys(self._cases))
        # Each is (ratio, i, j, r), for  r x[i] <= x[j].
        self._orderings: list[tuple[Ratio, int, int, float]] = []
        for ratio in self._ratios:
            top, bottom = (look_up("variable", name, places) for name in (ratio.numerator, ratio.denominator))
            self._orderings += [(ratio, bottom, top, ratio.lower)] if ratio.lower else []
            self._orderings += [(ratio, top, bottom, 1 / ratio.upper)] if ratio.upper else []
        self._lower, self._upper = np.transpose([each._bounds for each in self._variables.values()])
        self._start = np.clip([each.start for each in self._variables.values()], self._lower, self._upper)

    def weight(self, sizes: Sizes) -> float:
        """The sum over the groups of their weight or cost per length, times the length of their members.

        A spring counts as a length of 1. Between two sections of a catalogue, the weight is on a straight line.

        Args:
            sizes: A positive value for each variable, by name.
        """
        x = self._vector(sizes)
        return self._weight(x, self._model(x))

    def demands(self, sizes: Sizes) -> tuple[Demand, ...]:
        """Each Displacement and Drift in each of its load cases, in the order given, from an analysis of these sizes.

        Args:
            sizes: A positive value for each variable, by name.
        """
        return self._demands(self._analyse(self._vector(sizes)))

    def sensitivities(self, sizes: Sizes) -> Array:
        """The derivatives of the values of `demands`, with a row for each demand and a column for each variable.

        Args:
            sizes: Where they are taken: a positive value for each variable, by name.
        """
        limits = np.array([limit.limit for limit, _ in self._checks])
        return np.asarray(limits[:, None] * self._gradients(self._analyse(self._vector(sizes))))

    def __repr__(self) -> str:
        return f"<Problem: {len(self._variables)} variables, {len(self._cases)} load cases, {len(self._checks)} checks>"

    # Sizes and models

    def _vector(self, sizes: Sizes) -> Array:
        given = dict(instance(Mapping)("the sizes", sizes))
        return np.array([positive(f"the size {name!r}", look_up("size for", name, given)) for name in self._variables])

    def _named(self, x: Array) -> dict[str, float]:
        return dict(zip(self._variables, x.tolist(), strict=True))

    def _model(self, x: Array) -> fk.Model:
        return instance(fk.Model)("Problem: what build returns", self._build(self._named(x)))

    def _nudged(self, x: Array, variables: Sequence[int], step: float = NUDGE) -> Array:
        """Upward, unless that would pass a bound, beyond which `build` may have no answer."""
        x, at = x.copy(), list(variables)
        x[at] *= np.where(x[at] * (1 + step) <= self._upper[at], 1 + step, 1 - step)
        return x

    @cached_property
    def _members(self) -> list[list[Name]]:
        """Those of each group. A Length has none."""
        return [members for members, _ in self._dependence]

    @cached_property
    def _dependence(self) -> list[tuple[list[Name], bool]]:
        """For each variable, found by changing it: its members, and whether it changes anything else."""
        model, found = self._model(self._start), []

        def changed(other: fk.Model) -> list[Name]:
            if (list(other.nodes), list(other.members)) != (list(model.nodes), list(model.members)):
                raise fk.ModelError("Problem: build must give the same nodes and members for any sizes")
            return [name for name, member in model.members.items() if other.members[name] != member]

        fickle = changed(self._model(self._start))
        for place, (name, variable) in enumerate(self._variables.items()):
            other = self._model(self._nudged(self._start, [place], 1e-3))
            members, goes_alone = changed(other), isinstance(variable, Length) or other.masses != model.masses
            if not members:
                raise fk.ModelError(f"Problem: no member changes when the variable {name!r} changes a little")
            if isinstance(variable, Group):
                if other.nodes != model.nodes:
                    raise fk.ModelError(f"Problem: the Group {name!r} moves nodes; only a Length may")
                if fickle and not variable.members:
                    raise fk.ModelError(
                        f"Problem: member {fickle[0]!r} differs each time that it is built, so the Group {name!r} "
                        "needs its members= named"
                    )
                named = [piece for member in variable.members or () for piece in _pieces(model, member)]
                goes_alone, members = goes_alone or (bool(named) and set(named) != set(members)), named or members
            found.append((members if isinstance(variable, Group) else [], goes_alone))
        return found

    @cached_property
    def _batches(self) -> list[list[int]]:
        """Groups that share no member are changed together, and told apart by their members."""
        batches: list[tuple[list[int], set[Name]]] = []
        for place, (members, goes_alone) in enumerate(self._dependence):
            own = set() if goes_alone else set(members)
            batch = next((each for each in batches if own and each[1] and each[1].isdisjoint(own)), None)
            if batch is None:
                batches.append(batch := ([], set()))
            batch[0].append(place)
            batch[1].update(own)
        return [places for places, _ in batches]

    # Weight

    def _lengths(self, model: fk.Model) -> Array:
        """Of each group. A spring counts as one."""
        return np.array([sum(model.members[name].length or 1 for name in members) for members in self._members], float)

    def _per_length(self, x: Array, smooth: bool) -> Array:
        pairs = zip(self._variables.values(), x.tolist(), strict=True)
        return np.array([each._per_length(size, smooth) if isinstance(each, Group) else 0 for each, size in pairs])

    def _weight(self, x: Array, model: fk.Model, smooth: bool = False) -> float:
        return float(self._lengths(model) @ self._per_length(x, smooth))

    def _weight_gradient(self, x: Array, model: fk.Model) -> Array:
        nudged = self._nudged(x, range(x.size))
        change = self._lengths(model) * (self._per_length(nudged, True) - self._per_length(x, True))
        for place, members in enumerate(self._members):
            if not members:
                change[place] = self._weight(x, self._model(self._nudged(x, [place])), True) - self._weight(
                    x, model, True
                )
        return np.asarray(change / (nudged - x))

    # Analysis

    def _analyse(self, x: Array) -> Trial:
        """An equilibrium that is unstable is no answer, so its warning is raised."""
        model, states = self._model(x), {}
        unloaded, strategy = fk.State(model), fk.SolStrat(fk.LoadControl(step=1))
        for case in self._cases if self._checks else ():
            states[case] = unloaded.copy()
            with warnings.catch_warnings(action="error", category=fk.AnalysisWarning):
                fk.static(
                    states[case], self._cases[case], strategy, output=fk.Output(nodes=[], members=[]), progress=False
                )
        values = [limit._read(states[case].displacement) / limit.limit for limit, case in self._checks]
        return Trial(x, model, states, np.array(values))

    def _attempt(self, x: Array) -> Trial | None:
        """None for a design that cannot carry its loads."""
        try:
            return self._analyse(x)
        except (fk.ConvergenceError, fk.AnalysisWarning):
            return None

    def _gradients(self, trial: Trial) -> Array:
        """Of the trial's values."""
        try:
            return self._tangents(trial)
        except PathDependentError:
            return self._secants(trial)

    def _secants(self, trial: Trial) -> Array:
        """By a new analysis for each variable. If a larger size cannot carry the loads, a smaller one is tried."""
        gradients = np.zeros((trial.values.size, trial.x.size))
        for place in range(trial.x.size):
            for step in SECANT, -SECANT:
                if other := self._attempt(self._nudged(trial.x, [place], step)):
                    gradients[:, place] = (other.values - trial.values) / (other.x - trial.x)[place]
                    break
        return gradients

    def _tangents(self, trial: Trial) -> Array:
        gradients = np.zeros((trial.values.size, trial.x.size))
        for batch in self._batches:
            # The forces of a member are far from linear in its length, so there the error of the nudge is removed.
            steps = [(NUDGE, 1)] if self._members[batch[0]] else [(NUDGE, 2), (2 * NUDGE, -1)]
            for step, weight in steps:
                gradients[:, batch] += weight * self._slopes(trial, batch, step)
        return gradients

    def _slopes(self, trial: Trial, batch: list[int], step: float) -> Array:
        x = self._nudged(trial.x, batch, step)
        model, groups = self._model(x), [self._members[place] for place in batch] if len(batch) > 1 else None
        changes = {
            case: fk.sensitivity(state, model, groups, loading=self._cases[case])
            for case, state in trial.states.items()
            if any(case == limited for _, limited in self._checks)
        }
        values = [limit._read(changes[case].shape) / limit.limit for limit, case in self._checks]
        return np.asarray(np.reshape(values, (-1, len(batch))) / (x - trial.x)[batch])

    # Results

    def _demands(self, trial: Trial) -> tuple[Demand, ...]:
        pairs = zip(self._checks, trial.values.tolist(), strict=True)
        return tuple(Demand(limit, case, value * limit.limit) for (limit, case), value in pairs)

    def _broken_ratios(self, x: Array) -> list[Ratio]:
        return [ratio for ratio, i, j, r in self._orderings if r * x[i] > (1 + 1e-6) * x[j]]

    def _unmet(self, trial: Trial, slack: float = 0.0) -> list[Demand | Ratio]:
        exceeded = [demand for demand in self._demands(trial) if demand.ratio > 1 + slack]
        return [*sorted(exceeded, key=lambda demand: -demand.ratio), *self._broken_ratios(trial.x)]

    def _step(self, trial: Trial, smooth: bool = False) -> Step:
        return Step(self._named(trial.x), self._weight(trial.x, trial.model, smooth), trial.ratio)

    def _design(self, trial: Trial, history: Sequence[Step], rounded: bool) -> Design:
        sizes, demands = self._named(trial.x), sorted(self._demands(trial), key=lambda demand: -demand.ratio)
        groups = {name: each for name, each in self._variables.items() if isinstance(each, Group) and each.catalogue}
        sections = {name: group._choices[sizes[name]] for name, group in groups.items() if rounded}
        weight = self._weight(trial.x, trial.model, not rounded)
        sides = {"lower": trial.x <= 1.001 * self._lower, "upper": trial.x >= self._upper / 1.001}
        bounds = {name: side for side, mask in sides.items() for name, at in zip(sizes, mask, strict=True) if at}
        ratios = [ratio for ratio, i, j, r in self._orderings if r * trial.x[i] >= trial.x[j] / 1.001]
        return Design(sizes, weight, tuple(demands), tuple(history), trial.model, sections, bounds, tuple(ratios))
