"""Poses a plane problem once, for any case of `element_cases`.

The problem has the dofs x, y and r. In space it lies in the global x-y plane if its beams bend about their z, and in
the x-z plane if about their y. The other axis is three times as stiff, so that a mix-up of the two shows.
"""

import contextlib
import io
import math
from functools import cache
from typing import NamedTuple

import numpy as np
from catalogue import NEVER, VARIANTS, M, S
from element_cases import elastic, rectangle

import fekernel as fk
from fekernel.opensees import OpenSees

DOFS = "ux", "uy", "uz", "rx", "ry", "rz"
FORCES = "fx", "fy", "fz", "mx", "my", "mz"
CODES = {1: [0], 2: [0, 1, 5], 3: range(6)}
TRANSFORMATIONS = {"linear": "Linear", "pdelta": "PDelta", "corotational": "Corotational"}


class AnalyzeFailed(Exception):
    """analyze returned a negative code; the message is what it printed."""


class Properties(NamedTuple):
    elastic: dict
    section: S.Section
    Mp: float
    release: str | None
    end_springs: tuple


# Elements are immutable, and making one takes as long as solving its model.


@cache
def _section(fibres, GJ):
    laws, y, z, area = zip(*fibres, strict=True)
    return S.Fibre([law.material for law in laws], y, area, z, GJ=GJ)


@cache
def _beam(kind, constants, *others):
    return VARIANTS[kind].make(Properties(dict(constants), *others))


@cache
def _link(kind, law):
    return VARIANTS[kind].make(law.material, _section(tuple(rectangle(law, 1, 1)), 1.0))


def frame(case, *arguments, **options):
    return (Script if case.is_script else Native)(case, *arguments, **options)


def line(case, length, n=1, *, supports=("xyr", ""), angle=0.0, **options):
    """Nodes 0 to n, and members 1 to n."""
    f = frame(case, **options)
    for node in range(n + 1):
        f.node(node, *length * node / n * np.array([math.cos(angle), math.sin(angle)]))
        if node:
            f.beam(node, node - 1, node)
    for node, dofs in zip((0, n), supports, strict=True):
        if dofs:
            f.fix(node, dofs)
    return f


def span(*arguments, **options):
    return line(*arguments, supports=("xy", "y"), **options)


def one_link(case, law, **options):
    """Node 1 is free along x."""
    f = frame(case)
    f.node(0, 0, 0)
    f.node(1, float(case.variant.is_bar), 0)
    f.link(1, 0, 1, law, **options)
    f.fix(0, "xyr")
    f.fix(1, "yr")
    return f


class Frame:
    def __init__(self, case, E=1.0, A=1.0, I=1.0, *, Mp=NEVER, fibres=None, turn=None):
        self.case, self.Mp, self.points, self.codes = case, Mp, {}, list(CODES[case.ndm])
        basis = np.eye(3) if case.about == "z" else np.array([[1, 0, 0], [0, 0, -1], [0, 1, 0]])
        self.basis = basis if turn is None else turn @ basis
        inertias = {"I": I, "Iy": 3 * I} if case.about == "z" else {"I": 3 * I, "Iy": I}
        self.elastic = {"E": E, "A": A} | (inertias | {"G": E / 2, "J": 2 * I} if case.ndm == 3 else {"I": I})
        self.GJ, self.stiff_spring = E * I, 1e9 * E * math.sqrt(A * I)
        if fibres is None:
            law, y = elastic(E), math.sqrt(I / A)
            fibres = [(law, a * y, b * y * math.sqrt(3), A / 4) for a in (-1, 1) for b in (-1, 1)]
        self.fibres = fibres if case.about == "z" else [(law, z, y, area) for law, y, z, area in fibres]

    def _vector(self, x, y, r):
        return np.r_[self.basis @ [x, y, 0], r * self.basis[:, 2]][self.codes]

    def _in_plane(self, values):
        full = np.zeros(6)
        full[self.codes] = values
        return np.array([*full[:3] @ self.basis[:, :2], full[3:] @ self.basis[:, 2]])

    def _place(self, node, x, y):
        self.points[node] = np.array([x, y], float)
        return (self.basis @ [x, y, 0])[: self.case.ndm].tolist()

    def _flags(self, dofs, others=True):
        """A support also holds what leads out of the plane."""
        free = self._vector(*(dof not in dofs for dof in "xyr"))
        return [not each for each in free] if others else list(self._vector(*(dof in dofs for dof in "xyr")) != 0)

    def _y_and_z(self, chord):
        across, normal = self.basis @ [-chord[1], chord[0], 0], self.basis[:, 2]
        return (across, normal) if self.case.about == "z" else (-normal, across)

    def name(self, dof):
        """The global name of x, y or r."""
        return DOFS[self.codes[self._flags(dof, others=False).index(True)]]

    def along(self, member, points):
        """x, the moment, and the displacements along x and y."""
        diagram = self.state.along(member, points)
        if self.case.ndm == 2:
            return diagram.x, diagram.M, diagram.ux, diagram.uy
        moment = diagram.Mz if self.case.about == "z" else -diagram.My
        return diagram.x, moment, *self.basis.T[:2] @ [diagram.ux, diagram.uy, diagram.uz]


