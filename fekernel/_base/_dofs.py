"""The names of the degrees of freedom. The kernel knows them by their place in these tuples."""

from collections.abc import Mapping

from fekernel._base._checks import number, one_of

DOFS = ("ux", "uy", "uz", "rx", "ry", "rz", "warp")
FORCES = ("fx", "fy", "fz", "mx", "my", "mz", "bimoment")
NODE_DOFS = {1: (0,), 2: (0, 1, 5), 3: (0, 1, 2, 3, 4, 5, 6)}
WARP = 6


def dof_code(item: str, dof: object, ndm: int = 3) -> int:
    if type(dof) is str and dof in DOFS and (code := DOFS.index(dof)) in NODE_DOFS[ndm]:
        return code
    return DOFS.index(one_of([DOFS[code] for code in NODE_DOFS[ndm]])(f"{item}: the dof", dof))


def is_rotation(code: int) -> bool:
    return code >= 3


def components(item: str, names: tuple[str, ...], given: Mapping[str, object]) -> dict[int, float]:
    """Keyword arguments such as fx=1, by dof."""
    for key in given:
        if key not in names:
            one_of(names)(f"{item}: a component", key)
    return {names.index(key): number(f"{item}: {key}", value) for key, value in given.items()}
