"""Load patterns, their loads, and the time that they follow."""

from __future__ import annotations

from typing import Any

import fekernel as fk
from fekernel.opensees._arguments import Arguments, OpenSeesError, find, require, warn
from fekernel.opensees._patterns import NODAL, Load, Pattern
from fekernel.opensees._session import Session
from fekernel.opensees._table import Types, command

SUBJECT = "Loads"
PATTERNS: Types[Pattern] = Types("pattern")
ELEMENT_LOADS: Types[Load] = Types("load")
FORCES = {"ux": "fx", "uy": "fy", "uz": "fz", "rx": "mx", "ry": "my", "rz": "mz"}


@command("pattern", "type, tag, ..., '-fact', factor", types=PATTERNS)
def pattern(session: Session, a: Arguments) -> None:
    """Begin a pattern of loads, or shake the supports. Either follows a `timeSeries`, times the factor.

    '-factor' is the same as '-fact'.
    """
    loads = session.loads
    row = PATTERNS.read(a)
    tag = a.new_tag("pattern", loads.patterns)
    new = row.build(session, a)
    session.interrupt()
    loads.patterns[tag] = new
    loads.open_pattern = None if new.ground else tag


@PATTERNS.add("Plain", "seriesTag", example=(1,))
def _plain(session: Session, a: Arguments) -> Pattern:
    """It takes each `load`, `sp` and `eleLoad` that follows."""
    series = a.tagged("timeSeries", session.loads.series)
    scale = 1.0
    for option in a.options("-fact", "-factor"):
        scale = a.number(option)
    return Pattern(series, scale)


@PATTERNS.add("UniformExcitation", "direction, '-accel', seriesTag", example=(1, "-accel", 1))
def _uniform_excitation(session: Session, a: Arguments) -> Pattern:
    """An acceleration of the ground, in the model's units, in a direction from 1 to ndm. A static analysis leaves it
    out. '-vel0' may only be 0.
    """
    direction = session.read_direction(a)
    series = None
    scale = 1.0
    for option in a.options("-fact", "-factor", "-accel", "-vel0"):
        if option == "-accel":
            series = a.tagged("timeSeries", session.loads.series)
        elif option == "-vel0":
            require(option, a.number(option), 0)
        else:
            scale = a.number(option)
    if series is None:
        raise OpenSeesError("it needs -accel")
    return Pattern(series, scale, direction)


def _open_pattern(session: Session) -> Pattern:
    """The pattern that is about to take a load."""
    loads = session.loads
    if loads.open_pattern not in loads.patterns:
        raise OpenSeesError("it must follow a Plain pattern")
    session.interrupt()
    return loads.patterns[loads.open_pattern]


@command("load", "node, *values")
def load(session: Session, a: Arguments) -> None:
    """Add a nodal load to the last Plain pattern, with a value for each dof, in global axes."""
    node = session.read_node(a)
    values = a.all_numbers("a load")
    a.end()
    dofs = session.structure.dofs[node]
    if len(values) < len(dofs) or any(values[len(dofs) :]):
        raise OpenSeesError(f"node {node} needs a load for each of its {len(dofs)} dofs")
    forces: dict[str, Any] = {FORCES[dof]: value for dof, value in zip(dofs, values, strict=False) if value}
    _open_pattern(session).loads.append(Load(node, fk.Loading().nodal(node, **forces), NODAL, values[: len(dofs)]))


@command("sp", "node, dof, value")
def sp(session: Session, a: Arguments) -> None:
    """Hold a dof, and move it by a value times the factor of the last Plain pattern."""
    node = session.read_node(a)
    dof = session.dof(node, a.integer("dof"))
    value = a.number("the displacement")
    a.end()
    if any((node, dof) in each.imposed for each in session.loads.patterns.values()):
        raise OpenSeesError(f"a pattern moves that dof of node {node} already; remove it first")
    _open_pattern(session).imposed[node, dof] = value
    session.edit().fix(node, dof)


@command("eleLoad", "'-ele', *tags, '-type', type, ...", types=ELEMENT_LOADS)
def ele_load(session: Session, a: Arguments) -> None:
    """Add a load on beams to the last Plain pattern.

    `'-range', first, last` chooses the elements whose tags lie from the one to the other. Forces are in local axes, and
    the places `a`, `b` and `at` are fractions of the length.
    """
    parts = session.structure.parts
    tags: list[int] = []
    row = None
    values: list[float] = []
    for option in a.options("-ele", "-range", "-type"):
        if option == "-ele":
            tags += a.all_integers(option)
        elif option == "-range":
            first = a.integer("the first tag")
            last = a.integer("the last tag")
            tags += [tag for tag in parts if first <= tag <= last]
        else:
            row = ELEMENT_LOADS.read(a)
            values = a.all_numbers(row.name)
    if not (tags and row and values):
        raise OpenSeesError("it needs elements, and a -type with its values")
    for tag in tags:
        part = find("element", tag, parts)
        if not part.element._topology.bends:
            raise OpenSeesError(f"element {tag} is no beam")
        if not part.element.takes_member_loads:
            raise OpenSeesError(f"element {tag} is a {part.type}, which takes no member loads")
    _open_pattern(session).loads += [row.build(session, tag, values) for tag in tags]


