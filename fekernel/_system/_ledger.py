"""The loads that a state carries."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from fekernel._base._checks import look_up
from fekernel._base._types import Name
from fekernel._loads._terms import Imposed, Pattern, SpanTerm, Table
from fekernel._system._layout import Layout
from fekernel._system._patterns import Fate, Varying, add_to, check_fit, held_dofs, level


@dataclass
class Ledger:
    """Together, `standing`, `leaving` and `varying` are the loads that the committed history has felt."""

    standing: dict[Name | None, Pattern] = field(default_factory=dict)
    leaving: Pattern = field(default_factory=dict)
    varying: list[Varying] = field(default_factory=list)
    name: Name | None = None  # of the loading that varies

    def copy(self) -> Ledger:
        standing = {name: dict(pattern) for name, pattern in self.standing.items()}
        return Ledger(standing, dict(self.leaving), list(self.varying), self.name)

    def patterns(self) -> list[Pattern]:
        return [*self.standing.values(), self.leaving, *(each.pattern for each in self.varying)]

    def held(self, layout: Layout) -> frozenset[int]:
        return held_dofs(layout, self.patterns())

    def acting(self) -> list[Varying]:
        """All that acts in a run. A displacement that was imposed before only holds its dof."""
        constant: Pattern = {}
        for pattern in (*self.standing.values(), self.leaving):
            add_to(constant, {key: value for key, value in pattern.items() if not isinstance(key, Imposed)})
        return [Varying(constant, 0.0, level(1.0)), *self.varying]

    def close(self, time: float) -> None:
        """Keep what the varying loads have reached."""
        for each in self.varying:
            if each.fate is Fate.STAYS:
                add_to(self.standing.setdefault(self.name, {}), each.pattern, each.factor(time))
            elif each.fate is Fate.LEAVES and each.factor(time):
                add_to(self.leaving, each.pattern, each.factor(time))
        self.varying = []

    def admit(self, name: Name | None, varying: list[Varying]) -> list[Varying]:
        """Return patterns that start from zero. What was there at time zero now stands, but is not yet felt."""
        from_zero = []
        standing = self.standing.setdefault(name, {})
        for each in varying:
            start = each.factor(0.0)
            if each.fate is Fate.STAYS:
                add_to(standing, each.pattern, start)
                if start:
                    add_to(self.leaving, each.pattern, -start)
                    each = each._replace(table=Table(each.table.times, each.table.values - start))
            from_zero.append(each)
        self.name = name
        return from_zero

    def ramp_off(self, unbalanced: Pattern) -> None:
        """From time 0 to 1, take off the leaving loads, and forces that make up for an unbalance."""
        down = Table(np.array([0.0, 1.0]), np.array([1.0, 0.0]))
        self.varying = [
            Varying(self.leaving, 0.0, down, Fate.LEAVES),
            Varying(unbalanced, 0.0, down, Fate.VANISHES),
        ]
        self.leaving = {}

    def remove(self, name: Name, layout: Layout) -> None:
        named = {key: pattern for key, pattern in self.standing.items() if key is not None}
        add_to(self.leaving, look_up("loading", name, named))
        del self.standing[name]
        self._release(layout)

    def fit(self, old: Layout, layout: Layout, members: set[Name]) -> None:
        """Loads leave with their node or member, and a displacement when its support comes or goes."""
        changed = old.model._supports ^ layout.model._supports
        for pattern in (*self.standing.values(), self.leaving):
            for key in list(pattern):
                gone = key[0] not in (members if isinstance(key, SpanTerm) else layout.nodes)
                if gone or (isinstance(key, Imposed) and key[:2] in changed):
                    del pattern[key]
            check_fit(layout, pattern)
        self._release(layout)
        self.held(layout)

    def _release(self, layout: Layout) -> None:
        """A support is moved back. A dof that nothing else holds is let go."""
        held = held_dofs(layout, self.standing.values())
        for key in list(self.leaving):
            if isinstance(key, Imposed) and layout.dof_by_code(key.node, key.code) not in held:
                del self.leaving[key]
