"""Patterns of residual stress in sections of plates. Each takes the yield stress from the section's material."""

import numpy as np

from fekernel._base._checks import between, instance, optional, positive
from fekernel._base._types import Array, Mask
from fekernel.core.section import Resultant
from fekernel.errors import ModelError
from fekernel.sections._plates import Plates
from fekernel.sections._sectorial import joints, lengths_and_directions

a_share = between(0, 1)


def galambos_ketter(section: Plates, ratio: float = 0.3) -> Plates:
    """The same section, with Galambos and Ketter's residual stresses for a rolled I.

    The flange tips are in compression, and the stress is linear from there to the uniform tension of the web.

    Args:
        section: An `i_section`, whose material gives the yield stress fy.
        ratio: The compression at the tips over fy, from 0 to 1.
    """
    peak = a_share("galambos_ketter: ratio", ratio) * _yield_stress("galambos_ketter", section)
    is_flange, outward = _parts_of_an_i("galambos_ketter", section)
    flanges = section.area[is_flange].sum()
    tension = peak * flanges / (2 * section.A - flanges)
    return _balanced(section, np.where(is_flange, tension - (tension + peak) * outward, tension))


def eccs(section: Plates, ratio: float | None = None) -> Plates:
    """The same section, with the residual stresses of the ECCS for a rolled I.

    They are linear, from tension where web and flanges meet to as much compression at the tips and at mid-web.

    Args:
        section: An `i_section`, whose material gives the yield stress fy.
        ratio: The size of those stresses over fy, from 0 to 1. By default it is 0.5 if the depth is at most 1.2 times
            the width, and otherwise 0.3.
    """
    fy, (is_flange, outward) = _yield_stress("eccs", section), _parts_of_an_i("eccs", section)
    ratio = optional(a_share)("eccs: ratio", ratio)
    if ratio is None:
        depth = np.ptp(section.plates[:2, 0]) + section.plates[:2, 4].mean()
        ratio = 0.5 if depth <= 1.2 * (1 + 1e-12) * lengths_and_directions(section.plates)[0][:2].max() else 0.3
    return _balanced(section, ratio * fy * np.where(is_flange, 1 - 2 * outward, 2 * outward - 1))


def welded(section: Plates, width: float) -> Plates:
    """The same section, with tension at yield beside every joint, and the compression that balances it elsewhere.

    That compression is uniform in a doubly symmetric section. A fibre at the edge of a block of tension gets the mean
    over its strip.

    Args:
        section: Any section of plates. Its material gives the yield stress.
        width: How far the block reaches along each plate, each way from a joint. The blocks must cover less than half
            of the area.
    """
    fy, width = _yield_stress("welded", section), positive("welded: width", width)
    lengths, directions = lengths_and_directions(section.plates)
    strips, samples = 2 * section._cells[0], 200
    heated = np.zeros((len(lengths), strips * samples))
    middles = (np.arange(strips * samples) + 0.5) / (strips * samples)
    for joint in joints(section.plates):
        for plate in joint.plates:
            seam = np.clip((joint.point - section.plates[plate, :2]) @ directions[plate] / lengths[plate], 0, 1)
            inside = 0.5 + (width / lengths[plate] - abs(middles - seam)) * strips * samples
            heated[plate] = np.maximum(heated[plate], inside.clip(0, 1))
    share = np.repeat(heated.reshape(-1, samples).mean(axis=1), 2 * section._cells[1])
    if not 0 < section.area @ share < section.A / 2:
        raise ModelError(f"welded: the blocks of width {width:g} must cover some of the section, and less than half")
    return _balanced(section, (1 - 1e-9) * fy * share, 1 - share)  # just short of yield, so it starts elastic


def _yield_stress(pattern: str, section: Plates) -> float:
    strengths = instance(Plates)(f"{pattern}: the section", section).materials[0]._traits.strength
    if not strengths or not min(strengths):
        raise ModelError(f"{pattern}: the material of the section has no yield stress; use with_residual_stress")
    return min(strengths)


def _parts_of_an_i(pattern: str, section: Plates) -> tuple[Mask, Array]:
    """For each fibre, whether it is in a flange, and how far it is from the middle of its plate, from 0 to 1."""
    plates = section.plates
    middles = plates[:, 1] + plates[:, 3]
    is_i = len(plates) == 3 and (plates[:2, 0] == plates[:2, 2]).all() and np.ptp(middles) < 1e-9 * np.ptp(plates)
    if not is_i:
        raise ModelError(f"{pattern} is for an i_section; give another shape its own with_residual_stress")
    return np.repeat([True, True, False], section._places.size), np.tile(abs(2 * section._places - 1), 3)


def _balanced(section: Plates, stresses: Array, weights: Array | float = 1.0) -> Plates:
    """Add what removes the axial force, the moments and the bimoment, in proportion to the weights."""
    table = section._levers
    levers = np.array([table[each] for each in (Resultant.N, Resultant.Mz, Resultant.My, Resultant.B)])
    levers /= np.maximum(abs(levers).max(axis=1, keepdims=True), 1e-300)
    moments = levers * section.area
    amounts = np.linalg.lstsq(moments @ (weights * levers).T, -moments @ stresses, rcond=1e-12)[0]
    return section.with_residual_stress(stresses + weights * (amounts @ levers))
