"""What a file holds of a state and of results."""

from dataclasses import asdict
from typing import Any, NamedTuple, Self

import numpy as np

from fekernel._base._archive import Json, reading, write
from fekernel._base._paths import FilePath
from fekernel._base._types import Array, Indices
from fekernel._files._history import directory, places
from fekernel._files._model import (
    describe_ledger,
    describe_loads,
    describe_model,
    refuse_another,
    restore_ledger,
    restore_loads,
    restore_model,
)
from fekernel._files._old_pins import add_springs, gather_reactions
from fekernel._system._layout import Layout
from fekernel._system._ledger import Ledger
from fekernel._system._path import OpenPath
from fekernel._system._patterns import Varying
from fekernel._system._solution import Solution


class SavedState(NamedTuple):
    history: Array
    ledger: Ledger
    path: OpenPath | None

    @classmethod
    def of(cls, solution: Solution) -> Self:
        solution.closed_ledger()  # it refuses a step that is still open
        return cls(solution.history.committed, solution.ledger, solution.path)


class SavedPost(NamedTuple):
    """The arguments of Post, and what a subclass of it adds."""

    layout: Layout
    held: frozenset[int]
    entries: Indices
    table: Array
    loads: tuple[list[Varying], list[Varying]]
    extras: Json


def save(
    path: FilePath, layout: Layout, state: SavedState | None, post: SavedPost | None, run: Json | None = None
) -> None:
    header: Json = {"model": describe_model(layout.given), "directory": directory(layout)}
    arrays: dict[str, Any] = {}
    named = places(header["directory"], layout)  # all but the gaps, in rising order
    if state:
        header["state"] = {"loads": describe_ledger(state.ledger), "path": state.path and asdict(state.path)}
        arrays["state_history"] = state.history[named]
    if post:
        held = sorted(map(layout.label, post.held), key=repr)
        header["post"] = {"held": held, "loads": [describe_loads(each) for each in post.loads], "extras": post.extras}
        arrays |= {"post_entries": np.searchsorted(named, post.entries).astype(np.int64), "post_table": post.table}
    write(path, header | ({"run": run} if run else {}), arrays)


def load_state(path: FilePath, layout: Layout) -> SavedState:
    with reading(path, "state") as (header, arrays):
        refuse_another(restore_model(header["model"]), layout.given)
        history, by_hand = layout.virgin(), header["state"]["path"]
        where = places(header["directory"], layout)
        history[where] = arrays["state_history"].reshape(where.shape)
        add_springs(header["directory"], layout, history)
        by_hand = by_hand and OpenPath(**by_hand | {"stops": tuple(by_hand["stops"])})
        return SavedState(history, restore_ledger(header["state"]["loads"]), by_hand)


def load_post(path: FilePath, layout: Layout | None = None) -> SavedPost:
    with reading(path, "post") as (header, arrays):
        saved, layout = header["post"], layout or Layout(restore_model(header["model"]))
        entries = places(header["directory"], layout)[arrays["post_entries"]]
        table = arrays["post_table"].astype(float, copy=False).reshape(len(arrays["post_table"]), entries.size)
        if (np.diff(entries) < 0).any():
            entries, table = np.sort(entries), table[:, np.argsort(entries)]
        gather_reactions(header["directory"], layout, entries, table)
        first, later = map(restore_loads, saved["loads"])
        held = frozenset(layout.dof(*each) for each in saved["held"])
        return SavedPost(layout, held, entries, table, (first, later), saved["extras"])


def load_run(path: FilePath) -> Json:
    with reading(path, "run") as (header, _):
        run = header["run"]
        return {"options": run["options"], "bookmark": run["bookmark"], "snap": str(run.get("snap", ""))}
