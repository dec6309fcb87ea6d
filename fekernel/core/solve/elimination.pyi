from fekernel._base._types import Indices

def tree(start: Indices, neighbours: Indices, place: Indices) -> tuple[Indices, Indices]: ...
def postorder(parent: Indices) -> Indices: ...
def supernodes(parent: Indices, count: Indices) -> Indices: ...
def panel_rows(
    start: Indices,
    neighbours: Indices,
    place: Indices,
    parent: Indices,
    owner: Indices,
    first: Indices,
    first_row: Indices,
) -> Indices: ...
