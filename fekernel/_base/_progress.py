"""A progress bar for runs that take more than a second."""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from fekernel._base._warnings import is_in_suite


def _is_watched() -> bool:
    in_notebook = "ipykernel" in sys.modules
    return not is_in_suite() and (in_notebook or bool(getattr(sys.stderr, "isatty", bool)()))


@contextmanager
def progress_bar(steps: int, wanted: bool | None, unit: str = "step") -> Iterator[Callable[[int], object]]:
    """Yields a function that takes the number of steps done."""
    if not (_is_watched() if wanted is None else wanted):
        yield lambda done: None
        return
    with warnings.catch_warnings(action="ignore"):  # in a notebook without widgets, tqdm warns and uses text
        from tqdm.auto import tqdm
    with tqdm(total=steps, unit=unit, delay=0 if wanted else 1, leave=False) as bar:
        yield lambda done: bar.update(done - bar.n)
