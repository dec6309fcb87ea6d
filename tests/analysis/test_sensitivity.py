"""`fk.sensitivity` of elastic members, against the derivatives of closed forms."""

import numpy as np
import pytest
from frames import A, E, I, cantilever, solved
from numpy.testing import assert_allclose

import fekernel as fk

L, H = 4.0, 1e-6  # H is the relative change of a size
FIRST_ORDER = 1e-5  # the terms that are left out are of the order of H
BEAMS = {
    "elastic": fk.elements.ElasticBeam,
    "force": lambda *sizes: fk.elements.ForceBeam(fk.sections.Elastic(*sizes)),
}


def rates(result, node, *dofs):
    """For each dof and each group: the size times the derivative of the displacement with respect to it."""
    return np.array([result.shape(node, dof) for dof in dofs]) / H


@pytest.mark.parametrize("beam", BEAMS.values(), ids=BEAMS)
@pytest.mark.parametrize(
    ("size", "powers"), [("E", [-1, -1, -1]), ("A", [-1, 0, 0]), ("I", [0, -1, -1]), ("L", [1, 3, 2])]
)
def test_the_tip_of_a_cantilever_varies_as_a_power_of_each_size(beam, size, powers):
    sizes = {"E": E, "A": A, "I": I, "L": L}
    sizes[size] *= 1 + H
    state = solved(cantilever(beam(E, A, I), L), fk.Loading().nodal(1, fx=2, fy=3))
    result = fk.sensitivity(state, cantilever(beam(sizes["E"], sizes["A"], sizes["I"]), sizes["L"]))
    tip = np.array([2 * L / (E * A), 3 * L**3 / (3 * E * I), 3 * L**2 / (2 * E * I)])
    assert_allclose(rates(result, 1, "ux", "uy", "rz")[:, 0] / tip, powers, atol=FIRST_ORDER)


def test_each_group_has_its_part_of_the_virtual_work():
    """The halves of a cantilever give 7/8 and 1/8 of its deflection under a load at the tip."""
    state = solved(cantilever(n=2), fk.Loading().nodal(2, fy=3))
    before = state.displacement(2, "uy")
    result = fk.sensitivity(state, cantilever(fk.elements.ElasticBeam(E, A, I * (1 + H)), n=2), [[1], [2], [1, 2]])
    assert_allclose(rates(result, 2, "uy")[0], -3 * L**3 / (3 * E * I) * np.array([7 / 8, 1 / 8, 1]), rtol=FIRST_ORDER)
    assert state.displacement(2, "uy") == before


def test_an_axial_force_magnifies_the_sensitivity():
    """The sway is V / (3 EI / L^3 - P / L), and here P is half of the critical load."""
    k = 3 * E * I / L**3
    state = solved(cantilever(geometry="pdelta"), fk.Loading().nodal(1, fx=-k * L / 2, fy=0.01))
    result = fk.sensitivity(state, cantilever(fk.elements.ElasticBeam(E, A, I * (1 + H)), geometry="pdelta"))
    assert_allclose(rates(result, 1, "uy"), -0.01 * k / (k / 2) ** 2, rtol=FIRST_ORDER)


def test_a_cantilever_that_is_rolled_into_a_half_circle():
    """Each of its n chords keeps its length, and the rotation of its tip is M L / EI."""
    n = 8
    state = solved(cantilever(n=n, geometry="corotational"), fk.Loading().nodal(n, mz=np.pi * E * I / L))
    result = fk.sensitivity(state, cantilever(fk.elements.ElasticBeam(E, A, I * (1 + H)), n=n, geometry="corotational"))
    angles = np.pi * (np.arange(n) + 0.5) / n
    expected = [L / n * angles @ np.sin(angles), -L / n * angles @ np.cos(angles), -np.pi]
    assert_allclose(rates(result, n, "ux", "uy", "rz")[:, 0], expected, rtol=FIRST_ORDER)


def test_self_weight_follows_the_mass_of_the_other_model():
    """The deflection is m g L^4 / 8 EI."""
    weight = fk.Loading().self_weight(gy=-10)
    state = solved(cantilever(mass=0.3), weight)
    result = fk.sensitivity(state, cantilever(mass=0.3 * (1 + H)), loading=weight)
    assert_allclose(rates(result, 1, "uy"), -0.3 * 10 * L**4 / (8 * E * I), rtol=FIRST_ORDER)


@pytest.mark.parametrize(
    ("other", "message"),
    [
        (cantilever(n=2), "the same nodes"),
        (cantilever(BEAMS["force"](E, A, I)), "member 1 must differ only in its sizes"),
    ],
)
def test_another_structure_is_refused(other, message):
    with pytest.raises(fk.ModelError, match=message):
        fk.sensitivity(solved(cantilever(), fk.Loading().nodal(1, fy=1)), other)
