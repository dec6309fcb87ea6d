import os
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pytest
from frames import oscillator, portal, solved
from numpy.testing import assert_allclose, assert_array_equal
from scipy.stats import norm

import fekernel as fk
from fekernel import suite

RECORDS = {
    f"{period} s": fk.Record(np.sin(np.arange(150) * 0.02 * 2 * np.pi / period), 0.02, "g") for period in (0.5, 0.7, 2)
}
DAMPING = fk.Rayleigh(mass=0.1 * 2 * np.pi)  # 5 % for the oscillator


def sway(post):
    return abs(post.displacement(1, "ux")).max()


def test_a_suite_gives_the_bits_of_its_runs_one_by_one(tmp_path):
    states = {name: solved(portal(geometry=name), fk.Loading().uniform("roof", wy=-1)) for name in ("linear", "pdelta")}
    for _ in range(2):  # the second time from the folder
        posts = suite.shake(states, RECORDS, "ux", g=386, scales=[0.5, 1], dt=0.01, folder=tmp_path)
        assert len(posts) == 12
        quake = fk.Loading().ground_motion(RECORDS["0.7 s"], "ux", g=386, scale=0.5)
        alone = fk.transient(states["pdelta"].copy(), quake, dt=0.01)
        assert_array_equal(posts["pdelta", "0.7 s", 0.5].end_forces("left"), alone.end_forces("left"))
    with pytest.raises(fk.ModelError, match=r"'0.5 s', 1.0.* other input"):
        suite.shake(states, RECORDS, "ux", g=9.81, scales=[0.5, 1], dt=0.01, folder=tmp_path)


def test_the_longest_runs_begin_first_and_the_results_keep_their_order():
    records, begun = {"short": fk.Record(np.ones(5), 0.02, "g"), "long": fk.Record(np.ones(9), 0.02, "g")}, []

    def place(_):
        begun.append(None)
        return len(begun)

    with ThreadPoolExecutor(1) as one:
        places = suite.shake(fk.State(oscillator()), records, "ux", g=1, scales=[1, -2], measure=place, executor=one)
    assert list(places.items()) == [(("short", 1), 4), (("short", -2), 3), (("long", 1), 2), (("long", -2), 1)]


def test_the_search_with_the_longest_record_begins_first():
    records, steps = {"short": fk.Record(np.ones(5), 0.02, "g"), "long": fk.Record(np.ones(9), 0.02, "g")}, []

    def demand(post):
        steps.append(len(post))
        return sway(post)

    with ThreadPoolExecutor(1) as one:
        suite.incremental(fk.State(oscillator()), records, "ux", g=1, demand=demand, max_runs=1, executor=one)
    assert len(steps) == 2
    assert steps[0] > steps[1]


@pytest.mark.parametrize(
    "call",
    [
        lambda state: suite.run(float, ["no number"]),
        lambda state: suite.shake(state, RECORDS, "ux", g=1, dt=0.1),
        lambda state: suite.incremental(state, RECORDS, "ux", g=1, demand=sway, max_runs=1, dt=0.1),
    ],
)
def test_the_warning_points_at_the_users_line(call):
    with pytest.warns(fk.AnalysisWarning, match="of the runs") as caught:
        call(fk.State(oscillator()))
    assert (caught[0].filename, caught[0].lineno) == (__file__, call.__code__.co_firstlineno)


class Variant:
    def __init__(self, size):
        self.size, self.itself = size, self


def unloaded(is_removed):
    state = solved(oscillator(), fk.Loading("push").nodal(1, fx=1))
    if is_removed:
        state.remove("push")
    return state


def supported(is_held):
    model = portal()
    if is_held:
        model.fix("B", "ux")
    return model


def capturing(value):
    return lambda _: value is None


@pytest.mark.parametrize(
    "call",
    [
        lambda n: (callable, [Variant(n)]),
        lambda n: (callable, [unloaded(n)]),
        lambda n: (callable, [supported(n)]),
        lambda n: (callable, [np.ones((2 + n, 3 - n))]),
        lambda n: (capturing(unloaded(n)), [0]),
        lambda n: (capturing((1, n)), [0]),
        lambda n: (capturing(fk.materials.Elastic(1 + n)), [0]),
    ],
)
def test_a_folder_serves_the_same_input_and_no_other(call, tmp_path):
    for _ in range(2):
        suite.run(*call(0), folder=tmp_path)
    with pytest.raises(fk.ModelError, match="other input"):
        suite.run(*call(1), folder=tmp_path)


