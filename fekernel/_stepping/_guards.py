"""The checks on members that every run makes, and the words in which it warns of them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from fekernel._base._types import Indices, Name
from fekernel._stepping._capacities import BETWEEN_HINGES, watched_spans
from fekernel._stepping._struts import NO_STRUTS, Buckled, Joints, struts
from fekernel._stepping._tied_beams import compressed_beam, tied_beams
from fekernel._system._kinds import kinds
from fekernel._system._layout import Layout, once_per_layout
from fekernel._system._solution import Solution
from fekernel.core.solve.history import Scalar
from fekernel.core.solve.loads import Loads
from fekernel.core.solve.watch import Check, Watch, loaded_members
from fekernel.errors import ModelError

TIED = (
    "member {name!r} cannot lengthen as it cracks, since its ends are tied, so it is in compression and too "
    "strong; free one end axially, or give it a section whose axial force is apart from its bending"
)
DIVIDE = "divide it into corotational elements with an initial imperfection"


class Finding(NamedTuple):
    """The worst case of a check, and where the run first failed it. Step 0 is a step without a number."""

    value: float
    position: float
    member: int
    step: int
    first_step: int
    first_time: float


class Doubt(NamedTuple):
    check: object
    member: Name
    message: str
    is_buckling: bool = False


class Guards:
    """Those of one run. Its compiled `watch` sees every step, and `warnings` gives each kind once.

    Steps that are not one whole run, as a script takes them, also keep to what the state has been warned of before.
    """

    def __init__(
        self,
        solution: Solution,
        loads: Loads | None = None,
        *,
        is_dynamic: bool = False,
        is_whole_run: bool = True,
        tolerance: float = BETWEEN_HINGES,
    ) -> None:
        self.solution = solution
        self.layout = layout = solution.layout
        self.is_dynamic = is_dynamic
        self._said: set[object] = set()
        self._said_before = set() if is_whole_run else solution.warned_of
        self._joints: Joints | None = None
        self._buckled: list[Doubt] = []
        self._has_tied_beams = False
        self._messages: list[str] = []
        loads = loads or solution.compiled_loads()
        if not any(each._topology.has_span or each._traits.guards for each in layout.elements.values()):
            self.watch = Watch(layout.assembly, loads, False, [], NO_STRUTS, ([], []))  # a small model of springs
            return
        limits, spans = _limits(layout), watched_spans(layout, loaded_members(loads), tolerance)
        self._has_tied_beams = bool(tied_beams(layout)[0])
        self._messages = [message for _, message in limits]
        watched = [(limit, *places) for (limit, _), places in limits.items()]
        self.watch = Watch(layout.assembly, loads, not is_dynamic, watched, struts(layout), spans)

    def see(self, step: int = 0) -> None:
        """Check the current state, which no March has made."""
        self.watch.see(self.solution.history.current, step)
        self.answer()

    def answer(self) -> None:
        """Make the check that the watch has asked for, if it has."""
        if not self.watch.has_query:
            return
        self._joints = self._joints or Joints(self.solution.system(), self.is_dynamic)
        history = self.solution.history.current
        if found := self._joints.buckled(history):
            self._buckled.append(self._as_a_whole(found, self._when(self.watch.last_step, history[Scalar.TIME])))
            self._joints.close(found)
            self.watch.has_news = True
        self.watch.answer(self._joints.queries)

    @property
    def may_warn(self) -> bool:
        """Cheap enough to ask after every step."""
        return self.watch.has_news or self.watch.has_query or self._has_tied_beams

    def warnings(self, instability: Iterable[str] = ()) -> list[str]:
        """Those not given before. A member that has buckled explains the run's `instability`, so the two are one."""
        self.answer()
        self.watch.has_news = False
        unstable, messages = list(instability), []
        for doubt in self._doubts():
            if doubt.check in self._said:
                continue
            self._said.add(doubt.check)
            if (doubt.check, doubt.member) in self._said_before:
                continue
            self._said_before.add((doubt.check, doubt.member))
            if doubt.is_buckling and unstable:
                unstable[0] += f". In that run {doubt.message}"
            else:
                messages.append(doubt.message)
        return unstable + messages

    def _doubts(self) -> Iterator[Doubt]:
        if found := self._finding(Check.BUCKLED):
            name = self.layout.member_names[found.member]
            yield Doubt(Check.BUCKLED, name, _buckled(f"member {name!r}", found.value, self._course(found)), True)
        if found := self._finding(Check.EULER):
            name = self.layout.member_names[found.member]
            yield self._past_euler(name, f"member {name!r}", found.value, self._course(found))
        yield from self._buckled
        if found := self._finding(Check.SPAN):
            yield self._overloaded(found)
        for check, message in enumerate(self._messages, Check.LIMITS):
            if found := self._finding(check):
                name = self.layout.member_names[found.member]
                since = self._when(found.first_step, found.first_time)
                yield Doubt(message, name, f"{message.format(name=name, value=found.value)} (first {since})")
        if self._has_tied_beams and (tied := compressed_beam(self.layout, self.solution.history.current)) is not None:
            self._has_tied_beams = False
            yield Doubt(TIED, tied, TIED.format(name=tied))

    def _finding(self, check: int) -> Finding | None:
        fields = self.watch.finding(check)
        return Finding(*fields) if fields else None

    def _as_a_whole(self, found: Buckled, when: str) -> Doubt:
        line = found.whole.line
        name = line.members[0]
        who = f"member {name!r}"
        if line.inner_nodes:
            who = f"the line of {len(line.members)} elements with {who}"
        if found.whole.limit:
            return self._past_euler(name, who, found.ratio, when, is_divided=bool(line.inner_nodes))
        advice = DIVIDE
        if found.is_passed_over:
            advice = "take shorter time steps"
            if self.layout.model.members[name].geometry != "corotational":
                advice = f'use geometry="corotational", and {advice}'
        elif line.inner_nodes:
            advice = "give it corotational elements and an initial imperfection in the plane in which it buckles"
        return Doubt(Check.BUCKLED, name, _buckled(who, found.ratio, when, advice), True)

    def _past_euler(self, name: Name, who: str, ratio: float, when: str, is_divided: bool = False) -> Doubt:
        reason = "its element cannot buckle between its nodes"
        advice = 'divide it and give it an initial imperfection, or give it stability="exact"'
        if is_divided:
            reason, advice = "it cannot buckle in a linear geometry", "give it an initial imperfection"
        if self.layout.model.members[name].geometry == "linear":
            advice = f'use geometry="pdelta" or "corotational", and {advice}'
        message = (
            f"{who} carries {ratio:.3g} times its Euler load pi^2 EI/L^2 {when}, but {reason}, so it may be too "
            f"strong; {advice}"
        )
        return Doubt(Check.EULER, name, message, True)

    def _overloaded(self, found: Finding) -> Doubt:
        name = self.layout.member_names[found.member]
        advice = "put a node there"
        if self.layout.model.members[name].element._traits.sections:
            advice = "divide it, or put an integration point there"
        message = (
            f"member {name!r} reaches {found.value:.4g} times its capacity at {found.position:.2g} of its length "
            f"{self._course(found)}. It cannot yield there, so the structure is too strong; {advice}"
        )
        return Doubt(Check.SPAN, name, message)

    def _course(self, found: Finding) -> str:
        first = self._when(found.first_step, found.first_time)
        return first if found.step == found.first_step else f"in step {found.step} (the check first failed {first})"

    def _when(self, step: int, time: float) -> str:
        at = f"at {'time' if self.is_dynamic else 'the load factor'} {time:.6g}"
        return f"in step {step}, {at}" if step else at


