"""Evaluates calls in a child process with limits on time and memory, so that a crash or a hang is a failed test."""

import contextlib
import json
import os
import queue
import subprocess
import sys
import threading
import traceback
import warnings
from pathlib import Path

import numpy as np

import fekernel as fk
from fekernel import opensees

SECONDS, BYTES = 300 if "ASAN_OPTIONS" in os.environ else 60, 3 * 2**30
M, S, E, D = fk.materials, fk.sections, fk.elements, fk.design
steel, concrete = M.Bilinear(200, 1, 0.05), M.KentPark(1, 0.002, 0.2, 0.006)
section = S.rectangle(steel, d=2, b=1, layers=4, across=2, G=80)
beam = E.PlasticBeam(200, 1, 1, 1, G=80, Iy=1, J=1)
record = fk.Record([0, 0.1, 0], 0.1, "g")
QUICK = fk.SolStrat(fk.LoadControl(0.5), max_cuts=2)
KEEP = fk.Output(sections=["left"], fibres=["left", "roof"])


def small_frame(left=None, ndm=2, geometry="pdelta", roof=beam):
    model = fk.Model(ndm)
    for name, x, up in [("A", 0, 0), ("B", 0, 4), ("C", 4, 4), ("D", 4, 0)]:
        model.add_node(name, x, *[0] * (ndm - 2), up)
    model.fix("A")
    model.fix("D")
    if isinstance(left, E.Spring | E.ZeroLengthSection):
        model.add_node("wall", *model.nodes["B"])
        model.fix("wall")
        model.add_element("left", left, "wall", "B")
    else:
        model.add_element("left", left or E.ForceBeam(section, 3), "A", "B", geometry=geometry)
    model.add_element("right", beam, "D", "C")
    model.add_element("roof", roof, "B", "C")
    model.add_mass("B", ux=1)
    model.add_mass("C", ux=1)
    return model


def linked():
    model = small_frame()
    model.add_node("arm", 5, 4)
    model.rigid_link("C", "arm")
    return model


def sway():
    return fk.Loading().nodal("B", fx=0.5, fy=-0.2)


def loaded(model):
    state = fk.State(model)
    fk.static(state, fk.Loading("gravity").nodal("B", fy=-0.1), QUICK)
    return state


def build(sizes):
    return small_frame(E.PlasticBeam(200, 1, sizes["I"], sizes["I"]), roof=E.ElasticBeam(200, 1, sizes.get("L", 1)))


def problem(*limits, **variables):
    variables = {"I": D.Group(1, catalogue=D.Catalogue({"a": 0.5, "b": 2, "c": 9}))} | variables
    return D.Problem(build, variables, {"wind": sway()}, [D.Displacement("B", "ux", 0.02), *limits])


def script(analysis="Static"):
    """A frame that has taken a step, with a pattern and a fibre section still open."""
    ops = opensees.OpenSees()
    ops.model("basic", "-ndm", 2)
    for tag, point in enumerate([(0, 0), (0, 4), (4, 4), (4, 4)], 1):
        ops.node(tag, *point)
    ops.fix(1, 1, 1, 1)
    ops.fix(4, 1, 1, 1)
    ops.mass(2, 1, 1, 0)
    ops.uniaxialMaterial("Steel01", 1, 1, 200, 0.1)
    ops.uniaxialMaterial("Elastic", 2, 100)
    ops.section("WFSection2d", 1, 1, 2, 0.1, 1, 0.2, 2, 1)
    ops.geomTransf("PDelta", 1)
    ops.beamIntegration("Lobatto", 1, 1, 3)
    ops.element("forceBeamColumn", 1, 1, 2, 1, 1)
    ops.element("elasticBeamColumn", 2, 2, 3, 1, 200, 1, 1, "-alpha", 1e-3, "-depth", 1)
    ops.timeSeries("Linear", 1, "-factor", 0.1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, 0.1, 0, 0)
    ops.analysis(analysis)
    ops.analyze(1, *[0.1] * (analysis == "Transient"))
    ops.eigen(1)
    ops.modalProperties()
    ops.section("Fiber", 2)
    ops.database("File", "base")
    ops.save(1)
    return ops


