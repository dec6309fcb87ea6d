"""The checks that fekernel's own materials, sections, elements and geometries pass, for a user's as well."""

from fekernel._base._checks import integer, positive
from fekernel._base._subclass import PROTOCOL, overrides
from fekernel.elements import Element
from fekernel.errors import ModelError
from fekernel.materials import Material
from fekernel.testing import _element_claims, _formulation, _material_claims
from fekernel.testing._geometry import check_geometry
from fekernel.testing._specimen import Definition, Specimen, run_checks

__all__ = ["check", "check_geometry"]


def check(definition: Definition, *, amplitude: float = 0.007, length: float = 3.0, ndm: int = 2) -> None:
    """Take a material, section or element through seeded cycles, and raise an AssertionError that says what it fails.

    It must write all of its history, keep no trace of a trial, have a tangent that matches finite differences, and be
    unchanged by a first step of zero. Many fibres or sections at once must answer as they do one by one, and single
    passes of an element must reach its converged answer. It must be a frozen dataclass whose copies and pickles behave
    alike.

    What a class of your own says of itself is tested too: its traits, and an element's plastic deformations, strains,
    yield points and mass matrix. What it leaves unknown is not.

    Args:
        definition: The material, section or element.
        amplitude: The largest strain or deformation, which should be several times that of yield.
        length: The length of the member, for an element.
        ndm: The number of dimensions of the model, for a section or an element.
    """
    if not isinstance(definition, Definition):
        raise ModelError(f"check takes a material, a section or an element, not {definition!r}")
    ndm = integer(1, 3)("check: ndm", ndm)
    definition = definition._for(ndm) if isinstance(definition, Element) else definition
    specimen = Specimen(definition, positive("check: amplitude", amplitude), positive("check: length", length), ndm)
    run_checks(definition, specimen, *_formulation.CHECKS)
    if not any(overrides(definition, method) for method in PROTOCOL):  # what it inherits is not the user's claim
        return
    if isinstance(definition, Material):
        run_checks(definition, specimen, *_material_claims.CHECKS)
    if isinstance(definition, Element):
        run_checks(definition, specimen, *_element_claims.CHECKS)
