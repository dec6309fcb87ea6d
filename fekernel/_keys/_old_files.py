"""Release 0.1.0 wrote no keys. This compares what its checkpoints and results do hold."""

from __future__ import annotations

import ast
import math
from collections.abc import Mapping, Sequence
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

from fekernel._base._paths import FilePath
from fekernel._base._types import Array
from fekernel._files._contents import SavedPost, load_post
from fekernel._files._model import refuse_another
from fekernel._keys._digest import ITERATION_TOLERANCE, TOLERANCE
from fekernel._keys._fields import is_default
from fekernel._keys._loads import of_table
from fekernel._keys._state import MOTION_FLOOR, largest_force
from fekernel._system._solution import Solution
from fekernel.core.solve.history import Nodal, Scalar
from fekernel.errors import ModelError
from fekernel.loading import Loading
from fekernel.state import State, solution_of


def differing_option(saved: Mapping[str, str], options: Mapping[str, Any]) -> str | None:
    """A checkpoint has the `repr` of each option but the damping."""
    for name, text in saved.items():
        if name != "damping" and not _is_written_as(ast.parse(text, mode="eval").body, options.get(name)):
            return name
    return None


def has_same_damping(saved: Mapping[str, str], damping_sums: Sequence[tuple[float, float]]) -> bool:
    """It has a list of sums over the damping's matrices. `damping_sums` are today's, each with its tolerance."""
    sums = ast.literal_eval(saved.get("damping", "[]"))
    return len(sums) == len(damping_sums) and all(
        math.isclose(float(text), value, rel_tol=tolerance)
        for text, (value, tolerance) in zip(sums, damping_sums, strict=True)
    )


def _is_written_as(node: ast.expr, value: Any) -> bool:
    if isinstance(node, ast.Call) and node.args:  # such as np.float64(0.1)
        return _is_written_as(node.args[0], value)
    if isinstance(node, ast.Call):
        if not is_dataclass(value) or ast.unparse(node.func) != type(value).__name__:
            return False
        written = {each.arg: each.value for each in node.keywords}
        for field in fields(value):
            given = getattr(value, field.name)
            if field.name in written:
                is_same = _is_written_as(written[field.name], given)
            else:  # a later release has added it
                is_same = field.name.startswith("_") or is_default(field, given)
            if not is_same:
                return False
        return True
    if isinstance(node, ast.Tuple | ast.List):
        is_as_long = isinstance(value, tuple | list) and len(value) == len(node.elts)
        return is_as_long and all(map(_is_written_as, node.elts, value))
    saved = math.inf if ast.unparse(node) == "inf" else ast.literal_eval(node)
    if isinstance(saved, float) and isinstance(value, int | float):
        return math.isclose(saved, value, rel_tol=TOLERANCE)
    return bool(saved == value)


def has_same_start(post: SavedPost, solution: Solution, start: Array) -> bool:
    """Whether the displacements, velocities and basic forces in the first row are those of the history `start`."""
    layout = solution.layout
    places = np.arange(start.size)
    forces = np.concatenate([places[:0], *(layout.entries(name, "basic_forces") for name in layout.given.members)])
    groups = [(places[layout.nodal(each)], MOTION_FLOOR * layout.size) for each in (Nodal.DISPLACEMENT, Nodal.VELOCITY)]
    for entries, floor in (*groups, (forces, largest_force(solution))):
        is_kept = np.isin(post.entries, entries)
        saved = post.table[0, is_kept]
        scale = abs(start[entries]).max(initial=floor)
        if (abs(saved - start[post.entries[is_kept]]) > ITERATION_TOLERANCE * scale).any():
            return False
    return True


def differing_shaking(path: FilePath, state: State, loading: Loading, options: Mapping[str, Any]) -> str | None:
    """What the Post that a suite has kept shows to be different. It does not show the damping or the strategy."""
    solution = solution_of("the state", state)
    saved_model = load_post(path).layout.given
    try:
        refuse_another(saved_model, solution.layout.given)
    except ModelError:
        return "model"
    post = load_post(path, solution.layout)
    is_at_rest = not solution.history.committed[solution.layout.nodal(Nodal.VELOCITY)].any()
    if is_at_rest and not solution.ledger.leaving:  # otherwise the first instant changes the state
        displacements = solution.layout.nodal(Nodal.DISPLACEMENT)
        is_kept = (post.entries >= displacements.start) & (post.entries < displacements.stop)
        only_displacements = post._replace(entries=post.entries[is_kept], table=post.table[:1, is_kept])
        if not has_same_start(only_displacements, solution, solution.history.committed):
            return "starting state"

    (motion,) = loading._ground
    shaking = [each for each in post.loads[1] if each.ground == motion.dof]
    if not (shaking and of_table(shaking[0].table).loosened().matches(of_table(motion.acceleration).loosened())):
        return "ground motion"

    assert motion.record is not None
    times = post.table[:, list(post.entries).index(Scalar.TIME)]
    duration = options.get("duration") or motion.record.duration
    if not math.isclose(times[-1], duration, rel_tol=ITERATION_TOLERANCE):
        return "duration"
    if not math.isclose(times[1], min(options.get("dt") or motion.record.dt, duration), rel_tol=ITERATION_TOLERANCE):
        return "dt"
    return None
