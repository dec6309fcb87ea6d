import math
from dataclasses import KW_ONLY, dataclass

from fekernel._base._checks import number, optional
from fekernel.core import material as core
from fekernel.core.materials import limited, parallel, series
from fekernel.materials._material import Material, a_material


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


def _depth(material: Material) -> int:
    return getattr(material, "_depth", 0)


class Parallel(_Composite):
    """Materials that strain together, so that their stresses add: `Parallel(a, b, ...)`.

    Args:
        *materials: Two or more. `Parallel`, `Series` and `Limited` may be nested up to 8 deep.
    """

    def formulate(self) -> core.Material:
        return parallel.Parallel([material.formulate() for material in self.materials])

    @property
    def _strengths(self) -> tuple[float, float] | None:
        parts = [part._strengths for part in self.materials if part._strengths]
        return (sum(t for t, _ in parts), sum(c for _, c in parts)) if len(parts) == len(self.materials) else None


class Series(_Composite):
    """Materials under one stress, so that their strains add: `Series(a, b, ...)`.

    If one softens so steeply that the chain would snap back, the stress jumps to the next stable state. To trace a
    snap-back, give each material a `Spring` of its own, and use `ArcLength`.

    Args:
        *materials: Two or more. `Parallel`, `Series` and `Limited` may be nested up to 8 deep.
    """

    def formulate(self) -> core.Material:
        return _chain(self.materials)

    @property
    def _strengths(self) -> tuple[float, float] | None:
        parts = [part._strengths for part in self.materials if part._strengths]
        return (min(t for t, _ in parts), min(c for _, c in parts)) if parts else None


def _chain(materials: tuple[Material, ...]) -> core.Material:
    half = len(materials) // 2
    return series.Series(_chain(materials[:half]), _chain(materials[half:])) if half else materials[0].formulate()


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
        return limited.Limited(self.material.formulate(), *self._limits)

    @property
    def _strengths(self) -> tuple[float, float] | None:
        return self.material._strengths
