"""Random small yielding frames give the same results however they are described, and are in equilibrium."""

from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

import fekernel as fk

M, S, E = fk.materials, fk.sections, fk.elements
DOFS, FORCES = ("ux", "uy", "uz", "rx", "ry", "rz"), ("fx", "fy", "fz", "mx", "my", "mz")
USED = {2: (0, 1, 5), 3: range(6)}
KINDS = ["force", "displacement", "hinged", "spring", "elastic", "beam-column"]
GEOMETRIES = ["linear", "pdelta", "corotational"]
TOLERANCE = 1e-10  # of the iterations; results must agree to AGREEMENT of the largest of their kind
AGREEMENT = 1e-7

seeds = st.integers(0, 2**32 - 1)
few = settings(max_examples=settings().max_examples // 4)


@dataclass(frozen=True)
class Frame:
    """Two or three columns, beams between their heads and a brace, out of square. Steel, in kN, m and s."""

    ndm: int
    seed: int
    members: tuple  # of a kind and a geometry, used in turn


@dataclass(frozen=True)
class View:
    """How it is described: the numbers for a metre, a kN and a second, a seed for order and names, and a turn."""

    length: float = 1.0
    force: float = 1.0
    time: float = 1.0
    shuffle: int | None = None
    turn: tuple = (0.0, 0.0, 0.0)


def frames(ndm, geometries=GEOMETRIES):
    member = st.tuples(st.sampled_from(KINDS), st.sampled_from(geometries))
    return st.builds(Frame, st.just(ndm), seeds, st.tuples(*[member] * 4))


def element(kind, geometry, ndm, m, kN):
    modulus, fy = 2e8 * kN / m**2, 2.5e5 * kN / m**2
    elastic = {"E": modulus, "A": 0.02 * m**2, "I": 7e-5 * m**4}
    elastic |= {"Iy": 4e-5 * m**4, "G": 0.4 * modulus, "J": 5e-5 * m**4} if ndm == 3 else {}
    steel = (M.MenegottoPinto if kind == "force" else M.Bilinear)(modulus, fy, 0.1)
    section = S.rectangle(steel, d=0.18 * m, b=0.12 * m, layers=4, across=3, G=0.4 * modulus)
    match kind:
        case "force":
            return E.ForceBeam(section, 4)
        case "displacement":
            return E.DisplacementBeam(section, 3)
        case "hinged" if ndm == 3:
            return E.BiaxialHingeBeam(**elastic, Np=4000 * kN, Mp=120 * kN * m, Mpy=90 * kN * m, gamma=0.1)
        case "hinged":
            return E.TwoComponentBeam(**elastic, Mp=120 * kN * m, gamma=0.1)
        case "spring":
            return E.SpringBeam(**elastic, springs=M.Bilinear(1e5 * kN * m, 100 * kN * m, 0.05))
        case "brace":
            return E.Truss(steel, 2e-4 * m**2)
    return E.ElasticBeam(**elastic, stability="exact" if kind == "beam-column" and geometry != "linear" else None)


class Built:
    """The model of a frame in a view. What it is asked comes back in the frame's own names, axes and units."""

    def __init__(self, frame, view):
        random, ndm, m, kN = np.random.default_rng(frame.seed), frame.ndm, view.length, view.force
        self.ndm, self.view, self.turn = ndm, view, Rotation.from_rotvec(view.turn).as_matrix()
        flat = np.array([1, 1, ndm == 3])
        feet = np.array([(0, 0, 0), (5, 0, 0), (2, 0, 4) if ndm == 3 else (9, 0, 0)][: random.integers(2, 4)])
        n = len(feet)
        self.points = np.r_[feet, feet + np.array([0, 3, 0])] + random.uniform(-0.4, 0.4, (2 * n, 3)) * flat
        self.feet, self.heads = range(n), range(n, 2 * n)
        self.ends = [(k, n + k) for k in range(n)] + [(k, k + 1) for k in self.heads[:-1]] + [(0, n + 1)]
        kinds = [frame.members[k % 4] for k in range(len(self.ends) - 1)] + [("brace", frame.members[0][1])]
        sides = np.cross([self.points[j] - self.points[i] for i, j in self.ends], random.normal(size=(2 * n, 3)))
        self.loads = random.uniform(-1, 1, (n, 6)) * [25, 100, 25, 20, 20, 20] + [
            180 if ndm == 2 else 90,
            -100,
            0,
            0,
            0,
            0,
        ]
        self.loads *= [k in USED[ndm] for k in range(6)]
        self.span, self.weight = n, random.uniform(-15, 15, 3) * flat
        masses, kicks = random.uniform(2, 6, n), random.uniform(-1, 1, (n, 3)) * flat

        self.nodes, self.members = list(range(2 * n)), list(range(2 * n))
        node_order, member_order = range(2 * n), range(2 * n)
        if view.shuffle is not None:
            mix = np.random.default_rng(view.shuffle).permutation
            self.nodes, self.members = ([k if k % 2 else f"n{k}" for k in mix(99)[: 2 * n].tolist()] for _ in range(2))
            node_order, member_order = mix(2 * n), mix(2 * n)

        self.model, self.loading, self.kick = fk.Model(ndm), fk.Loading(), fk.Loading()
        for k in node_order:
            node = self.nodes[k]
            self.model.add_node(node, *(m * self.turn @ self.points[k])[:ndm])
            if k in self.feet:
                self.model.fix(node)
                continue
            self.model.add_mass(node, **dict.fromkeys(DOFS[:ndm], masses[k - n] * kN * view.time**2 / m))
            load = np.r_[self.turn @ self.loads[k - n, :3], m * self.turn @ self.loads[k - n, 3:]] * kN
            self.loading.nodal(node, **{FORCES[c]: load[c] for c in USED[ndm]})
            self.kick.velocity(node, **self.components(DOFS, kicks[k - n] * m / view.time))
        for k in member_order:
            (kind, geometry), ends = kinds[k], [self.nodes[end] for end in self.ends[k]]
            axes = {"y_axis": self.turn @ sides[k]} if ndm == 3 else {}
            self.model.add_element(
                self.members[k], element(kind, geometry, ndm, m, kN), *ends, geometry=geometry, **axes
            )
        weight = self.components(("wx", "wy", "wz"), self.weight * kN / m)
        self.loading.uniform(self.members[self.span], axes="global", **weight)

    def components(self, names, vector):
        return dict(zip(names[: self.ndm], self.turn @ vector, strict=False))

    def vectors(self, ask, nodes):
        """For each node, those along and those about the axes."""
        values = np.zeros((len(nodes), 6))
        values[:, USED[self.ndm]] = [[ask(self.nodes[k], DOFS[c]) for c in USED[self.ndm]] for k in nodes]
        return values[:, :3] @ self.turn, values[:, 3:] @ self.turn

    def read(self, state):
        m, kN = self.view.length, self.view.force
        moves, turns = self.vectors(state.displacement, self.heads)
        forces, moments = self.vectors(state.reaction, self.feet)
        basic = [state.basic_forces(name) / kN for name in self.members]
        return {
            "displacements": np.r_[moves / m, turns],
            "reactions": np.r_[forces, moments / m] / kN,
            "member forces": np.concatenate([np.r_[q[0], q[1:] / m] for q in basic]),
        }

    def static(self):
        state = fk.State(self.model)
        fk.static(state, self.loading, fk.SolStrat(fk.LoadControl(0.125), tolerance=TOLERANCE))
        return state


def results(frame, view):
    built = Built(frame, view)
    state = built.static()
    found = {f"static {key}": value for key, value in built.read(state).items()}
    found["periods"] = fk.modes(state, 3).periods / view.time
    damping = fk.Rayleigh(mass=0.5 / view.time, initial=1e-3 * view.time)
    strategy, dt = fk.SolStrat(tolerance=TOLERANCE), 0.005 * view.time
    fk.transient(state, built.kick, strategy, dt=dt, duration=10 * dt, damping=damping)
    return found | {f"transient {key}": value for key, value in built.read(state).items()}


def assert_same(frame, view):
    expected, found = results(frame, View()), results(frame, view)
    for key, values in expected.items():
        assert_allclose(found[key], values, rtol=0, atol=AGREEMENT * abs(values).max(), err_msg=key)


def decades(n):
    return st.integers(-10 * n, 10 * n).map(lambda k: 10 ** (k / 10))


@pytest.mark.parametrize("ndm", [2, 3])
@few
@given(data=st.data(), view=st.builds(View, decades(4), decades(6), decades(3)))
def test_units_do_not_matter(ndm, data, view):
    assert_same(data.draw(frames(ndm)), view)


@pytest.mark.parametrize("ndm", [2, 3])
@few
@given(data=st.data(), shuffle=seeds)
def test_order_and_names_do_not_matter(ndm, data, shuffle):
    assert_same(data.draw(frames(ndm)), View(shuffle=shuffle))


@pytest.mark.parametrize("ndm", [2, 3])
@few
@given(data=st.data(), degrees=st.tuples(*[st.integers(-180, 180)] * 3))
def test_turning_the_whole_model_does_not_matter(ndm, data, degrees):
    turn = np.radians(degrees) * [ndm == 3, ndm == 3, 1]
    assert_same(data.draw(frames(ndm)), View(turn=tuple(turn)))


@pytest.mark.parametrize("geometry", GEOMETRIES)
@pytest.mark.parametrize("ndm", [2, 3])
@few
@given(data=st.data())
def test_reactions_balance_the_loads(ndm, geometry, data):
    built = Built(data.draw(frames(ndm, [geometry])), View())
    state = built.static()
    moves = built.vectors(state.displacement, range(len(built.points)))[0]
    points = built.points + moves * (geometry == "corotational")
    i, j = built.ends[built.span]
    reactions, fixing = built.vectors(state.reaction, built.feet)
    forces = np.r_[reactions, built.loads[:, :3], [built.weight * np.linalg.norm(built.points[j] - built.points[i])]]
    moments = np.r_[np.cross([*points, (points[i] + points[j]) / 2], forces), fixing, built.loads[:, 3:]]
    if geometry == "pdelta":  # each axial force leans with its chord, which leaves its couple on the drift
        for name, (i, j) in zip(built.members, built.ends, strict=True):
            chord = (points[j] - points[i]) / np.linalg.norm(points[j] - points[i])
            moments = np.r_[moments, [np.cross(moves[j] - moves[i], state.basic_forces(name)[0] * chord)]]
    for terms in forces, moments:
        assert_allclose(terms.sum(axis=0), 0, atol=AGREEMENT * abs(terms).max())


@pytest.mark.parametrize("kind", KINDS[:4])
@pytest.mark.parametrize("ndm", [2, 3])
def test_the_frames_yield(ndm, kind):
    built = Built(Frame(ndm, 1, ((kind, "linear"),) * 4), View())
    state = built.static()
    assert max(abs(state.plastic_deformations(name)).max() for name in built.members[:-1]) > 1e-4
