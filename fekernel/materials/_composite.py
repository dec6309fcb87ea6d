import math
from dataclasses import KW_ONLY, dataclass, replace

from fekernel._base._checks import number, optional
from fekernel.core import material as core
from fekernel.core.materials import wrappers
from fekernel.materials._material import Material, a_material
from fekernel.materials._traits import Traits


@dataclass(frozen=True, init=False)
class _Composite(Material):
    materials: tuple[Material, ...]

    def __init__(self, *materials: Material) -> None:
        object.__setattr__(self, "materials", materials)
        self._check(materials=lambda item, parts: tuple(a_material(f"{item}: each", part) for part in parts))
        self._require(len(materials) >= 2, "it needs at least two materials")
        self._require(self._depth <= 8, "materials are nested more than 8 deep")

    @property
    def _depth(self) -> int:
        return 1 + max(_depth(part) for part in self.materials)

    def _known_strengths(self) -> list[tuple[float, float]]:
        return [part._traits.strength for part in self.materials if part._traits.strength]


def _depth(material: Material) -> int:
    return getattr(material, "_depth", 0)


class Parallel(_Composite):
    """Materials that strain together, so that their stresses add: `Parallel(a, b, ...)`.

    Args:
        *materials: Two or more. `Parallel`, `Series` and `Limited` may be nested up to 8 deep.
    """

    def formulate(self) -> core.Material:
        return wrappers.Parallel([material.formulate() for material in self.materials])

    def traits(self) -> Traits:
        parts = self._known_strengths()
        if len(parts) < len(self.materials):
            return Traits()
        return Traits(strength=(sum(tension for tension, _ in parts), sum(compression for _, compression in parts)))


class Series(_Composite):
    """Materials under one stress, so that their strains add: `Series(a, b, ...)`.

    If one softens so steeply that the chain would snap back, the stress jumps to the next stable state. To trace a
    snap-back, give each material a `Spring` of its own, and use `ArcLength`.

    Args:
        *materials: Two or more. `Parallel`, `Series` and `Limited` may be nested up to 8 deep.
    """

    def formulate(self) -> core.Material:
        return _chain(self.materials)

    def traits(self) -> Traits:
        parts = self._known_strengths()
        if not parts:
            return Traits()
        return Traits(strength=(min(tension for tension, _ in parts), min(compression for _, compression in parts)))


def _chain(materials: tuple[Material, ...]) -> core.Material:
    half = len(materials) // 2
    return wrappers.Series(_chain(materials[:half]), _chain(materials[half:])) if half else materials[0].formulate()


@dataclass(frozen=True)
class Limited(Material):
    """A material that breaks, and carries nothing from then on, once its strain reaches a limit.

    Args:
        material: Its law until then.
        lower: The negative strain at which it breaks. By default there is none.
        upper: The positive strain at which it breaks. By default there is none.
    """

    material: Material
    _: KW_ONLY
    lower: float | None = None
    upper: float | None = None

    def __post_init__(self) -> None:
        self._check(material=a_material, lower=optional(number), upper=optional(number))
        self._require(self._limits[0] < 0 < self._limits[1], "lower must be negative, and upper positive")
        self._require(self._depth <= 8, "materials are nested more than 8 deep")

    @property
    def _depth(self) -> int:
        return 1 + _depth(self.material)

    @property
    def _limits(self) -> tuple[float, float]:
        return -math.inf if self.lower is None else self.lower, math.inf if self.upper is None else self.upper

    def formulate(self) -> core.Material:
        return wrappers.Limited(self.material.formulate(), *self._limits)

    def traits(self) -> Traits:
        return replace(self.material._traits, is_linear=False, is_bilinear=False)
