import os
import pickle
import signal
import threading
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import pytest
from frames import ELASTIC_BEAMS, GEOMETRIES, E, I, cantilever, oscillator, portal, push, solved
from numpy.testing import assert_allclose, assert_array_equal

import fekernel as fk

K = 3 * E * I / 4**3


def prop(model, k):
    model.add_node("ground", 4, -1)
    model.fix("ground")
    model.add_element("prop", fk.elements.Truss(fk.materials.Elastic(k), 1), "ground", 1)


def test_a_stale_state_is_refused():
    model = cantilever()
    state = fk.State(model)
    prop(model, 1)
    for run in (fk.static, fk.modes, lambda state: fk.transient(state, dt=1, duration=1)):
        with pytest.raises(fk.ModelError, match="rebase"):
            run(state)


@pytest.mark.parametrize("beam", ELASTIC_BEAMS.values(), ids=ELASTIC_BEAMS)
def test_a_prop_is_born_free_of_stress_and_hands_back_its_force(beam):
    model = cantilever(beam)
    state = solved(model, fk.Loading().nodal(1, fy=-1))
    prop(model, K)
    assert state.rebase(model).basic_forces("prop") == [0]
    fk.static(state, fk.Loading().nodal(1, fy=-1))
    assert_allclose([state.displacement(1, "uy"), *state.basic_forces("prop")], [-1.5 / K, -0.5])
    model.remove_element("prop")
    model.remove_node("ground")
    fk.static(state.rebase(model))
    assert state.displacement(1, "uy") == pytest.approx(-2 / K)


@pytest.mark.parametrize("geometry", GEOMETRIES)
def test_rebase_carries_plastic_history_by_name(geometry):
    state = solved(portal(geometry=geometry), fk.Loading().nodal("B", fx=1), push("B", "ux", 0.5, 5))
    shuffled = fk.Model()
    for node, point in reversed(state.model.nodes.items()):
        shuffled.add_node(node, *point)
    for name, member in reversed(state.model.members.items()):
        shuffled.add_element(name, member.element, *member.nodes, geometry=member.geometry)
    shuffled.fix("A")
    shuffled.fix("D", "ux", "uy")
    curves = [
        fk.static(each, fk.Loading().nodal("B", fx=1), push("B", "ux", 0.5, -5)).load_factor
        for each in (state.copy().rebase(shuffled), state)
    ]
    assert_allclose(*curves, rtol=1e-7)


def test_rebase_refuses_a_changed_member_and_changes_nothing():
    state = solved(cantilever(), fk.Loading().nodal(1, fy=1))
    with pytest.raises(fk.ModelError, match="member 1 has changed"):
        state.rebase(cantilever(geometry="pdelta"))
    with pytest.raises(fk.ModelError, match="node 1 has moved"):
        state.rebase(cantilever(length=5))
    fk.static(state, fk.Loading().nodal(1, fy=1))
    assert state.displacement(1, "uy") == pytest.approx(2 / K)


def test_removing_a_loading_leaves_the_others_and_the_plastic_set():
    state = solved(oscillator(fk.materials.Bilinear(10, 10, 0.1)), fk.Loading("dead").nodal(1, fx=4))
    fk.static(state, fk.Loading("live").nodal(1, fx=8))
    state.remove("live")
    post = fk.static(state)
    assert_allclose(post.displacement(1, "ux")[[0, -1]], [3, 2.2])
    with pytest.raises(fk.ModelError, match="no loading 'live'"):
        state.remove("live")


@pytest.mark.parametrize("supported", [False, True])
def test_removing_member_loads_and_imposed_displacements(supported):
    model = cantilever(ELASTIC_BEAMS["force"])
    if supported:
        model.fix(1, "uy")
    state = solved(model, fk.Loading("jack").displacement(1, uy=0.3).uniform(1, wy=5))
    state.remove("jack")
    fk.static(state, fk.Loading().nodal(1, fy=K))
    assert state.displacement(1, "uy") == pytest.approx(0 if supported else 1, abs=1e-9)
    assert state.reaction(0, "uy") + state.reaction(1, "uy") == pytest.approx(-K)


