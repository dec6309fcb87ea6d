"""What only a large model meets: sparse panels, factors that are kept, and threads."""

from itertools import product

import numpy as np
import pytest
from frames import STEEL
from numpy.testing import assert_allclose, assert_array_equal
from scipy.sparse.linalg import spsolve

import fekernel as fk
from fekernel._system import _numbering
from fekernel._system._mass import mass_matrix

ELASTIC = fk.elements.ElasticBeam(29000, 20, 800, Iy=500, G=11000, J=50)
FIBRES = fk.elements.ForceBeam(fk.sections.wide_flange(STEEL, d=14, bf=14, tf=0.7, tw=0.4, across=8, G=11000))


def building(element, bays, storeys, floors=False, **options):
    model, loading = fk.Model(3), fk.Loading()
    for k, i, j in product(range(storeys + 1), range(bays + 1), range(bays + 1)):
        model.add_node(node := f"{k}.{i}.{j}", 240 * i, 200 * j, 144 * k)
        if not k:
            model.fix(node)
            continue
        model.add_mass(node, ux=0.1, uy=0.1)
        loading.nodal(node, fx=0.5, fy=0.1 * i, fz=-30)
        model.add_element(f"{node} z", element, f"{k - 1}.{i}.{j}", node, **{"geometry": "pdelta"} | options)
        for axis, other in [("x", f"{k}.{i - 1}.{j}")] * (i > 0) + [("y", f"{k}.{i}.{j - 1}")] * (j > 0):
            model.add_element(f"{node} {axis}", element, other, node)
        if floors and i == j == bays:
            model.rigid_floor(*[name for name in model.nodes if name.startswith(f"{k}.")])
    return fk.State(model), loading


@pytest.fixture(params=["panels", "skyline"])
def each_solver(request, monkeypatch):
    monkeypatch.setattr(_numbering, "_cost", lambda numbering: bool(numbering.panels) == (request.param == "skyline"))


@pytest.mark.usefixtures("each_solver")
@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("options", [{}, {"floors": True}, {"inextensible": True}], ids=str)
def test_it_solves_as_superlu_does(exact, options):
    state, loading = building(ELASTIC, 4, 3, **options)
    fk.static(state, loading)
    system, K = state._solution.system(), state.stiffness(exact=exact)
    assert (abs(K - K.T).max() > 1e-3) == exact
    state._solution.equilibrium().factor_exact() if exact else system.unstable_modes(state._solution.history.committed)
    forces = np.random.default_rng(1).standard_normal(K.shape[0])
    everywhere = np.zeros(state._layout.n_dofs)
    everywhere[system.leaders] = forces
    expected = spsolve(K.tocsc(), forces)
    assert_allclose(system.equations.solve(everywhere)[system.leaders], expected, atol=1e-9 * abs(expected).max())


@pytest.mark.usefixtures("each_solver")
def test_it_counts_negative_eigenvalues():
    state, _ = building(ELASTIC, 3, 2)
    system, layout = state._solution.system(), state._layout
    for shift in 1e3, 1e4, 1e5:
        K = layout.initial_stiffness - shift * mass_matrix(layout)
        assert system.equations.factor(K) == (np.linalg.eigvalsh(system.reduce(K).toarray()) < 0).sum() > 0


@pytest.mark.parametrize("n", [*range(1, 10), 30])
def test_a_skyline_of_any_size_and_outline_solves_an_indefinite_matrix(n):
    random, model = np.random.default_rng(n), fk.Model(1)
    for node in range(n + 1):
        model.add_node(node, 0)
        for other in {node - 1, int(random.integers(node))} if node else ():
            model.add_element(f"{other}-{node}", fk.elements.Spring(ux=fk.materials.Elastic(1)), other, node)
    model.fix(0)
    state = fk.State(model)
    system, K, forces = state._solution.system(), state._layout.initial_stiffness.copy(), random.standard_normal(n + 1)
    K[state._layout.diagonal] += random.uniform(-8, 2, n + 1)
    dense = system.reduce(K).toarray()
    assert system.equations.factor(K) == (np.linalg.eigvalsh(dense) < 0).sum()
    assert_allclose(system.equations.solve(forces), [0, *np.linalg.solve(dense, forces[1:])], rtol=1e-9)


def test_a_factor_that_is_kept_gives_newtons_answer_and_buckling_is_still_reported():
    state, loading = building(ELASTIC, 6, 8)
    assert state._solution.system().equations.dearness > 3
    kept, renewed = (fk.static(state.copy(), loading, fk.SolStrat(tangent=each)) for each in ("auto", "exact"))
    assert kept.error.max() <= 1e-8
    assert_allclose(kept.displacement("8.6.6", "ux"), renewed.displacement("8.6.6", "ux"), rtol=1e-6)
    weight = fk.Loading()
    for node in state.model.nodes:
        weight.nodal(node, fz=-1)
    with pytest.warns(fk.AnalysisWarning, match="too high"):
        critical = fk.buckling(state, weight).factors[0]
    with pytest.warns(fk.AnalysisWarning, match="unstable equilibrium"):
        fk.static(state, weight, fk.SolStrat(fk.LoadControl(0.3 * critical, to=1.02 * critical)))


def test_threads_change_no_bit():
    tables, quake = [], fk.Loading().ground_motion(fk.Record(3 * np.sin(np.arange(12) / 2), 0.02, "g"), "ux", g=386)
    for n in 1, 2:
        state, loading = building(FIBRES, 2, 2, geometry="corotational")
        with fk.threads(n):
            fk.static(state, loading.uniform("1.1.1 x", wy=-0.1), fk.SolStrat(fk.LoadControl(1)))
            tables.append(fk.transient(state, quake, output=fk.Output(fibres=["1.0.0 z"]))._table)
    assert state._solution.history.size > 80_000  # enough for two
    assert_array_equal(*tables)


class Softening(fk.elements.ElasticBeam):
    def formulate(self):
        return fk.elements.ForceBeam(FIBRES.section)._for(3).formulate()


def test_a_subclass_of_a_linear_element_is_watched_for_a_change_of_stiffness():
    elements = ELASTIC, Softening(29000, 20, 800, Iy=500, G=11000, J=50)
    assert [building(element, 0, 1)[0]._layout.types[0].n_watched for element in elements] == [0, 6]
