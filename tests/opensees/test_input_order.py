"""The order of the commands of a script, and commands that name what is wrong."""

import itertools
import pickle
from functools import partial

import numpy as np
import pytest
from element_cases import ALL_CASES, BEAMS, Case, each, elastic, one_geometry
from numpy.testing import assert_allclose
from problems import line, one_link

import fekernel as fk
from fekernel.opensees import OpenSees, OpenSeesError


@each(one_geometry(BEAMS), lambda case: case.is_script and case.variant.of_fibres)
def test_a_fibre_added_to_a_section_in_use_is_refused_and_changes_nothing(case):
    f = line(case, 1)
    f.nodal(1, x=0.01)
    f.solve()
    material = f.material(elastic(1))
    with pytest.raises(OpenSeesError, match=r"an element has taken section \d+ already"):
        f.ops.fiber(0, 0, 1, material)  # it would double the area
    f.beam(2, 0, 1)  # a second beam, of the section as it is now
    f.nodal(1, x=0.01)
    f.solve()
    assert f.motion(1)[0] == pytest.approx(0.01 / 1 + 0.01 / 2)  # P L / EA, with one beam and then with two


def test_a_spectrum_after_an_edit_takes_the_new_modes():
    f = one_link(Case("zeroLength", "linear", 1), elastic(100))
    f.mass(1, "x", 1)
    f.ops.eigen(1)
    f.mass(1, "x", 4)
    f.ops.responseSpectrumAnalysis(1, "-Tn", 0, 10, "-Sa", 1, 1)
    assert abs(f.motion(1)[0]) == pytest.approx(4 / 100)


@pytest.mark.parametrize("ndm", [2, 3])
@pytest.mark.parametrize("kind", ["forceBeamColumn", "dispBeamColumn", "zeroLengthSection"])
def test_patches_and_their_corners_may_come_in_any_order(kind, ndm):
    def motion(order, corners, opposite):
        ops = OpenSees()
        ops.model("basic", "-ndm", ndm)
        for node in (0, 1):
            ops.node(node, node * (kind != "zeroLengthSection"), *[0] * (ndm - 1))
        ops.fix(0, *[1] * (3 * ndm - 3))
        ops.uniaxialMaterial("Steel01", 1, 1, 100, 0.1)
        ops.uniaxialMaterial("Elastic", 2, 30)
        ops.section("Fiber", 1, "-GJ", 1)
        for patch in [("quad", 1, 3, 3, *corners.ravel()), ("rect", 2, 2, 2, *opposite)][::order]:
            ops.patch(*patch)
        ops.geomTransf("Linear", 1, *[0, 0, 1] * (ndm == 3))
        ops.beamIntegration("Lobatto", 1, 1, 3)
        ops.element(kind, 1, 0, 1, *[1] * (1 if kind == "zeroLengthSection" else 2))
        ops.timeSeries("Linear", 1)
        ops.pattern("Plain", 1, 1)
        ops.load(1, 1, *[0] * (3 * ndm - 5), 4)
        ops.analysis("Static")
        assert ops.analyze(1) == 0
        return ops.nodeDisp(1)

    quad, rects = (
        np.array([(0, 0), (2, 0), (1.5, 1), (0, 2)]),
        [(-1, 0, 0, 2), (0, 2, -1, 0), (-1, 2, 0, 0), (0, 0, -1, 2)],
    )
    expected = motion(1, quad, rects[0])
    for start, sense in itertools.product(range(4), (1, -1)) if ALL_CASES else [(1, -1), (2, 1)]:
        assert_allclose(motion(sense, np.roll(quad, start, 0)[::sense], rects[start]), expected, atol=1e-9)


def assert_refused(f, edit, message):
    before = pickle.dumps(f.model)
    with pytest.raises(fk.ModelError, match=message):
        edit()
    assert pickle.dumps(f.model) == before


BAD_MODULI = np.inf, np.nan, 0, -1


@pytest.mark.parametrize("ndm", [2, 3])
@pytest.mark.parametrize("value", BAD_MODULI)
def test_a_script_is_refused_a_bad_modulus(ndm, value):
    f = line(Case("elasticBeamColumn", "linear", ndm), 4)
    f.ops.geomTransf("Linear", 1, *[0, 0, 1] * (ndm == 3))
    for command, *words in [
        ("element", "elasticBeamColumn", 5, 0, 1, 1, value, *[1] * (3 * ndm - 5), 1),
        ("section", "Elastic", 5, value, *[1] * (3 * ndm - 4)),
        ("uniaxialMaterial", "Elastic", 5, value),
        ("uniaxialMaterial", "ENT", 5, value),
        ("uniaxialMaterial", "ElasticPP", 5, value, 0.01),
        ("uniaxialMaterial", "Steel01", 5, 1, value, 0.01),
        ("uniaxialMaterial", "Steel02", 5, 1, value, 0.01),
        ("uniaxialMaterial", "Hardening", 5, value, 1, 0, 2),
    ]:
        edit = partial(getattr(f.ops, command), *words)
        assert_refused(f, edit, rf"{command}\('{words[0]}', 5.*\bE")


@pytest.mark.parametrize("query", ["nodeCoord", "getFixedDOFs"])
def test_a_query_names_the_node_that_is_missing(query):
    ops = OpenSees()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.node(1, 0, 0)
    with pytest.raises(OpenSeesError, match="there is no node 9"):
        getattr(ops, query)(9)
