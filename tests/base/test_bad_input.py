"""Bad input gets an error that names the item, and changes nothing."""

import dataclasses
import pickle

import catalogue
import numpy as np
import pytest
from frames import STEEL, W14, cantilever, oscillator, portal, push, solved

import fekernel as fk

M, S, E = fk.materials, fk.sections, fk.elements
BEAM, SPRING = E.ElasticBeam(1, 1, 1), E.Spring(ux=STEEL)
RECORD = fk.Record([0, 1, 0], 0.1, "g")
NOT_NUMBERS = [np.nan, np.inf, -np.inf, 10**400, "1", [1, 2], 1j, True]
MAY_BE_LISTS = {kind: entry.list_parameters for kind, entry in catalogue.ENTRIES.items()}
MAY_BE_LISTS |= {fk.Rayleigh: ("nodes", "members"), fk.ModalDamping: ("ratios",), fk.LoadControl: ("to",)}
SUBJECTS = [
    *(each for each in catalogue.MATERIALS.values() if not hasattr(each, "materials")),
    *catalogue.ELEMENTS.values(),
    catalogue.shearing,
    catalogue.SECTIONS["thin-walled"],
    *catalogue.SPACE_ELEMENTS.values(),
]
SUBJECTS += [
    fk.Rayleigh(),
    fk.Newmark(),
    fk.HHT(),
    fk.GeneralisedAlpha(),
    fk.ModalDamping(0.05),
    fk.SolStrat(),
    fk.LoadControl(),
    fk.ArcLength(1, 2),
    fk.Bergan(1, 2),
]


