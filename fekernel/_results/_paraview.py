"""Files for ParaView: a point for each node and a line for each member, in the order of the model."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any
from xml.etree.ElementTree import Element, SubElement, tostring

import numpy as np

from fekernel._base._checks import optional_module
from fekernel._base._dofs import DOFS
from fekernel._base._paths import FilePath, a_path, replacing
from fekernel._base._types import Array, Name
from fekernel._members._axes import in_space
from fekernel.errors import ModelError
from fekernel.model import Model

if TYPE_CHECKING:
    from fekernel._results._results import Results

Fields = dict[str, Array]  # a row for each node or member, after any axis of steps


def vectors(model: Model, read: Callable[[Name, str], Any], shape: tuple[int, ...]) -> tuple[Array, Array]:
    """The translations and the rotations of all nodes. What a run did not keep is NaN."""
    values = np.zeros((*shape, len(model.nodes), 6))
    for row, node in enumerate(model.nodes):
        for dof in model.dofs[:6]:
            values[..., row, DOFS.index(dof)] = np.nan
            with suppress(ModelError):
                values[..., row, DOFS.index(dof)] = read(node, dof)
    return values[..., :3], values[..., 3:]


def fields(results: Results[Any], is_dynamic: bool) -> tuple[Fields, Fields]:
    """Those of the nodes, and those of the members."""
    model, steps = results._layout.given, np.shape(results.time)
    nodal = dict(zip(("displacement", "rotation"), vectors(model, results.displacement, steps), strict=True))
    nodal["reaction"], nodal["reaction_moment"] = vectors(model, results.reaction, steps)
    for name in ("velocity", "acceleration") if is_dynamic else ():
        nodal[name] = vectors(model, getattr(results, name), steps)[0]
    ends = np.zeros((*steps, len(model.members), 2, 6))
    codes = [DOFS.index(dof) for dof in model.dofs[:6]]
    for row, member in enumerate(model.members):
        try:
            ends[..., row, :, :][..., codes] = results.end_forces(member)[..., :6]
        except ModelError:
            ends[..., row, :, :] = np.nan
    of_members = {"axial_force": (ends[..., 1, 0] - ends[..., 0, 0]) / 2}
    for end, name in enumerate("ij"):
        of_members |= {f"force_{name}": ends[..., end, :3], f"moment_{name}": ends[..., end, 3:]}
    return nodal, of_members


def _with_suffix(path: FilePath, suffix: str) -> Path:
    target = a_path("to_paraview: path", path)
    if target.suffix != suffix:
        raise ModelError(f"to_paraview: ParaView knows such a file by the ending {suffix}, which {target.name} lacks")
    return target


@contextmanager
def _blaming(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise ModelError(f"{path}: {error.strerror or error}") from None


def write_grid(path: FilePath, model: Model, nodal: Fields, of_members: Fields) -> None:
    meshio, target = optional_module("meshio", "to_paraview", "paraview"), _with_suffix(path, ".vtu")
    if not model.members:
        raise ModelError("to_paraview: the model has no members")
    rows = {node: row for row, node in enumerate(model.nodes)}
    lines = [[rows[node] for node in member.nodes] for member in model.members.values()]
    mesh = meshio.Mesh(
        [in_space(point) for point in model.nodes.values()],
        [("line", lines)],
        {name: np.ascontiguousarray(values) for name, values in nodal.items()},
        {name: [np.ascontiguousarray(values)] for name, values in of_members.items()},
    )
    with _blaming(target):
        mesh.write(target, "vtu")


def write_series(path: FilePath, model: Model, times: Array, nodal: Fields, of_members: Fields) -> None:
    """A grid for each step in a folder beside the file, which lists them and is written last."""
    optional_module("meshio", "to_paraview", "paraview")
    target, root = _with_suffix(path, ".pvd"), Element("VTKFile", type="Collection", version="0.1")
    collection = SubElement(root, "Collection")
    with _blaming(target):
        target.with_suffix("").mkdir(exist_ok=True)
    for step, time in enumerate(times.tolist()):
        grid = Path(target.stem, f"{step}.vtu")
        at_step = [{name: values[step] for name, values in each.items()} for each in (nodal, of_members)]
        write_grid(target.parent / grid, model, *at_step)
        SubElement(collection, "DataSet", timestep=repr(time), file=grid.as_posix())
    with replacing(target) as file:
        file.write(tostring(root, "utf-8", xml_declaration=True))
