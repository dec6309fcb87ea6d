"""One run in its worker, and the way back of its outcome."""

from __future__ import annotations

import os
import pickle
import platform
import sys
import traceback
from collections.abc import Callable
from typing import Any, NamedTuple

import fekernel as fk
from fekernel._base._warnings import collected
from fekernel.suite._store import Done


class Failed(NamedTuple):
    message: str


def this_process() -> tuple[str, int]:
    return platform.node(), os.getpid()


def attempt(task: Callable[[Any], Any], case: Any, caller: tuple[str, int]) -> Done | Failed | bytes:
    """Another process pickles its own outcome. An executor that fails to do so may hang, or break for every run."""
    outcome = _outcome(task, case)
    if this_process() == caller:
        return outcome
    try:
        return _pickled(outcome)
    except Exception as error:
        return Failed(f"its result cannot be pickled, so it cannot leave its worker: {error!r}")


def received(sent: Done | Failed | bytes) -> Done | Failed:
    if not isinstance(sent, bytes):
        return sent
    try:
        outcome: Done | Failed = pickle.loads(sent)
    except Exception as error:
        return Failed(f"its result cannot be unpickled: {error!r}")
    return outcome


def _outcome(task: Callable[[Any], Any], case: Any) -> Done | Failed:
    """Many analyses share the cores better than the threads of one do."""
    try:
        with fk.threads(1), collected() as doubts:
            return Done(task(case), tuple(dict.fromkeys(doubts)))
    except fk.Error as error:
        return Failed(f"{type(error).__name__}: {error}")
    except (Exception, SystemExit):
        return Failed(traceback.format_exc())


def _pickled(outcome: Done | Failed) -> bytes:
    try:
        return pickle.dumps(outcome, pickle.HIGHEST_PROTOCOL)
    except Exception:
        if "cloudpickle" not in sys.modules:  # Dask has it, for lambdas and for the classes of a script
            raise
        return bytes(sys.modules["cloudpickle"].dumps(outcome))
