"""No arguments crash the interpreter, hang or exhaust memory, in the call or when its result is used."""

import ast
import atexit
import contextlib
import functools
import inspect
import tempfile
from random import Random

import pytest
from base.calls import GROUPS, ODD, PRODUCTS
from base.sandbox import SHARED, Fixtures, Sandbox
from hypothesis import given, settings
from hypothesis import strategies as st

import fekernel as fk
from fekernel import opensees

CALLS = [call for group in GROUPS.values() for call in group]
FIXTURES, FOLDER = Fixtures(), tempfile.TemporaryDirectory()
atexit.register(FOLDER.cleanup)


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    sandbox = Sandbox(tmp_path_factory.mktemp("sandbox"))
    yield sandbox
    sandbox.close()


def callee(source):
    with contextlib.chdir(FOLDER.name):  # some fixtures write files
        return eval(ast.unparse(ast.parse(source, mode="eval").body.func), dict(SHARED), FIXTURES)


def parts(node):
    """An argument, and all that is nested in it."""
    yield node
    for part in getattr(node, "elts", None) or getattr(node, "values", []):
        yield from parts(part)


@functools.cache
def places(source):
    """Where an odd value may go: the span of text that it replaces, and what precedes it."""
    call = ast.parse(source, mode="eval").body
    given = [*call.args, *(keyword.value for keyword in call.keywords)]
    found = [(part.col_offset, part.end_col_offset, "") for argument in given for part in parts(argument)]
    named, end = {keyword.arg for keyword in call.keywords}, len(source) - 1
    for position, (name, parameter) in enumerate(inspect.signature(callee(source)).parameters.items()):
        left_out = name not in named and (position >= len(call.args) or parameter.kind is parameter.KEYWORD_ONLY)
        if left_out and parameter.default is not parameter.empty:
            found.append((end, end, f"{', ' * bool(given)}{name}="))
    return found


def spoil(source, changes):
    """Of two places that overlap, only the later is used."""
    limit, text = len(source), source
    for (start, end, prefix), value in sorted(changes, reverse=True):
        if end <= limit:
            comma = ", " if start == end and text[end] not in ",)" else ""
            text, limit = text[:start] + prefix + value + comma + text[end:], start
    return text


@st.composite
def odd_calls(draw, calls):
    # Hypothesis favours the start of a list, which a seeded generator does not.
    random = draw(st.randoms(use_true_random=True))
    source = random.choice([call for call in calls if places(call)])
    chosen = random.sample(places(source), min(random.choice([1, 1, 2]), len(places(source))))
    return spoil(source, [(place, random.choice(ODD)) for place in chosen])


def check(run, source):
    outcome, detail = run(source)
    assert outcome in ("accepted", "refused"), f"{source}: {outcome}\n{detail}"


def test_every_public_name_has_a_call():
    called = [callee(call) for call in CALLS] + [eval(name, dict(SHARED)) for name in PRODUCTS]
    called = {getattr(each, "__func__", each) for each in called}
    modules = fk, fk.materials, fk.sections, fk.elements, fk.design, opensees
    public = [getattr(module, name) for module in modules for name in module.__all__]
    for kind in fk.Model, fk.Loading, fk.State, fk.Post, fk.Stepper:
        public += [getattr(kind, name) for name in dir(kind) if not name.startswith("_")]
    assert [each for each in public if callable(each) and getattr(each, "__func__", each) not in called] == []


def test_the_calls_are_valid_until_they_are_spoilt(run):
    calls = CALLS if settings().max_examples > 20 else CALLS[::15]  # all of them in a longer run
    outcomes = {call: run(call, then_use=False) for call in calls}
    assert {call: detail for call, (outcome, detail) in outcomes.items() if outcome != "accepted"} == {}


@pytest.mark.parametrize("group", GROUPS)
@given(data=st.data())
def test_odd_arguments(run, group, data):
    check(run, data.draw(odd_calls(GROUPS[group])))


UNCHECKED = pytest.mark.xfail(strict=True, raises=AssertionError, reason="its constructor raises an AttributeError")


@pytest.mark.parametrize(
    "name",
    [
        pytest.param(name, marks=UNCHECKED) if name in ("fk.Buckling", "fk.Modes", "fk.Stepper") else name
        for name in PRODUCTS
    ],
)
def test_results_made_by_hand_are_accepted_or_refused(run, name):
    kind = eval(name, dict(SHARED))
    count = 1 if issubclass(kind, Exception) else len(inspect.signature(kind).parameters)
    random = Random(name)
    for _ in range(settings().max_examples // 10):
        source = f"{name}({', '.join(random.choices(ODD, k=count))})"
        outcome, detail = run(source)
        if outcome in ("crash", "hang", "memory"):  # which the mark does not excuse
            pytest.fail(f"{source}: {outcome}\n{detail}")
        assert outcome in ("accepted", "refused"), f"{source}: {outcome}\n{detail}"


RAGGED = "[np.ones((2, 2)), np.ones((2, 3))]"


@pytest.mark.parametrize(
    "source",
    [
        f"M.Hysteretic({RAGGED})",
        f"S.Plates(steel, {RAGGED})",
        f"S.torsional_rigidity({RAGGED}, 1, 1)",
        f"E.ForceBeam(section, rule={RAGGED})",
        f"fk.plastic_surface(section, 4).demand({RAGGED})",
        f"fk.event_to_event(hinged, loading, {RAGGED})",
        f"fk.section_forces(section, {RAGGED})",
        "ops.load(2, [1, [2, 3]])",
        "E.ForceBeam(section, np.zeros(0), ([0, 1], [0.5, 0.5]))",
        "E.ForceBeam([section, section], np.ones((2, 2)))",
        "E.ForceTruss(steel, 1, np.ones((2, 2)), ([0, 1], [0.5, 0.5]))",
        "S.aisc('W14X90', steel, inch=1e100)",
        "D.Catalogue.aisc('W', inch=1e100)",
        "D.Problem(build, {'I': D.Length(1)}, loading, [D.Displacement('B', 'ux', 0.02)])",
        "S.Plates(steel, [(0, 0, -1e100, 0, 0.1), (1, 0, 1, 1, 0.1)], G=80, along=2)",
        "space.add_member('new', beam, 'A', 'C', 2, bow_y=1e100)",
    ],
)
def test_calls_that_have_found_faults(run, source):
    check(run, source)
