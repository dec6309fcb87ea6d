"""What a later release may change without changing an answer, simulated. Each takes pytest's monkeypatch."""

from dataclasses import make_dataclass

import numpy as np
from files import release_0_1 as old

import fekernel as fk
from fekernel._base._checks import Checked
from fekernel.state import solution_of
from fekernel.suite import _incremental, _runs


def add_field(patch, kind):
    extra = make_dataclass("Extra", [("later", float, 0.25)]).__dataclass_fields__
    patch.setattr(kind, "__dataclass_fields__", kind.__dataclass_fields__ | extra)
    patch.setattr(kind, "later", 0.25, raising=False)


def new_fields(patch):
    definitions = fk.materials.MenegottoPinto, fk.materials.Elastic, fk.sections.Fibre, fk.elements.ForceBeam
    for kind in (*definitions, fk.SolStrat, fk.DisplacementControl, fk.HHT, fk.Rayleigh, fk.Output, fk.Record):
        add_field(patch, kind)


def new_private_attributes(patch):
    for kind in fk.Loading, fk.Model, fk.State, fk.SolStrat:

        def construct(self, *arguments, _construct=kind.__init__, **options):
            _construct(self, *arguments, **options)
            self.__dict__["_later"] = [1.5]

        patch.setattr(kind, "__init__", construct)


def renames(patch):
    for function in _runs._shaken, _incremental._peak, _incremental._drift:
        patch.setattr(function, "__qualname__", "_renamed")
    patch.setattr(fk.materials.MenegottoPinto, "__module__", "fekernel.materials._moved")
    for kind in fk.SolStrat, fk.HHT:
        patch.setattr(kind, "__repr__", Checked.__repr__)


def round_off(patch):
    """In the last digits of every value of a starting state, and in place of each velocity of zero."""
    under_gravity = old.under_gravity

    def noisy(*arguments, **options):
        state = under_gravity(*arguments, **options)
        solution = solution_of("the state", state)
        history = solution.history.committed
        generator = np.random.default_rng(1)
        history *= 1 + 1e-13 * generator.normal(size=history.size)
        motions = slice(solution.layout.nodal(0).start, solution.layout.nodal(1).stop)
        history[motions] += 1e-15 * generator.normal(size=history[motions].size)
        for pattern in solution.ledger.standing.values():
            for term in pattern:
                pattern[term] *= 1 + 1e-15
        return state

    patch.setattr(old, "under_gravity", noisy)


def nothing(patch):
    pass


HARMLESS = [nothing, new_fields, new_private_attributes, renames, round_off]
