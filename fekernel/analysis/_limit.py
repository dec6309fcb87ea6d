"""Limit analysis by the lower-bound theorem: the largest load factor with forces in equilibrium and within capacity.

The duals of that linear programme are the mechanism. Between the ends of a loaded beam, a limit is added at the
worst section until none is exceeded, which also finds the hinges there.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from fekernel._base._checks import look_up
from fekernel._base._tables import Columns, Tabular, from_rows
from fekernel._base._types import Array, Name
from fekernel._loads._span import NO_LOADS, first_order_forces, force_interpolation
from fekernel._system._layout import Layout
from fekernel._system._patterns import Varying
from fekernel._system._system import System
from fekernel._system._yield_points import Site, on_section, span_capacities, yield_sites
from fekernel.analysis._linear import clamped_response, member_matrix, reference_loads, span_loads
from fekernel.errors import ConvergenceError, MechanismError, ModelError
from fekernel.loading import Loading
from fekernel.model import Model
from fekernel.sections._section import BIAXIAL
from fekernel.state import State, solution_of


class Hinge(NamedTuple):
    """A place that flows in the mechanism.

    Attributes:
        member: The name of the member.
        place: "i", "j" or "span" in a beam, "axial" in a bar, and the dof in a spring.
        position: In a beam, the fraction of its length from end i; else None.
        flow: Its plastic rotation or elongation, with the sign of its basic force, or in the span of its moment. For a
            biaxial hinge it is the sum of the sizes of its rotations on each facet.
    """

    member: Name
    place: str
    position: float | None
    flow: float


class Collapse(Tabular):
    """The collapse of a rigid-plastic structure, with its mechanism, scaled so that the loading does unit work.

    Attributes:
        factor: The multiple of the loading at which it collapses.
        hinges: Each `Hinge` of the mechanism, in the order of the members.
    """

    def __init__(
        self, layout: Layout, factor: float, hinges: tuple[Hinge, ...], motion: Array, forces: dict[Name, Array]
    ):
        self.factor, self.hinges = factor, hinges
        self._layout, self._motion, self._forces = layout, motion, forces

    @property
    def model(self) -> Model:
        """A copy of the model as it was in the analysis."""
        return self._layout.given.copy()

    def table(self) -> Columns:
        """The hinges as named columns, with a row for each."""
        return from_rows(Hinge._fields, self.hinges)

    def shape(self, node: Name, dof: str) -> float:
        """The motion of a dof in the mechanism.

        Args:
            node: The name of the node.
            dof: The direction, one of `Model.dofs`, such as "ux".
        """
        return float(self._motion[self._layout.dof(node, dof)])

    def basic_forces(self, member: Name) -> Array:
        """A member's basic forces at collapse. In a part that stays rigid, they are one of many admissible sets.

        Args:
            member: The name of the member.
        """
        return look_up("member", member, self._forces).copy()

    def __repr__(self) -> str:
        return f"<Collapse: factor {self.factor:.6g}, {len(self.hinges)} hinges>"


class _Limit(NamedTuple):
    """|force . q + from_loads . (1, factor)| <= 1. The first of `from_loads` also centres unequal capacities."""

    hinge: Hinge  # its flow is that for a unit of dissipation
    force: Array
    from_loads: Array


def limit_load(state: State, loading: Loading) -> Collapse:
    """The multiple of a loading at which a rigid-plastic structure collapses, with its mechanism.

    It is first order, whatever the members' geometry. No member may harden.

    Args:
        state: The state, which does not change. Its own loads stay constant.
        loading: The loads that the load factor multiplies. None of them may have a history.
    """
    solution = solution_of("limit_load: the state", state)
    with solution.running():
        layout = solution.layout
        sites = yield_sites("limit_load", layout)
        reference, system = reference_loads("limit_load", solution, loading)
        ledger = solution.closed_ledger()
        ledger.leaving = {}
        system.refuse_mechanism(layout.initial_stiffness)
        programme = _Programme(system, ledger.acting(), reference, sites)
    for site in sites:
        programme.add_site(site)
    spans = programme.spans
    for name in spans:
        for position in programme.sections_of(name, 5):
            programme.add_span_limit(name, position)
    for _ in range(200):
        programme.solve()
        peaks = {name: programme.worst_section(name) for name in spans}
        exceeded = {name: position for name, (position, demand) in peaks.items() if demand > 1 + 1e-8}
        if not exceeded:
            return programme.collapse()
        for name, position in exceeded.items():
            programme.add_span_limit(name, position)
    raise ConvergenceError("limit_load: the hinges within the spans could not be placed")


class _Programme:
    """The unknowns are all basic forces, and last the load factor."""

    def __init__(self, system: System, constant: list[Varying], reference: list[Varying], sites: list[Site]) -> None:
        layout = self.layout = system.layout
        self.system, virgin = system, layout.born(np.zeros(layout.n_dofs))
        ends = np.cumsum([kind.n_basic for kind in layout.types])
        self.columns = {
            name: np.arange(ends[i] - layout.types[i].n_basic, ends[i]) for name, i in layout.members.items()
        }
        self.n = int(ends[-1])
        rows, columns, values = [], [], []
        for name, index in layout.members.items():
            b = member_matrix(layout, virgin, name, "equilibrium")
            rows.append(np.tile(layout.member_dofs(index)[: b.shape[1]], len(b)))
            columns.append(np.repeat(self.columns[name], b.shape[1]))
            values.append(b.ravel())
        B = sparse.csr_array((np.hstack(values), (np.hstack(rows), np.hstack(columns))), shape=(layout.n_dofs, self.n))
        entries = np.hstack([layout.entries(name, "basic_forces") for name in layout.members])
        responses = [clamped_response(system, virgin, patterns) for patterns in (constant, reference)]
        self.equations = sparse.csr_array(
            system.expansion[:, np.flatnonzero(system.leaders < layout.n_nodal)].T @ sparse.diags_array(layout.scales)
        )
        self.B = self.equations @ B
        self.loads = [self.equations @ (unbalance + B @ forces[entries]) for unbalance, _, forces in responses]
        self.span_loads = [span_loads(layout, patterns) for patterns in (constant, reference)]
        loaded = {**self.span_loads[0], **self.span_loads[1]}
        self.spans = span_capacities(layout, sites, list(loaded))
        stiffnesses = [member_matrix(layout, virgin, name, "basic_stiffness").diagonal() for name in layout.members]
        self.released = np.flatnonzero(np.hstack(stiffnesses) == 0)
        self.limits: list[_Limit] = []
        self.biaxial: set[Name] = set()

    def rows(self, name: Name) -> list[Array]:
        return [each.get(name, NO_LOADS) for each in self.span_loads]

    def span_forces(self, name: Name, at: Array) -> Array:
        """N, Mz and My on a simple span, under the constant and under the reference loads."""
        length = self.layout.model.members[name].length
        return np.array([first_order_forces(length, each, np.zeros(3), at)[list(BIAXIAL)] for each in self.rows(name)])

    def add_site(self, site: Site) -> None:
        point, rows = site.point, site.limits
        if point.hardening:
            raise ModelError(f"limit_load: member {site.member!r} hardens, so it has no limit; use fk.event_to_event")
        if point.interaction is not None:
            products = rows @ rows.T
            if not np.allclose(products.max(axis=0), -products.min(axis=0), rtol=1e-6, atol=0):
                raise ModelError(
                    f"limit_load: member {site.member!r} must be as strong in each sense as in the opposite"
                )
            rows = np.unique(rows[rows @ site.force >= 0] + 0.0, axis=0)  # each limit holds in both senses
        if site.is_biaxial:
            self.biaxial.add(site.member)
        span_moments = np.zeros(2)
        if point.position is not None and 0 < point.position < 1:
            span_moments = self.span_forces(site.member, np.array([point.position]))[:, 1, 0]
        for row, facet in zip(rows, on_section(rows, point.position), strict=True):
            flow = 1 / point._radius if point.interaction is None else float(np.hypot(*facet[1:]) or abs(facet[0]))
            hinge = Hinge(site.member, point.place, point.position, flow)
            self.limits.append(_Limit(hinge, row, facet[1] * span_moments - [site.centre, 0]))

    def add_span_limit(self, name: Name, at: float) -> None:
        from_loads = self.span_forces(name, np.array([at]))[..., 0]
        b = force_interpolation(1, np.array([at]))[0, BIAXIAL]
        b = np.pad(b, [(0, 0), (0, 2)])[:, : self.columns[name].size]
        for facet, centre in zip(self.spans[name].facets, self.spans[name].centres, strict=True):
            hinge = Hinge(name, "span", float(at), float(np.hypot(*facet[1:]) or facet[0]))
            self.limits.append(_Limit(hinge, facet @ b, from_loads @ facet - [centre, 0]))

    def sections_of(self, name: Name, n: int) -> Array:
        """n equally spaced, and those on either side of where a load begins or ends."""
        edges = np.vstack(self.rows(name))[:, :2].ravel()
        start, end = self.spans[name].start, self.spans[name].end
        # Next to an end, the limit of the end itself is to be the one that governs.
        return np.unique(np.r_[np.linspace(0, 1, n), edges, edges + 1e-12].clip(start + 1e-9, end - 1e-9))

    def worst_section(self, name: Name) -> tuple[float, float]:
        q, at = self.x[self.columns[name]], self.sections_of(name, 33)
        length = self.layout.model.members[name].length
        for _ in range(6):  # closer and closer around the highest few crests
            from_ends = first_order_forces(length, NO_LOADS, q, at)[list(BIAXIAL)]
            demands = self.spans[name].demand(from_ends + np.tensordot([1, self.x[-1]], self.span_forces(name, at), 1))
            padded = np.pad(demands, 1)
            crests = np.flatnonzero((demands >= padded[:-2]) & (demands >= padded[2:]))
            crests = crests[np.argsort(-demands[crests])[:6]]
            position, worst = at[crests[0]], demands[crests[0]]
            around = np.linspace(at[(crests - 1).clip(min=0)], at[(crests + 1).clip(max=at.size - 1)], 16)
            at = np.union1d(around, at[crests])
        return float(position), float(worst)

    def solve(self) -> None:
        from scipy.optimize import linprog

        limits = sparse.lil_array((len(self.limits), self.n + 1))
        for row, limit in enumerate(self.limits):
            limits[row, [*self.columns[limit.hinge.member], self.n]] = np.append(limit.force, limit.from_loads[1])
        used = np.array([limit.from_loads[0] for limit in self.limits])
        equilibrium = sparse.hstack([self.B, -self.loads[1][:, None]], format="csr")
        # The solver's tolerances are absolute, so each unknown gets the unit in which its largest term is 1.
        in_equilibrium = np.zeros(self.n + 1)
        np.maximum.at(in_equilibrium, equilibrium.indices, abs(equilibrium.data))
        in_limits = abs(limits.tocsr()).max(axis=0).toarray().ravel()
        in_both = (in_equilibrium * in_limits)[:-1] > 0
        weight = np.median(in_limits[:-1][in_both] / in_equilibrium[:-1][in_both]) if in_both.any() else 1.0
        largest = np.maximum(weight * in_equilibrium, in_limits)
        units = 1 / np.where(largest > 0, largest, 1)
        scale = sparse.diags_array(units)
        bounds: list[tuple[float | None, float | None]] = [(None, None)] * (self.n + 1)
        for column in self.released:
            bounds[column] = 0, 0
        bounds[-1] = 0, None
        tight: Any = {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10}
        result = linprog(  # type: ignore[call-overload]  # its stubs lack sparse matrices
            np.append(np.zeros(self.n), -1),
            sparse.vstack([limits, -limits]) @ scale,
            np.r_[1 - used, 1 + used],
            weight * equilibrium @ scale if self.B.shape[0] else None,
            weight * self.loads[0] if self.B.shape[0] else None,
            bounds,
            method="highs-ds",
            options=tight,
        )
        if result.status == 2:
            raise MechanismError("limit_load: the structure cannot carry the loads that are already on the state")
        if result.status == 3:
            raise ModelError("limit_load: no multiple of this loading causes collapse; what resists it cannot yield")
        if result.status != 0:
            raise ConvergenceError(f"limit_load: the linear programme failed: {result.message}")
        self.x = result.x * units
        self.motion = units[-1] * weight * (self.equations.T @ result.eqlin.marginals)
        above, below = np.split(-units[-1] * result.ineqlin.marginals, 2)
        self.dissipation = above - below

    def collapse(self) -> Collapse:
        hinges: list[Hinge] = []
        flowing = np.flatnonzero(abs(self.dissipation) > 1e-9 * abs(self.dissipation).sum())
        order = {name: i for i, name in enumerate(self.layout.members)}
        for row in sorted(
            flowing, key=lambda i: (order[self.limits[i].hinge.member], self.limits[i].hinge.position or 0)
        ):
            hinge = self.limits[row].hinge._replace(flow=float(self.dissipation[row] * self.limits[row].hinge.flow))
            if hinge.member in self.biaxial:
                hinge = hinge._replace(flow=abs(hinge.flow))
            last = hinges[-1] if hinges else None
            if (
                last
                and last[:2] == hinge[:2]
                and last.flow * hinge.flow > 0
                and (hinge.position or 0) - (last.position or 0) < 0.01
            ):
                flow = last.flow + hinge.flow  # two limits on either side of one hinge
                position = ((last.position or 0) * last.flow + (hinge.position or 0) * hinge.flow) / flow
                hinges[-1] = hinge._replace(position=position, flow=flow)
            else:
                hinges.append(hinge)
        forces = {name: self.x[columns] for name, columns in self.columns.items()}
        return Collapse(self.layout, float(self.x[-1]), tuple(hinges), self.motion, forces)
