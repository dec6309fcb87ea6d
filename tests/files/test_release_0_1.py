"""Checkpoints, suite folders and a script's database that release 0.1.0 wrote still open, and go on."""

import shutil
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from files import release_0_1 as old
from numpy.testing import assert_allclose

import fekernel as fk
from fekernel._base._archive import reading, write

# Whether a fingerprint can be verified depends on the round-off of the machine.
pytestmark = pytest.mark.filterwarnings("ignore:.*another release of fekernel")


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(old.FOLDER, tmp_path / "copy")


class Counting(ThreadPoolExecutor):
    runs = 0

    def submit(self, *arguments):
        self.runs += 1
        return super().submit(*arguments)


def from_folder(suite, folder, missing=0, **changes):
    """It fails if any run is made but those that are missing."""
    with Counting(1) as executor:
        results = suite(folder=folder / suite.__name__, executor=executor, **changes)
    assert executor.runs == missing
    return results


def assert_same_response(found, expected, first=0):
    """To within the tolerance of the iteration."""
    for read in lambda post: post.displacement("B", "ux"), lambda post: post.basic_forces("left"):
        assert_allclose(read(found)[first:], read(expected)[first:], rtol=0, atol=1e-6 * abs(read(expected)).max())


def double_second_row(path):
    with reading(path, "state") as (header, arrays), reading(path, "post") as (_, results):
        results["post_table"][1] *= 2
        write(path, header, arrays | results)


@pytest.mark.parametrize("run", [old.push, old.quake])
def test_a_checkpoint_goes_on_from_the_middle_of_its_run(run, folder):
    path = folder / f"{run.__name__}.npz"
    fresh = run(old.under_gravity())
    assert 10 < len(fk.Post.load(path)) < len(fresh) - 10
    double_second_row(path)  # a run that started again would lose this mark
    resumed = run(old.under_gravity(), checkpoint=fk.Checkpoint(path))
    assert resumed.displacement("B", "uy")[1] == pytest.approx(2 * fresh.displacement("B", "uy")[1])
    assert_same_response(resumed, fresh, first=2)
    assert len(fk.Post.load(path)) == len(fresh)


def test_the_folder_of_any_task_serves_and_grows(folder):
    found = from_folder(old.variants, folder)
    assert found["soft"]["ux"] == pytest.approx(3 / 4)
    assert found["stiff"]["forces"] == pytest.approx([2])
    cases = {"soft": {"stiffness": 4.0, "force": 3.0}, "new": {"stiffness": 8.0, "force": 1.0}}
    assert from_folder(old.variants, folder, missing=1, cases=cases)["new"]["ux"] == pytest.approx(1 / 8)


def test_a_folder_of_posts_serves(folder):
    found = from_folder(old.posts, folder)
    for name, fresh in old.posts().items():
        assert_same_response(found[name], fresh)


def test_a_folder_of_measures_serves_and_grows(folder):
    found = from_folder(old.peaks, folder, missing=2, scales=[0.5, 0.75, 1])
    assert dict(found) == pytest.approx(dict(old.peaks(scales=[0.5, 0.75, 1])))


def test_the_folder_of_an_incremental_analysis_serves(folder):
    """The peak displacement of an elastic oscillator is Sa g / omega^2."""
    curves = from_folder(old.capacities, folder).curves
    assert list(curves) == ["fast", "slow"]
    for curve in curves.values():
        assert_allclose(curve.demand, curve.intensity * 9.81 / (2 * np.pi) ** 2, rtol=1e-3)
        assert curve.capacity == pytest.approx(0.1 * (2 * np.pi) ** 2 / 9.81, rel=0.05)


def test_a_script_restores_its_database_and_unloads(folder):
    ops = old.script(folder / "database")
    ops.restore(3)
    yielded = 5 / 100 + (7 - 5) / 10
    assert (ops.getTime(), ops.nodeDisp(2, 1)) == pytest.approx((5, yielded))
    ops.integrator("LoadControl", -1.0)
    assert ops.analyze(4) == 0
    assert ops.nodeDisp(2, 1) == pytest.approx(yielded - 4 / 100)
