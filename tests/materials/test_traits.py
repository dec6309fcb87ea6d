"""Analyses ask a material for its yield point, its strength and its linearity."""

from dataclasses import dataclass, replace

import numpy as np
import pytest

import fekernel as fk
from fekernel.core.materials.elastic_plastic import ElasticPlastic

M = fk.materials
TRUE = M.Traits(strength=(5, 3), modulus=1000, yield_stress=(5, 3), is_bilinear=True)


@dataclass(frozen=True)
class Friction(M.Custom):
    claims: M.Traits = TRUE

    def update(self, strain, past, dt):
        trial = past["stress"] + 1000 * (strain - past["strain"])
        stress = trial.clip(-3, 5)
        return stress, np.where(trial == stress, 1000, 0), {}

    def traits(self):
        return self.claims


def bars(*materials):
    """Side by side, each of area 2."""
    model = fk.Model(ndm=1)
    model.add_node("a", 0)
    model.add_node("b", 100)
    model.fix("a")
    for name, material in enumerate(materials):
        model.add_element(name, fk.elements.Truss(material, 2), "a", "b")
    return fk.State(model)


@pytest.mark.parametrize(
    ("material", "tension", "compression"),
    [
        (M.ElasticPlastic(1000, 5), 5, 5),
        (M.ElasticPlastic(1000, 5, 3), 5, 3),
        (M.ElasticPlastic(1000, 5, 0), 5, 0),
        (M.Bilinear(1000, 5, isotropic=1), 5, 5),
        (M.Trilinear(1000, 5, 0.01, 0), 5, 5),
        (M.Multilinear([0.005], [5]), 5, 5),
        (Friction(), 5, 3),
    ],
    ids=repr,
)
@pytest.mark.parametrize("sign", [1, -1])
def test_a_perfectly_plastic_bar_collapses_at_its_strength(material, tension, compression, sign):
    load, expected = fk.Loading().nodal("b", fx=sign), 2 * (8 + (tension if sign > 0 else compression))
    collapse = fk.limit_load(bars(material, M.Bilinear(1000, 8)), load)
    assert collapse.factor == pytest.approx(expected)
    assert [hinge.flow for hinge in collapse.hinges] == pytest.approx([sign, sign])
    events = fk.event_to_event(bars(material, M.Bilinear(1000, 8)), load)
    assert events.collapse_factor == pytest.approx(expected)


@pytest.mark.parametrize(
    "spring",
    [
        M.ElasticPlastic(1000, 5),
        M.ElasticPlastic(1000, 5, 1),
        M.Trilinear(1000, 5, 0.01, 100),
        M.Hysteretic([(0.005, 5), (0.05, 6)], [(0.001, 2), (0.05, 3)]),
        M.Limited(M.Bilinear(1000, 5), upper=1),
        Friction(),
    ],
    ids=repr,
)
def test_the_ductility_of_a_joint_is_its_rotation_over_that_at_yield(spring):
    model = fk.Model()
    model.add_node("a", 0, 0)
    model.add_node("b", 1, 0)
    model.fix("a")
    model.fix("b")
    model.add_element("m", fk.elements.SpringBeam(1e12, 1, 1, springs=(spring, None)), "a", "b")
    post = fk.static(fk.State(model), fk.Loading().displacement("a", rz=0.02))
    assert fk.member_ductility(post, "m").joint[0] == pytest.approx(4)


def test_a_subclass_is_described_by_the_law_that_it_formulates():
    @dataclass(frozen=True)
    class Yielding(M.Elastic):
        def formulate(self):
            return M.Bilinear(self.E, 5).formulate()

    assert fk.limit_load(bars(Yielding(1000)), fk.Loading().nodal("b", fx=1)).factor == pytest.approx(10)


def test_a_subclass_with_a_law_of_its_own_is_not_taken_for_its_parent():
    @dataclass(frozen=True)
    class Yielding(M.Elastic):
        def formulate(self):
            return ElasticPlastic(self.E, 5, 5, 0)

    with pytest.raises(fk.ModelError, match="member 0: its material, a Yielding, must be"):
        fk.limit_load(bars(Yielding(1000), M.Bilinear(1000, 8)), fk.Loading().nodal("b", fx=1))


def test_the_check_passes_true_traits():
    fk.testing.check(Friction(), amplitude=0.02)


@pytest.mark.parametrize(
    ("claims", "complaint"),
    [
        (M.Traits(is_linear=True), "it is linear"),
        (replace(TRUE, modulus=2000), "the modulus"),
        (replace(TRUE, yield_stress=10), "yielded long before"),
        (replace(TRUE, yield_stress=2), "has not yielded"),
        (replace(TRUE, hardening_modulus=50), "it is bilinear"),
        (M.Traits(strength=50), "a quarter of its strength"),
        (M.Traits(strength=1), "still linear"),
    ],
)
def test_the_check_finds_false_traits(claims, complaint):
    with pytest.raises(AssertionError, match=complaint):
        fk.testing.check(Friction(claims), amplitude=0.02)
