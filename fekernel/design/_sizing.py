"""Least weight under limits of deflection, by sequential linear programming."""

import warnings

import numpy as np

from fekernel._base._checks import between, instance, integer, one_of
from fekernel._base._types import Array
from fekernel.design._problem import Problem, Trial
from fekernel.design._programme import around, excess, propose
from fekernel.design._result import Design, DesignError, Step
from fekernel.design._terms import Group
from fekernel.errors import AnalysisWarning, ModelError

LONGEST_MOVE = 1.0  # of the logarithm of a variable
TRIAL_FACTOR = 1.5  # for Salter's secant, where no catalogue gives the next section


def size(problem: Problem, method: str = "exact", *, tolerance: float = 1e-4, max_steps: int = 100) -> Design:
    """The lightest sizes that meet the limits, with every variable continuous. It is a local optimum.

    Args:
        problem: What is to be sized. It needs at least one Displacement or Drift.
        method: "exact" takes its sensitivities from the tangent, and lets sizes rise and fall within move limits.
            "salter" needs a start that is too flexible. It takes secants to the next section of the catalogue, or else
            to 1.5 times the size, and never lowers a size, so it ends somewhat heavier.
        tolerance: The share of the weight that is not worth another step; for "salter", that by which it may pass a
            limit. From 1e-6 to 0.1.
        max_steps: The most steps that it takes. If "exact" has met the limits by then but not settled, it warns.

    Raises:
        DesignError: Limits cannot be met. It names them.
    """
    instance(Problem)("size: the problem", problem)
    methods = {"exact": _with_move_limits, "salter": _by_secants}
    method, tolerance = one_of(methods)("size: method", method), between(1e-6, 0.1)("size: tolerance", tolerance)
    max_steps = integer(1, 10**5)("size: max_steps", max_steps)
    if not problem._checks:
        raise ModelError("size: the problem has no Displacement or Drift to limit")
    trial = stable_start(problem, problem._start)
    history = [problem._step(trial, smooth=True)]
    if method == "salter" and not problem._unmet(trial, -0.01):
        _warn("the start meets the limits already, and Salter's method cannot make it lighter")
    found = problem._design(methods[method](problem, trial, history, tolerance, max_steps), history, rounded=False)
    for name, variable in problem._variables.items():
        if found.bounds.get(name) == "lower" and not (variable.lower or getattr(variable, "catalogue", None)):
            _warn(f"{name!r} has shrunk to a thousandth of its start; give it a lower bound, or a smaller start")
    return found


def _warn(message: str, depth: int = 0) -> None:
    warnings.warn(message, AnalysisWarning, stacklevel=3 + depth)


def stable_start(problem: Problem, x: Array) -> Trial:
    """The groups are doubled until the frame carries its loads."""
    growth = np.array([2 if members else 1 for members in problem._members])
    for _ in range(30):
        if trial := problem._attempt(x):
            return trial
        if (x == (x := np.minimum(growth * x, problem._upper))).all():
            break
    raise DesignError(f"the frame cannot carry its loads, even with the sizes {problem._named(x)}")


