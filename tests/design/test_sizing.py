import dataclasses

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize
from space import SPACE

import fekernel as fk
from fekernel import design
from fekernel.design import Displacement, Drift, Group, Length, Problem, Ratio

E = 200.0
LOAD = fk.Loading().nodal(2, fy=-1)


def cantilever(sizes, geometry="linear"):
    """Two lengths of 1. The tip deflects by (7 / root + 1 / tip) / 3 E."""
    model = fk.Model()
    for node in range(3):
        model.add_node(node, node, 0)
    model.fix(0)
    for node, name in enumerate(("root", "tip")):
        model.add_element(name, fk.elements.ElasticBeam(E, 1e4, sizes[name]), node, node + 1, geometry=geometry)
    return model


def stepped(*limits, root=None, tip=None):
    variables = {"root": root or Group(1), "tip": tip or Group(1)}
    return Problem(cantilever, variables, LOAD, [Displacement(2, "uy", 1 / (3 * E)), *limits])


@pytest.mark.parametrize("start", [1e-2, 1, 300])
def test_sizes_grow_or_shrink_to_the_optimum(start):
    found = design.size(stepped(root=Group(start), tip=Group(start)))
    assert found.weight == pytest.approx((1 + np.sqrt(7)) ** 2, rel=2e-4)
    assert found.sizes == pytest.approx({"root": 7 + np.sqrt(7), "tip": 1 + np.sqrt(7)}, rel=0.02)
    assert [demand.limit.node for demand in found.governing] == [2]
    assert 0.999 < found.demands[0].ratio <= 1
    assert found.history[0].weight == pytest.approx(2 * start)


@pytest.mark.parametrize(
    ("problem", "sizes"),
    [
        (stepped(tip=Group(1, lower=8)), (8, 8)),
        (stepped(root=Group(1, upper=8)), (8, 8)),
        (stepped(Ratio("root", "tip", upper=1)), (8, 8)),
        (stepped(Ratio("root", "tip", lower=7)), (14, 2)),
        (stepped(root=Group(1, cost=7)), (8, 8)),
        (stepped(root=Group(1, cost=lambda size: 5 + 7 * size)), (8, 8)),
    ],
)
def test_bounds_ratios_and_costs(problem, sizes):
    assert list(design.size(problem, tolerance=1e-6).sizes.values()) == pytest.approx(sizes, rel=0.01)


def test_salters_method_never_lowers_a_size():
    found = design.size(stepped(), "salter")
    assert (np.diff([list(step.sizes.values()) for step in found.history], axis=0) >= 0).all()
    assert found.demands[0].ratio <= 1 + 1e-4
    assert 1 <= found.weight / (1 + np.sqrt(7)) ** 2 < 1.1


@pytest.mark.parametrize("method", ["exact", "salter"])
@pytest.mark.parametrize("root", [Group(1, upper=5), Group(5, lower=5, upper=5)])
def test_limits_that_cannot_be_met_are_named(method, root):
    with pytest.raises(design.DesignError, match="uy of node 2 under 'loads'") as caught:
        design.size(stepped(Displacement(1, "uy", 1), root=root), method)
    assert [demand.limit.node for demand in caught.value.unmet] == [2]


def test_ratios_that_contradict_the_bounds_are_named():
    with pytest.raises(design.DesignError, match="ratio of 'tip' to 'root'"):
        design.size(stepped(Ratio("tip", "root", lower=2), root=Group(20, lower=20), tip=Group(5, upper=30)))


def test_a_space_truss_under_two_load_cases():
    """A determinate tripod along the axes: each bar needs P L / E over its limit."""

    def build(sizes):
        model = fk.Model(3)
        model.add_node("top", 0, 0, 0)
        for axis, point in zip("xyz", np.diag([1, 2, 3]), strict=True):
            model.add_node(axis, *point)
            model.fix(axis)
            model.add_element(axis, fk.elements.Truss(fk.materials.Elastic(E), sizes[axis]), axis, "top")
        return model

    cases = {"one": fk.Loading().nodal("top", fx=4, fy=1, fz=9), "two": fk.Loading().nodal("top", fy=-5, fz=2)}
    limits = [
        Displacement("top", "ux", 0.01),
        Displacement("top", "uy", 0.01),
        Displacement("top", "uz", 0.01, cases="two"),
    ]
    found = design.size(Problem(build, dict.fromkeys("xyz", Group(1)), cases, limits))
    assert found.sizes == pytest.approx({"x": 2, "y": 5, "z": 3}, rel=2e-4)
    assert {(demand.limit.dof, demand.case) for demand in found.governing} == {
        ("ux", "one"),
        ("uy", "two"),
        ("uz", "two"),
    }


