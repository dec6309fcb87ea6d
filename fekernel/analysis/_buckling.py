from collections.abc import Callable

import numpy as np

from fekernel._base._checks import integer
from fekernel._base._tables import Columns
from fekernel._base._types import Array, Name
from fekernel._base._warnings import warn
from fekernel._members._member import has_eccentric_offset
from fekernel._stepping._controls import LoadControl
from fekernel._stepping._marcher import begin_static, plan_static
from fekernel._system._layout import Layout
from fekernel._system._patterns import compile_loads
from fekernel._system._system import System
from fekernel.analysis._buckling_doubts import EXACT, doubts_of_buckling
from fekernel.analysis._eigen import Pencil
from fekernel.analysis._linear import linear_response, reference_loads, span_loads
from fekernel.analysis._shapes import ModeShapes, upright
from fekernel.errors import MechanismError, ModelError
from fekernel.loading import Loading
from fekernel.solstrat import SolStrat
from fekernel.state import State, solution_of


class Buckling(ModeShapes):
    """Buckling modes, lowest first. In each shape the largest translation is 1, or else the largest rotation.

    A shape of zeros is that of a member that buckles between nodes which do not move.
    """

    def __init__(self, layout: Layout, factors: Array, vectors: Array, constant: Array, reference: Array) -> None:
        super().__init__(layout, upright(layout, vectors, unit=True))
        self._factors, self._constant, self._reference = factors, constant, reference

    @property
    def factors(self) -> Array:
        """The multiples of the loading at which the structure buckles."""
        return self._factors.copy()

    def axial_force(self, member: Name) -> Array:
        """The mean axial force of a member at the factor of each mode. Compression is negative.

        Args:
            member: The name of the member.
        """
        index = self._layout.index(member)
        return np.asarray(self._constant[index] + self._factors * self._reference[index])

    def effective_length(self, member: Name) -> Array:
        """For each mode, the length of the pinned column that buckles under a member's force, with its least EI.

        It is infinite in a higher mode in which the member is not in compression.

        Args:
            member: The name of the member. It must bend, and be in compression in the first mode.
        """
        force, EI = self.axial_force(member), self._layout.model.members[member].element._traits._least_EI
        if EI is None or force[0] >= 0:
            why = "it does not bend" if EI is None else "it is not in compression"
            raise ModelError(f"member {member!r} has no effective length: {why}")
        return np.where(force < 0, np.pi * np.sqrt(EI / np.maximum(-force, 1e-300)), np.inf)

    def table(self) -> Columns:
        """The factors as named columns, with a row for each mode, numbered from 1."""
        return {"mode": np.arange(1, len(self) + 1), "factor": self.factors}

    def _axial(self, member: Name) -> Array:
        return self.axial_force(member)

    def __repr__(self) -> str:
        return f"<Buckling: factors {np.array2string(self._factors, precision=6, threshold=8)}>"


def buckling(state: State, loading: Loading, n: int = 1) -> Buckling:
    """The lowest positive multiples of a loading that make a state buckle, with their modes.

    The axial forces grow linearly with the factor. Every bar and beam leans with its chord, whatever its geometry; a
    beam also bows between its ends if it has `stability`. In space the moments count too, as does the height of a load,
    so the modes may be torsional or lateral-torsional.

    Args:
        state: The state, which does not change. Its own loads stay constant.
        loading: The loads that the load factor multiplies. None of them may have a history.
        n: The number of modes.
    """
    n = integer(1, 10**6)("buckling: n", n)
    solution = solution_of("buckling: the state", state).copy()
    with solution.running():
        reference_loads("buckling", solution, loading)
        begin_static(solution, *plan_static(solution, None, [], LoadControl())[:2], SolStrat()._strategy)
        patterns, system = reference_loads("buckling", solution, loading)
    layout, history = solution.layout, solution.without_rates()
    assembly = layout.second_order.assembly
    K = assembly.matrix(history)
    _refuse_open_hinges(layout, history)
    system.refuse_mechanism(K)
    if system.equations.factor(K) + assembly.stiffness_change(history, np.zeros_like(history))[1] > 0:
        raise MechanismError("the state has already buckled under the loads that it carries")
    change = _destabilising(layout, linear_response(system, history, K, patterns)[1])
    loads = compile_loads(layout, patterns)
    axial = [layout.entries(name, "basic_forces")[0] for name in layout.members]

    guesses = [
        -(member.element._traits._least_EI or 0) / (force * member.length**2)
        for member, force in zip(layout.model.members.values(), change[axial], strict=True)
        if member.element._traits.stability in EXACT and force
    ]
    if guesses:

        def stiffness(factor: float) -> tuple[Array, int]:
            dK, inside = assembly.stiffness_change(history, factor * change, loads, factor)
            return K + dK, inside

        factors, vectors = _transcendental(system, stiffness, min(map(abs, guesses)), n)
    else:
        factors, vectors = Pencil(system, K, -assembly.stiffness_change(history, change, loads, 1)[0]).lowest(n)
    if factors.size < n:
        raise ModelError(
            f"{n} buckling modes were asked for, but under this loading the model has {factors.size}; if members are "
            'in compression, divide them or give them stability="exact"'
        )
    at_buckling = [
        each._replace(pattern={key: factors[0] * value for key, value in each.pattern.items()}) for each in patterns
    ]
    on_spans = span_loads(layout, solution.ledger.acting() + at_buckling)
    warn(doubts_of_buckling(layout, history + factors[0] * change, on_spans))
    return Buckling(layout, factors, vectors, history[axial], change[axial])