def test_no_key_of_a_result_takes_the_column_of_another():
    table = suite.run(lambda n: {"run": 10 * n, "run (2)": 5, 1: 6, "1": 7}, {"north": 1}).table()
    columns = {name: column.tolist() for name, column in table.items()}
    assert columns == {"run": ["north"], "run (3)": [10], "run (2)": [5], "1": [6], "1 (2)": [7]}


def test_keys_from_numpy_are_kept(tmp_path):
    for _ in range(2):
        assert suite.run(lambda n: dict.fromkeys(np.arange(n), 0.5), [2], folder=tmp_path)[0] == {0: 0.5, 1: 0.5}


@pytest.mark.parametrize(
    ("options", "message"), [({"collapse": 1e-3}, "it collapsed, but"), ({"collapse": 9, "dt": 0.1}, "skips samples")]
)
def test_a_search_that_is_in_doubt_warns(options, message):
    with pytest.warns(fk.AnalysisWarning, match=message):
        suite.incremental(fk.State(oscillator()), RECORDS, "ux", g=9.81, demand=sway, max_runs=2, **options)


def test_a_failure_or_a_warning_is_reported_and_stops_nothing(capsys):
    def task(load):
        fk.static(state := fk.State(oscillator(law)), fk.Loading().nodal(1, fx=1 / load), progress=None)
        return state.displacement(1, "ux")

    law = fk.materials.Multilinear([1, 1.2, 3, 4], [1, 0.2, 0.2, 2], path_independent=True)
    with pytest.warns(fk.AnalysisWarning, match=r"2 failed.*1 gave warnings"):
        outcomes = suite.run(task, {"fine": 2, "slip": 0, "snaps": 1 / 1.55, "too much": 0.1}, progress=True)
    assert dict(outcomes) == pytest.approx({"fine": 0.5, "snaps": 3.75})
    assert "ZeroDivisionError" in outcomes.failures["slip"]
    assert outcomes.failures["too much"].startswith("ConvergenceError")
    assert "snapped" in outcomes.warnings["snaps"][0]
    assert "0/4" in capsys.readouterr().err


def square(case):
    """It leaves a mark for each call, and ends its process or the suite at the first call for 3."""
    folder, number, end = case
    with Path(folder, str(number)).open("a") as marks:
        marks.write("x")
    if number == 3 and Path(folder, "3").read_text() == "x":
        time.sleep(0.2)  # for the earlier results to be on their way
        if end == "interrupt":
            raise KeyboardInterrupt
        os._exit(9)
    return {"square": number**2, "powers": number ** np.arange(3)}


@pytest.mark.filterwarnings("ignore:of the runs")
@pytest.mark.parametrize("end", ["interrupt", "kill"])
def test_no_finished_run_is_lost(end, tmp_path):
    cases, options = [(str(tmp_path), number, end) for number in range(6)], {"folder": tmp_path / "kept"}
    if end == "kill":
        with ProcessPoolExecutor(1, get_context("fork")) as executor:
            assert set(suite.run(square, cases, executor=executor, **options).failures) == {3, 4, 5}
    else:
        with ThreadPoolExecutor(1) as executor, pytest.raises(KeyboardInterrupt):
            suite.run(square, cases, executor=executor, **options)
    outcomes = suite.run(square, cases, **options)
    assert [each["square"] for each in outcomes.values()] == [0, 1, 4, 9, 16, 25]
    assert outcomes[2]["powers"].tolist() == [1, 2, 4]
    assert [(tmp_path / str(number)).read_text() for number in range(4)] == ["x", "x", "x", "xx"]


@pytest.mark.filterwarnings("ignore::ResourceWarning", "ignore::DeprecationWarning")
def test_a_local_cluster_runs_a_suite_though_a_worker_is_killed(tmp_path):
    def peak(post):  # being local, it travels by value
        if not (tmp_path / "killed").exists():
            (tmp_path / "killed").touch()
            os._exit(9)
        return abs(post.displacement(1, "ux")).max()

    state = fk.State(oscillator())
    with suite.cluster(workers=2) as executor:
        there = suite.shake(state, RECORDS, "ux", g=1, scales=[1, 2], measure=peak, executor=executor)
    assert (tmp_path / "killed").exists()
    assert dict(there) == dict(suite.shake(state, RECORDS, "ux", g=1, scales=[1, 2], measure=sway))


