"""What an element says of itself, against its formulation. The member carries no loads along it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal, assert_array_less

from fekernel._base._dofs import DOFS
from fekernel._base._subclass import overrides
from fekernel._base._types import Array
from fekernel._loads._span import force_interpolation
from fekernel._system._yield_points import sites_of
from fekernel.elements import Element
from fekernel.elements._element import USUALLY_KEPT
from fekernel.elements._stations import OF_SECTIONS
from fekernel.errors import ModelError
from fekernel.testing._specimen import Specimen


class _Step(NamedTuple):
    specimen: Specimen
    v: Array
    q: Array
    k: Array
    pres: Array

    def variable(self, name: str) -> Array:
        places = {f"element.{variable}": place for variable, place in self.specimen.law.variables().items()}
        known = {"basic_deformations": self.v, "basic_forces": self.q}
        if name not in known | places:
            raise AssertionError(f" it has no variable {name!r}, but {', '.join(known | places)}")
        return known[name] if name in known else self.pres[places[name]]

    def kept(self, name: str) -> Array:
        """As a run has it."""
        values, traits = self.variable(name), _element(self.specimen)._traits
        is_of_sections = bool(traits.sections) and name in OF_SECTIONS
        if name.startswith("element.") and name not in traits.kept_variables and not is_of_sections:
            raise AssertionError(f" it reads {name!r}, which is not among the kept_variables of its traits")
        return values


def _element(specimen: Specimen) -> Element:
    element: Any = specimen.definition
    return element  # type: ignore[no-any-return]


def _tolerance(specimen: Specimen) -> float:
    """An element with integration points knows its strains only there, and so is less exact along the member."""
    return specimen.amplitude * (0.25 if _element(specimen)._traits.sections else 0.01)


def _steps(specimen: Specimen) -> Iterator[_Step]:
    """The virgin state, and then the path."""
    past = None
    for v in np.zeros(specimen.size), *specimen.path():
        q, k, past = specimen.update(v, past, in_motion=False)
        yield _Step(specimen, v, q, k, past)


def _it_is_as_elastic_as_its_traits_say(specimen: Specimen) -> None:
    traits = _element(specimen)._traits
    virgin, *steps = _steps(specimen)
    for step in steps:
        if traits.is_elastic:
            specimen.assert_alike(step.q, specimen.update(step.v, None, in_motion=False)[0])
        if traits.is_linear:
            assert_allclose(step.k, virgin.k, atol=1e-12 * specimen.stiffness)
        if traits.is_axially_elastic:
            specimen.assert_alike(step.q[0], virgin.q[0] + virgin.k[0, 0] * step.v[0])


def _end_flexibilities(specimen: Specimen) -> Array:
    """Of the connections and the end springs, for each basic force. A release has an infinite one."""
    traits, flexibilities = _element(specimen)._traits, np.zeros(specimen.size)
    stiffnesses = np.ravel(traits.connections)
    with np.errstate(divide="ignore"):
        flexibilities[1 : 1 + stiffnesses.size] = 1 / stiffnesses
        for end, spring in enumerate(traits.end_springs, 1):
            if spring:
                flexibilities[end] += 1 / np.float64(spring._initial_modulus)
    return flexibilities


def _it_has_the_rigidities_and_releases_of_its_traits(specimen: Specimen) -> None:
    element, virgin = _element(specimen), next(_steps(specimen))
    if (EA := element._traits.EA) and element._topology.has_span and virgin.k[0, 0]:
        assert_allclose(np.log10(virgin.k[0, 0] * specimen.length / EA), 0, atol=1, err_msg="EA")
    EI = element._traits._least_EI
    if EI is None or not element._topology.bends:
        return
    assert_array_equal(len(element._traits.EI), 2 if element.in_space else 1, "the number of values of EI")
    ends = _end_flexibilities(specimen)
    moments = slice(1, 1 + 2 * len(element._traits.EI))
    assert_array_equal(np.isinf(ends[moments]), virgin.k.diagonal()[moments] == 0, "its releases")
    flexibility = np.linalg.pinv(virgin.k)
    for i in range(moments.start, moments.stop, 2):
        pure_bending = np.array([-1, 1]) @ flexibility[i : i + 2, i : i + 2] @ [-1, 1]
        assert_array_less(pure_bending, 1.01 * (specimen.length / EI + ends[i : i + 2].sum()), "EI is too high")
        if np.isfinite(ends[i : i + 2]).all():  # a member may be far stiffer than its least section, but not so far
            assert_array_less(specimen.length / max(element._traits.EI), 20 * pure_bending, "EI is too low")
    if GJ := element._traits.GJ:
        assert_array_less(0.99 * GJ / specimen.length, virgin.k[5, 5], "GJ is too high")


def _it_has_the_variables_of_its_traits(specimen: Specimen) -> None:
    traits, virgin = _element(specimen)._traits, next(_steps(specimen))
    for guard in traits.guards:
        assert_array_less(max(guard.indices or [0]), virgin.variable(guard.variable).size)
    for name in set(traits.kept_variables) - set(USUALLY_KEPT):
        virgin.variable(name)
    if traits.sections:
        assert_array_equal([virgin.variable(name).size % len(traits.sections) for name in OF_SECTIONS], 0)
    assert_array_equal(traits.warps, _element(specimen)._topology.bends and specimen.size == 8, "whether it warps")


def _its_axial_force_changes_its_bending_if_it_has_stability(specimen: Specimen) -> None:
    virgin = next(_steps(specimen))
    if _element(specimen)._traits.stability and virgin.k[1:].any():
        shortened = -0.1 * specimen.amplitude * np.eye(specimen.size)[0]
        k = specimen.update(shortened, None, in_motion=False)[1]
        assert_array_equal(np.allclose(k[1:, 1:], virgin.k[1:, 1:], rtol=1e-9, atol=0), False)


def _answer(specimen: Specimen, method: str, *arguments: Any) -> Any:
    """None if it is unknown. An error in the user's own method is not taken for that."""
    try:
        return _element(specimen)._ask(method, *arguments)
    except ModelError as error:
        if overrides(specimen.definition, method):
            raise AssertionError(f" {error}") from None
        return None


