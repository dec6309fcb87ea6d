"""The equations of motion of one run: their checks, their compiled scheme, and their first instant."""

import math
from collections.abc import Callable

import numpy as np
from scipy import sparse

from fekernel._base._types import Array
from fekernel._system._mass import mass_matrix
from fekernel._system._patterns import Varying, compile_loads
from fekernel._system._system import System
from fekernel.analysis._damping import Terms
from fekernel.analysis._integrators import TRBDF2, CentralDifference, Integrator
from fekernel.analysis._support_motion import SupportMotion, support_motions
from fekernel.core.solve import central_difference, newmark, trbdf2
from fekernel.core.solve.damping import Damping
from fekernel.core.solve.equilibrium import Equilibrium
from fekernel.core.solve.history import Nodal
from fekernel.core.solve.loads import Loads
from fekernel.core.solve.motion import Motion, Order
from fekernel.errors import ModelError
from fekernel.loading import Loading

# A dashpot's tangent is 1.5 C/dt, but against the fastest vibration of an explicit step it acts as 4 C/dt.
DASHPOT_WEIGHT = 8 / 3


class Dynamics:
    """`inputs` are the loads of the run, and `end` is the time at which it stops: infinite if that is not known."""

    def __init__(
        self,
        system: System,
        history: Array,
        terms: Terms,
        integrator: Integrator,
        dt: float,
        inputs: list[Varying],
        end: float,
    ) -> None:
        layout = system.layout
        self.inputs = inputs
        self.end = end
        self.motions = support_motions(inputs, dt, end)
        self.system, self.terms, self.integrator, self.dt = system, terms, integrator, dt
        self.is_explicit = isinstance(integrator, CentralDifference)
        self.M, self.K = mass_matrix(layout), layout.assembly.matrix(history)
        initial, committed, current = terms.stiffness
        self.constant = terms.mass + (layout.assembly.matrix(layout.virgin(), False, initial) if initial.any() else 0)
        self.C = self.constant + layout.assembly.matrix(history, False, committed + current)
        self.has_mass = layout.spread(self.M[layout.diagonal] != 0)
        self.is_damped = np.zeros(layout.n_dofs, bool)
        for index in np.flatnonzero(terms.stiffness.any(axis=0)).tolist():
            self.is_damped[layout.member_dofs(index)] = True
        self.is_damped = layout.spread(self.is_damped)
        self.n_masses = int(self.has_mass[system.leaders].sum())
        self._check()

    def _check(self) -> None:
        layout, n_terms = self.system.layout, np.count_nonzero(self.M)
        if not n_terms:
            raise ModelError("transient: the model has no mass")
        for name in layout.slips:
            what = (
                f"member {name!r} cannot be inextensible" if name in layout.given.members else f"{name} cannot be held"
            )
            if self.is_explicit:
                raise ModelError(f"transient: {what} with CentralDifference; use an implicit integrator, or ties")
            # Without numerical damping, the force of a constraint that turns rings, and grows without bound.
            if layout.model.members[name].geometry == "corotational" and self.integrator._parameters[0] <= 0.5:
                raise ModelError(f"transient: {what} under large rotation by this integrator; use integrator=fk.HHT()")
        # Inertia resists every motion if each equation has a lumped mass.
        if self.n_masses < self.system.leaders.size or n_terms > np.count_nonzero(self.M[layout.diagonal]):
            resisting = 4 * self.M / self.dt**2 + self._dashpots()
            self.system.refuse_mechanism(self.K + resisting, layout.initial_stiffness + resisting)
        if self.integrator._largest_omega_dt < math.inf:
            self._check_step()

    def _dashpots(self) -> Array:
        """A stand-in for their stiffness over a step, which holds a node that only a dashpot holds."""
        layout, values = self.system.layout, np.zeros_like(self.M)
        for index in np.flatnonzero(layout.rate_dependent):
            values[layout.diagonal[layout.member_dofs(int(index))]] = self.M.max() / self.dt**2
        return values

    def _check_step(self) -> None:
        """The step is stable if K - omega^2 M, for the largest omega that it can take, is negative for every mass."""
        layout, method = self.system.layout, type(self.integrator).__name__
        if not self.is_explicit:
            for dof in np.flatnonzero(self.is_damped & ~self.has_mass & self.system.is_free):
                node, name = layout.label(int(dof))
                raise ModelError(
                    f"transient: with 2 beta < gamma, node {node!r} needs mass in {name}, since it is damped"
                )

        def is_stable(dt: float) -> bool:
            shift = (self.integrator._largest_omega_dt / dt) ** 2 * self.M
            return all(
                self.system.equations.factor(K - shift) >= self.n_masses for K in (self.K, layout.initial_stiffness)
            )

        if is_stable(self.dt):
            return
        lower, upper = 1e-30 * self.dt, self.dt
        while upper > (1 + 1e-6) * lower:
            middle = math.sqrt(lower * upper)
            lower, upper = (middle, upper) if is_stable(middle) else (lower, middle)
        raise ModelError(
            f"transient: {method} is unstable at dt={self.dt:g}; the limit is {lower:.4g}, for the shortest period "
            f"{2 * math.pi * lower / self.integrator._largest_omega_dt:.4g}"
        )

    @property
    def damping_sums(self) -> list[tuple[float, float]]:
        """The sums by which the checkpoints of release 0.1.0 know a damping, each with its relative tolerance."""
        sums = [(float(np.abs(each).sum()), 1e-6) for each in (self.terms.mass, *self.terms.stiffness)]
        masses = np.where(self.has_mass, self.M[self.system.layout.diagonal], np.inf)
        sizes = np.sort([(mode**2 / masses).sum() for mode in self.terms.modes])
        # Round-off chooses the shapes of repeated modes, and the sum changes with them.
        has_repeated_modes = ((np.diff(sizes) <= 1e-6 * sizes[1:]) & (sizes[1:] > 0)).any()
        return [*sums, (float(np.abs(self.terms.modes).sum()), 0.3 if has_repeated_modes else 1e-6)]

    def without_masses(self) -> System:
        """The dofs which the iterations of an explicit step solve for."""
        return System(self.system.layout, self.system.held.union(np.flatnonzero(self.has_mass).tolist()))

    def moved(self, motion: SupportMotion) -> Array:
        """The displacement that a pattern imposes on each dof, for a factor of 1."""
        layout = self.system.layout
        displacements = np.zeros(layout.n_dofs)
        for key, value in motion.pattern.items():
            displacements[layout.tied_to(layout.dof_by_code(key.node, key.code))] += value
        return displacements

    def scheme(self, loads: Loads, keeps_energy: bool) -> Motion:
        layout = self.system.layout
        scheme = self._integration(loads, compile_loads(layout, self.inputs) if keeps_energy else None)
        if self.motions:
            scheme.impose(
                compile_loads(layout, [motion.velocity for motion in self.motions]),
                compile_loads(layout, [motion.acceleration for motion in self.motions]),
            )
        return scheme

    def _integration(self, loads: Loads, inputs: Loads | None) -> Motion:
        layout = self.system.layout
        _, committed, current = self.terms.stiffness
        damping = Damping(layout.assembly, self.constant, committed, current, np.array(self.terms.modes))
        orders = np.where(self.has_mass, int(Order.INERTIAL), self.is_damped * int(Order.DAMPED))  # else STATIC, or 0
        shared = (
            layout.assembly,
            self.system.equations,
            loads,
            inputs,
            damping,
            orders,
            self.M,
            self.dt,
        )
        if self.is_explicit:
            weights = np.where(layout.rate_dependent, DASHPOT_WEIGHT, 1.0)
            return central_difference.CentralDifference(*shared, weights, self.n_masses)
        if isinstance(self.integrator, TRBDF2):
            return trbdf2.TRBDF2(*shared)
        return newmark.Newmark(*shared, self.integrator._parameters)

    def kicks(self, loading: Loading) -> Array:
        layout, velocities = self.system.layout, np.zeros(self.system.layout.n_dofs)
        for node, code, value in loading._velocities:
            dof = layout.dof_by_code(node, code)
            if not (self.has_mass[dof] and self.system.is_free[dof]):
                raise ModelError(f"velocity of node {node!r}: it is held, or has no mass, in {layout.label(dof)[1]}")
            tied = layout.tied_to(dof)
            if velocities[dof] not in (0, value):
                raise ModelError(f"velocity of node {node!r}: it, or a node tied to it, was given another already")
            velocities[tied] = value
        return velocities

    def start(self, equilibrium: Equilibrium, kicks: Array, balance: bool) -> None:
        """Find the velocities and accelerations of the first instant.

        Dofs without mass make M singular. Over a vanishing time they follow the others through K and C, and
        pass on their loads: the first solution has those loads' static effect in it, and the second has not.
        """
        layout, history = self.system.layout, equilibrium.history.committed
        V, A = history[layout.nodal(Nodal.VELOCITY)], history[layout.nodal(Nodal.ACCELERATION)]
        for motion in (V, A):
            motion[~self.system.is_free] = 0
            if layout.model._ties:  # nodes that were tied while they moved share their momentum
                weights = np.where(self.has_mass, self.M[layout.diagonal], 1)
                motion[:] = (np.bincount(layout.groups, weights * motion) / np.bincount(layout.groups, weights))[
                    layout.groups
                ]
        history[layout.nodal(Nodal.AUXILIARY)] = A
        if not (balance or kicks.any()):
            equilibrium.rebalance()
            return
        instant = 1e-10 * self.dt
        inertia = self.M / instant**2
        # The constraints lie between the inertia and the stiffness in size, which decides the pivots.
        constraints = np.maximum(layout.assembly.rows, layout.assembly.columns) >= layout.n_nodal
        solve = self._solver(inertia + np.where(constraints, self.K * self.dt / instant, self.C / instant + self.K))

        def with_followers(motion: Array) -> Array:
            return solve(layout.matrix(inertia) @ motion) * (np.arange(layout.n_dofs) < layout.n_nodal)

        V += with_followers(kicks)
        equilibrium.rebalance()
        A += with_followers(solve(history[layout.nodal(Nodal.UNBALANCE)])) / instant**2 * balance
        history[layout.nodal(Nodal.AUXILIARY)] = A
        equilibrium.rebalance()

    def _solver(self, matrix: Array) -> Callable[[Array], Array]:
        """A dof without mass that a constraint ties to masses must be eliminated by that constraint, so it pivots."""
        system = self.system
        if not system.layout.slips:
            system.equations.factor(matrix)
            return system.equations.solve
        reduced = system.reduce(matrix)
        # Rows and columns in units of the stiffness, or the units of the model would choose the pivots.
        stiffness = system.expansion.T @ system.layout.dof_stiffness
        units = np.sqrt(np.where(stiffness > 0, stiffness, system.layout.dof_stiffness.max() or 1))
        scale = sparse.diags_array(1 / units)
        factor = sparse.linalg.splu(sparse.csc_array(scale @ reduced @ scale + 1e-14 * sparse.eye_array(units.size)))
        return lambda forces: system.expansion @ (factor.solve(system.expansion.T @ forces / units) / units)
