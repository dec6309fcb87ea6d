"""Small scripts that the tests go on from."""

from numbers import Real

from fekernel.opensees import OpenSees
from fekernel.opensees._commands import COMMANDS
from fekernel.opensees._session import Session


def cantilever(*element, ndm=2, geometry="Linear"):
    """Of length 6 along x, with EI = 2e4, and with an open pattern."""
    ops = OpenSees()
    ops.model("basic", "-ndm", ndm)
    ops.node(1, *[0] * ndm)
    ops.node(2, 6, *[0] * (ndm - 1))
    ops.fix(1, *[1] * (3 * ndm - 3))
    if ndm == 3:
        ops.geomTransf(geometry, 1, 0, 0, 1)
        ops.section("Elastic", 1, 1e4, 100, 2, 2, 4e3, 1)
    else:
        ops.geomTransf(geometry, 1)
        ops.section("Elastic", 1, 1e4, 100, 2)
    ops.beamIntegration("Lobatto", 1, 1, 5)
    kind, *options = element or ["elasticBeamColumn"]
    ops.element(kind, 1, 1, 2, 1, 1, *options)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.analysis("Static")
    return ops


def oscillator(*material):
    ops = OpenSees()
    ops.model("basic", "-ndm", 1)
    ops.node(1, 0)
    ops.node(2, 0, "-mass", 1)
    ops.fix(1, 1)
    ops.uniaxialMaterial(material[0], 1, *material[1:])
    ops.element("zeroLength", 1, 1, 2, "-mat", 1, "-dir", 1)
    ops.analysis("Static")
    return ops


def shaken(*series):
    """With a stiffness of 100, and near critical damping."""
    ops = oscillator("Elastic", 100)
    ops.rayleigh(20, 0, 0, 0)
    ops.timeSeries(series[0], 1, *series[1:])
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.analysis("Transient")
    ops.analyze(100, 0.01)
    return ops


class InStrings:
    """A front end such as Tcl: it gives every word to the table as a string. It notes the commands that it has run."""

    def __init__(self):
        self.session = Session()
        self.used = set()

    def __getattr__(self, name):
        def run(*words):
            self.used.add(name)
            return COMMANDS[name].run(self.session, [spelt(word) for word in words])

        return run


def spelt(word):
    if isinstance(word, Real) and not isinstance(word, int):
        return repr(float(word))
    return str(word)


def corner(ops, ndm=2):
    """The model for the examples in the tables: a column from node 1 up to 2, and a girder from there to 3.

    Node 4 is a support at node 2. Material 1 is a Steel01, material 2 is Elastic, and every other tag is 1.
    """
    ops.model("basic", "-ndm", ndm)
    for tag, (x, y) in enumerate([(0, 0), (0, 100), (200, 100), (0, 100)], 1):
        ops.node(tag, x, y, 0)
    ndf = 3 * ndm - 3
    for tag in 1, 3, 4:
        ops.fix(tag, *[1] * ndf)
    ops.mass(2, *[100] * ndf)
    ops.uniaxialMaterial("Steel01", 1, 50, 29000, 0.02)
    ops.uniaxialMaterial("Elastic", 2, 10000)
    ops.section("Fiber", 1, "-GJ", 1e6)
    ops.patch("rect", 1, 4, 2, -5, -2, 5, 2)
    ops.geomTransf("Linear", 1, 0, 0, 1)
    ops.beamIntegration("Lobatto", 1, 1, 3)
    ops.element("forceBeamColumn", 1, 1, 2, 1, 1)
    if ndm == 3:
        ops.element("elasticBeamColumn", 2, 2, 3, 1, 29000, 11200, 50, 100, 100, 1)
    else:
        ops.element("elasticBeamColumn", 2, 2, 3, 1, 29000, 100, 1, "-alpha", 1e-5, "-depth", 10)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, 10, -10, *[5] * (ndf - 2))
    return ops
