"""One or more of every material, section, element and geometry, for the conformance suite."""

import fekernel as fk
from fekernel.core.geometries.bar import Bar
from fekernel.core.geometries.link import Link, SecondOrderLink
from fekernel.core.geometries.plane import PlaneLinear
from fekernel.core.geometries.plane_corotational import PlaneCorotational
from fekernel.core.geometries.plane_pdelta import PlanePDelta
from fekernel.core.geometries.space import SpaceLinear, SpacePDelta
from fekernel.core.geometries.space_corotational import SpaceCorotational

M, S, E = fk.materials, fk.sections, fk.elements
steel = M.MenegottoPinto(29000, 50, 0.02)
hardening = M.Bilinear(29000, 50, 0.05)
core = M.Mander(5, 0.002, 4030, fcc=6.5)
cover = M.KentParkTension(5, 0.002, 1, 0.006, 0.5, 250)

MATERIALS = {
    "elastic": M.Elastic(29000),
    "cable": M.Elastic(29000, 0),
    "two moduli": M.Elastic(100, 29000),
    "plastic": M.Bilinear(29000, 50),
    "hardening": hardening,
    "softening": M.Bilinear(29000, 50, -0.3),
    "mixed hardening": M.Bilinear(29000, 50, 0.05, isotropic=0.5),
    "shifting bilinear": M.Bilinear(29000, 50, 0.05, a1=0.1, a3=0.05),
    "menegotto-pinto": steel,
    "shifting menegotto-pinto": M.MenegottoPinto(29000, 50, 0.02, a1=0.1, a3=0.05),
    "kent-park": M.KentPark(5, 0.002, 1, 0.006),
    "kent-park with tension": cover,
    "mander": core,
    "crushing mander": M.Mander(5, 0.002, 4030, epsu=0.005),
    "path-independent bilinear": M.Bilinear(29000, 50, 3, path_independent=True),
    "path-independent menegotto-pinto": M.MenegottoPinto(29000, 50, -0.1, R0=2, path_independent=True),
    "path-independent mander": M.Mander(5, 0.002, 4030, path_independent=True),
    "multilinear": M.Multilinear([0.001, 0.002, 0.005], [29, 40, 45]),
    "path-independent multilinear": M.Multilinear([0.001, 0.002, 0.005], [9, 40, 20], path_independent=True),
    "peak-oriented": M.PeakOriented(29000, 30, 0.05),
    "degrading": M.PeakOriented(29000, 30, 0.05, unloading=0.4, pinching=0.3, energy=60, floor=0.5),
    "softening peak-oriented": M.PeakOriented(29000, 30, -0.2, energy=90, floor=0.4),
    "imk": M.IMKBilinear(K=29000, My=(30, 25), theta_p=0.002, theta_pc=0.004, Lambda=0.08),
    "trilinear": M.Trilinear(29000, 40, 0.003, 2000, fu=55),
    "elastic-plastic": M.ElasticPlastic(29000, 50, 30),
    "hysteretic": M.Hysteretic(
        [(0.001, 29), (0.003, 40), (0.006, 30)],
        [(0.0012, 25), (0.01, 35)],
        pinch_strain=0.6,
        pinch_stress=0.3,
        by_ductility=0.01,
        by_energy=0.02,
        unloading=0.3,
    ),
    "limited": M.Limited(steel, lower=-0.0045, upper=0.006),
    "gap": M.Gap(29000, 0.001, fy=50, b=0.1),
    "hook": M.Gap(29000, 0.002, tension=True),
    "viscous": M.Viscous(300),
    "damper": M.Viscous(100, 0.3, K=29000),
    "hardening damper": M.Viscous(3000, 1.7, K=29000),
    "parallel": M.Parallel(steel, cover, M.Bilinear(10000, 10)),
    "series": M.Series(steel, hardening, M.Elastic(1e5)),
    "series with a plateau": M.Series(M.Bilinear(29000, 40), M.Parallel(hardening, M.Elastic(0, 100))),
    "softening series": M.Series(M.Bilinear(60000, 30, -0.05), M.Elastic(30000)),
}

