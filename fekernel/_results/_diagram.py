"""The values along a member, as users get them."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Self

import numpy as np

from fekernel._base._tables import Columns, Tabular, flat
from fekernel._base._types import Array
from fekernel.errors import ModelError


def _is_motion(name: str) -> bool:
    return name.startswith("deflection") or name in ("ux", "uy", "uz")


@dataclass(frozen=True, eq=False, repr=False)
class AlongMember(Tabular):
    x: Array

    def table(self) -> Columns:
        """The values as named columns, with a row for each point; from a Post, for each step and point."""
        values = {field.name: vars(self)[field.name].copy() for field in fields(self) if field.name in vars(self)}
        steps = {"step": np.arange(len(values["N"]))[:, None]} if values["N"].ndim > 1 else {}
        return flat(steps | values)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} at {self.x.size} points>"

    def _without_motion(self, reason: str) -> Self:
        """The forces alone. To ask for a deflection is then an error."""
        for name in list(filter(_is_motion, vars(self))):
            del vars(self)[name]
        vars(self)["_reason"] = reason
        return self

    if not TYPE_CHECKING:  # a type checker would take it to accept any name

        def __getattr__(self, name: str) -> Array:
            if _is_motion(name) and "_reason" in vars(self):
                raise ModelError(self._reason)
            raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")


@dataclass(frozen=True, eq=False, repr=False)
class Diagram(AlongMember):
    """Values at points along a member. From a `Post`, all but `x` have a row for each step.

    Attributes:
        x: The distance from end i.
        N: The axial force. Tension is positive.
        V: The shear, dM/dx.
        M: The moment that stretches the side of negative y.
        deflection: The deflection from the chord, along the local y.
        ux: The displacement along the global x.
        uy: The displacement along the global y.
    """

    N: Array
    V: Array
    M: Array
    deflection: Array
    ux: Array
    uy: Array


@dataclass(frozen=True, eq=False, repr=False)
class SpaceDiagram(AlongMember):
    """Values at points along a member in 3D. From a `Post`, all but `x` have a row for each step.

    The torque and the motion of a `ThinWalledBeam` are those of its shear centre.

    Attributes:
        x: The distance from end i.
        N: The axial force. Tension is positive.
        Vy: The shear that goes with Mz, dMz/dx.
        Vz: The shear that goes with My, dMy/dx.
        T: The whole torque.
        My: The moment that stretches the side of positive z.
        Mz: The moment that stretches the side of negative y.
        deflection_y: The deflection from the chord, along the local y.
        deflection_z: The deflection from the chord, along the local z.
        ux: The displacement along the global x.
        uy: The displacement along the global y.
        uz: The displacement along the global z.
    """

    N: Array
    Vy: Array
    Vz: Array
    T: Array
    My: Array
    Mz: Array
    deflection_y: Array
    deflection_z: Array
    ux: Array
    uy: Array
    uz: Array