def _plastic(step: _Step) -> Array | None:
    plastic = _answer(step.specimen, "plastic_deformations", step.specimen.length, step.kept)
    return None if plastic is None else np.asarray(plastic)


def _its_plastic_deformations_keep_an_axis_of_steps(specimen: Specimen) -> None:
    steps = list(_steps(specimen))
    if _plastic(steps[0]) is not None:
        of_run = _answer(
            specimen,
            "plastic_deformations",
            specimen.length,
            lambda name: np.array([each.kept(name) for each in steps]),
        )
        assert_allclose(of_run, np.array([_plastic(each) for each in steps]), atol=1e-9 * specimen.amplitude)


def _its_plastic_deformations_are_what_its_initial_stiffness_leaves(specimen: Specimen) -> None:
    traits = _element(specimen)._traits
    virgin, *steps = _steps(specimen)
    at_first = _plastic(virgin)
    if at_first is None or traits.stability:  # the stiffness of a beam-column changes with its axial force
        return
    flexibility = np.linalg.pinv(virgin.k)
    for step in steps:
        plastic = np.asarray(_plastic(step))
        assert_array_equal(plastic.shape, step.v.shape)
        elastic = step.v - (plastic - at_first)
        missing = flexibility @ (virgin.k @ elastic - (step.q - virgin.q))
        assert_allclose(missing, 0, atol=_tolerance(specimen))


def _integrated_strains(step: _Step) -> Array:
    """The basic deformations that its strains add up to, by virtual work."""
    element, length = _element(step.specimen), step.specimen.length
    at = (np.arange(200) + 0.5) / 200
    b = force_interpolation(length, at)[:, : 6 if element.in_space else 3, : step.q.size]
    forces = (b @ step.q).T
    strains = np.asarray(element._ask("strains_along", at, forces, step.kept))
    assert_array_equal(strains.shape, forces.shape)
    return np.asarray(length * np.einsum("pij,ip->j", b, strains) / at.size)


