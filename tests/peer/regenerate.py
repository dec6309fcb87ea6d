"""Rewrites values.json from OpenSeesPy, which only this script needs:

PYTHONPATH=.:tests python -m peer.regenerate
"""

import json
from itertools import pairwise
from pathlib import Path

import numpy as np
import openseespy.opensees as ops
from peer import cases, collapse, script

from benchmarks import random_frames

RULES = {"lobatto": "Lobatto", "legendre": "Legendre", "radau": "Radau", "trapezoid": "Trapezoidal"}
GEOMETRIES = {"linear": "Linear", "pdelta": "PDelta", "corotational": "Corotational"}


def material(kind, *parameters, strains=cases.STRAINS):
    ops.wipe()
    ops.uniaxialMaterial(kind, 1, *parameters)
    ops.testUniaxialMaterial(1)
    rows = []
    for strain in strains.tolist():
        ops.setStrain(strain)
        rows.append((ops.getStress(), ops.getTangent()))
    return rows[cases.SAMPLED]


def analysis(kind, *integrator):
    ops.wipeAnalysis()
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("FullGeneral")
    ops.test("NormDispIncr", 1e-11, 200)
    ops.algorithm("Newton")
    ops.integrator(*integrator)
    ops.analysis(kind)


def portal_under_gravity(element, rule, points, geometry, section):
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for node, point in cases.NODES.items():
        ops.node(node, *point)
    ops.fix(1, 1, 1, 1)
    ops.fix(4, 1, 1, 0)
    tags = {name: tag for tag, name in enumerate(cases.MATERIALS, 1)}
    for name, (_, (kind, *parameters)) in cases.MATERIALS.items():
        ops.uniaxialMaterial(kind, tags[name], *parameters)
    ops.section("Fiber", 1)
    for name, y, area in cases.fibres(section):
        ops.fiber(y, 0.0, area, tags[name])
    if rule == "simpson":
        ops.beamIntegration("UserDefined", 1, 5, *[1] * 5, *np.linspace(0, 1, 5), *np.array([1, 4, 2, 4, 1]) / 12)
    else:
        ops.beamIntegration(RULES[rule], 1, 1, points)
    ops.geomTransf(GEOMETRIES[geometry], 1)
    ops.geomTransf("Linear", 2)
    for tag, nodes in enumerate([(1, 2), (4, 3)], 1):
        ops.element({"force": "forceBeamColumn", "displacement": "dispBeamColumn"}[element], tag, *nodes, 1, 1)
    ops.element("elasticBeamColumn", 3, 2, 3, 27.6, 29000.0, 3270.0, 2)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for node in (2, 3):
        ops.mass(node, 0.5, 0.0, 0.0)
        ops.load(node, 0.0, cases.GRAVITY, 0.0)
    ops.eleLoad("-ele", 3, "-type", "-beamUniform", -0.2)
    analysis("Static", "LoadControl", 0.1)
    assert ops.analyze(10) == 0
    ops.loadConst("-time", 0.0)


def cycles(frame):
    portal_under_gravity(*frame)
    ops.pattern("Plain", 2, 1)
    ops.load(2, 1.0, 0.0, 0.0)
    rows = []
    for start, end in pairwise((ops.nodeDisp(2, 1), *cases.CYCLES)):
        step = np.copysign(cases.PUSH_STEP, end - start)
        for target in [*np.arange(start + step, end - 1e-6 * step, step), end]:
            analysis("Static", "DisplacementControl", 2, 1, target - ops.nodeDisp(2, 1))
            assert ops.analyze(1) == 0
        ops.reactions()
        rows.append((ops.getLoadFactor(2), ops.nodeReaction(1, 3), ops.nodeDisp(3, 2)))
    return rows


def quake(factors):
    portal_under_gravity(*cases.FRAMES[2])
    ops.rayleigh(*map(float, factors))
    ops.timeSeries("Path", 2, "-dt", 0.01, "-values", *cases.GROUND.tolist())
    ops.pattern("UniformExcitation", 2, 1, "-accel", 2)
    analysis("Transient", "Newmark", 0.5, 0.25)
    sway = []
    for _ in range(15):
        assert ops.analyze(20, 0.01) == 0
        sway.append(ops.nodeDisp(2, 1))
    return sway


def hinged_frame(damper):
    """Two storeys of elastic members on springs, with or without a damper across the first."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("PDelta", 1)
    ops.geomTransf("Linear", 2)
    ops.uniaxialMaterial("Steel01", 1, 3000.0, 2e7, 0.002)
    ops.uniaxialMaterial("Viscous", 2, 300.0, 1.0)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    tags = iter(range(1, 100))
    for floor in range(3):
        for line in (1, 2):
            node = 10 * floor + line
            ops.node(node, 288.0 * (line - 1), 156.0 * floor)
            if not floor:
                ops.fix(node, 1, 1, 1)
                continue
            ops.mass(node, 0.25, 0.0, 0.0)
            ops.load(node, 0.0, -100.0, 0.0)
            ops.element("elasticBeamColumn", next(tags), node - 10, node, 30.0, 29000.0, 1500.0, 1)
            ops.node(100 + node, *ops.nodeCoord(node))
            ops.equalDOF(node, 100 + node, 1, 2)
            ops.element("zeroLength", next(tags), node, 100 + node, "-mat", 1, "-dir", 3)
        if floor:
            ops.element("elasticBeamColumn", next(tags), 10 * floor + 101, 10 * floor + 102, 20.0, 29000.0, 2000.0, 2)
    if damper:
        ops.element("Truss", next(tags), 1, 12, 1.0, 2)
    analysis("Static", "LoadControl", 1.0)
    assert ops.analyze(1) == 0
    ops.loadConst("-time", 0.0)
    ops.timeSeries("Path", 2, "-dt", 0.01, "-values", *cases.GROUND.tolist())
    ops.pattern("UniformExcitation", 2, 1, "-accel", 2)
    analysis("Transient", "Newmark", 0.5, 0.25)
    sway = []
    for _ in range(15):
        assert ops.analyze(100, 0.002) == 0
        sway.append(ops.nodeDisp(21, 1))
    return sway


def main():
    values = {cases.key("material", name): material(*peer) for name, (_, peer) in cases.MATERIALS.items()}
    values |= {cases.key("cycles", *frame): cycles(frame) for frame in cases.FRAMES}
    values |= {cases.key("quake", name): quake(factors) for name, factors in cases.DAMPINGS.items()}
    values["imk"] = material(*cases.IMK[1], strains=cases.FINE_STRAINS)[::25]
    values |= {cases.key("hinges", damper): hinged_frame(damper) for damper in (False, True)}
    values |= {cases.key("random", seed): cases.digest(random_frames.run(ops, seed)) for seed in cases.SEEDS}
    values["bent"] = random_frames.bent(ops, 1, 32)["displacements"]
    values["script"] = script.responses(ops)
    values["collapse"] = collapse.capacities(ops)
    rounded = np.vectorize(lambda value: float(f"{value:.11g}"))
    lines = [f'"OpenSees": "{ops.version()}"']
    lines += [f'"{name}": {json.dumps(rounded(rows).tolist())}' for name, rows in values.items()]
    Path(__file__).with_name("values.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    main()
