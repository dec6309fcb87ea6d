"""The specimens of every material, section, element and geometry, from which all generic tests take their subjects.

Each built-in class has one entry here. An entry holds its specimens, and the few traits that a test needs to know.
"""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass

import numpy as np
from hypothesis import strategies as st

import fekernel as fk
from fekernel.core.geometries.bar import Bar
from fekernel.core.geometries.link import Link, SecondOrderLink
from fekernel.core.geometries.plane import PlaneLinear
from fekernel.core.geometries.plane_corotational import PlaneCorotational
from fekernel.core.geometries.plane_pdelta import PlanePDelta
from fekernel.core.geometries.space import SpaceLinear, SpacePDelta
from fekernel.core.geometries.space_corotational import SpaceCorotational

M, S, E = fk.materials, fk.sections, fk.elements


@dataclass(frozen=True)
class Entry:
    """What every entry has.

    Attributes:
        kind: The public class, or the function that makes a section.
        specimens: Instances by name, for conformance, bad parameters, history and saving. A material should yield at a
            strain of about 0.002.
        calls: Valid calls as source text, whose arguments are then spoilt. They may use the names of `base/sandbox.py`,
            where the modulus is 200 and the strength 1.
        list_parameters: The parameters for which a list of two numbers is valid.
    """

    kind: Callable
    _: KW_ONLY
    specimens: dict
    calls: list[str]
    list_parameters: tuple[str, ...] = ()


def built_in(module, base):
    """The public classes of materials or of elements that must have an entry."""
    public = [getattr(module, name) for name in module.__all__]
    return {each for each in public if isinstance(each, type) and issubclass(each, base)} - {base, module.Custom}


def specimens_of(entries):
    return {name: specimen for entry in entries for name, specimen in entry.specimens.items()}


# Materials


@dataclass(frozen=True, kw_only=True)
class MaterialEntry(Entry):
    """A material needs `dissipative`, `may_give_back_energy`, or both. Each draws instances with random parameters.

    The tests take its script commands from their examples in the table of `fekernel.opensees`.

    Attributes:
        dissipative: Instances that take work in every closed cycle of strain.
        may_give_back_energy: Instances for which only the total work from the virgin state is never negative.
        is_composite: Whether it is made of other materials, which must then not be drawn from this entry.
    """

    dissipative: st.SearchStrategy | None = None
    may_give_back_energy: st.SearchStrategy | None = None
    is_composite: bool = False


MODULUS, FY, EY = 1000.0, 1.0, 1e-3  # of the instances that are drawn


def between(low, high):
    return st.integers(0, 100).map(lambda k: low + (high - low) * k / 100)


def maybe(strategy):
    return st.none() | strategy


def drawn(kind, *fixed, **varied):
    return st.builds(kind, *map(st.just, fixed), **varied)


@st.composite
def drawn_multilinear(draw):
    slopes = MODULUS * np.cumprod([1, *draw(st.lists(between(0.05, 1), max_size=3))])
    lengths = EY * np.array([draw(between(0.5, 4)) for _ in slopes])
    return M.Multilinear(np.cumsum(lengths), np.cumsum(slopes * lengths))


def _simple_dissipative_laws():
    simple = [entry for entry in MATERIAL_ENTRIES if not entry.is_composite]
    return st.one_of([entry.dissipative for entry in simple if entry.dissipative is not None])


any_dissipative = st.deferred(_simple_dissipative_laws)
drawn_bilinear = drawn(M.Bilinear, MODULUS, FY, b=between(0, 0.5), isotropic=between(0, 1))
drawn_backbone = st.tuples(
    st.just((EY, FY)), st.tuples(st.just(4 * EY), between(1, 1.5)), st.tuples(st.just(0.02), between(0.2, 2))
)
crushing = {"fcu": between(0, 0.9), "epsu": between(5 * EY, 10 * EY)}
shifting = {"a1": between(0, 0.1), "a3": between(0, 0.1)}

steel = M.MenegottoPinto(29000, 50, 0.02)
hardening = M.Bilinear(29000, 50, 0.05)
core = M.Mander(5, 0.002, 4030, fcc=6.5)
cover = M.KentParkTension(5, 0.002, 1, 0.006, 0.5, 250)