wide_flange = S.wide_flange(steel, d=2, bf=1.5, tf=0.2, tw=0.1)
concrete = S.reinforced_rectangle(core, cover, steel, d=2, b=1, cover_depth=0.2, bar_area=0.03, n_top=2, n_bottom=3)
shearing = S.Elastic(29000, 1, 0.4, G=11000, Av=0.3)
SECTIONS = {
    "elastic": S.Elastic(29000, 1, 0.4),
    "elastic with shear": shearing,
    "aggregated": S.Aggregated(N=M.Elastic(29000), Mz=hardening, Vy=steel),
    "fibre": S.Fibre([steel, hardening, steel], [-1, 0.2, 0.7], [0.3, 0.2, 0.1]),
    "rectangle": S.rectangle(hardening, d=2, b=1),
    "circle": S.circle(steel, d=2),
    "tube": S.tube(steel, d=2, t=0.1),
    "box": S.box(steel, d=2, b=1, t=0.1),
    "wide_flange": wide_flange,
    "reinforced_rectangle": concrete,
    "reinforced_circle": S.reinforced_circle(core, cover, steel, d=2, cover_depth=0.2, bar_area=0.02, n_bars=7),
    "thin-walled": S.ThinWalled(
        E=29000,
        G=11000,
        A=1,
        I=0.4,
        Iy=0.1,
        J=0.01,
        Cw=0.05,
        Iyz=0.05,
        shear_centre=(0.3, -0.2),
        beta_z=0.5,
        beta_y=-0.3,
    ),
    "i_section": S.i_section(hardening, d=2, bf=1.5, tf=0.2, tw=0.1, bf_bottom=1, along=3, through=1, G=11000),
    "channel": S.channel(steel, d=2, bf=1, tf=0.2, tw=0.1, along=2, through=1, G=11000, origin="given"),
    "tee": S.tee(hardening, d=2, bf=1, tf=0.2, tw=0.1, along=2, through=1, G=11000, G_yielded=2000),
    "angle": S.angle(steel, d=2, b=1, t=0.2, along=2, through=1, G=11000),
}

SECTIONS["galambos_ketter"] = S.galambos_ketter(SECTIONS["i_section"])
SECTIONS["combined"] = S.Aggregated(base=wide_flange, Vy=hardening, T=steel)
SECTIONS["eccs"] = S.eccs(S.i_section(hardening, d=2, bf=1.5, tf=0.2, tw=0.1, along=2, through=1, G=11000))
SECTIONS["welded"] = S.welded(SECTIONS["i_section"], 0.1)

ELEMENTS = {
    "truss": E.Truss(steel, 2),
    "spring": E.Spring(ux=steel, uy=hardening, rz=steel),
    "hinge spring": E.Spring(rz=hardening),
    "elastic beam": E.ElasticBeam(29000, 1, 0.4),
    "shearing elastic beam": E.ElasticBeam(29000, 1, 0.4, G=11000, Av=0.3),
    **{f"beam released at {end}": E.ElasticBeam(29000, 1, 0.4, release=end) for end in ("i", "j", "both")},
    **{
        f"{kind.__name__} {rule}": kind(wide_flange, 5, rule)
        for kind in (E.ForceBeam, E.DisplacementBeam)
        for rule in ("lobatto", "legendre", "radau", "midpoint", "trapezoid", "simpson")
    },
    "green truss": E.Truss(steel, 2, initial_force=30, strain="green"),
    "force truss": E.ForceTruss(steel, (2, 1)),
    "zero-length section": E.ZeroLengthSection(concrete),
    "semi-rigid beam": E.ElasticBeam(29000, 1, 0.4, connection=(5000, None)),
    "tapered beam": E.TaperedBeam(29000, (1, 2), (0.2, 0.9, 0.4)),
    "released tapered beam": E.TaperedBeam(29000, 1, (0.2, 0.9), release="i"),
    **{
        f"{stability} beam-column {options}": E.ElasticBeam(29000, 1, 0.002, stability=stability, **options)
        for stability in ("two_term", "exact")
        for options in ({}, {"release": "j"}, {"G": 11000, "Av": 0.3, "connection": 100})
    },
    "plastic beam": E.PlasticBeam(29000, 1, 0.4, Mp=(20, 30)),
    "released plastic beam": E.PlasticBeam(29000, 1, 0.4, Mp=20, release="i"),
    "plastic beam-column": E.PlasticBeam(29000, 1, 0.4, Mp=(None, 20), stability="exact"),
    "two-component beam": E.TwoComponentBeam(29000, 1, 0.4, Mp=20, gamma=0.05),
    "one-component beam": E.OneComponentBeam(29000, 1, 0.4, Mp=20, eta=0.05),
    "offset-spring beam": E.OneComponentBeam(29000, 1, 0.4, Mp=20, eta=(0.04, 0), chi=(0.06, 0.1)),
    **{
        f"{surface} hinges {options}": E.PlasticBeam(29000, 1, 0.4, Mp=(20, 25), interaction=surface, Np=Np, **options)
        for surface, Np in [("adams", 90), ("aisc_1969", 80), ("aisc", 70)]
        for options in ({}, {"axial_flow": True})
    },
    "squashing beam": E.PlasticBeam(29000, 1, 0.4, Mp=200, interaction="aisc", Np=30, axial_flow=True),
    "flowing beam-column": E.TwoComponentBeam(
        29000, 1, 0.1, Mp=6, gamma=0.1, interaction="aisc_1969", Np=70, axial_flow=True, stability="exact"
    ),
    "spring beam": E.SpringBeam(29000, 1, 0.4, springs=(steel, MATERIALS["degrading"])),
    "spring beam-column": E.SpringBeam(29000, 1, 0.4, springs=(None, M.Bilinear(1e9, 20)), stability="exact"),
    "elastica": E.ElasticaBeam(wide_flange, 6),
    "trapezoid elastica": E.ElasticaBeam(S.Elastic(29000, 1, 0.001), 7, "trapezoid"),
    "concrete force beam": E.ForceBeam(concrete, 4),
    "concrete displacement beam": E.DisplacementBeam(concrete, 3),
    "shearing force beam": E.ForceBeam(shearing),
    "force beam with hinges": E.ForceBeam(SECTIONS["combined"], rule=fk.hinge_radau(0.05, 0.08)),
    "varying force beam": E.ForceBeam([wide_flange, SECTIONS["elastic"], SECTIONS["elastic"], SECTIONS["box"]]),
}

