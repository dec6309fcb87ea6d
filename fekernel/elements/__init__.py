"""Elements, in their basic system. `Model.add_element` gives one a place and a geometry."""

from fekernel.elements._biaxial import BiaxialHingeBeam
from fekernel.elements._calibration import HingeCalibration, calibrate_hinges
from fekernel.elements._custom import Custom
from fekernel.elements._distributed import DisplacementBeam, ForceBeam, ForceTruss
from fekernel.elements._elastic import ElasticBeam
from fekernel.elements._elastica import ElasticaBeam
from fekernel.elements._element import Element
from fekernel.elements._hinged import OneComponentBeam, PlasticBeam, SpringBeam, TwoComponentBeam
from fekernel.elements._spring import Spring
from fekernel.elements._tapered import TaperedBeam
from fekernel.elements._thin_walled import ThinWalledBeam
from fekernel.elements._traits import Guard, Traits, YieldPoint
from fekernel.elements._truss import Truss
from fekernel.elements._zero_length_section import ZeroLengthSection

__all__ = [
    "BiaxialHingeBeam",
    "Custom",
    "DisplacementBeam",
    "ElasticBeam",
    "ElasticaBeam",
    "Element",
    "ForceBeam",
    "ForceTruss",
    "Guard",
    "HingeCalibration",
    "OneComponentBeam",
    "PlasticBeam",
    "Spring",
    "SpringBeam",
    "TaperedBeam",
    "ThinWalledBeam",
    "Traits",
    "Truss",
    "TwoComponentBeam",
    "YieldPoint",
    "ZeroLengthSection",
    "calibrate_hinges",
]
