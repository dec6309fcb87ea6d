"""The class OpenSees, the module and the command line."""

import copy
import pickle
import pydoc
import subprocess
import sys
from pathlib import Path

import pytest
from opensees import stub
from opensees.specimens import cantilever, corner, oscillator

import fekernel as fk
from fekernel import opensees
from fekernel.opensees import OpenSees
from fekernel.opensees._commands import COMMANDS
from fekernel.opensees._table import Types


def test_a_script_goes_on_natively():
    model, state = cantilever().native()
    with pytest.warns(fk.AnalysisWarning, match="too high"):
        factor = fk.buckling(state, fk.Loading().nodal(2, fx=-1)).factors[0]
    assert factor == pytest.approx(3 * 2e4 / 6**2)  # with the chord alone, P / L = 3 EI / L^3
    assert list(model.nodes) == [1, 2]


def test_objects_are_independent_of_each_other_and_of_the_module():
    first, second = cantilever(), cantilever()
    first.load(2, 0, 10, 0)
    second.load(2, 0, -20, 0)
    for ops in (first, second, first):
        ops.analyze(1)
        opensees.wipe()
    assert (first.nodeDisp(2, 2), second.nodeDisp(2, 2)) == pytest.approx((0.072, -0.072))


def test_a_script_runs_unedited(tmp_path):
    (tmp_path / "helper.py").write_text("import openseespy.opensees as ops\n")
    (tmp_path / "script.py").write_text(
        "import sys, helper\nfrom openseespy.opensees import *\n"
        "if __name__ == '__main__':\n"
        "    model('basic', '-ndm', 1); node(7, 0.0); print(helper.ops.getNodeTags(), sys.argv[1:])\n"
    )
    run = [sys.executable, "-m", "fekernel.opensees", tmp_path / "script.py", "word"]
    assert subprocess.run(run, capture_output=True, text=True).stdout == "[7] ['word']\n"


def test_a_subclass_can_wrap_a_command():
    class Counting(OpenSees):
        def __init__(self):
            super().__init__()
            self.nodes = 0

        def node(self, *words):
            self.nodes += 1
            super().node(*words)

    ops = corner(Counting())
    ops.wipe()
    assert (ops.nodes, ops.getNodeTags()) == (4, [])


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, lambda ops: pickle.loads(pickle.dumps(ops))])
def test_a_copy_goes_on_after_the_original_is_wiped(duplicate):
    ops = cantilever()
    ops.load(2, 0, 10, 0)
    ops.analyze(1)
    ops.setTime(1)  # it closes the run
    twin = duplicate(ops)
    ops.wipe()
    twin.analyze(1)
    assert twin.nodeDisp(2, 2) == pytest.approx(20 * 6**3 / (3 * 2e4))


@pytest.mark.parametrize("name", ["node", "nodeDisp", "getTime"])
def test_a_method_is_pickled_by_its_name(name):
    assert pickle.loads(pickle.dumps(getattr(OpenSees, name))) is getattr(OpenSees, name)


def test_a_warning_points_at_the_script():
    ops = oscillator("Elastic", 1)
    with pytest.warns(fk.AnalysisWarning) as caught:
        ops.rayleigh(0, 0, 0.01, 0)
    assert caught[0].filename == __file__


def test_type_checkers_see_every_command():
    assert stub.PATH.read_text(encoding="utf-8") == stub.source(), "run python tests/opensees/stub.py"


def test_help_and_the_list_show_every_command_and_type():
    run = [sys.executable, "-m", "fekernel.opensees", "--commands"]
    listed = subprocess.run(run, capture_output=True, text=True, check=True).stdout
    for name, command in COMMANDS.items():
        assert f"`{name}(" in listed
        assert command.usage or command.keywords is not None
        text = pydoc.render_doc(getattr(opensees, name))
        for kind in command.types:
            assert kind in text
            assert kind in listed
        if isinstance(command.types, Types):
            assert all(row.words in text and row.words in listed for row in command.types.rows)


def test_the_manual_has_the_place_for_the_list():
    docs = Path(__file__).parents[2] / "docs"
    marker = "<!-- The built manual lists the commands here. -->"
    assert marker in (docs / "opensees.md").read_text(encoding="utf-8")
    assert marker in (docs / "conf.py").read_text(encoding="utf-8")
