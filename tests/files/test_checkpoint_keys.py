"""A checkpoint serves the same run after any harmless change, and no other run."""

import shutil

import numpy as np
import pytest
from files import changes
from files import release_0_1 as old
from files.test_release_0_1 import assert_same_response, double_second_row

import fekernel as fk
from fekernel._base._archive import reading, write


@pytest.fixture(scope="module")
def written_today(tmp_path_factory):
    folder = tmp_path_factory.mktemp("today")
    old.stop_part_way(old.push, old.under_gravity(), folder / "push.npz", 12)
    old.stop_part_way(old.quake, old.under_gravity(), folder / "quake.npz", 60)
    return folder


@pytest.fixture(params=["0.1.0", "today"])
def checkpoint_of(request, written_today, tmp_path):
    folder = old.FOLDER if request.param == "0.1.0" else written_today
    return lambda run: fk.Checkpoint(shutil.copy(folder / f"{run.__name__}.npz", tmp_path))


@pytest.mark.parametrize("run", [old.push, old.quake])
@pytest.mark.parametrize("change", changes.HARMLESS)
def test_it_survives(change, run, checkpoint_of, monkeypatch):
    checkpoint = checkpoint_of(run)
    double_second_row(checkpoint.path)
    fresh = run(old.under_gravity())
    change(monkeypatch)
    resumed = run(old.under_gravity(), checkpoint=checkpoint)
    assert resumed.displacement("B", "uy")[1] == pytest.approx(2 * fresh.displacement("B", "uy")[1])
    assert_same_response(resumed, fresh, first=2)


def test_it_survives_round_off_in_computed_options(checkpoint_of):
    damping = [fk.Rayleigh(mass=0.3 * (1 - 2e-9), committed=0.001 * (1 - 2e-9)), fk.ModalDamping(0.02, 1)]
    loading = fk.Loading().ground_motion(old.RECORDS["slow"], "ux", g=386, scale=1 + 1e-12)
    checkpoint = checkpoint_of(old.quake)
    old.quake(old.under_gravity(), damping=damping, loading=loading, dt=np.nextafter(0.01, 1), checkpoint=checkpoint)


def test_modal_damping_of_release_0_1_survives_other_shapes_of_repeated_modes(tmp_path):
    """That release summed sqrt(2 ratio omega) |phi|. Here its shapes were (1, +-1) / sqrt(2)."""
    model = old.oscillator().model
    model.add_node(2, 0)
    model.add_mass(2, ux=1)
    model.add_element("twin", model.members["spring"].element, 0, 2)

    def run(ratio):
        kick = fk.Loading().velocity(1, ux=1)
        fk.transient(fk.State(model), kick, dt=0.01, duration=1, damping=fk.ModalDamping(ratio), checkpoint=checkpoint)

    checkpoint = fk.Checkpoint(tmp_path / "run")
    run(0.05)
    with reading(checkpoint.path, "state") as (header, arrays), reading(checkpoint.path, "post") as (_, results):
        header["run"]["options"] = {"damping": repr(["0"] * 4 + [f"{np.sqrt(0.2 * np.pi) * 2 * np.sqrt(2):.9g}"])}
        write(checkpoint.path, header, arrays | results)
    with pytest.raises(fk.ModelError, match="another damping"):
        run(0.01)
    run(0.05)


def shaking(record="slow", scale=1):
    return fk.Loading().ground_motion(old.RECORDS[record], "ux", g=386, scale=scale)


def pushing(node="B", to=(4, -4), **options):
    return fk.SolStrat(fk.DisplacementControl(node, "ux", step=0.25, to=to), **options)


@pytest.mark.parametrize(
    ("run", "options", "part"),
    [
        (old.push, {"strategy": pushing(to=(4, -5))}, "strategy"),
        (old.push, {"strategy": pushing(node="C")}, "strategy"),
        (old.push, {"strategy": pushing(tolerance=1e-6)}, "strategy"),
        (old.push, {"strategy": fk.SolStrat(fk.ArcLength(0.25, 48))}, "strategy"),
        (old.push, {"stop_below": 0.8}, "stop_below"),
        (old.push, {"loading": fk.Loading().nodal("C", fx=1)}, "loading"),
        (old.push, {"loading": fk.Loading().nodal("B", fx=1, fy=1e-6)}, "loading"),
        (old.push, {"output": fk.Output(nodes=["B"])}, "output"),
        (old.quake, {"loading": shaking(scale=1.0001)}, "loading"),
        (old.quake, {"loading": shaking(scale=-1)}, "loading"),
        (old.quake, {"loading": shaking("fast"), "duration": old.RECORDS["slow"].duration}, "loading"),
        (old.quake, {"loading": shaking().velocity("B", ux=0.01)}, "start"),
        (old.quake, {"duration": 1.5}, "duration"),
        (old.quake, {"integrator": fk.HHT(-0.06)}, "integrator"),
        (old.quake, {"integrator": fk.Newmark()}, "integrator"),
        (old.quake, {"damping": fk.Rayleigh(mass=0.3, committed=0.001)}, "damping"),
        (old.quake, {"damping": [fk.Rayleigh(mass=0.3, initial=0.001), fk.ModalDamping(0.02, 1)]}, "damping"),
    ],
)
def test_other_input_is_refused(run, options, part, checkpoint_of):
    with pytest.raises(fk.ModelError, match=f"another {part}"):
        run(old.under_gravity(), checkpoint=checkpoint_of(run), **options)


def yielded():
    """It carries the same loads as before, but has a residual drift."""
    state = old.under_gravity()
    fk.static(state, fk.Loading("wind").nodal("B", fx=1), pushing(to=4))
    state.remove("wind")
    fk.static(state)
    return state


@pytest.mark.parametrize("run", [old.push, old.quake])
@pytest.mark.parametrize(
    ("start", "part"),
    [
        (yielded, "start"),
        (lambda: old.under_gravity(wy=-0.501), "loading"),
        (lambda: old.under_gravity(fy=51), "model"),
    ],
)
def test_another_starting_state_is_refused(start, part, run, checkpoint_of):
    with pytest.raises(fk.ModelError, match=f"another {part}"):
        run(start(), checkpoint=checkpoint_of(run))


def test_a_new_field_that_is_used_makes_another_run(checkpoint_of, monkeypatch):
    changes.add_field(monkeypatch, fk.SolStrat)
    strategy = pushing()
    strategy.__dict__["later"] = 0.5
    with pytest.raises(fk.ModelError, match="another strategy"):
        old.push(old.under_gravity(), strategy=strategy, checkpoint=checkpoint_of(old.push))