def floor():
    ops = opensees.OpenSees()
    ops.model("basic", "-ndm", 3)
    for tag, point in enumerate([(0, 0, 0), (0, 0, 4), (4, 0, 4)], 1):
        ops.node(tag, *point)
    ops.fix(1, *[1] * 6)
    ops.geomTransf("Linear", 1, 1, 1, 0)
    ops.element("elasticBeamColumn", 1, 1, 2, 1, 200, 80, 1, 1, 1, 1)
    ops.analysis("Static")
    return ops


FRESH = {
    "floor": floor,
    "model": linked,
    "space": lambda: small_frame(ndm=3),
    "loading": sway,
    "state": lambda: loaded(linked()),
    "hinged": lambda: fk.State(small_frame(beam, geometry="linear")),
    "post": lambda: fk.transient(fk.State(linked()), sway(), dt=0.1, duration=0.2, output=KEEP),
    "stepper": lambda: fk.Stepper.static(fk.State(small_frame()), sway(), output=KEEP),
    "shaker": lambda: fk.Stepper.transient(fk.State(small_frame()), sway(), dt=0.1),
    "saved_state": lambda: loaded(linked()).save("a.npz") or "a.npz",
    "saved_post": lambda: fk.static(fk.State(small_frame()), sway()).save("b.npz") or "b.npz",
    "problem": problem,
    "ops": script,
    "shaken": lambda: script("Transient"),
}
SHARED = {"fk": fk, "M": M, "S": S, "E": E, "D": D, "opensees": opensees, "np": np, "nan": np.nan, "inf": np.inf}
SHARED |= {"steel": steel, "concrete": concrete, "section": section, "beam": beam, "record": record, "build": build}
SHARED["plates"] = S.i_section(steel, d=2, bf=1, tf=0.2, tw=0.1, G=80, along=2, through=1)
SHARED["column"] = S.rectangle(concrete, d=2, b=1, layers=4) + S.Fibre(steel, [-0.8, 0.8], 0.1)


class Fixtures(dict):
    """Each is made when a call first names it."""

    def __missing__(self, name):
        return self.setdefault(name, FRESH[name]())


def refusal():
    return contextlib.suppress(fk.Error)


def analyse(model, loading=None, strategy=QUICK, output=None, **options):
    loading = loading or sway()
    with refusal():
        fk.static(state := fk.State(model), loading, strategy, output=output)
        for member in list(model.members)[:2]:
            state.along(member, 3)
        fk.modes(state)
    with refusal():
        fk.transient(fk.State(model), loading, fk.SolStrat(max_cuts=2), dt=0.05, duration=0.1, output=output, **options)


def go_on(ops):
    """Whatever has been given the tag 9 goes into the model."""
    for command, *words in [
        ("element", "Truss", 10, 1, 3, 1, 9),
        ("element", "nonlinearBeamColumn", 11, 1, 3, 3, 9, 1),
        ("element", "nonlinearBeamColumn", 12, 1, 3, 3, 2, 1),
        ("element", "forceBeamColumn", 13, 1, 3, 9, 1),
        ("element", "forceBeamColumn", 14, 1, 3, 1, 9),
        ("pattern", "Plain", 10, 9),
        ("load", 2, 0.1, 0, 0),
        ("analyze", 2),
        ("analysis", "Transient"),
        ("analyze", 2, 0.1),
        ("wipe",),
    ]:
        with refusal():
            getattr(ops, command)(*words)


