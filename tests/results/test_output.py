"""What a run keeps, and in which order."""

import pytest
from frames import cantilever, portal
from numpy.testing import assert_allclose

import fekernel as fk


def test_fibres_are_reported_in_the_order_given():
    soft, hard = fk.materials.Elastic(1), fk.materials.Elastic(2)
    section = fk.sections.Fibre(
        [hard, soft, hard, soft, hard], [1, -2, -1, 2, 1], [0.5, 1, 1, 1, 0.5], [1, 0, 0, 0, -1]
    )
    beam = fk.elements.ForceBeam([fk.sections.Elastic(1, 1, 1), section, section])
    state = fk.State(cantilever(beam))
    post = fk.static(state, fk.Loading().nodal(1, fx=6, fy=6), output=fk.Output(fibres=[1]))
    assert_allclose(state.fibre_strains(1, 1), 1 - section.y, atol=1e-12)
    assert_allclose(post.fibre_stresses(1, -1)[-1], [2, 1, 2, 1, 2])


def test_output_narrows_and_widens():
    output = fk.Output(nodes=["B"], members=[], sections=["left"])
    post = fk.static(fk.State(portal()), fk.Loading().nodal("B", fx=1), output=output)
    assert post.section_forces("left").shape == (11, 5, 2)
    assert_allclose(post.reaction("A", "ux") + post.reaction("D", "ux"), -post.load_factor)
    assert post.error.max() <= 1e-8
    for question in (
        lambda: post.displacement("C", "ux"),
        lambda: post.basic_forces("roof"),
        lambda: post.fibre_strains("left", 0),
    ):
        with pytest.raises(fk.ModelError, match="did not keep"):
            question()
    with pytest.raises(fk.ModelError, match=r"has no 'force'; it has .*basic_forces"):
        post.member_history("roof", "force")