def test_a_run_takes_a_copy_of_its_loading():
    loading = fk.Loading().nodal(1, fy=K)
    state = solved(cantilever(), loading)
    loading.nodal(1, fy=100)
    fk.static(state)
    assert state.displacement(1, "uy") == pytest.approx(1)


def test_steps_by_hand_are_those_of_a_run():
    strategy, loading = push("B", "ux", 0.5, [3, -1]), fk.Loading().nodal("B", fx=1)
    post = fk.static(fk.State(portal()), loading, strategy)
    state = fk.State(portal())
    strategy.initialize(state, loading)
    for expected in post.load_factor[1:]:
        strategy.increment(state)
        state.revert()
        strategy.increment(state)
        state = pickle.loads(pickle.dumps(state))
        report = strategy.iterate(state)
        assert report
        assert report.error[-1] <= 1e-8
        state.commit()
        assert state.load_factor == expected


@dataclass(frozen=True)
class Revised(fk.materials.Material):
    """Its next version keeps another history."""

    law: ClassVar = fk.materials.Elastic(100)

    def formulate(self):
        return self.law.formulate()


@pytest.mark.parametrize("is_post", [False, True])
def test_a_pickle_whose_history_has_another_order_is_refused(is_post, monkeypatch):
    state = fk.State(oscillator(Revised()))
    post = fk.static(state, fk.Loading().nodal(1, fx=50))
    pickled = pickle.dumps(post if is_post else state)
    assert np.max(pickle.loads(pickled).displacement(1, "ux")) == pytest.approx(0.5)
    monkeypatch.setattr(Revised, "law", fk.materials.Bilinear(100, 60, 0.1))
    with pytest.raises(fk.ModelError, match="another order"):
        pickle.loads(pickled)


def test_an_open_step_must_converge_or_be_reverted():
    state, strategy = fk.State(portal()), fk.SolStrat(fk.LoadControl(1), max_iterations=1)
    with pytest.raises(fk.ModelError, match="initialize"):
        strategy.increment(state)
    strategy.initialize(state, fk.Loading().nodal("B", fx=140))
    strategy.increment(state)
    assert not strategy.iterate(state)
    with pytest.raises(fk.ConvergenceError, match="not converged"):
        state.commit()
    with pytest.raises(fk.ModelError, match="still open"):
        fk.static(state)
    state.revert()
    assert state.displacement("B", "ux") == 0


def test_stiffness_over_the_free_dofs():
    state = fk.State(cantilever())
    assert state.dofs == [(1, "ux"), (1, "uy"), (1, "rz")]
    assert_allclose(state.stiffness().toarray(), [[1500, 0, 0], [0, 187.5, -375], [0, -375, 1000]])


def test_states_in_threads_match_states_in_turn():
    model, results = portal(), {}

    def run(key, force):
        post = fk.transient(fk.State(model), fk.Loading().nodal("B", fx=force), dt=0.005, duration=3)
        results[key, force] = post.displacement("B", "ux")

    threads = [threading.Thread(target=run, args=("together", force)) for force in (90, 100)]
    for thread in threads:
        thread.start()
    for thread, force in zip(threads, (90, 100), strict=True):
        thread.join()
        run("alone", force)
        assert_array_equal(results["together", force], results["alone", force])


