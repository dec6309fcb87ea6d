"""What users construct. Being frozen dataclasses, they can be saved with a state and sent to worker processes."""

from dataclasses import dataclass

import fekernel as fk
from fekernel_example import bouc_wen, frame_parts, plain


@dataclass(frozen=True)
class BoucWen(fk.materials.Material):
    """Smooth hysteresis, of modulus E, strength fy and hardening ratio b. A larger n makes a sharper bend."""

    E: float
    fy: float
    b: float = 0.0
    n: float = 1.0

    def formulate(self):
        return bouc_wen.BoucWen(self.E, self.fy, self.b, self.n)


@dataclass(frozen=True)
class Slider(fk.materials.Material):
    """Friction: elastic up to the stress `slip`."""

    E: float
    slip: float

    def formulate(self):
        return plain.slider(self.E, self.slip)


@dataclass(frozen=True)
class Brace(fk.elements.Element):
    """A buckling-restrained brace: a core of area A over a `share` of the length, between rigid ends."""

    family = "bar"
    material: fk.materials.Material
    A: float
    share: float

    def formulate(self):
        return frame_parts.Brace(self.material.formulate(), self.A, self.share)


@dataclass(frozen=True)
class Eccentric(fk.sections.Section):
    """An elastic section whose centroid lies at y."""

    EA: float
    EI: float
    y: float

    def formulate(self, ndm=2):
        return frame_parts.Eccentric(self.EA, self.EI, self.y)


@dataclass(frozen=True)
class Shallow(fk.Geometry):
    """A plane bar that lengthens with the square of its rotation, as in the theory of shallow arches."""

    theory = "pdelta"

    def formulate(self, ndm, n_basic):
        return frame_parts.Shallow()
