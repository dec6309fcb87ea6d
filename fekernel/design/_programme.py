"""The linear programme of one step, by HiGHS.

Each variable is a mix of some candidate values. A limit is taken as linear in a variable that raises it, and as
linear in the reciprocal of one that lowers it, which is exact for a determinate structure. That is convex, so the best
mix is of neighbours, and no integers are needed unless the candidates are the sections of a catalogue.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from fekernel._base._types import Array
from fekernel.design._problem import Problem, Trial
from fekernel.design._result import DesignError

PENALTY = 1e4  # on a limit that is exceeded, in units of the weight


class Proposal(NamedTuple):
    x: Array
    saving: float  # as a share of the weight
    excess: float  # by which the limits are still expected to be exceeded, in all


def excess(problem: Problem, trial: Trial, target: float) -> float:
    """That of the trial itself, as a Proposal counts it."""
    ratios = [max(r * trial.x[i] / trial.x[j] - 1, 0) for _, i, j, r in problem._orderings]
    return float((abs(trial.values) - target).clip(min=0).sum() + sum(ratios))


def propose(
    problem: Problem,
    trial: Trial,
    gradients: Array,
    candidates: Sequence[Array],
    costs: Sequence[Array],
    target: float,
    whole: Sequence[bool] | None = None,
) -> Proposal:
    """`costs` is what each candidate adds to the weight, as a share of it. A `whole` variable takes just one."""
    from scipy.optimize import Bounds, LinearConstraint, milp

    owner = np.repeat(np.arange(trial.x.size), [each.size for each in candidates])
    value, now = np.concatenate(candidates), trial.x[owner]
    slopes = np.vstack([gradients, -gradients])[:, owner]
    terms, room = (
        slopes * (value - now) * np.where(slopes < 0, now / value, 1),
        target - np.r_[trial.values, -trial.values],
    )
    within_reach = np.maximum.reduceat(terms, np.flatnonzero(np.diff(owner, prepend=-1)), axis=1).sum(axis=1) > room
    orderings = [value * (r * (owner == i) - (owner == j)) / trial.x[j] for _, i, j, r in problem._orderings]
    rows, room = np.vstack([terms[within_reach], *orderings]), np.append(room[within_reach], np.zeros(len(orderings)))

    n, m = value.size, room.size
    mixes = sparse.csr_array((np.ones(n), (owner, np.arange(n))), shape=(trial.x.size, n + m))
    constraints = [LinearConstraint(mixes, 1, 1)]
    if m:
        constraints.append(LinearConstraint(np.c_[rows, -np.eye(m)], -np.inf, room))
    cost = np.concatenate(costs)
    integrality = np.zeros(n + m, int)
    integrality[:n] = 0 if whole is None else np.array(whole)[owner]
    result = milp(
        1e3 * np.append(cost, np.full(m, PENALTY)),  # the solver's tolerances are absolute
        constraints=constraints,
        integrality=integrality,
        bounds=Bounds(0, np.inf),
        options={"node_limit": 200},  # a count, and not a time, keeps the answer the same from run to run
    )
    if result.x is None:
        raise DesignError(f"the linear programme failed: {result.message}")
    shares = np.where(integrality[:n], np.round(result.x[:n]), result.x[:n])
    x = np.bincount(owner, shares * value) / np.bincount(owner, shares)
    return Proposal(np.clip(x, problem._lower, problem._upper), float(-cost @ shares), float(result.x[n:].sum()))


def around(problem: Problem, x: Array, moves: Array) -> list[Array]:
    """Candidates within move limits on the logarithm of each variable, and ever closer to where it stands."""
    steps = 0.6 ** np.arange(10)
    grid = x[:, None] * np.exp(np.outer(moves, np.r_[-steps, 0, steps]))
    return [np.unique(row) for row in np.clip(grid, problem._lower[:, None], problem._upper[:, None])]
