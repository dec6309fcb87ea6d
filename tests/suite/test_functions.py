"""A folder notices other code and other variables, and is not misled by comments, logs or caches."""

import shutil
import sys
from importlib import import_module
from types import ModuleType

import pytest
from files import release_0_1 as old
from files.test_release_0_1 import Counting, from_folder

import fekernel as fk
from fekernel._keys import _reach

IMPORTS = """
import collections, dataclasses, enum, functools, logging, math, threading, types, typing
import numpy as np
import fekernel as fk
"""


@pytest.fixture
def script(tmp_path, monkeypatch):
    """Loads a source as the user's script, from a file or as typed at a prompt, and gives its `task`."""

    def load(source, has_file=True):
        path = tmp_path / "script.py"
        path.write_text(IMPORTS + source)
        module = ModuleType("script")
        monkeypatch.setitem(sys.modules, "script", module)
        exec(compile(IMPORTS + source, str(path) if has_file else "<stdin>", "exec"), vars(module))
        return module.task

    return load


@pytest.fixture
def runs(tmp_path):
    """Runs a suite in one folder, and gives the number of runs that were made."""

    def count(task, cases=(1, 2), **options):
        with Counting(1) as executor:
            assert not fk.suite.run(task, cases, folder=tmp_path / "kept", executor=executor, **options).failures
        return executor.runs

    return count


# In each, @@ is first 2 and then 3. The second item is what the message names.
EDITS = {
    "lambda": ("task = lambda x: @@ * x", "the function"),
    "one of two lambdas": ("both = {2: lambda x: x, 3: lambda x: -x}\ntask = both[@@]", "the function"),
    "body": ("def task(x):\n    return x + @@", "the function"),
    "inner function": ("def task(x):\n    return sum((lambda y: y * @@)(n) for n in range(x))", "the function"),
    "global": ("FY = @@\ndef task(x):\n    return FY * x", "FY"),
    "global list": ("FY = [1, @@]\ndef task(x):\n    return FY[1]", "FY"),
    "global dict": ("P = {'fy': @@}\ndef task(x):\n    out = {}\n    out['a'] = P['fy']\n    return out", "P"),
    "global array": ("P = np.array([2e11, 1e-6 * @@])\ndef task(x):\n    return np.append(P, x)", "P"),
    "copied": ("P = {'a': [@@]}\ndef task(x):\n    return P['a'].copy().pop()", "P"),
    "new attribute": ("S = types.SimpleNamespace(**{'n@@': 1})\ntask = lambda x: len(vars(S))", "the attributes of S"),
    "material": ("STEEL = fk.materials.Elastic(@@)\ntask = lambda x: STEEL.E", "STEEL"),
    "loading": ("L = fk.Loading().nodal(1, fx=@@)\ntask = lambda x: len(L.copy().add(L).loads)", "L"),
    "helper": ("def build():\n    return @@\ndef task(x):\n    return build()", "build"),
    "helper's global": ("FY = @@\ndef a(n):\n    return a(n - 1) if n else FY\ntask = lambda x: a(x)", "FY"),
    "other helper": ("def a(): return 1\ndef b(): return 2\nf = {2: a, 3: b}[@@]\ntask = lambda x: f()", "f"),
    "library function": ("f = {2: np.sin, 3: np.cos}[@@]\ntask = lambda x: f(x)", "f"),
    "cached helper": ("@functools.cache\ndef build():\n    return @@\ntask = lambda x: build()", "build"),
    "table of functions": ("F = {'a': lambda: @@}\ntask = lambda x: F['a']()", "F"),
    "default": ("def task(x, fy=@@):\n    return fy", "fy"),
    "closure": ("def make(p):\n    return lambda x: p[0]\ntask = make([@@])", "p"),
    "partial": ("def f(x, fy):\n    return fy\ntask = functools.partial(f, fy=@@)", "the function.fy"),
    "namespace": ("S = types.SimpleNamespace(fy=@@)\ntask = lambda x: S.fy", "S.fy"),
    "class attribute": ("class S:\n    fy = @@\ntask = lambda x: S.fy", "S.fy"),
    "enum": ("class S(enum.Enum):\n    A = @@\ntask = lambda x: S.A.value", "S.A"),
    "named tuple": ("class S(typing.NamedTuple):\n    fy: int = @@\ntask = lambda x: S().fy", "S.*"),
    "dataclass": ("@dataclasses.dataclass\nclass S:\n    fy: int = @@\ntask = lambda x: S().fy", "S.fy"),
    "method": ("class S:\n    def f(self):\n        return @@\ntask = lambda x: S().f()", "S.f"),
    "property": ("class S:\n    @property\n    def f(self):\n        return @@\ns = S()\ntask = lambda x: s.f", "S.f"),
    "beside a log": (
        "class S:\n    def __init__(self, fy):\n        self.fy, self.log, self.n = fy, [], 0\n"
        "    def __call__(self, x):\n        self.log.append(x)\n        self.n += 1\n        return self.fy\n"
        "task = S(@@)",
        "the function.fy",
    ),
}


@pytest.mark.parametrize("has_file", [True, False])
@pytest.mark.parametrize("name", EDITS)
def test_an_edit_is_refused_unless_the_results_are_to_be_kept(name, has_file, script, runs):
    source, what = EDITS[name]
    assert runs(script(source.replace("@@", "2"), has_file)) == 2
    assert runs(script("# A comment\n\n" + source.replace("@@", "2"), has_file)) == 0
    edited = script(source.replace("@@", "3"), has_file)
    with pytest.raises(fk.ModelError, match=f": {what} has changed.*keep_results=True"):
        runs(edited)
    assert runs(edited, (1, 2, 3), keep_results=True) == 1
    with pytest.raises(fk.ModelError, match="its case"):
        runs(edited, (1, 5), keep_results=True)


