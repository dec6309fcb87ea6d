import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future
from contextlib import ExitStack, contextmanager
from typing import Any

from fekernel._base._checks import instance, integer, optional, optional_module
from fekernel.errors import ModelError
from fekernel.suite._guard import NO_GUARD, is_unguarded, refuse_in_starting_worker

PATIENCE = 120.0  # seconds without any worker, after which the runs that wait have failed
LOCAL_SETTINGS = {
    "distributed.deploy.lost-worker-timeout": "1000d",  # by default, a worker that is slow to restart is lost
    "distributed.scheduler.allowed-failures": 1,  # a suite tries such a run again itself, alone
}


class ClusterExecutor(Executor):
    """Dask's executor, which can also tell when its workers are gone."""

    def __init__(self, client: Any) -> None:
        self._client = client
        self._executor: Executor = client.get_executor(pure=False)
        self._has_had_workers = bool(client.nthreads())
        self._empty_since: float | None = None

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        return self._executor.submit(fn, *args, **kwargs)

    def map(self, fn: Callable[..., Any], *iterables: Iterable[Any], **options: Any) -> Iterator[Any]:
        return self._executor.map(fn, *iterables, **options)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._executor.shutdown(wait)

    def is_deserted(self) -> bool:
        """Whether it has had workers, but none for a long time. The first ones may take any time to arrive."""
        if self._client.nthreads():
            self._has_had_workers = True
            self._empty_since = None
        elif self._has_had_workers and self._empty_since is None:
            self._empty_since = time.monotonic()
        return self._empty_since is not None and time.monotonic() - self._empty_since > PATIENCE


@contextmanager
def cluster(address: str | None = None, *, workers: int | None = None) -> Iterator[Executor]:
    """An executor on Dask, which runs again what a worker that dies had in hand. It needs the extra `cluster`.

    Use it as `with fk.suite.cluster() as executor`. In a script, put that under `if __name__ == "__main__":`.

    Args:
        address: That of a scheduler, whose workers have fekernel. Without it, processes are started on this machine.
        workers: How many of those, from 1 to 1024; by default one for each core.
    """
    address = optional(instance(str))("cluster: address", address)
    workers = optional(integer(1, 1024))("cluster: workers", workers)
    if address and workers:
        raise ModelError("cluster: the scheduler at an address has its own workers; give one or the other")
    distributed = optional_module("distributed", "cluster", "cluster")
    with ExitStack() as stack:
        if address:
            client = distributed.Client(address, set_as_default=False)
        else:
            config = optional_module("dask", "cluster", "cluster").config
            refuse_in_starting_worker()
            if config.get("distributed.worker.multiprocessing-method") != "fork" and is_unguarded():
                raise ModelError(f"cluster: {NO_GUARD}")
            stack.enter_context(config.set(LOCAL_SETTINGS))
            client = _local_client(distributed, workers)
        yield ClusterExecutor(stack.enter_context(client))


def _local_client(distributed: Any, workers: int | None) -> Any:
    return distributed.Client(
        set_as_default=False,
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )
