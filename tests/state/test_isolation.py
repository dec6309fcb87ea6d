"""What one trial, model or run must not leave behind for the next."""

import gc
import itertools
import os
import sys
from pathlib import Path

import numpy as np
import pytest
from catalogue import E, M
from element_cases import ALL_CASES, BEAMS, LINKS, Case, bilinear, each, one_geometry, rectangle, sample
from numpy.testing import assert_array_equal
from problems import line, one_link

import fekernel as fk


def yielding(case, fy=1.0):
    """And the dof of node 1 along which a force of about fy yields it."""
    if case in LINKS:
        return one_link(case, bilinear(1000, fy, 0.1)), "x"
    fibres = rectangle(bilinear(1e4, 4 * fy, 0.1), d=1, b=2)
    # Perfectly plastic hinges would collapse, so theirs stay shut.
    Mp = 2 * fy if case.variant.hardens else 20
    return line(case, 2, E=1e4, A=2, I=1 / 8, Mp=Mp, fibres=fibres), "y"


@each(BEAMS + LINKS)
def test_two_models_stepped_in_turn_match_separate_runs(case):
    def step(f, dof, force):
        f.nodal(1, **{dof: force})
        f.solve()
        return f.motion(1)

    first, second, alone = yielding(case), yielding(case, 0.7), yielding(case)
    in_turn = [(step(*first, force), step(*second, -force))[0] for force in (1.5, -2.8)]
    assert_array_equal(in_turn, [step(*alone, force) for force in (1.5, -2.8)])


def memory():
    """Python's blocks, and the resident pages where the system tells them, which include what the kernel allocates."""
    gc.collect()
    pages = Path("/proc/self/statm")
    return np.array([sys.getallocatedblocks(), int(pages.read_text().split()[1]) if pages.exists() else 0])


def test_rounds_of_building_and_solving_leave_memory_flat():
    chosen, n = sample(BEAMS + LINKS, "memory"), 1000 if ALL_CASES else 30
    cases = itertools.cycle(chosen)

    def rounds(n):
        for case in itertools.islice(cases, n):
            f, dof = yielding(case)
            f.nodal(1, **{dof: 1.5})
            f.solve()
        return memory()

    before = rounds(len(chosen) * (8 if ALL_CASES else 1))  # fills the caches
    blocks, pages = rounds(n) - before
    # One model that is kept holds hundreds of blocks, and several pages.
    assert blocks < 10 * n
    assert pages < n or "ASAN_OPTIONS" in os.environ  # the sanitizer holds freed memory back


@each(one_geometry(BEAMS + LINKS))
def test_a_run_after_an_edit_gives_the_new_answer_or_is_refused(case):
    f, dof = yielding(case)
    index = "xy".index(dof)
    f.mass(1, dof, 1)
    f.nodal(1, **{dof: 1e-3})
    f.solve()
    first, value = f.motion(1)[index], f.eigen(1, 1, dof)[0]
    f.beam(2, 0, 1) if case in BEAMS else f.link(2, 0, 1, bilinear(1000, 1, 0.1))
    if not case.is_script:
        for run in (f.solve, lambda: f.eigen(1, 1, dof), lambda: f.shake(1, dof, 0.1, 1)):
            with pytest.raises(fk.ModelError, match="rebase"):
                run()
        f.state.rebase(f.model)
    f.nodal(1, **{dof: 1e-3})
    f.solve()
    assert f.motion(1)[index] == pytest.approx(1.5 * first)
    assert f.eigen(1, 1, dof)[0] == pytest.approx(2 * value)


EDITS = {
    "add_node": lambda m: m.add_node(9, 9, 9),
    "add_element": lambda m: m.add_element(9, E.Truss(M.Elastic(1), 1), 0, 2),
    "add_member": lambda m: m.add_member("new", E.ElasticBeam(1, 1, 1), 0, 2, 2),
    "add_mass": lambda m: m.add_mass(1, uy=1),
    "fix": lambda m: m.fix(2, "uy"),
    "free": lambda m: m.free(0, "rz"),
    "tie": lambda m: m.tie(1, 2, "uy"),
    "rigid_link": lambda m: m.rigid_link(1, 2),
    "rigid_floor": lambda m: m.rigid_floor(1, 2),
    "remove_element": lambda m: m.remove_element(2),
    "remove_mass": lambda m: m.remove_mass(2),
    "remove_node": lambda m: m.remove_node(3),
}
RUNS = [
    fk.static,
    fk.modes,
    lambda state: fk.transient(state, dt=1, duration=1),
    lambda state: fk.buckling(state, fk.Loading().nodal(2, fx=-1)),
    lambda state: fk.limit_load(state, fk.Loading().nodal(2, fy=1)),
    lambda state: fk.event_to_event(state, fk.Loading().nodal(2, fy=1), 1),
    lambda state: fk.spectrum_analysis(state, lambda period: 1, "uy", 1),
    lambda state: fk.Stepper.static(state, fk.Loading().nodal(2, fy=1), fk.SolStrat()),
]


@pytest.mark.parametrize(
    "method", [name for name, value in vars(fk.Model).items() if callable(value) and name[0] != "_" and name != "copy"]
)
def test_every_edit_stops_every_analysis_of_the_old_state(method):
    f = line(Case("plastic", "linear", 2), 4, 2, Mp=1)
    f.mass(2, "y", 1)
    f.node(3, 9, 0)
    f.fix(3, "xyr")
    f.solve()
    stepper = fk.Stepper.static(f.state.copy(), fk.Loading().nodal(2, fy=0.1), fk.SolStrat())
    EDITS[method](f.model)
    for run in (*RUNS, lambda _: stepper.to([1])):
        with pytest.raises(fk.ModelError, match="rebase"):
            run(f.state)
