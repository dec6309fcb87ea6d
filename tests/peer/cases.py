"""The cases that regenerate.py runs in OpenSeesPy, and each test_against_peer.py in fekernel."""

import numpy as np

import fekernel as fk

M = fk.materials
SHIFT = {"a1": 0.05, "a2": 2.0, "a3": 0.03, "a4": 1.5}
MATERIALS = {
    "bilinear": (M.Bilinear(29000, 50, 0.02), ("Steel01", 50.0, 29000.0, 0.02)),
    "plastic": (M.Bilinear(29000, 50), ("Steel01", 50.0, 29000.0, 0.0)),
    "softening": (M.Bilinear(29000, 50, -0.02), ("Steel01", 50.0, 29000.0, -0.02)),
    "bilinear isotropic": (M.Bilinear(29000, 50, 0.02, **SHIFT), ("Steel01", 50.0, 29000.0, 0.02, *SHIFT.values())),
    "steel": (M.MenegottoPinto(29000, 50, 0.02), ("Steel02", 50.0, 29000.0, 0.02, 18.0, 0.925, 0.15)),
    "steel isotropic": (
        M.MenegottoPinto(29000, 50, 0.02, R0=15, **SHIFT),
        ("Steel02", 50.0, 29000.0, 0.02, 15.0, 0.925, 0.15, *SHIFT.values()),
    ),
    "cover": (M.KentPark(5, 0.002, 1, 0.006), ("Concrete01", -5.0, -0.002, -1.0, -0.006)),
    "core": (M.KentPark(6, 0.004, 5, 0.014), ("Concrete01", -6.0, -0.004, -5.0, -0.014)),
    "cracking": (
        M.KentParkTension(5, 0.002, 1, 0.006, 0.5, 250),
        ("Concrete02", -5.0, -0.002, -1.0, -0.006, 0.1, 0.5, 250.0),
    ),
    "multilinear": (
        M.Multilinear([0.001, 0.003, 1], [30, 45, 60]),
        ("MultiLinear", 0.001, 30.0, 0.003, 45.0, 1.0, 60.0),
    ),
    "peak-oriented": (
        M.PeakOriented(29000, 58, 0.02),
        ("Hysteretic", 58.0, 0.002, 638.0, 1.002, -58.0, -0.002, -638.0, -1.002, 1.0, 1.0, 0.0, 0.0),
    ),
    "gap": (M.Gap(29000, 0.001, fy=50, b=0.1), ("ElasticPPGap", 29000.0, -50.0, -0.001, 0.1, "damage")),
    "cracking core": (
        M.KentParkTension(6, 0.004, 5, 0.014, 0.5, 250, unloading=0.4),
        ("Concrete02", -6.0, -0.004, -5.0, -0.014, 0.4, 0.5, 250.0),
    ),
}
# No step here both reverses and yields: in such a step Steel01 applies its isotropic hardening a step late.
PEAKS = 1e-3 * np.array([0, 0.07, -0.9, 0.6, -3.1, 2.3, -1.7, -0.4, -7.3, -5.2, -9.1, 8.2, 3.1, 6.4, -17.3, 12.1, -2])
STRAINS = np.interp(np.arange(1, 16 * 40 + 1) / 40, np.arange(17), PEAKS)
SAMPLED = slice(7, None, 8)

# IMKBilin integrates its energy by the trapezoidal rule, so it needs fine steps.
IMK = (
    M.IMKBilinear(K=29000, My=50, theta_p=0.004, theta_pc=0.03, residual=0.3, theta_u=0.4, Lambda=(0.3, 0.2, 0.4)),
    ("IMKBilin", 29000.0, *(0.004, 0.03, 0.4, 50.0, 1.1, 0.3) * 2, 0.3, 0.2, 0.4, *[1.0] * 5),
)
FINE_STRAINS = np.interp(np.arange(1, 16 * 1000 + 1) / 1000, np.arange(17), PEAKS)

# A portal, pinned at its right base: (element, rule, points, geometry, section)
FRAMES = [
    ("force", "lobatto", 5, "corotational", "steel"),
    ("force", "legendre", 4, "pdelta", "steel"),
    ("force", "radau", 4, "linear", "steel"),
    ("force", "trapezoid", 6, "pdelta", "steel"),
    ("force", "simpson", 5, "linear", "steel"),
    ("force", "lobatto", 4, "pdelta", "concrete"),
    ("displacement", "legendre", 3, "corotational", "steel"),
    ("displacement", "lobatto", 5, "pdelta", "concrete"),
]
NODES = {1: (0.0, 0.0), 2: (0.0, 156.0), 3: (288.0, 156.0), 4: (288.0, 0.0)}
GRAVITY, CYCLES, PUSH_STEP = -150.0, (2.0, -2.5, 1.0), 0.05
DAMPINGS = {
    "mass": (0.5, 0, 0, 0),
    "current": (0, 0.004, 0, 0),
    "initial": (0, 0, 0.004, 0),
    "committed": (0.2, 0, 0, 0.004),
}
GROUND = 300 * np.sin(np.arange(301) * 0.1) * np.sin(np.arange(301) * np.pi / 300)  # at steps of 0.01


def fibres(section):
    """(material, y, area) for each fibre."""
    if section == "steel":
        return [("steel", y, 9.0 if abs(y) > 6 else 1.0) for y in np.linspace(-6.6, 6.6, 8).tolist()]
    concrete = [("core" if abs(y) < 8 else "cracking", y, 40.0) for y in np.linspace(-9, 9, 10).tolist()]
    return [*concrete, ("steel", -8.0, 3.0), ("steel", 8.0, 3.0)]


def key(*case):
    return " ".join(map(str, case))


SEEDS = [seed for seed in range(24) if seed != 18]  # of the random frames; on that one the peer does not converge


def digest(results):
    """The last values of each kind, as shares of the largest; and that, as its logarithm."""
    rows = [np.atleast_2d(values) for values in results.values()]
    return np.concatenate([[*each[-1, :6] / abs(each).max(), np.log(abs(each).max())] for each in rows])
