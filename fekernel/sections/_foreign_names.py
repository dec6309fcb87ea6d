"""Messages for the metric and European names of steel shapes, which AISC's tables in inches do not have."""

import math
import re
from collections.abc import Mapping
from typing import Any

from fekernel.errors import ModelError

NAMED_BY_MASS = "W", "M", "S", "HP", "C", "MC", "WT", "MT", "ST"
FOREIGN = "IPE", "IPN", "HE", "HEA", "HEB", "HEM", "HD", "UB", "UC", "UPN", "UPE", "PFC", "RHS", "SHS", "CHS", "H"
KG_PER_M = 0.45359237 / 0.3048  # in one pound a foot
SMALLEST_METRIC_SIZE = 45  # no name in inches begins with so large a number


def refuse_foreign_name(name: str, tables: Mapping[str | int, tuple[str, dict[str, Any]]]) -> None:
    """The closest spelling to a metric or a European name is that of an unrelated shape, so it is not offered."""
    parts = re.fullmatch(r"(2?[A-Z]+)(\d.*)", name.upper().replace(" ", ""))
    if parts is None:
        return
    letters, rest = parts.groups()
    if letters in FOREIGN:
        raise ModelError(f"there is no AISC shape {name!r}; build it from its dimensions, as with sections.i_section")
    if not re.fullmatch(r"\d{1,4}(\.\d+)?(X\d{1,4}(\.\d+)?)*", rest):
        return
    sizes = [float(size) for size in rest.split("X")]
    if sizes[0] < SMALLEST_METRIC_SIZE:
        return
    misfits = {}
    for known, (family, properties) in tables.items():
        if family.removesuffix("_R") == letters:
            misfits[known] = _misfit(sizes, _metric_sizes(str(known), family, properties))
    closest = min(misfits, key=misfits.__getitem__, default=None)
    if closest is not None and misfits[closest] <= 1:
        raise ModelError(
            f"there is no AISC shape {name!r}; if it is a metric name, the tables have that shape as {closest!r}. "
            "They are in inches: for a section in millimetres, give inch=25.4"
        )
    raise ModelError(f"there is no AISC shape {name!r}; the tables have the names in inches, which aisc_names lists")


def _metric_sizes(name: str, family: str, properties: dict[str, Any]) -> list[tuple[float, float]]:
    """The numbers of a shape's metric name, in mm and kg/m, each with the fraction by which the name may round it."""
    if family in NAMED_BY_MASS:
        depth = float(name.removeprefix(family).partition("X")[0].replace("_", "."))
        return [(25.4 * depth, 0.06), (KG_PER_M * float(properties["weight"]), 0.04)]
    columns = {"HSS": ("Ht", "B", "tnom"), "HSS_R": ("OD", "tnom"), "L": ("d", "b", "t")}.get(family, ())
    return [(size, 0.025) for size in sorted((25.4 * float(properties[key]) for key in columns), reverse=True)]


def _misfit(given: list[float], sizes: list[tuple[float, float]]) -> float:
    """It is at most 1 if the given numbers can be the rounded sizes."""
    if len(given) != len(sizes):
        return math.inf
    return math.hypot(*((each / size - 1) / rounding for each, (size, rounding) in zip(given, sizes, strict=True)))
