"""A guessed floor whose nodes do not move together gives a warning."""

import pytest

import fekernel as fk


def pushed_frame(right_base):
    """Two storeys. The lower right column is a stiff pedestal, or like the others if it reaches the base."""
    model, beam = fk.Model(), fk.elements.ElasticBeam(2e8, 0.01, 1e-4)
    for name, point in {"A": (0, 0), "B": (0, 3), "C": (0, 6), "P": (6, right_base), "D": (6, 3), "E": (6, 6)}.items():
        model.add_node(name, *point)
    model.fix("A")
    model.fix("P")
    for name in "AB", "BC", "DE", "CE":
        model.add_element(name, beam, *name, mass=0.5)
    model.add_element("PD", fk.elements.ElasticBeam(3e7, 0.36, 0.0108) if right_base else beam, "P", "D")
    fk.static(state := fk.State(model), fk.Loading().nodal("C", fx=100))
    return state


def test_a_pedestal_at_the_level_of_a_floor_is_warned_of():
    state = pushed_frame(2.5)
    with pytest.warns(fk.AnalysisWarning, match="floor 1 .* node 'B' moves by .* node 'D' by"):
        fk.storeys(state)
    assert fk.storeys(state, [["A"], ["B"], ["C", "E"]]).drift[0] == state.displacement("B", "ux")


def test_a_floor_that_moves_as_one_is_silent():
    state = pushed_frame(0)
    assert fk.storeys(state).drift[0] == pytest.approx(state.displacement("B", "ux"), rel=0.01)
