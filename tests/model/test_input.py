"""The order of the input, bad input, and misspelt outputs."""

import dataclasses
import pickle

import catalogue
import numpy as np
import pytest
from element_cases import BEAMS, LINKS, Case, bilinear, each, elastic, one_geometry, rectangle
from frames import GEOMETRIES
from numpy.testing import assert_allclose
from problems import frame, line, one_link
from scipy.spatial.transform import Rotation

import fekernel as fk
from fekernel.opensees import OpenSeesError
from fekernel.opensees._commands.elements import ELEMENTS

EVERY_ELEMENT = one_geometry(BEAMS + LINKS)


def small(case):
    return line(case, 4) if case in BEAMS else one_link(case, elastic(1))


def test_the_catalogue_has_every_element():
    native = {type(small(case).model.members[1].element) for case in EVERY_ELEMENT if not case.is_script}
    assert native == catalogue.built_in(fk.elements, fk.elements.Element)
    assert set(ELEMENTS) - {case.kind for case in EVERY_ELEMENT} == {"nonlinearBeamColumn"}  # forceBeamColumn's alias


@pytest.mark.parametrize(
    "case",
    [
        case
        for kind in dict.fromkeys(case.kind for case in BEAMS if not case.is_script)
        for geometry in GEOMETRIES
        for ndm in (1, 2, 3)
        if (case := Case(kind, geometry, ndm)) not in BEAMS and (ndm > 1 or geometry == "corotational")
    ],
    ids=str,
)
def test_what_the_catalogue_leaves_out_is_refused(case):
    f = frame(case)
    f.node(0, 0, 0)
    f.node(1, 4, 0)
    element = frame(case._replace(ndm=max(case.variant.dimensions))).element()
    with pytest.raises(fk.ModelError, match="member 1"):
        f.beam(1, 0, 1, element=element)


def response_of_a_tied_portal(case, order=1, turn=None, length=1.0, force=1.0):
    """The motion of a corner and the reactions, in the frame's own axes and the first units. It yields if it can."""
    stress = force / length**2
    fibres = rectangle(bilinear(2e4 * stress, 40 * stress, 0.05), d=length, b=2 * length)
    sizes = {"E": 2e4 * stress, "A": 2 * length**2, "I": length**4 / 8, "Mp": 20 * force * length}
    f = frame(case, **sizes, fibres=fibres, turn=turn)
    for node, point in list(enumerate([(0, 0), (0, 8), (12, 9), (12, 0), (12, 9)]))[::order]:
        f.node(node, *np.multiply(point, length))
    for member, ends in list(enumerate([(0, 1), (1, 2), (3, 4)]))[::order]:
        f.beam(member, *ends[::order])
    f.tie(*(2, 4)[::order], "xyr")
    for node in (0, 3)[::order]:
        f.fix(node, "xyr")
    f.nodal(1, x=7.5 * force, y=-3 * force)
    f.distributed(1, *order * np.array([-0.1, -0.3])[::order] * force / length)
    f.solve(2)
    return f.motion(2) / [length, length, 1], f.reaction(0) / [force, force, force * length]


@each(BEAMS)
def test_order_direction_and_units_change_nothing(case):
    turn = Rotation.from_rotvec([0.7, -1.1, 0.4] if case.ndm == 3 else [0, 0, 2]).as_matrix()
    for first, second in zip(
        response_of_a_tied_portal(case), response_of_a_tied_portal(case, -1, turn, 25.4, 4448), strict=True
    ):
        assert_allclose(second, first, atol=1e-6 * abs(first).max())


@each(one_geometry(LINKS))
def test_ties_hold_in_any_order(case):
    """Three links of stiffness 1, 2 and 3 act side by side, through a chain of ties."""
    for ties in ([(1, 2), (2, 3)], [(2, 3), (1, 2)], [(3, 2), (1, 2)], [(2, 1), (3, 1), (2, 3)]):
        f = one_link(case, elastic(1))
        for node in (2, 3):
            f.node(node, *f.points[1])
            f.link(node, 0, node, elastic(node))
            f.fix(node, "yr")
        for pair in ties:
            f.tie(*pair, "x", others=False)
        f.nodal(3, x=0.06)
        f.solve()
        assert_allclose([f.motion(node)[0] for node in (1, 2, 3)], 0.01)