def _refuse_open_hinges(layout: Layout, history: Array) -> None:
    for name, member in layout.model.members.items():
        has_hinges = "element.hinges_open" in layout.variables[layout.kind(name)]
        if (
            has_hinges
            and member.element._traits.stability
            and history[layout.entries(name, "element.hinges_open")].any()
        ):
            raise ModelError(f"buckling: member {name!r} has an open hinge; divide it, and use it without stability")


def _destabilising(layout: Layout, forces: Array) -> Array:
    """In 2D, a beam's moments count only by their shear on an eccentric offset. Round-off must not make a root."""
    sizes = np.zeros_like(forces)
    for name, member in layout.model.members.items():
        q = layout.entries(name, "basic_forces")
        powers = [dof[0] == "r" for dof in member.element.directions] or [0, 1, 1, 1, 1, 1, 2, 2][: q.size]
        sizes[q] = abs(forces[q]) / (member.length or layout.size) ** np.array(powers)
        if member.element._topology.bends and layout.model.ndm == 2 and not has_eccentric_offset(member):
            forces[q[1:]] = 0
    return np.where((sizes > 0) & (sizes <= 1e-12 * sizes.max()), 0, forces)


def _transcendental(
    system: System, stiffness: Callable[[float], tuple[Array, int]], guess: float, n: int
) -> tuple[Array, Array]:
    """Bisection on the count of Wittrick and Williams, which no pole of the stability functions can deceive."""
    counts = {0.0: 0}

    def count(factor: float) -> int:
        K, inside = stiffness(factor)
        counts[factor] = system.equations.factor(K) + inside
        return counts[factor]

    upper = guess
    while count(upper) < n and upper < 1e14 * guess:
        upper *= 3
    roots: list[float] = []
    for wanted in range(1, min(n, counts[upper]) + 1):
        upper = min(factor for factor, below in counts.items() if below >= wanted)
        lower = max(factor for factor in counts if factor < upper)
        while upper - lower > 1e-13 * upper:
            middle = (lower + upper) / 2
            lower, upper = (lower, middle) if count(middle) >= wanted else (middle, upper)
        roots.append(upper)
    vectors = np.zeros((len(roots), system.layout.n_dofs))
    for i, root in enumerate(roots):
        twins = vectors[:i][np.isclose(roots[:i], root, rtol=1e-7, atol=0)]
        for shift, growth in [(1e-9, 1e5), (1e-5, 1e3)]:  # the second is for a root that lies on a pole
            if not vectors[i].any():
                vectors[i] = _null_vector(system, stiffness(root * (1 - shift))[0], twins, growth, i)
    return np.array(roots), vectors


def _null_vector(system: System, K: Array, known: Array, least_growth: float, seed: int) -> Array:
    """By inverse iteration, orthogonal to the `known` ones, and of unit length; zero if there is none."""
    weights = system.gather(system.layout.dof_stiffness)
    vector = np.random.default_rng(seed).standard_normal(weights.size)
    system.equations.factor(K)
    for _ in range(4):
        vector = system.equations.solve(weights * vector)
        vector -= known @ (weights * vector) @ known
        growth = np.sqrt(weights @ vector**2)
        vector /= growth or 1
    softness = system.layout.matrix(system.layout.initial_stiffness) @ vector @ vector
    return vector if growth * abs(softness) > least_growth else 0 * vector
