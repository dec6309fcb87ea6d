"""What the code of a function says, whatever its comments, layout and place in the file.

The bytecode is what really runs, but it changes with the version of Python. The syntax tree of the source does not,
but the source may be missing, or may have been edited since it was loaded. So a key holds a hash of each.
"""

from __future__ import annotations

import ast
import dis
import hashlib
import linecache
import warnings
from collections.abc import Iterator
from functools import lru_cache
from types import CodeType
from typing import Any, NamedTuple

CHANGING_METHODS = (
    "append", "appendleft", "extend", "extendleft", "insert", "pop", "popleft", "popitem", "remove", "discard", "clear",
    "add", "update", "setdefault", "sort", "reverse", "move_to_end", "fill",
)  # fmt: skip
LOAD_ATTRIBUTE = "LOAD_ATTR", "LOAD_METHOD"
NOT_BEHAVIOUR = frozenset({"ctx", "kind", "type_comment", "annotation", "returns", "type_params"})


class Names(NamedTuple):
    """The names that a function uses, those of its inner functions included."""

    globals: tuple[str, ...]
    attributes: tuple[str, ...]
    assigned: frozenset[str]  # under `global` or `nonlocal`
    assigned_attributes: frozenset[str]
    changed: frozenset[str]  # in place, as in `log.append(x)` or `cache[key] = x`


def _hash(value: object) -> str:
    return hashlib.sha256(ascii(value).encode()).hexdigest()[:32]


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)


def names_in(code: CodeType) -> Names:
    instructions = [each for inner in _nested(code) for each in dis.get_instructions(inner)]

    def names_of(*operations: str) -> frozenset[str]:
        return frozenset(each.argval for each in instructions if each.opname in operations)

    return Names(
        globals=tuple(sorted(names_of("LOAD_GLOBAL", "LOAD_NAME"))),
        attributes=tuple(sorted(names_of(*LOAD_ATTRIBUTE))),
        assigned=names_of("STORE_GLOBAL") | names_of("STORE_DEREF").intersection(code.co_freevars),
        assigned_attributes=names_of("STORE_ATTR"),
        changed=frozenset(_changed_in_place(instructions)),
    )


def _changed_in_place(instructions: list[dis.Instruction]) -> Iterator[str]:
    """Every part of `a.b[c].append` starts where `a` does in the source, which links the change to `a` and `b`."""
    loaded_at: dict[object, list[str]] = {}
    for each in instructions:
        if each.positions is None or each.positions.col_offset is None:
            continue
        loaded = loaded_at.setdefault((each.positions.lineno, each.positions.col_offset), [])
        is_store = each.opname in ("STORE_SUBSCR", "DELETE_SUBSCR", "STORE_SLICE")
        if is_store or (each.opname in LOAD_ATTRIBUTE and each.argval in CHANGING_METHODS):
            yield from loaded
        elif each.opname.startswith("CALL"):  # what follows changes its result, as in `a.copy().append`
            loaded.clear()
        elif each.opname.startswith("LOAD_") and each.opname != "LOAD_CONST" and isinstance(each.argval, str):
            loaded.append(each.argval)


def bytecode_hash(code: CodeType) -> str:
    """Without the instructions that only mark a line, and so with jumps counted in the others."""
    instructions: list[dis.Instruction] = []
    places = {}
    for each in dis.get_instructions(code):
        places[each.offset] = len(instructions)
        if each.opname not in ("NOP", "EXTENDED_ARG"):
            instructions.append(each)
    steps = []
    for each in instructions:
        if each.opcode in dis.hasjrel:
            argument = places[each.argval]
        elif each.opcode in dis.hasconst and each.arg is not None:
            argument = _constant(code.co_consts[each.arg])
        else:
            argument = each.argval
        steps.append((each.opname, argument))
    handlers = [
        [places.get(offset) for offset in (each.start, each.end, each.target)]
        for each in getattr(dis.Bytecode(code), "exception_entries", ())
    ]
    parameters = code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]
    return _hash((parameters, steps, handlers))


def _constant(value: Any) -> Any:
    if isinstance(value, CodeType):
        return bytecode_hash(value)
    if isinstance(value, frozenset):
        return sorted(map(ascii, value))
    return value


def source_hash(code: CodeType) -> str | None:
    """None unless the file still holds the source that this code was compiled from."""
    linecache.checkcache(code.co_filename)
    parsed = _parsed("".join(linecache.getlines(code.co_filename)))
    if parsed is None:
        return None
    definitions, compiled = parsed
    place = code.co_firstlineno, code.co_name
    hashes = [bytecode_hash(each) for each in compiled.get(place, ())]
    if place not in definitions or bytecode_hash(code) not in hashes:
        return None
    # Several lambdas may share a line.
    trees = [(_tree(each.args), _tree(each.body)) for each in definitions[place]]
    return _hash((trees, hashes.index(bytecode_hash(code))))


Place = tuple[int, str]  # the first line of a function, and its name


@lru_cache(maxsize=16)
def _parsed(source: str) -> tuple[dict[Place, list[Any]], dict[Place, list[CodeType]]] | None:
    try:
        with warnings.catch_warnings(action="ignore"):  # they were given when the file was loaded
            tree = ast.parse(source)
            module = compile(tree, "<source>", "exec", dont_inherit=True)
    except (SyntaxError, ValueError):
        return None
    definitions: dict[Place, list[Any]] = {}
    for node in ast.walk(tree):
        if isinstance(node, ast.Lambda):
            definitions.setdefault((node.lineno, "<lambda>"), []).append(node)
        elif isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef):
            first_line = min([node.lineno, *(each.lineno for each in node.decorator_list)])
            definitions.setdefault((first_line, node.name), []).append(node)
    compiled: dict[Place, list[CodeType]] = {}
    for code in _nested(module):
        compiled.setdefault((code.co_firstlineno, code.co_name), []).append(code)
    return definitions, compiled


def _tree(node: Any) -> Any:
    """Without docstrings and annotations, and without the empty fields that versions of Python add."""
    if isinstance(node, list):
        return [_tree(each) for each in node if not _has_no_effect(each)]
    if not isinstance(node, ast.AST):
        return node
    parts = {name: _tree(value) for name, value in ast.iter_fields(node) if name not in NOT_BEHAVIOUR}
    return type(node).__name__, sorted((name, part) for name, part in parts.items() if part is not None and part != [])


def _has_no_effect(node: Any) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