def _its_strains_add_up_to_its_deformations(specimen: Specimen) -> None:
    """What is left over can only be plastic deformation at the ends."""
    element = _element(specimen)
    virgin, *steps = _steps(specimen)
    if not element._topology.has_span or element._traits.stability:
        return
    if (
        _answer(specimen, "strains_along", np.zeros(1), np.zeros((6 if element.in_space else 3, 1)), virgin.kept)
        is None
    ):
        return
    at_first = _integrated_strains(virgin)
    ends = _end_flexibilities(specimen)
    is_held = np.isfinite(ends) & (virgin.k.diagonal() != 0)
    for step in steps:
        left = step.v - (_integrated_strains(step) - at_first) - np.where(is_held, ends, 0) * step.q
        plastic = _plastic(step)
        if plastic is None and not np.allclose(step.k, virgin.k):
            return
        plastic = np.zeros_like(left) if plastic is None else plastic
        missing = left - left.clip(plastic.clip(max=0), plastic.clip(min=0))
        assert_allclose(missing[is_held], 0, atol=_tolerance(specimen))


def _it_yields_at_its_yield_points(specimen: Specimen) -> None:
    element = _element(specimen)
    if _answer(specimen, "yield_points") is None and not overrides(element, "yield_points"):
        return
    sites = sites_of("", element, specimen.size)
    virgin, *steps = _steps(specimen)
    has_yielded = False
    for step in steps:
        had_yielded = has_yielded
        for site in sites:
            demand = abs(site.limits @ step.q - site.centre).max()
            if site.point.interaction is not None:
                demand = (site.limits @ step.q).max()
            has_yielded |= demand > 1 - 1e-9
            is_squashed = site.point.position is not None and (site.limits[:, 0] * step.q[0]).max() > 1 - 1e-9
            if not (site.point.hardening or is_squashed):
                assert_array_less(demand, 1 + 1e-6, f"the forces at {site.point.place!r} exceed its capacity")
            if site.point.hardening and demand > 1.01 and not (had_yielded or is_squashed or element._traits.stability):
                assert_array_equal(
                    np.allclose(step.k, virgin.k), False, f"{site.point.place!r} is elastic beyond its capacity"
                )
            if site.point.demand is not None and not has_yielded and site.point.interaction is None:
                given = sum(weight * step.variable(name)[i] for (name, i), weight in site.point.demand.items())
                assert_allclose(given, site.limits[0] @ step.q, atol=1e-6, err_msg="its demand")
        if not (has_yielded or element._traits.stability):
            assert_allclose(step.k, virgin.k, atol=1e-9 * specimen.stiffness, err_msg="it yields below its capacity")


def _its_mass_matrices_hold_its_mass(specimen: Specimen) -> None:
    element = _element(specimen)
    if not element._topology.has_span:
        return
    for consistent in False, True:
        mass = np.asarray(element.mass_matrix(specimen.length, consistent))
        assert_array_equal(mass.shape, (2 * len(DOFS),) * 2)
        assert_allclose(mass, mass.T, atol=1e-12 * abs(mass).max())
        assert_array_less(-1e-12 * abs(mass).max(), np.linalg.eigvalsh(mass))
        translations = np.tile(np.eye(len(DOFS))[:3], 2)
        assert_allclose((translations @ mass @ translations.T).diagonal(), specimen.length)


CHECKS = (
    _it_is_as_elastic_as_its_traits_say,
    _it_has_the_rigidities_and_releases_of_its_traits,
    _it_has_the_variables_of_its_traits,
    _its_axial_force_changes_its_bending_if_it_has_stability,
    _its_plastic_deformations_are_what_its_initial_stiffness_leaves,
    _its_plastic_deformations_keep_an_axis_of_steps,
    _its_strains_add_up_to_its_deformations,
    _it_yields_at_its_yield_points,
    _its_mass_matrices_hold_its_mass,
)