MATERIAL_ENTRIES = [
    MaterialEntry(
        M.Elastic,
        specimens={"elastic": M.Elastic(29000), "cable": M.Elastic(29000, 0), "two moduli": M.Elastic(100, 29000)},
        calls=["M.Elastic(200, 100)"],
        dissipative=drawn(M.Elastic, MODULUS, E_compression=maybe(between(0, 2 * MODULUS))),
    ),
    MaterialEntry(
        M.Bilinear,
        specimens={
            "plastic": M.Bilinear(29000, 50),
            "hardening": hardening,
            "softening": M.Bilinear(29000, 50, -0.3),
            "mixed hardening": M.Bilinear(29000, 50, 0.05, isotropic=0.5),
            "shifting bilinear": M.Bilinear(29000, 50, 0.05, a1=0.1, a3=0.05),
            "path-independent bilinear": M.Bilinear(29000, 50, 3, path_independent=True),
        },
        calls=["M.Bilinear(200, 1, 0.05)"],
        dissipative=drawn_bilinear,
        may_give_back_energy=st.one_of(
            drawn(M.Bilinear, MODULUS, FY, b=between(-0.3, 0.3), path_independent=st.booleans()),
            drawn(M.Bilinear, MODULUS, FY, b=between(0, 0.1), **shifting),
        ),
    ),
    MaterialEntry(
        M.ElasticPlastic,
        specimens={"elastic-plastic": M.ElasticPlastic(29000, 50, 30)},
        calls=["M.ElasticPlastic(200, 1, 2)"],
        dissipative=drawn(M.ElasticPlastic, MODULUS, FY, fy_compression=maybe(between(0, 2))),
    ),
    MaterialEntry(
        M.Trilinear,
        specimens={"trilinear": M.Trilinear(29000, 40, 0.003, 2000, fu=55)},
        calls=["M.Trilinear(200, 1, 0.01, 5)"],
        dissipative=drawn(
            M.Trilinear, MODULUS, FY, eps_sh=between(EY, 9 * EY), E_sh=between(0, MODULUS / 5), fu=maybe(between(1, 2))
        ),
    ),
    MaterialEntry(
        M.MenegottoPinto,
        specimens={
            "menegotto-pinto": steel,
            "shifting menegotto-pinto": M.MenegottoPinto(29000, 50, 0.02, a1=0.1, a3=0.05),
            "path-independent menegotto-pinto": M.MenegottoPinto(29000, 50, -0.1, R0=2, path_independent=True),
        },
        calls=["M.MenegottoPinto(200, 1, 0.05)"],
        may_give_back_energy=st.one_of(
            drawn(M.MenegottoPinto, MODULUS, FY, b=between(0, 0.1), R0=between(10, 20), path_independent=st.booleans()),
            drawn(M.MenegottoPinto, MODULUS, FY, b=between(0, 0.1), **shifting),
        ),
    ),
    MaterialEntry(
        M.KentPark,
        specimens={"kent-park": M.KentPark(5, 0.002, 1, 0.006)},
        calls=["M.KentPark(1, 0.01, 0.2, 0.03)"],
        may_give_back_energy=drawn(M.KentPark, FY, 2 * EY, **crushing),
    ),
    MaterialEntry(
        M.KentParkTension,
        specimens={"kent-park with tension": cover},
        calls=["M.KentParkTension(1, 0.01, 0.2, 0.03, 0.1, 10)"],
        may_give_back_energy=drawn(
            M.KentParkTension,
            FY,
            2 * EY,
            **crushing,
            ft=between(0, 0.2),
            Ets=between(0, MODULUS / 5),
            unloading=between(0.2, 0.5),
        ),
    ),
    MaterialEntry(
        M.Mander,
        specimens={
            "mander": core,
            "crushing mander": M.Mander(5, 0.002, 4030, epsu=0.005),
            "path-independent mander": M.Mander(5, 0.002, 4030, path_independent=True),
        },
        calls=["M.Mander(1, 0.01, 200)"],
        may_give_back_energy=drawn(
            M.Mander,
            FY,
            2 * EY,
            MODULUS,
            fcc=maybe(between(1, 1.6)),
            epsu=maybe(crushing["epsu"]),
            path_independent=st.booleans(),
        ),
    ),
    MaterialEntry(
        M.Multilinear,
        specimens={
            "multilinear": M.Multilinear([0.001, 0.002, 0.005], [29, 40, 45]),
            "path-independent multilinear": M.Multilinear([0.001, 0.002, 0.005], [9, 40, 20], path_independent=True),
        },
        calls=["M.Multilinear([0.005, 0.02], [1, 1.5])"],
        dissipative=drawn_multilinear(),
    ),
    MaterialEntry(
        M.PeakOriented,
        specimens={
            "peak-oriented": M.PeakOriented(29000, 30, 0.05),
            "degrading": M.PeakOriented(29000, 30, 0.05, unloading=0.4, pinching=0.3, energy=60, floor=0.5),
            "softening peak-oriented": M.PeakOriented(29000, 30, -0.2, energy=90, floor=0.4),
        },
        calls=["M.PeakOriented(200, 1, 0.05)"],
        may_give_back_energy=drawn(
            M.PeakOriented,
            MODULUS,
            FY,
            b=between(-0.1, 0.2),
            unloading=between(0, 1),
            pinching=maybe(between(0, 1)),
            energy=maybe(between(10, 200)),
            floor=between(0, 0.5),
        ),
    ),
    MaterialEntry(
        M.Hysteretic,
        specimens={
            "hysteretic": M.Hysteretic(
                [(0.001, 29), (0.003, 40), (0.006, 30)],
                [(0.0012, 25), (0.01, 35)],
                pinch_strain=0.6,
                pinch_stress=0.3,
                by_ductility=0.01,
                by_energy=0.02,
                unloading=0.3,
            ),
        },
        calls=["M.Hysteretic([(0.005, 1), (0.02, 1.5)])"],
        may_give_back_energy=drawn(
            M.Hysteretic,
            positive=drawn_backbone,
            negative=maybe(drawn_backbone),
            pinch_strain=between(0, 1),
            pinch_stress=between(0, 1),
            by_ductility=between(0, 0.05),
            by_energy=between(0, 0.2),
            unloading=between(0, 0.5),  # beyond that it can be softer than the secant: see materials/test_work.py
        ),
    ),
    MaterialEntry(
        M.IMKBilinear,
        specimens={"imk": M.IMKBilinear(K=29000, My=(30, 25), theta_p=0.002, theta_pc=0.004, Lambda=0.08)},
        calls=["M.IMKBilinear(K=200, My=(1, 2), theta_p=0.02, theta_pc=0.1, Lambda=1)"],
        list_parameters=("My", "theta_p", "theta_pc", "theta_u", "capping"),
        may_give_back_energy=drawn(
            M.IMKBilinear,
            K=st.just(MODULUS),
            My=st.tuples(between(0.5, 1), between(0.5, 1)),
            theta_p=between(EY, 9 * EY),
            theta_pc=between(2 * EY, 30 * EY),
            residual=between(0, 0.8),
            theta_u=between(10 * EY, 40 * EY),
            Lambda=maybe(between(0.01, 0.5)),
        ),
    ),
    MaterialEntry(
        M.Gap,
        specimens={"gap": M.Gap(29000, 0.001, fy=50, b=0.1), "hook": M.Gap(29000, 0.002, tension=True)},
        calls=["M.Gap(200, 0.001, fy=1)"],
        dissipative=drawn(
            M.Gap, MODULUS, gap=between(0, EY), tension=st.booleans(), fy=maybe(between(0.5, 2)), b=between(0, 0.5)
        ),
    ),
    MaterialEntry(
        M.Viscous,
        specimens={
            "viscous": M.Viscous(300),
            "damper": M.Viscous(100, 0.3, K=29000),
            "hardening damper": M.Viscous(3000, 1.7, K=29000),
        },
        calls=["M.Viscous(1, 0.5, K=200)"],
        may_give_back_energy=st.one_of(
            drawn(M.Viscous, C=between(1, 1000), alpha=between(0.2, 2), K=st.just(MODULUS)),
            drawn(M.Viscous, C=between(1, 1000), alpha=between(1, 2)),
        ),
    ),
    MaterialEntry(
        M.Limited,
        specimens={"limited": M.Limited(steel, lower=-0.0045, upper=0.006)},
        calls=["M.Limited(steel, lower=-0.1)"],
        may_give_back_energy=st.builds(
            M.Limited, any_dissipative, lower=maybe(between(-0.02, -EY)), upper=maybe(between(EY, 0.02))
        ),
        is_composite=True,
    ),
    MaterialEntry(
        M.Parallel,
        specimens={"parallel": M.Parallel(steel, cover, M.Bilinear(10000, 10))},
        calls=["M.Parallel(steel, concrete)"],
        dissipative=st.builds(M.Parallel, any_dissipative, any_dissipative),
        is_composite=True,
    ),
    MaterialEntry(
        M.Series,
        specimens={
            "series": M.Series(steel, hardening, M.Elastic(1e5)),
            "series with a plateau": M.Series(M.Bilinear(29000, 40), M.Parallel(hardening, M.Elastic(0, 100))),
            "softening series": M.Series(M.Bilinear(60000, 30, -0.05), M.Elastic(30000)),
        },
        calls=["M.Series(steel, concrete)"],
        dissipative=st.builds(M.Series, drawn_bilinear, any_dissipative),
        is_composite=True,
    ),
]
MATERIALS = specimens_of(MATERIAL_ENTRIES)


# Sections

wide_flange = S.wide_flange(steel, d=2, bf=1.5, tf=0.2, tw=0.1)
concrete = S.reinforced_rectangle(core, cover, steel, d=2, b=1, cover_depth=0.2, bar_area=0.03, n_top=2, n_bottom=3)
shearing = S.Elastic(29000, 1, 0.4, G=11000, Av=0.3)
unequal_flanges = S.i_section(hardening, d=2, bf=1.5, tf=0.2, tw=0.1, bf_bottom=1, along=3, through=1, G=11000)

SECTION_ENTRIES = [
    Entry(
        S.Elastic,
        specimens={"elastic": S.Elastic(29000, 1, 0.4), "elastic with shear": shearing},
        calls=["S.Elastic(200, 1, 1, G=80, Av=1, Iy=1, J=1)"],
    ),
    Entry(
        S.Aggregated,
        specimens={
            "aggregated": S.Aggregated(N=M.Elastic(29000), Mz=hardening, Vy=steel),
            "combined": S.Aggregated(base=wide_flange, Vy=hardening, T=steel),
        },
        calls=["S.Aggregated(N=steel, Mz=steel, My=steel, T=steel)"],
    ),
    Entry(
        S.Fibre,
        specimens={"fibre": S.Fibre([steel, hardening, steel], [-1, 0.2, 0.7], [0.3, 0.2, 0.1])},
        calls=["S.Fibre(steel, [-1, 1, 0], [1, 1, 1], [1, 1, -1], GJ=1)"],
    ),
    Entry(
        S.ThinWalled,
        specimens={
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
        },
        calls=["S.ThinWalled(E=200, G=80, A=1, I=1, Iy=1, J=1, Cw=1)"],
        list_parameters=("shear_centre",),
    ),
    Entry(
        S.Plates,
        specimens={},  # the open shapes below are its instances
        calls=["S.Plates(steel, [(0, 0, 1, 0, 0.1), (1, 0, 1, 1, 0.1)], G=80, along=2)"],
    ),
    Entry(
        S.rectangle,
        specimens={"rectangle": S.rectangle(hardening, d=2, b=1)},
        calls=["S.rectangle(steel, d=2, b=1, layers=4, across=2, G=80)"],
    ),
    Entry(
        S.circle,
        specimens={"circle": S.circle(steel, d=2)},
        calls=["S.circle(steel, d=2, rings=2, sectors=4, G=80)"],
    ),
    Entry(
        S.tube,
        specimens={"tube": S.tube(steel, d=2, t=0.1)},
        calls=["S.tube(steel, d=2, t=0.1, sectors=4, G=80)"],
    ),
    Entry(
        S.box,
        specimens={"box": S.box(steel, d=2, b=1, t=0.1)},
        calls=["S.box(steel, d=2, b=1, t=0.1, web_layers=2, across=2, G=80)"],
    ),
    Entry(
        S.wide_flange,
        specimens={"wide_flange": wide_flange},
        calls=["S.wide_flange(steel, d=2, bf=1, tf=0.2, tw=0.1, web_layers=2, across=2, G=80)"],
    ),
    Entry(
        S.reinforced_rectangle,
        specimens={"reinforced_rectangle": concrete},
        calls=[
            "S.reinforced_rectangle(concrete, concrete, steel, d=2, b=1, "
            "cover_depth=0.2, bar_area=0.1, n_top=2, n_bottom=2)"
        ],
    ),
    Entry(
        S.reinforced_circle,
        specimens={
            "reinforced_circle": S.reinforced_circle(core, cover, steel, d=2, cover_depth=0.2, bar_area=0.02, n_bars=7)
        },
        calls=[
            "S.reinforced_circle(concrete, concrete, steel, d=2, cover_depth=0.2, bar_area=0.1, n_bars=4, sectors=4)"
        ],
    ),
    Entry(
        S.i_section,
        specimens={"i_section": unequal_flanges},
        calls=["S.i_section(steel, d=2, bf=1, tf=0.2, tw=0.1, G=80, along=2)"],
    ),
    Entry(
        S.channel,
        specimens={"channel": S.channel(steel, d=2, bf=1, tf=0.2, tw=0.1, along=2, through=1, G=11000, origin="given")},
        calls=["S.channel(steel, d=2, bf=1, tf=0.2, tw=0.1, G=80, along=2)"],
    ),
    Entry(
        S.tee,
        specimens={"tee": S.tee(hardening, d=2, bf=1, tf=0.2, tw=0.1, along=2, through=1, G=11000, G_yielded=2000)},
        calls=["S.tee(steel, d=2, bf=1, tf=0.2, tw=0.1, G=80, along=2)"],
    ),
    Entry(
        S.angle,
        specimens={"angle": S.angle(steel, d=2, b=1, t=0.2, along=2, through=1, G=11000)},
        calls=["S.angle(steel, d=2, b=1, t=0.1, G=80, along=2)"],
    ),
    Entry(
        S.galambos_ketter,
        specimens={"galambos_ketter": S.galambos_ketter(unequal_flanges)},
        calls=["S.galambos_ketter(plates)"],
    ),
    Entry(
        S.eccs,
        specimens={"eccs": S.eccs(S.i_section(hardening, d=2, bf=1.5, tf=0.2, tw=0.1, along=2, through=1, G=11000))},
        calls=["S.eccs(plates)"],
    ),
    Entry(
        S.welded,
        specimens={"welded": S.welded(unequal_flanges, 0.1)},
        calls=["S.welded(plates, 0.1)"],
    ),
]
SECTIONS = specimens_of(SECTION_ENTRIES)


# Elements

NEVER = 1e30  # the strength of a hinge that is to stay shut
SECOND_ORDER = "pdelta", "corotational"


@dataclass(frozen=True)
class Variant:
    """One way to make an element for a problem of `problems.py`, whose answer is known in closed form.

    Attributes:
        make: Gives the element or, in a script, the words after its nodes. See the two subclasses for its arguments.
        in_script: Whether it is made by the command `element`, under the name that the variant has.
        geometries: Those that it takes.
    """

    make: Callable
    _: KW_ONLY
    in_script: bool = False
    geometries: tuple[str, ...] = ("linear", *SECOND_ORDER)


@dataclass(frozen=True, kw_only=True)
class AsBeam(Variant):
    """`make` takes the `problems.Properties` of the beam or, in a script, the `problems.Script` and a transformation.

    Attributes:
        dimensions: Those of the models that take it.
        of_fibres: Whether it is made of the fibre section of the problem.
        takes_releases: Whether an end can be released.
        displacement_based: Whether it is in equilibrium only on average, so that it yields at an integration point.
        perfectly_plastic: Whether it can reach a plateau.
        hardens: Whether its hinges harden.
        exact_beam_column: Whether one element is exact under an axial force.
    """

    dimensions: tuple[int, ...] = (2, 3)
    of_fibres: bool = False
    takes_releases: bool = True
    displacement_based: bool = False
    perfectly_plastic: bool = False
    hardens: bool = False
    exact_beam_column: bool = False


