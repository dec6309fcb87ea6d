"""Times the frame of examples/earthquake.py in fekernel and in OpenSeesPy, in turn, on one thread.

Each time covers building the model, gravity and 3,000 steps. Run it with `make bench`.
"""

import argparse
import statistics
import sys
import time

import earthquake as demo
import numpy as np
from peers import AGREEMENT, advance, choose, load_peer

ROOF = 100 * demo.STOREYS + 1


def run_fekernel(record):
    return demo.shake(demo.stand(*demo.frame()), record).displacement(ROOF, "ux")[1:]


def build_peer(ops):
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.uniaxialMaterial("Steel02", 1, 50.0, 29000.0, 0.01, 18.0, 0.925, 0.15)
    shapes = {"Corotational": (15.5, 15.7, 1.44, 0.89), "Linear": (26.9, 10.0, 0.745, 0.49)}
    for tag, (geometry, (d, bf, tf, tw)) in enumerate(shapes.items(), 1):
        ops.section("Fiber", tag)
        ops.patch("rect", 1, 4, 1, d / 2 - tf, -bf / 2, d / 2, bf / 2)
        ops.patch("rect", 1, 4, 1, -d / 2, -bf / 2, tf - d / 2, bf / 2)
        ops.patch("rect", 1, 16, 1, tf - d / 2, -tw / 2, d / 2 - tf, tw / 2)
        ops.beamIntegration("Lobatto", tag, tag, 5)
        ops.geomTransf(geometry, tag)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    model, _ = demo.frame()
    for node, (x, y) in model.nodes.items():
        ops.node(node, x, y)
        if y == 0:
            ops.fix(node, 1, 1, 1)
        else:
            ops.mass(node, demo.WEIGHT / demo.G, demo.WEIGHT / demo.G, 0.0)
            ops.load(node, 0.0, -demo.WEIGHT, 0.0)
    for tag, (name, member) in enumerate(model.members.items(), 1):
        kind = 1 if name.startswith("column") else 2
        ops.element("forceBeamColumn", tag, *member.nodes, kind, kind)


def run_peer(ops, record, system):
    build_peer(ops)
    choose(ops, system, "Static", "LoadControl", 0.2)
    advance(ops, 5)
    ops.loadConst("-time", 0.0)
    ops.rayleigh(demo.DAMPING.mass, 0.0, demo.DAMPING.initial, 0.0)
    values = record.acceleration.tolist()
    ops.timeSeries("Path", 2, "-dt", record.dt, "-values", *values, "-factor", demo.SCALE * demo.G)
    ops.pattern("UniformExcitation", 2, 1, "-accel", 2)
    choose(ops, system, "Transient", "Newmark", 0.5, 0.25)
    roof = []
    for _ in range(round(demo.DURATION / demo.DT)):
        advance(ops, 1, demo.DT)
        roof.append(ops.nodeDisp(ROOF, 1))
    return np.array(roof)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--system", default="ProfileSPD", help="the peer's linear solver")
    arguments = parser.parse_args()
    ops, record = load_peer(), demo.el_centro()
    runs = {
        "fekernel": lambda: run_fekernel(record),
        "OpenSeesPy": lambda: run_peer(ops, record, arguments.system),
    }
    seconds, roofs = {name: [] for name in runs}, {}
    for _ in range(arguments.repeats):
        for name, run in runs.items():
            began = time.perf_counter()
            roofs[name] = run()
            seconds[name].append(time.perf_counter() - began)

    medians = {name: statistics.median(times) for name, times in seconds.items()}
    print(f"{'steel2d':12}{'median (s)':>12}{'peak roof':>12}{'last roof':>12}")
    for name, roof in roofs.items():
        print(f"{name:12}{medians[name]:12.3f}{abs(roof).max():12.6f}{roof[-1]:12.6f}")
    difference = abs(roofs["fekernel"] - roofs["OpenSeesPy"]).max() / abs(roofs["OpenSeesPy"]).max()
    print(f"fekernel is {medians['OpenSeesPy'] / medians['fekernel']:.1f} times faster.")
    print(f"Over all steps the roof displacements differ by at most {difference:.1e} of the peak.")
    if difference > AGREEMENT:
        sys.exit(f"That is more than {AGREEMENT:g}.")


if __name__ == "__main__":
    main()
