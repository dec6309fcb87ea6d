"""`fk.storeys` keeps the ground out of the floors."""

import pytest
from frames import solved

import fekernel as fk

BEAM = fk.elements.ElasticBeam(2e8, 0.01, 1e-4)
STIFF = fk.materials.Elastic(1e7)
PUSH = fk.Loading().nodal("C", fx=100)


def hillside(support="fixed", level=3.0):
    """The uphill column DE stands at this level. Floor 1 is B, and floor 2 is C and E."""
    model = fk.Model()
    for name, x, y in [("A", 0, 0), ("B", 0, 3), ("C", 0, 6), ("D", 6, level), ("E", 6, 6)]:
        model.add_node(name, x, y)
    model.fix("A")
    for name in ("AB", "BC", "CE"):
        model.add_element(name, BEAM, *name, mass=0.5)
    model.add_member("DE", BEAM, "D", "E", 2, mass=0.5, release="i" if support == "pinned" else None)
    if support == "spring":
        model.add_node("soil", 6, level)
        model.fix("soil")
        model.add_element("footing", fk.elements.Spring(ux=STIFF, uy=STIFF, rz=STIFF), "soil", "D")
    elif support == "skew":
        model.fix("D", "uy", x_axis=(1, 1))
    else:
        model.fix("D")
    return model


@pytest.mark.parametrize("level", [3.0, 1.5])
@pytest.mark.parametrize("support", ["fixed", "pinned", "spring", "skew"])
def test_an_uphill_support_is_no_part_of_a_floor(support, level):
    state = solved(hillside(support, level), PUSH)
    storeys = fk.storeys(state)
    roof = (state.displacement("C", "ux") + state.displacement("E", "ux")) / 2
    assert storeys.levels == pytest.approx([0, 3, 6])
    assert storeys.displacement == pytest.approx([0, state.displacement("B", "ux"), roof])
    assert storeys.shear[1] == pytest.approx(100)


def test_nor_is_it_of_a_floor_that_is_given():
    state = solved(hillside(), PUSH)
    assert fk.storeys(state, [["A"], ["B", "D"], ["C", "E"]]).drift[0] == state.displacement("B", "ux")


def test_a_floor_that_is_propped_remains_a_floor():
    model = hillside()
    model.fix("B", "ux")
    storeys = fk.storeys(solved(model, PUSH))
    assert (storeys.levels.tolist(), storeys.drift[0]) == ([0, 3, 6], 0)


def test_an_isolated_base_moves_although_its_ground_has_mass():
    model = fk.Model()
    for name, y in [("ground", 0), ("A", 0), ("C", 3)]:
        model.add_node(name, 0, y)
        model.add_mass(name, ux=1)
    model.fix("ground")
    model.add_element("isolator", fk.elements.Spring(ux=fk.materials.Elastic(500), uy=STIFF, rz=STIFF), "ground", "A")
    model.add_element("column", BEAM, "A", "C")
    assert fk.storeys(solved(model, PUSH)).displacement[0] == pytest.approx(100 / 500)
