"""Refusing at once what would not fit. The system grants more memory than it has, then kills the process."""

import os
from contextlib import suppress
from functools import cache
from pathlib import Path

from fekernel.errors import ModelError

CONTAINER_LIMITS = "/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"


@cache
def allowance() -> float:
    """In bytes: half of the memory of the machine, or of the container."""
    memory = 2.0**36
    with suppress(AttributeError, ValueError):
        memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    for file in CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            memory = min(memory, int(Path(file).read_text()))
    return memory / 2


def refuse_beyond_memory(what: str, size: float, advice: str) -> None:
    if size > allowance():
        raise ModelError(
            f"{what} would take {size / 1e9:.3g} GB, and the limit here is {allowance() / 1e9:.3g} GB; {advice}"
        )
