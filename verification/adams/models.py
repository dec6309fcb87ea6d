"""The beams of chapters 3 and 4 of Adams, Non-linear behavior of steel frames, in kips and inches.

The thesis names a W14x142 of A36 steel, and gives Mp = 9180 and an Euler load of 7786 at a length of 252. E and I are
inferred from that load. The area and the plate sizes are recalled handbook values. Adams does not name his
quadrature; the trapezoid rule is assumed. One end of each beam is taken to slide along its axis.
"""

import warnings

import numpy as np
from scipy.integrate import solve_bvp
from scipy.optimize import brentq

import fekernel as fk

E, FY, A, I, MP, L = 30000, 36, 41.85, 1670, 9180, 252
PY = A * FY
PE = np.pi**2 * E * I / L**2
W14X142 = (14.75, 15.5, 1.063, 0.68)
LEVELS = np.array([0.5, 0.75, 0.9])  # of the buckling load, in the tables of chapter 3
WITH_FIBRES = fk.Output(fibres=[1, 2])


def six_fibres(plates=W14X142, hardening=0.001, fy=FY):
    """One fibre in each flange and four in the web, from the bottom up."""
    d, bf, tf, tw = plates
    web = d - 2 * tf
    y = [-(d - tf) / 2, *(web * np.array([-3, -1, 1, 3]) / 8), (d - tf) / 2]
    area = [bf * tf, *[web * tw / 4] * 4, bf * tf]
    return fk.sections.Fibre(fk.materials.Bilinear(E=E, fy=fy, b=hardening), y=y, area=area)


def bending_model(hardening=0.001):
    return fk.elements.TwoComponentBeam(E, A, I, MP, gamma=hardening)


def interaction_model(hardening=0.001):
    return fk.elements.TwoComponentBeam(E, A, I, MP, gamma=hardening, interaction="adams", Np=PY)


def latona_model(section, stations=13):
    return fk.elements.ForceBeam(section, stations, "trapezoid")


def complex_model(section=None, stations=26):
    """Elastic, unless it is given a section."""
    return fk.elements.ElasticaBeam(section or fk.sections.Elastic(E, A, I), stations, "trapezoid")


def beam(element, length=L, *, clamped=False, segments=2, at=0.5, geometry="corotational"):
    """A state with the nodes "left", "load" and "right", and members numbered from 1."""
    model = fk.Model()
    x = np.interp(np.arange(segments + 1), [0, segments / 2, segments], [0, at * length, length])
    names = [{0: "left", segments // 2: "load", segments: "right"}.get(i, i) for i in range(segments + 1)]
    for name, place in zip(names, x, strict=True):
        model.add_node(name, place, 0)
    for i in range(1, segments + 1):
        model.add_element(i, element, names[i - 1], names[i], geometry=geometry)
    turning = ["rz"] if clamped else []
    model.fix("left", "ux", "uy", *turning)
    model.fix("right", "uy", *turning)
    return fk.State(model)


def thrust(ratio):
    """A unit axial compression, with `ratio` times as much across the beam."""
    return fk.Loading().nodal("right", fx=-1).nodal("load", fy=ratio)


def euler(step, to, **options):
    """Adams's stepping: one solution with the tangent for each step, and no correction."""
    return fk.SolStrat(fk.LoadControl(step, to), algorithm="euler", **options)


def past_failure(state, loading, strategy):
    """A run of two members that is meant to end beyond its limit load."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "the run ended in an unstable|the tangent stopped", fk.AnalysisWarning)
        return fk.static(state, loading, strategy, output=WITH_FIBRES)


def buckling_load(length, clamped):
    return PE * (L / length) ** 2 * (4 if clamped else 1)


def first_order_deflection(H, length, clamped):
    return H * length**3 / ((192 if clamped else 48) * E * I)


def stepped_amplification(state, ratio, step, length=L, clamped=False, **options):
    """The amplification at LEVELS by Adams's stepping, and the change in it if the curve is read one step late."""
    P = LEVELS * buckling_load(length, clamped)
    post = fk.static(state, thrust(ratio), euler(step, P[-1] + step, **options))
    here, later = np.interp([P, P + step], post.load_factor, post.displacement("load", "uy"))
    return np.array([here, later - here]) / first_order_deflection(ratio * P, length, clamped)


def converged_amplification(ratio, length=L, clamped=False):
    """The amplification at LEVELS, in equilibrium."""
    state = beam(fk.elements.ElasticaBeam(fk.sections.Elastic(E, A, I)), length, clamped=clamped)
    P = LEVELS * buckling_load(length, clamped)
    post = fk.static(state, thrust(ratio), fk.SolStrat(fk.LoadControl(P[0] / 10, P)))
    deflection = np.interp(P, post.load_factor, post.displacement("load", "uy"))
    return deflection / first_order_deflection(ratio * P, length, clamped)


def elastica_amplification(ratio, length=L, clamped=False):
    """The same from the differential equations of half an extensible rod."""

    def amplification(P):
        def slopes(_, unknowns):
            _, angle, curvature = unknowns
            stretch = 1 - P * (np.cos(angle) - ratio / 2 * np.sin(angle)) / (E * A)
            shear = P * (np.sin(angle) + ratio / 2 * np.cos(angle))
            return stretch * np.sin(angle), curvature, -stretch * shear / (E * I)

        def ends(support, middle):
            return support[0], support[1 if clamped else 2], middle[1]

        solution = solve_bvp(slopes, ends, np.linspace(0, length / 2, 60), np.zeros((3, 60)), tol=1e-7)
        return solution.y[0, -1] / first_order_deflection(ratio * P, length, clamped)

    return np.array([amplification(P) for P in LEVELS * buckling_load(length, clamped)])


def lateral_stiffness(P):
    """Central force over small deflection for the pinned beam, which shortens under its compression P."""
    stretch = 1 - P / (E * A)
    u = L / 2 * np.sqrt(stretch * P / (E * I))
    return 4 * P / (stretch * L * (np.tan(u) / u - 1))


def hinge_load(post, member, end):
    """The load of the first step with a plastic rotation at end "i" or "j"."""
    rotation = post.plastic_deformations(member)[:, {"i": 1, "j": 2}[end]]
    return post.load_factor[abs(rotation) > 1e-9][0]


def yield_load(post, member, end, fibres=1):
    """The load of the first step at which so many fibres at end "i" or "j" are past the yield strain."""
    strains = post.fibre_strains(member, {"i": 0, "j": -1}[end])
    return post.load_factor[np.sum(abs(strains) > FY / E, axis=1) >= fibres][0]


def failure_load(post):
    """The load from which the next step reverses the deflection or more than doubles it. The first two do not count."""
    deflection = post.displacement("load", "uy")[2:]
    growth = deflection[1:] / deflection[:-1]
    return post.load_factor[2:-1][(growth < 1) | (growth > 2)][0]


def two_segment_strength(ratio, length, clamped):
    """The thrust at which two straight segments with P-Delta meet the criterion of the Interaction model."""

    def excess(P):
        deflection = ratio * P / (1 / first_order_deflection(1, length, clamped) - 4 * P / length)
        moment = (24 if clamped else 12) * E * I * deflection / length**2
        return 0.847 * moment / MP + P / PY - 1

    return brentq(excess, 0, min(PY, buckling_load(length, clamped)))
