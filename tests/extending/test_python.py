"""Materials and elements in Python, and the checks for them."""

import traceback
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import pytest
from frames import A, E, I, cantilever, oscillator, portal, push, solved
from numpy.testing import assert_allclose

import fekernel as fk


@dataclass(frozen=True)
class Plastic(fk.materials.Custom):
    E: float = 29000
    fy: float = 50
    fault: str = ""
    history: ClassVar = {"flow": 0.0}

    def update(self, strain, past, dt):
        trial = past["stress"] + self.E * (strain - past["strain"])
        stress = trial.clip(-self.fy, self.fy)
        tangent, history = np.where(trial == stress, self.E, 0), {"flow": past["flow"] + abs(trial - stress)}
        if self.fault == "raises" and abs(strain).max() > 0.001:
            raise KeyError("no table for that strain")
        return {
            "tangent": (stress, self.E, history),
            "mixes fibres": (stress + 1e-3 * (stress - stress.mean()), tangent, history),
            "unwritten": (stress, tangent, {"flow": np.nan}),
            "shape": (np.zeros((2, 3)), tangent, history),
            "names": (stress, tangent, {}),
            "nothing": None,
        }.get(self.fault, (stress, tangent, history))


@dataclass(frozen=True)
class Beam(fk.elements.Custom):
    """Elastic, with a moment at end i from its axial force if it is `skew`."""

    skew: float = 0.0
    history: ClassVar = {"largest": [0, 0, 0]}

    def update(self, v, length, past, dt):
        k = np.array([[E * A, 0, 0], [self.skew * E * A, 4 * E * I, 2 * E * I], [0, 2 * E * I, 4 * E * I]]) / length
        return k @ v, k, {"largest": np.maximum(past["largest"], abs(v))}


@dataclass(frozen=True)
class Dashpot(fk.elements.Custom):
    family, directions, rate_dependent = "spring", ("ux",), True
    C: float
    history: ClassVar = {"v": 0}

    def update(self, v, length, past, dt):
        k = self.C / dt if dt else 0
        return k * (v - past["v"]), k, {"v": v}


def test_a_material_works_as_the_built_in_one(tmp_path):
    curves = []
    for law in Plastic(), fk.materials.Bilinear(29000, 50):
        state = fk.State(portal(fk.elements.ForceBeam(fk.sections.rectangle(law, d=12, b=6))))
        fk.static(state, fk.Loading().nodal("B", fx=1), push("B", "ux", 0.5, 4))
        state.save(tmp_path / "state")
        state = fk.State.load(tmp_path / "state", state.model)
        curves.append(fk.static(state, fk.Loading().nodal("B", fx=1), push("B", "ux", 0.5, -4)).load_factor)
    assert_allclose(*curves, atol=1e-5)


def test_a_beam_works_in_any_geometry_and_refuses_what_it_cannot_do():
    state = solved(cantilever(Beam(), n=16, geometry="corotational"), fk.Loading().nodal(16, mz=np.pi * E * I / 4))
    assert state.displacement(16, "rz") == pytest.approx(np.pi)
    assert state.member_history(1, "element.largest")[1] == pytest.approx(np.pi / 32)
    skewed = solved(cantilever(Beam(0.1)), fk.Loading().nodal(1, fx=1), fk.SolStrat(tangent="exact", max_iterations=1))
    assert skewed.basic_deformations(1)[1] == pytest.approx(-0.1 * 4 / (3 * E * I))
    with pytest.raises(fk.ModelError, match="Beam takes no loads"):
        fk.static(state, fk.Loading().uniform(1, wy=1))
    with pytest.raises(fk.ModelError, match="not known"):
        state.along(1)


def test_a_dashpot_damps_as_theory_says():
    model = oscillator()
    model.add_element("dashpot", Dashpot(0.1 * 2 * np.pi), 0, 1)
    u = fk.transient(fk.State(model), fk.Loading().velocity(1, ux=1), dt=0.001, duration=2).displacement(1, "ux")
    assert u[1000:].max() / u.max() == pytest.approx(0.730, abs=1e-3)


def test_an_exception_reaches_the_caller_and_the_state_survives():
    state = fk.State(oscillator(Plastic(fault="raises")))
    with pytest.raises(KeyError, match="no table") as caught:
        fk.static(state, fk.Loading().nodal(1, fx=40))
    assert traceback.extract_tb(caught.value.__traceback__)[-1].name == "update"
    assert caught.value.post.load_factor[-1] == state.load_factor == pytest.approx(0.7)
    fk.static(state, fk.Loading().nodal(1, fx=-28))
    assert state.displacement(1, "ux") == pytest.approx(0, abs=1e-15)
    with pytest.raises(KeyError):
        Plastic(fault="raises").response(1)


@pytest.mark.parametrize(("fault", "message"), [("shape", "the stress"), ("names", "flow"), ("nothing", "must return")])
def test_a_wrong_return_is_named(fault, message):
    with pytest.raises(fk.ModelError, match=f"Plastic.update.*{message}"):
        fk.State(oscillator(Plastic(fault=fault)))


def test_the_checks_pass_what_is_right():
    for definition in Plastic(), Beam(), Beam(0.1):
        fk.testing.check(definition)


@pytest.mark.parametrize(
    ("fault", "message"), [("tangent", "finite differences"), ("mixes fibres", "one by one"), ("unwritten", "written")]
)
def test_the_checks_find_what_is_wrong(fault, message):
    with pytest.raises(AssertionError, match=f"Plastic fails the check that .*{message}"):
        fk.testing.check(Plastic(fault=fault))


def test_a_class_that_cannot_be_shared_or_sent_is_told_so():
    @dataclass(frozen=True)
    class Local(fk.materials.Custom):
        moduli: tuple

        def update(self, strain, past, dt):
            return sum(self.moduli) * strain, sum(self.moduli), {}

    with pytest.raises(fk.ModelError, match="tuples for lists and arrays"):
        Local([1, 2])
    with pytest.raises(AssertionError, match="top of a module"):
        fk.testing.check(Local((1, 2)))
