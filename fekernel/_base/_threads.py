"""Threads inside one analysis."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from fekernel._base._checks import integer
from fekernel.core.solve.threads import limit

if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        after_in_child=lambda: limit(1)
    )  # GCC's OpenMP hangs in the child of a process that has used it


@contextmanager
def threads(n: int) -> Iterator[None]:
    """A context within which the analyses of the calling thread use at most `n` threads.

    By default a model that is large enough uses every core, or OMP_NUM_THREADS. The results are the same to the bit.

    Args:
        n: The most threads to use, from 1 to 4,096.
    """
    before = limit(integer(1, 4096)("threads: n", n))
    try:
        yield
    finally:
        limit(before)
