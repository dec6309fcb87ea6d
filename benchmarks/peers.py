"""How the benchmarks drive OpenSeesPy."""

import sys

AGREEMENT = 1e-4


def load_peer():
    try:
        import openseespy.opensees as ops
    except (ImportError, RuntimeError):
        sys.exit("OpenSeesPy does not load. It needs the extra `peer`, and on Debian libopenblas0-serial.")
    return ops


def choose(ops, system, analysis, *integrator):
    ops.wipeAnalysis()
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system(system)
    ops.test("NormDispIncr", 1e-8, 50)
    ops.algorithm("Newton")
    ops.integrator(*integrator)
    ops.analysis(analysis)


def advance(ops, *steps):
    if ops.analyze(*steps):
        sys.exit("OpenSeesPy did not converge")
