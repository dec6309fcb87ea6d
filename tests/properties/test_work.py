"""No material gives back more work than it has been given."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fekernel as fk

M = fk.materials
E, FY, EY = 1000.0, 1.0, 1e-3


def share(low, high):
    return st.integers(0, 100).map(lambda k: low + (high - low) * k / 100)


def maybe(strategy):
    return st.none() | strategy


def law(kind, *fixed, **drawn):
    return st.builds(kind, *map(st.just, fixed), **drawn)


@st.composite
def multilinear(draw):
    slopes = E * np.cumprod([1, *draw(st.lists(share(0.05, 1), max_size=3))])
    lengths = EY * np.array([draw(share(0.5, 4)) for _ in slopes])
    return M.Multilinear(np.cumsum(lengths), np.cumsum(slopes * lengths))


envelope = st.tuples(
    st.just((EY, FY)), st.tuples(st.just(4 * EY), share(1, 1.5)), st.tuples(st.just(0.02), share(0.2, 2))
)
concrete = {"fcu": share(0, 0.9), "epsu": share(5 * EY, 10 * EY)}
shift = {"a1": share(0, 0.1), "a3": share(0, 0.1)}
PLASTICITY = {
    M.Elastic: law(M.Elastic, E, E_compression=maybe(share(0, 2 * E))),
    M.Bilinear: law(M.Bilinear, E, FY, b=share(0, 0.5), isotropic=share(0, 1)),
    M.ElasticPlastic: law(M.ElasticPlastic, E, FY, fy_compression=maybe(share(0, 2))),
    M.Trilinear: law(M.Trilinear, E, FY, eps_sh=share(EY, 9 * EY), E_sh=share(0, E / 5), fu=maybe(share(1, 2))),
    M.Multilinear: multilinear(),
    M.Gap: law(M.Gap, E, gap=share(0, EY), tension=st.booleans(), fy=maybe(share(0.5, 2)), b=share(0, 0.5)),
}
plastic = st.one_of(*PLASTICITY.values())
PLASTICITY[M.Parallel] = st.builds(M.Parallel, plastic, plastic)
PLASTICITY[M.Series] = st.builds(M.Series, PLASTICITY[M.Bilinear], plastic)
LAWS = PLASTICITY | {
    M.Bilinear: PLASTICITY[M.Bilinear]
    | law(M.Bilinear, E, FY, b=share(-0.3, 0.3), path_independent=st.booleans())
    | law(M.Bilinear, E, FY, b=share(0, 0.1), **shift),
    M.MenegottoPinto: law(M.MenegottoPinto, E, FY, b=share(0, 0.1), R0=share(10, 20), path_independent=st.booleans())
    | law(M.MenegottoPinto, E, FY, b=share(0, 0.1), **shift),
    M.KentPark: law(M.KentPark, FY, 2 * EY, **concrete),
    M.KentParkTension: law(
        M.KentParkTension, FY, 2 * EY, **concrete, ft=share(0, 0.2), Ets=share(0, E / 5), unloading=share(0.2, 0.5)
    ),
    M.Mander: law(
        M.Mander, FY, 2 * EY, E, fcc=maybe(share(1, 1.6)), epsu=maybe(concrete["epsu"]), path_independent=st.booleans()
    ),
    M.PeakOriented: law(
        M.PeakOriented,
        E,
        FY,
        b=share(-0.1, 0.2),
        unloading=share(0, 1),
        pinching=maybe(share(0, 1)),
        energy=maybe(share(10, 200)),
        floor=share(0, 0.5),
    ),
    M.Hysteretic: law(
        M.Hysteretic,
        positive=envelope,
        negative=maybe(envelope),
        pinch_strain=share(0, 1),
        pinch_stress=share(0, 1),
        by_ductility=share(0, 0.05),
        by_energy=share(0, 0.2),
        unloading=share(0, 0.5),  # beyond that it can be softer than the secant: see the last test
    ),
    M.IMKBilinear: law(
        M.IMKBilinear,
        K=st.just(E),
        My=st.tuples(share(0.5, 1), share(0.5, 1)),
        theta_p=share(EY, 9 * EY),
        theta_pc=share(2 * EY, 30 * EY),
        residual=share(0, 0.8),
        theta_u=share(10 * EY, 40 * EY),
        Lambda=maybe(share(0.01, 0.5)),
    ),
    M.Viscous: law(M.Viscous, C=share(1, 1000), alpha=share(0.2, 2), K=st.just(E))
    | law(M.Viscous, C=share(1, 1000), alpha=share(1, 2)),
    M.Limited: st.builds(M.Limited, plastic, lower=maybe(share(-0.02, -EY)), upper=maybe(share(EY, 0.02))),
}
seeds = st.integers(0, 2**32 - 1)
few = settings(max_examples=settings().max_examples // 4)
SPECIMENS, STEPS = 200, 20
ROUND_OFF = 1e-11  # work is in units of FY EY


def wander(random, n):
    """For each specimen, n strains at which it may turn: from a tenth of a yield strain to twenty of them apart."""
    sizes = random.choice([0.3, 1, 3, 20], (n, SPECIMENS))
    return EY * np.cumsum(sizes * random.uniform(-1, 1, sizes.shape), axis=0)


def ramps(turns, steps):
    legs = np.linspace(np.r_[np.zeros((1, SPECIMENS)), turns[:-1]], turns, steps + 1, axis=1)
    return np.r_[legs[0, :1], legs[:, 1:].reshape(-1, SPECIMENS)]


def stresses(material, strains):
    """As `Material.response`, for all specimens at once."""
    compiled, history, found = material.formulate(), None, []
    for strain in strains:
        stress, _, history = compiled.evaluate(strain, history, 1 / STEPS)
        found.append(stress)
    return np.array(found)


def work(material, turns):
    """At most, in each step: that of whichever end has more. So what the steps miss cannot pass for a gain."""
    strain = ramps(turns, STEPS)
    stress = stresses(material, strain)
    return (np.array([stress[:-1], stress[1:]]) * np.diff(strain, axis=0)).max(axis=0) / (FY * EY)


def name(kind):
    return kind.__name__


def test_every_material_is_drawn():
    assert set(map(name, LAWS)) == set(M.__all__) - {"Material", "Custom"}


@pytest.mark.parametrize("kind", LAWS, ids=name)
@few
@given(data=st.data(), seed=seeds)
def test_work_from_the_virgin_state_is_never_negative(kind, data, seed):
    turns = wander(np.random.default_rng(seed), 12)
    turns[4:, ::2] = np.tile(turns[2:4, ::2], (4, 1))  # half of them repeat a cycle, so that any gain adds up
    assert work(data.draw(LAWS[kind]), turns).cumsum(axis=0).min() >= -ROUND_OFF


@pytest.mark.parametrize("kind", PLASTICITY, ids=name)
@few
@given(data=st.data(), seed=seeds, before=st.integers(1, 4), within=st.integers(1, 4))
def test_a_closed_cycle_of_strain_takes_work(kind, data, seed, before, within):
    turns = wander(np.random.default_rng(seed), before + within)
    steps = work(data.draw(PLASTICITY[kind]), np.r_[turns, turns[[before - 1]]])
    assert steps[before * STEPS :].sum(axis=0).min() >= -ROUND_OFF


def gain_in_a_loop(material, turns):
    """What comes out between the last turn but one, the last, and the way back, by Simpson's rule."""
    strain = ramps(np.r_[turns, turns[[-2]]], 100)
    stress = stresses(material, strain)[-201:]
    return -((stress[:-1:2] + 4 * stress[1::2] + stress[2::2]) / 6 * np.diff(strain[-201::2], axis=0)).sum(0) / (
        FY * EY
    )


@given(b=share(0, 0.1), R0=share(10, 20), seed=seeds, before=st.integers(1, 10))
def test_menegotto_pinto_gains_little_in_a_loop(b, R0, seed, before):
    turns = wander(np.random.default_rng(seed), before + 1)
    assert gain_in_a_loop(M.MenegottoPinto(E, FY, b, R0=R0), turns).max() < 0.125


@pytest.mark.parametrize(
    ("R0", "turns", "gain"), [(18, [10, 7.77, 8.59], 0.019), (20, [100, 98.25, 98.251, 97.13, 98.36], 0.09)]
)
def test_the_gains_of_menegotto_pinto_that_the_manual_quotes(R0, turns, gain):
    turns = np.outer(turns, np.full(SPECIMENS, EY))
    assert gain_in_a_loop(M.MenegottoPinto(E, FY, R0=R0), turns) == pytest.approx(gain, rel=0.02)


def test_hysteretic_gives_off_energy_if_it_unloads_below_its_secant():
    material = M.Hysteretic([(EY, FY), (10 * EY, 1.5 * FY)], unloading=1)
    turns = np.outer([10, -10] * 6, np.full(SPECIMENS, EY))
    assert work(material, turns).sum(axis=0).max() < 0
