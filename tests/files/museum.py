"""One of every formulation, each on nodes of its own that are moved for it.

`python -m files.museum`, run in tests/, writes the files of a new format. Those of an old one are kept for good.
"""

import warnings
from contextlib import suppress
from pathlib import Path

import catalogue

import fekernel as fk
from fekernel._base._archive import FORMAT

STEPS = fk.SolStrat(fk.LoadControl(0.5))


def exhibit(model, name, element, place, geometry):
    for node, x in enumerate([0, 10 * (element.family != "spring")], 2 * place):
        model.add_node(node, x, place, *[0] * (model.ndm - 2))
        model.fix(node)
    model.add_element(name, element, 2 * place, 2 * place + 1, geometry=geometry)
    return model


def museum(ndm):
    exhibits = {f"material: {name}": fk.elements.Truss(each, 1) for name, each in catalogue.MATERIALS.items()}
    exhibits = exhibits if ndm == 2 else {}
    exhibits |= {f"section: {name}": fk.elements.ZeroLengthSection(each) for name, each in catalogue.SECTIONS.items()}
    exhibits |= catalogue.ELEMENTS if ndm == 2 else catalogue.SPACE_ELEMENTS
    model = fk.Model(ndm)
    for place, (name, element) in enumerate(exhibits.items()):
        for geometry in ("linear", "pdelta", "corotational")[place % 3 :]:
            with suppress(fk.ModelError):  # it is not for this dimension, or this geometry
                fk.State(exhibit(fk.Model(ndm), name, element, place, geometry))
                exhibit(model, name, element, place, geometry)
                break
    return model


def move(state, size, **options):
    loading = fk.Loading("moved")
    for member in state.model.members.values():
        reach = size * (member.length or 1)
        loading.displacement(member.nodes[1], ux=-reach, uy=reach, rz=2 * size)
    with warnings.catch_warnings(action="ignore", category=fk.AnalysisWarning):
        return fk.static(state, loading, STEPS, **options)


if __name__ == "__main__":
    for ndm in 2, 3:
        move(
            fk.State(museum(ndm)),
            0.003,
            checkpoint=fk.Checkpoint(Path(__file__).with_name(f"format{FORMAT}_{ndm}d.npz")),
        )
