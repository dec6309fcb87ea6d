"""A folder serves the same input after any harmless change, and no other input."""

import shutil
import warnings
from dataclasses import make_dataclass

import numpy as np
import pytest
from files import changes
from files import release_0_1 as old
from files.test_release_0_1 import from_folder

import fekernel as fk
from fekernel.suite._judge import Judge
from fekernel.suite._old_fingerprint import OldFingerprint

SUITES = [old.variants, old.posts, old.peaks, old.capacities]


@pytest.fixture(scope="module")
def today(tmp_path_factory):
    folder = tmp_path_factory.mktemp("today")
    for suite in SUITES:
        suite(folder=folder / suite.__name__)
    return folder


@pytest.fixture
def released(tmp_path):
    return shutil.copytree(old.FOLDER, tmp_path / "copy")


@pytest.mark.parametrize("suite", SUITES)
@pytest.mark.parametrize("change", changes.HARMLESS)
def test_a_folder_survives(change, suite, today, monkeypatch):
    change(monkeypatch)
    from_folder(suite, today)


def test_a_folder_survives_another_route_to_the_same_equilibrium(today):
    state = fk.State(old.frame())
    strategy = fk.SolStrat(fk.LoadControl(0.5), algorithm="initial", max_iterations=100)
    fk.static(state, fk.Loading("dead").uniform("roof", wy=-0.5), strategy)
    from_folder(old.posts, today, states=state)


@pytest.mark.parametrize("suite", SUITES)
@pytest.mark.parametrize("change", changes.HARMLESS)
def test_a_folder_of_release_0_1_survives_with_at_most_one_warning(change, suite, released, monkeypatch):
    change(monkeypatch)
    with warnings.catch_warnings(record=True, action="always") as caught:
        from_folder(suite, released)
    assert len(caught) <= 1


@pytest.mark.parametrize(
    "change", [changes.nothing, changes.new_fields, changes.new_private_attributes, changes.renames]
)
def test_a_fingerprint_of_release_0_1_is_still_verified(change, released, monkeypatch):
    """This oscillator has no round-off."""
    change(monkeypatch)
    with warnings.catch_warnings(record=True, action="always") as caught:
        from_folder(old.capacities, released)
    assert not any("input cannot be verified" in str(each.message) for each in caught)


@pytest.mark.parametrize("suite", [old.posts, old.peaks])
def test_one_that_cannot_be_verified_gives_one_warning(suite, released, monkeypatch):
    changes.round_off(monkeypatch)
    with pytest.warns(fk.AnalysisWarning, match="input cannot be verified") as caught:
        from_folder(suite, released)
    assert len(caught) == 1


SWAPPED = {"fast": old.RECORDS["slow"], "slow": old.RECORDS["fast"]}
SHOWN_BY_A_POST = [
    (lambda: {"records": SWAPPED}, "ground motion"),
    (lambda: {"g": 386.1}, "ground motion"),
    (lambda: {"states": old.under_gravity(fy=50.001)}, "model"),
    (lambda: {"states": old.under_gravity(wy=-0.501)}, "starting state"),
    (lambda: {"dt": 0.01}, "dt"),
    (lambda: {"duration": 1}, "duration"),
    (lambda: {"measure": old.roof_sway}, "kind of result"),
]
HIDDEN = [
    (lambda: {"damping": fk.Rayleigh(mass=0.3001)}, "damping"),
    (lambda: {"damping": None}, "damping"),
    (lambda: {"strategy": fk.SolStrat(line_search=True)}, "strategy"),
    (lambda: {"integrator": fk.HHT()}, "integrator"),
    (lambda: {"output": fk.Output()}, "output"),
]


@pytest.mark.parametrize(("other", "part"), SHOWN_BY_A_POST + HIDDEN)
def test_other_input_is_refused_by_name(other, part, today):
    with pytest.raises(fk.ModelError, match=rf"other input \(its {part}\)"):
        from_folder(old.posts, today, **other())


@pytest.mark.parametrize(("other", "part"), SHOWN_BY_A_POST)
def test_a_post_of_release_0_1_shows_other_input(other, part, released):
    with pytest.raises(fk.ModelError, match=rf"other input \(its {part}\)"):
        from_folder(old.posts, released, **other())


@pytest.mark.parametrize("other", [{"collapse": 0.2}, {"g": 10}, {"state": old.oscillator(40)}, {"records": SWAPPED}])
def test_another_incremental_analysis_is_refused(other, today):
    with pytest.raises(fk.ModelError, match="other input"):
        from_folder(old.capacities, today, **other)