@pytest.mark.parametrize("subject", SUBJECTS, ids=lambda subject: type(subject).__name__)
def test_every_parameter_is_checked(subject):
    may_be_lists = MAY_BE_LISTS.get(type(subject), ())
    for field in dataclasses.fields(subject):
        is_flag = isinstance(getattr(subject, field.name), bool)
        for value in NOT_NUMBERS:
            if not (is_flag and value is True) and not (field.name in may_be_lists and isinstance(value, list)):
                with pytest.raises(fk.ModelError, match=type(subject).__name__):
                    dataclasses.replace(subject, **{field.name: value})


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: M.Elastic(0), "E must be positive"),
        (lambda: M.Bilinear(-1, 1), "E must be positive"),
        (lambda: M.Bilinear(1, 1, 1), "b must be"),
        (lambda: M.KentPark(-5, -0.002, -1, -0.006), "fc must be given as a positive magnitude"),
        (lambda: M.KentPark(5, 0.002, 1, 0.001), "epsu"),
        (lambda: M.KentParkTension(6, 0.004, 5, 0.014, 0.5, 250), "unloading .* must exceed 0.119"),
        (lambda: M.Mander(5, 0.002, 2000), "Ec"),
        (lambda: STEEL.response([0, np.nan]), "strains .* value 1"),
        (lambda: S.Elastic(1, 1, 1, G=1), "G needs a shear area"),
        (lambda: S.Fibre(STEEL, [], []), "y must be"),
        (lambda: S.Fibre(STEEL, [1, 2], [1, 2, 3]), "area has 3 values"),
        (lambda: S.Fibre(STEEL, [1, 2], [1, -1]), "area must be positive"),
        (lambda: S.Fibre([STEEL, None], [1, 2], 1), "material"),
        (lambda: S.wide_flange(STEEL, d=1, bf=1, tf=0.5, tw=0.1), "wide_flange: 2 tf"),
        (lambda: S.tube(STEEL, d=1, t=0.1, sectors=0), "tube: sectors"),
        (lambda: E.ForceBeam(S.Fibre(STEEL, [2, 2], 1)), "no stiffness for Mz"),
        (lambda: E.ForceBeam(W14, 4, "simpson"), "odd"),
        (lambda: E.ForceBeam(W14, rule="gauss"), "'legendre'"),
        (lambda: E.ForceBeam([W14, W14], 3), "2 sections for 3 points"),
        (lambda: E.ForceBeam([W14, catalogue.shearing]), "shear"),
        (lambda: E.DisplacementBeam(catalogue.shearing), "shear"),
        (lambda: E.Truss(W14, 1), "material"),
        (lambda: M.Series(STEEL), "at least two"),
        (lambda: M.Parallel(STEEL, 3), "Parallel: materials"),
        (lambda: M.MenegottoPinto(1, 1, -0.1), "b must be"),
        (lambda: E.Truss(M.Bilinear(1, 1), 1, initial_force=2), "cannot carry the initial_force"),
        (lambda: E.TaperedBeam(1, 1, lambda x: 0.5 - x), "I at 0.5"),
        (lambda: E.PlasticBeam(1, 1, 1, (1, 2, 3)), "Mp must be one value, or a pair"),
        (lambda: E.OneComponentBeam(1, 1, 1, 1, 0.1, chi=0.1, stability="exact"), "offset springs"),
        (lambda: cantilever(E.ElasticBeam(1, 1, 1, stability="exact")), "member 1.*pdelta"),
        (lambda: cantilever(E.Truss(STEEL, 1, strain="green")), "member 1.*corotational"),
        (lambda: cantilever(E.ForceBeam(W14), inextensible=True), "member 1.*inextensible"),
        (lambda: fk.ArcLength(0.1), "steps, or until"),
        (lambda: fk.Loading().point("roof", 144, fy=1), "at, a fraction of the length"),
        (lambda: fk.Loading().uniform("roof", wy=1, start=0.5, end=0.2), "beyond start"),
        (lambda: fk.Loading().distributed("roof", wy=1), "member 'roof': wy"),
        (lambda: fk.Loading().nodal("B", fx=1, history=((0, 0), (1, 2))), "two points"),
        (lambda: E.Spring(), "at least one"),
        (lambda: fk.Model(4), "ndm"),
        (lambda: fk.State(fk.Model()), "no nodes"),
        (lambda: fk.State(None), "model"),
        (lambda: fk.LoadControl(0), "step"),
        (lambda: fk.LoadControl(-0.1), "leads away"),
        (lambda: fk.Loading().nodal("B", fq=1), "node 'B'.*'fx'"),
        (lambda: fk.Loading().uniform("roof", wy=np.nan), "member 'roof': wy"),
        (lambda: fk.Loading().nodal("B", fx=1, history=([0, 0], [1, 2])), "times must increase"),
        (lambda: fk.Loading().nodal("B", fx=1, history=[(0, 0), (1, 2)]), r"tuple \(times, values\)"),
        (lambda: fk.Loading().ground_motion(RECORD, "rz", g=1), "dof"),
        (lambda: fk.Output(nodes="B"), "list of names"),
    ],
)
def test_definitions(make, message):
    with pytest.raises(fk.ModelError, match=message):
        make()


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda m: m.add_node("A", 1, 1), "already a node 'A'"),
        (lambda m: m.add_node(1.5, 1, 1), "name of a node"),
        (lambda m: m.add_node("E", 1), "node 'E': y"),
        (lambda m: m.add_node("E", 1, 1, 1), "node 'E' has too many"),
        (lambda m: m.fix("b"), "no node 'b'"),
        (lambda m: m.fix("B", "ux", "uz"), "node 'B'.*'uz'"),
        (lambda m: m.tie("B", "B"), "itself"),
        (lambda m: m.add_mass("B", ux=1, uy=-1), "node 'B': uy"),
        (lambda m: m.add_element("roof", BEAM, "A", "C"), "already a member 'roof'"),
        (lambda m: m.add_element("new", W14, "A", "C"), "member 'new': the element"),
        (lambda m: m.add_element("new", BEAM, "A", "Z"), "member 'new'.*no node 'Z'"),
        (lambda m: m.add_element("new", BEAM, "A", "A"), "member 'new' joins"),
        (lambda m: m.add_element("new", BEAM, "A", "C", geometry="PDelta"), "'pdelta'"),
        (lambda m: m.add_element("new", BEAM, "A", "D", offsets=[(144, 0), (-144, 0)]), "no length"),
        (lambda m: m.add_element("new", BEAM, "A", "D", offsets=[(200, 0), (-144, 0)]), "overlap"),
        (lambda m: m.add_element("new", BEAM, "A", "D", offsets=[1, 2]), "offsets"),
        (lambda m: m.add_element("new", SPRING, "A", "D"), "one point"),
        (lambda m: m.add_element("new", E.Spring(uz=STEEL), "A", "D"), "'uz'"),
        (lambda m: m.remove_element("rof"), "did you mean 'roof'"),
        (lambda m: m.remove_node("B"), "member 'left'"),
    ],
)
def test_model_is_unchanged(edit, message):
    model = portal()
    before = pickle.dumps(model)
    with pytest.raises(fk.ModelError, match=message):
        edit(model)
    assert pickle.dumps(model) == before


