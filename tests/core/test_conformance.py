"""What every material, section, element and geometry must do."""

import copy
import pickle
import warnings

import numpy as np
import pytest
from core import catalogue
from numpy.testing import assert_allclose, assert_array_equal

import fekernel as fk
from fekernel.core.geometries.space_corotational import SpaceBifurcation
from fekernel.core.geometry import Geometry

LENGTH = 3.0
ALL_ELEMENTS = catalogue.ELEMENTS | {f"space {name}": each for name, each in catalogue.SPACE_ELEMENTS.items()}
DEFINITIONS = {
    f"{kind}: {name}": definition
    for kind, table in [
        ("material", catalogue.MATERIALS),
        ("section", catalogue.SECTIONS),
        ("element", ALL_ELEMENTS),
    ]
    for name, definition in table.items()
}


def each(table):
    return pytest.mark.parametrize("subject", table.values(), ids=table)


def cycles(size, n=40):
    """A seeded path that grows to several times yield, with reversals."""
    rng = np.random.default_rng(size)
    phases, rates = rng.uniform(0, 6, size), rng.uniform(0.3, 0.7, size)
    steps = np.arange(1, n + 1)[:, None]
    return 0.007 * steps / n * np.sin(phases + rates * steps)


def subclasses(base):
    return {kind for child in base.__subclasses__() for kind in (child, *subclasses(child))}


def test_the_catalogue_is_complete():
    covered = {type(subject).__name__ for subject in DEFINITIONS.values()} | set(catalogue.SECTIONS)
    public = {*fk.materials.__all__, *fk.sections.__all__, *fk.elements.__all__}
    helpers = {
        "HingeCalibration",
        "calibrate_hinges",
        "aisc",
        "aisc_names",
        "aisc_properties",
        "torsional_rigidity",
        "yielded_plate_modulus",
    }
    assert public - covered - helpers == {"Material", "Section", "Element", "Custom"}
    assert {kind for kind in subclasses(Geometry) if kind.__module__.startswith("fekernel.")} - {SpaceBifurcation} == {
        type(geometry) for geometry in catalogue.GEOMETRIES.values()
    }


@each(DEFINITIONS)
def test_definition(subject):
    fk.testing.check(subject, ndm=3 if getattr(subject, "in_space", False) else 2)


@each(catalogue.GEOMETRIES)
def test_geometry(subject):
    fk.testing.check_geometry(subject, spring="Link" in type(subject).__name__)


# Every element in every geometry, through the public interface


def goes_with(element, geometry):
    if getattr(element, "strain", None) == "green" or isinstance(element, fk.elements.ElasticaBeam):
        return geometry == "corotational"
    return geometry != "linear" or not getattr(element, "stability", None)


each_member = pytest.mark.parametrize(
    ("subject", "geometry"),
    [
        pytest.param(element, geometry, id=f"{name}, {geometry}")
        for name, element in catalogue.ELEMENTS.items()
        for geometry in ("linear", "pdelta", "corotational")
        if goes_with(element, geometry)
    ],
)


def member(element, geometry):
    model = fk.Model()
    spring = element.family == "spring"
    model.add_node("i", 1, 1)
    model.add_node("j", *((1, 1) if spring else (3.4, 2.8)))
    options = {"x_axis": (4, 3)} if spring else {"offsets": [(0.1, 0.1), (0, -0.2)]}
    model.add_element("member", element, "i", "j", geometry=geometry, **options)
    return model


def moved(state, u):
    loading = fk.Loading()
    for node, (ux, uy, rz) in zip("ij", np.reshape(u, (2, 3)), strict=True):
        loading.displacement(node, ux=ux, uy=uy, rz=rz)
    state = state.copy()
    with warnings.catch_warnings(action="ignore", category=fk.AnalysisWarning):
        fk.static(state, loading, fk.SolStrat(fk.LoadControl(step=1), tolerance=1e-13))
    return state


def reactions(state):
    return np.array([state.reaction(node, dof) for node in "ij" for dof in ("ux", "uy", "rz")])


@each_member
def test_rigid_body_motion_gives_no_force(subject, geometry):
    model = member(subject, geometry)
    angle = 2.5 if geometry == "corotational" else 0.01
    x, y = np.subtract(model.nodes["j"], model.nodes["i"])
    c, s = (np.cos(angle), np.sin(angle)) if geometry == "corotational" else (1, angle)
    state = moved(fk.State(model), [1, 2, angle, 1 + c * x - s * y - x, 2 + s * x + c * y - y, angle])
    q = state.basic_forces("member")
    q[0] -= getattr(subject, "initial_force", 0)
    assert_allclose(q, 0, atol=1e-9)
    assert getattr(subject, "initial_force", 0) or abs(reactions(state)).max() < 1e-9


@each_member
def test_a_state_survives_copy_and_pickle(subject, geometry):
    first, second = cycles(6)[[20, 25]]
    state = moved(fk.State(member(subject, geometry)), first)
    expected = reactions(moved(state, second))
    for twin in (copy.copy(state), copy.deepcopy(state), pickle.loads(pickle.dumps(state))):
        assert_array_equal(reactions(moved(twin, second)), expected)


@each(ALL_ELEMENTS)
def test_load_forces_are_the_derivative_of_the_forces(subject):
    in_space = subject._in_space and subject.family == "beam"
    partial = [0.2, 0.7, 1, -2, 1, 3, 1, 2, in_space, 0, 0, 1e-3, 1e-3 * (subject.family == "beam"), 2e-3 * in_space]
    loads = np.array([partial, [0.4, 0.4, 2, 3, -1, 0, 0, 0, 0.7, -1, 1.5, 0, 0, 0]])
    loads = np.c_[loads, np.full((2, 2), 0.3 * in_space)][: 2 * (subject.family != "spring")]
    element, scale = subject.formulate(), np.isin(np.arange(16), range(2, 14))
    v = cycles(element.n_basic)[25]
    _, k, pres, _ = element.evaluate(LENGTH, v)
    changed = [element.evaluate(LENGTH, v, None, loads * np.where(scale, h, 1))[0] for h in (1e-6, -1e-6)]
    assert_allclose(element.load_forces(LENGTH, loads, pres, k), np.subtract(*changed) / 2e-6, rtol=1e-4, atol=1e-4)


@each({name: element for name, element in ALL_ELEMENTS.items() if element._is_known})
def test_a_built_in_element_has_a_history_or_a_constant_stiffness(subject):
    """The solver does not watch those without one for a change."""
    element = subject.formulate()
    first, second = (element.evaluate(LENGTH, v)[1] for v in cycles(element.n_basic)[[5, 35]])
    assert element.n_history or np.array_equal(first, second)