def haunched_portal(ndm=2, geometry="linear", kind="elastic"):
    """With haunches, self-weight that follows the sizes, a rigid link and two load cases."""

    def beam(I):
        if kind == "force":
            return fk.elements.ForceBeam(fk.sections.Elastic(E, 9 * I**0.5, I, **SPACE))
        return fk.elements.ElasticBeam(E, 9 * I**0.5, I, **SPACE, stability=None if geometry == "linear" else "exact")

    def build(sizes):
        model, a = fk.Model(ndm), sizes["haunch length"]
        for name, point in {
            "A": (0, 0),
            "B": (0, 4),
            "H": (a, 4),
            "M": (5, 4),
            "K": (10 - a, 4),
            "C": (10, 4),
            "D": (10, 0),
            "T": (0, 5),
        }.items():
            model.add_node(name, *(*point, 0)[:ndm])
        for group, names in {"column": ("AB", "DC"), "haunch": ("BH", "KC"), "rafter": ("HM", "MK")}.items():
            for name in names:
                axes = {"y_axis": (1, 1, 0)} if ndm == 3 else {}
                model.add_element(name, beam(sizes[group]), *name, geometry=geometry, mass=0.02 * sizes[group], **axes)
        model.rigid_link("B", "T")
        model.fix("A")
        model.fix("D")
        return model

    roof = fk.Loading().self_weight(gy=-1).nodal("T", fy=-8)
    for name in ("BH", "HM", "MK", "KC"):
        roof.uniform(name, wy=-0.5, axes="global")
    wind = roof.copy().nodal("T", fx=2, **({"fz": 0.5} if ndm == 3 else {}))
    variables = {
        "column": Group(3),
        "rafter": Group(4),
        "haunch": Group(6, cost=1.2),
        "haunch length": Length(1, lower=0.2, upper=3),
    }
    limits = [
        Displacement("M", "uy", 0.02, cases="roof"),
        Drift("B", "A", "ux", 0.015),
        Ratio("haunch", "rafter", lower=1.5),
    ]
    return Problem(build, variables, {"roof": roof, "wind": wind}, limits)


@pytest.mark.parametrize("kind", ["elastic", "force"])
@pytest.mark.parametrize("geometry", ["linear", "pdelta", "corotational"])
@pytest.mark.parametrize("ndm", [2, 3])
def test_sensitivities_agree_with_finite_differences(ndm, geometry, kind):
    problem, sizes = haunched_portal(ndm, geometry, kind), {"column": 3, "rafter": 4, "haunch": 6, "haunch length": 1.5}

    def values(name, factor):
        return np.array([demand.value for demand in problem.demands(sizes | {name: factor * sizes[name]})])

    expected = np.transpose([(values(name, 1.001) - values(name, 0.999)) / (0.002 * sizes[name]) for name in sizes])
    assert_allclose(problem.sensitivities(sizes), expected, rtol=2e-5, atol=1e-8)


@pytest.mark.parametrize("geometry", ["linear", "pdelta"])
def test_a_haunched_portal_is_as_light_as_slsqp_makes_it(geometry):
    problem = haunched_portal(geometry=geometry)
    found = design.size(problem)

    def named(x):
        return dict(zip(found.sizes, x, strict=True))

    constraints = [
        {"type": "ineq", "fun": lambda x: [1 - demand.ratio for demand in problem.demands(named(x))]},
        {"type": "ineq", "fun": lambda x: x[2] - 1.5 * x[1]},
    ]
    bounds, options = [(0.5, 50)] * 3 + [(0.2, 3)], {"eps": 1e-5, "ftol": 1e-7}
    best = minimize(
        lambda x: problem.weight(named(x)) / 100,
        [5, 4, 7, 1],
        method="SLSQP",
        bounds=bounds,
        constraints=constraints,
        options=options,
    )
    assert found.weight == pytest.approx(100 * best.fun, rel=1e-3)
    assert design.size(problem, "salter").weight >= found.weight


