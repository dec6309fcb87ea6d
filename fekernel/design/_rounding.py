"""From continuous sizes to the sections of a catalogue."""

import numpy as np

from fekernel._base._checks import instance
from fekernel._base._types import Array
from fekernel.design._problem import Problem, Trial
from fekernel.design._programme import around, propose
from fekernel.design._result import Design, DesignError
from fekernel.design._sizing import stable_start
from fekernel.design._terms import Group
from fekernel.errors import ModelError

REACH = 2  # sections on either side of a size


def catalogued(problem: Problem) -> list[Array | None]:
    """The sizes that each variable may take, if it has a catalogue."""
    variables = problem._variables.values()
    return [np.array(list(each._choices)) if isinstance(each, Group) and each.catalogue else None for each in variables]


def round_up(problem: Problem, x: Array) -> Array:
    """To the next section, or else to the largest."""
    return np.array(
        [
            size if sizes is None else sizes[min(np.searchsorted(sizes, (1 - 1e-9) * size), sizes.size - 1)]
            for size, sizes in zip(x, catalogued(problem), strict=True)
        ]
    )


def round_to_catalogue(problem: Problem, design: Design) -> Design:
    """Sections near a design's sizes that meet the limits, as the analysis of exactly those confirms.

    Some go down where others have gone up. Variables without a catalogue stay continuous, and take up the slack.

    Args:
        problem: What is to be sized. At least one Group must have a catalogue.
        design: The sizes to start from, as `size` gives them. One from `resize_for_collapse` is refused.

    Raises:
        DesignError: No sections were found that meet the limits.
    """
    choices = catalogued(instance(Problem)("round_to_catalogue: the problem", problem))
    if all(each is None for each in choices):
        raise ModelError("round_to_catalogue: no group has a catalogue")
    x = problem._vector(instance(Design)("round_to_catalogue: the design", design).sizes)
    if design.collapse_factors:
        raise ModelError("round_to_catalogue knows nothing of strength; resize_for_collapse does its own rounding")
    trial, history, seen = (
        stable_start(problem, np.clip(x, problem._lower, problem._upper)),
        list(design.history),
        set(),
    )
    feasible: list[tuple[float, Trial]] = []
    target, move = 1 - 1e-4, 0.3
    for step in range(20):
        x = _choose(problem, trial, choices, target, move)
        if x.tobytes() in seen or (feasible and step >= 3):
            if feasible:
                break
            x = round_up(problem, trial.x * 1.01)
        seen.add(x.tobytes())
        if following := problem._attempt(x) or problem._attempt(round_up(problem, trial.x)):
            trial = following
            history.append(problem._step(trial))
            if not problem._unmet(trial):
                feasible.append((history[-1].weight, trial))
            elif step:  # the first error is that of the long way from the continuous sizes
                target -= min(max(trial.ratio - 1, 0), 0.01)
        move /= 2
    if not feasible:
        raise DesignError("no sections of the catalogue were found for these limits", problem._unmet(trial), history)
    return problem._design(min(feasible, key=lambda each: each[0])[1], history, rounded=True)


def _choose(problem: Problem, trial: Trial, choices: list[Array | None], target: float, move: float) -> Array:
    weight, lengths = problem._weight(trial.x, trial.model), problem._lengths(trial.model)
    candidates, slopes = (
        around(problem, trial.x, np.full(trial.x.size, move)),
        problem._weight_gradient(trial.x, trial.model),
    )
    costs = [slope * (each - now) / weight for slope, each, now in zip(slopes, candidates, trial.x, strict=True)]
    for place, (group, sizes) in enumerate(zip(problem._variables.values(), choices, strict=True)):
        if sizes is not None and isinstance(group, Group):
            above = int(np.searchsorted(sizes, trial.x[place], "right"))
            candidates[place] = sizes[max(above - REACH - 1, 0) : above + REACH]
            per_length = [group._per_length(each, smooth=False) for each in (trial.x[place], *candidates[place])]
            costs[place] = lengths[place] * np.subtract(per_length[1:], per_length[0]) / weight
    whole = [each is not None for each in choices]
    return propose(problem, trial, problem._gradients(trial), candidates, costs, target, whole).x
