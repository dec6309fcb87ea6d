"""The docstrings of the commands and the manual's list of them, made from the table."""

from __future__ import annotations

import inspect
import textwrap
from typing import Any

from fekernel.opensees._commands import COMMANDS, SUBJECTS
from fekernel.opensees._table import Command, Row, Types


def _summary_and_notes(command: Command) -> tuple[str, str]:
    summary, _, notes = inspect.cleandoc(command.function.__doc__ or "").partition("\n\n")
    return summary, notes


def _forms(command: Command) -> list[str]:
    return [f"`{command.name}({words})`" for words in command.usage]


def _names(row: Row[Any]) -> str:
    return " or ".join((row.name, *row.aliases))


def _bullet(row: Row[Any]) -> str:
    head = f"- {_names(row)}: `{row.words}`." if row.words else f"- {_names(row)}."
    return "\n  ".join([head, *inspect.cleandoc(row.notes).splitlines()])


def docstring(command: Command, with_types: bool = True) -> str:
    """Its summary, its forms, its types and its notes."""
    summary, notes = _summary_and_notes(command)
    paragraphs = [summary, *_forms(command)]
    if command.types and not with_types:
        paragraphs.append("`help` lists its types.")
    elif isinstance(command.types, Types):
        paragraphs.append("The types, each with the words that stand for the dots, are:")
        paragraphs.append("\n".join(map(_bullet, command.types.rows)))
    elif command.types:
        paragraphs.append(textwrap.fill(f"The types are {', '.join(command.types)}.", 112))
    if notes:
        paragraphs.append(notes)
    return "\n\n".join(paragraphs)


def _table(*rows: list[str]) -> str:
    """In Markdown. The first row is the heading."""
    lines = ["| " + " | ".join(" ".join(cell.split()) for cell in row) + " |" for row in rows]
    lines.insert(1, "|---" * len(rows[0]) + "|")
    return "\n".join(lines)


def _code(text: str) -> str:
    return f"`{text}`" if text else ""


def _command_cells(command: Command) -> list[str]:
    summary, _ = _summary_and_notes(command)
    if command.types and not isinstance(command.types, Types):
        summary += f" The types are {', '.join(command.types)}."
    if command.keywords is None:
        return [" or ".join(_forms(command)), summary]
    return [f"`{command.name}({', '.join(parameter_names(command, with_defaults=True))})`", summary]


def _row_cells(row: Row[Any]) -> list[str]:
    example = _code(", ".join(map(repr, row.example)))
    if example and row.ndm != 2:
        example += f" in {row.ndm}D"
    return [_names(row), _code(row.words), example, row.notes]


def parameter_names(command: Command, with_defaults: bool = False) -> list[str]:
    """Of a command with keywords, without their annotations."""
    names = []
    for parameter in filter(None, (command.keywords or "").split(", ")):
        declaration, _, default = parameter.partition(" = ")
        name = declaration.partition(":")[0]
        names.append(f"{name}={default}" if default and with_defaults else name)
    return names


def command_list() -> str:
    """Every command and type in Markdown, by subject."""
    blocks = []
    for module in SUBJECTS:
        commands = [command for command in COMMANDS.values() if command.function.__module__ == module.__name__]
        blocks.append(f"### {module.SUBJECT}")
        blocks.append(_table(["Command", "Purpose"], *map(_command_cells, commands)))
        for command in commands:
            if isinstance(command.types, Types):
                heading = [f"Type of `{command.name}`", "Words for the dots", "Example", "Notes"]
                blocks.append(_table(heading, *map(_row_cells, command.types.rows)))
    return "\n\n".join(blocks)
