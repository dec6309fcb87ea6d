"""The state of one script, in records by subject. Every command is a function of a `Session` and its words."""

from __future__ import annotations

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import fekernel as fk
from fekernel.materials import Material
from fekernel.opensees._arguments import Arguments, OpenSeesError, warn
from fekernel.opensees._definitions import Draft, Integration, Part, Transformation
from fekernel.opensees._patterns import Loads, Pattern
from fekernel.opensees._recorder import Recorder
from fekernel.opensees._table import Row


@dataclass
class Structure:
    """The native model and its state, and what the script said of the nodes and elements, by their tags."""

    model: fk.Model | None = None
    state: fk.State | None = None
    is_stale: bool = False  # whether the model has changed since the state was brought up to date
    ndf: int = 0  # of the nodes to come
    dofs: dict[int, tuple[str, ...]] = field(default_factory=dict)  # of each node
    fixed: dict[int, set[int]] = field(default_factory=dict)  # the numbers of each node's dofs that have a `fix`
    retained: dict[int, list[int]] = field(default_factory=dict)  # for each constrained node
    rigid_nodes: set[int] = field(default_factory=set)  # the nodes of rigid links and diaphragms
    parts: dict[int, Part] = field(default_factory=dict)
    ends: dict[int, tuple[int, int]] = field(default_factory=dict)  # the nodes of each element
    alike: dict[object, Part] = field(default_factory=dict)  # a cache of parts, by their words and their chord


@dataclass
class Definitions:
    """What elements refer to by tag."""

    materials: dict[int, Material] = field(default_factory=dict)
    moduli: dict[Material, float] = field(default_factory=dict)  # of the Elastic materials that are linear
    sections: dict[int, Draft] = field(default_factory=dict)
    open_section: int | None = None  # the one that takes fibres
    transformations: dict[int, Transformation] = field(default_factory=dict)
    integrations: dict[int, Integration] = field(default_factory=dict)


@dataclass
class Dynamics:
    modes: fk.Modes | None = None
    rayleigh: fk.Rayleigh | None = None
    modal_damping: fk.ModalDamping | None = None


@dataclass(frozen=True)
class StaticIntegrator:
    """Its `increment` is scaled by the wanted over the last number of iterations, if there are `limits` for that."""

    control: fk.Control
    increment: float
    wanted: int = 1
    limits: tuple[float, float] | None = None

    def after(self, iterations: int) -> StaticIntegrator:
        if self.limits is None:
            return self
        scaled = self.increment * self.wanted / max(iterations, 1)
        return replace(self, increment=min(max(scaled, min(self.limits)), max(self.limits)))


DEFAULT_STRATEGY = fk.SolStrat()
DEFAULT_STATIC = StaticIntegrator(fk.LoadControl(), 1.0)
DEFAULT_TRANSIENT = fk.Integrator()  # it stands for Newmark's


@dataclass
class Analysis:
    """What the script has chosen for the next `analyze`."""

    kind: str | None = None
    strategy: fk.SolStrat = DEFAULT_STRATEGY
    static: StaticIntegrator = DEFAULT_STATIC
    transient: fk.Integrator = DEFAULT_TRANSIENT


@dataclass
class Run:
    """The native run that `analyze` keeps open while nothing changes, and what the last step left."""

    stepper: fk.Stepper | None = None
    last_transient: fk.Stepper | None = None  # which knows the warnings that have been given
    opened_for: object = None  # the choices that it was opened with
    origin: float = 0.0  # the script's time at its start
    horizon: float = 0.0  # how long after that its series are sampled
    iterations: int = 0
    is_dynamic: bool = False
    shown: tuple[fk.Post, int] | None = None  # a row that queries read in place of the state, after a spectrum


@dataclass
class Output:
    recorders: dict[int, Recorder] = field(default_factory=dict)
    next_recorder: int = 0  # its tag
    reactions_with_damping: bool = False
    database: Path | None = None


@dataclass
class Registered:
    """The user's own types, by name."""

    materials: dict[str, Row[Material]] = field(default_factory=dict)
    elements: dict[str, Row[Part]] = field(default_factory=dict)


