"""What a reference loading does to a structure, to first order."""

import numpy as np

from fekernel._base._checks import instance
from fekernel._base._types import Array
from fekernel._system._layout import Layout
from fekernel._system._ledger import Ledger
from fekernel._system._patterns import Varying, compile_loads, vary
from fekernel._system._solution import Solution
from fekernel._system._system import System
from fekernel.core.solve.equilibrium import Equilibrium
from fekernel.core.solve.history import History
from fekernel.core.solve.scheme import Scheme
from fekernel.errors import ModelError
from fekernel.loading import Loading


def reference_loads(analysis: str, solution: Solution, loading: Loading) -> tuple[list[Varying], System]:
    """The patterns of a loading that one factor scales, and the equations under it."""
    instance(Loading)(f"{analysis}: the loading", loading)
    if any(entry.history is not None for entry in loading._entries):
        raise ModelError(f"{analysis} finds the load factor, so no load may have a history")
    varying, ledger = vary(solution.layout, loading, None, dynamic=False), solution.closed_ledger()
    if not any(any(each.pattern.values()) for each in varying):
        raise ModelError(f"{analysis} needs a load to scale, but the loading has none")
    return varying, solution.admissible_system(Ledger(ledger.standing, ledger.leaving, varying))


def clamped_response(system: System, history: Array, patterns: list[Varying]) -> tuple[Array, Array, Array]:
    """With the free nodes held: the unbalance, the imposed displacements, and the basic forces as in a history."""
    layout = system.layout
    loads, scheme = compile_loads(layout, patterns), Scheme(layout.assembly)
    equilibrium = Equilibrium(History(history), system.equations, loads, scheme, layout.initial_stiffness, True)
    return equilibrium.linear_loads(np.ones(len(patterns)))


def linear_response(system: System, history: Array, K: Array, patterns: list[Varying]) -> tuple[Array, Array]:
    """The displacements, and an array like a history with the changes of the basic forces in it."""
    layout = system.layout
    unbalance, imposed, forces = clamped_response(system, history, patterns)
    displacements = imposed + system.solver(history, K)(unbalance - layout.matrix(K) @ imposed)
    return displacements, forces + member_response(layout, history, displacements)


def member_response(layout: Layout, history: Array, displacements: Array) -> Array:
    """An array like a history, with the changes of the members' basic deformations and forces in it."""
    changes = np.zeros_like(history)
    for name, index in layout.members.items():
        u, kind = displacements[layout.member_dofs(index)], layout.types[index]
        v = member_matrix(layout, history, name, "compatibility") @ u[: kind.geometry.n_dofs]
        changes[layout.entries(name, "basic_deformations")] = v
        v[: kind.n_slips] += u[kind.geometry.n_dofs :]
        changes[layout.entries(name, "basic_forces")] = member_matrix(layout, history, name, "basic_stiffness") @ v
    return changes


def span_loads(layout: Layout, patterns: list[Varying]) -> dict[str | int, Array]:
    """The kernel's rows of SpanLoad for each loaded member, in its undeformed axes, with every factor 1."""
    loads = compile_loads(layout, patterns)
    rows = {
        name: loads.on_member(layout.members[name], np.ones(loads.n_patterns), member.axes, member.element._centre)
        for name, member in (layout.model.members.items() if loads.on_members else ())
    }
    return {name: each for name, each in rows.items() if len(each)}


def member_matrix(layout: Layout, history: Array, member: str | int, variable: str) -> Array:
    """A matrix with a row for each basic force."""
    return history[layout.entries(member, variable)].reshape(layout.kind(member).n_basic, -1)
