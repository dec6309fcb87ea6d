"""OpenSeesPy's commands for frames, on fekernel: `import fekernel.opensees as ops`.

The functions of this module share one model, as OpenSeesPy's do. Each `OpenSees()` object has its own.
It is a translation onto the public interface, and has no mechanics of its own.

Most commands take a flat list of words, and no keywords. A number may be given as a string. In the calls that are
shown, what stands in square brackets may be left out. So may an option, which begins with a dash, unless the command
cannot do without it. Tags are integers. Dofs, modes and the sections along an element count from 1.
"""

import sys
from types import ModuleType
from typing import Any

from fekernel.opensees._arguments import OpenSeesError, UnsupportedCommand
from fekernel.opensees._commands import COMMANDS
from fekernel.opensees._interface import OpenSees
from fekernel.opensees._registration import Words

_shared = OpenSees()
globals().update({name: getattr(_shared, name) for name in COMMANDS})
register_material = _shared.register_material
register_element = _shared.register_element


def stand_in() -> None:
    """Make `import openseespy.opensees` give this module from now on, for opsvis and unedited scripts."""
    package = ModuleType("openseespy")
    package.__dict__.update(opensees=sys.modules[__name__], __path__=[])
    sys.modules.update({"openseespy": package, "openseespy.opensees": sys.modules[__name__]})


def __getattr__(name: str) -> Any:
    raise UnsupportedCommand(name, COMMANDS)


__all__ = ["OpenSees", "OpenSeesError", "Words", "register_element", "register_material", "stand_in"]
__all__.extend(sorted(COMMANDS))