@dataclass(frozen=True, kw_only=True)
class AsLink(Variant):
    """A bar of unit length and area, or a spring, so that its force is the stress of its material.

    `make` takes a material and a unit section of it or, in a script, the `problems.Script` and a `Law`.

    Attributes:
        dimensions: Those of the models that take it.
        is_bar: Whether it has a length.
        of_fibres: Whether it is made of the section.
        undamped_by_default: Whether Rayleigh damping reaches it only with '-doRayleigh'.
    """

    dimensions: tuple[int, ...] = (1, 2, 3)
    is_bar: bool = False
    of_fibres: bool = False
    undamped_by_default: bool = False


@dataclass(frozen=True, kw_only=True)
class ElementEntry(Entry):
    """The `specimens` of an element are those for a 2D model.

    Attributes:
        specimens_3d: Those for a 3D model.
        variants: An `AsBeam` or an `AsLink` by name. At least one is not in a script.
    """

    specimens_3d: dict
    variants: dict[str, Variant]


def _truss_words(script, law):
    return [1, script.material(law)]


def _elastic_beam_words(script, transformation):
    names = "A E G J Iy I" if script.case.ndm == 3 else "A E I"
    return [*(script.elastic[name] for name in names.split()), transformation]


space = {"Iy": 0.1, "G": 11000, "J": 0.05}
capacities = {"Np": 70, "Mp": 20, "Mpy": 8}
connections = "connection", "connection_y"
rules = "lobatto", "legendre", "radau", "midpoint", "trapezoid", "simpson"
fibre_beam = {"of_fibres": True, "takes_releases": False, "perfectly_plastic": True}

