"""Saved states and results, checkpoints, and exported tables."""

import csv
import json
import os
import shutil
import subprocess
import sys
import zipfile
from dataclasses import astuple, dataclass
from pathlib import Path

import numpy as np
import pytest
from files.museum import exhibit, freeze, move, museum
from frames import W14, cantilever, oscillator, portal, push, solved
from numpy.testing import assert_allclose, assert_array_equal

import fekernel as fk
from benchmarks.random_frames import Frame
from fekernel._base import _archive, _memory
from fekernel._stepping._checkpoint import Keeper
from fekernel.opensees import OpenSees

HERE = Path(__file__).parent
GRAVITY, SWAY = fk.Loading("dead").uniform("roof", wy=-0.5), fk.Loading().nodal("B", fx=1)
QUAKE = fk.Loading().ground_motion(fk.Record(2 * np.sin(np.arange(130) / 5), 0.01, "g"), "ux", g=386)


def assert_same_bits(first, second):
    assert_array_equal(first._solution.history.committed, second._solution.history.committed)


def assert_same_columns(first, second, **tolerances):
    assert first.table().keys() == second.table().keys()
    for (name, ours), theirs in zip(first.table().items(), second.table().values(), strict=True):
        assert_allclose(ours, theirs, **{"rtol": 0} | tolerances, err_msg=name)


def test_a_cyclic_run_goes_on_in_another_process_to_the_same_bits(tmp_path):
    state = solved(portal(), GRAVITY)
    fk.static(state, SWAY, push("B", "ux", 0.5, [4, -2]))
    state.save(tmp_path / "half.npz")
    code = (
        "import fekernel as fk, frames\n"
        "state = fk.State.load('half.npz', frames.portal())\n"
        "fk.static(state, fk.Loading().nodal('B', fx=1), frames.push('B', 'ux', 0.5, [-5, 1]))\n"
        "state.save('end.npz')"
    )
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, HERE.parents[:2]))}
    subprocess.run([sys.executable, "-c", code], cwd=tmp_path, env=environment, check=True)
    fk.static(state, SWAY, push("B", "ux", 0.5, [-5, 1]))
    assert_same_bits(state, fk.State.load(tmp_path / "end.npz", portal()))


@pytest.mark.filterwarnings("ignore:as in OpenSees")
@pytest.mark.parametrize("seed", [0, 1, 2, 3, 6, 7, 8, 9])
def test_a_script_goes_on_from_its_database_to_the_same_bits(seed, tmp_path):
    class Halting(Frame):
        """One saves after its third call of analyze. The other skips to there from gravity, and restores."""

        calls = 0

        def advance(self, *steps):
            self.calls += 1
            if self.saves or self.calls not in (2, 3):
                super().advance(*steps)
            if self.calls == 3:
                self.ops.database("File", tmp_path / "base")
                for _ in range(2):
                    (self.ops.save if self.saves else self.ops.restore)(7)

    results = []
    for saves in True, False:
        frame = Halting(OpenSees(), seed)
        frame.saves = saves
        results.append(frame.run()["displacements"][-1])
    assert_array_equal(*results)
    assert len(list(tmp_path.iterdir())) == 2
    frame.ops.remove("loadPattern", frame.ops.getPatterns()[0])
    with pytest.raises(fk.ModelError, match="other patterns"):
        frame.ops.restore(7)


@pytest.mark.parametrize("ndm", [2, 3])
def test_every_formulation_is_saved_whole(ndm, tmp_path):
    post = move(state := fk.State(model := museum(ndm)), 0.003)
    state.save(tmp_path / "state")
    post.save(tmp_path / "post")
    assert_same_columns(fk.Post.load(tmp_path / "post"), post)
    twins = [fk.State.load(tmp_path / "state", each) for each in (model, fk.Post.load(tmp_path / "post").model)]
    for each in (state, *twins):
        move(each, -0.005)
        assert_same_bits(each, state)


@pytest.mark.parametrize("path", sorted(HERE.glob("format*.npz")), ids=lambda path: path.stem)
def test_the_files_of_every_format_open_and_go_on(path):
    post = fk.Post.load(path)
    saved, afresh = fk.State.load(path, post.model), fk.State(post.model)
    assert_same_columns(post, move(afresh, 0.003), rtol=1e-7, atol=1e-7)
    assert_same_columns(move(saved, -0.005), move(afresh, -0.005), rtol=1e-7, atol=1e-7)


