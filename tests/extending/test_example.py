"""examples/extension, as an outside package."""

import os
import shutil
import sys
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from multiprocessing import get_context

import numpy as np
import pytest
from extending.building import ROOT, python
from frames import cantilever, portal, push, solved
from numpy.testing import assert_allclose, assert_array_equal

import fekernel as fk

pytestmark = pytest.mark.xdist_group("example")
M, E = fk.materials, fk.elements


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    source, target = tmp_path_factory.mktemp("source") / "extension", tmp_path_factory.mktemp("site")
    shutil.copytree(ROOT / "examples/extension", source)
    python(source, "-m", "pip", "install", "--no-build-isolation", "--no-index", "--target", target, ".")
    sys.path.append(os.fspath(target))
    yield import_module("fekernel_example")
    sys.path.remove(os.fspath(target))


def test_its_formulations_conform(example):
    law = example.BoucWen(29000, 50, 0.02, 2)
    for definition in law, example.Slider(29000, 50), example.Brace(law, 2, 0.6), example.Eccentric(100, 20, 0.3):
        fk.testing.check(definition)
    with pytest.raises(AssertionError, match="rigid body motion"):  # it is right only for moderate rotations
        fk.testing.check_geometry(example.Shallow(), n_basic=1)


def test_bouc_wen_loads_along_its_closed_forms(example):
    x = np.linspace(0, 3, 3001)
    for n, z in (1, 1 - np.exp(-x)), (2, np.tanh(x)):
        assert_allclose(example.BoucWen(1, 1, n=n).response(x)[0], z, atol=1e-3)  # of first order in the step


def braced(law, brace):
    model = portal(E.ForceBeam(fk.sections.wide_flange(law, d=14, bf=14.5, tf=0.71, tw=0.44)))
    model.add_element("brace", brace, "A", "C", geometry="corotational")
    return fk.State(model)


def test_they_work_in_every_analysis_in_files_and_in_workers(example, tmp_path):
    slider, plastic = example.Slider(29000, 50), M.Bilinear(29000, 50)
    ours, theirs = braced(slider, example.Brace(slider, 1, 0.5)), braced(plastic, E.Truss(M.Bilinear(58000, 50), 1))
    record, weight = fk.Record(np.sin(np.arange(60) / 5), 0.02, "g"), fk.Loading().nodal("B", fy=-1)
    with pytest.warns(fk.AnalysisWarning, match="too high"):
        assert_allclose(*(fk.buckling(each, weight).factors for each in (ours, theirs)))
    assert_allclose(*(fk.modes(each, 2).periods for each in (ours, theirs)))
    sway = fk.Loading().nodal("B", fx=1)
    assert_allclose(
        *(fk.static(each, sway, push("B", "ux", 0.2, [3, 1])).load_factor for each in (ours, theirs)), atol=1e-5
    )
    ours.save(tmp_path / "state")
    loaded = fk.State.load(tmp_path / "state", ours.model)
    with ProcessPoolExecutor(1, get_context("spawn")) as executor:
        there = fk.suite.shake([loaded, theirs], [record], "ux", g=386, executor=executor)
    here = fk.transient(ours, fk.Loading().ground_motion(record, "ux", g=386))
    assert_array_equal(there[0, 0, 1].displacement("B", "ux"), here.displacement("B", "ux"))
    assert_allclose(there[1, 0, 1].displacement("B", "ux"), here.displacement("B", "ux"), atol=1e-5)
    here.save(tmp_path / "post")
    assert fk.Post.load(tmp_path / "post").model.members["brace"].element == example.Brace(slider, 1, 0.5)


def test_its_section_bends_under_a_force_off_its_centroid(example):
    state = solved(cantilever(E.ForceBeam(example.Eccentric(100, 20, 0.3))), fk.Loading().nodal(1, fx=2))
    assert state.displacement(1, "rz") == pytest.approx(2 * 0.3 * 4 / 20)


def test_its_geometry_carries_the_load_of_a_shallow_string(example, tmp_path):
    model = fk.Model()
    for node in range(3):
        model.add_node(node, 10 * node, 0)
    for node in 0, 2:
        model.fix(node)
        bar = E.Truss(M.Elastic(1000), 1, initial_force=5)
        model.add_element(node, bar, node, 1, geometry=example.Shallow())
    state = solved(model, fk.Loading().nodal(1, fy=2 * (5 + 1000 * 0.1**2 / 2) * 0.1))
    state.save(tmp_path / "state")
    assert fk.State.load(tmp_path / "state", model).displacement(1, "uy") == pytest.approx(1)


def test_hosts_drive_the_built_in_formulations(example):
    moments = import_module("fekernel_example.host").bend(
        E.PlasticBeam(200, 30, 5, Mp=(8, None)).formulate(), 4, np.array([0.004, 0.02, 0.015])
    )
    assert_allclose(moments, [4, 8, 3])
    steel = M.Bilinear(200, 1, 0.1)
    section = fk.sections.rectangle(steel, d=2, b=1)
    for definition, end, area in (steel, 0.01, 1), (section, 0.01, 2), (E.ForceBeam(section), 0.04, 2):
        assert example.plain.ramp(definition.formulate(), end, 5, 4) == pytest.approx(area * 1.1)
    with pytest.raises(TypeError):
        example.plain.ramp(steel, 0.01, 5, 4)
    with pytest.raises(ArithmeticError, match="status -1"):
        example.plain.ramp(example.Shallow().formulate(2, 1), 0.01, 5, 4)
