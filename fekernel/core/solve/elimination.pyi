from fekernel._checks import Indices

def stiffness_pattern(n: int, first_dof: Indices, dofs: Indices) -> tuple[Indices, Indices, Indices]: ...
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
def panel_places(
    entries: Indices,
    rows: Indices,
    columns: Indices,
    owner: Indices,
    first: Indices,
    first_row: Indices,
    all_rows: Indices,
    origin: Indices,
    half: int,
) -> tuple[Indices, Indices, int]: ...
