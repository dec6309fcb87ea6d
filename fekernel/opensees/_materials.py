"""uniaxialMaterial"""

from collections.abc import Callable, Mapping
from typing import Any

from fekernel import materials as fk
from fekernel.materials import Material
from fekernel.opensees._arguments import Arguments, OpenSeesError, warn

Known = Mapping[int, Material]


def _elastic(a: Arguments, _: Known) -> Material:
    E, eta = a.number("E"), a.number("eta", 0.0)
    compression = a.number("Eneg", E)
    parts: list[Material] = [fk.Elastic(E, compression)] if E or compression or not eta else []
    return side_by_side(parts + ([fk.Viscous(eta)] if eta else []))


def side_by_side(parts: list[Material]) -> Material:
    return parts[0] if len(parts) == 1 else fk.Parallel(*parts)


def _elastic_pp(a: Arguments, _: Known) -> Material:
    E, tension = a.numbers("E epsyP")
    compression = a.number("epsyN", tension)
    return fk.ElasticPlastic(E, E * abs(tension), E * abs(compression), free_strain=a.number("eps0", 0.0))


def _isotropic(a: Arguments) -> dict[str, Any]:
    return dict(zip(("a1", "a2", "a3", "a4"), a.numbers("a1 a2 a3 a4"), strict=True)) if a.has_number else {}


def _steel01(a: Arguments, _: Known) -> Material:
    fy, E, b = a.numbers("Fy E0 b")
    return fk.Bilinear(E, fy, b, **_isotropic(a))


def _steel02(a: Arguments, _: Known) -> Material:
    fy, E, b = a.numbers("Fy E0 b")
    R0, cR1, cR2 = a.numbers("R0 cR1 cR2") if a.has_number else (15, 0.925, 0.15)
    steel = fk.MenegottoPinto(E, fy, b, R0=R0, cR1=cR1, cR2=cR2, **_isotropic(a))
    a.require("sigInit", a.number("sigInit", 0.0), 0)
    return steel


def _hardening(a: Arguments, _: Known) -> Material:
    E, fy, isotropic, kinematic = a.numbers("E sigmaY H_iso H_kin")
    a.require("eta", a.number("eta", 0.0), 0)
    H = isotropic + kinematic
    if E + H <= 0 or (isotropic and not H):
        raise OpenSeesError("E + H_iso + H_kin must be positive, and the two must not cancel")
    return fk.Bilinear(E, fy, H / (E + H), isotropic=isotropic / (H or 1))


def _concrete01(a: Arguments, _: Known) -> Material:
    fc, eps0, fcu, epsu = map(abs, a.numbers("fpc epsc0 fpcu epsU"))
    return fk.KentPark(fc, eps0, fcu, epsu)


def _concrete02(a: Arguments, _: Known) -> Material:
    fc, eps0, fcu, epsu = map(abs, a.numbers("fpc epsc0 fpcu epsU"))
    unloading, ft, Ets = a.numbers("lambda ft Ets") if a.has_number else (0.1, 0.1 * fc, 0.1 * fc / (eps0 or 1))
    return fk.KentParkTension(fc, eps0, fcu, epsu, abs(ft), abs(Ets), unloading=unloading)


def _hysteretic(a: Arguments, _: Known) -> Material:
    points = 3 if a.count >= 16 else 2
    sides = [[a.numbers("stress strain")[::-1] for _ in range(points)] for _ in range(2)]
    positive, negative = (
        [[sign * value for value in point] for point in side] for sign, side in zip((1, -1), sides, strict=True)
    )
    names = "pinch_strain", "pinch_stress", "by_ductility", "by_energy"
    rules = dict(zip(names, a.numbers("pinchX pinchY damage1 damage2"), strict=True))
    return fk.Hysteretic(positive, negative, **rules, unloading=a.number("beta", 0.0))


