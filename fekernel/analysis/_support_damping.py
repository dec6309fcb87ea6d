"""How much mass-proportional and modal damping change the response to a moving support.

Such damping resists the absolute velocity, so it drags on a structure that merely follows its supports. With the
quasi-static motion R u(t), the relative motion q obeys

    M q'' + C q' + K q = -M R u'' - C R u'

and the last term is that drag. This solves the linear equation with and without the drag, in one Ritz mode for each
pattern of displacement.
"""

import math

import numpy as np

from fekernel._base._types import Array
from fekernel.analysis._motion import Dynamics

MOST_STEPS = 2**14
LONGEST_RUN = 10**6  # in steps; a table that is longer, as that of a script's Linear series is, stands for no end


def change_by_drag(dynamics: Dynamics) -> float:
    """The change of the peak deformation, as a fraction. Deformation is measured by the root of the strain energy."""
    terms, layout = dynamics.terms, dynamics.system.layout
    if not (dynamics.motions and (terms.mass.any() or terms.modes)):
        return 0.0
    K, M = layout.matrix(dynamics.K), layout.matrix(dynamics.M)
    R, shapes, squares = _modes(dynamics)
    dense = np.reshape(terms.modes, (-1, layout.n_dofs))
    modal = shapes.T @ dense.T
    inertia = shapes.T @ (M @ R)
    drag = shapes.T @ (layout.matrix(terms.mass) @ R) + modal @ (dense @ R)
    damping = (shapes * (layout.matrix(dynamics.C) @ shapes)).sum(axis=0) + (modal**2).sum(axis=1)

    step, u = _sampled(dynamics)
    velocity = np.diff(u, prepend=u[:, :1]) / step
    acceleration = np.diff(velocity, append=velocity[:, -1:]) / step
    static = abs((u * (R.T @ (K @ R) @ u)).sum(axis=0))

    def peak(forces: Array) -> float:
        return math.sqrt((static + squares @ _response(squares, damping, forces, step) ** 2).max())

    without = peak(-inertia @ acceleration)
    with_drag = peak(-inertia @ acceleration - drag @ velocity)
    return with_drag / without - 1 if without > 0 else 0.0


def _modes(dynamics: Dynamics) -> tuple[Array, Array, Array]:
    """The columns R; the Ritz modes, with a modal mass of 1; and the squares of their circular frequencies."""
    system, layout = dynamics.system, dynamics.system.layout
    K, M = layout.matrix(dynamics.K), layout.matrix(dynamics.M)
    # A trace of inertia holds what only its mass holds.
    system.equations.factor(dynamics.K + dynamics.M / (LONGEST_RUN * dynamics.dt) ** 2)

    def solve(forces: Array) -> Array:
        return np.transpose([system.equations.solve(np.ascontiguousarray(column)) for column in forces.T])

    imposed = np.transpose([dynamics.moved(motion) for motion in dynamics.motions])
    R = np.nan_to_num(imposed - solve(K @ imposed))
    basis = np.nan_to_num(solve(M @ R))
    basis /= np.maximum(abs(basis).max(axis=0), 1e-300)
    masses, vectors = np.linalg.eigh(basis.T @ (M @ basis))
    are_kept = masses > 1e-10 * masses.max()
    basis = basis @ vectors[:, are_kept] / np.sqrt(masses[are_kept])
    squares, vectors = np.linalg.eigh(basis.T @ (K @ basis))
    return R, basis @ vectors[:, squares > 0], squares[squares > 0]


def _sampled(dynamics: Dynamics) -> tuple[float, Array]:
    """A step, and a row of displacements for each pattern. They begin at rest, one step before the motion."""
    tables = [motion.table for motion in dynamics.motions]
    start = min(0.0, *(table.times[0] for table in tables))
    end = min(max(table.times[-1] for table in tables), dynamics.end)
    if end > LONGEST_RUN * dynamics.dt:
        end = MOST_STEPS * dynamics.dt
    step = max(dynamics.dt, (end - start) / MOST_STEPS)
    # It stops a step short, since a script's series drops to zero at its end.
    times = start + step * np.arange(max((end - start) / step - 0.5, 2))
    u = np.array([np.interp(np.r_[start, times], *table) for table in tables])
    return step, u - u[:, :1]


def _response(squares: Array, damping: Array, forces: Array, step: float) -> Array:
    """A row of displacements for each mode. An exponential window keeps the end from wrapping round to the start."""
    n = forces.shape[1]
    size = 2 ** math.ceil(math.log2(2 * n))
    decay = 7 / (size * step)
    window = np.exp(-decay * step * np.arange(n))
    s = decay + 2j * np.pi * np.fft.rfftfreq(size, step)
    spectrum = np.fft.rfft(forces * window, size) / (s**2 + damping[:, None] * s + squares[:, None])
    return np.asarray(np.fft.irfft(spectrum, size)[:, :n] / window)
