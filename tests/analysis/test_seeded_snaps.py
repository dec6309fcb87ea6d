"""A thousand seeded loads on trusses and arches. Each ends where the structure would go, and each snap is reported.

One in ten is run, unless FEKERNEL_ALL_CASES=1.
"""

import math
import re
import warnings
from functools import cache
from random import Random

import numpy as np
import pytest
from element_cases import ALL_CASES
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq

import fekernel as fk

SEEDS = range(500 if ALL_CASES else 50)
ALGORITHMS = ["newton", "newton", "newton", "modified", "initial", "krylov", "bfgs"]
SNAP = re.compile(r"in step (\d+), at the load factor (\S+), .* snapped through .* node (\S+) jumped by (\S+) in (\w+)")


def run(random, model, loading, control, steps):
    """By a seeded algorithm, in one call or step by step. Returns the state and the warnings."""
    strategy = fk.SolStrat(control, algorithm=random.choice(ALGORITHMS), line_search=random.random() < 0.25)
    state = fk.State(model)
    with warnings.catch_warnings(record=True, action="always") as said:
        if random.random() < 0.5:
            fk.static(state, loading, strategy)
        else:
            stepper = fk.Stepper.static(state, loading, strategy)
            for _ in range(steps):
                stepper.step()
    return state, [str(each.message) for each in said]


def overload(random, most):
    """A load over the limit load, which is clearly on one side of 1."""
    if random.random() < 0.25:
        return random.uniform(0.2, 0.99)
    return 1.01 * most ** (random.random() ** 2)


class Dome:
    """Equal bars from a circle of radius 1 to an apex: the truss of von Mises in 2D, and a pyramid in 3D.

    The load P for a deflection w follows from the equilibrium of the apex, P = n EA (1 / l - 1 / L) (h - w).
    """

    def __init__(self, random):
        self.ndm = random.choice([2, 3])
        self.n = 2 if self.ndm == 2 else random.randint(3, 6)
        self.h, self.EA = 10 ** random.uniform(-2, 0), 10 ** random.uniform(2, 7)
        self.L = math.hypot(1, self.h)
        self.dof, self.force = ("uy", "fy") if self.ndm == 2 else ("uz", "fz")
        self.peak = self.h - math.sqrt(self.L ** (2 / 3) - 1)
        self.limit = self.load(self.peak)

    def load(self, w):
        return self.n * self.EA * (1 / math.hypot(1, self.h - w) - 1 / self.L) * (self.h - w)

    def deflection(self, load):
        """The first along the path."""
        ends = (0, self.peak) if load < self.limit else (2 * self.h, 1e6)
        return brentq(lambda w: self.load(w) - load, *ends, xtol=1e-14)

    def model(self):
        model = fk.Model(self.ndm)
        model.add_node("apex", *[0] * (self.ndm - 1), self.h)
        for k in range(self.n):
            angle = 2 * math.pi * k / self.n
            model.add_node(k, *[math.cos(angle), math.sin(angle)][: self.ndm - 1], 0)
            model.fix(k)
            bar = fk.elements.Truss(fk.materials.Elastic(self.EA), 1)
            model.add_element(k, bar, k, "apex", geometry="corotational")
        return model


def truss_under_load(random, dome):
    ratio, steps = overload(random, 1e4), random.choice([1, 1, 2, 3, 10, 30])
    loading = fk.Loading().nodal("apex", **{dome.force: -ratio * dome.limit})
    state, said = run(random, dome.model(), loading, fk.LoadControl(1 / steps), steps)
    assert -state.displacement("apex", dome.dof) == pytest.approx(dome.deflection(ratio * dome.limit), rel=1e-6)
    assert len(said) == (ratio > 1)
    if said:
        step, factor, node, jump, dof = SNAP.search(said[0]).groups()
        assert (int(step), node, dof) == (math.ceil(steps / ratio), "'apex'", dome.dof)
        assert float(factor) * ratio == pytest.approx(1, abs=0.02)
        assert -float(jump) == pytest.approx(dome.deflection(1.0001 * dome.limit) - dome.peak, rel=0.1)


