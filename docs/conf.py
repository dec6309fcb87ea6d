"""Sphinx's settings. The reference is made from the table in reference.md and from the docstrings."""

import inspect
import re
from pathlib import Path

import fekernel
import fekernel.opensees
from fekernel.opensees._manual import command_list

project, release = "fekernel", fekernel.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
html_theme, html_title, html_show_copyright = "furo", "fekernel", False
myst_enable_extensions, myst_heading_anchors = ["dollarmath"], 3
default_role, autodoc_typehints, autodoc_member_order, napoleon_use_ivar = "code", "none", "bysource", True
MEMBERS = ["   :members:", "   :inherited-members: tuple, Mapping, BaseException"]

DOCS = Path(__file__).parent
ROW = re.compile(r"^\| `(\w+)`(?:, ([\w -]+))? \| (.*) \|$", re.MULTILINE)


def module_of(row):
    return "fekernel" if row[1] == "fekernel" else f"fekernel.{row[1]}"


def names_in(row):
    """The rows of materials and elements list none, so that a new one needs no line there."""
    return re.findall(r"`(\w+)`", row[3]) or getattr(fekernel, row[1]).__all__


def write_page(title, module, names):
    lines = [title, "=" * len(title), "", f".. currentmodule:: {module.__name__}", ""]
    if module is fekernel.plot:
        lines += [inspect.getdoc(module), ""]
    for name in names:
        has_members = inspect.isclass(getattr(module, name))
        kind = "class" if has_members else "function"
        lines += [f".. auto{kind}:: {name}", *MEMBERS * (has_members and name != "OpenSees"), ""]
    name = re.sub(r"\W+", "-", title)
    (DOCS / "_reference" / f"{name}.rst").write_text("\n".join(lines), encoding="utf-8")
    return f"_reference/{name}"


def write_reference():
    (DOCS / "_reference").mkdir(exist_ok=True)
    for stale in DOCS.glob("_reference/*.rst"):
        stale.unlink()
    for row in ROW.finditer((DOCS / "reference.md").read_text(encoding="utf-8")):
        title = module_of(row) + (f": {row[2]}" if row[2] else "")
        yield write_page(title, getattr(fekernel, row[1], fekernel), names_in(row))
    yield write_page("fekernel.opensees", fekernel.opensees, fekernel.opensees.__all__)


PAGES = list(write_reference())


def link_names(app, page, source):
    def linked(row):
        return row[0].replace(row[3], ", ".join(f"{{py:obj}}`~{module_of(row)}.{name}`" for name in names_in(row)))

    if page == "reference":
        source[0] = ROW.sub(linked, source[0]) + "\n```{toctree}\n:maxdepth: 1\n\n" + "\n".join(PAGES) + "\n```\n"


def list_script_commands(app, page, source):
    if page == "opensees":
        source[0] = source[0].replace("<!-- The built manual lists the commands here. -->", command_list())


def hide_private_constructors(app, what, name, thing, options, signature, returns):
    return ("", None) if signature and inspect.isclass(thing) and "Args:" not in thing.__doc__ else None


def skip_fields(app, what, name, thing, skip, options):
    """Their class lists them as its attributes."""
    return True if (getattr(thing, "__doc__", None) or "").startswith("Alias for field") else None


def setup(app):
    app.connect("source-read", link_names)
    app.connect("source-read", list_script_commands)
    app.connect("autodoc-process-signature", hide_private_constructors)
    app.connect("autodoc-skip-member", skip_fields)
