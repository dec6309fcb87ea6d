"""Writes the commands' signatures for type checkers and editors, from the table: python tests/opensees/stub.py"""

import textwrap
from pathlib import Path

from fekernel import opensees
from fekernel.opensees._commands import COMMANDS
from fekernel.opensees._interface import method_header
from fekernel.opensees._manual import docstring

PATH = Path(opensees.__file__).with_name("_signatures.pyi")
HEAD = """\
# Generated from the table of commands by tests/opensees/stub.py. Do not edit it.
# ruff: noqa: E501
# fmt: off

import fekernel as fk
from fekernel.opensees._table import Values

class Signatures:
"""


def method(command):
    """Without the list of its types, so that a new type changes nothing here."""
    text = docstring(command, with_types=False)
    closing = '\n"""' if "\n" in text else '"""'
    return f"{method_header(command)}\n" + textwrap.indent(f'"""{text}{closing}\n', "    ")


def source():
    return HEAD + textwrap.indent("".join(method(COMMANDS[name]) for name in sorted(COMMANDS)), "    ")


if __name__ == "__main__":
    PATH.write_text(source(), encoding="utf-8")