@pytest.mark.skipif(os.name != "posix", reason="needs an interval timer")
def test_ctrl_c_leaves_the_last_converged_state():
    state, loading = fk.State(portal()), fk.Loading().nodal("B", fx=100)

    def interrupt_once_under_way(*_):
        if state.time > 0.01:
            signal.setitimer(signal.ITIMER_REAL, 0)
            raise KeyboardInterrupt

    handler = signal.signal(signal.SIGALRM, interrupt_once_under_way)
    signal.setitimer(signal.ITIMER_REAL, 0.01, 0.01)
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            fk.transient(state, loading, dt=0.001, duration=1000, output=fk.Output(nodes=["B"], members=[]))
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler)
    stopped = state.time
    assert 0 < stopped == caught.value.post.time[-1] < 1000
    fk.transient(state, dt=0.001, duration=0.1)
    unbroken = fk.transient(fk.State(portal()), loading, dt=0.001, duration=stopped + 0.1)
    assert state.displacement("B", "ux") == pytest.approx(unbroken.displacement("B", "ux")[-1], rel=1e-6)


def test_progress_is_silent_unless_watched_or_asked_for(capsys, monkeypatch):
    loading = fk.Loading().nodal(1, fx=1)
    fk.static(fk.State(oscillator()), loading)
    assert capsys.readouterr() == ("", "")
    fk.static(fk.State(oscillator()), loading, progress=True)
    assert "0/10" in capsys.readouterr().err

    clock = iter(np.arange(0, 1e4, 2))  # every look at tqdm's clock finds two seconds gone
    monkeypatch.setattr("tqdm.std.time", lambda: next(clock))
    fk.static(fk.State(oscillator()), loading)
    assert capsys.readouterr().err == ""
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    fk.static(fk.State(oscillator()), loading, fk.SolStrat(fk.LoadControl(1e-5)))
    assert "/100000" in capsys.readouterr().err


@pytest.mark.parametrize("geometry", ["pdelta", "corotational"])
def test_unloading_past_a_peak_goes_back_and_not_on(geometry):
    column = fk.elements.ForceBeam(fk.sections.tube(fk.materials.Bilinear(29000, 50, 0.01), d=12, t=0.5))
    state = solved(cantilever(column, length=120, geometry=geometry), fk.Loading().nodal(1, fx=-80))
    pushed = fk.static(state, fk.Loading("push").nodal(1, fy=1), push(1, "uy", 0.2, 8)).load_factor
    assert pushed[-1] < pushed.max()
    back = fk.static(state.copy(), fk.Loading().nodal(1, fy=-1), push(1, "uy", 0.02, 5))
    state.remove("push")
    fk.static(state)
    expected = np.interp(pushed[-1], back.load_factor, back.displacement(1, "uy"))
    assert state.displacement(1, "uy") == pytest.approx(expected, rel=1e-5)


def test_a_replaced_member_is_new():
    model = cantilever()
    prop(model, K)
    state = solved(model, fk.Loading().nodal(1, fy=-2))
    model.remove_element("prop")
    model.add_element("prop", fk.elements.Truss(fk.materials.Elastic(3 * K), 1), "ground", 1)
    fk.static(state.rebase(model))
    assert state.basic_forces("prop") == pytest.approx([-0.75])


def test_a_support_that_comes_or_goes_takes_over_from_an_imposed_displacement():
    model = cantilever()
    state = solved(model, fk.Loading("jack").displacement(1, uy=0.3))
    model.fix(1, "uy")
    state.rebase(model).remove("jack")
    fk.static(state, fk.Loading().displacement(1, uy=0.1))
    assert state.displacement(1, "uy") == pytest.approx(0.4)
    model.free(1)
    fk.static(state.rebase(model))
    assert state.displacement(1, "uy") == pytest.approx(0, abs=1e-12)


def test_a_structure_that_cannot_come_to_rest_shows_what_is_left():
    model = oscillator(fk.materials.Bilinear(1, 1))
    model.add_element("prop", fk.elements.Spring(ux=fk.materials.Elastic(1)), 0, 1)
    state = solved(model, fk.Loading().nodal(1, fx=1.5))
    model.remove_element("prop")
    with pytest.raises(fk.ConvergenceError) as caught:
        fk.static(state.rebase(model))
    assert state.unbalance(1, "ux") == pytest.approx(0.5, abs=1e-4)
    assert caught.value.post.displacement(1, "ux")[-1] == state.displacement(1, "ux")
