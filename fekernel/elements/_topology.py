"""How an element sits between its two nodes."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Topology:
    """What the rest of the library asks in place of an element's `family`.

    The attributes are independent: a link with a height has both `has_directions` and `has_length`.

    Attributes:
        family: Its public name.
        has_length: Whether its nodes lie apart. If not, they must stay at one point.
        has_directions: Whether its basic deformations are the relative motions of its nodes in the element's
            `directions`. If not, it has a span: a chord that stretches, which takes loads and has diagrams.
        bends: Whether its basic deformations include end rotations from the chord.
    """

    family: str
    has_length: bool
    has_directions: bool
    bends: bool

    @property
    def has_span(self) -> bool:
        return not self.has_directions

    @property
    def is_bar(self) -> bool:
        return self.has_span and not self.bends

    def n_basic(self, in_space: bool, directions: tuple[str, ...]) -> int:
        """The number of basic deformations, without warping."""
        if self.has_directions:
            return len(directions)
        if not self.bends:
            return 1
        return 6 if in_space else 3


TOPOLOGIES = {
    each.family: each
    for each in (
        Topology("bar", has_length=True, has_directions=False, bends=False),
        Topology("beam", has_length=True, has_directions=False, bends=True),
        Topology("spring", has_length=False, has_directions=True, bends=False),
    )
}