class Native(Frame):
    def __init__(self, case, *arguments, **options):
        super().__init__(case, *arguments, **options)
        self.model, self.loading, self._state = fk.Model(case.ndm), fk.Loading(), None
        self.dofs = [DOFS[code] for code in self.codes]

    @property
    def state(self):
        self._state = self._state or fk.State(self.model)
        return self._state

    def _named(self, flags):
        return [dof for dof, flag in zip(self.dofs, flags, strict=True) if flag]

    def section(self, fibres):
        return _section(tuple(fibres), self.GJ)

    def node(self, node, x, y):
        self.model.add_node(node, *self._place(node, x, y))

    def fix(self, node, dofs):
        if held := self._named(self._flags(dofs)):  # none would mean all
            self.model.fix(node, *held)

    def tie(self, first, second, dofs, others=True):
        self.model.tie(first, second, *self._named(self._flags(dofs, others)))

    def mass(self, node, dof, mass):
        self.model.add_mass(node, **{self.name(dof): mass})

    def element(self, release=None):
        spring = M.Elastic(self.stiff_spring) if self.Mp == NEVER else M.Bilinear(self.stiff_spring, self.Mp)
        springs = tuple(None if release == end else spring for end in "ij")
        section = self.section(self.fibres) if self.case.variant.of_fibres else None
        return _beam(self.case.kind, tuple(self.elastic.items()), section, self.Mp, release, springs)

    def beam(self, tag, i, j, release=None, element=None):
        y_axis = self._y_and_z(self.points[j] - self.points[i])[0] if self.case.ndm == 3 else None
        self.model.add_element(tag, element or self.element(release), i, j, geometry=self.case.geometry, y_axis=y_axis)

    def link(self, tag, i, j, law):
        self.model.add_element(tag, _link(self.case.kind, law), i, j, geometry=self.case.geometry)

    def nodal(self, node, x=0, y=0, r=0):
        forces = zip(self.codes, self._vector(x, y, r), strict=True)
        self.loading.nodal(node, **{FORCES[code]: force for code, force in forces})

    def distributed(self, member, first, last):
        self.loading.distributed(member, **{"wy" if self.case.about == "z" else "wz": (first, last)})

    def point(self, member, at, force):
        self.loading.point(member, at, **{"fy" if self.case.about == "z" else "fz": force})

    def couple(self, member, at, moment):
        self.loading.point(member, at, **({"mz": moment} if self.case.about == "z" else {"my": -moment}))

    def _take_loading(self):
        loading, self.loading = self.loading, fk.Loading()
        return loading

    def solve(self, steps=1, criterion="force"):
        fk.static(self.state, self._take_loading(), fk.SolStrat(fk.LoadControl(1 / steps), criterion=criterion))

    def push(self, node, dof, step, steps):
        """The load factor after each step."""
        control = fk.DisplacementControl(node, self.name(dof), step=step, to=step * steps)
        return fk.static(self.state, self._take_loading(), fk.SolStrat(control)).load_factor[1:]

    def shake(self, node, dof, dt, steps, **damping):
        """The displacement after each step. The loads come at once."""
        damping = fk.Rayleigh(**damping) if damping else None
        post = fk.transient(self.state, self._take_loading(), dt=dt, duration=steps * dt, damping=damping)
        return post.displacement(node, self.name(dof))[1:]

    def eigen(self, n, node, dof):
        modes = fk.modes(self.state, n)
        return modes.omega**2, modes.shape(node, self.name(dof))

    def motion(self, node):
        return self._in_plane([self.state.displacement(node, dof) for dof in self.dofs])

    def reaction(self, node):
        return self._in_plane([self.state.reaction(node, dof) for dof in self.dofs])

    def nodal_forces(self, member):
        return np.array([self._in_plane(end[: len(self.codes)]) for end in self.state.nodal_forces(member)])

    def axial_force(self, member):
        return self.state.basic_forces(member)[0]


