"""Whether a stored result answers the question that is asked now."""

from __future__ import annotations

from collections.abc import Hashable
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

import fekernel as fk
from fekernel._keys._key import Key, first_difference, key_of, to_json
from fekernel._keys._reach import Reach
from fekernel._keys._values import Describer
from fekernel.suite._old_fingerprint import OldFingerprint
from fekernel.suite._question import Question


class Identity(NamedTuple):
    """The key of the input of a run, and what its function and any functions in that input reach."""

    key: Key
    reaches: dict[str, Reach]


class Judge:
    """It serves one call of a suite. With `keep_results` it does not compare functions, and gives no warning."""

    def __init__(self, keep_results: bool) -> None:
        self._keep_results = keep_results
        self._describer = Describer()
        self._reaches: dict[Hashable, Reach] = {}
        self._verified_groups: set[Hashable] = set()
        self._unverified: dict[Hashable, Hashable] = {}  # the group of each run
        self._uncompared: set[Hashable] = set()

    def identify(self, question: Question) -> Identity:
        key = key_of(question.parts, self._describer)
        code = [each for name in sorted(key) for each in key[name].code]
        reaches = {
            "function": self._reach("the function", question.function, id(question.function)),
            "functions_in_input": self._reach("a function in the input", code, tuple(map(id, code))),
        }
        return Identity(key, reaches)

    def _reach(self, name: str, root: Any, label: Hashable) -> Reach:
        if label not in self._reaches:
            self._reaches[label] = Reach({name: root}, self._describer)
        return self._reaches[label]

    def fingerprint(self, identity: Identity) -> dict[str, Any]:
        """What is stored with the result of a run that has finished."""
        fingerprint = {"input": to_json(identity.key)}
        for name, reach in identity.reaches.items():
            reach.drop_changed()
            fingerprint[name] = reach.to_json()
        return fingerprint

    def check(self, name: Hashable, question: Question, identity: Identity, saved: Any, post: Path | None) -> None:
        """Refuse a result that was made from other input, or by another function. `saved` is its fingerprint."""
        if isinstance(saved, str):
            self._check_old(name, question, saved, post)
            if any(reach.has_users_code for reach in identity.reaches.values()):
                self._uncompared.add(name)
            return
        if part := first_difference(saved["input"], identity.key):
            _refuse(name, part)
        if self._keep_results:
            return
        for label, reach in identity.reaches.items():
            difference = reach.difference(saved[label])
            if difference and difference.is_certain:
                raise fk.ModelError(
                    f"the run {name!r} was made from other input: {difference.name} has changed since; use another "
                    "folder, empty this, or give keep_results=True if the change cannot affect the results"
                )
            if difference:
                self._uncompared.add(name)

    def _check_old(self, name: Hashable, question: Question, saved: str, post: Path | None) -> None:
        fingerprint = OldFingerprint(question.old_input)
        if fingerprint.text == saved:
            self._verified_groups.add(question.group)
        elif fingerprint.is_conclusive:
            _refuse(name, "case, option or function")
        elif question.differing_post and (post is None) == (question.function is None):
            _refuse(name, "kind of result")
        elif question.differing_post and post and (part := question.differing_post(post)):
            _refuse(name, part)
        else:
            self._unverified[name] = question.group
        # Once a run is verified, its state and options still have their old bits. Others then differ in their records.
        if question.group is not None and question.group in self._verified_groups:
            for other, group in self._unverified.items():
                if group == question.group:
                    _refuse(other, "ground motion")

    @property
    def doubt(self) -> str | None:
        """What the user is to be warned of."""
        doubtful = self._uncompared | set(self._unverified)
        if self._keep_results or not doubtful:
            return None
        what = "input cannot be verified" if self._unverified else "function cannot be compared"
        return (
            f"{len(doubtful)} stored results were used, but their {what}, since another release of fekernel or of "
            "Python wrote them; empty the folder if you have changed anything, or else give keep_results=True"
        )


def _refuse(name: Hashable, part: str) -> NoReturn:
    raise fk.ModelError(f"the run {name!r} was made from other input (its {part}); use another folder, or empty this")