@pytest.mark.parametrize("ndm", [2, 3])
def test_there_are_files_of_the_present_format(ndm):
    assert list(HERE.glob(f"format{_archive.FORMAT}_{ndm}d*.npz"))


@dataclass(frozen=True)
class LaterLaw(fk.materials.Elastic):
    """Stands for a material that is added after the files were frozen."""


def test_a_further_frozen_file_holds_only_what_is_new(tmp_path):
    old = Path(shutil.copy(HERE / "format1_2d.npz", tmp_path))
    before = old.read_bytes()
    model = fk.Model()
    exhibit(model, "old", fk.Post.load(old).model.members["material: cable"].element, 0, "linear")
    exhibit(model, "new", fk.elements.Truss(LaterLaw(100), 1), 1, "linear")
    further = freeze(model, tmp_path)
    assert list(fk.Post.load(further).model.members) == ["new"]
    assert freeze(model, tmp_path) is None
    assert sorted(tmp_path.iterdir()) == [old, further]
    assert old.read_bytes() == before


def braced(order=1):
    model = fk.Model()
    for name, x, y in [("A", 0, 0), (7, 0, 100), ("7", 200, 100), ("D", 200, 0), ("arm", 250, 100)][::order]:
        model.add_node(name, x, y)
    model.fix("A")
    model.fix("D", "uy", x_axis=(1, 0.2))
    model.rigid_link("7", "arm")
    model.add_mass(7, ux=0.1)
    taper = fk.elements.TaperedBeam(29000, 10, lambda x: 300 + 200 * x**2)
    for name, element, *nodes in [(1, fk.elements.ForceBeam(W14), "A", 7), (2, taper, "D", "7")][::order]:
        model.add_element(name, element, *nodes, inextensible=name == 2)
    model.add_member("roof", fk.elements.ElasticBeam(29000, 10, 500), 7, "7", 2)
    return model


def test_history_and_loads_go_by_name(tmp_path):
    loading = fk.Loading("snow").uniform("roof", wy=-0.9).nodal(7, fx=20).nodal("arm", fy=-3)
    post = fk.static(state := fk.State(braced()), loading, output=fk.Output(sections=[1]))
    state.save(tmp_path / "state")
    post.save(tmp_path / "post")
    for member, rtol in (1, 0), ("roof:1", 0), (2, 2e-6):  # the error of straight lines through 257 points of the taper
        assert_allclose(*(astuple(each.along(member, 3))[1:] for each in (fk.Post.load(tmp_path / "post"), post)), rtol)
    twin = fk.State.load(tmp_path / "state", braced(-1))
    for each in state, twin:
        each.remove("snow")
        fk.static(each, fk.Loading().nodal(7, fx=-9))
    assert twin.displacement("arm", "uy") == pytest.approx(state.displacement("arm", "uy"), rel=1e-7)


def test_events_and_a_path_by_hand_are_kept(tmp_path):
    model = cantilever(fk.elements.PlasticBeam(200, 30, 5, Mp=8))
    events = fk.event_to_event(fk.State(model), fk.Loading().nodal(1, fy=1))
    events.save(tmp_path / "events")
    loaded = fk.Post.load(tmp_path / "events")
    assert (loaded.events, loaded.collapse_factor) == (events.events, pytest.approx(8 / 4))

    strategy, state = push("B", "ux", 1, [1, -3]), fk.State(portal())
    strategy.initialize(state, SWAY)
    for _ in range(3):
        strategy.increment(state)
        with pytest.raises(fk.ModelError, match="still open"):
            state.save(tmp_path / "state")
        strategy.iterate(state)
        state.commit()
        state.save(tmp_path / "state")
        state = fk.State.load(tmp_path / "state", state.model)
    assert state.displacement("B", "ux") == pytest.approx(-1)


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda model: model.add_node("E", 1, 1), "node 'E' is new"),
        (lambda model: model.remove_element("roof"), "member 'roof' is missing"),
        (lambda model: model.add_mass("B", ux=1e-6), "the mass of node 'B' in ux differs"),
        (lambda model: model.fix("D"), "the support of node 'D' in rz is new"),
        (lambda model: portal(geometry="pdelta"), "member 'left' differs"),
        (lambda model: portal(fk.elements.ForceBeam(W14.moved(y=1e-6))), "member 'left' differs"),
    ],
)
def test_another_model_is_refused(edit, message, tmp_path):
    fk.State(model := portal()).save(tmp_path / "state")
    with pytest.raises(fk.ModelError, match=f"another model: {message}"):
        fk.State.load(tmp_path / "state", edit(model) or model)