def test_a_start_that_buckles_is_grown():
    loading = fk.Loading().nodal(2, fy=-1, fx=-150)
    problem = Problem(
        lambda sizes: cantilever(sizes, "pdelta"),
        dict.fromkeys(("root", "tip"), Group(0.1)),
        loading,
        [Displacement(2, "uy", 0.05)],
    )
    found = design.size(problem)
    assert found.demands[0].value == pytest.approx(-0.05, rel=1e-3)


def test_what_holds_a_size_other_than_a_limit_is_reported():
    found = design.size(stepped(Ratio("root", "tip", lower=1), tip=Group(9, lower=9)))
    assert (found.bounds, len(found.ratios), found.governing) == ({"tip": "lower"}, 1, ())
    with pytest.warns(fk.AnalysisWarning, match="'tip' has shrunk"):
        design.size(stepped(tip=Group(1e4)))
    with pytest.warns(fk.AnalysisWarning, match="cannot make it lighter"):
        design.size(stepped(root=Group(50), tip=Group(50)), "salter")
    cases = {"service": LOAD, "thrust": fk.Loading().nodal(2, fx=-3000)}
    groups = dict.fromkeys(("root", "tip"), Group(40))
    problem = Problem(
        lambda sizes: cantilever(sizes, "pdelta"), groups, cases, [Displacement(2, "uy", 1, cases="service")]
    )
    with pytest.warns(fk.AnalysisWarning, match="verge of buckling"):
        design.size(problem)


def test_a_taper_by_a_function_and_a_mass_that_follows_a_size():
    def build(sizes):
        model = cantilever(sizes)
        model.remove_element("tip")
        model.add_member("tip", fk.elements.TaperedBeam(E, 1e4, lambda x: sizes["tip"] * (2 - x)), 1, 2, 2)
        model.add_mass(2, uy=sizes["root"])
        return model

    groups = {name: Group(1, members=[name]) for name in ("root", "tip")}
    problem = Problem(build, groups, fk.Loading().self_weight(gy=-1), [Displacement(2, "uy", 1)])
    tip = np.log(2) - 0.5  # the deflection is root (7 / (3 root) + this / tip) / E
    assert_allclose(problem.sensitivities({"root": 3, "tip": 2}), [[-tip / (2 * E), 3 * tip / (4 * E)]], rtol=1e-5)


TABLE = {"a": 2, "b": 3.5, "c": 5, "d": 8.5, "e": 9.9, "f": 12, "g": 16}


def test_rounding_finds_the_lightest_pair_of_sections():
    catalogue = design.Catalogue(TABLE)
    problem = stepped(root=Group(3, catalogue=catalogue), tip=Group(3, catalogue=catalogue))
    found = design.round_to_catalogue(problem, design.size(problem))
    pairs = [(TABLE[i] + TABLE[j], i, j) for i in TABLE for j in TABLE if 7 / TABLE[i] + 1 / TABLE[j] <= 1]
    assert (found.weight, *found.sections.values()) == min(pairs)
    assert found.demands[0].ratio == pytest.approx(7 / 9.9 + 1 / 3.5)  # the tip has gone down from 3.65
    assert "tip" in str(found)


def test_a_continuous_variable_takes_up_the_slack_of_rounding():
    problem = stepped(root=Group(3, catalogue=design.Catalogue({"only": 14})))
    assert design.round_to_catalogue(problem, design.size(problem)).sizes["tip"] == pytest.approx(2, rel=1e-3)