class Script(Frame):
    def __init__(self, case, *arguments, **options):
        super().__init__(case, *arguments, **options)
        self.ops, self._loads, self._laws, self._patterns, self._tags = OpenSees(), [], {}, 0, iter(range(100, 10**6))
        self.ops.model("basic", "-ndm", case.ndm)
        self._integration = None

    @property
    def state(self):
        return self.ops.native()[1]

    @property
    def model(self):
        return self.ops.native()[0]

    def _number(self, dof):
        return self._flags(dof, others=False).index(True) + 1

    def material(self, law):
        if law.words not in self._laws:
            self._laws[law.words] = next(self._tags)
            self.ops.uniaxialMaterial(law.words[0], self._laws[law.words], *law.words[1:])
        return self._laws[law.words]

    def section(self, fibres):
        self.ops.section("Fiber", tag := next(self._tags), "-GJ", self.GJ)
        for law, y, z, area in fibres:
            self.ops.fiber(y, z, area, self.material(law))
        return tag

    def unit_section(self, law):
        return self.section(rectangle(law, 1, 1))

    def integration(self, rule, n):
        """All beams share one rule, and its section."""
        if self._integration is None:
            self._integration = next(self._tags)
            self.ops.beamIntegration(rule, self._integration, self.section(self.fibres), n)
        return self._integration

    def node(self, node, x, y):
        self.ops.node(node, *self._place(node, x, y))

    def fix(self, node, dofs):
        self.ops.fix(node, *self._flags(dofs))

    def tie(self, first, second, dofs, others=True):
        self.ops.equalDOF(first, second, *np.flatnonzero(self._flags(dofs, others)) + 1)

    def mass(self, node, dof, mass):
        self.ops.mass(node, *np.multiply(mass, self._flags(dof, others=False)))

    def beam(self, tag, i, j, release=None, toward_z=None):
        ops, kind, space = self.ops, self.case.kind, self.case.ndm == 3
        toward_z = toward_z or self._y_and_z(self.points[j] - self.points[i])[1].tolist() * space
        ops.geomTransf(TRANSFORMATIONS[self.case.geometry], placed := next(self._tags), *toward_z)
        released = [f"-release{self.case.about * space}", " ij".index(release)] if release else []
        ops.element(kind, tag, i, j, *self.case.variant.make(self, placed), *released)

    def link(self, tag, i, j, law, options=()):
        self.ops.element(self.case.kind, tag, i, j, *self.case.variant.make(self, law), *options)

    def nodal(self, node, x=0, y=0, r=0):
        self._loads.append((self.ops.load, node, *self._vector(x, y, r)))

    def _across(self, value):
        return [value] if self.case.ndm == 2 else [value, 0] if self.case.about == "z" else [0, value]

    def distributed(self, member, first, last):
        values = *self._across(first), 0, 0, 1, *self._across(last), 0
        self._loads.append((self.ops.eleLoad, "-ele", member, "-type", "-beamUniform", *values))

    def point(self, member, at, force):
        self._loads.append((self.ops.eleLoad, "-ele", member, "-type", "-beamPoint", *self._across(force), at))

    def open_pattern(self, series="Linear"):
        self._patterns += 1
        self.ops.loadConst("-time", 0)
        self.ops.timeSeries(series, self._patterns)
        self.ops.pattern("Plain", self._patterns, self._patterns)
        loads, self._loads = self._loads, []
        for command, *words in loads:
            command(*words)

    def analyze(self, *words):
        with contextlib.redirect_stderr(io.StringIO()) as printed:
            if self.ops.analyze(*words):
                raise AnalyzeFailed(printed.getvalue())

    def solve(self, steps=1, criterion="force"):
        self.open_pattern()
        test = {"force": "NormUnbalance", "displacement": "NormDispIncr", "work": "EnergyIncr"}[criterion]
        self.ops.test(test, 1e-6, 25)
        self.ops.integrator("LoadControl", 1 / steps)
        self.ops.analysis("Static")
        self.analyze(steps)

    def push(self, node, dof, step, steps):
        self.open_pattern()
        self.ops.integrator("DisplacementControl", node, self._number(dof), step)
        self.ops.analysis("Static")
        return np.array([self.analyze(1) or self.ops.getTime() for _ in range(steps)])

    def shake(self, node, dof, dt, steps, **damping):
        self.open_pattern("Constant")
        if damping:
            self.ops.rayleigh(*(damping.get(name, 0) for name in ("mass", "current", "initial", "committed")))
        self.ops.analysis("Transient")
        number = self._number(dof)
        return np.array([self.analyze(1, dt) or self.ops.nodeDisp(node, number) for _ in range(steps)])

    def eigen(self, n, node, dof):
        values = self.ops.eigen(n)
        return np.array(values), np.array([self.ops.nodeEigenvector(node, k + 1, self._number(dof)) for k in range(n)])

    def motion(self, node):
        return self._in_plane(self.ops.nodeDisp(node))

    def reaction(self, node):
        return self._in_plane(self.ops.nodeReaction(node))

    def nodal_forces(self, member):
        return np.array([self._in_plane(end) for end in np.reshape(self.ops.eleForce(member), (2, -1))])

    def axial_force(self, member):
        return self.ops.basicForce(member)[0]