@pytest.mark.parametrize("has_file", [True, False])
def test_layout_docstrings_and_unused_code_do_not_matter(has_file, script, runs):
    runs(script("UNUSED = 1\ndef task(x):\n    if x in {1, 'a', 'b'}: return max(x, 2)\n    return 3", has_file))
    laid_out = (
        "UNUSED = 2\ndef renamed(x: int) -> int:\n    '''Words.'''\n    if x in {1, 'a', 'b'}:\n        # why\n"
        "        return max(\n            x,\n            2,\n        )\n\n    return 3\ntask = renamed"
    )
    assert runs(script(laid_out, has_file)) == 0


LOGS = {
    "list": "LOG = []\ndef task(x):\n    LOG.append(x)\n    return x",
    "only at times": "LOG = []\ndef task(x):\n    if x == 2:\n        LOG.append(x)\n    return x",
    "dict": "C = {}\ndef task(x):\n    if x not in C:\n        C[x] = x\n    return C[x]",
    "nested": "C = collections.defaultdict(list)\ndef task(x):\n    C['a'].append(x)\n    return x",
    "array": "A = np.zeros(5)\ndef task(x):\n    A[x] += 1\n    return x",
    "through a helper": "LOG = []\ndef note(to, x):\n    to += [x]\ndef task(x):\n    note(LOG, x)\n    return x",
    "counter": "N = 0\ndef task(x):\n    global N\n    N += 1\n    return x",
    "nonlocal": "def make():\n    n = 0\n    def f(x):\n        nonlocal n\n        n += 1\n        return x\n"
    "    return f\ntask = make()",
    "default": "def task(x, cache={}):\n    return cache.setdefault(x, x)",
    "partial": "def f(x, log):\n    log.append(x)\n    return x\ntask = functools.partial(f, log=[])",
    "bound append": "note = [].append\ndef task(x):\n    note(x)\n    return x",
    "method": "class S:\n    def __init__(self):\n        self.n = 0\n    def f(self, x):\n        self.n += 1\n"
    "        self.last = x\n        return x\ntask = S().f",
    "tools": "L, G, R = threading.Lock(), logging.getLogger('a'), np.random.default_rng()\n"
    "def task(x):\n    with L:\n        G.debug(R.random())\n    return x",
}


@pytest.mark.parametrize("name", LOGS)
def test_a_task_that_keeps_a_log_or_a_cache_resumes(name, script, runs):
    task = script(LOGS[name])
    assert runs(task) == 2
    assert runs(task, (1, 2, 3)) == 1
    assert runs(script(LOGS[name]), (1, 2, 3)) == 0


def test_a_module_of_the_users_is_followed(script, runs, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "my_frames.py").write_text("FY, UNUSED = 50, 1\ndef build():\n    return FY")
    monkeypatch.setitem(sys.modules, "my_frames", module := import_module("my_frames"))
    task = script("import my_frames\ntask = lambda x: my_frames.build()")
    runs(task)
    module.UNUSED = 2
    assert runs(task) == 0
    module.FY = 60
    with pytest.raises(fk.ModelError, match="FY has changed"):
        runs(task)


def test_a_function_in_a_case_is_compared(runs):
    runs(callable, [fk.Loading().nodal(1, fx=1, history=lambda time: time)])
    with pytest.raises(fk.ModelError, match="a function in the input has changed"):
        runs(callable, [fk.Loading().nodal(1, fx=1, history=lambda time: time**2)])


def test_a_file_that_is_edited_after_it_was_loaded_does_not_stand_for_the_code(script, runs):
    first = script("task = lambda x: 2 * x")
    second = script("task = lambda x: 30 * x")
    runs(first)
    with pytest.raises(fk.ModelError, match="has changed"):
        runs(second)


def test_another_python_compares_the_source_or_warns(script, runs, tmp_path, monkeypatch):
    def in_another_python(task):
        with monkeypatch.context() as patch:
            patch.setattr(_reach, "MAGIC_NUMBER", b"next")
            patch.setattr(_reach, "bytecode_hash", lambda code: "other")
            return runs(task)

    runs(script("task = lambda x: 2 * x"))
    assert in_another_python(script("task = lambda x: 2 * x")) == 0
    with pytest.raises(fk.ModelError, match="has changed"):
        in_another_python(script("task = lambda x: 30 * x"))
    with pytest.warns(fk.AnalysisWarning, match="function cannot be compared") as caught:
        assert in_another_python(script("task = lambda x: 2 * x", has_file=False)) == 0
    assert len(caught) == 1


@pytest.mark.parametrize(("suite", "option"), [(old.peaks, "measure"), (old.capacities, "demand")])
def test_a_measure_and_a_demand_are_compared(suite, option, tmp_path):
    suite(folder=tmp_path / suite.__name__, **{option: lambda post: len(post) * 1e-6})
    other = {option: lambda post: len(post) * 2e-6}
    with pytest.raises(fk.ModelError, match="the function has changed"):
        from_folder(suite, tmp_path, **other)
    from_folder(suite, tmp_path, keep_results=True, **other)


def test_a_folder_of_release_0_1_warns_once_that_its_function_cannot_be_compared(tmp_path):
    folder = shutil.copytree(old.FOLDER, tmp_path / "copy")
    with pytest.warns(fk.AnalysisWarning, match="2 stored results.*function cannot be compared") as caught:
        from_folder(old.variants, folder)
    assert len(caught) == 1
    from_folder(old.variants, folder, keep_results=True)
