"""The compiled scans of the words of a script's command, for the front ends, which may not import the kernel."""

from fekernel.core.words import are_scalars, as_array, pop_floats

__all__ = ["are_scalars", "as_array", "pop_floats"]
