"""Pictures of models and results, on Matplotlib. It needs the extra `plot`.

Each function draws on the axes `ax`, or on a new figure, and returns the axes. Those of a space model must be made
with `projection="3d"`. A model on a line is drawn upright with its motion sideways, as a shear building is.
"""

from fekernel._base._checks import optional_module

optional_module("matplotlib", "fekernel.plot", "plot")

from fekernel.plot._curves import (
    drift_profile,
    fragility,
    hysteresis,
    incremental,
    interaction,
    load_displacement,
    moment_curvature,
    record,
    spectrum,
    time_history,
)
from fekernel.plot._deformed import animation, deformed, mode
from fekernel.plot._diagrams import diagram
from fekernel.plot._hinges import hinges, mechanism
from fekernel.plot._model import model
from fekernel.plot._section import section

__all__ = [
    "animation",
    "deformed",
    "diagram",
    "drift_profile",
    "fragility",
    "hinges",
    "hysteresis",
    "incremental",
    "interaction",
    "load_displacement",
    "mechanism",
    "mode",
    "model",
    "moment_curvature",
    "record",
    "section",
    "spectrum",
    "time_history",
]
