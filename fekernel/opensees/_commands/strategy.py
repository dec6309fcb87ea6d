"""The commands that say how an analysis is to step."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache

import fekernel as fk
from fekernel.opensees._arguments import Arguments, OpenSeesError, require
from fekernel.opensees._session import Session, StaticIntegrator
from fekernel.opensees._table import Types, command

SUBJECT = "Analysis options"
INTEGRATORS: Types[StaticIntegrator | fk.Integrator] = Types("integrator")

ANALYSES = "Static", "Transient", "VariableTransient"
NUMBERERS = "Plain", "RCM", "AMD"
HANDLERS = "Plain", "Transformation", "Lagrange", "Penalty", "Auto"
SYSTEMS = (
    "BandGeneral",
    "BandGen",
    "BandSPD",
    "ProfileSPD",
    "FullGeneral",
    "SparseGeneral",
    "SparseGEN",
    "SparseSYM",
    "SparseSPD",
    "SuperLU",
    "UmfPack",
    "Mumps",
    "Diagonal",
)
TESTS = {  # and the number of tolerances that each takes
    "NormDispIncr": 1,
    "NormUnbalance": 1,
    "EnergyIncr": 1,
    "RelativeNormDispIncr": 1,
    "RelativeNormUnbalance": 1,
    "RelativeEnergyIncr": 1,
    "RelativeTotalNormDispIncr": 1,
    "NormDispAndUnbalance": 2,
    "NormDispOrUnbalance": 2,
    "FixedNumIter": 0,
}
ALGORITHMS = {  # and the native name of each
    "Newton": "newton",
    "NewtonRaphson": "newton",
    "RaphsonNewton": "newton",
    "Linear": "newton",
    "NewtonLineSearch": "newton",
    "ModifiedNewton": "modified",
    "PeriodicNewton": "modified",
    "KrylovNewton": "krylov",
    "SecantNewton": "krylov",
    "BFGS": "bfgs",
    "Broyden": "bfgs",
}

_changed = lru_cache(64)(replace)  # scripts that retry a step swap among a few strategies all the time


@command("system", "type, ...", types=SYSTEMS)
def system(session: Session, a: Arguments) -> None:
    """Accept a linear solver, and leave the choice to the kernel."""
    a.choice("system", SYSTEMS)


@command("numberer", "type", types=NUMBERERS)
def numberer(session: Session, a: Arguments) -> None:
    """Accept a numberer, and leave the numbering to the kernel."""
    a.choice("numberer", NUMBERERS)


@command("constraints", "type, ...", types=HANDLERS)
def constraints(session: Session, a: Arguments) -> None:
    """Accept a constraint handler, and leave the choice to the kernel."""
    a.choice("handler", HANDLERS)


@command("test", "type, tolerance[, iterations], ...", types=TESTS)
def test(session: Session, a: Arguments) -> None:
    """Set the limit on the iterations.

    The tolerance has units, and may not prove equilibrium, so only the limit on the iterations is taken. That is 25 by
    default, and is brought within 10 to 200. NormDispAndUnbalance and NormDispOrUnbalance have two tolerances, and
    FixedNumIter has none.
    """
    for _ in range(TESTS[a.choice("test", TESTS)]):
        a.number("the tolerance")
    iterations = min(max(a.integer("the iterations", 25), 10), 200)
    session.analysis.strategy = _changed(session.analysis.strategy, max_iterations=iterations)


@command("algorithm", "type, '-initial', ...", types=ALGORITHMS)
def algorithm(session: Session, a: Arguments) -> None:
    """Choose the iteration with which each step starts.

    Newton, NewtonRaphson, RaphsonNewton and Linear are all the Newton-Raphson method, and NewtonLineSearch adds a line
    search. ModifiedNewton and PeriodicNewton are both modified Newton. KrylovNewton and SecantNewton both use Krylov
    acceleration. BFGS and Broyden are both BFGS.

    The options change only the way to the answer. '-initial' iterates on the initial stiffness, and the others are
    ignored.
    """
    kind = a.choice("algorithm", ALGORITHMS)
    name = ALGORITHMS[kind]
    for word in a.rest():
        if isinstance(word, str) and word == "-initial":
            name = "initial"
    chosen = session.analysis
    chosen.strategy = _changed(chosen.strategy, algorithm=name, line_search=kind == "NewtonLineSearch")


@command("integrator", "type, ...", types=INTEGRATORS)
def integrator(session: Session, a: Arguments) -> None:
    """Choose how a static or a transient analysis steps.

    Between `least` and `greatest`, an increment is scaled by `numIter` over the iterations of the last step.
    """
    chosen = INTEGRATORS.read(a).build(session, a)
    a.end()
    if isinstance(chosen, StaticIntegrator):
        session.analysis.static = chosen
    else:
        session.analysis.transient = chosen


def _read_increment(a: Arguments, control: fk.Control) -> StaticIntegrator:
    increment = a.number("the increment")
    wanted = a.integer("numIter", 1)
    least = a.number("the least increment", increment)
    greatest = a.number("the greatest increment", increment)
    if least == greatest == increment:
        return StaticIntegrator(control, increment, wanted)
    return StaticIntegrator(control, increment, wanted, (least, greatest)).after(wanted)


@INTEGRATORS.add("LoadControl", "increment[, numIter, least, greatest]", example=(0.1, 3, 0.05, 0.2))
def _load_control(session: Session, a: Arguments) -> StaticIntegrator:
    """The static default, with an increment of 1."""
    return _read_increment(a, fk.LoadControl())


@INTEGRATORS.add("DisplacementControl", "node, dof, increment[, numIter, least, greatest]", example=(2, 1, 0.01))
def _displacement_control(session: Session, a: Arguments) -> StaticIntegrator:
    node = session.read_node(a)
    dof = session.dof(node, a.integer("dof"))
    return _read_increment(a, fk.DisplacementControl(node, dof, step=1, to=0))


@INTEGRATORS.add("ArcLength", "s, alpha", example=(0.1, 1))
def _arc_length(session: Session, a: Arguments) -> StaticIntegrator:
    s, alpha = a.numbers("s alpha")
    return StaticIntegrator(fk.SphericalArcLength(abs(s), 1, alpha=abs(alpha)), 1.0)


@INTEGRATORS.add("Newmark", "gamma, beta, '-form', form", example=(0.6, 0.3025))
def _newmark(session: Session, a: Arguments) -> fk.Integrator:
    """The transient default, with 1/2 and 1/4. The form is ignored."""
    newmark = fk.Newmark(gamma=a.number("gamma"), beta=a.number("beta"))
    for option in a.options("-form"):
        a.text(option)  # it changes only the unknowns
    return newmark


@INTEGRATORS.add("HHT", "alpha[, gamma, beta]", example=(0.9,))
def _hht(session: Session, a: Arguments) -> fk.Integrator:
    """`alpha` is from 2/3 to 1, and the others must be the values that follow from it."""
    alpha = a.number("alpha")
    for name, usual in [("gamma", 1.5 - alpha), ("beta", (2 - alpha) ** 2 / 4)]:
        require(name, round(a.number(name, usual), 3), round(usual, 3))
    if not 0.66 <= alpha <= 1:
        raise OpenSeesError(f"alpha must be from 2/3 to 1, not {alpha:g}")
    return fk.HHT(max(alpha - 1, -1 / 3))


@INTEGRATORS.add("TRBDF2")
def _trbdf2(session: Session, a: Arguments) -> fk.Integrator:
    return fk.TRBDF2()


@INTEGRATORS.add("CentralDifference")
def _central_difference(session: Session, a: Arguments) -> fk.Integrator:
    return fk.CentralDifference()


@command("analysis", "type", types=ANALYSES)
def analysis(session: Session, a: Arguments) -> None:
    """Say what `analyze` runs.

    VariableTransient takes steps of dt, as Transient does. '-noWarnings', '-numSubLevels' and '-numSubSteps' are
    ignored.
    """
    kind = a.choice("analysis", ANALYSES)
    for option in a.options("-noWarnings", "-numSubLevels", "-numSubSteps"):
        a.all_numbers(option)  # recovery has its own substeps
    session.analysis.kind = kind