def test_a_damaged_file_is_refused_or_still_right(tmp_path):
    path, state = tmp_path / "state", solved(oscillator(), fk.Loading().nodal(1, fx=1))
    state.save(path)
    whole, refusals = path.read_bytes(), set()
    for place in range(0, len(whole), 7):
        for damaged in whole[:place], whole[:place] + bytes([whole[place] ^ 0x55]) + whole[place + 1 :]:
            path.write_bytes(damaged)
            try:
                assert_same_bits(fk.State.load(path, state.model), state)  # a date, say, matters to nothing
            except fk.ModelError as error:
                refusals.add(str(error).startswith(f"{path}: "))
    assert refusals == {True}


def test_the_wrong_file_is_refused(tmp_path, monkeypatch):
    state = fk.State(oscillator())
    state.save(tmp_path / "state")
    with monkeypatch.context() as patch:
        patch.setattr(_archive, "FORMAT", 99)
        state.save(tmp_path / "newer")
    for name, message in [("state", "holds no post"), ("newer", "format is 99.*update"), ("none", "No such file")]:
        with pytest.raises(fk.ModelError, match=message):
            fk.Post.load(tmp_path / name)


def test_a_file_never_causes_an_import(tmp_path):
    fk.static(fk.State(oscillator())).save(tmp_path / "post")
    with zipfile.ZipFile(tmp_path / "post") as old, zipfile.ZipFile(tmp_path / "edited", "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"materials.Elastic", b"this:Law"))
        assert json.loads(old.read("header.json"))["fekernel_format"] == _archive.FORMAT
    with pytest.raises(fk.ModelError, match="needs the class this:Law"):
        fk.Post.load(tmp_path / "edited")


def test_a_process_that_is_killed_while_it_writes_leaves_the_old_file(tmp_path):
    state = solved(oscillator(), fk.Loading().nodal(1, fx=1))
    state.save(tmp_path / "state")
    code = (
        "import os, numpy, fekernel as fk, frames\n"
        "numpy.lib.format.write_array = lambda *_, **__: os._exit(9)\n"
        "fk.State(frames.oscillator()).save('state')"
    )
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, HERE.parents[:2]))}
    assert subprocess.run([sys.executable, "-c", code], cwd=tmp_path, env=environment).returncode == 9
    assert_same_bits(fk.State.load(tmp_path / "state", oscillator()), state)


@dataclass
class Shaking:
    integrator: fk.Integrator
    dt: float = 0.01

    def __call__(self, state, **options):
        damping = fk.Rayleigh(mass=0.3, committed=0.001 * (self.dt == 0.01))
        return fk.transient(state, QUAKE, **{"dt": self.dt, "damping": damping} | options, integrator=self.integrator)


RUNS = {
    "newmark": Shaking(fk.Newmark()),
    "hht": Shaking(fk.HHT()),
    "trbdf2": Shaking(fk.TRBDF2()),
    "explicit": Shaking(fk.CentralDifference(), 0.002),
    "cycles": lambda state, **options: fk.static(state, SWAY, push("B", "ux", 0.5, [5, -5]), **options),
    "arc": lambda state, **options: fk.static(state, SWAY, fk.SolStrat(fk.ArcLength(20, 30)), **options),
}


