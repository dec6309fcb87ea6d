"""The commands that ask about the model and its state."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import fekernel as fk
from fekernel._base._types import Array
from fekernel.opensees._arguments import Arguments, OpenSeesError, find
from fekernel.opensees._loads import Load, Loads, Pattern
from fekernel.opensees._responses import Response, Results, Subject, response

Values = float | list[float]


class Queries(Loads):
    def __init__(self) -> None:
        super().__init__()
        self._modes: fk.Modes | None = None
        self._shown: tuple[fk.Post, int] | None = None  # a row that stands in for the state, after a spectrum
        self._reactions = "static"
        self._stepper: fk.Stepper | None = None  # of the run that is open

    def native(self) -> tuple[fk.Model, fk.State]:
        """The native model itself, and a copy of its state with the loads so far. Names are the tags."""
        return self._model, self._current().copy()

    def _read(self, read: Callable[[Any], Any]) -> Any:
        return read(self._shown[0])[self._shown[1]] if self._shown else read(self._current())

    def _of_node(self, node: int, dof: object, read: Callable[[Any, int, str], Any]) -> Values:
        if dof != -1:
            name = self._dof(node, dof)
            try:
                return float(self._read(lambda results: read(results, int(node), name)))
            except fk.ModelError as error:
                raise OpenSeesError(str(error)) from None
        return [self._of_node(node, number, read) for number in range(1, len(find("node", node, self._dofs)) + 1)]  # type: ignore[misc]

    def nodeDisp(self, node: int, dof: int = -1) -> Values:
        """The displacements and rotations of a node, in global axes.

        Args:
            node: The tag of the node.
            dof: Which one, from 1. With -1 it gives a list of all.
        """
        dofs = self._dofs.get(node, ()) if type(node) is int and type(dof) is int else ()
        if 0 < len(dofs) >= dof > 0 and self._state and not (self._is_stale or self._shown):  # in every script's loop
            return self._state.displacement(node, dofs[dof - 1])
        return self._of_node(node, dof, lambda results, *place: results.displacement(*place))

    def nodeVel(self, node: int, dof: int = -1) -> Values:
        """The velocities of a node, relative to the ground.

        Args:
            node: The tag of the node.
            dof: Which one, from 1. With -1 it gives a list of all.
        """
        return self._of_node(node, dof, lambda results, *place: results.velocity(*place))

    def nodeAccel(self, node: int, dof: int = -1) -> Values:
        """The accelerations of a node, relative to the ground.

        Args:
            node: The tag of the node.
            dof: Which one, from 1. With -1 it gives a list of all.
        """
        return self._of_node(node, dof, lambda results, *place: results.acceleration(*place))

    def reactions(self, *words: object) -> None:
        """Say whether `nodeReaction` includes the forces of damping: `reactions('-dynamic', '-rayleigh')`.

        With either option it does, and with neither it does not. Reactions are always current, even without this call.
        """
        with Arguments("reactions", words) as a:
            self._reactions = ["static", *a.options("-dynamic", "-rayleigh")][-1]

    def _reaction(self, results: Results, node: int, dof: str, with_damping: bool) -> Any:
        reaction = results.restraint(node, dof)
        is_held = self._dofs[node].index(dof) + 1 in self._fixed.get(node, ()) or np.any(reaction)
        return reaction if with_damping or not is_held else reaction - results.damping_force(node, dof)

    def nodeReaction(self, node: int, dof: int = -1) -> Values:
        """The forces that its supports and ties put on a node, in global axes. See `reactions` for damping.

        Args:
            node: The tag of the node.
            dof: Which one, from 1. With -1 it gives a list of all.
        """
        with_damping = self._reactions != "static" or self._shown is not None
        return self._of_node(node, dof, partial(self._reaction, with_damping=with_damping))

    def nodeUnbalance(self, node: int, dof: int = -1) -> Values:
        """As in OpenSees, the load on a node: the sum of each `load` there times the factor of its pattern.

        Args:
            node: The tag of the node.
            dof: Which one, from 1. With -1 it gives a list of all.
        """
        total = np.zeros(len(find("node", node, self._dofs)))
        for pattern in self._patterns.values():
            for load in pattern.loads:
                total += self._factor(pattern) * np.array(load.data) if (load.class_tag, load.on) == (0, node) else 0
        return self._pick(total, dof)

    def _factor(self, pattern: Pattern) -> float:
        return pattern.factor(self._time) if self._stepper else pattern.reached

    def nodeMass(self, node: int, dof: int = -1) -> Values:
        """The masses that `node` or `mass` has put on a node, without those of the elements.

        Args:
            node: The tag of the node.
            dof: Which one, from 1. With -1 it gives a list of all.
        """
        masses = self._model.masses
        return self._pick(np.array([masses.get((node, each), 0.0) for each in find("node", node, self._dofs)]), dof)

    def nodeCoord(self, node: int, dim: int | str = -1) -> Values:
        """The coordinates of a node, before it moved.

        Args:
            node: The tag of the node.
            dim: Which one, from 1, or "X", "Y" or "Z". With -1 it gives a list of all.
        """
        find("node", node, self._dofs)
        return self._pick(
            np.array(self._model.nodes[node]),
            {"X": 1, "Y": 2, "Z": 3}.get(dim.upper(), dim) if isinstance(dim, str) else dim,
        )

    def nodeEigenvector(self, node: int, mode: int, dof: int = -1) -> Values:
        """The shape at a node of a mode that `eigen` has found.

        Args:
            node: The tag of the node.
            mode: The number of the mode, from 1 for the lowest.
            dof: Which one, from 1. With -1 it gives a list of all.
        """
        return self._pick(self._eigenvector(node, mode), dof)

    def _eigenvector(self, node: int, mode: int) -> Array:
        if self._modes is None or mode not in range(1, len(self._modes) + 1):
            raise OpenSeesError(f"eigen has not found a mode {mode!r}")
        return np.array([self._modes.shape(node, dof)[int(mode) - 1] for dof in find("node", node, self._dofs)])

    @staticmethod
    def _pick(values: Array, number: object) -> Values:
        if number == -1:
            return values.tolist()  # type: ignore[no-any-return]
        if number not in range(1, values.size + 1):
            raise OpenSeesError(f"there are the components 1 to {values.size}, not {number!r}")
        return float(values[int(number) - 1])  # type: ignore[call-overload]

    def _response(self, a: Arguments, tag: int) -> Response:
        part = find("element", tag, self._parts)
        i, j = (len(self._dofs[node]) for node in self._ends[tag])
        return response(a, Subject(tag, part, self._model.members[tag], self._model.ndm, (i, j)))

    def eleResponse(self, *words: object) -> list[float]:
        """A response of an element, in OpenSees's order and signs: `eleResponse(element, response, ...)`.

        - 'force' or 'globalForce', 'localForce', and 'basicForce' or 'axialForce'.
        - 'basicDeformation', 'deformation', 'chordRotation' or 'chordDeformation', which are the same.
        - 'plasticDeformation' or 'plasticRotation'.
        - 'integrationPoints' and 'integrationWeights', as lengths.
        - 'xaxis', 'yaxis' and 'zaxis', or 'xlocal' and so on, and 'offsets'.
        - `'section'[, number], 'force'` or `'deformation'`. Without a number it gives every section in turn.
        - `'section', number, 'fiber', y, z[, matTag], what`, for the nearest fibre. One number in place of y and z is
          that of the fibre, from 0.
        - `'material'[, number], what`, for a truss or a `zeroLength`.

        There `what` is 'stress', 'strain' or 'stressStrain'.
        """
        with Arguments("eleResponse", words) as a:
            return self._read(self._response(a, a.integer("the tag of the element")).read).tolist()  # type: ignore[no-any-return]

    def eleForce(self, element: int, dof: int = -1) -> Values:
        """The forces of its nodes on an element, in global axes: those at i, then those at j.

        Args:
            element: The tag of the element.
            dof: Which one, from 1 through both ends. With -1 it gives a list of all.
        """
        return self._pick(np.array(self.eleResponse(element, "force")), dof)

    def basicForce(self, element: int) -> list[float]:
        """The basic forces of an element, such as N, Mi and Mj. A beam's axial force and torque are those at end j.

        Args:
            element: The tag of the element.
        """
        return self.eleResponse(element, "basicForce")

    def basicDeformation(self, element: int) -> list[float]:
        """The basic deformations of an element, such as its elongation and the rotations of its ends from the chord.

        Args:
            element: The tag of the element.
        """
        return self.eleResponse(element, "basicDeformation")

    def sectionForce(self, element: int, section: int, dof: int = -1) -> Values:
        """The resultants of a section, in OpenSees's order, such as P and Mz.

        Args:
            element: The tag of the element.
            section: Its number, from 1 at end i.
            dof: Which resultant, from 1. With -1 it gives a list of all.
        """
        return self._pick(np.array(self.eleResponse(element, "section", section, "force")), dof)

    def sectionDeformation(self, element: int, section: int, dof: int = -1) -> Values:
        """The deformations of a section, such as its axial strain and its curvature, in the order of `sectionForce`.

        Args:
            element: The tag of the element.
            section: Its number, from 1 at end i.
            dof: Which deformation, from 1. With -1 it gives a list of all.
        """
        return self._pick(np.array(self.eleResponse(element, "section", section, "deformation")), dof)

    def sectionLocation(self, element: int, section: int = -1) -> Values:
        """The distance of a section from end i of its element.

        Args:
            element: The tag of the element.
            section: Its number, from 1 at end i. With -1 it gives a list of all.
        """
        return self._pick(np.array(self.eleResponse(element, "integrationPoints")), section)

    def eleNodes(self, element: int) -> list[int]:
        """The tags of the nodes i and j of an element.

        Args:
            element: The tag of the element.
        """
        return list(find("element", element, self._ends))

    def eleType(self, element: int) -> str:
        """OpenSees's name for the class of an element, such as "ElasticBeam2d".

        Args:
            element: The tag of the element.
        """
        return find("element", element, self._parts).type

    def getEleClassTags(self, element: int | None = None) -> list[int]:
        """OpenSees's numbers for the classes of the elements, in the order of `getEleTags`.

        Args:
            element: The tag of the only one that is wanted. By default all are.
        """
        return [
            find("element", tag, self._parts).class_tag for tag in (self.getEleTags() if element is None else [element])
        ]

    def getEleTags(self) -> list[int]:
        """The tags of the elements, in rising order."""
        return sorted(self._parts)

    def getNodeTags(self) -> list[int]:
        """The tags of the nodes, in rising order."""
        return sorted(self._dofs)

    def getNDM(self, node: int | None = None) -> list[int]:
        """The number of dimensions, in a list of one.

        Args:
            node: It is ignored, since all nodes have the same.
        """
        return [self._model.ndm]

    def getNDF(self, node: int | None = None) -> list[int]:
        """The number of dofs of a node, in a list of one.

        Args:
            node: The tag of the node. Without it, the number is that which `model` last set.
        """
        return [self._ndf if node is None else len(find("node", node, self._dofs))]

    def nodeBounds(self) -> list[float]:
        """The least x, y and z, then the greatest, of a box that holds the nodes and the origin."""
        points = np.array([(0.0,) * 3] + [(*self._model.nodes[node], 0, 0)[:3] for node in self._dofs])
        return [*points.min(axis=0).tolist(), *points.max(axis=0).tolist()]

    def getFixedNodes(self) -> list[int]:
        """The tags of the nodes that have a `fix`, in rising order. An `sp` does not count."""
        return sorted(node for node, dofs in self._fixed.items() if dofs)

    def getFixedDOFs(self, node: int) -> list[int]:
        """The numbers of the dofs of a node that have a `fix`, from 1. An `sp` does not count.

        Args:
            node: The tag of the node.
        """
        find("node", node, self._dofs)
        return sorted(self._fixed.get(node, ()))

    def getConstrainedNodes(self, retained: int | None = None) -> list[int]:
        """The tags of the nodes that follow another by `equalDOF`, `rigidLink` or `rigidDiaphragm`, in rising order.

        Args:
            retained: The tag of a node, for only those that follow it.
        """
        return sorted(node for node, others in self._retained.items() if retained is None or retained in others)

    def getRetainedNodes(self, constrained: int | None = None) -> list[int]:
        """The tags of the nodes that another follows by `equalDOF`, `rigidLink` or `rigidDiaphragm`, in rising order.

        Args:
            constrained: The tag of a node, for only those that it follows.
        """
        return sorted(
            {other for node, others in self._retained.items() if constrained in (None, node) for other in others}
        )

    def getTime(self) -> float:
        """The time that the patterns follow. In a static analysis it stands for the load factor."""
        return self._time

    def getPatterns(self) -> list[int]:
        """The tags of the patterns, in rising order."""
        return sorted(self._patterns)

    def getLoadFactor(self, pattern: int) -> float:
        """The factor that a pattern had in the last step. Before its first, that is zero.

        Args:
            pattern: The tag of the pattern.
        """
        return self._factor(find("pattern", pattern, self._patterns))

    def _loads_of(self, pattern: int | None, on_members: bool) -> list[Load]:
        patterns = [
            find("pattern", tag, self._patterns) for tag in (self.getPatterns() if pattern is None else [pattern])
        ]
        return [load for each in patterns for load in each.loads if bool(load.class_tag) == on_members]

    def getEleLoadTags(self, pattern: int | None = None) -> list[int]:
        """The tag of the element under each load from `eleLoad`, pattern by pattern, in the order given.

        Args:
            pattern: The tag of the only pattern that is wanted. By default all are.
        """
        return [load.on for load in self._loads_of(pattern, True)]

    def getEleLoadClassTags(self, pattern: int | None = None) -> list[int]:
        """OpenSees's number for the kind of each load of `getEleLoadTags`.

        In the plane and in space, a uniform load is 3 and 5, a partial or trapezoidal one 12 and 121, and a point load
        4 and 6. A temperature is 8.

        Args:
            pattern: The tag of the only pattern that is wanted. By default all are.
        """
        return [load.class_tag for load in self._loads_of(pattern, True)]

    def getEleLoadData(self, pattern: int | None = None) -> list[float]:
        """The values of the loads of `getEleLoadTags` for a factor of 1, in one flat list, in OpenSees's order.

        Args:
            pattern: The tag of the only pattern that is wanted. By default all are.
        """
        return [value for load in self._loads_of(pattern, True) for value in load.data]

    def getNodeLoadTags(self, pattern: int | None = None) -> list[int]:
        """The tag of the node under each `load`, pattern by pattern, in the order given.

        Args:
            pattern: The tag of the only pattern that is wanted. By default all are.
        """
        return [load.on for load in self._loads_of(pattern, False)]

    def getNodeLoadData(self, pattern: int | None = None) -> list[float]:
        """The values of the loads of `getNodeLoadTags` for a factor of 1, in one flat list, with one for each dof.

        Args:
            pattern: The tag of the only pattern that is wanted. By default all are.
        """
        return [value for load in self._loads_of(pattern, False) for value in load.data]

    def printModel(self, *words: object) -> None:
        """Print the nodes with their displacements, and the elements with their forces, in words of our own.

        In `printModel('-file', path, '-node', *tags, '-ele', *tags)`, the file takes the place of the screen. '-node'
        and '-ele' choose what is printed, and without tags mean all of their kind. `'-flag', number` is ignored.
        """
        with Arguments("printModel", words) as a:
            file = None
            chosen: dict[str, list[int]] = {}
            for option in a.options("-file", "-node", "-ele", "-flag"):
                if option == "-file":
                    file = a.text(option)
                elif option == "-flag":
                    a.integer(option)
                    chosen.update(dict.fromkeys(list(chosen)[-1:], a.all_integers("a tag")))
                else:
                    chosen[option] = a.all_integers("a tag")
            nodes, elements = (
                chosen.get(option) or (everything if option in chosen or not chosen else [])
                for option, everything in [("-node", self.getNodeTags()), ("-ele", self.getEleTags())]
            )
            lines = [f"node {tag} at {self.nodeCoord(tag)}: displacements {self.nodeDisp(tag)}" for tag in nodes]
            lines += [
                f"{self.eleType(tag)} {tag} on nodes {self.eleNodes(tag)}: forces {self.eleForce(tag)}"
                for tag in elements
            ]
            show("\n".join(lines), file)


def show(text: str, file: str | None) -> None:
    if file is None:
        print(text)
        return
    try:
        Path(file).write_text(text + "\n")
    except (OSError, ValueError) as error:
        raise OpenSeesError(f"{file}: {getattr(error, 'strerror', error)}") from None
