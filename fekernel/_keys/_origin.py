"""Whether a function, a class or a module is the user's own, or belongs to Python or to an installed package."""

import sys
import sysconfig
from functools import cache
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any

from fekernel._keys._fields import is_ours


@cache
def _is_installed(file: str) -> bool:
    path = Path(file)
    is_in_packages = not {"site-packages", "dist-packages"}.isdisjoint(path.parts)
    return is_in_packages or file.startswith("<frozen") or path.is_relative_to(sysconfig.get_path("stdlib"))


def _is_users_module(name: str) -> bool:
    if name.partition(".")[0] in ("fekernel", *sys.builtin_module_names):
        return False
    return not _is_installed(getattr(sys.modules.get(name), "__file__", None) or "")


def is_users(thing: Any) -> bool:
    if isinstance(thing, FunctionType):
        code = thing.__code__
        is_generated = "__create_fn__" in code.co_qualname or "_tuple_new" in thing.__globals__  # dataclass, namedtuple
        return not (is_generated or _is_installed(code.co_filename) or _is_in_fekernel(thing))
    if isinstance(thing, ModuleType):
        return _is_users_module(thing.__name__)
    return isinstance(thing, type) and not is_ours(thing) and _is_users_module(thing.__module__)


def _is_in_fekernel(function: FunctionType) -> bool:
    """By its globals, since `functools.wraps` copies the module of another function."""
    return str(function.__globals__.get("__name__")).partition(".")[0] == "fekernel"