def test_a_plain_case_of_release_0_1_is_known_to_differ(released):
    with pytest.raises(fk.ModelError, match="other input"):
        from_folder(old.variants, released, cases={"soft": {"stiffness": 4.0, "force": 3.5}})


def test_a_verified_run_of_release_0_1_shows_that_the_record_of_another_differs(released, monkeypatch):
    """The fingerprints are made here, since the bits of the frozen ones depend on the machine."""
    with monkeypatch.context() as patch:
        patch.setattr(Judge, "identify", lambda _, question: OldFingerprint(question.old_input).text)
        patch.setattr(Judge, "fingerprint", lambda _, text: text)
        shutil.rmtree(released / "peaks")
        old.peaks(folder=released / "peaks")
    for name in old.RECORDS:
        with pytest.raises(fk.ModelError, match=rf"'{name}'.*its ground motion"):
            from_folder(old.peaks, released, records=old.RECORDS | {name: old.triangle_wave(12, 70)})


def test_a_new_field_that_is_used_is_other_input(today, released, monkeypatch):
    changes.add_field(monkeypatch, fk.Rayleigh)
    damping = fk.Rayleigh(mass=0.3)
    damping.__dict__["later"] = 0.5
    for folder in today, released:
        with pytest.raises(fk.ModelError, match="other input"):
            from_folder(old.peaks, folder, damping=damping)


def two_springs(soft):
    model = old.oscillator(1e15).model
    model.add_element("soft", fk.elements.Spring(ux=fk.materials.Elastic(soft)), 0, 1)
    return model


def cracked(strain):
    """It is back at zero displacement, with no force."""
    model = old.oscillator(1).model
    model.add_element("concrete", fk.elements.Spring(ux=fk.materials.KentPark(5, 0.002, 1, 0.006)), 0, 1)
    state = fk.State(model)
    fk.static(state, fk.Loading().displacement(1, ux=-1, history=([0, 0.5, 1], [0, strain, 0])))
    return state


def spiked(size):
    accelerations = np.sin(np.arange(8000.0))
    accelerations[4321] += size
    return fk.Record(accelerations, 0.01, "g")


@pytest.mark.parametrize(
    "case",
    [
        lambda n: 1 + 1e-8 * n,
        lambda n: 10**12 + n,
        lambda n: np.array([2e11, 1e-6 * (1 + n)]),
        lambda n: np.roll([1.0, 2.0, 3.0], n),
        lambda n: [1.0, -1.0][n],
        lambda n: [None, [None]][n],
        lambda n: two_springs(1 + 1e-6 * n),
        lambda n: cracked(0.0005 + 0.001 * n),
        lambda n: spiked(1e-5 * n),
        lambda n: fk.Loading().nodal(1, fx=1e8).displacement(2, ux=1e-4 * (1 + n)),
        lambda n: fk.Loading().point(1, 0.25 + 0.25 * n, fy=1),
        lambda n: fk.Loading().nodal(1, fx=1, history=([0, 1], [0, 1 + n])),
        lambda n: make_dataclass("Variant", [("fy", float, 50.0 + n)])(),
    ],
)
def test_a_small_change_is_not_hidden_by_large_values(case, tmp_path):
    for _ in range(2):
        fk.suite.run(callable, [case(0)], folder=tmp_path)
    with pytest.raises(fk.ModelError, match=r"other input \(its case\)"):
        fk.suite.run(callable, [case(1)], folder=tmp_path)


def inclined(noise, order):
    model = fk.Model()
    for node, x, y in [(0, 0, 0), (1, noise, 3), (2, 4, 3)][::order]:
        model.add_node(node, x, y)
    for member in (1, 2)[::order]:
        model.add_element(member, fk.elements.ElasticBeam(200, 30, 5), member - 1, member)
    return model


@pytest.mark.parametrize(
    "case",
    [
        lambda n: 1 + 2.0**-24 + (n - 0.5) * 1e-15,  # on either side of a boundary of single precision
        lambda n: fk.Record([0, 1e-17 * n, 1 + 2.0**-24 + (n - 0.5) * 1e-15], 0.01),
        lambda n: fk.Loading().nodal(1, fx=1e-16 * n, fy=1),
        lambda n: inclined(2e-16 * n, 1 - 2 * n),
        lambda n: fk.materials.Bilinear(200, 1, a2=1 + 1e-15 * n),  # next to its default
    ],
)
def test_round_off_is_the_same_input(case, tmp_path):
    for n in range(2):
        fk.suite.run(callable, [case(n)], folder=tmp_path)
