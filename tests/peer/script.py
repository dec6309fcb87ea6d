"""One script for either program, which asks every query, records, and edits its model between analyses."""

import tempfile
from pathlib import Path

import numpy as np

RECORDERS = [
    ("Node", "-time", "-node", 2, 4, "-dof", 1, 2, "disp"),
    ("Node", "-nodeRange", 3, 4, "-dof", 2, "reaction"),
    ("Node", "-time", "-dT", 1.0, "-node", 2, "-dof", 1, "disp"),
    ("EnvelopeNode", "-time", "-node", 2, "-dof", 1, 2, "disp"),
    ("EnvelopeElement", "-ele", 4, "axialForce"),
    ("Element", "-time", "-eleRange", 3, 4, "globalForce"),
    ("Element", "-ele", 1, "section", "1", "deformation"),
    ("Element", "-ele", 1, "section", 1, "fiber", 0.0, 0.0, "stressStrain"),
]
RESPONSES = {
    1: "force, localForce, basicForce, chordRotation, plasticDeformation, integrationPoints, section 2 force, yaxis",
    2: "force, deformation, material 2 stress",
    3: "force, localForce, basicForce",
    4: "force, axialForce, material 1 strain",
    5: "force, section 1 force",
    6: "force, basicForce, integrationWeights",
}


def build(ops):
    ops.wipe()
    ops.model("Basic", "-ndm", 2, "-ndf", 3)
    for tag, point in enumerate([(0.0, 0.0), (3.0, 4.0), (0.0, 0.0), (6.0, 4.0)], 1):
        ops.node(tag, *point)
    ops.mass(2, 1.0, 2.0, 0.5)
    ops.mass(4, 3.0, 3.0, 0.0)
    ops.fix(3, 1, 1, 1)
    ops.fix(4, 0, 1, 0)
    ops.uniaxialMaterial("Elastic", 1, 100.0)
    ops.uniaxialMaterial("Steel01", 2, 0.3, 100.0, 0.1)
    ops.geomTransf("Linear", 1, "-jntOffset", 0.1, 0.2, 0.0, 0.0)
    ops.section("Fiber", 1, "-GJ", 1.0)
    ops.patch("circ", 1, 4, 2, 1.0, 0.0, 0.5, 2.0, 0.0, 90.0)
    ops.patch("quad", 2, 2, 1, 0.0, 0.0, 2.0, 0.0, 3.0, 2.0, 0.0, 1.0)
    ops.layer("circ", 1, 3, 0.1, 0.0, 0.0, 1.0, 0.0, 90.0)
    ops.layer("straight", 1, 1, 0.2, 0.0, 0.0, 2.0, 2.0)
    ops.beamIntegration("HingeRadau", 1, 1, 0.3, 1, 0.2, 1)
    ops.beamIntegration("Legendre", 2, 1, 2)
    ops.element("forceBeamColumn", 1, 1, 2, 1, 1)
    ops.element("zeroLength", 2, 3, 1, "-mat", 1, 1, 1, "-dir", 1, 2, 6)
    ops.element("elasticBeamColumn", 3, 2, 4, 1.0, 100.0, 1.0, 1)
    ops.element("Truss", 4, 3, 4, 1.0, 2)
    ops.element("zeroLengthSection", 5, 3, 1, 1)
    ops.element("dispBeamColumn", 6, 2, 4, 1, 2)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, 1.0, 2.0, 3.0)
    ops.eleLoad("-ele", 3, "-type", "beamUniform", -1.0, 0.5)


def choose(ops, analysis, *integrator):
    ops.wipeAnalysis()
    ops.system("FullGeneral")
    ops.test("NormDispIncr", 1e-12, 50)
    ops.integrator(*integrator)
    ops.analysis(analysis, "-noWarnings")


def questions(ops):
    ops.reactions()
    yield from (ops.eleResponse(tag, *name.split()) for tag, names in RESPONSES.items() for name in names.split(", "))
    yield from (ops.nodeReaction(3), ops.nodeUnbalance(2), ops.nodeMass(2), ops.nodeBounds(), ops.getLoadFactor(1))
    yield from (ops.getNodeTags(), ops.getEleClassTags(), ops.getFixedDOFs(4), ops.eleNodes(3), ops.sectionForce(1, 1))
    yield from (ops.getEleLoadClassTags(), ops.getEleLoadData(), ops.getNodeLoadData())


def stages(ops):
    ops.loadConst("-time", 0.0)
    ops.timeSeries("Constant", 2)
    ops.pattern("Plain", 2, 2)
    ops.load(4, -2.0, 0.0, 0.0)
    edits = [
        lambda: None,
        lambda: ops.element("zeroLength", 7, 3, 1, "-mat", 2, "-dir", 1),
        lambda: ops.remove("loadPattern", 2),
        lambda: ops.remove("element", 6),
    ]
    for edit in edits:
        edit()
        choose(ops, "Static", "LoadControl", 0.5)
        yield ops.analyze(1), ops.getTime(), *ops.nodeDisp(2), *ops.basicForce(4)
    ops.mass(4, 1.0, 1.0, 0.0)
    ops.remove("loadPattern", 1)
    ops.rayleigh(0.1, 0.0, 0.0, 0.0)
    choose(ops, "Transient", "Newmark", 0.5, 0.25)
    for dt in (0.01, 0.03):
        yield ops.analyze(20, dt), ops.getTime(), *ops.nodeDisp(2), *ops.nodeVel(2), *ops.nodeAccel(2)


def responses(ops):
    build(ops)
    values = [ops.eigen("-fullGenLapack", 2), np.abs(ops.nodeEigenvector(2, 1))]
    table = ops.modalProperties("-return")
    values += [table[name] for name in ("totalMass", "centerOfMass", "partiMassMX", "partiMassRatiosCumuRMZ")]
    with tempfile.TemporaryDirectory() as folder:
        files = [str(Path(folder, str(place))) for place in range(len(RECORDERS))]
        for file, (kind, *words) in zip(files, RECORDERS, strict=True):
            ops.recorder(kind, "-file", file, "-precision", 12, *words)
        choose(ops, "Static", "LoadControl", 0.5)
        values.append(ops.analyze(3))
        ops.remove("recorders")
        values += [np.loadtxt(file) for file in files]
    values += [*questions(ops), *stages(ops)]
    build(ops)
    ops.timeSeries("Path", 3, "-time", 0.0, 1.0, 3.0, "-values", 1.0, 2.5, 0.5)
    choose(ops, "Static", "LoadControl", 0.0)
    ops.eigen("-fullGenLapack", 2)
    ops.modalProperties()
    ops.responseSpectrumAnalysis(3, 1, "-mode", 1)
    return np.concatenate([np.ravel(each) for each in [*values, ops.nodeDisp(2)]])
