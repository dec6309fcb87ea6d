"""A model and its loads as JSON, by name."""

from collections.abc import Iterable
from dataclasses import fields, replace
from typing import Any

import numpy as np

from fekernel._base._archive import Json
from fekernel._base._dofs import DOFS
from fekernel._files._definitions import Catalogue, are_alike, decode, rebuild
from fekernel._loads._span import COLUMNS
from fekernel._loads._terms import Force, Imposed, Pattern, SpanTerm, Table
from fekernel._system._ledger import Ledger
from fekernel._system._patterns import Fate, Varying
from fekernel.errors import ModelError
from fekernel.model import Body, Chain, Member, Model


def _names(codes: Iterable[int]) -> list[str]:
    return [DOFS[code] for code in sorted(codes)]


def describe_model(model: Model) -> Json:
    catalogue = Catalogue()
    members = [
        [name, {field.name: catalogue.encode(getattr(member, field.name)) for field in fields(member)}]
        for name, member in model.members.items()
    ]
    return {
        "ndm": model.ndm,
        "definitions": catalogue.entries,
        "nodes": list(model.nodes.items()),
        "members": members,
        "chains": [[name, *chain] for name, chain in model._chains.items()],
        "supports": sorted(([node, DOFS[code]] for node, code in model._supports), key=repr),
        "skew_supports": [[node, axes, _names(codes)] for (node, axes), codes in model._skew_supports.items()],
        "ties": [[first, second, DOFS[code]] for first, second, code in model._ties],
        "bodies": [[body.nodes, _names(body.codes), body.geometry] for body in model._bodies],
        "masses": [[node, dof, mass] for (node, dof), mass in model.masses.items()],
    }


def restore_model(saved: Json) -> Model:
    model, definitions, code = Model(saved["ndm"]), rebuild(saved["definitions"]), DOFS.index

    def rows(table: str) -> Any:
        return decode(saved[table], definitions)

    for name, values in saved["members"]:
        member = Member(**{field: decode(value, definitions) for field, value in values.items()})
        model._members[name] = replace(member, element=member.element._for(model.ndm))
    model._nodes = dict(rows("nodes"))
    model._chains = {name: Chain(*chain) for name, *chain in rows("chains")}
    model._supports = {(node, code(dof)) for node, dof in rows("supports")}
    model._skew_supports = {(node, axes): frozenset(map(code, dofs)) for node, axes, dofs in rows("skew_supports")}
    model._ties = [(first, second, code(dof)) for first, second, dof in rows("ties")]
    model._bodies = [Body(nodes, tuple(map(code, dofs)), geometry) for nodes, dofs, geometry in rows("bodies")]
    model._masses = {(node, code(dof)): mass for node, dof, mass in rows("masses")}
    return model


def _parts(model: Model) -> dict[str, Any]:
    """By what a message would call them."""
    parts: dict[str, Any] = {"the number of dimensions": model.ndm}
    parts |= {f"node {name!r}": point for name, point in model.nodes.items()}
    parts |= {f"member {name!r}": member for name, member in model.members.items()}
    parts |= {f"the support of node {node!r} in {DOFS[code]}": True for node, code in model._supports}
    for (node, axes), codes in model._skew_supports.items():
        parts[f"the skew support of node {node!r} along {np.round(axes[0], 6) + 0.0}"] = axes, tuple(sorted(codes))
    parts |= {f"the tie of nodes {sorted(nodes, key=repr)} in {DOFS[code]}": True for *nodes, code in model._ties}
    parts |= {f"the rigid link or floor of nodes {body.nodes}": body[1:] for body in model._bodies}
    return parts | {f"the mass of node {node!r} in {dof}": mass for (node, dof), mass in model.masses.items() if mass}


def refuse_another(saved: Model, given: Model) -> None:
    ours, theirs = _parts(saved), _parts(given)
    settled: set[tuple[int, int]] = set()
    for name in ours | theirs:
        if name not in ours or name not in theirs or not are_alike(ours[name], theirs[name], settled):
            how = "is new" if name not in ours else "is missing" if name not in theirs else "differs"
            raise ModelError(f"it was saved from another model: {name} {how}; load it with that model, then rebase it")


def _describe_pattern(pattern: Pattern) -> list[Any]:
    return [
        ["span", *key._replace(column=COLUMNS[key.column]), value]  # type: ignore[arg-type]
        if isinstance(key, SpanTerm)
        else [key.kind, key.node, DOFS[key.code], value]
        for key, value in pattern.items()
    ]


def _restore_pattern(rows: list[Any]) -> Pattern:
    pattern: Pattern = {}
    for kind, *key, value in decode(rows, []):
        if kind == "span":
            pattern[SpanTerm(*key)._replace(column=COLUMNS.index(key[4]))] = value
        else:
            node, code = key[0], DOFS.index(key[1])
            pattern[Force(node, code) if kind == "force" else Imposed(node, code)] = value
    return pattern


def describe_loads(loads: list[Varying]) -> list[Json]:
    return [
        {
            "pattern": _describe_pattern(each.pattern),
            "slope": each.slope,
            "table": np.array(each.table).tolist(),
            "fate": each.fate.name.lower(),
            "ground": each.ground,
        }
        for each in loads
    ]


def restore_loads(saved: list[Json]) -> list[Varying]:
    return [
        Varying(
            _restore_pattern(each["pattern"]),
            each["slope"],
            Table(*np.array(each["table"], float)),
            Fate[each["fate"].upper()],
            each["ground"],
        )
        for each in saved
    ]


def describe_ledger(ledger: Ledger) -> Json:
    return {
        "standing": [[name, _describe_pattern(pattern)] for name, pattern in ledger.standing.items()],
        "leaving": _describe_pattern(ledger.leaving),
        "varying": describe_loads(ledger.varying),
        "name": ledger.name,
    }


def restore_ledger(saved: Json) -> Ledger:
    standing = {name: _restore_pattern(rows) for name, rows in saved["standing"]}
    return Ledger(standing, _restore_pattern(saved["leaving"]), restore_loads(saved["varying"]), saved["name"])
