"""Each example ends in a picture, and in a number that is known from elsewhere."""

import math
import re
import runpy
from pathlib import Path

import numpy as np
import pytest
from peer.values import VALUES
from scipy.optimize import brentq

import fekernel as fk

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    def run(name):
        monkeypatch.chdir(tmp_path)
        names = runpy.run_path(EXAMPLES / f"{name}.py", run_name="__main__")
        assert (tmp_path / f"{name}.png").read_bytes().startswith(b"\x89PNG")
        printed = capsys.readouterr().out
        return {key: float(value) for key, value in re.findall(r"^(.+?): +(-?[\d.e-]+\d)", printed, re.M)}, names

    return run


def test_every_example_has_a_test_and_a_place_in_the_manual():
    page = (EXAMPLES.parent / "docs/examples.md").read_text()
    for script in EXAMPLES.glob("*.py"):
        assert f"test_{script.stem}" in globals()
        assert script.name in page


def test_continuous_beam(run):
    moment = -25 * 8**2 / 8 + 3 * 210e6 * 23130e-8 * 0.015 / 8**2
    assert run("continuous_beam")[0]["Moment over the middle support"] == pytest.approx(moment, abs=0.005)


def test_plastic_portal(run):
    printed, names = run("plastic_portal")
    combined = (4 * 150 + 2 * 200) / (60 * 4 + 100 * 3)
    assert printed["Collapse load factor"] == pytest.approx(combined, abs=5e-5)
    assert names["events"].collapse_factor == pytest.approx(combined)


def test_sway_buckling(run):
    G = (999 / 180) / (1550 / 360)
    K = math.pi / brentq(lambda u: u * math.tan(u) - 6 / G, 0.1, 1.5)
    assert run("sway_buckling")[0]["Effective length factor"] == pytest.approx(K, abs=5e-5)


def test_snap_through(run):
    first = math.hypot(4, 0.5)
    length = (16 * first) ** (1 / 3)  # at the peak
    peak = 2 * 210e3 * math.sqrt(length**2 - 16) * (1 / length - 1 / first)
    assert run("snap_through")[0]["Snap-through load"] == pytest.approx(peak, abs=0.05)


def test_cyclic_pier(run):
    assert run("cyclic_pier")[0]["Lateral strength"] == pytest.approx(
        175.956, abs=0.05
    )  # OpenSeesPy 3.7.1, with Concrete04


def test_response_spectrum(run):
    printed, names = run("response_spectrum")
    angles = (2 * np.arange(1, 6) - 1) * np.pi / 11
    omega, shapes = 2 * np.sqrt(31.54 * 386.089 / 100) * np.sin(angles / 2), np.sin(np.outer(angles, range(1, 6)))
    spectrum = fk.response_spectrum(names["record"], 2 * np.pi / omega, g=1).pseudo_acceleration
    shears, r = 100 * shapes.sum(axis=1) ** 2 / (shapes**2).sum(axis=1) * spectrum, omega[:, None] / omega
    correlation = 0.02 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 0.01 * r * (1 + r) ** 2)
    assert printed["Base shear by CQC"] == pytest.approx(math.sqrt(shears @ correlation @ shears), abs=0.005)


def test_eccentric_floor(run):
    assert run("eccentric_floor")[0]["First period"] == pytest.approx(0.258779, abs=5e-5)  # OpenSeesPy 3.7.1


def test_earthquake(run):
    printed, _ = run("earthquake")
    assert printed["Energy error"] < 1e-3
    assert printed["Peak roof sway"] == 21.42  # OpenSeesPy's, for the workload steel2d


def test_collapse_fragility(run):
    printed, names = run("collapse_fragility")
    capacities = [curve.capacity for curve in names["study"].curves.values()]
    assert capacities == pytest.approx(VALUES["collapse"], abs=0.005)  # OpenSeesPy's
    median = np.exp(np.log(VALUES["collapse"]).mean())
    assert printed["Median intensity of collapse"] == pytest.approx(median, abs=0.005)


def test_sizing(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    design = runpy.run_path(EXAMPLES / "sizing.py")["main"]()
    assert len(design.sections) == 30
    assert 0.99 < design.demands[0].ratio <= 1
    assert "Governed by" in capsys.readouterr().out
    assert (tmp_path / "sizing.png").exists()
