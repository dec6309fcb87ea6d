"""A fast finite element kernel for the nonlinear analysis of frames."""

from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING

try:
    from fekernel.core import owner as _owner  # noqa: F401
except ImportError as error:
    raise ImportError(
        "fekernel's kernel is not built for this Python. In the checkout, run `make build`, which makes .venv, "
        "or `python -m pip install -e .` in an environment of your own."
    ) from error

from fekernel import elements, materials, sections
from fekernel._base._quadrature import hinge_radau, quadrature
from fekernel._base._threads import threads
from fekernel._builders._buildings import Building, moment_frame, shear_building, storey_spring
from fekernel._builders._imperfections import imperfect, leaning
from fekernel._loads._terms import Load
from fekernel._members._geometry import Geometry
from fekernel._results._diagram import Diagram, SpaceDiagram
from fekernel._results._output import Output
from fekernel._stepping._checkpoint import Checkpoint
from fekernel._stepping._controls import (
    ArcLength,
    Bergan,
    ConstantWork,
    Control,
    DisplacementControl,
    LoadControl,
    MinimumNorm,
    SphericalArcLength,
)
from fekernel.analysis._buckling import Buckling, buckling
from fekernel.analysis._damping import Caughey, Damping, ModalDamping, Rayleigh
from fekernel.analysis._ductility import MemberDuctility, ductility_measures, member_ductility
from fekernel.analysis._estimates import alignment_chart, merchant_rankine, stiffness_ratio, storey_magnifier
from fekernel.analysis._events import Event, Events, event_to_event
from fekernel.analysis._integrators import HHT, TRBDF2, CentralDifference, GeneralisedAlpha, Integrator, Newmark
from fekernel.analysis._interaction import Interaction, concrete_interaction, plastic_interaction, reduced_moment
from fekernel.analysis._limit import Collapse, Hinge, limit_load
from fekernel.analysis._modes import Modes, modes
from fekernel.analysis._section import (
    BiaxialResponse,
    SectionResponse,
    moment_curvature,
    section_deformations,
    section_forces,
)
from fekernel.analysis._sensitivity import Sensitivity, sensitivity
from fekernel.analysis._spectrum import Spectrum, SpectrumResponse, response_spectrum, spectrum_analysis
from fekernel.analysis._static import static
from fekernel.analysis._stepper import Stepper
from fekernel.analysis._storeys import Storeys, storeys
from fekernel.analysis._transient import transient
from fekernel.errors import AnalysisWarning, ConvergenceError, Error, MechanismError, ModelError, RecordError
from fekernel.loading import Loading
from fekernel.model import Chain, Constraint, Member, Model
from fekernel.post import Energy, Envelope, Post
from fekernel.records import Record, read_record
from fekernel.sections._surface import Surface, plastic_surface
from fekernel.solstrat import Iterations, SolStrat
from fekernel.state import State

if TYPE_CHECKING:
    from fekernel import design, suite, testing
    from fekernel import plot as plot


def get_include() -> str:
    """The folder of fekernel.h, and of the headers that the .pxd files need. Those are in its parent."""
    return str(Path(__file__).with_name("core") / "include")


def __getattr__(name: str) -> ModuleType:
    """The outer ring is loaded when it is first asked for."""
    if name in ("design", "plot", "suite", "testing"):
        return import_module(f"fekernel.{name}")
    raise AttributeError(f"module 'fekernel' has no attribute {name!r}")


def __dir__() -> list[str]:
    """`plot` is not in `__all__`, since to load it takes an extra."""
    return [*__all__, "__version__", *["plot"] * bool(find_spec("matplotlib"))]


__version__ = "0.1.0"

__all__ = [
    "HHT",
    "TRBDF2",
    "AnalysisWarning",
    "ArcLength",
    "Bergan",
    "BiaxialResponse",
    "Buckling",
    "Building",
    "Caughey",
    "CentralDifference",
    "Chain",
    "Checkpoint",
    "Collapse",
    "ConstantWork",
    "Constraint",
    "Control",
    "ConvergenceError",
    "Damping",
    "Diagram",
    "DisplacementControl",
    "Energy",
    "Envelope",
    "Error",
    "Event",
    "Events",
    "GeneralisedAlpha",
    "Geometry",
    "Hinge",
    "Integrator",
    "Interaction",
    "Iterations",
    "Load",
    "LoadControl",
    "Loading",
    "MechanismError",
    "Member",
    "MemberDuctility",
    "MinimumNorm",
    "ModalDamping",
    "Model",
    "ModelError",
    "Modes",
    "Newmark",
    "Output",
    "Post",
    "Rayleigh",
    "Record",
    "RecordError",
    "SectionResponse",
    "Sensitivity",
    "SolStrat",
    "SpaceDiagram",
    "Spectrum",
    "SpectrumResponse",
    "SphericalArcLength",
    "State",
    "Stepper",
    "Storeys",
    "Surface",
    "alignment_chart",
    "buckling",
    "concrete_interaction",
    "design",
    "ductility_measures",
    "elements",
    "event_to_event",
    "get_include",
    "hinge_radau",
    "imperfect",
    "leaning",
    "limit_load",
    "materials",
    "member_ductility",
    "merchant_rankine",
    "modes",
    "moment_curvature",
    "moment_frame",
    "plastic_interaction",
    "plastic_surface",
    "quadrature",
    "read_record",
    "reduced_moment",
    "response_spectrum",
    "section_deformations",
    "section_forces",
    "sections",
    "sensitivity",
    "shear_building",
    "spectrum_analysis",
    "static",
    "stiffness_ratio",
    "storey_magnifier",
    "storey_spring",
    "storeys",
    "suite",
    "testing",
    "threads",
    "transient",
]
