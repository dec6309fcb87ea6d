"""database, save and restore. They keep the state, and the script builds the model again."""

from __future__ import annotations

import uuid
from contextlib import suppress
from pathlib import Path

import fekernel as fk
from fekernel._base._archive import reading, write
from fekernel.opensees._arguments import Arguments, OpenSeesError
from fekernel.opensees._dynamics import Dynamics


class Database(Dynamics):
    def __init__(self) -> None:
        super().__init__()
        self._database: Path | None = None

    def database(self, *words: object) -> None:
        """Say how the paths of the files of `save` and `restore` begin: `database('File', name)`."""
        with Arguments("database", words) as a:
            a.choice("database", ("File",))
            name = a.text("the name")
            a.end()
            self._database = Path(name).absolute()

    def _index(self, a: Arguments) -> Path:
        tag = a.integer("commitTag")
        a.end()
        if self._database is None:
            raise OpenSeesError("it must follow database('File', name)")
        self._interrupt()
        return Path(f"{self._database}.{tag}.npz")

    def _outline(self) -> list[list[int]]:
        return [[tag, len(each.loads), len(each.imposed)] for tag, each in sorted(self._patterns.items())]

    def save(self, *words: object) -> None:
        """Write the state, the time and the factors of the patterns to the `database`: `save(commitTag)`.

        The state goes to a file of a new name, and the index then turns to it, so the old pair stays whole.
        """
        with Arguments("save", words) as a:
            index, old = self._index(a), None
            if self._removed or self._returning:
                raise OpenSeesError("a pattern has been removed since the last step; analyze first")
            with suppress(fk.ModelError), reading(index, "script") as (header, _):
                old = index.with_name(Path(header["script"]["state"]).name).with_suffix(".state")
            self._current().save(new := index.with_suffix(f".{uuid.uuid4().hex[:8]}.state"))
            script = {"state": new.name, "time": self._time, "is_dynamic": self._is_dynamic, "outline": self._outline()}
            script["patterns"] = [
                [tag, each.frozen, each.reached, each.carried] for tag, each in self._patterns.items()
            ]
            write(index, {"script": script}, {})
            if old:
                old.unlink(missing_ok=True)

    def restore(self, *words: object) -> None:
        """Go back to what `save` wrote: `restore(commitTag)`.

        The script must first define the same model, patterns, loads and damping.
        """
        with Arguments("restore", words) as a, reading(index := self._index(a), "script") as (header, _):
            script = header["script"]
            if script["outline"] != self._outline():
                raise OpenSeesError("it was saved with other patterns or loads; define the same ones first")
            self._state, self._is_stale = fk.State.load(index.with_name(script["state"]), self._model), False
            self._time, self._is_dynamic, self._removed, self._returning = (
                script["time"],
                script["is_dynamic"],
                [],
                set(),
            )
            for tag, *progress in script["patterns"]:
                pattern = self._patterns[tag]
                pattern.frozen, pattern.reached, pattern.carried = progress
