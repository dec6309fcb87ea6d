"""What a small change of the model does to a state of equilibrium, from its tangent."""

from collections.abc import Sequence

import numpy as np

from fekernel._base._checks import instance, optional
from fekernel._base._errors import PathDependentError
from fekernel._base._types import Array, Name
from fekernel._results._output import a_list_of_names
from fekernel._system._layout import Layout
from fekernel._system._patterns import Varying, compile_loads, vary
from fekernel._system._system import System
from fekernel.analysis._shapes import Shapes
from fekernel.core.solve.equilibrium import Equilibrium
from fekernel.core.solve.history import History, Nodal, Scalar
from fekernel.core.solve.scheme import Scheme
from fekernel.errors import ModelError
from fekernel.loading import Loading
from fekernel.model import Model
from fekernel.state import State, solution_of

SAME_FORCES = 1e-6  # as a fraction of a member's forces
NEGLIGIBLE = 1e-8  # as a fraction of the largest force so far


class Sensitivity(Shapes):
    """Changes of the displacements. `shape(node, dof)` has one for each group of members, or one for the whole."""

    def __repr__(self) -> str:
        return f"<Sensitivity: {len(self)} changes>"


def sensitivity(
    state: State, model: Model, groups: Sequence[Sequence[Name]] | None = None, *, loading: Loading | None = None
) -> Sensitivity:
    """How the displacements of a static state would change, to first order, if it had another model.

    The answer is exact under any geometry, and needs no new analysis. A member may have yielded or cracked, if it has
    not unloaded since. Otherwise the answer depends on the path of loading, and it raises a `ModelError`.

    Args:
        state: The state, which does not change.
        model: The other model. It has the same nodes, members and supports in the same order, with sizes or coordinates
            that differ by, say, a millionth.
        groups: Lists of the names of members, whose effects are wanted apart. They leave out the weight of masses on
            nodes. By default there is one change, that of the whole.
        loading: That of the last run, if it has a `self_weight` that changes with the model.
    """
    new = Layout(instance(Model)("sensitivity: the model", model))
    loading = optional(instance(Loading))("sensitivity: loading", loading) or Loading()
    if groups is not None and not isinstance(groups, list | tuple):
        raise ModelError(f"sensitivity: groups must be a list of lists of members, not {groups!r}")
    solution = solution_of("sensitivity: the state", state)
    with solution.running():
        old, system, history = solution.layout, solution.system(), solution.history.committed.copy()
        acting = solution.ledger.acting()
    _refuse_other_structure(old, new)
    times = np.array([0, state.load_factor])
    taken_off = [
        each._replace(pattern={key: -value for key, value in each.pattern.items()})
        for each in vary(old, _weight_of(loading), times, dynamic=False)
    ]
    put_on = vary(new, _weight_of(loading), times, dynamic=False)
    inelastic = [name for name in old.members if not (_is_elastic(old, name) and _is_elastic(new, name))]
    before = _in_one_step(system, history, acting, inelastic)
    after = _in_one_step(System(new, system.held), history, acting + taken_off + put_on, inelastic)
    if inelastic:
        _refuse_path_dependence(old, _equilibrium(system, history, acting).at_rest(), (before, after), inelastic)
    change = after - before
    for name in old.pins:  # such a spring is so stiff that the product of two small changes would not be small
        product = change[old.entries(name, "basic_forces")] * change[old.entries(name, "equilibrium")]
        change[old.nodal(Nodal.UNBALANCE)][old.member_dofs(old.members[name])] += product

    unbalances = [change[old.nodal(Nodal.UNBALANCE)]]
    if groups is not None:
        unbalances = [np.zeros(old.n_dofs) for _ in groups]
        for unbalance, group in zip(unbalances, groups, strict=True):
            for name in old.pieces(a_list_of_names("sensitivity: each group", group)):
                unbalance[old.member_dofs(old.members[name])] -= change[old.entries(name, "nodal_forces")]
    _equilibrium(system, before, acting).factor_exact()
    return Sensitivity(old, np.reshape([system.equations.solve(each) for each in unbalances], (-1, old.n_dofs)))


def _weight_of(loading: Loading) -> Loading:
    weight = Loading()
    weight._entries = [entry for entry in loading._entries if entry.gravity]
    return weight


def _is_elastic(layout: Layout, member: Name) -> bool:
    return layout.model.members[member].element._traits.is_elastic


def _in_one_step(system: System, history: Array, acting: list[Varying], inelastic: list[Name]) -> Array:
    """The history at the same displacements, which the inelastic members reach in one step from their virgin state.

    From its committed history a law would only repeat its committed stress, whatever its parameters. If the step fails,
    the basic forces of those members are NaN.
    """
    layout, start = system.layout, history.copy()
    if inelastic:
        virgin = layout.virgin()
        for name in inelastic:
            for variable in layout.variables[layout.kind(name)]:
                if variable.startswith("element."):
                    entries = layout.entries(name, variable)
                    start[entries] = virgin[entries]
            start[layout.entries(name, "basic_forces")] = np.nan
    return _equilibrium(system, start, acting).at_rest()


def _refuse_path_dependence(layout: Layout, committed: Array, steps: tuple[Array, Array], members: list[Name]) -> None:
    """`steps` are the histories of the two models after one step. The first must have the committed forces."""
    advice = "run both models, and take the difference of their displacements"
    for name in members:
        if any(np.isnan(each[layout.entries(name, "basic_forces")]).any() for each in steps):
            raise PathDependentError(f"sensitivity: the members cannot reach their deformations in one step; {advice}")
        entries, scales = layout.entries(name, "nodal_forces"), layout.scales[layout.member_dofs(layout.index(name))]
        forces, direct = committed[entries] * scales, steps[0][entries] * scales
        size, gap = max(abs(forces).max(), abs(direct).max()), abs(direct - forces).max()
        if gap > SAME_FORCES * size + NEGLIGIBLE * committed[Scalar.FORCE_SCALE]:
            raise PathDependentError(
                f"sensitivity: the forces of member {name!r} depend on the path of loading, as after unloading: they "
                f"differ by {100 * gap / size:.2g} % from those of direct loading; {advice}"
            )


def _equilibrium(system: System, history: Array, acting: list[Varying]) -> Equilibrium:
    layout = system.layout
    loads, scheme = compile_loads(layout, acting), Scheme(layout.assembly)
    return Equilibrium(History(history), system.equations, loads, scheme, layout.initial_stiffness, False)


def _refuse_other_structure(old: Layout, new: Layout) -> None:
    if (old.codes, list(old.nodes), list(old.members), old.supports) != (
        new.codes, list(new.nodes), list(new.members), new.supports,
    ):  # fmt: skip
        raise ModelError(
            "sensitivity: the two models must have the same nodes, members and supports, in the same order"
        )
    for name, index in old.members.items():
        ours, theirs = old.types[index], new.types[index]
        same_dofs = np.array_equal(old.member_dofs(index), new.member_dofs(index))
        if not (same_dofs and old.variables[ours] == new.variables[theirs]):
            raise ModelError(f"sensitivity: member {name!r} must differ only in its sizes, and not in its kind")
