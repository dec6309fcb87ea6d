"""One of every formulation, each on nodes of its own that are moved for it.

Before a release, run `python -m files.museum` in tests/. It writes a further file with the formulations that no frozen
file of the present format has yet. A frozen file is never rewritten.
"""

import warnings
from contextlib import suppress
from pathlib import Path

import catalogue

import fekernel as fk
from fekernel._base._archive import FORMAT, reading
from fekernel._files._model import describe_model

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


def features(described):
    """Each class of a saved model, with its fields and with the options that choose a variant of it."""
    found = set()
    for definition in described["definitions"]:
        found.add(definition["class"])
        for field, value in definition["fields"].items():
            is_option = value is None or isinstance(value, str | bool)
            found.add((definition["class"], field, value if is_option else "numbers"))
    return found


def freeze(model, folder):
    """Write a new file with the members that show something new, and return its path. None if there are none."""
    stem = f"format{FORMAT}_{model.ndm}d"
    frozen = sorted(folder.glob(f"{stem}*.npz"))
    known = set()
    for path in frozen:
        with reading(path, "model") as (header, _):
            known |= features(header["model"])

    new = fk.Model(model.ndm)
    for place, (name, member) in enumerate(model.members.items()):
        alone = exhibit(fk.Model(model.ndm), name, member.element, place, member.geometry)
        shown = features(describe_model(alone))
        if not shown <= known:
            exhibit(new, name, member.element, place, member.geometry)
            known |= shown
    if not new.members:
        return None

    path = folder / f"{stem}_{len(frozen) + 1}.npz"
    if path.exists():
        raise FileExistsError(path)
    move(fk.State(new), 0.003, checkpoint=fk.Checkpoint(path))
    return path


if __name__ == "__main__":
    for ndm in 2, 3:
        print(freeze(museum(ndm), Path(__file__).parent) or f"Every formulation in {ndm}D is frozen already.")
