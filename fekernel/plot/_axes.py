"""What all pictures share: their axes, their colours, and the checks on what they are given."""

from __future__ import annotations

from typing import Any

from matplotlib.axes import Axes

import fekernel as fk
from fekernel._base._checks import integer

INK, FAINT, BLUE, RED = "0.15", "0.7", "tab:blue", "tab:red"


def axes(item: str, ax: Axes | None, in_space: bool = False) -> Axes:
    if ax is None:
        from matplotlib import pyplot

        return pyplot.figure(layout="constrained").add_subplot(projection="3d" if in_space else None)
    if not isinstance(ax, Axes) or (ax.name == "3d") != in_space:
        wanted = 'made with projection="3d", since the model is in space' if in_space else "Matplotlib's plane Axes"
        raise fk.ModelError(f"{item}: ax must be {wanted}, not {ax!r}")
    return ax


def instant(item: str, results: object, step: object) -> fk.State | fk.Post:
    """A State, or one row of a Post."""
    if isinstance(results, fk.Post):
        return results.rows(integer(-len(results), len(results) - 1)(f"{item}: step", step))
    if not isinstance(results, fk.State):
        raise fk.ModelError(f"{item} needs a State or a Post, not {results!r}")
    if results.is_stale:
        raise fk.ModelError(f"{item}: the model has changed since this state was made; call state.rebase(model)")
    if integer(-(2**62), 2**62)(f"{item}: step", step) not in (0, -1):
        raise fk.ModelError(f"{item}: a State has no step {step}; give the Post of the run")
    return results


def only_row(results: fk.State | fk.Post, values: Any) -> Any:
    return values[0] if isinstance(results, fk.Post) else values


def figures(value: float) -> str:
    """Three or more digits, and no exponent where an engineer would write none."""
    return (f"{value:,.0f}" if 1000 <= abs(value) < 1e7 else f"{value + 0.0:.3g}").replace("-", "\N{MINUS SIGN}")


def plain(name: object) -> str:
    """Matplotlib would read what lies between two dollar signs as a formula."""
    return str(name).replace("$", r"\$")
