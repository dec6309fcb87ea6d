"""Printing, tables and ParaView, and the lists of what a model and a loading hold."""

import csv
from xml.etree import ElementTree

import meshio
import numpy as np
import pytest

import fekernel as fk

BEAM = fk.elements.PlasticBeam(E=100, A=1e3, I=2, Mp=50)
PLATE = fk.sections.rectangle(fk.materials.Bilinear(200, 2), d=2, b=3)
PULSE = fk.Record([0, 1, 0, -1, 0], 0.1, "g")
PUSH = fk.Loading().nodal("top", fx=3, fy=-1)


def post_of(name="=pier"):
    model = fk.Model()
    model.add_node("base", 0, 0)
    model.add_node("top", 0, 10)
    model.fix("base")
    model.add_mass("top", ux=1)
    model.add_element(name, BEAM, "base", "top")
    return fk.State(model)


def shaken():
    return fk.transient(post_of(), fk.Loading().ground_motion(PULSE, "ux", g=1))


RESULTS = {
    "State": post_of,
    "Post": shaken,
    "Energy": lambda: shaken().energy,
    "Diagram": lambda: shaken().along("=pier", 3),
    "Storeys": lambda: fk.storeys(shaken()),
    "Modes": lambda: fk.modes(post_of()),
    "Events": lambda: fk.event_to_event(post_of(), PUSH),
    "Collapse": lambda: fk.limit_load(post_of(), PUSH),
    "Record": lambda: PULSE,
    "Spectrum": lambda: fk.response_spectrum(PULSE, [0.5, 1]),
    "Interaction": lambda: fk.plastic_interaction(PLATE),
    "SectionResponse": lambda: fk.moment_curvature(PLATE, [0.01, 0.02]),
    "BiaxialResponse": lambda: fk.moment_curvature(PLATE, 0.01, My=0),
    "Outcomes": lambda: fk.suite.run(lambda x: {"twice": 2 * x}, {"a": 1.0, 2: 3.0}),
}


@pytest.mark.parametrize("kind", RESULTS)
def test_a_result_prints_and_goes_to_csv_and_pandas(kind, tmp_path):
    result = RESULTS[kind]()
    assert repr(result).startswith(f"<{kind}")
    assert str(result).startswith(kind)
    assert len(str(result).splitlines()) > 3
    assert result._repr_html_().count("<tr>") > 1
    result.to_csv(tmp_path / "table.csv")
    headings, *rows = csv.reader((tmp_path / "table.csv").read_text().splitlines())
    frame = result.to_pandas()
    expected = ["time", "acceleration (g)"] if kind == "Record" else list(frame.columns)  # a file states its units
    assert (headings, len(rows)) == (expected, len(frame))
    assert not any(cell.startswith("=") for row in rows for cell in row)
    for place, (_, column) in enumerate(frame.items()):
        if column.dtype == float:
            assert [float(row[place]) for row in rows] == column.tolist()


def test_tables_hold_the_closed_forms():
    state = post_of()
    assert fk.modes(state).table()["period"] == pytest.approx([2 * np.pi * (1000 / 600) ** 0.5])
    table = fk.static(state, PUSH).along("=pier", 3).table()
    assert table["M"] == pytest.approx(-0.3 * table["step"] * (10 - table["x"]), abs=1e-9)
    assert state.table()["displacement('top', 'ux')"] == pytest.approx([5])
    assert fk.storeys(state).table()["overturning_moment"] == pytest.approx([30])
    with pytest.raises(fk.ModelError, match="run 0 fits no row"):
        fk.suite.run(lambda case: [1, 2], [1]).table()


