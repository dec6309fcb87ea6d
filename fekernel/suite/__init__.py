"""Many runs in one call, on any concurrent.futures executor: records, scales, variants, and incremental analysis."""

from fekernel.suite._cluster import cluster
from fekernel.suite._incremental import Curve, Fragility, Incremental, incremental
from fekernel.suite._runs import Outcomes, run, shake

__all__ = ["Curve", "Fragility", "Incremental", "Outcomes", "cluster", "incremental", "run", "shake"]