def use(thing):
    """In a small analysis."""
    match thing:
        case M.Material():
            thing.response([0.001, 0.02, -0.02, 0], 0.1)
            use(E.Truss(thing, 1))
            analyse(small_frame(E.ForceBeam(S.Fibre([thing, steel, thing], [-1, 0.2, 1], 1), 3)))
        case S.Section():
            for kind in E.ForceBeam, E.ThinWalledBeam:
                with refusal():
                    use(kind(thing, 3))
        case E.Element():
            for ndm in 2, 3:
                with refusal():
                    analyse(small_frame(thing, ndm, "corotational"))
        case fk.Model():
            analyse(thing)
        case fk.Building():
            model = fk.State(thing.model).model  # one that is made by hand may hold anything
            analyse(model, fk.Loading().nodal(list(model.nodes)[-1], fx=0.1))
        case fk.State():
            fk.static(thing, sway(), QUICK)
        case fk.Loading():
            analyse(small_frame(), thing)
        case fk.Record():
            analyse(small_frame(), fk.Loading().ground_motion(thing, "ux", g=1))
        case fk.Control():
            analyse(small_frame(), strategy=fk.SolStrat(thing, max_cuts=2))
        case fk.SolStrat():
            analyse(small_frame(), strategy=thing)
        case fk.Output():
            analyse(small_frame(), output=thing)
        case fk.Damping():
            analyse(small_frame(), damping=thing)
        case fk.Integrator():
            analyse(small_frame(), integrator=thing)
        case fk.Checkpoint():
            fk.static(fk.State(small_frame()), sway(), QUICK, checkpoint=thing)
        case fk.Stepper():
            thing.step(2)
        case opensees.OpenSees():
            go_on(thing)
        case D.Catalogue():
            use(D.Group(thing.sizes[0], catalogue=thing))
        case D.Group():
            use(problem(I=thing))
        case D.Length():
            use(problem(L=thing))
        case D.Displacement() | D.Drift() | D.Ratio():
            use(problem(thing, L=D.Length(1, lower=0.5, upper=2)))
        case D.Problem():
            D.size(thing, max_steps=3)
        case D.TaperedColumn():
            thing.wood(0.01), thing.horne(0.01, m=1)


def attempt(source, then_use):
    """The outcome, which is "accepted", "refused", "memory" or "fault", and the traceback of any exception."""
    fixtures, allowed = Fixtures(), (fk.Error, TypeError)
    try:
        outcome = "accepted", ""
        try:
            result = eval(source, dict(SHARED), fixtures)
        except allowed:
            result, outcome = None, ("refused", traceback.format_exc(0))
        # An edit, made or refused, must leave something that can be analysed.
        edited = [
            fixtures[name] for name in ("model", "space", "ops", "shaken", "floor") if source.startswith(name + ".")
        ]
        for thing in [result, *edited] * then_use:
            with refusal():
                use(thing)
    except MemoryError:
        return "memory", traceback.format_exc()
    except Exception:
        return "fault", traceback.format_exc()
    return outcome


def serve():
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        if "ASAN_OPTIONS" not in os.environ:  # the sanitizer reserves terabytes of addresses
            with contextlib.suppress(ValueError):  # a lower limit is in force
                resource.setrlimit(resource.RLIMIT_AS, (BYTES, BYTES))
    warnings.simplefilter("ignore")
    Path("record.txt").write_text("0.0\n0.1\n-0.1\n")
    print(json.dumps(["ready"]), flush=True)
    with open(os.devnull, "w") as nowhere, contextlib.redirect_stdout(nowhere), contextlib.redirect_stderr(nowhere):
        for line in sys.stdin:
            print(json.dumps(attempt(*json.loads(line))), file=sys.__stdout__, flush=True)


class Sandbox:
    """The child works in `folder`, where recorders write. A new one takes over if it dies."""

    def __init__(self, folder, seconds=SECONDS):
        self.folder, self.seconds, self.child = folder, seconds, None

    def start(self):
        environment = os.environ | {"PYTHONPATH": str(Path(fk.__file__).parents[1]), "OPENBLAS_NUM_THREADS": "1"}
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        child = subprocess.Popen([sys.executable, __file__], cwd=self.folder, env=environment, **pipes)
        answers = queue.SimpleQueue()

        def listen():
            for line in child.stdout:
                answers.put(tuple(json.loads(line)))
            answers.put(("crash", f"the interpreter ended with status {child.wait()}"))

        self.child, self.answers, self.listener = child, answers, threading.Thread(target=listen, daemon=True)
        self.listener.start()
        assert answers.get() == ("ready",)

    def __call__(self, source, then_use=True):
        if self.child is None:
            self.start()
        print(json.dumps([source, then_use]), file=self.child.stdin, flush=True)
        try:
            outcome, detail = self.answers.get(timeout=self.seconds)
        except queue.Empty:
            outcome, detail = "hang", f"no answer in {self.seconds} s"
        if outcome in ("crash", "hang"):
            self.close()
        return outcome, detail

    def close(self):
        if self.child:
            with self.child:
                self.child.kill()
                self.listener.join()
            self.child = None


if __name__ == "__main__":
    serve()
