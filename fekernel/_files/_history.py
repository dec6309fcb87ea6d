"""The directory that names every value of a saved history, so that the layout in memory is free to change."""

import numpy as np

from fekernel._base._archive import Json
from fekernel._base._dofs import DOFS
from fekernel._base._types import Indices
from fekernel._system._layout import Layout
from fekernel.core.solve.history import Nodal, Scalar
from fekernel.errors import ModelError


def directory(layout: Layout) -> Json:
    kinds = {kind: place for place, kind in enumerate(dict.fromkeys(layout.types))}
    return {
        "scalars": [each.name.lower() for each in Scalar if each < Scalar.N_SCALARS],
        "vectors": [each.name.lower() for each in Nodal if each < Nodal.N_NODAL],
        "nodes": list(layout.nodes),
        "dofs": [DOFS[code] for code in layout.codes],
        "constraints": [[name, len(slips)] for name, slips in layout.slips.items()],
        "kinds": [[[name, len(places)] for name, places in layout.variables[kind].items()] for kind in kinds],
        "members": [[name, kinds[kind]] for name, kind in zip(layout.members, layout.types, strict=True)],
    }


def places(saved: Json, layout: Layout) -> Indices:
    """For each saved value, where it belongs in a history of this layout."""
    dofs = [layout.dof(node, dof) for node in saved["nodes"] for dof in saved["dofs"]]
    dofs += [layout.slips[name][slip] for name, n in saved["constraints"] for slip in range(n)]
    found = [np.array([Scalar[name.upper()] for name in saved["scalars"]])]
    found += [layout.nodal(Nodal[name.upper()]).start + np.array(dofs) for name in saved["vectors"]]
    within: dict[object, Indices] = {}
    for name, kind in saved["members"]:
        key, start = (kind, layout.kind(name)), layout.starts[layout.index(name)]
        if key not in within:
            entries = [layout.entries(name, variable) - start for variable, _ in saved["kinds"][kind]]
            if [each.size for each in entries] != [size for _, size in saved["kinds"][kind]]:
                raise ModelError(f"the history of member {name!r} has another size")
            within[key] = np.concatenate(entries)
        found.append(start + within[key])
    return np.concatenate(found).astype(np.intp)