def assert_refused(f, edit, message):
    before = pickle.dumps(f.model)
    with pytest.raises(fk.ModelError, match=message):
        edit()
    assert pickle.dumps(f.model) == before


def add(f, tag, i, j):
    f.beam(tag, i, j) if f.case in BEAMS else f.link(tag, i, j, elastic(1))


@each(EVERY_ELEMENT)
def test_unknown_and_repeated_names_and_zero_length_are_refused(case):
    f = small(case)
    f.node(2, 0, 0)
    f.points[9] = np.ones(2)
    assert_refused(f, lambda: add(f, 1, 0, 1), r"already a (member|element) 1")
    assert_refused(f, lambda: add(f, 5, 0, 9), r"\b5\b.*no node 9")
    assert_refused(f, lambda: add(f, 5, 1, 1), r"member 5 joins node 1 to itself")
    assert_refused(f, lambda: f.node(2, 1, 0), r"already a node 2")
    if case in BEAMS or case.variant.is_bar:
        assert_refused(f, lambda: add(f, 5, 0, 2), r"member 5 has no length")


@each(BEAMS + LINKS, lambda case: case.ndm == 3 and not (case.is_script and case in LINKS and case.variant.is_bar))
def test_an_orientation_along_the_member_is_refused(case):
    f = small(case)

    def edit():
        if not case.is_script:
            f.model.add_element(5, f.model.members[1].element, 0, 1, geometry=case.geometry, y_axis=(-2, 0, 0))
        elif case in BEAMS:
            f.beam(5, 0, 1, toward_z=[-2, 0, 0])
        else:
            f.link(5, 0, 1, elastic(1), options=("-orient", 1, 0, 0, -2, 0, 0))

    assert_refused(f, edit, r"\b5\b.*(y_axis|vecxz)")


BAD_MODULI = np.inf, np.nan, 0, -1


def test_a_bad_modulus_is_refused_by_everything_that_has_one():
    beams = [small(case).model.members[1].element for case in one_geometry(BEAMS) if not case.is_script]
    specimens = [*catalogue.MATERIALS.values(), *catalogue.SECTIONS.values()]
    for subject in (*beams, *specimens):
        if dataclasses.is_dataclass(subject) and "E" in {field.name for field in dataclasses.fields(subject)}:
            # A material that only bears in compression is a contact, and is meant.
            for value in (bad for bad in BAD_MODULI if bad or not getattr(subject, "E_compression", None)):
                with pytest.raises(fk.ModelError, match=rf"{type(subject).__name__}.*\bE\b"):
                    dataclasses.replace(subject, E=value)


@each(EVERY_ELEMENT)
def test_a_misspelt_response_lists_those_that_exist(case, tmp_path):
    f = small(case)
    if case.is_script:
        for ask in (
            lambda: f.ops.eleResponse(1, "forse"),
            lambda: f.ops.recorder("Element", "-file", tmp_path / "out", "-ele", 1, "forse"),
        ):
            with pytest.raises(OpenSeesError, match=r"'forse'.*globalForce.*basicForce"):
                ask()
        with pytest.raises(OpenSeesError, match=r"'dips'.*disp.*reaction"):
            f.ops.recorder("Node", "-file", tmp_path / "out", "-node", 1, "-dof", 1, "dips")
        if case.variant.of_fibres:
            with pytest.raises(OpenSeesError, match=r"'forse'.*deformation.*fiber"):
                f.ops.eleResponse(1, "section", 1, "forse")
            with pytest.raises(OpenSeesError, match=r"'stres'.*stressStrain"):
                f.ops.eleResponse(1, "section", 1, "fiber", 0, 0, "stres")
        elif case in LINKS:
            with pytest.raises(OpenSeesError, match=r"'stres'.*stressStrain"):
                f.ops.eleResponse(1, "material", 1, "stres")
        return
    for results in (fk.static(f.state), f.state):
        with pytest.raises(fk.ModelError, match=r"'forse'.*basic_forces"):
            results.member_history(1, "forse")
        for ask in (results.displacement, results.reaction, results.velocity, results.damping_force):
            with pytest.raises(fk.ModelError, match=r"'ux'.*'dx'|'dx'.*'ux'"):
                ask(1, "dx")