def _buckled(who: str, ratio: float, when: str, advice: str = DIVIDE) -> str:
    return (
        f"{who} carries {ratio:.3g} times its Euler load pi^2 EI/L^2 {when}. It has passed the load at which it "
        f"buckles between its ends, so the equilibrium is unstable; to follow its buckling, {advice}"
    )


@once_per_layout
def _limits(layout: Layout) -> dict[tuple[float, str], tuple[Indices, Indices]]:
    """For each limit and message of the elements' guards, the entries that it watches and the member of each."""
    watched: dict[tuple[float, str], list[Indices]] = {}
    for kind in kinds(layout):
        for guard in kind.sample.element._traits.guards:
            name = layout.member_names[kind.indices[0]]
            offsets = layout.entries(name, guard.variable) - layout.starts[kind.indices[0]]
            if guard.indices is not None:
                if max(guard.indices, default=0) >= offsets.size:
                    raise ModelError(f"member {name!r}: its guard watches values that {guard.variable!r} does not have")
                offsets = offsets[list(guard.indices)]
            entries = np.add.outer([layout.starts[index] for index in kind.indices.tolist()], offsets)
            places = np.array([entries.ravel(), np.repeat(kind.indices, offsets.size)])
            watched.setdefault((guard.limit, guard.message), []).append(places)
    return {key: tuple(np.hstack(places)) for key, places in watched.items()}
