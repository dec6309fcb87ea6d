"""The results of a run."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict, astuple, dataclass
from typing import Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fekernel._base import _checks as check
from fekernel._base._paths import FilePath
from fekernel._base._tables import Columns, Sheet, Tabular
from fekernel._base._types import Array, Indices
from fekernel._files._contents import SavedPost, load_post, save
from fekernel._results import _paraview
from fekernel._results._results import Option, Results
from fekernel._system._layout import Layout
from fekernel._system._patterns import Varying
from fekernel.core.solve.history import Scalar
from fekernel.errors import ModelError
from fekernel.model import Model

__all__ = ["Energy", "Envelope", "Post"]


class Envelope(NamedTuple):
    """The extremes of a response over a run. Each has the shape of one row of the response.

    Attributes:
        minimum: The least value.
        maximum: The greatest value.
        peak: The largest size, without its sign.
        time: The time, or the load factor, at which the peak first came.
    """

    minimum: Array
    maximum: Array
    peak: Array
    time: Array


@dataclass(frozen=True, eq=False, repr=False)
class Energy(Tabular):
    """The balance of energy in a transient run, relative to the ground, from its start up to each step.

    Attributes:
        input: The work of its loading, and of the supports that it moves.
        kinetic: The kinetic energy. It is not a sum over the steps, but that of the instant.
        damping: What the run's `damping` has dissipated.
        absorbed: What the members store or have dissipated, less the work of the loads that stood before, such as
            gravity.
    """

    input: Array
    kinetic: Array
    damping: Array
    absorbed: Array

    @property
    def error(self) -> Array:
        """What is not accounted for, as a share of the largest term. It shows an integrator's own dissipation."""
        missing = self.input - self.kinetic - self.damping - self.absorbed
        return np.asarray((missing - missing[0]) / (self._largest or 1))

    @property
    def _largest(self) -> float:
        return float(abs(np.array(astuple(self))).max())

    def table(self) -> Columns:
        """The four terms and the error as named columns, with a row for each step."""
        return asdict(self) | {"error": self.error}

    def __repr__(self) -> str:
        return f"<Energy: input {self.input[-1]:.6g} at the end, largest error {abs(self.error).max():.2g}>"