def sway(**options):
    return fk.Loading().nodal("B", fx=1, **options)


@pytest.mark.parametrize(
    ("run", "message"),
    [
        (lambda s: fk.static(s.model), "state"),
        (lambda s: fk.static(s, fk.SolStrat()), "loading"),
        (lambda s: fk.static(s, sway(), fk.LoadControl()), "strategy"),
        (lambda s: fk.static(s, sway().nodal("Z", fx=1)), "no node 'Z'"),
        (lambda s: fk.static(s, sway().nodal("B", fz=1)), "no fz"),
        (lambda s: fk.static(s, sway().uniform("floor", wy=1)), "no member 'floor'"),
        (lambda s: fk.static(s, sway().uniform("roof", wz=1)), "along z"),
        (lambda s: fk.static(s, sway().ground_motion(RECORD, "ux", g=1)), "transient"),
        (lambda s: fk.static(s, sway(history=lambda t: None)), "history at 0"),
        (lambda s: fk.static(s, sway(), push("A", "ux", 1, 1)), "'A' is held"),
        (lambda s: fk.static(s, sway(), push("B", "ux", 1e-12, 1)), "more than"),
        (lambda s: fk.static(s, None, push("B", "ux", 1, 1)), "needs a load"),
        (lambda s: fk.static(s, sway(history=([0, 1], [0, 1])), push("B", "ux", 1, 1)), "history"),
        (lambda s: fk.static(s, sway(), output=fk.Output(sections=["roof"])), "member 'roof'"),
        (lambda s: fk.transient(s, sway(), duration=1), "dt"),
        (lambda s: fk.transient(s, sway(), dt=0.1), "duration"),
        (lambda s: fk.transient(s, sway(), dt=-1, duration=1), "dt"),
        (lambda s: fk.transient(s, sway(), dt=1, duration=1, damping=0.05), "damping"),
        (lambda s: fk.transient(s, fk.Loading().ground_motion(RECORD, "uy", g=1)), "no mass along uy"),
        (lambda s: fk.modes(s, 0), "n must be"),
        (lambda s: s.displacement("B", "x"), "'ux', 'uy', 'rz'"),
        (lambda s: s.section_forces("roof"), "no sections"),
        (lambda s: s.fibre_stresses("left", 5), "station"),
    ],
)
def test_state_is_unchanged(run, message):
    state = solved(portal(), fk.Loading().uniform("roof", wy=-0.5))
    before = state.displacement("B", "uy")
    with pytest.raises(fk.ModelError, match=message):
        run(state)
    assert (state.load_factor, state.displacement("B", "uy")) == (1, before)
    fk.static(state)
    assert state.displacement("B", "uy") == pytest.approx(before)


def test_results_that_would_not_fit_in_memory_are_refused():
    with pytest.raises(fk.ModelError, match="GB"):
        fk.static(fk.State(cantilever(n=900)), None, fk.SolStrat(fk.LoadControl(1e-7)))


def test_tied_supports_have_no_reactions_of_their_own():
    model = portal()
    model.tie("A", "D", "ux")
    state = solved(model, sway())
    with pytest.raises(fk.ModelError, match="indeterminate"):
        state.reaction("A", "ux")
    with pytest.raises(fk.ModelError, match="tied to node"):
        fk.static(state, fk.Loading().displacement("A", ux=1))


@pytest.mark.filterwarnings("ignore::fekernel.AnalysisWarning")
@pytest.mark.parametrize("force", [1e-100, 1e30, 1e100])
@pytest.mark.parametrize("model", [portal(), portal(E.DisplacementBeam(catalogue.concrete), "pdelta")])
def test_absurd_loads_end_in_equilibrium_or_an_error(model, force):
    state = fk.State(model)
    try:
        fk.static(state, fk.Loading().nodal("B", fx=force), fk.SolStrat(max_cuts=2))
    except fk.ConvergenceError as error:
        force *= error.post.load_factor[-1]
    assert state.reaction("A", "ux") + state.reaction("D", "ux") == pytest.approx(-force, rel=1e-4, abs=0)


def test_models_with_nothing_to_solve():
    model = oscillator()
    model.fix(1)
    assert solved(model, fk.Loading().nodal(1, fx=2)).reaction(1, "ux") == -2
    model.remove_element("spring")
    assert solved(model, fk.Loading().nodal(1, fx=2)).reaction(1, "ux") == -2
    with pytest.raises(fk.ModelError, match="has 0"):
        fk.modes(fk.State(model))