ELEMENT_ENTRIES = [
    ElementEntry(
        E.Truss,
        specimens={"truss": E.Truss(steel, 2), "green truss": E.Truss(steel, 2, initial_force=30, strain="green")},
        specimens_3d={"truss": E.Truss(steel, 2)},
        calls=["E.Truss(steel, 1)"],
        variants={
            "truss": AsLink(lambda material, _: E.Truss(material, 1), is_bar=True),
            "Truss": AsLink(
                _truss_words, in_script=True, geometries=("linear",), is_bar=True, undamped_by_default=True
            ),
            "corotTruss": AsLink(
                _truss_words, in_script=True, geometries=("corotational",), is_bar=True, undamped_by_default=True
            ),
        },
    ),
    ElementEntry(
        E.ForceTruss,
        specimens={"force truss": E.ForceTruss(steel, (2, 1))},
        specimens_3d={"force truss": E.ForceTruss(steel, (2, 1))},
        calls=["E.ForceTruss(steel, (1, 2))"],
        list_parameters=("A",),
        variants={"force truss": AsLink(lambda material, _: E.ForceTruss(material, 1), is_bar=True)},
    ),
    ElementEntry(
        E.Spring,
        specimens={"spring": E.Spring(ux=steel, uy=hardening, rz=steel), "hinge spring": E.Spring(rz=hardening)},
        specimens_3d={"spring": E.Spring(ux=steel, uz=hardening, rx=steel, ry=hardening, rz=steel)},
        calls=["E.Spring(ux=steel, rz=steel)"],
        variants={
            "spring": AsLink(lambda material, _: E.Spring(ux=material)),
            "zeroLength": AsLink(
                lambda script, law: ["-mat", script.material(law), "-dir", 1],
                in_script=True,
                geometries=("linear",),
                undamped_by_default=True,
            ),
        },
    ),
    ElementEntry(
        E.ZeroLengthSection,
        specimens={"zero-length section": E.ZeroLengthSection(concrete)},
        specimens_3d={"zero-length section": E.ZeroLengthSection(SECTIONS["angle"])},
        calls=["E.ZeroLengthSection(section)"],
        variants={
            "section spring": AsLink(
                lambda _, section: E.ZeroLengthSection(section), dimensions=(2, 3), of_fibres=True
            ),
            "zeroLengthSection": AsLink(
                lambda script, law: [script.unit_section(law)],
                in_script=True,
                geometries=("linear",),
                dimensions=(2, 3),
                of_fibres=True,
            ),
        },
    ),
    ElementEntry(
        E.ElasticBeam,
        specimens={
            "elastic beam": E.ElasticBeam(29000, 1, 0.4),
            "shearing elastic beam": E.ElasticBeam(29000, 1, 0.4, G=11000, Av=0.3),
            **{f"beam released at {end}": E.ElasticBeam(29000, 1, 0.4, release=end) for end in ("i", "j", "both")},
            "semi-rigid beam": E.ElasticBeam(29000, 1, 0.4, connection=(5000, None)),
            **{
                f"{stability} beam-column {options}": E.ElasticBeam(29000, 1, 0.002, stability=stability, **options)
                for stability in ("two_term", "exact")
                for options in ({}, {"release": "j"}, {"G": 11000, "Av": 0.3, "connection": 100})
            },
        },
        specimens_3d={
            "elastic beam": E.ElasticBeam(29000, 1, 0.4, **space, Av=0.3, Avz=0.2, release_y="i", connection=5000),
            "beam-column": E.ElasticBeam(29000, 1, 0.4, **space | {"Iy": 0.002}, stability="exact"),
        },
        calls=["E.ElasticBeam(200, 1, 1, G=80, Iy=1, J=1)", "E.ElasticBeam(200, 1, 1, stability='exact')"],
        list_parameters=connections,
        variants={
            "elastic": AsBeam(lambda p: E.ElasticBeam(**p.elastic, release=p.release)),
            "two-term": AsBeam(
                lambda p: E.ElasticBeam(**p.elastic, release=p.release, stability="two_term"), geometries=SECOND_ORDER
            ),
            "exact": AsBeam(
                lambda p: E.ElasticBeam(**p.elastic, release=p.release, stability="exact"),
                geometries=SECOND_ORDER,
                exact_beam_column=True,
            ),
            "elasticBeamColumn": AsBeam(_elastic_beam_words, in_script=True),
        },
    ),
    ElementEntry(
        E.TaperedBeam,
        specimens={
            "tapered beam": E.TaperedBeam(29000, (1, 2), (0.2, 0.9, 0.4)),
            "released tapered beam": E.TaperedBeam(29000, 1, (0.2, 0.9), release="i"),
        },
        specimens_3d={"tapered beam": E.TaperedBeam(29000, (1, 2), (0.2, 0.9), Iy=(0.1, 0.2), G=11000, J=(0.1, 0.03))},
        calls=["E.TaperedBeam(200, (1, 2), (1, 2), G=80, Iy=1, J=1)"],
        list_parameters=("A", "I", "Iy", "J"),
        variants={"tapered": AsBeam(lambda p: E.TaperedBeam(**p.elastic, release=p.release))},
    ),
    ElementEntry(
        E.PlasticBeam,
        specimens={
            "plastic beam": E.PlasticBeam(29000, 1, 0.4, Mp=(20, 30)),
            "released plastic beam": E.PlasticBeam(29000, 1, 0.4, Mp=20, release="i"),
            "plastic beam-column": E.PlasticBeam(29000, 1, 0.4, Mp=(None, 20), stability="exact"),
            **{
                f"{surface} hinges {options}": E.PlasticBeam(
                    29000, 1, 0.4, Mp=(20, 25), interaction=surface, Np=Np, **options
                )
                for surface, Np in [("adams", 90), ("aisc_1969", 80), ("aisc", 70)]
                for options in ({}, {"axial_flow": True})
            },
            "squashing beam": E.PlasticBeam(29000, 1, 0.4, Mp=200, interaction="aisc", Np=30, axial_flow=True),
        },
        specimens_3d={"plastic beam": E.PlasticBeam(29000, 1, 0.4, Mp=20, interaction="aisc", Np=90, **space)},
        calls=["E.PlasticBeam(200, 1, 1, 1, interaction='aisc', Np=5)"],
        list_parameters=("Mp", *connections),
        variants={
            "plastic": AsBeam(lambda p: E.PlasticBeam(**p.elastic, release=p.release, Mp=p.Mp), perfectly_plastic=True)
        },
    ),
    ElementEntry(
        E.TwoComponentBeam,
        specimens={
            "two-component beam": E.TwoComponentBeam(29000, 1, 0.4, Mp=20, gamma=0.05),
            "flowing beam-column": E.TwoComponentBeam(
                29000, 1, 0.1, Mp=6, gamma=0.1, interaction="aisc_1969", Np=70, axial_flow=True, stability="exact"
            ),
        },
        specimens_3d={},
        calls=["E.TwoComponentBeam(200, 1, 1, 1, 0.05)"],
        list_parameters=("Mp", *connections),
        variants={
            "two-component": AsBeam(
                lambda p: E.TwoComponentBeam(**p.elastic, release=p.release, Mp=p.Mp, gamma=0.05), hardens=True
            )
        },
    ),
    ElementEntry(
        E.OneComponentBeam,
        specimens={
            "one-component beam": E.OneComponentBeam(29000, 1, 0.4, Mp=20, eta=0.05),
            "offset-spring beam": E.OneComponentBeam(29000, 1, 0.4, Mp=20, eta=(0.04, 0), chi=(0.06, 0.1)),
        },
        specimens_3d={},
        calls=["E.OneComponentBeam(200, 1, 1, 1, 0.05)"],
        list_parameters=("Mp", "eta", *connections),
        variants={
            "one-component": AsBeam(
                lambda p: E.OneComponentBeam(**p.elastic, release=p.release, Mp=p.Mp, eta=0.05), hardens=True
            )
        },
    ),
    ElementEntry(
        E.SpringBeam,
        specimens={
            "spring beam": E.SpringBeam(29000, 1, 0.4, springs=(steel, MATERIALS["degrading"])),
            "spring beam-column": E.SpringBeam(29000, 1, 0.4, springs=(None, M.Bilinear(1e9, 20)), stability="exact"),
        },
        specimens_3d={"spring beam": E.SpringBeam(29000, 1, 0.4, springs=steel, **space)},
        calls=["E.SpringBeam(200, 1, 1, (steel, None))"],
        list_parameters=connections,
        variants={
            "end springs": AsBeam(
                lambda p: E.SpringBeam(**p.elastic, release=p.release, springs=p.end_springs), perfectly_plastic=True
            )
        },
    ),
    ElementEntry(
        E.BiaxialHingeBeam,
        specimens={},
        specimens_3d={
            **{
                f"biaxial hinges {options}": E.BiaxialHingeBeam(29000, 1, 0.4, **space, **capacities, **options)
                for options in ({}, {"surface": "ellipsoid", "gamma": 0.05}, {"stability": "exact"}, {"release_y": "j"})
            },
            "hinges of a section": E.BiaxialHingeBeam(29000, 1, 0.4, **space, surface=SECTIONS["angle"]),
        },
        calls=["E.BiaxialHingeBeam(200, 1, 1, G=80, Iy=1, J=1, Np=5, Mp=1, Mpy=1)"],
        list_parameters=connections,
        variants={
            "biaxial": AsBeam(
                lambda p: E.BiaxialHingeBeam(**p.elastic, release=p.release, Np=NEVER, Mp=p.Mp, Mpy=p.Mp),
                dimensions=(3,),
                perfectly_plastic=True,
            )
        },
    ),
    ElementEntry(
        E.ForceBeam,
        specimens={
            **{f"ForceBeam {rule}": E.ForceBeam(wide_flange, 5, rule) for rule in rules},
            "concrete force beam": E.ForceBeam(concrete, 4),
            "shearing force beam": E.ForceBeam(shearing),
            "force beam with hinges": E.ForceBeam(SECTIONS["combined"], rule=fk.hinge_radau(0.05, 0.08)),
            "varying force beam": E.ForceBeam([wide_flange, SECTIONS["elastic"], SECTIONS["elastic"], SECTIONS["box"]]),
        },
        specimens_3d={
            "force beam": E.ForceBeam(wide_flange.with_torsion(500), 4),
            "force beam with residual stress": E.ForceBeam(SECTIONS["eccs"], 3),
            "shearing force beam": E.ForceBeam(S.Elastic(29000, 1, 0.4, **space, Av=0.3, Avz=0.2)),
            "aggregated force beam": E.ForceBeam(S.Aggregated(N=M.Elastic(29000), Mz=hardening, My=steel, T=hardening)),
        },
        calls=["E.ForceBeam(section, 3)", "E.ForceBeam(section, rule=([0, 0.5, 1], [0.2, 0.6, 0.2]))"],
        variants={
            "force": AsBeam(lambda p: E.ForceBeam(p.section), **fibre_beam),
            "forceBeamColumn": AsBeam(
                lambda script, transformation: [transformation, script.integration("Lobatto", 5)],
                in_script=True,
                **fibre_beam,
            ),
        },
    ),
    ElementEntry(
        E.DisplacementBeam,
        specimens={
            **{f"DisplacementBeam {rule}": E.DisplacementBeam(wide_flange, 5, rule) for rule in rules},
            "concrete displacement beam": E.DisplacementBeam(concrete, 3),
        },
        specimens_3d={"displacement beam": E.DisplacementBeam(SECTIONS["angle"], 3)},
        calls=["E.DisplacementBeam(section, 2)"],
        variants={
            "displacement": AsBeam(lambda p: E.DisplacementBeam(p.section, 2), displacement_based=True, **fibre_beam),
            "dispBeamColumn": AsBeam(
                lambda script, transformation: [transformation, script.integration("Legendre", 2)],
                in_script=True,
                displacement_based=True,
                **fibre_beam,
            ),
        },
    ),
    ElementEntry(
        E.ElasticaBeam,
        specimens={
            "elastica": E.ElasticaBeam(wide_flange, 6),
            "trapezoid elastica": E.ElasticaBeam(S.Elastic(29000, 1, 0.001), 7, "trapezoid"),
        },
        specimens_3d={},
        calls=["E.ElasticaBeam(section, 4)"],
        variants={
            "elastica": AsBeam(
                lambda p: E.ElasticaBeam(p.section),
                geometries=("corotational",),
                dimensions=(2,),
                exact_beam_column=True,
                **fibre_beam,
            )
        },
    ),
    ElementEntry(
        E.ThinWalledBeam,
        specimens={},
        specimens_3d={
            f"thin-walled {name}": E.ThinWalledBeam(SECTIONS[name])
            for name in ("thin-walled", "welded", "channel", "tee", "angle")
        },
        calls=["E.ThinWalledBeam(plates)"],
        variants={
            "thin-walled": AsBeam(
                lambda p: E.ThinWalledBeam(S.ThinWalled(**p.elastic, Cw=p.elastic["I"])),
                geometries=("linear", "corotational"),
                dimensions=(3,),
                takes_releases=False,
                displacement_based=True,
            )
        },
    ),
]
ELEMENTS = specimens_of(ELEMENT_ENTRIES)
SPACE_ELEMENTS = {name: each._for(3) for entry in ELEMENT_ENTRIES for name, each in entry.specimens_3d.items()}
VARIANTS = {name: variant for entry in ELEMENT_ENTRIES for name, variant in entry.variants.items()}

ENTRIES = {entry.kind: entry for entry in [*MATERIAL_ENTRIES, *SECTION_ENTRIES, *ELEMENT_ENTRIES]}


# Geometries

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
