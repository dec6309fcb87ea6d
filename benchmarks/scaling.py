"""Growth with size, other solvers, the largest models, and two cores: python benchmarks/scaling.py [part ...]"""

import os
import signal
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean, quantiles

import numpy as np
import workloads
from scipy.sparse import tril
from scipy.sparse.linalg import splu
from speed import LEAST_SECONDS, finish, measure, start

import fekernel as fk
from fekernel.opensees import OpenSees

sys.path.append(str(Path(__file__).parents[1] / "examples"))

TURN = 0.05  # seconds: short beside the changes of a shared machine's pace, and long beside the filling of a cache
STEPPING = 30  # seconds of iterations in the large runs of a workload, at least; a tower spends few on them


def in_turns(workload):
    """A run at ten times the size, and the small runs that take turns with it on one core, and so share its pace."""

    def paused(size):
        process = start(workload, "--count", "--size", size)
        os.waitpid(process.pid, os.WUNTRACED)  # it stops itself after its imports
        os.sched_setaffinity(process.pid, {max(os.sched_getaffinity(0))})
        return process

    large, small, finished = paused("10"), paused("1"), []
    try:
        while large.poll() is None:
            for process in large, small:
                process.send_signal(signal.SIGCONT)
                time.sleep(TURN)
                process.send_signal(signal.SIGSTOP)
            if small.poll() is not None:
                finished.append(finish(small))
                small = paused("1")
        return finish(large), finished
    finally:
        large.kill()
        small.kill()


def growth():
    print("At ten times the size:")
    for workload in workloads.WORKLOADS:
        larges, smalls, began = [], [], time.monotonic()
        while time.monotonic() - began < LEAST_SECONDS / 2 or sum(run["stepping"] for run in larges) < STEPPING:
            large, beside = in_turns(workload)
            larges.append(large)
            smalls += beside

        def grown(of, larges=larges, smalls=smalls):
            return mean(map(of, larges)) / mean(map(of, smalls))

        # The oscillators grow in number, and not in size.
        more, small = 10 if workload == "oscillators" else 1, smalls[0]
        print(
            f"  {workload:12} time x {grown(lambda run: run['seconds']):.1f}, "
            f"over the iterations x {more * grown(lambda run: run['seconds'] / run['iterations']):.1f}, "
            f"of an iteration x {more * grown(lambda run: run['stepping'] / run['iterations']):.1f}; "
            f"{small['iterations']} to {large['iterations']} iterations; "
            f"{small['growth']:.0f} to {large['growth']:.0f} MB beyond the imports",
            flush=True,
        )


def solvers():
    """One factor of an elastic building, beside two libraries. CHOLMOD comes with CVXOPT."""
    import cvxopt.cholmod

    for storeys, bays in (30, 8), (4, 50):
        state = building(storeys, bays, False).native()[1]
        equations, values = state._solution.system().equations, state._layout.initial_stiffness
        K = (
            state._solution.system().reduce(np.where(values, values, 1e-30)).tocsc()
        )  # without its zeros they order it worse
        lower = tril(K).tocoo()
        A = cvxopt.spmatrix(lower.data, lower.row.astype(int), lower.col.astype(int))
        structure, times = cvxopt.cholmod.symbolic(A), []
        for scale in range(1, 4):  # an unchanged matrix would keep its factor
            times.append([
                seconds(equations.factor, scale * values),
                seconds(cvxopt.cholmod.numeric, A, structure),
                seconds(splu, K, "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True}),
            ])  # fmt: skip
        ours, cholmod, superlu = np.median(times, axis=0)
        print(f"{K.shape[0]:,} dofs: {ours:.2f} s; CHOLMOD x {cholmod / ours:.2f}, SuperLU x {superlu / ours:.1f}")


def seconds(function, *arguments, **options):
    began = time.perf_counter()
    function(*arguments, **options)
    return time.perf_counter() - began


def building(storeys, bays, fibres):
    ops = OpenSees()
    columns, girders, _ = workloads.space_grid(ops, storeys, bays, 20.0)
    ops.uniaxialMaterial("Steel02", 1, 50.0, 29000.0, 0.01)
    workloads.wide_flange(ops, 1, 1, workloads.COLUMN, 9, ("-GJ", 3.9e5))

    def add(tag, i, j, axes, _):
        words = [axes, 1] if fibres else [125.0, 29000.0, 11200.0, 331.0, 2360.0, 6600.0, axes]
        ops.element("forceBeamColumn" if fibres else "elasticBeamColumn", tag, i, j, *words)

    workloads.space_members(ops, columns, girders, add)
    return ops


def largest():
    for storeys, bays, fibres in (18, 6, True), (38, 20, False):
        began = time.perf_counter()
        workloads.gravity(ops := building(storeys, bays, fibres), "BandSPD")
        size = f"{6 * storeys * (bays + 1) ** 2:,} dofs and {fibres * 440 * len(ops.getEleTags()):,} fibres"
        print(f"{size}: built and loaded in {time.perf_counter() - began:.0f} s; {workloads.megabytes():.0f} MB")


def spread(gains):
    return "x {1:.2f}, with quartiles of {0:.2f} and {2:.2f}".format(*quantiles(gains))


def threads():
    for workload in "steel3d", "steel2d", "oscillators":
        one, two = zip(*([measure(workload, threads=n) for n in (1, 2)] for _ in range(15)), strict=True)
        gain = spread([alone["seconds"] / shared["seconds"] for alone, shared in zip(one, two, strict=True)])
        print(f"{workload} on two threads: {gain}; the same bits: {one[0]['results'] == two[0]['results']}")


def suites():
    import earthquake as demo

    def run(n):
        with ThreadPoolExecutor(n) as executor:
            fk.suite.shake(state, [record] * 2, "ux", g=demo.G, scales=[1, 2], damping=demo.DAMPING, executor=executor)

    state, record = demo.stand(*demo.frame()), demo.el_centro()
    print(f"A suite of four runs on two threads: {spread([seconds(run, 1) / seconds(run, 2) for _ in range(25)])}")


if __name__ == "__main__":
    for part in sys.argv[1:] or ["growth", "threads", "suites", "largest", "solvers"]:
        {each.__name__: each for each in (growth, solvers, largest, threads, suites)}[part]()