def test_a_catalogue_keeps_its_economical_sections():
    catalogue = design.Catalogue({"a": {"I": 1, "w": 2}, "heavy": {"I": 2, "w": 9}, "c": {"I": 3, "w": 4}}, "I", "w")
    assert (catalogue.names, catalogue.at(2)) == (("a", "c"), {"I": 2, "w": 3})
    metric = design.Catalogue.aisc("W14", "Zx", inch=25.4)
    assert metric.at(metric.sizes[metric.names.index("W14X90")])["Ix"] == pytest.approx(999 * 25.4**4)


# Collapse


def hinged_portal(sizes):
    """4 high and 6 wide, with fixed bases. Each size is a plastic moment."""
    model = fk.Model()
    for name, point in {"A": (0, 0), "B": (0, 4), "M": (3, 4), "C": (6, 4), "D": (6, 0)}.items():
        model.add_node(name, *point)
    for group, names in {"column": ("AB", "DC"), "girder": ("BM", "MC")}.items():
        for name in names:
            model.add_element(name, fk.elements.PlasticBeam(2e8, 0.01, 1e-6 * sizes[group], Mp=sizes[group]), *name)
    model.fix("A")
    model.fix("D")
    return model


CASES = {"roof": fk.Loading().nodal("M", fy=-100), "wind": fk.Loading().nodal("M", fy=-60).nodal("B", fx=50)}
REQUIRED = {"roof": 1.75, "wind": 1.4}


def limit_loads(sizes):
    return np.array([fk.limit_load(fk.State(hinged_portal(sizes)), loading).factor for loading in CASES.values()])


@pytest.mark.parametrize("start", [10, 900])
def test_resizing_to_a_collapse_factor(start):
    problem = Problem(hinged_portal, {"column": Group(start), "girder": Group(1.3 * start)}, CASES)
    found = design.resize_for_collapse(problem, REQUIRED)
    assert_allclose(list(found.collapse_factors.values()), limit_loads(found.sizes), rtol=1e-6)
    assert 1 <= (limit_loads(found.sizes) / [1.75, 1.4]).min() < 1.011


def test_no_section_can_drop_a_size_and_the_limits_set_lower_bounds():
    catalogue = design.Catalogue({str(size): size for size in range(40, 400, 20)})
    groups = dict.fromkeys(("column", "girder"), Group(60, catalogue=catalogue))
    found = design.resize_for_collapse(Problem(hinged_portal, groups, CASES), REQUIRED)
    assert (limit_loads(found.sizes) >= [1.75, 1.4]).all()
    for name, size in found.sizes.items():
        assert size == 40 or (limit_loads(found.sizes | {name: size - 20}) < [1.75, 1.4]).any()
    stiff = design.resize_for_collapse(
        Problem(hinged_portal, groups, CASES, [Displacement("B", "ux", 0.005)]), REQUIRED
    )
    assert stiff.weight > found.weight
    assert stiff.demands[0].ratio <= 1


def test_no_yield_at_working_load_and_bounds_that_are_too_low():
    problem = Problem(hinged_portal, dict.fromkeys(("column", "girder"), Group(50, upper=150)), CASES)
    found = design.resize_for_collapse(problem, 1.01, elastic_to=1)
    for loading in CASES.values():
        assert fk.event_to_event(fk.State(found.model), loading).events[0].load_factor >= 1
    with pytest.raises(design.DesignError, match="collapse under 'roof' comes at 2, and not at 3"):
        design.resize_for_collapse(problem, {"roof": 3})


def test_a_depth_as_the_size_and_a_frame_that_cannot_collapse():
    def build(sizes, material=fk.materials.Bilinear(2e8, 3e5)):  # noqa: B008
        model = fk.Model()
        model.add_node(0, 0, 0)
        model.add_node(2, 2, 0)
        model.fix(0)
        model.add_element("beam", fk.elements.ForceBeam(fk.sections.rectangle(material, d=sizes["d"], b=0.1)), 0, 2)
        return model

    found = design.resize_for_collapse(Problem(build, {"d": Group(0.5)}, LOAD), 150)
    assert found.sizes["d"] == pytest.approx(np.sqrt(4 * 300 / (3e5 * 0.1)), rel=0.01)
    assert design.collapse_factor(found.model, LOAD) == found.collapse_factors["loads"]
    with pytest.raises(fk.ModelError, match="no collapse"):
        design.collapse_factor(build({"d": 0.2}, fk.materials.Elastic(2e8)), LOAD)


