from dataclasses import dataclass


@dataclass
class OpenPath:
    """What a static path remembers while it is driven by hand. The names of its fields are saved in files."""

    converged: bool = False
    stops: tuple[float, ...] = ()
    leg: int = 0
    direction: float = 1.0