def _imk(
    a: Arguments, K: float, sides: list[list[float]], damage: list[float], powers: list[float], rates: list[float]
) -> Material:
    """Each side is My, capping, theta_p, theta_pc, residual and theta_u."""
    for rate in rates:
        a.require("D", rate, 1)
    if len({power for power, energy in zip(powers, damage, strict=True) if energy}) > 1:
        raise OpenSeesError("the exponents c must be equal")
    names = "My", "capping", "theta_p", "theta_pc", "residual", "theta_u"
    backbone: dict[str, Any] = {name: (abs(plus), abs(minus)) for name, plus, minus in zip(names, *sides, strict=True)}
    c = next((power for power, energy in zip(powers, damage, strict=True) if energy), 1.0)
    return fk.IMKBilinear(K=K, Lambda=[energy or None for energy in damage], c=c, **backbone)


def _imk_bilin(a: Arguments, _: Known) -> Material:
    K, sides = a.number("Ke"), [a.numbers("dp dpc du Fy FmaxFy FresFy") for _ in range(2)]
    sides = [[fy, capping, dp, dpc, residual, du] for dp, dpc, du, fy, capping, residual in sides]
    return _imk(a, K, sides, a.numbers("Lamda_S Lamda_C Lamda_K"), a.numbers("c_S c_C c_K"), a.numbers("D_pos D_neg"))


def _bilin(a: Arguments, _: Known) -> Material:
    K, ratios, strengths = a.number("K0"), a.numbers("as_Plus as_Neg"), a.numbers("My_Plus My_Neg")
    damage, powers = a.numbers("Lamda_S Lamda_C Lamda_A Lamda_K"), a.numbers("c_S c_C c_A c_K")
    del damage[2], powers[2]  # that of reloading, which a bilinear law does not have
    if any(damage):
        warn("Bilin takes the cyclic damage of IMKBilin, its successor, which differs a little")
    rest = [a.numbers(f"{name}_Plus {name}_Neg") for name in ("theta_p", "theta_pc", "Res", "theta_u")]
    rates, n = a.numbers("D_Plus D_Neg"), a.number("nFactor", 0.0)
    sides = [
        [My, 1 + ratio / (1 + n * (1 - ratio)) * (1 + n) * K * theta_p / (abs(My) or 1), theta_p, *others]
        for My, ratio, theta_p, *others in zip(strengths, ratios, *rest, strict=True)
    ]
    return _imk(a, (1 + n) * K, sides, damage, powers, rates)


def _parts(a: Arguments, known: Known) -> list[Material]:
    return [a.tagged("material", known) for _ in range(max(a.count, 1))]


def _series(a: Arguments, known: Known) -> Material:
    parts = _parts(a, known)
    return parts[0] if len(parts) == 1 else fk.Series(*parts)


def _min_max(a: Arguments, known: Known) -> Material:
    material = a.tagged("material", known)
    limits = {option: a.number(option) for option in a.options("-min", "-max")}
    return fk.Limited(material, lower=limits.get("-min"), upper=limits.get("-max"))


def _damper(a: Arguments, _: Known) -> Material:
    K, C, alpha = a.numbers("K Cd alpha")
    return fk.Viscous(C, alpha, K=K)


MATERIALS: dict[str, Callable[[Arguments, Known], Material]] = {
    "Elastic": _elastic,
    "ElasticPP": _elastic_pp,
    "ENT": lambda a, _: fk.Elastic(0, a.number("E")),
    "Steel01": _steel01,
    "Steel02": _steel02,
    "Hardening": _hardening,
    "Concrete01": _concrete01,
    "Concrete02": _concrete02,
    "Hysteretic": _hysteretic,
    "Bilin": _bilin,
    "IMKBilin": _imk_bilin,
    "Parallel": lambda a, known: side_by_side(_parts(a, known)),
    "Series": _series,
    "MinMax": _min_max,
    "Viscous": lambda a, _: fk.Viscous(a.number("C"), a.number("alpha")),
    "ViscousDamper": _damper,
}
