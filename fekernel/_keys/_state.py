"""The digest of a state.

It leaves out the tangent and the history variables of the materials. At a kink, round-off chooses those.
"""

from fekernel._base._dofs import DOFS
from fekernel._keys._digest import Builder, Digest
from fekernel._keys._loads import of_carried_loads
from fekernel._system._solution import Solution
from fekernel.core.solve.history import Nodal, Scalar

MOTION_FLOOR = 1e-4  # as a fraction of the size of the model


def largest_force(solution: Solution) -> float:
    """The largest so far. It is never zero."""
    return max(solution.history.current.item(Scalar.FORCE_SCALE), 1e-100)


def of_response(solution: Solution) -> Digest:
    """The displacements, the velocities, the basic forces, and the largest force so far."""
    layout = solution.layout
    history = solution.history.current
    dofs = {
        repr((node, DOFS[code])): layout.dof_by_code(node, code) for node in layout.given.nodes for code in layout.codes
    }
    builder = Builder("response")
    for vector in Nodal.DISPLACEMENT, Nodal.VELOCITY:
        values = history[layout.nodal(vector)].tolist()
        builder.table({label: values[dof] for label, dof in dofs.items()}, MOTION_FLOOR * layout.size)
    forces = {}
    for member in layout.given.members:
        for place, force in enumerate(history[layout.entries(member, "basic_forces")].tolist()):
            forces[repr((member, place))] = force
    builder.table(forces, largest_force(solution))
    return builder.digest().loosened()


def of_state(solution: Solution) -> Digest:
    """Its response and its loads, without its model."""
    ledger = solution.ledger.copy()
    ledger.close(solution.time)
    builder = Builder("state")
    builder.part(of_response(solution))
    builder.part(of_carried_loads(ledger, largest_force(solution)))
    return builder.digest()