# Columns


def column(length, head=300):
    def section(d):
        return fk.sections.i_section(fk.materials.Elastic(1), d=d, bf=100, tf=6, tw=5)

    return design.TaperedColumn(section(head), section(120), length, E=207e3, G=80e3, fy=324)


def test_horne_is_perry_under_thrust_and_the_critical_moment_without_a_bow():
    strut = column(2600, head=120)
    A, Iy, Z = strut.base.A, strut.base.Iy, strut.base.I / 60
    euler, eta = np.pi**2 * 207e3 * Iy / 2600**2, 0.0015 * 2600 / np.sqrt(Iy / A)
    perry = np.roots([1, -324 * A - (1 + eta) * euler, 324 * A * euler]).min()
    assert strut.horne(0.999 * perry, m=1).stability > 0 == strut.horne(1.001 * perry, m=1).stability
    long = column(9000, head=120)
    euler *= (2600 / 9000) ** 2
    assert long.horne(0, m=1, bow=0).stability == pytest.approx(
        np.sqrt(euler * (80e3 * long.base.J + 2 * euler * Z**2 / A**2))
    )


def test_the_restrained_moment_satisfies_the_printed_formula():
    """Its constants are those of pi^2 E = 2e6 N/mm2."""
    tapered = dataclasses.replace(column(2600), E=2e6 / np.pi**2)
    p, eta = 2e5 / tapered.base.A, 26 / np.sqrt(tapered.base.Iy / tapered.base.A)
    f = 0.57 * tapered.horne(2e5, m=0.57, Nx=1.1, restrained=True).stability / (tapered.head.I / 150)
    f0 = 30 / eta * (p + 0.65 * f) / (30000 / 50**2 + 200 / eta**2 - p - 0.65 * f)
    assert p + 1.1 * f + f0 == pytest.approx(324)


def test_woods_moment_gives_back_its_load():
    tapered, P = column(2600), 2e5
    check, F = tapered.wood(P, end_ratio=-0.5, C=1.1), P / (324 * tapered.base.A)
    euler = np.pi**2 * 207e3 * tapered.base.Iy / 2600**2
    assert 1.1 * (1 - 0.5 * check.stability / check.section) * (1 - F**2) * euler == pytest.approx(P)
    assert tapered.wood(4e5).moment == tapered.wood(1e9).moment == 0


@pytest.mark.parametrize(
    ("act", "message"),
    [
        (lambda: Group(0), "start must be positive"),
        (lambda: Group(1, lower=3, upper=2), "exceeds its upper"),
        (lambda: Group(1, upper=3, lower=2.5, catalogue=design.Catalogue(TABLE)), "no section"),
        (lambda: design.Catalogue({"a": {"I": 1}}), "no property of 'a' named 'size'"),
        (lambda: stepped(Ratio("root", "top", lower=1)), "did you mean 'tip'"),
        (lambda: stepped(Displacement(1, "uy", 1, cases="snow")), "no load case 'snow'"),
        (lambda: design.size(stepped(Displacement(7, "uy", 1))), "no node 7"),
        (
            lambda: design.size(
                Problem(cantilever, dict.fromkeys(("root", "tip", "spare"), Group(1)), LOAD, [Displacement(2, "uy", 1)])
            ),
            "'spare'",
        ),
        (
            lambda: design.size(Problem(lambda sizes: 3, {"a": Group(1)}, LOAD, [Displacement(2, "uy", 1)])),
            "what build returns",
        ),
        (lambda: design.round_to_catalogue(stepped(), None), "no group has a catalogue"),
        (
            lambda: fk.sensitivity(
                fk.State(cantilever({"root": 1, "tip": 1})), hinged_portal({"column": 1, "girder": 1})
            ),
            "same nodes",
        ),
        (lambda: column(100, head=100), "deep end"),
    ],
)
def test_refusals(act, message):
    with pytest.raises(fk.ModelError, match=message):
        act()
