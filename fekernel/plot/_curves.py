"""Graphs. They have no units, since a model has none; `ax.set(xlabel=...)` adds them."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

import fekernel as fk
from fekernel._base._checks import flag, instance, integer, look_up, name, one_of, optional
from fekernel._base._types import Array, Name
from fekernel.plot._axes import INK, axes, plain

BEAM = ("N", "Mi", "Mj")
SPACE_BEAM = ("N", "Mi", "Mj", "Myi", "Myj", "T")
ALIASES = {"lw": "linewidth"}  # of the styles that have a default here
RESPONSES = ("displacement", "velocity", "acceleration", "absolute_acceleration", "reaction")
SPECTRA = ("pseudo_acceleration", "pseudo_velocity", "acceleration", "velocity", "displacement")


def _graph(
    item: str, ax: Axes | None, x: ArrayLike, y: ArrayLike, labels: tuple[str, str], style: dict[str, Any]
) -> Axes:
    """An axis begins at zero if nothing lies beyond it."""
    ax = axes(item, ax)
    (line,) = ax.plot(x, y, **{ALIASES.get(key, key): value for key, value in style.items()})
    line.sticky_edges.x.append(0)
    line.sticky_edges.y.append(0)
    ax.update_datalim([(0, 0)])
    ax.autoscale_view()
    ax.set(xlabel=labels[0], ylabel=labels[1])
    if ax.get_xscale() == "linear":
        ax.locator_params(axis="x", nbins=6)
    ax.grid(True, alpha=0.3)
    if "label" in style:
        ax.legend(fontsize="small")
    return ax


def _words(response: str) -> str:
    return response.replace("pseudo_", "pseudo-").replace("_", " ").capitalize()


def _of_node(response: str, node: Name, dof: str) -> str:
    words = "Rotation" if response == "displacement" and dof[0] == "r" else _words(response)
    return f"{words} {dof} of node {plain(node)}"


def load_displacement(post: fk.Post, node: Name, dof: str, *, ax: Axes | None = None, **style: Any) -> Axes:
    """The load factor of a static run against a displacement. The events of `fk.event_to_event` are dots.

    Args:
        post: The run.
        node: The node whose displacement is wanted.
        dof: Its direction.
        ax: The axes to draw on.
        **style: For Matplotlib's `plot`, such as `label` or `color`.
    """
    if instance(fk.Post)("plot.load_displacement: post", post).is_transient:
        raise fk.ModelError("plot.load_displacement: a transient run has no load factor; see time_history")
    motion, style = post.displacement(node, dof), {"marker": "." * isinstance(post, fk.Events)} | style
    labels = _of_node("displacement", node, dof), "Load factor"
    return _graph("plot.load_displacement", ax, motion, post.load_factor, labels, style)


def time_history(
    post: fk.Post, node: Name, dof: str, response: str = "displacement", *, ax: Axes | None = None, **style: Any
) -> Axes:
    """The response of a node through a transient run.

    Args:
        post: The run.
        node: The node.
        dof: The direction.
        response: "displacement", "velocity", "acceleration", "absolute_acceleration" or "reaction".
        ax: The axes to draw on.
        **style: For Matplotlib's `plot`.
    """
    if not instance(fk.Post)("plot.time_history: post", post).is_transient:
        raise fk.ModelError("plot.time_history: a static run has no time; see load_displacement")
    values = getattr(post, one_of(RESPONSES)("plot.time_history: response", response))(node, dof)
    labels = "Time", _of_node(response, node, dof)
    return _graph("plot.time_history", ax, post.time, values, labels, {"linewidth": 1} | style)


def hysteresis(post: fk.Post, member: Name, force: str | None = None, *, ax: Axes | None = None, **style: Any) -> Axes:
    """A basic force of a member against its basic deformation, through a run.

    Args:
        post: The run.
        member: The member.
        force: For a beam "Mi", the default, "Mj" or "N", and in space also "Myi", "Myj" or "T". For a bar "N". For a
            spring one of its directions, by default the first. For a whole divided member "N", along its chord.
        ax: The axes to draw on.
        **style: For Matplotlib's `plot`.
    """
    model = instance(fk.Post)("plot.hysteresis: post", post).model
    if name("member", member) in model.chains and force in (None, "N"):
        labels = "Elongation", f"Axial force of member {plain(member)}"
        return _graph("plot.hysteresis", ax, post.elongation(member), post.axial_force(member), labels, style)
    q, element = post.basic_forces(member), look_up("member", member, model.members).element
    names = element.directions or (SPACE_BEAM if element.in_space else BEAM)[: q.shape[1]]
    force = optional(one_of(names))("plot.hysteresis: force", force) or ("Mi" if "Mi" in names else names[0])
    if element.directions:
        labels = (f"Rotation {force}", "Moment") if force[0] == "r" else (f"Deformation {force}", "Force")
    elif force[0] == "M":
        about = " about y" * ("y" in force)
        labels = f"Rotation{about} from the chord at end {force[-1]}", f"Moment{about} at end {force[-1]}"
    else:
        labels = ("Elongation", "Axial force") if force == "N" else ("Twist", "Torque")
    column, labels = names.index(force), (labels[0], f"{labels[1]} of member {plain(member)}")
    v = post.basic_deformations(member)
    return _graph("plot.hysteresis", ax, v[:, column], q[:, column], labels, {"linewidth": 1} | style)


def drift_profile(storeys: fk.Storeys, *, step: int | None = None, ax: Axes | None = None, **style: Any) -> Axes:
    """The drift ratio of each storey, in per cent, over the height.

    Args:
        storeys: What `fk.storeys` returned.
        step: The row of a Post. By default it is the largest size that each drift had.
        ax: The axes to draw on.
        **style: For Matplotlib's `plot`.
    """
    given = instance(fk.Storeys)("plot.drift_profile: storeys", storeys).drift_ratio
    rows, is_peak = np.atleast_2d(given), step is None and given.ndim > 1
    step = optional(integer(-len(rows), len(rows) - 1))("plot.drift_profile: step", step)
    drifts = 100 * (abs(rows).max(axis=0) if is_peak else rows[step or 0])
    labels = "Peak storey drift (%)" if is_peak else "Storey drift (%)", "Height"
    return _graph("plot.drift_profile", ax, np.repeat(drifts, 2), np.repeat(storeys.levels, 2)[1:-1], labels, style)


def moment_curvature(response: fk.SectionResponse, *, ax: Axes | None = None, **style: Any) -> Axes:
    """The moment of a section against its curvature. If it is biaxial, about the axis that it is bent about more.

    Args:
        response: What `fk.moment_curvature`, `fk.section_forces` or `fk.section_deformations` returned.
        ax: The axes to draw on.
        **style: For Matplotlib's `plot`.
    """
    instance(fk.SectionResponse)("plot.moment_curvature: response", response)
    curvature, M, about = response.curvature, response.M, ""
    if isinstance(response, fk.BiaxialResponse):
        is_y = np.ptp(response.curvature_y) > np.ptp(curvature)
        curvature, M, about = (response.curvature_y, response.My, " about y") if is_y else (curvature, M, " about z")
    return _graph("plot.moment_curvature", ax, curvature, M, (f"Curvature{about}", f"Moment{about}"), style)


def interaction(interaction: fk.Interaction, *, both: bool = True, ax: Axes | None = None, **style: Any) -> Axes:
    """The axial force that goes with each moment. Compression is positive and upward, as in a design chart.

    So a demand goes on it as `ax.plot(M, -N, "o")`.

    Args:
        interaction: What `fk.concrete_interaction` or `fk.plastic_interaction` returned.
        both: Whether to draw both senses of bending, or only that of positive curvature.
        ax: The axes to draw on.
        **style: For Matplotlib's `plot`.
    """
    N, M = instance(fk.Interaction)("plot.interaction: interaction", interaction).N, interaction.M
    if flag("plot.interaction: both", both):
        N, M = np.r_[N, N[::-1], N[0]], np.r_[M, interaction.M_negative[::-1], M[0]]
    return _graph("plot.interaction", ax, M, -N, ("Moment", "Axial force, compression positive"), style)


def record(record: fk.Record, *, ax: Axes | None = None, **style: Any) -> Axes:
    """The acceleration of the ground.

    Args:
        record: The record.
        ax: The axes to draw on.
        **style: For Matplotlib's `plot`.
    """
    units = instance(fk.Record)("plot.record: the record", record).units
    labels = "Time (s)", "Ground acceleration" + (f" ({units})" if units else "")
    return _graph("plot.record", ax, record.time, record.acceleration, labels, {"linewidth": 0.7} | style)


def spectrum(
    spectrum: fk.Spectrum, response: str = "pseudo_acceleration", *, ax: Axes | None = None, **style: Any
) -> Axes:
    """A response spectrum, with its damping in the legend.

    Args:
        spectrum: What `fk.response_spectrum` returned.
        response: "pseudo_acceleration", "pseudo_velocity", "acceleration", "velocity" or "displacement".
        ax: The axes to draw on.
        **style: For Matplotlib's `plot`.
    """
    order = np.argsort(instance(fk.Spectrum)("plot.spectrum: the spectrum", spectrum).periods)
    values = getattr(spectrum, one_of(SPECTRA)("plot.spectrum: response", response))
    style = {"label": f"{100 * spectrum.damping:g} % damping"} | style
    return _graph("plot.spectrum", ax, spectrum.periods[order], values[order], ("Period (s)", _words(response)), style)


def incremental(study: fk.suite.Incremental, *, ax: Axes | None = None, **style: Any) -> Axes:
    """The curves of an incremental dynamic analysis. One that found its collapse ends in a dashed line at that level.

    The labels of the axes are those of the default demand and intensity, unless the study had its own.

    Args:
        study: What `fk.suite.incremental` returned.
        ax: The axes to draw on.
        **style: For Matplotlib's `plot`.
    """
    curves, ax = instance(fk.suite.Incremental)("plot.incremental: study", study).curves, axes("plot.incremental", ax)
    edge = 1.15 * max((float(curve.demand.max(initial=0)) for curve in curves.values()), default=0)
    for key, (intensity, demand, capacity) in curves.items():
        own: dict[str, Any] = {"marker": ".", "linewidth": 1} | ({"label": plain(key)} if len(curves) <= 10 else {})
        _graph("plot.incremental", ax, np.r_[0, demand], np.r_[0, intensity], study.labels, own | style)
        if capacity:
            last: Array = np.c_[np.r_[0, demand], np.r_[0, intensity]][-1]
            flat = [last[0], last[0], edge], [last[1], capacity, capacity]
            ax.plot(*flat, "--", color=ax.lines[-1].get_color(), linewidth=1)
    return ax


def fragility(study: fk.suite.Incremental, *, ax: Axes | None = None, **style: Any) -> Axes:
    """The fitted probability of collapse, with the share of the records that collapsed as dots.

    Args:
        study: What `fk.suite.incremental` returned.
        ax: The axes to draw on.
        **style: For Matplotlib's `plot`.
    """
    fit = instance(fk.suite.Incremental)("plot.fragility: study", study).fragility
    found = np.sort([curve.capacity for curve in study.curves.values() if curve.capacity])
    intensity = np.linspace(0, max(fit.median * np.exp(2.5 * fit.dispersion), 1.05 * found[-1]), 200)
    style = {"label": f"median {fit.median:.3g}, dispersion {fit.dispersion:.2f}"} | style
    labels = study.labels[1], "Probability of collapse"
    ax = _graph("plot.fragility", ax, intensity, fit.probability(intensity), labels, style)
    ax.plot(found, np.arange(1, found.size + 1) / len(study.curves), "o", color=INK, markersize=3, clip_on=False)
    ax.set_ylim(0, 1)
    return ax
