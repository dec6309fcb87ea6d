"""Refusing at once what would not fit. The system grants more memory than it has, then kills the process."""

import math
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

from fekernel.errors import ModelError

if sys.platform != "win32":
    import resource

CONTAINER_LIMITS = "/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"
SMALL = 1e7  # bytes, which may come from memory that the process has freed and still holds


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


def _left_by_ulimit() -> tuple[float, str]:
    """The bytes that this process may still take, and the command that set the limit. Both can change in a run."""
    tightest = math.inf, ""
    if sys.platform != "win32":
        limits = ("ulimit -v", resource.RLIMIT_AS, "VmSize:"), ("ulimit -d", resource.RLIMIT_DATA, "VmData:")
        for command, kind, label in limits:
            limit = resource.getrlimit(kind)[0]
            if limit != resource.RLIM_INFINITY:
                tightest = min(tightest, (max(limit - _in_use(label), 0), command))
    return tightest


def _in_use(label: str) -> int:
    """In bytes. It is zero where the system does not say."""
    with suppress(OSError, ValueError):
        words = Path("/proc/self/status").read_text().split()
        return 1024 * int(words[words.index(label) + 1])
    return 0


def refuse_beyond_memory(what: str, size: float, advice: str) -> None:
    if size > allowance():
        raise ModelError(
            f"{what} would take {size / 1e9:.3g} GB, and the limit here is {allowance() / 1e9:.3g} GB; {advice}"
        )
    if size > SMALL:
        left, command = _left_by_ulimit()
        if size > left:
            raise ModelError(
                f"{what} would take {size / 1e9:.3g} GB, and `{command}` leaves this process {left / 1e9:.3g} GB; "
                f"raise that limit, or {advice}"
            )


@contextmanager
def explaining_lack_of_memory(what: str, advice: str) -> Iterator[None]:
    """For what has no known size, or takes more than its size while it is made."""
    try:
        yield
    except MemoryError:
        command = _left_by_ulimit()[1]
        remedy = f"raise the limit of `{command}`, or {advice}" if command else advice
        raise ModelError(f"there is not enough memory for {what}; {remedy}") from None