def test_a_cluster_refuses_workers_together_with_an_address():
    with pytest.raises(fk.ModelError, match="has its own workers"), suite.cluster("unknown://", workers=2):
        pass


def test_an_elastic_oscillator_collapses_at_its_spectral_acceleration(tmp_path):
    """Its displacement is Sa g / omega^2, whatever the record."""
    options = {"g": 9.81, "collapse": 0.3, "demand": sway, "damping": DAMPING, "dt": 0.002, "duration": 4}
    result = suite.incremental(fk.State(oscillator()), RECORDS, "ux", tolerance=0.01, folder=tmp_path, **options)
    for curve in result.curves.values():
        assert_allclose(curve.demand, curve.intensity * 9.81 / (2 * np.pi) ** 2, rtol=1e-3)
        assert curve.capacity == pytest.approx(0.3 * (2 * np.pi) ** 2 / 9.81, rel=0.006)
    times = [path.stat().st_mtime_ns for path in sorted(tmp_path.iterdir())]
    suite.incremental(fk.State(oscillator()), RECORDS, "ux", tolerance=0.01, folder=tmp_path, **options)
    assert times == [path.stat().st_mtime_ns for path in sorted(tmp_path.iterdir())]


def test_a_frame_is_searched_to_its_drift_limit():
    state = solved(portal(), fk.Loading().nodal("B", fy=-300).nodal("C", fy=-300))
    result = suite.incremental(state, RECORDS, "ux", g=386, collapse=0.05)
    for name, curve in result.curves.items():
        Sa = fk.response_spectrum(RECORDS[name], fk.modes(state).periods[0], g=1).pseudo_acceleration[0]
        quake = fk.Loading().ground_motion(RECORDS[name], "ux", g=386, scale=1.03 * curve.capacity / Sa)
        assert curve.demand[-1] < 0.05 <= abs(fk.storeys(fk.transient(state.copy(), quake)).drift_ratio).max()


def test_a_run_that_fails_is_no_collapse():
    strategy = fk.SolStrat(max_iterations=1, algorithm="initial", recover=False)
    state = fk.State(oscillator(fk.materials.Bilinear(40, 4)))
    with pytest.warns(fk.AnalysisWarning, match="failed"):
        result = suite.incremental(state, RECORDS, "ux", g=9.81, collapse=9, demand=sway, strategy=strategy)
    assert [curve.capacity for curve in result.curves.values()] == [None] * 3
    with pytest.raises(fk.ModelError, match="0 records have collapsed"):
        _ = result.fragility


@pytest.mark.parametrize("highest", [np.inf, 1.8])
def test_the_fragility_recovers_a_lognormal_also_from_records_that_never_collapsed(highest):
    capacities = 1.5 * np.exp(0.4 * norm.ppf((np.arange(2000) + 0.5) / 2000))
    curves = [
        suite.Curve(np.array([min(each, highest)]), np.ones(1), each if each < highest else None) for each in capacities
    ]
    fragility = suite.Incremental(dict(enumerate(curves)), {}, {}, ("Demand", "Intensity")).fragility
    assert fragility == pytest.approx((1.5, 0.4), rel=1e-3)
    assert_allclose(fragility.probability([0, 1.5, 1.5 * np.exp(0.4)]), [0, 0.5, 0.8413], atol=1e-3)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda state: suite.run(3, [1]), "the task"),
        (lambda state: suite.run(abs, []), "the cases"),
        (lambda state: suite.run(abs, [1], executor=2), "the executor"),
        (lambda state: suite.run(lambda _: state, [1], folder="kept"), "a result must be"),
        (lambda state: suite.shake(state, [1], "ux", g=1), "records: 0"),
        (lambda state: suite.shake(state, RECORDS, "ux", g=1, dampign=None), "dampign"),
        (lambda state: suite.incremental(state, RECORDS, "ux", g=1, first=0), "first"),
        (lambda state: suite.incremental(state, RECORDS, "ux", g=1, duration=-1), "duration"),
        (lambda state: suite.run(lambda _: (1, np.ones(3)), [1], folder="kept"), "a result must be"),
        (lambda state: suite.run(lambda _: (1.5, "text"), [1], folder="kept"), "a result must be"),
    ],
)
def test_bad_input_is_named(call, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(fk.ModelError, match=message):
        call(fk.State(oscillator()))