def test_paraview_gets_the_frame_and_each_step(tmp_path):
    state = post_of()
    post = fk.static(state, PUSH, output=fk.Output(nodes=["top"]))
    state.to_paraview(tmp_path / "state.vtu")
    mesh = meshio.read(tmp_path / "state.vtu")
    assert (mesh.points.tolist(), mesh.cells_dict["line"].tolist()) == ([[0, 0, 0], [0, 10, 0]], [[0, 1]])
    assert mesh.point_data["displacement"][1] == pytest.approx([5, -1e-4, 0])
    assert mesh.point_data["rotation"][1] == pytest.approx([0, 0, -0.75])
    assert mesh.point_data["reaction_moment"][0] == pytest.approx([0, 0, 30])
    assert mesh.cell_data["axial_force"][0] == pytest.approx([-1])
    assert mesh.cell_data["moment_i"][0][0] == pytest.approx([0, 0, 30])

    post.rows([0, 5, -1]).to_paraview(tmp_path / "push.pvd")
    files = [each.get("file") for each in ElementTree.parse(tmp_path / "push.pvd").iter("DataSet")]
    motions = np.array([meshio.read(tmp_path / file).point_data["displacement"][:, 0] for file in files])
    assert motions[:, 1] == pytest.approx([0, 2.5, 5])
    assert np.isnan(motions[:, 0]).all()  # it was not kept

    shaken().to_paraview(tmp_path / "quake.pvd")
    times = [float(each.get("timestep")) for each in ElementTree.parse(tmp_path / "quake.pvd").iter("DataSet")]
    assert times == pytest.approx(PULSE.time)
    fk.modes(state).to_paraview(tmp_path / "modes.vtu")
    assert meshio.read(tmp_path / "modes.vtu").point_data["mode_1"][1] == pytest.approx([1, 0, 0])
    for path, message in {"state.vtk": "ending .vtu", "nowhere/state.vtu": "nowhere"}.items():
        with pytest.raises(fk.ModelError, match=message):
            state.to_paraview(tmp_path / path)


def test_rows_keep_the_loads_that_acted_in_them():
    state = post_of()
    fk.static(state, fk.Loading().uniform("=pier", wy=0.1))
    post = fk.static(state, fk.Loading().uniform("=pier", wy=0.2))
    for steps, w in (0, [0.1]), (slice(5, None, 5), [0.2, 0.3]), ([0, -1], [0.1, 0.3]):
        assert post.rows(steps).along("=pier", 3).M[:, 1] == pytest.approx(np.array(w) * 25 / 2)
    for steps in 11, [], [2, 1], slice(0, 1, 0), slice("a"), 0.5:
        with pytest.raises(fk.ModelError, match="rows"):
            post.rows(steps)


def test_the_energy_of_some_rows_still_balances():
    assert abs(shaken().rows(slice(2, None)).energy.error).max() < 1e-9


def test_a_suite_tells_loadings_apart_by_their_names(tmp_path):
    def carrying(*names):
        state = post_of()
        for name, force in zip(names, (1, 2), strict=True):
            fk.static(state, fk.Loading(name).nodal("top", fy=force))
        return state

    fk.suite.run(lambda state: 0, [carrying("dead", "live")], folder=tmp_path)
    with pytest.raises(fk.ModelError, match="other input"):
        fk.suite.run(lambda state: 0, [carrying("live", "dead")], folder=tmp_path)


def test_a_state_lists_the_loads_that_it_has_reached():
    state = post_of()
    fk.static(state, fk.Loading("wind").distributed("=pier", wy=(0, 0.2), start=0.5).point("=pier", 0.2, mz=1))
    fk.static(state, PUSH, fk.SolStrat(fk.LoadControl(0.5, 0.5)))
    assert [load[:5] for load in state.loading.loads] == [
        ("distributed", "=pier", "wy", (0, 0.2), (0.5, 1)),
        ("point", "=pier", "mz", (1, 1), (0.2, 0.2)),
        ("nodal", "top", "fx", (1.5, 1.5), (0, 0)),
        ("nodal", "top", "fy", (-0.5, -0.5), (0, 0)),
    ]
    fk.static(again := fk.State(state.model), state.loading)
    assert again.displacement("top", "ux") == pytest.approx(state.displacement("top", "ux"))
    state.remove("wind")
    assert len(state.loading.loads) == 2


def test_a_model_lists_its_constraints():
    model = fk.Model(3)
    for k in range(4):
        model.add_node(k, k, k**2, 0)
    model.fix(0, "rz", "ux")
    model.fix(1, "uy", x_axis=(3, 4, 0))
    model.tie(0, 1, "uz")
    model.rigid_link(1, 2, geometry="linear")
    model.rigid_floor(2, 3)
    assert [each[:3] for each in model.constraints] == [
        ("fix", (0,), ("ux", "rz")),
        ("fix", (1,), ("uy",)),
        ("tie", (0, 1), ("uz",)),
        ("rigid_link", (1, 2), model.dofs[:6]),
        ("rigid_floor", (2, 3), ("ux", "uy", "rz")),
    ]
    assert model.constraints[1].axes[1] == pytest.approx((-0.8, 0.6, 0))
