"""Whether a stored result answers the question that is asked now."""

from __future__ import annotations

from collections.abc import Hashable
from pathlib import Path
from typing import Any, NoReturn

import fekernel as fk
from fekernel._keys._key import Key, first_difference, key_of, to_json
from fekernel._keys._values import Describer
from fekernel.suite._old_fingerprint import OldFingerprint
from fekernel.suite._question import Question


class Judge:
    """It serves one call of a suite."""

    def __init__(self) -> None:
        self._describer = Describer()
        self._verified_groups: set[Hashable] = set()
        self._unverified: dict[Hashable, Hashable] = {}  # the group of each run

    def key(self, question: Question) -> Key:
        return key_of(question.parts | {"function": question.function}, self._describer)

    def fingerprint(self, key: Key) -> dict[str, Any]:
        return {"input": to_json(key)}

    def check(self, name: Hashable, question: Question, key: Key, saved: Any, post: Path | None) -> None:
        """Refuse a result that was made from other input. `saved` is its fingerprint."""
        if isinstance(saved, str):
            self._check_old(name, question, saved, post)
        elif part := first_difference(saved["input"], key):
            _refuse(name, part)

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
        if not self._unverified:
            return None
        return (
            f"{len(self._unverified)} stored results were used, but an earlier release wrote them and their input "
            "cannot be verified; if you have changed it since, empty the folder"
        )


def _refuse(name: Hashable, part: str) -> NoReturn:
    raise fk.ModelError(f"the run {name!r} was made from other input (its {part}); use another folder, or empty this")