class Post(Results[Array]):
    """The results of a run, as NumPy arrays. The first row is the state at the start; each step adds one.

    It answers as a `State` does, with one more axis in front. `len` gives the number of rows. To ask for what the run's
    `Output` did not keep is a `ModelError`.
    """

    _EXTRAS: ClassVar[tuple[str, ...]] = ()  # the attributes of a subclass that are saved

    def __init__(
        self,
        layout: Layout,
        held: frozenset[int],
        entries: Indices,
        table: Array,
        loads: tuple[list[Varying], list[Varying]],
    ) -> None:
        self._compiled_model = layout
        self._held_dofs = held
        self._entries = entries
        self._table = table
        self._acting = loads

    @property
    def _layout(self) -> Layout:
        return self._compiled_model

    @property
    def _held(self) -> frozenset[int]:
        return self._held_dofs

    @property
    def iterations(self) -> NDArray[np.int_]:
        """How many solutions each step took, over all attempts."""
        return self._scalar(Scalar.ITERATIONS).astype(int)

    @property
    def retries(self) -> NDArray[np.int_]:
        """How many attempts failed in each step, before other tangents or smaller steps got through."""
        return self._scalar(Scalar.RETRIES).astype(int)

    @property
    def unstable_modes(self) -> NDArray[np.int_]:
        """In each step of a static run, how many eigenvalues of the tangent were negative; at least 1 for a snap."""
        if self._is_dynamic:
            raise ModelError("only a static run watches its stability")
        return self._scalar(Scalar.UNSTABLE_MODES).astype(int)

    @property
    def is_transient(self) -> bool:
        """Whether its steps are those of time."""
        return self._is_dynamic

    @property
    def model(self) -> Model:
        """A copy of the model as it was in the run."""
        return self._layout.given.copy()

    @property
    def energy(self) -> Energy:
        """The balance of energy of a transient run."""
        terms = Scalar.INPUT_ENERGY, Scalar.KINETIC_ENERGY, Scalar.DAMPING_ENERGY, Scalar.ABSORBED_ENERGY
        if not self._is_dynamic:
            raise ModelError("only a transient run keeps an account of energy")
        return Energy(*map(self._scalar, terms))

    def envelope(self, response: ArrayLike) -> Envelope:
        """The extremes of a response over the run.

        Args:
            response: Any array with a row for each step, such as `post.basic_forces("roof")`.
        """
        values = self._by_row("envelope", response)
        return Envelope(
            values.min(axis=0), values.max(axis=0), abs(values).max(axis=0), self.time[abs(values).argmax(axis=0)]
        )

    def rows(self, steps: int | slice | Sequence[int]) -> Post:
        """The results of some steps alone, as in `post.rows(-1)` or `post.rows(slice(0, None, 10))`.

        Its rows are numbered anew, from 0.

        Args:
            steps: One row, a slice of them, or a rising list. Row 0 is the start, and -1 the last.
        """
        a_row = check.integer(-len(self), len(self) - 1)
        if isinstance(steps, slice):
            for bound in (steps.start, steps.stop, steps.step):
                check.optional(check.integer(-(2**62), 2**62))("rows: each part of the slice", bound)
            chosen = list(range(len(self))[steps]) if steps.step != 0 else []
        else:
            given = steps if check.shape_of(steps) else [steps]
            chosen = [a_row("rows: each step", each) % len(self) for each in given]  # type: ignore[union-attr]
        if not chosen or (np.diff(chosen) <= 0).any():
            raise ModelError(f"rows: the steps must be at least one, in rising order, not {steps!r:.80}")
        loads = self._acting[chosen[0] > 0], self._acting[1]
        return Post(self._layout, self._held, self._entries, self._table[chosen], loads)

    def to_pandas(self) -> Any:
        """`table()` as a DataFrame, with the steps for its index. It needs the extra `pandas`."""
        return super().to_pandas().rename_axis("step")

    def to_paraview(self, path: FilePath) -> None:
        """Write each step as `State.to_paraview` does, with NaN for what was not kept. It needs the extra `paraview`.

        ParaView's time is that of a transient run. In a static one, whose load may fall, it is the number of the step.

        Args:
            path: A file that ends in .pvd. The steps go into a folder of the same name, beside it.
        """
        times = self.time if self._is_dynamic else np.arange(len(self), dtype=float)
        _paraview.write_series(path, self._layout.given, times, *_paraview.fields(self, self._is_dynamic))

    def save(self, path: FilePath) -> None:
        """Write it, with its model, to a file that later releases also read.

        Args:
            path: The file, which is replaced only by a whole new one.
        """
        save(path, self._layout, None, self._saved())

    @staticmethod
    def load(path: FilePath) -> Post:
        """The results that were saved.

        Args:
            path: A file that `Post.save` or a `Checkpoint` wrote.
        """
        *arguments, extras = load_post(path)
        kinds = {kind.__name__: kind for kind in Post.__subclasses__()}
        post: Post = kinds.get(extras.pop("class", ""), Post)(*arguments)  # type: ignore[arg-type]
        post._restore(extras)
        return post

    @property
    def _is_dynamic(self) -> bool:
        return Scalar.INPUT_ENERGY in self._entries[: Scalar.N_SCALARS]

    def _sheets(self) -> list[Sheet]:
        rows = ((name, each.min(), each.max(), each[-1]) for name, each in self.table().items() if each.any())
        return [(("", "least", "greatest", "last"), rows)]

    def _saved(self) -> SavedPost:
        extras = {"class": type(self).__name__} | {name: getattr(self, name) for name in self._EXTRAS}
        return SavedPost(self._layout, self._held, self._entries, self._table, self._acting, extras)

    def _restore(self, extras: dict[str, Any]) -> None:
        self.__dict__.update({name: extras[name] for name in self._EXTRAS})

    def _by_row(self, item: str, response: ArrayLike) -> Array:
        if not isinstance(response, np.ndarray) or response.shape[:1] != (len(self),):
            raise ModelError(f"{item} needs an array with {len(self)} rows, such as these results give")
        return check.numbers(item, response, response.shape)

    def __len__(self) -> int:
        return len(self._table)

    def __repr__(self) -> str:
        return f"<Post: {len(self) - 1} steps, {self.iterations.sum()} iterations, {self.retries.sum()} retries>"

    def _take(self, entries: Indices, what: str, option: Option) -> Array:
        columns = np.searchsorted(self._entries, entries).clip(max=self._entries.size - 1)
        if not np.array_equal(self._entries[columns], entries):
            keyword = option if isinstance(option, str) else option()
            raise ModelError(f"this run did not keep {what}; ask for it with output=fk.Output({keyword}=[...])")
        return self._table[:, columns]

    def _value(self, values: Array) -> Array:
        return values

    def _loads(self) -> tuple[list[Varying], list[Varying]]:
        return self._acting
