"""OpenSeesPy's commands for frames, on fekernel: `import fekernel.opensees as ops`.

The functions of this module share one model, as OpenSeesPy's do. Each `OpenSees()` object has its own.
It is a translation onto the public interface, and has no mechanics of its own.
"""

import sys
from types import ModuleType
from typing import Any

from fekernel.opensees._analysis import COMMANDS, OpenSees
from fekernel.opensees._arguments import OpenSeesError, UnsupportedCommand

_shared = OpenSees()
globals().update({name: getattr(_shared, name) for name in COMMANDS})


def stand_in() -> None:
    """Make `import openseespy.opensees` give this module from now on, for opsvis and unedited scripts."""
    package = ModuleType("openseespy")
    package.__dict__.update(opensees=sys.modules[__name__], __path__=[])
    sys.modules.update({"openseespy": package, "openseespy.opensees": sys.modules[__name__]})


def __getattr__(name: str) -> Any:
    raise UnsupportedCommand(name, COMMANDS)


__all__ = ["OpenSees", "OpenSeesError", "stand_in"]
__all__.extend(COMMANDS)