space = {"Iy": 0.1, "G": 11000, "J": 0.05}
capacities = {"Np": 70, "Mp": 20, "Mpy": 8}
SPACE_ELEMENTS = {
    name: element._for(3)
    for name, element in {
        "truss": ELEMENTS["truss"],
        "force truss": ELEMENTS["force truss"],
        "spring": E.Spring(ux=steel, uz=hardening, rx=steel, ry=hardening, rz=steel),
        "zero-length section": E.ZeroLengthSection(SECTIONS["angle"]),
        "elastic beam": E.ElasticBeam(29000, 1, 0.4, **space, Av=0.3, Avz=0.2, release_y="i", connection=5000),
        "beam-column": E.ElasticBeam(29000, 1, 0.4, **space | {"Iy": 0.002}, stability="exact"),
        "tapered beam": E.TaperedBeam(29000, (1, 2), (0.2, 0.9), Iy=(0.1, 0.2), G=11000, J=(0.1, 0.03)),
        "plastic beam": E.PlasticBeam(29000, 1, 0.4, Mp=20, interaction="aisc", Np=90, **space),
        "spring beam": E.SpringBeam(29000, 1, 0.4, springs=steel, **space),
        **{
            f"biaxial hinges {options}": E.BiaxialHingeBeam(29000, 1, 0.4, **space, **capacities, **options)
            for options in ({}, {"surface": "ellipsoid", "gamma": 0.05}, {"stability": "exact"}, {"release_y": "j"})
        },
        "hinges of a section": E.BiaxialHingeBeam(29000, 1, 0.4, **space, surface=SECTIONS["angle"]),
        "force beam": E.ForceBeam(wide_flange.with_torsion(500), 4),
        "force beam with residual stress": E.ForceBeam(SECTIONS["eccs"], 3),
        "shearing force beam": E.ForceBeam(S.Elastic(29000, 1, 0.4, **space, Av=0.3, Avz=0.2)),
        "aggregated force beam": E.ForceBeam(S.Aggregated(N=M.Elastic(29000), Mz=hardening, My=steel, T=hardening)),
        "displacement beam": E.DisplacementBeam(SECTIONS["angle"], 3),
        **{
            f"thin-walled {name}": E.ThinWalledBeam(SECTIONS[name])
            for name in ("thin-walled", "welded", "channel", "tee", "angle")
        },
    }.items()
}

GEOMETRIES = {
    **{f"{kind.__name__} {n}": kind(n) for kind in (PlaneLinear, PlanePDelta, PlaneCorotational) for n in (1, 3)},
    **{
        f"bar {ndm} {leans} {turns}": Bar(ndm, leans, turns)
        for ndm in (1, 3)
        for leans, turns in [(0, 0), (1, 0), (1, 1)]
    },
    "plane link": Link((0, 1, 5), (0, 1, 5)),
    "space link": Link(range(6), range(6)),
    **{
        f"second-order link {dofs} {leans} {turns}": SecondOrderLink(dofs, dofs, leans, turns)
        for dofs in [(0, 1, 5), range(6)]
        for leans, turns in [(0, 0), (1, 0), (1, 1)]
    },
    **{f"{kind.__name__} {n}": kind(n) for kind in (SpaceLinear, SpacePDelta, SpaceCorotational) for n in (1, 6, 8)},
}