def truss_behind_a_spring(random, dome):
    """The end of the spring moves by w + P / k. That turns back if k is less than the steepest fall of P, at w = h."""
    steepest = dome.n * dome.EA * (1 - 1 / dome.L)
    snaps = random.random() < 0.5
    k = steepest * (random.uniform(0.1, 0.8) if snaps else random.uniform(1.2, 5))
    model = dome.model()
    model.add_node("end", *model.nodes["apex"])
    model.add_element("spring", fk.elements.Spring(**{dome.dof: fk.materials.Elastic(k)}), "apex", "end")
    w, steps = dome.h * random.uniform(2.4, 6), random.choice([1, 2, 3, 10, 30])
    travel = w + dome.load(w) / k
    control = fk.DisplacementControl("end", dome.dof, step=travel / steps, to=-travel)
    state, said = run(random, model, fk.Loading().nodal("end", **{dome.force: -1}), control, steps)
    assert -state.displacement("apex", dome.dof) == pytest.approx(w, rel=1e-6)
    assert len(said) == snaps
    assert all(SNAP.search(each)[3] == "'apex'" for each in said)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_truss_follows_its_closed_form(seed):
    random = Random(seed)
    (truss_behind_a_spring if seed % 4 == 3 else truss_under_load)(random, Dome(random))


class Arch:
    """A shallow arch of span 20, with more load on one half.

    Short steps give its two stable branches: one up to the limit load, and one back to that load from far above it.
    """

    def __init__(self, seed):
        random = Random(seed)
        is_3d, is_pinned = seed % 3 == 2, seed % 2 == 1
        self.rise = random.uniform(0.45, 1.0)
        self.model = fk.Model(3 if is_3d else 2)
        for name, x in [("A", 0), ("B", 20)]:
            self.model.add_node(name, x, 0, *[0] * is_3d)
            self.model.fix(name, *(dof for dof in self.model.dofs if not (is_pinned and dof == "rz")))
        beam = fk.elements.ElasticBeam(2e8, 0.01, 1e-4, **({"Iy": 1e-2, "J": 1e-2, "G": 8e7} if is_3d else {}))
        options = {"y_axis": (0, 1, 0)} if is_3d else {}
        self.model.add_member("arch", beam, "A", "B", 12, bow_y=self.rise, geometry="corotational", **options)
        self.side_load = random.uniform(0.2, 2)
        rising = fk.static(
            fk.State(self.model), self.loading(1), fk.SolStrat(fk.ArcLength(0.3, 5000)), stop_below=0.999
        )
        self.limit = rising.load_factor.max()
        self.before = self.curve(rising, slice(rising.load_factor.argmax()))
        stepper = fk.Stepper.static(fk.State(self.model), self.loading(1), output=fk.Output())
        with warnings.catch_warnings(action="ignore"):
            stepper.to(self.limit * np.geomspace(0.5, 45, 200))
        hanging = stepper.to(self.limit * (1 + np.geomspace(43, 0.005, 80)))
        self.after = self.curve(hanging, slice(None, None, -1))

    def curve(self, post, rows):
        shapes = np.column_stack([post.displacement(*place) for place in self.places()])[rows]
        assert not post.unstable_modes[rows].any()
        assert abs(shapes[:, 1::2]).max() < 1  # no joint has made a turn
        return CubicSpline(post.load_factor[rows], shapes)

    def places(self):
        return [(node, dof) for node in self.model.nodes for dof in ("uy", "rz")]

    def loading(self, w):
        return fk.Loading().uniform("arch", wy=-w, axes="global").nodal("arch:3", fy=-self.side_load * w)


seeded_arch = cache(Arch)


@pytest.mark.parametrize("seed", SEEDS)
def test_an_arch_ends_on_its_finely_stepped_path(seed):
    random, arch = Random(seed), seeded_arch(seed % (len(SEEDS) // 15))
    ratio, steps = overload(random, 40), random.choice([1, 1, 2, 3, 10, 10, 30])
    w = ratio * arch.limit
    state, said = run(random, arch.model, arch.loading(w), fk.LoadControl(1 / steps), steps)
    expected = (arch.before if ratio < 1 else arch.after)(w)
    assert [state.displacement(*place) for place in arch.places()] == pytest.approx(expected, abs=1e-3 * arch.rise)
    assert len(said) == (ratio > 1)
    if said:
        _, factor, _, jump, dof = SNAP.search(said[0]).groups()
        assert float(factor) * ratio == pytest.approx(1, abs=0.02)
        assert dof == "uy"
        assert -2.5 * arch.rise < float(jump) < -0.5 * arch.rise
