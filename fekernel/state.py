"""Where a model stands: its displacements, its members' history and the loads that it carries."""

from __future__ import annotations

from functools import reduce

from scipy import sparse

from fekernel._base._checks import flag, instance
from fekernel._base._paths import FilePath
from fekernel._base._tables import Sheet
from fekernel._base._types import Array, Indices, Name
from fekernel._files._contents import SavedState, load_state, save
from fekernel._loads._terms import Entry
from fekernel._results import _paraview
from fekernel._results._results import Option, Results
from fekernel._system._layout import Layout
from fekernel._system._patterns import Varying
from fekernel._system._solution import Solution
from fekernel.core.solve.history import History, Nodal
from fekernel.errors import ConvergenceError
from fekernel.loading import Loading
from fekernel.model import Model

__all__ = ["State"]


class State(Results[float]):
    """The state of a model, which begins undeformed and unloaded. Each run moves it on.

    A model may have any number of states, and they are independent.

    Args:
        model: The model. If it is edited afterwards, `rebase` must come before the next run.
    """

    def __init__(self, model: Model) -> None:
        self._solution = Solution.unloaded(instance(Model)("State: the model", model))

    @property
    def model(self) -> Model:
        """The model that it was made from or last rebased to. It is not a copy."""
        return self._solution.model

    @property
    def is_stale(self) -> bool:
        """Whether its model has been edited since. It then needs `rebase` before it can run or be drawn."""
        return self._solution.is_stale

    @property
    def loadings(self) -> dict[Name | None, Loading]:
        """The loads that it carries, at the size that they have reached, by the name of their loading or None."""
        ledger = self._solution.ledger.copy()
        ledger.close(self.time)
        loadings = {name: Loading(name) for name, pattern in ledger.standing.items() if pattern}
        for name, loading in loadings.items():
            loading._entries.append(Entry(ledger.standing[name], None))
        return loadings

    @property
    def loading(self) -> Loading:
        """All of its `loadings` as one."""
        return reduce(Loading.add, self.loadings.values(), Loading())

    @property
    def dofs(self) -> list[tuple[Name, str]]:
        """(node, dof) for each unknown. Of dofs that are tied, the first stands for all.

        Each inextensible member adds (member, "constraint"), whose row of the stiffness keeps its length. Rigid
        links and floors and skew supports add one for each motion that they hold.
        """
        return [self._layout.label(dof) for dof in self._solution.system().leaders.tolist()]

    def stiffness(self, *, exact: bool = False) -> sparse.csr_array:
        """The material-plus-geometric stiffness over `dofs`, as a sparse matrix.

        Args:
            exact: Whether to add what the change of the axial forces does under P-Delta. Without that it is symmetric.
        """
        values = self._layout.assembly.matrix(self._solution.linearised(), flag("exact", exact))
        return self._solution.system().reduce(values)

    def unbalance(self, node: Name, dof: str) -> float:
        """Load less resistance on a free dof, together with those tied to it. Zero on a held one.

        Args:
            node: The name of the node.
            dof: The direction, one of `Model.dofs`, such as "ux".
        """
        return self._unbalance(node, dof)

    def copy(self) -> State:
        """An independent state of the same model."""
        twin = State.__new__(State)
        twin._solution = self._solution.copy()
        return twin

    __copy__ = copy

    def save(self, path: FilePath) -> None:
        """Write it to a file that later releases also read. No step may be open.

        Args:
            path: The file, which is replaced only by a whole new one.
        """
        with self._solution.turn:
            save(path, self._layout, SavedState.of(self._solution), None)
            self._solution.forget_factor()

    @classmethod
    def load(cls, path: FilePath, model: Model) -> State:
        """The state that was saved.

        Args:
            path: A file that `State.save` or a `Checkpoint` wrote.
            model: The model that it was saved from, whose nodes and members may have been added in any order.
        """
        state = cls(model)
        history, ledger, by_hand = load_state(path, state._layout)
        state._solution = Solution(model, state._layout, History(history), ledger, by_hand)
        return state

    def to_paraview(self, path: FilePath) -> None:
        """Write the motions and reactions of the nodes, and the members' end forces. It needs the extra `paraview`.

        Args:
            path: A file that ends in .vtu.
        """
        _paraview.write_grid(path, self._layout.given, *_paraview.fields(self, self._is_dynamic))

    def commit(self) -> None:
        """Accept the step that `SolStrat.increment` opened. It must have converged."""
        solution = self._solution
        with solution.turn:
            if solution.history.on_trial and not (solution.path and solution.path.converged):
                raise ConvergenceError(
                    f"the step has not converged (its error is {self.error:.2g}); iterate further, or revert"
                )
            solution.history.commit()

    def revert(self) -> None:
        """Give up the step that `SolStrat.increment` opened."""
        with self._solution.turn:
            self._solution.history.revert()

    def remove(self, name: Name) -> None:
        """Take off the loads of a named loading.

        The structure answers in the next run: gradually before a static one, suddenly in a transient one.

        Args:
            name: The name that the `Loading` was given.
        """
        with self._solution.turn:
            ledger = self._solution.closed_ledger()
            ledger.remove(name, self._layout)
            self._solution.adopt(ledger)

    def rebase(self, model: Model) -> State:
        """Move this state to an edited model, or to another, and return it. History carries over by name.

        New members are born free of stress. Loads leave with their node or member. The structure answers in
        the next run, as it does after `remove`.

        Args:
            model: The model that it is to be a state of.
        """
        with self._solution.turn:
            self._solution.rebase(instance(Model)("rebase: the model", model))
        return self

    def __repr__(self) -> str:
        return f"<State of {self._layout.given!r}, at time or load factor {self.time:g}>"

    def _sheets(self) -> list[Sheet]:
        model = self._layout.given
        dofs = model.dofs[:6]
        nodes = ((node, *(self.displacement(node, dof) for dof in dofs)) for node in model.nodes)
        members = ((name, " ".join(f"{q:.6g}" for q in self.basic_forces(name))) for name in model.members)
        return [(("node", *dofs), nodes), (("member", "basic forces"), members)]

    # What Results asks for

    @property
    def _layout(self) -> Layout:
        return self._solution.layout

    @property
    def _held(self) -> frozenset[int]:
        return self._solution.held

    def _take(self, entries: Indices, what: str, option: Option) -> Array:
        return self._solution.history.current[entries]

    def _scalar(self, entry: int) -> float:
        return self._solution.history.current.item(entry)

    def _nodal(self, vector: Nodal, node: Name, dof: str) -> float:
        solution = self._solution
        return solution.history.current.item(solution.layout.nodal(vector).start + solution.layout.dof(node, dof))

    @property
    def _is_dynamic(self) -> bool:
        return bool(self._solution.history.current[self._layout.nodal(Nodal.VELOCITY)].any())

    def _value(self, values: Array) -> float:
        return float(values)

    def _loads(self) -> tuple[list[Varying], list[Varying]]:
        acting = self._solution.ledger.acting()
        return acting, acting


def solution_of(item: str, state: State) -> Solution:
    """The way from a user's State to what an analysis works on. It refuses anything else, as `item`."""
    return instance(State)(item, state)._solution
