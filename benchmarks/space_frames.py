"""Times two space frames in fekernel and in OpenSeesPy, on one thread, and compares their results.

steel3d: 6 storeys of 3 by 3 bays, with 96,000 fibres, under 500 steps of El Centro in two directions.
tower3d: 30 storeys of 8 by 8 bays, elastic, with 14,580 dofs: gravity and wind with P-Delta, then 6 modes.
"""

import argparse
import sys
import time
from itertools import product

import earthquake as demo
import numpy as np
from peers import AGREEMENT, advance, choose, load_peer

import fekernel as fk

STEPS, DT = 500, 0.01
FRAMES = {"steel3d": (6, 3, 60.0), "tower3d": (30, 8, 40.0)}  # storeys, bays, and the weight on a node
SHAPES = {"column": (15.5, 15.7, 1.44, 0.89, 3.9e5), "girder": (26.9, 10.0, 0.745, 0.49, 4.5e4)}  # d, bf, tf, tw, GJ
PRISMS = {"column": (125.0, 331.0, 2360.0, 6600.0), "girder": (27.6, 4.0, 124.0, 3270.0)}  # A, J, Iy, Iz
DAMPING, SCALES = fk.Rayleigh(mass=0.2, initial=0.0015), {"ux": 2.5, "uy": 1.0}


def element(name, kind):
    if name == "tower3d":
        A, J, Iy, Iz = PRISMS[kind]
        return fk.elements.ElasticBeam(29000, A, Iz, Iy=Iy, G=11200, J=J)
    d, bf, tf, tw, GJ = SHAPES[kind]
    steel = fk.materials.MenegottoPinto(E=29000, fy=50, b=0.01)
    return fk.elements.ForceBeam(fk.sections.wide_flange(steel, d=d, bf=bf, tf=tf, tw=tw).with_torsion(GJ))


def frame(name):
    """The model, its gravity and wind, and a corner of its roof."""
    storeys, bays, weight = FRAMES[name]
    model, loading, column, girder = fk.Model(3), fk.Loading(), element(name, "column"), element(name, "girder")
    for floor, a, b in product(range(storeys + 1), range(bays + 1), range(bays + 1)):
        node = 10000 * floor + 100 * a + b + 1
        model.add_node(node, 288 * a, 264 * b, 156 * floor)
        if not floor:
            model.fix(node)
            continue
        model.add_mass(node, **dict.fromkeys(("ux", "uy", "uz"), weight / demo.G))
        loading.nodal(node, fx=0.01 * weight, fz=-weight)
        model.add_element(f"column {node}", column, node - 10000, node, geometry="pdelta")
        for other in [node - 100] * (a > 0) + [node - 1] * (b > 0):
            model.add_element(f"girder {other} {node}", girder, other, node)
    return model, loading, 10000 * storeys + 1


def run_fekernel(name, record):
    model, loading, roof = frame(name)
    state, output = fk.State(model), fk.Output(nodes=[roof], members=[])
    fk.static(state, loading, fk.SolStrat(fk.LoadControl(0.2)), output=output, progress=False)
    if name == "tower3d":
        return [state.displacement(roof, "ux"), *fk.modes(state, 6).periods[[0, 5]]]
    quake = fk.Loading()
    for dof, scale in SCALES.items():
        quake.ground_motion(record, dof, g=demo.G, scale=scale)
    post = fk.transient(state, quake, dt=DT, duration=STEPS * DT, damping=DAMPING, output=output, progress=False)
    return summary(post.displacement(roof, "ux"))


def summary(roof):
    return [np.abs(roof).max(), roof[-1]]


def build_peer(ops, name, model):
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.uniaxialMaterial("Steel02", 1, 50.0, 29000.0, 0.01, 18.0, 0.925, 0.15)
    for tag, (d, bf, tf, tw, GJ) in enumerate(SHAPES.values(), 1):
        ops.section("Fiber", tag, "-GJ", GJ)
        ops.patch("rect", 1, 4, 8, d / 2 - tf, -bf / 2, d / 2, bf / 2)
        ops.patch("rect", 1, 4, 8, -d / 2, -bf / 2, tf - d / 2, bf / 2)
        ops.patch("rect", 1, 16, 1, tf - d / 2, -tw / 2, d / 2 - tf, tw / 2)
        ops.beamIntegration("Lobatto", tag, tag, 5)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    weight = FRAMES[name][2]
    for node, point in model.nodes.items():
        ops.node(node, *point)
        if point[2] == 0:
            ops.fix(node, *[1] * 6)
        else:
            ops.mass(node, *[weight / demo.G] * 3, 0.0, 0.0, 0.0)
            ops.load(node, 0.01 * weight, 0.0, -weight, 0.0, 0.0, 0.0)
    for tag, (label, member) in enumerate(model.members.items(), 1):
        kind = label.split()[0]
        ops.geomTransf("PDelta" if kind == "column" else "Linear", tag, *member.axes[2])
        if name == "steel3d":
            ops.element("forceBeamColumn", tag, *member.nodes, tag, 1 + (kind == "girder"))
        else:
            A, J, Iy, Iz = PRISMS[kind]
            ops.element("elasticBeamColumn", tag, *member.nodes, A, 29000.0, 11200.0, J, Iy, Iz, tag)


def run_peer(ops, name, model, roof, record):
    build_peer(ops, name, model)
    choose(ops, "BandSPD", "Static", "LoadControl", 0.2)
    advance(ops, 5)
    ops.loadConst("-time", 0.0)
    if name == "tower3d":
        return [ops.nodeDisp(roof, 1), *2 * np.pi / np.sqrt(ops.eigen(6))[[0, 5]]]
    ops.rayleigh(DAMPING.mass, 0.0, DAMPING.initial, 0.0)
    for direction, scale in enumerate(SCALES.values(), 1):
        values = record.acceleration.tolist()
        ops.timeSeries("Path", 1 + direction, "-dt", record.dt, "-values", *values, "-factor", scale * demo.G)
        ops.pattern("UniformExcitation", 1 + direction, direction, "-accel", 1 + direction)
    choose(ops, "BandSPD", "Transient", "Newmark", 0.5, 0.25)
    sway = []
    for _ in range(STEPS):
        advance(ops, 1, DT)
        sway.append(ops.nodeDisp(roof, 1))
    return summary(sway)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("frames", nargs="*", default=list(FRAMES))
    ops, record = load_peer(), demo.el_centro()
    for name in parser.parse_args().frames:
        model, _, roof = frame(name)
        began = time.perf_counter()
        ours, between = run_fekernel(name, record), time.perf_counter()
        theirs, ended = run_peer(ops, name, model, roof, record), time.perf_counter()
        for program, seconds, results in [("fekernel", between - began, ours), ("OpenSeesPy", ended - between, theirs)]:
            print(f"{name:10}{program:12}{seconds:8.2f} s", *(f"{value:12.6f}" for value in results))
        difference = abs(np.divide(ours, theirs) - 1).max()
        print(f"The ratio is {(ended - between) / (between - began):.1f}, and the results differ by {difference:.1e}.")
        if difference > AGREEMENT:
            sys.exit(f"That is more than {AGREEMENT:g}.")


if __name__ == "__main__":
    main()