class Session:
    def __init__(self) -> None:
        self.registered = Registered()
        self.wipe()

    def wipe(self) -> None:
        self.structure = Structure()
        self.definitions = Definitions()
        self.loads = Loads()
        self.dynamics = Dynamics()
        self.analysis = Analysis()
        self.run = Run()
        self.output = Output()

    def __copy__(self) -> Session:
        """It has its own records, which share their contents with these."""
        twin = object.__new__(Session)
        for name, record in vars(self).items():
            setattr(twin, name, copy(record))
        return twin

    @property
    def model(self) -> fk.Model:
        """For reading. To change it, use `edit`."""
        model = self.structure.model
        if model is None:
            raise OpenSeesError("there is no model yet; begin with model('basic', '-ndm', ndm)")
        return model

    def interrupt(self) -> None:
        """Close the open run. Call it before changing anything that the run depends on."""
        run = self.run
        if run.stepper is not None:
            self.loads.note_what_is_carried()
        run.stepper = None
        run.shown = None

    def edit(self) -> fk.Model:
        """The model, which is about to change."""
        self.interrupt()
        self.structure.is_stale = True
        return self.model

    def current(self) -> fk.State:
        """The state, brought up to date with the model."""
        structure = self.structure
        if structure.state is None:
            structure.state = fk.State(self.model)
        elif structure.is_stale:
            structure.state.rebase(self.model)
        if structure.is_stale:
            if structure.rigid_nodes:
                self._warn_of_large_rotations()
            structure.is_stale = False
        return structure.state

    def _warn_of_large_rotations(self) -> None:
        structure = self.structure
        nodes: set[int] = set()
        for tag, part in structure.parts.items():
            if part.options.get("geometry") == "corotational":
                nodes.update(structure.ends[tag])
        nodes &= structure.rigid_nodes
        if nodes:
            warn(f"as in OpenSees, the rigid link or diaphragm at node {min(nodes)} holds only for small rotations")

    def result(self, read: Callable[..., Any], *arguments: object) -> Any:
        """`read(results, *arguments)`, for the results that queries see."""
        if self.run.shown is None:
            return read(self.current(), *arguments)
        post, row = self.run.shown
        return read(post, *arguments)[row]

    def load_factor(self, pattern: Pattern) -> float:
        """The factor of the pattern in the last step."""
        if self.run.stepper is None:
            return pattern.reached
        return pattern.factor(self.loads.time)

    def read_node(self, a: Arguments) -> int:
        """The tag of a node that exists."""
        tag = a.integer("the tag of the node")
        if tag not in self.structure.dofs:
            raise OpenSeesError(f"there is no node {tag}")
        return tag

    def read_element(self, a: Arguments) -> int:
        """The tag of an element that exists."""
        tag = a.integer("the tag of the element")
        if tag not in self.structure.parts:
            raise OpenSeesError(f"there is no element {tag}")
        return tag

    def read_material(self, a: Arguments) -> Material:
        return a.tagged("material", self.definitions.materials)

    def read_section(self, a: Arguments) -> Draft:
        return a.tagged("section", self.definitions.sections)

    def read_direction(self, a: Arguments) -> str:
        """The native name of a global translation, from its number."""
        return self.model.dofs[a.numbered("direction", range(1, self.model.ndm + 1)) - 1]

    def dof(self, node: int, number: int) -> str:
        """The native name of a node's dof, from its number."""
        dofs = self.structure.dofs.get(node)
        if dofs is None:
            raise OpenSeesError(f"there is no node {node}")
        if not 1 <= number <= len(dofs):
            raise OpenSeesError(f"node {node} has the dofs 1 to {len(dofs)}, not {number!r}")
        return dofs[number - 1]

    def is_fixed(self, node: int, dof: str) -> bool:
        """Whether it has a `fix`. An `sp` does not count."""
        structure = self.structure
        return structure.dofs[node].index(dof) + 1 in structure.fixed.get(node, ())