def _with_move_limits(problem: Problem, trial: Trial, history: list[Step], tolerance: float, max_steps: int) -> Trial:
    moves, last = np.full(trial.x.size, LONGEST_MOVE), np.zeros(trial.x.size)
    target, best = 1 - tolerance / 2, None  # it aims just inside, so that what is left of its error passes no limit
    last_collapse = -np.inf
    for step in range(max_steps):
        unmet, weight = problem._unmet(trial), problem._weight(trial.x, trial.model, smooth=True)
        if not unmet and (best is None or weight < best[0]):
            best = weight, trial
        gradients, slopes = problem._gradients(trial), problem._weight_gradient(trial.x, trial.model) / weight
        candidates = around(problem, trial.x, moves)
        costs = [slope * (each - now) for slope, each, now in zip(slopes, candidates, trial.x, strict=True)]
        proposal = propose(problem, trial, gradients, candidates, costs, target)
        if best and not unmet and proposal.saving < tolerance:
            if step - last_collapse <= 3:
                _warn("the design is on the verge of buckling or collapse; add limits or bounds for its strength", 1)
            return best[1]
        if unmet and proposal.excess > (1 - 1e-4) * excess(problem, trial, target):
            break
        following = problem._attempt(proposal.x)
        if following is None:
            moves, last_collapse = moves / 2, step
            continue
        move = np.log(following.x / trial.x)
        moves = np.where(move * last < 0, np.maximum(abs(move), moves / 2) / 2, np.minimum(1.3 * moves, LONGEST_MOVE))
        trial, last = following, move
        history.append(problem._step(trial, smooth=True))
    if best is None and (unmet := problem._unmet(trial)):
        why = f"are not met after {max_steps} steps" if len(history) > max_steps else "cannot be met"
        raise DesignError(f"these limits {why}", unmet, history)
    _warn("the design meets its limits, but its weight had not settled", 1)
    return best[1] if best else trial


def _by_secants(problem: Problem, trial: Trial, history: list[Step], tolerance: float, max_steps: int) -> Trial:
    for _ in range(max_steps):
        if not problem._unmet(trial, tolerance):
            return trial
        secants = np.transpose([_secant(problem, trial, place) for place in range(trial.x.size)])
        x = trial.x
        for _ in range(20):  # the cost of a size depends on the lengths, so it is taken again with the new ones
            lengths = np.where([bool(members) for members in problem._members], trial.x, x)
            found = _cheapest_increase(
                problem, trial, secants, problem._weight_gradient(lengths, problem._model(lengths))
            )
            if found is None:  # far from the answer, the secants may see no way there
                x = np.minimum(TRIAL_FACTOR * trial.x, problem._upper)
                break
            x, settled = found, np.allclose(found, x, rtol=1e-3)
            if settled or all(problem._members):
                break
        if (x > 1e6 * problem._start).any() or (x == trial.x).all():  # it is chasing a limit that no size can reach
            break
        trial = stable_start(problem, x)
        history.append(problem._step(trial, smooth=True))
    if unmet := problem._unmet(trial, tolerance):
        raise DesignError(f"after {len(history) - 1} steps these limits are still not met", unmet, history)
    return trial


def _secant(problem: Problem, trial: Trial, place: int) -> Array:
    variable, x = list(problem._variables.values())[place], trial.x.copy()
    larger = [each for each in variable._choices if each > (1 + 1e-6) * x[place]] if isinstance(variable, Group) else []
    x[place] = min(larger, default=min(TRIAL_FACTOR * x[place], problem._upper[place]))
    other = problem._attempt(x) if x[place] > (1 + 1e-6) * trial.x[place] else None
    return (other.values - trial.values) / (x[place] - trial.x[place]) if other else np.zeros(trial.values.size)


def _cheapest_increase(problem: Problem, trial: Trial, secants: Array, costs: Array) -> Array | None:
    """The unknowns are the increases, each as a share of its variable."""
    from scipy.optimize import linprog

    x, unit = trial.x, np.eye(trial.x.size)
    rows = [
        *np.sign(trial.values)[:, None] * secants * x,
        *(r * x[i] / x[j] * unit[i] - unit[j] for _, i, j, r in problem._orderings),
    ]
    room = [*1 - abs(trial.values), *(1 - r * x[i] / x[j] for _, i, j, r in problem._orderings)]
    bounds = np.c_[np.zeros(x.size), problem._upper / x - 1]
    result = linprog(
        costs * x / (abs(costs * x).sum() or 1) + 1e-9, np.array(rows), np.array(room), bounds=bounds, method="highs-ds"
    )
    return np.minimum(x * (1 + np.asarray(result.x)), problem._upper) if result.status == 0 else None
