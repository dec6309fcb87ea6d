"""Suites whose runs are known beforehand."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from functools import partial
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

import fekernel as fk
from fekernel._base._checks import flag, instance, numbers, one_of, optional
from fekernel._base._paths import FilePath
from fekernel._base._progress import progress_bar
from fekernel._base._tables import Columns, Sheet, Tabular, from_rows
from fekernel._keys._key import parts_of
from fekernel._keys._old_files import differing_shaking
from fekernel.suite._old_fingerprint import old_partial
from fekernel.suite._pool import Pool
from fekernel.suite._question import Question
from fekernel.suite._store import Done

RUN_OPTIONS = "strategy", "dt", "duration", "damping", "integrator", "output"


class Outcomes(Mapping[Any, Any], Tabular):
    """The result of each run that finished, by its name, in the order given.

    It is a mapping. The name of a run that failed raises a KeyError that gives its error.

    Attributes:
        failures: The error of each run that did not finish, as text, by its name.
        warnings: The messages of each run that gave any, by its name.
    """

    def __init__(self, results: dict[Any, Any], failures: dict[Any, str], warnings: dict[Any, tuple[str, ...]]) -> None:
        self._results, self.failures, self.warnings = results, failures, warnings

    def __getitem__(self, name: Any) -> Any:
        if name in self.failures:
            raise KeyError(f"the run {name!r} failed: {self.failures[name]}")
        return self._results[name]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._results)

    def __len__(self) -> int:
        return len(self._results)

    def table(self) -> Columns:
        """A row for each run that finished, with its result, or with each entry of a result that is a dict.

        Those must be single values, as a `measure` can give. The columns are "run", and "result" or the dict's keys.
        A key whose name is taken already, such as "run", gets a number: "run (2)".
        """
        rows = [dict(each) if isinstance(each, Mapping) else {"result": each} for each in self._results.values()]
        for name, row in zip(self, rows, strict=True):
            if not all(np.isscalar(value) or value is None for value in row.values()):
                raise fk.ModelError(f"the result of the run {name!r} fits no row of a table; give a measure that does")
        keys = list(dict.fromkeys(key for row in rows for key in row))
        cells = [(name, *map(row.get, keys)) for name, row in zip(self, rows, strict=True)]
        return from_rows(_distinct(["run", *map(str, keys)]), cells)

    def _sheets(self) -> list[Sheet]:
        finished = [(name, repr(result)[:100]) for name, result in self._results.items()]
        failed = [(name, f"failed: {error:.100}") for name, error in self.failures.items()]
        return [(("run", "result"), iter(failed + finished))]

    def __repr__(self) -> str:
        return f"<Outcomes: {len(self)} finished, {len(self.failures)} failed, {len(self.warnings)} with warnings>"


def _distinct(headings: list[str]) -> list[str]:
    found: list[str] = []
    for heading in headings:
        unique, count = heading, 1
        while unique in found or (count > 1 and unique in headings):
            count += 1
            unique = f"{heading} ({count})"
        found.append(unique)
    return found


def by_name(item: str, given: Any, kind: type | None = None) -> dict[Hashable, Any]:
    """Those of a list go by their places."""
    if not isinstance(given, Mapping | list | tuple | range) or not len(given):
        raise fk.ModelError(f"{item} must be a list or a dict that is not empty, not {given!r:.80}")
    named = dict(given) if isinstance(given, Mapping) else dict(enumerate(given))
    return {name: instance(kind or object)(f"{item}: {name!r}", each) for name, each in named.items()}


def a_function(item: str, value: Any) -> Any:
    if not callable(value):
        raise fk.ModelError(f"{item} must be a function, not {value!r}")
    return value


def run(
    task: Callable[[Any], Any],
    cases: Mapping[Any, Any] | Sequence[Any],
    *,
    executor: Executor | None = None,
    folder: FilePath | None = None,
    progress: bool | None = None,
    keep_results: bool = False,
) -> Outcomes:
    """Call a function on each of some cases. A run that fails does not stop the rest.

    One AnalysisWarning sums up the failures and the warnings of the runs.

    Args:
        task: A function that takes one case and returns its result.
        cases: A dict by name, or a list, whose names are its places from 0.
        executor: Where the runs are made. By default it is a thread for each core. Another is left open.
        folder: Where each result is kept as it finishes. The same call then runs only what is missing, and a result
            that was made from other input, or by other code, is refused. A result must be a Post, numbers, or a dict
            of numbers; lists come back as arrays.
        progress: Forces the progress bar on or off. By default it shows after a second, in a terminal or a notebook.
        keep_results: Whether to use the results in the folder although the function, or a variable that it reads, has
            changed since. A result for another case, model, record or option is still refused.
    """
    task, named = a_function("run: the task", task), by_name("run: the cases", cases)
    questions = {name: Question({"case": [case]}, task, (task, case)) for name, case in named.items()}
    return _run_in_order(task, named, questions, Pool(executor, folder, keep_results, stacklevel=4), progress)


def _run_in_order(
    task: Callable[[Any], Any], named: dict[Any, Any], questions: dict[Any, Question], pool: Pool, progress: bool | None
) -> Outcomes:
    """The runs begin in the order of the questions."""
    results: dict[Any, Any] = {}
    with pool, progress_bar(len(named), optional(flag)("progress", progress), "run") as show:
        for name, question in questions.items():
            pool.submit(name, task, named[name], question)
        for count, (name, outcome) in enumerate(pool, 1):
            if isinstance(outcome, Done):
                results[name] = outcome.result
            show(count)
    return Outcomes({name: results[name] for name in named if name in results}, pool.failures, pool.warnings)


def _shaken(
    measure: Callable[[fk.Post], Any] | None, options: dict[str, Any], case: tuple[fk.State, fk.Loading]
) -> Any:
    post = fk.transient(case[0].copy(), case[1], **options)
    return measure(post) if measure else post


def shake(
    states: fk.State | Mapping[Any, fk.State] | Sequence[fk.State],
    records: Mapping[Any, fk.Record] | Sequence[fk.Record],
    dof: str,
    *,
    g: float,
    scales: ArrayLike = 1.0,
    measure: Callable[[fk.Post], Any] | None = None,
    executor: Executor | None = None,
    folder: FilePath | None = None,
    progress: bool | None = None,
    keep_results: bool = False,
    **options: Any,
) -> Outcomes:
    """Shake a copy of each of the states with each of the records, at each of the scales.

    Args:
        states: One State, a dict of them by name, or a list, whose names are its places from 0. They are not changed.
        records: A dict by name, or a list.
        dof: The direction of the shaking: "ux", "uy" or "uz".
        g: Gravity in the model's units.
        scales: A factor on the accelerations, or a list of them.
        measure: A function that takes the Post of a run, and returns what is to be kept in its place.
        executor, folder, progress, keep_results: As for `run`.
        **options: For `fk.transient`: `strategy`, `dt`, `duration`, `damping`, `integrator` and `output`.

    Returns:
        The Post of each run, or its measure. A run is named `(record, scale)`, or `(state, record, scale)` if `states`
        is a dict or a list.
    """
    for option in options:
        one_of(RUN_OPTIONS)("shake: an option", option)
    is_one = isinstance(states, fk.State)
    variants = by_name("shake: states", [states] if is_one else states, fk.State)
    motions = by_name("shake: records", records, fk.Record)
    measure = optional(a_function)("shake: measure", measure)
    cases, costs, questions = {}, {}, {}
    for variant, state in variants.items():
        shared = parts_of(state) if folder is not None else {}
        shared |= options | {"kind of result": "Post" if measure is None else "measure"}
        for (record, motion), scale in product(motions.items(), numbers("shake: scales", scales).tolist()):
            name = (record, scale) if is_one else (variant, record, scale)
            loading = fk.Loading().ground_motion(motion, dof, g=g, scale=scale)
            cases[name] = state, loading
            costs[name] = len(state.model.members) * motion.acceleration.size, abs(scale)  # yielding takes longer
            questions[name] = Question(
                shared | {"ground motion": loading},
                measure,
                old_input=(old_partial("_shaken", measure, options), cases[name]),
                group=id(state),
                differing_post=partial(differing_shaking, state=state, loading=loading, options=options),
            )
    longest_first = sorted(cases, key=costs.__getitem__, reverse=True)  # so that the workers finish together
    questions = {name: questions[name] for name in longest_first}
    task = partial(_shaken, measure, options)
    return _run_in_order(task, cases, questions, Pool(executor, folder, keep_results, stacklevel=4), progress)
