"""The yield point of a bar or a spring, from the traits of its material."""

from numpy.typing import ArrayLike

from fekernel.elements._traits import YieldPoint
from fekernel.errors import ModelError
from fekernel.materials import Material


def yield_points_of(material: Material, area: float, place: str, force: ArrayLike, part: str) -> list[YieldPoint]:
    """`part` is the name under which the element keeps the material's history."""
    traits = material._traits
    if traits.is_linear:
        return []
    if not (traits.is_bilinear and traits.modulus and traits.yield_stress):
        raise ModelError(
            f"its material, a {type(material).__name__}, must be linear, perfectly plastic, or bilinear with kinematic "
            "hardening"
        )
    tension, compression = traits.yield_stress
    b = traits.hardening_modulus[0] / traits.modulus[0]
    demand = None
    if b:  # the back stress is b (E strain - stress) / (1 - b)
        scale = 2 / ((1 - b) * (tension + compression))
        demand = {(f"{part}.stress", 0): scale, (f"{part}.strain", 0): -b * traits.modulus[0] * scale}
    return [YieldPoint(place, force, (area * tension, area * compression), hardening=b, demand=demand)]
