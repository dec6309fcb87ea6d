"""The public interface is kept for good, and all of it is documented."""

import functools
import inspect
import re
from pathlib import Path

import pytest
from interface.listing import EXPORTED, MODULES, documented, fields, is_returned, lines, ours, parameters, public

import fekernel as fk

RECORDED = set(Path(__file__).with_name("public.txt").read_text().splitlines())
PUBLIC = dict(public())


def test_nothing_has_left_or_changed():
    assert not RECORDED - set(lines()), "only a new optional parameter, after the others, may change a line"


def test_nothing_is_public_by_accident():
    assert not set(lines()) - RECORDED, "if these are meant to be kept for good, record them; see listing.py"


def test_the_reference_lists_the_public_names():
    table = re.findall(r"^\|.*", (Path(__file__).parents[2] / "docs/reference.md").read_text(), re.MULTILINE)
    listed = set(MODULES[:-1]) - {fk.materials, fk.elements}  # the manual's build lists those two
    names = {name for module in listed for name in module.__all__}
    assert set(re.findall(r"`(\w+)`", "".join(table))) - {"fekernel", "plot"} == names


def gaps(name, thing):
    if not (vars(thing).get("__doc__") if inspect.isclass(thing) else inspect.getdoc(thing)):
        yield "it has no docstring"
    if not callable(thing) or isinstance(thing, functools.cached_property) or name.startswith("fekernel.opensees"):
        return  # a command's docstring gives its words in OpenSeesPy's order
    own, named = documented(thing, "Args"), {each.name for each in parameters(thing)}
    bases = [base for base in ours(thing) if base.__name__ in EXPORTED] if inspect.isclass(thing) else [thing]
    if is_returned(thing):
        attributes = {each for base in bases for each in documented(base, "Attributes")}
        yield from (f"{each} is not under Attributes" for each in fields(thing) if each not in attributes)
    else:
        inherited = {each for base in bases for each in documented(base, "Args")}
        yield from (f"{each} is not under Args" for each in named - inherited)
        yield from (f"{each} is no parameter" for each in own if each not in named)


@pytest.mark.parametrize("module", MODULES, ids=lambda module: module.__name__)
def test_every_name_has_a_docstring_with_its_parameters(module):
    own = {
        name: PUBLIC[name]
        for name in PUBLIC
        if name.removeprefix(f"{module.__name__}.").split(".")[0] in module.__all__
    }
    assert own
    missing = [f"{name}: {gap}" for name, thing in own.items() for gap in gaps(name, thing)]
    assert not missing, "\n".join(missing)
