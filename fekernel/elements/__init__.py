"""Elements, in their basic system. `Model.add_element` gives one a place and a geometry."""

from fekernel.elements._biaxial import BiaxialHingeBeam
from fekernel.elements._calibration import HingeCalibration, calibrate_hinges
from fekernel.elements._custom import Custom
from fekernel.elements._elastic import ElasticBeam, TaperedBeam
from fekernel.elements._element import Element, Spring, Truss
from fekernel.elements._hinged import OneComponentBeam, PlasticBeam, SpringBeam, TwoComponentBeam
from fekernel.elements._stations import DisplacementBeam, ElasticaBeam, ForceBeam, ForceTruss, ZeroLengthSection
from fekernel.elements._thin_walled import ThinWalledBeam

__all__ = [
    "BiaxialHingeBeam",
    "Custom",
    "DisplacementBeam",
    "ElasticBeam",
    "ElasticaBeam",
    "Element",
    "ForceBeam",
    "ForceTruss",
    "HingeCalibration",
    "OneComponentBeam",
    "PlasticBeam",
    "Spring",
    "SpringBeam",
    "TaperedBeam",
    "ThinWalledBeam",
    "Truss",
    "TwoComponentBeam",
    "ZeroLengthSection",
    "calibrate_hinges",
]
