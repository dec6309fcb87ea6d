"""Seeded frames that are hard to solve, in OpenSeesPy's commands, in kips, inches and seconds.

One to five storeys of force-based members, of softening concrete or of steel with no hardening, under heavy gravity.
Even seeds take a cyclic pushover, and odd ones twice El Centro. Nothing damps the joints' rotations.
"""

import math
from itertools import count, pairwise, product
from random import Random

import numpy as np

SEEDS = range(200)
G, E, HEIGHT, SPAN, DT = 386.09, 29000.0, 144.0, 264.0, 0.02
COLLAPSE = 0.10  # of a storey's height


class HardFrame:
    def __init__(self, seed):
        random = self.random = Random(seed)
        self.is_shaken, self.ndm = seed % 2 == 1, 3 if seed % 8 >= 6 else 2
        self.material = random.choice(["concrete", "concrete with tension", "steel"])
        self.storeys, self.geometry = random.randint(1, 5), random.choice(["PDelta", "Corotational"])
        self.plan = list(product(range(2), range(2))) if self.ndm == 3 else [(a,) for a in range(random.randint(2, 4))]
        self.stations, self.step = random.randint(4, 6), random.uniform(0.001, 0.003)
        self.squash = random.uniform(0.15, 0.4)  # the load on a lowest column, over its capacity
        self.tags, self.floors, self.columns, self.girders = count(1), [], [], []

    def __str__(self):
        action = "shaken" if self.is_shaken else "cycled"
        return f"{self.storeys} storeys of {self.material}, {self.ndm}D, {self.geometry}, {action}"

    def concrete_sections(self, ops, torsion):
        """Of the columns and of the girders. Returns the capacity of a column."""
        uniform, across = self.random.uniform, 6 if self.ndm == 3 else 1
        fc, side = uniform(4, 6), uniform(16, 22)
        for tag, (strength, peak, end) in enumerate([(fc, 0.002, 0.006), (1.2 * fc, 0.003, uniform(0.01, 0.02))], 1):
            tension = [0.1, 0.1 * fc, uniform(100, 500)] * self.material.endswith("tension")
            kind = "Concrete02" if tension else "Concrete01"
            ops.uniaxialMaterial(kind, tag, -strength, -peak, -0.2 * strength, -end, *tension)
        ops.uniaxialMaterial("Steel02", 3, 60.0, E, 0.01, 18.0, 0.925, 0.15)
        for tag, (h, b) in enumerate([(side, side), (uniform(20, 26), 14.0)], 1):
            y, z, bar = h / 2 - 2, b / 2 - 2, uniform(0.01, 0.025) * h * b / 8
            ops.section("Fiber", tag, *torsion)
            ops.patch("rect", 2, 8, across, -y, -z, y, z)
            for sign in (-1, 1):
                ops.patch("rect", 1, 1, across, sign * h / 2 - sign - 1, -b / 2, sign * h / 2 - sign + 1, b / 2)
                ops.patch("rect", 1, 8, 1, -y, sign * b / 2 - sign - 1, y, sign * b / 2 - sign + 1)
            for bars, level in [(3, -y), (2, 0.0), (3, y)]:
                ops.layer("straight", 3, bars, bar, level, -z, level, z)
        return fc * side**2

    def steel_sections(self, ops, torsion):
        uniform, across = self.random.uniform, 4 if self.ndm == 3 else 1
        kind, *curve = self.random.choice([["Steel01"], ["Steel02", 18.0, 0.925, 0.15]])
        ops.uniaxialMaterial(kind, 1, 50.0, E, 0.0, *curve)
        shapes = [(14.0, 14.5, uniform(0.6, 1.2), 0.55), (uniform(18, 26), 8.0, uniform(0.5, 0.8), 0.45)]
        for tag, (d, bf, tf, tw) in enumerate(shapes, 1):
            ops.section("Fiber", tag, *torsion)
            for y in (-d / 2, d / 2 - tf):
                ops.patch("rect", 1, 2, across, y, -bf / 2, y + tf, bf / 2)
            ops.patch("rect", 1, 8, 1, tf - d / 2, -tw / 2, d / 2 - tf, tw / 2)
        d, bf, tf, tw = shapes[0]
        return 50 * (2 * bf * tf + (d - 2 * tf) * tw)

    def build(self, ops):
        """The model, with gravity as its first pattern."""
        space = self.ndm == 3
        ops.wipe()
        ops.model("basic", "-ndm", self.ndm, "-ndf", 3 * self.ndm - 3)
        sections = self.steel_sections if self.material == "steel" else self.concrete_sections
        self.weight = self.squash * sections(ops, ["-GJ", 1e6] * space) / self.storeys  # on each joint
        self.girder_load = min(0.1, self.weight / SPAN)
        self.mass = min(self.weight, 120.0) / G
        for tag in (1, 2):
            ops.beamIntegration("Lobatto", tag, tag, self.stations)
        ops.geomTransf(self.geometry, 1, *[0.0, 1.0, 0.0] * space)
        ops.geomTransf("Linear", 2, *[0.0, -1.0, 0.0] * space)
        ops.geomTransf("Linear", 3, *[1.0, 0.0, 0.0] * space)
        ops.timeSeries("Linear", 1)
        ops.pattern("Plain", 1, 1)
        for floor in range(self.storeys + 1):
            self.floors.append({place: next(self.tags) for place in self.plan})
            for place, node in self.floors[-1].items():
                ops.node(node, *[SPAN * a for a in place], HEIGHT * floor)
                if floor:
                    ops.mass(node, *[self.mass] * self.ndm, *[0.0] * (2 * self.ndm - 3))
                    ops.load(node, *self.joint_load(0.0, self.weight))
                else:
                    ops.fix(node, *[1] * (3 * self.ndm - 3))
        for below, above in pairwise(self.floors):
            for place in self.plan:
                self.columns.append(next(self.tags))
                ops.element("forceBeamColumn", self.columns[-1], below[place], above[place], 1, 1)
            for p, q in product(self.plan, self.plan):
                if p < q and math.dist(p, q) == 1:
                    self.girders.append(next(self.tags))
                    ops.element("forceBeamColumn", self.girders[-1], above[p], above[q], 2 + (p[0] == q[0]), 2)
        ops.eleLoad("-ele", *self.girders, "-type", "-beamUniform", -self.girder_load, *[0.0] * space)

    def joint_load(self, sideways, down):
        return [sideways, 0.3 * sideways, -down, 0.0, 0.0, 0.0] if self.ndm == 3 else [sideways, -down, 0.0]

    @property
    def roof(self):
        return self.floors[-1][self.plan[0]]

    @property
    def shares(self):
        """Of the lateral load, at each joint."""
        return {node: level for level, floor in enumerate(self.floors) for node in floor.values() if level}

    @property
    def damping(self):
        """The factor on the mass for 5 % at a period that is usual for the height."""
        return 0.1 * 2 * math.pi / (0.3 + 0.25 * self.storeys)

    @property
    def directions(self):
        """The factor on the record, in each that is shaken."""
        return [2.0, 0.6][: self.ndm - 1]

    @property
    def path(self):
        """The roof's displacement after each step."""
        peaks = [0, 0.01, -0.01, 0.02, -0.02, 0.03, -0.03, 0]
        legs = [np.linspace(a, b, math.ceil(abs(b - a) / self.step) + 1)[1:] for a, b in pairwise(peaks)]
        return HEIGHT * self.storeys * np.concatenate(legs)

    def drift(self, displacement):
        """The largest of any storey, from a function of the node and the number of the dof."""
        sways = [[displacement(floor[self.plan[0]], dof) for dof in range(1, self.ndm)] for floor in self.floors]
        return np.linalg.norm(np.diff(sways, axis=0), axis=1).max(axis=0) / HEIGHT

    def is_spent(self, sway, change, factor):
        """Whether the frame, pushed outward by 1 % or more, has no lateral resistance left."""
        return (abs(sway) > 0.01 * HEIGHT * self.storeys) & (sway * change > 0) & (sway * factor <= 0)
