"""The fibres of a section."""

from __future__ import annotations

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import CenteredNorm
from matplotlib.patches import Patch
from matplotlib.patheffects import withStroke
from numpy.typing import ArrayLike

import fekernel as fk
from fekernel._base._checks import instance, numbers
from fekernel.plot._axes import axes

ROUND = np.exp(2j * np.pi * np.arange(24) / 24)


def section(
    section: fk.sections.Fibre, values: ArrayLike | None = None, *, label: str = "Stress", ax: Axes | None = None
) -> Axes:
    """The mesh of a section, by material or by a value for each fibre, as seen from end i: y is up and z to the right.

    A fibre that no builder gave a cell, such as a bar, is a disc of its area. Tension is blue and compression red.
    Bars have a scale of their own where they would leave no colour for the concrete.

    Args:
        section: A fibre section.
        values: One for each fibre, such as `state.fibre_stresses(member, station)` or a row of a `SectionResponse`'s.
        label: What the values are.
        ax: The axes to draw on.
    """
    instance(fk.sections.Fibre)("plot.section: the section", section)
    given = None if values is None else numbers("plot.section: values, one for each fibre,", values, section.y.shape)
    label, ax = instance(str)("plot.section: label", label), axes("plot.section", ax)
    cells = section.cells[..., ::-1]
    is_disc = np.isnan(cells[:, 0, 0])
    rims = (section.z + 1j * section.y)[is_disc, None] + np.sqrt(section.area[is_disc, None] / np.pi) * ROUND
    materials = {material: colormaps["Pastel1"](k % 9) for k, material in enumerate(dict.fromkeys(section.materials))}
    sizes = [abs(given[each]).max(initial=0) for each in (~is_disc, is_disc)] if given is not None else [0, 0]
    are_apart = 0 < 3 * sizes[0] < sizes[1]
    for are_discs, polygons in enumerate([cells[~is_disc], np.stack([rims.real, rims.imag], axis=-1)]):
        chosen, are_bars = is_disc == are_discs, are_discs and not is_disc.all()
        if not chosen.any():
            continue
        mesh = PolyCollection(list(polygons), edgecolor="0.4", linewidth=0.25)
        if are_bars:
            mesh.set(edgecolor="0.1", linewidth=0.8, path_effects=[withStroke(linewidth=3, foreground="white")])
        ax.add_collection(mesh)
        if given is None:
            mesh.set_facecolor([materials[section.materials[fibre]] for fibre in np.flatnonzero(chosen)])
            continue
        norm = CenteredNorm(0, (sizes[are_discs] if are_apart else max(sizes)) or 1)
        mesh.set(array=given[chosen], cmap="RdBu", norm=norm)
        if are_apart or not are_bars:
            ax.figure.colorbar(mesh, ax=ax, label=f"{label} in the bars" if are_bars else label, shrink=0.8)
    if isinstance(section, fk.sections.Plates):
        for (y, z), marker, words in (section.centroid, "+", "centroid"), (section.shear_centre, "x", "shear centre"):
            ax.plot(z, y, marker, color="black", label=words)
        ax.legend(fontsize="small", loc="upper center", bbox_to_anchor=(0.5, -0.14), ncols=2)
    if given is None and len(materials) > 1:
        keys = [Patch(color=colour, label=type(material).__name__) for material, colour in materials.items()]
        ax.legend(handles=keys[:9], fontsize="small", loc="upper left", bbox_to_anchor=(1, 1))
    ax.autoscale_view()
    ax.set(aspect="equal", xlabel="z", ylabel="y")
    return ax
