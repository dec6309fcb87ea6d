"""The runs whose checkpoints, suite folders and database are in the folder release_0_1.

Release 0.1.0 (commit dfcdd76) wrote them, with `python -m files.release_0_1` in tests/. They are never rewritten, so
the models, loads and names here must stay as they are. For that reason this file shares nothing with other tests.
"""

from contextlib import suppress
from pathlib import Path
from unittest.mock import patch

import numpy as np

import fekernel as fk
from fekernel._stepping._checkpoint import Keeper
from fekernel.opensees import OpenSees

FOLDER = Path(__file__).with_suffix("")
STIFFNESS = 4 * np.pi**2  # of the oscillator, whose mass and period are 1


def triangle_wave(half_period, n):
    """From exact arithmetic, so that it has the same bits on every machine."""
    phase = (np.arange(n) + half_period // 2) % (2 * half_period)
    return fk.Record((abs(phase - half_period) - half_period / 2) / 16, 0.02, "g")


RECORDS = {"fast": triangle_wave(8, 60), "slow": triangle_wave(24, 80)}


def frame(fy=50.0):
    steel = fk.materials.MenegottoPinto(E=29000, fy=fy, b=0.01)
    column = fk.elements.ForceBeam(fk.sections.rectangle(steel, d=12, b=3, layers=6), 3)
    model = fk.Model()
    for name, x, y in [("A", 0, 0), ("B", 0, 144), ("C", 240, 144), ("D", 240, 0)]:
        model.add_node(name, x, y)
    model.fix("A")
    model.fix("D")
    model.add_element("left", column, "A", "B", geometry="corotational")
    model.add_element("right", column, "D", "C", geometry="corotational")
    model.add_element("roof", fk.elements.ElasticBeam(E=29000, A=30, I=3000), "B", "C")
    model.add_mass("B", ux=0.5)
    model.add_mass("C", ux=0.5)
    return model


def under_gravity(wy=-0.5, fy=50.0):
    state = fk.State(frame(fy))
    fk.static(state, fk.Loading("dead").uniform("roof", wy=wy))
    return state


def oscillator(stiffness=STIFFNESS):
    model = fk.Model(ndm=1)
    model.add_node(0, 0)
    model.add_node(1, 0)
    model.fix(0)
    model.add_mass(1, ux=1)
    model.add_element("spring", fk.elements.Spring(ux=fk.materials.Elastic(stiffness)), 0, 1)
    return fk.State(model)


# Checkpoints


def push(state, **changes):
    control = fk.DisplacementControl("B", "ux", step=0.25, to=[4, -4])
    arguments = {"loading": fk.Loading().nodal("B", fx=1), "strategy": fk.SolStrat(control)}
    return fk.static(state, **arguments | changes)


def quake(state, **changes):
    arguments = {
        "loading": fk.Loading().ground_motion(RECORDS["slow"], "ux", g=386),
        "dt": 0.01,
        "damping": [fk.Rayleigh(mass=0.3, committed=0.001), fk.ModalDamping(0.02, 1)],
        "integrator": fk.HHT(-0.05),
    }
    return fk.transient(state, **arguments | changes)


def stop_part_way(run, state, path, step):
    """Leave the checkpoint of a run that was interrupted at this step, or soon after it."""
    keep = Keeper.keep

    def keep_then_stop(keeper, steps):
        keep(keeper, steps)
        if steps.step >= step:
            raise KeyboardInterrupt

    with patch.object(Keeper, "keep", keep_then_stop), suppress(KeyboardInterrupt):
        run(state, checkpoint=fk.Checkpoint(path, seconds=0))


# Suites


def deflection(case):
    state = oscillator(case["stiffness"])
    fk.static(state, fk.Loading().nodal(1, fx=case["force"]))
    return {"ux": state.displacement(1, "ux"), "forces": state.basic_forces("spring")}


def roof_sway(post):
    return abs(post.displacement("B", "ux")).max()


def sway(post):
    return abs(post.displacement(1, "ux")).max()


def variants(**changes):
    cases = {"soft": {"stiffness": 4.0, "force": 3.0}, "stiff": {"stiffness": 50.0, "force": 2.0}}
    return fk.suite.run(**{"task": deflection, "cases": cases} | changes)


def posts(**changes):
    arguments = {"states": under_gravity(), "records": RECORDS, "dof": "ux", "g": 386, "damping": fk.Rayleigh(mass=0.3)}
    return fk.suite.shake(**arguments | {"output": fk.Output(members=["left"])} | changes)


def peaks(**changes):
    return posts(**{"measure": roof_sway, "scales": [0.5, 1]} | changes)


def capacities(**changes):
    arguments = {"state": oscillator(), "records": RECORDS, "dof": "ux", "g": 9.81, "collapse": 0.1, "demand": sway}
    options = {"damping": fk.Rayleigh(mass=0.2 * np.pi), "dt": 0.002, "duration": 3, "tolerance": 0.1}
    return fk.suite.incremental(**arguments | options | changes)


# A script's database


def script(database):
    """A bilinear spring, with E = 100, fy = 5 and b = 0.1. Its load is 2 + time."""
    ops = OpenSees()
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(1, 0.0)
    ops.node(2, 0.0)
    ops.fix(1, 1)
    ops.uniaxialMaterial("Steel01", 1, 5.0, 100.0, 0.1)
    ops.element("zeroLength", 1, 1, 2, "-mat", 1, "-dir", 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, 2.0)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    ops.analyze(1)
    ops.loadConst("-time", 0.0)
    ops.pattern("Plain", 2, 1)
    ops.load(2, 1.0)
    ops.database("File", str(database))
    return ops


if __name__ == "__main__":
    FOLDER.mkdir()
    stop_part_way(push, under_gravity(), FOLDER / "push.npz", 12)
    stop_part_way(quake, under_gravity(), FOLDER / "quake.npz", 60)
    for suite in variants, posts, peaks, capacities:
        suite(folder=FOLDER / suite.__name__)
    ops = script(FOLDER / "database")
    ops.analyze(5)
    ops.save(3)
