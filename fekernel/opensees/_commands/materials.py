"""uniaxialMaterial, and a row for each type.

A new type needs only its row: its docstring entry, its line in the manual and a test of its example follow from it. In
the examples, material 1 is a Steel01 and material 2 is Elastic.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from fekernel import materials
from fekernel.materials import Material
from fekernel.opensees._arguments import Arguments, OpenSeesError, require, warn
from fekernel.opensees._session import Session
from fekernel.opensees._table import Types, command

SUBJECT = "Materials"
MATERIALS: Types[Material] = Types("material")


@command("uniaxialMaterial", "type, tag, ...", types=MATERIALS)
def uniaxial_material(session: Session, a: Arguments) -> None:
    """Define a material."""
    row = MATERIALS.read(a, session.registered.materials)
    tag = a.new_tag("material", session.definitions.materials)
    material = row.build(session, a)
    a.end()
    session.definitions.materials[tag] = material


def in_parallel(parts: list[Material]) -> Material:
    return parts[0] if len(parts) == 1 else materials.Parallel(*parts)


@MATERIALS.add("Elastic", "E[, eta, Eneg]", example=(29000, 0, 100))
def _elastic(session: Session, a: Arguments) -> Material:
    E = a.number("E")
    eta = a.number("eta", 0.0)
    E_compression = a.number("Eneg", E)
    if eta and not (E or E_compression):
        return materials.Viscous(eta)
    spring = materials.Elastic(E, E_compression)
    if eta:
        return materials.Parallel(spring, materials.Viscous(eta))
    if E_compression == E:
        session.definitions.moduli[spring] = E
    return spring


@MATERIALS.add("ElasticPP", "E, epsyP[, epsyN, eps0]", example=(29000, 0.001))
def _elastic_pp(session: Session, a: Arguments) -> Material:
    E, tension = a.numbers("E epsyP")
    compression = a.number("epsyN", tension)
    return materials.ElasticPlastic(E, E * abs(tension), E * abs(compression), free_strain=a.number("eps0", 0.0))


@MATERIALS.add("ENT", "E", example=(29000,))
def _no_tension(session: Session, a: Arguments) -> Material:
    return materials.Elastic(0, a.number("E"))


def _read_isotropic_hardening(a: Arguments) -> dict[str, Any]:
    if not a.has_number:
        return {}
    a1, a2, a3, a4 = a.numbers("a1 a2 a3 a4")
    return {"a1": a1, "a2": a2, "a3": a3, "a4": a4}


@MATERIALS.add("Steel01", "Fy, E0, b[, a1, a2, a3, a4]", example=(50, 29000, 0.02, 0.1, 1, 0.05, 1))
def _steel01(session: Session, a: Arguments) -> Material:
    fy, E, b = a.numbers("Fy E0 b")
    return materials.Bilinear(E, fy, b, **_read_isotropic_hardening(a))


@MATERIALS.add(
    "Steel02", "Fy, E0, b[, R0, cR1, cR2[, a1, a2, a3, a4[, sigInit]]]", example=(50, 29000, 0.02, 18, 0.925, 0.15)
)
def _steel02(session: Session, a: Arguments) -> Material:
    """`sigInit` must be 0."""
    fy, E, b = a.numbers("Fy E0 b")
    R0, cR1, cR2 = a.numbers("R0 cR1 cR2") if a.has_number else (15, 0.925, 0.15)
    steel = materials.MenegottoPinto(E, fy, b, R0=R0, cR1=cR1, cR2=cR2, **_read_isotropic_hardening(a))
    require("sigInit", a.number("sigInit", 0.0), 0)
    return steel


@MATERIALS.add("Hardening", "E, sigmaY, H_iso, H_kin[, eta]", example=(29000, 50, 500, 300))
def _hardening(session: Session, a: Arguments) -> Material:
    """`eta` must be 0."""
    E, fy, isotropic, kinematic = a.numbers("E sigmaY H_iso H_kin")
    require("eta", a.number("eta", 0.0), 0)
    H = isotropic + kinematic
    if E + H <= 0 or (isotropic and not H):
        raise OpenSeesError("E + H_iso + H_kin must be positive, and the two must not cancel")
    return materials.Bilinear(E, fy, H / (E + H), isotropic=isotropic / H if H else 0.0)


@MATERIALS.add("Concrete01", "fpc, epsc0, fpcu, epsU", example=(-5, -0.002, -1, -0.006))
def _concrete01(session: Session, a: Arguments) -> Material:
    """The signs are ignored."""
    fc, eps0, fcu, epsu = map(abs, a.numbers("fpc epsc0 fpcu epsU"))
    return materials.KentPark(fc, eps0, fcu, epsu)


@MATERIALS.add(
    "Concrete02", "fpc, epsc0, fpcu, epsU[, lambda, ft, Ets]", example=(-5, -0.002, -1, -0.006, 0.1, 0.5, 250)
)
def _concrete02(session: Session, a: Arguments) -> Material:
    fc, eps0, fcu, epsu = map(abs, a.numbers("fpc epsc0 fpcu epsU"))
    if a.has_number:
        unloading, ft, Ets = a.numbers("lambda ft Ets")
    else:
        unloading = 0.1
        ft = 0.1 * fc
        Ets = ft / eps0 if eps0 else ft  # the material refuses an eps0 of zero by name
    return materials.KentParkTension(fc, eps0, fcu, epsu, abs(ft), abs(Ets), unloading=unloading)


@MATERIALS.add(
    "Hysteretic",
    "*positive, *negative, pinchX, pinchY, damage1, damage2[, beta]",
    example=(29, 0.001, 40, 0.01, -25, -0.0012, -35, -0.01, 0.6, 0.3, 0.01, 0.02, 0.3),
)
def _hysteretic(session: Session, a: Arguments) -> Material:
    """Each side of the backbone is two or three pairs of `stress, strain`, with their signs."""
    n = 3 if a.count >= 16 else 2
    positive = [a.numbers("stress strain") for _ in range(n)]
    negative = [a.numbers("stress strain") for _ in range(n)]
    pinch_x, pinch_y, damage1, damage2 = a.numbers("pinchX pinchY damage1 damage2")
    return materials.Hysteretic(
        [[strain, stress] for stress, strain in positive],
        [[-strain, -stress] for stress, strain in negative],
        pinch_strain=pinch_x,
        pinch_stress=pinch_y,
        by_ductility=damage1,
        by_energy=damage2,
        unloading=a.number("beta", 0.0),
    )


class Backbone(NamedTuple):
    """One side of an IMK law, by the native names."""

    My: float
    capping: float
    theta_p: float
    theta_pc: float
    residual: float
    theta_u: float


def _imk(K: float, sides: list[Backbone], Lambda: list[float], exponents: list[float], D: list[float]) -> Material:
    for rate in D:
        require("D", rate, 1)
    in_use = {exponent for exponent, energy in zip(exponents, Lambda, strict=True) if energy}
    if len(in_use) > 1:
        raise OpenSeesError("the exponents c must be equal")
    c = in_use.pop() if in_use else 1.0
    backbone: dict[str, Any] = {
        name: (abs(positive), abs(negative)) for name, positive, negative in zip(Backbone._fields, *sides, strict=True)
    }
    return materials.IMKBilinear(K=K, Lambda=[energy or None for energy in Lambda], c=c, **backbone)


@MATERIALS.add(
    "Bilin",
    "K0, *as, *My, *Lamda, *c, *theta_p, *theta_pc, *Res, *theta_u, *D[, nFactor]",
    example=(29000, 0.05, 0.05, 30, -30, 0, 0, 0, 0, 1, 1, 1, 1, 0.002, 0.002, 0.004, 0.004, 0.2, 0.2, 0.1, 0.1, 1, 1),
)
def _bilin(session: Session, a: Arguments) -> Material:
    """`Lamda` and `c` have four values, for S, C, A and K. The others have two, for the positive and the negative side.
    It takes the cyclic deterioration of IMKBilin, with its conditions, and ignores A.
    """
    K = a.number("K0")
    hardening = a.numbers("as_Plus as_Neg")
    My = a.numbers("My_Plus My_Neg")
    Lambda = a.numbers("Lamda_S Lamda_C Lamda_A Lamda_K")
    exponents = a.numbers("c_S c_C c_A c_K")
    del Lambda[2], exponents[2]  # A is for accelerated reloading, which a bilinear law does not have
    if any(Lambda):
        warn("Bilin takes the cyclic damage of IMKBilin, its successor, which differs a little")
    theta_p = a.numbers("theta_p_Plus theta_p_Neg")
    theta_pc = a.numbers("theta_pc_Plus theta_pc_Neg")
    residual = a.numbers("Res_Plus Res_Neg")
    theta_u = a.numbers("theta_u_Plus theta_u_Neg")
    D = a.numbers("D_Plus D_Neg")
    n = a.number("nFactor", 0.0)
    sides = []
    for side in range(2):
        ratio = hardening[side] / (1 + n * (1 - hardening[side]))  # of the spring, which is 1 + n times as stiff
        rise = ratio * (1 + n) * K * theta_p[side]
        capping = 1 + rise / abs(My[side]) if My[side] else 1.0  # the material refuses an My of zero by name
        sides.append(Backbone(My[side], capping, theta_p[side], theta_pc[side], residual[side], theta_u[side]))
    return _imk((1 + n) * K, sides, Lambda, exponents, D)


@MATERIALS.add(
    "IMKBilin",
    "Ke, *positive, *negative, Lamda_S, Lamda_C, Lamda_K, c_S, c_C, c_K, D_pos, D_neg",
    example=(29000, *(0.002, 0.004, 0.1, 30, 1.1, 0.2) * 2, 0.5, 0.5, 0.5, 1, 1, 1, 1, 1),
)
def _imk_bilin(session: Session, a: Arguments) -> Material:
    """Each side is `dp, dpc, du, Fy, FmaxFy, FresFy`. Each D must be 1, and the exponents c in use must be equal."""
    K = a.number("Ke")
    sides = []
    for _ in range(2):
        dp, dpc, du, fy, capping, residual = a.numbers("dp dpc du Fy FmaxFy FresFy")
        sides.append(Backbone(fy, capping, dp, dpc, residual, du))
    Lambda = a.numbers("Lamda_S Lamda_C Lamda_K")
    exponents = a.numbers("c_S c_C c_K")
    return _imk(K, sides, Lambda, exponents, a.numbers("D_pos D_neg"))


def _read_materials(session: Session, a: Arguments) -> list[Material]:
    """One or more."""
    parts = [session.read_material(a)]
    while a.has_number:
        parts.append(session.read_material(a))
    return parts


@MATERIALS.add("Parallel", "*matTags", example=(1, 2))
def _parallel(session: Session, a: Arguments) -> Material:
    return in_parallel(_read_materials(session, a))


@MATERIALS.add("Series", "*matTags", example=(1, 2))
def _series(session: Session, a: Arguments) -> Material:
    parts = _read_materials(session, a)
    return parts[0] if len(parts) == 1 else materials.Series(*parts)


@MATERIALS.add("MinMax", "matTag, '-min', strain, '-max', strain", example=(1, "-min", -0.006, "-max", 0.006))
def _min_max(session: Session, a: Arguments) -> Material:
    material = session.read_material(a)
    limits = {option: a.number(option) for option in a.options("-min", "-max")}
    return materials.Limited(material, lower=limits.get("-min"), upper=limits.get("-max"))


@MATERIALS.add("Viscous", "C, alpha", example=(300, 1))
def _viscous(session: Session, a: Arguments) -> Material:
    """`alpha` must be at least 1."""
    C, alpha = a.numbers("C alpha")
    return materials.Viscous(C, alpha)


@MATERIALS.add("ViscousDamper", "K, Cd, alpha", example=(29000, 100, 0.3))
def _viscous_damper(session: Session, a: Arguments) -> Material:
    K, C, alpha = a.numbers("K Cd alpha")
    return materials.Viscous(C, alpha, K=K)
