"""The stubs say what the compiled modules have. mypy's stubtest cannot see the parameters of a __cinit__."""

import ast
import enum
import re
from importlib import import_module
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
CORE = ROOT / "fekernel/core"
STUBS = sorted(path.relative_to(CORE).with_suffix("") for path in CORE.rglob("*.pyi"))


def source_of(module):
    """A folder of laws is one module."""
    path = ROOT / "pyx" / module
    return "\n".join(file.read_text() for file in (path.glob("*.pyx") if path.is_dir() else [path.with_suffix(".pyx")]))


def declared(node):
    """What a module or a class of a stub declares, by name."""
    found = {}
    for each in node.body:
        if isinstance(each, ast.ClassDef | ast.FunctionDef):
            found[each.name] = each
        elif isinstance(each, ast.AnnAssign):
            found[each.target.id] = each
        elif isinstance(each, ast.Assign):
            found[each.targets[0].id] = each
    return found


def is_for_typing_only(node):
    return isinstance(node, ast.ClassDef) and any(ast.unparse(base) == "TypedDict" for base in node.bases)


def parameters_in_source(text, function, indent):
    """The names of the named parameters, each with whether it has a default; None if there is no such def."""
    found = re.search(rf"^{indent}(?:def|cpdef [\w ]*?) {function}\((.*?)\)[\w ?-]*:( +#.*)?$", text, re.M | re.S)
    if not found:
        return None
    flat = re.sub(r"\[[^\]]*\]|\([^)]*\)| not None", "", found[1])
    words = [each.strip() for each in flat.split(",") if each.strip() and "*" not in each]
    return [(each.split("=")[0].split()[-1], "=" in each) for each in words]


def parameters_in_stub(function):
    names = [each.arg for each in function.args.args]
    required = len(names) - len(function.args.defaults)
    return [(name, place >= required) for place, name in enumerate(names)]


def test_every_source_file_is_in_a_module_with_a_stub():
    for path in (ROOT / "pyx").rglob("*.pyx"):
        name = path.relative_to(ROOT / "pyx")
        assert name.with_suffix("") in STUBS or name.parent in STUBS, name


@pytest.mark.parametrize("name", STUBS, ids=str)
def test_a_stub_has_the_names_of_its_module(name):
    module = import_module(".".join(("fekernel.core", *name.parts)))
    stub = declared(ast.parse((CORE / name).with_suffix(".pyi").read_text()))
    stub = {key: node for key, node in stub.items() if not is_for_typing_only(node)}
    own = {key for key, each in vars(module).items() if getattr(each, "__module__", None) == module.__name__}
    own = {key for key in own if not key.startswith("_") and not isinstance(getattr(module, key), enum.Enum)}
    assert own <= set(stub)
    for key, node in stub.items():
        compiled = getattr(module, key)
        if not isinstance(node, ast.ClassDef):
            continue
        assert {ast.unparse(base) for base in node.bases} <= {"IntEnum", *(each.__name__ for each in compiled.__mro__)}
        assert not [member for member in declared(node) if not hasattr(compiled, member)], key
        present = compiled.__members__ if issubclass(compiled, enum.Enum) else vars(compiled)
        own_members = {
            member for member in present if not (member.startswith("_") or hasattr(compiled.__base__, member))
        }
        assert own_members <= set(declared(node)), key


@pytest.mark.parametrize("name", STUBS, ids=str)
def test_a_stub_has_the_parameters_of_its_source(name):
    text = source_of(name)
    for key, node in declared(ast.parse((CORE / name).with_suffix(".pyi").read_text())).items():
        if isinstance(node, ast.FunctionDef):
            assert parameters_in_stub(node) == parameters_in_source(text, key, ""), key
        elif isinstance(node, ast.ClassDef) and (body := re.search(rf"^cdef class {key}\b.*(\n( .*)?)*", text, re.M)):
            for method, function in declared(node).items():
                if not isinstance(function, ast.FunctionDef) or function.decorator_list:
                    continue
                expected = parameters_in_source(body[0], "__cinit__" if method == "__init__" else method, "    ")
                if expected is not None:  # otherwise it is inherited
                    # Every __cinit__ of a chain gets all arguments, so one may take only the first few.
                    assert parameters_in_stub(function)[: len(expected)] == expected, f"{key}.{method}"
