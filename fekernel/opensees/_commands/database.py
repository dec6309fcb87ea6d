"""database, save and restore. They keep the state, and the script builds the model again.

The keys of the index file are a released format.
"""

from __future__ import annotations

import uuid
from contextlib import suppress
from pathlib import Path

import fekernel as fk
from fekernel._base._archive import reading, write
from fekernel.opensees._arguments import Arguments, OpenSeesError
from fekernel.opensees._patterns import Loads
from fekernel.opensees._session import Session
from fekernel.opensees._table import command

SUBJECT = "Saving and restoring"


@command("database", "'File', name")
def database(session: Session, a: Arguments) -> None:
    """Say how the paths of the files of `save` and `restore` begin."""
    a.choice("database", ("File",))
    name = a.text("the name")
    a.end()
    session.output.database = Path(name).absolute()


def _read_index_path(session: Session, a: Arguments) -> Path:
    tag = a.integer("commitTag")
    a.end()
    if session.output.database is None:
        raise OpenSeesError("it must follow database('File', name)")
    return Path(f"{session.output.database}.{tag}.npz")


def _outline(loads: Loads) -> list[list[int]]:
    return [[tag, len(each.loads), len(each.imposed)] for tag, each in sorted(loads.patterns.items())]


@command("save", "commitTag")
def save(session: Session, a: Arguments) -> None:
    """Write the state, the time and the factors of the patterns to the `database`.

    The state goes to a file of a new name, and the index then points to it, so the old pair stays whole until then.
    """
    index = _read_index_path(session, a)
    session.interrupt()
    loads = session.loads
    if loads.removed or loads.returning:
        raise OpenSeesError("a pattern has been removed since the last step; analyze first")
    old = None
    with suppress(fk.ModelError), reading(index, "script") as (header, _):
        old = index.with_name(Path(header["script"]["state"]).name).with_suffix(".state")
    new = index.with_suffix(f".{uuid.uuid4().hex[:8]}.state")
    session.current().save(new)
    script = {
        "state": new.name,
        "time": loads.time,
        "is_dynamic": session.run.is_dynamic,
        "outline": _outline(loads),
        "patterns": [[tag, each.frozen, each.reached, each.carried] for tag, each in loads.patterns.items()],
    }
    write(index, {"script": script}, {})
    if old:
        old.unlink(missing_ok=True)


@command("restore", "commitTag")
def restore(session: Session, a: Arguments) -> None:
    """Go back to what `save` wrote. The script must first define the same model, patterns, loads and damping."""
    index = _read_index_path(session, a)
    session.interrupt()
    loads = session.loads
    with reading(index, "script") as (header, _):
        script = header["script"]
        if script["outline"] != _outline(loads):
            raise OpenSeesError("it was saved with other patterns or loads; define the same ones first")
        session.structure.state = fk.State.load(index.with_name(script["state"]), session.model)
        session.structure.is_stale = False
        session.run.is_dynamic = script["is_dynamic"]
        loads.time = script["time"]
        loads.removed = []
        loads.returning = set()
        for tag, *progress in script["patterns"]:
            pattern = loads.patterns[tag]
            pattern.frozen, pattern.reached, pattern.carried = progress
