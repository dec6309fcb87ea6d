from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

from fekernel._base._checks import instance, integer, optional, optional_module
from fekernel.errors import ModelError


@contextmanager
def cluster(address: str | None = None, *, workers: int | None = None) -> Iterator[Executor]:
    """An executor on Dask, which runs again what a worker that dies had in hand. It needs the extra `cluster`.

    Use it as `with fk.suite.cluster() as executor`.

    Args:
        address: That of a scheduler, whose workers have fekernel. Without it, processes are started on this machine.
        workers: How many of those, from 1 to 1024; by default one for each core.
    """
    address = optional(instance(str))("cluster: address", address)
    workers = optional(integer(1, 1024))("cluster: workers", workers)
    if address and workers:
        raise ModelError("cluster: the scheduler at an address has its own workers; give one or the other")
    distributed = optional_module("distributed", "cluster", "cluster")
    local = {"n_workers": workers, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    local["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}  # type: ignore[assignment]
    with distributed.Client(address, set_as_default=False, **({} if address else local)) as client:
        yield client.get_executor(pure=False)
