"""The hand methods of frame stability."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from fekernel._base._checks import flag, instance, look_up, non_negative, numbers, positive
from fekernel._base._dofs import DOFS
from fekernel._base._types import Array, Name
from fekernel.errors import MechanismError, ModelError
from fekernel.model import Model


def storey_magnifier(
    gravity: ArrayLike, shear: ArrayLike, drift: ArrayLike, height: ArrayLike, reduction: float = 0.85
) -> Array:
    """The magnifier of sway, `B2 = 1 / (1 - gravity drift / (reduction shear height))`, for one storey or for each.

    Each of the first four arguments is one value, or one for each storey. A storey that buckles under its gravity load
    is a `MechanismError`.

    Args:
        gravity: The total gravity load in the storey. Downward is positive.
        shear: The total shear in the storey, which is not zero.
        drift: Its first-order drift under that shear, as a length, with the same sign.
        height: Its height.
        reduction: The factor on its stiffness that allows for the bowing of the columns. With 1, only their chords
            lean.
    """
    given = {"gravity": gravity, "shear": shear, "drift": drift, "height": height}
    values = [numbers(f"storey_magnifier: {name}", value) for name, value in given.items()]
    if len({each.size for each in values} - {1}) > 1:
        raise ModelError("storey_magnifier: each argument needs one value, or one for each storey")
    P, H, d, h = np.broadcast_arrays(*values)
    if not (h > 0).all() or not (H != 0).all() or (d * H < 0).any():
        raise ModelError("storey_magnifier: each storey needs a positive height, and a drift in the way of its shear")
    index = P * d / (positive("storey_magnifier: reduction", reduction) * H * h)
    if (index >= 1).any():
        raise MechanismError(f"storey_magnifier: storey {index.argmax()} of those given buckles under its gravity load")
    return np.asarray(1 / (1 - index)).reshape(np.broadcast_shapes(*map(np.shape, given.values())))


def stiffness_ratio(model: Model, node: Name) -> float:
    """G of the alignment charts: the sum of EI/L over the columns at a joint, over that for the girders.

    A column is steeper than 45 degrees, a released end does not count, and a semi-rigid one counts as in sway. G is 0
    where a support holds the rotation, and infinite where no girder does.

    Args:
        model: A plane frame.
        node: The name of the node at the joint.
    """
    look_up("node", node, instance(Model)("stiffness_ratio: the model", model).nodes)
    if model.ndm != 2:
        raise ModelError("stiffness_ratio: the alignment charts are for a plane frame")
    if (node, DOFS.index("rz")) in model._supports:
        return 0.0
    columns = girders = 0.0
    for member in model.members.values():
        if node in member.nodes and (EI := member.element._traits._least_EI):
            spring = member.element._traits._connections(0)[member.nodes.index(node)]
            stiffness = 1 / (member.length / EI + 6 / spring) if spring else 0.0
            if abs(member.axes[0][1]) > abs(member.axes[0][0]):
                columns += stiffness
            else:
                girders += stiffness
    return columns / girders if girders else math.inf


def alignment_chart(GA: float, GB: float, *, sway: bool) -> float:
    """The effective length factor K of a column, from the equation behind the alignment charts.

    Args:
        GA, GB: The ratios G at its two ends, as from `fk.stiffness_ratio`. A fixed end has 0, and a pinned one
            `math.inf`.
        sway: Whether the frame is free to sway, and not braced.
    """
    from scipy.optimize import brentq

    # With r = G / (1 + G) and s = 1 - r, the equations stay finite for any G.
    ra, rb = (
        1.0 if isinstance(G, float) and math.inf == G else 1 - 1 / (1 + non_negative(f"alignment_chart: {name}", G))
        for name, G in [("GA", GA), ("GB", GB)]
    )
    pinned, mixed, fixed = ra * rb, ra * (1 - rb) + rb * (1 - ra), (1 - ra) * (1 - rb)

    def unbraced(x: float) -> float:
        return (pinned * x**2 - 36 * fixed) * math.sin(x) / x - 6 * mixed * math.cos(x)

    def braced(x: float) -> float:
        sin, cos = math.sin(x), math.cos(x)
        return pinned * x**3 * sin / 4 + mixed * x * (sin - x * cos) / 2 + fixed * (2 - 2 * cos - x * sin)

    if flag("alignment_chart: sway", sway):
        equation, lower, upper = unbraced, 1e-100, math.pi + 1e-6
        if pinned == 1:
            return math.inf
        upper = upper if fixed > 0.5 else math.pi - 1e-6
    else:
        equation, lower, upper = braced, math.pi - 1e-6, 2 * math.pi - 1e-12
        if braced(upper) > 0:
            return 0.5
    return math.pi / float(brentq(equation, lower, upper, xtol=1e-300, rtol=1e-14, maxiter=500))


def merchant_rankine(critical: float, plastic: float) -> float:
    """Merchant and Rankine's estimate of the failure load, `1 / (1 / critical + 1 / plastic)`.

    Args:
        critical: The elastic critical load or its factor, as from `fk.buckling`. It is positive.
        plastic: The rigid-plastic collapse load in the same measure, as from `fk.limit_load`. It is positive.
    """
    return 1 / (
        1 / positive("merchant_rankine: critical", critical) + 1 / positive("merchant_rankine: plastic", plastic)
    )