@pytest.mark.parametrize("name", RUNS)
def test_a_run_that_is_stopped_again_and_again_ends_in_the_same_bits(name, tmp_path, monkeypatch):
    whole = RUNS[name](expected := solved(portal(), GRAVITY))
    keep, stops = Keeper.keep, []

    def keep_then_stop(keeper, steps):
        keep(keeper, steps)
        if steps.step >= max(stops, default=0) + 4 and len(stops) < 3:
            stops.append(steps.step)
            raise KeyboardInterrupt

    monkeypatch.setattr(Keeper, "keep", keep_then_stop)
    checkpoint = fk.Checkpoint(tmp_path / "run", seconds=0)
    for _ in range(3):
        with pytest.raises(KeyboardInterrupt):
            RUNS[name](solved(portal(), GRAVITY), checkpoint=checkpoint)
        assert len(fk.Post.load(checkpoint.path)) == stops[-1] + 1 < len(whole)
    for _ in range(2):  # the second time it is finished already
        assert_array_equal(RUNS[name](state := solved(portal(), GRAVITY), checkpoint=checkpoint)._table, whole._table)
        assert_same_bits(state, expected)


@pytest.mark.parametrize(
    ("options", "loading", "message"),
    [({"dt": 0.005}, GRAVITY, "dt"), ({"damping": None}, GRAVITY, "damping"), ({}, SWAY, "loading")],
)
def test_the_checkpoint_of_another_run_is_refused_and_kept(options, loading, message, tmp_path):
    checkpoint = fk.Checkpoint(tmp_path / "run")
    RUNS["newmark"](solved(portal(), GRAVITY), checkpoint=checkpoint)
    before = checkpoint.path.read_bytes()
    with pytest.raises(fk.ModelError, match=f"another {message}"):
        RUNS["newmark"](solved(portal(), loading), checkpoint=checkpoint, **options)
    assert checkpoint.path.read_bytes() == before


def test_a_checkpoint_that_is_refused_leaves_the_state_as_it_was(tmp_path):
    state, kick = fk.State(oscillator()), fk.Loading().velocity(1, ux=np.float32(2))
    with pytest.raises(fk.ModelError, match="No such file"):
        fk.transient(state, kick, dt=0.01, duration=1, checkpoint=fk.Checkpoint(tmp_path / "nowhere/run"))
    assert fk.transient(state, kick, dt=0.01, duration=1).velocity(1, "ux")[0] == pytest.approx(2)


def test_names_stay_text(tmp_path):
    names = ['=1+1;=2,"3"\n@4\t+5', "<script>alert(1)</script>"]
    model = fk.Model(1)
    for x, name in enumerate(names):
        model.add_node(name, x)
    model.fix(names[0])
    model.add_element(names[1], fk.elements.Truss(fk.materials.Elastic(4), 1), *names)
    post = fk.static(state := fk.State(model), fk.Loading().nodal(names[1], fx=1))
    post.to_csv(tmp_path / "post.csv")
    with (tmp_path / "post.csv").open(newline="") as file:
        headings, *rows = csv.reader(file)
    assert all(heading[0].isalpha() and not set(heading) & set(";\t\n") for heading in headings)
    for heading, column in zip(headings, np.array(rows, float).T, strict=True):
        assert_array_equal(eval(f"post.{heading}".replace(")[", ")[:, ")), column)
    assert post.to_pandas()[f"displacement({names[1]!r}, 'ux')"].iloc[-1] == pytest.approx(1 / 4)
    for each in model, state, post:
        assert "&lt;script&gt;" in each._repr_html_()
        assert "<script" not in each._repr_html_()


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: fk.sections.Fibre(W14.materials[0], np.zeros(10**5), 1), "100,000 fibres would take 0.06 GB.*fewer"),
        (lambda: fk.elements.ForceBeam(fk.sections.rectangle(W14.materials[0], d=1, b=1, layers=1500), 201), "member"),
        (lambda: fk.State(cantilever(fk.elements.ForceBeam(W14), n=1000)), "a state of this model would take"),
        (lambda: fk.static(fk.State(portal()), SWAY, fk.SolStrat(fk.LoadControl(1e-6))), "results would.*fk.Output"),
    ],
)
def test_what_would_not_fit_is_refused_at_once(make, message, monkeypatch):
    monkeypatch.setattr(_memory, "allowance", lambda: 1e7)
    with pytest.raises(fk.ModelError, match=message):
        make()
