"""Whatever a run does to its worker process, the suite ends, and only that run fails."""

import os
import subprocess
import sys
import threading
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import dask
import distributed
import pytest

import fekernel as fk
from fekernel.suite import _cluster

pytestmark = pytest.mark.filterwarnings("ignore::ResourceWarning", "ignore::DeprecationWarning", "ignore:of the runs")


class Unloadable:
    def __reduce__(self):
        return int, ("not a number",)


def awkward(case):
    if case == "exit":
        sys.exit(3)
    return {"generator": (each for each in [1]), "unloadable": Unloadable()}.get(case, 1.0)


def test_on_processes_a_result_that_cannot_travel_is_one_failure():
    with ProcessPoolExecutor(1, get_context("fork")) as executor:
        outcomes = fk.suite.run(awkward, ["generator", "unloadable", "exit", "fine"], executor=executor)
    assert dict(outcomes) == {3: 1.0}
    assert "cannot be pickled" in outcomes.failures[0]
    assert "cannot be unpickled" in outcomes.failures[1]
    assert "SystemExit: 3" in outcomes.failures[2]


def test_on_threads_a_result_is_not_pickled():
    assert list(fk.suite.run(awkward, ["generator"])[0]) == [1]


def test_on_dask_only_the_runs_at_fault_fail():
    class Local:  # it travels by value
        def __reduce__(self):
            return int, ("not a number",)

    def task(case):
        if case == "fatal":
            os._exit(1)
        return {"generator": (each for each in [1]), "unloadable": Local(), "function": lambda: 2}.get(case, 1.0)

    cases = {name: name for name in ("fatal", "a", "b", "generator", "unloadable", "function")}
    cases |= {"lock": threading.Lock(), "unloadable case": Local()}
    # With this setting, Dask would give up on a worker before it has restarted.
    with dask.config.set({"distributed.deploy.lost-worker-timeout": "1ms"}), fk.suite.cluster(workers=1) as executor:
        outcomes = fk.suite.run(task, cases, executor=executor)
        assert list(executor.map(abs, [-1, -2])) == [1, 2]
    assert list(outcomes) == ["a", "b", "function"]
    assert outcomes["function"]() == 2
    assert "ended its worker" in outcomes.failures["fatal"]
    assert "cannot be pickled" in outcomes.failures["generator"]


def test_a_cluster_that_has_lost_its_workers_does_not_hang(monkeypatch):
    monkeypatch.setattr(_cluster, "PATIENCE", 0.1)
    options = {"processes": False, "protocol": "tcp", "host": "127.0.0.1", "dashboard_address": None}
    options["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=1, **options) as own, fk.suite.cluster(own.scheduler_address) as executor:
        assert fk.suite.run(abs, [-1], executor=executor)[0] == 1
        own.sync(own.workers[0].close)
        outcomes = fk.suite.run(abs, [-1, -2], executor=executor)
    assert outcomes.failures == dict.fromkeys([0, 1], "the cluster has lost all of its workers")


SCRIPT = """
import concurrent.futures, multiprocessing, os
import fekernel as fk

def main():
    with {executor} as executor:
        print("failures:", len(fk.suite.run({task}, [1], executor=executor).failures))

{call}
"""
SPAWNING = "concurrent.futures.ProcessPoolExecutor(1, multiprocessing.get_context('spawn'))"


def run_script(folder, **parts):
    (folder / "study.py").write_text(SCRIPT.format(**parts))
    environment = os.environ | {"PYTHONPATH": str(Path(fk.__file__).parents[1])}
    command = [sys.executable, "study.py"]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, timeout=120)


@pytest.mark.parametrize("executor", [SPAWNING, "fk.suite.cluster(workers=1)"])
def test_a_script_without_a_guard_is_told_so(executor, tmp_path):
    done = run_script(tmp_path, executor=executor, task="abs", call="main()")
    assert (done.returncode, done.stdout) == (1, "")
    assert 'under `if __name__ == "__main__":`' in done.stderr.splitlines()[-1]


@pytest.mark.parametrize(
    ("executor", "call"),
    [(SPAWNING, "if __name__ == '__main__':\n    main()"), (SPAWNING.replace("spawn", "fork"), "main()")],
)
def test_a_crash_is_not_put_down_to_the_guard(executor, call, tmp_path):
    done = run_script(tmp_path, executor=executor, task="os._exit", call=call)
    assert (done.returncode, done.stdout) == (0, "failures: 1\n")