def _check_count(values: list[float], least: int, most: int) -> None:
    if not least <= len(values) <= most:
        raise OpenSeesError(f"it takes {least} to {most} values, not {len(values)}")


def _with_defaults(values: list[float], defaults: list[float]) -> list[float]:
    return values + defaults[len(values) :]


def _load_axes(ndm: int) -> str:
    """In OpenSees's order: the transverse components, and then the axial one."""
    return "yzx" if ndm == 3 else "yx"


@ELEMENT_LOADS.add("-beamUniform", "Wy, Wz[, Wx, a, b, WyEnd, WzEnd, WxEnd]", example=(-0.1, 0.05), ndm=3)
def _distributed(session: Session, tag: int, values: list[float]) -> Load:
    """Forces per length, by default uniform over the whole length. `Wz` and `WzEnd` are given only in 3D."""
    ndm = session.model.ndm
    _check_count(values, ndm - 1, 2 * ndm + 2)
    first = _with_defaults(values[:ndm], [0.0] * ndm)
    start, end = _with_defaults(values[ndm : ndm + 2], [0.0, 1.0])
    last = _with_defaults(values[ndm + 2 :], first)
    forces: dict[str, Any] = {f"w{axis}": [w1, w2] for axis, w1, w2 in zip(_load_axes(ndm), first, last, strict=True)}
    loading = fk.Loading().distributed(tag, start=start, end=end, **forces)
    if start == 0 and end == 1 and last == first:
        return Load(tag, loading, 3 if ndm == 2 else 5, first)
    if ndm == 2:
        return Load(tag, loading, 12, [first[0], last[0], first[1], last[1], start, end])
    return Load(tag, loading, 121, [*first, start, end, *last])


@ELEMENT_LOADS.add("-beamPoint", "Py, Pz, at[, Px]", example=(-2, 1, 0.5), ndm=3)
def _point(session: Session, tag: int, values: list[float]) -> Load:
    """`Pz` is given only in 3D."""
    ndm = session.model.ndm
    _check_count(values, ndm, ndm + 1)
    *transverse, at, axial = _with_defaults(values, [0.0] * (ndm + 1))
    components = [*transverse, axial]
    forces: dict[str, Any] = {f"f{axis}": force for axis, force in zip(_load_axes(ndm), components, strict=True)}
    return Load(tag, fk.Loading().point(tag, at, **forces), 4 if ndm == 2 else 6, [*components, at])


@ELEMENT_LOADS.add("-beamTemp", "top[, bottom]", example=(30, 10))
def _thermal(session: Session, tag: int, values: list[float]) -> Load:
    """Changes of temperature, on a 2D elasticBeamColumn with '-alpha' and '-depth'."""
    thermal = session.structure.parts[tag].thermal
    if thermal is None or len(values) > 2:
        raise OpenSeesError("-beamTemp takes a top and a bottom, on a 2D elasticBeamColumn with -alpha and -depth")
    alpha, depth = thermal
    top, bottom = values[0], values[-1]
    loading = fk.Loading().temperature(tag, (top + bottom) / 2, (top - bottom) / depth, alpha=alpha)
    return Load(tag, loading, 8, [top, bottom, top, bottom])


@command("loadConst", "'-time', time")
def load_const(session: Session, a: Arguments) -> None:
    """Hold every pattern at the factor that it has reached, and perhaps set the time.

    That holds a ground motion too, at its last acceleration.
    """
    loads = session.loads
    time = a.last_option("-time", loads.time)
    session.interrupt()
    for tag, each in loads.patterns.items():
        if each.ground and each.frozen is None and (each.reached or not _is_over(each, loads.time)):
            warn(f"as in OpenSees, loadConst holds the ground motion of pattern {tag} at {each.reached:g}")
        each.frozen = each.reached
    loads.time = time


def _is_over(ground_motion: Pattern, time: float) -> bool:
    corners = ground_motion.series.corners
    return corners is not None and corners.size > 0 and time >= corners[-2]


@command("setTime", "time")
def set_time(session: Session, a: Arguments) -> None:
    """Set the time, which the patterns follow from the next step on."""
    time = a.number("the time")
    a.end()
    session.interrupt()
    session.loads.time = time
