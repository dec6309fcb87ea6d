"""The digests of loads."""

from fekernel._base._dofs import DOFS
from fekernel._keys._digest import Builder, Digest
from fekernel._loads._span import COLUMNS, STRAIN
from fekernel._loads._terms import Force, Imposed, Pattern, SpanTerm, Table
from fekernel._system._ledger import Ledger


def _label(term: Force | Imposed | SpanTerm) -> str:
    if isinstance(term, SpanTerm):
        place = [round(float(each), 9) + 0.0 for each in (term.start, term.end, *term.offset)]
        return repr((term.member, COLUMNS[term.column], term.is_global, place))
    return repr((term.node, DOFS[term.code]))


def of_pattern(pattern: Pattern, force_floor: float = 0.0) -> Digest:
    """Forces, displacements and strains are judged apart, since their sizes have nothing to do with each other."""
    forces, displacements, strains = {}, {}, {}
    for term, value in pattern.items():
        if isinstance(term, Imposed):
            displacements[_label(term)] = value
        elif isinstance(term, SpanTerm) and term.column >= STRAIN:
            strains[_label(term)] = value
        else:
            forces[_label(term)] = value
    builder = Builder("pattern")
    builder.table(forces, force_floor)
    builder.table(strains)
    builder.table(displacements)
    builder.text(repr(sorted(displacements)))  # a displacement of zero still holds its dof
    return builder.digest()


def of_table(table: Table) -> Digest:
    builder = Builder("table")
    builder.vector(table.times)
    builder.vector(table.values)
    return builder.digest()


def of_carried_loads(ledger: Ledger, force_floor: float) -> Digest:
    """The loads that earlier runs have left. An iteration may have found their factors."""
    builder = Builder("carried loads")
    for name in sorted(ledger.standing, key=repr):
        if ledger.standing[name]:
            builder.text(repr(name))
            builder.part(of_pattern(ledger.standing[name], force_floor))
    builder.part(of_pattern(ledger.leaving, force_floor))
    return builder.digest().loosened()


def of_ledger(ledger: Ledger, force_floor: float) -> Digest:
    """All the loads of a run that is under way."""
    builder = Builder("ledger")
    builder.text(repr(ledger.name))
    builder.part(of_carried_loads(ledger, force_floor))
    for each in ledger.varying:
        builder.text(repr(each.ground))
        builder.number(each.slope)
        builder.part(of_pattern(each.pattern))
        builder.part(of_table(each.table).loosened())  # a record may be scaled by its spectrum at a computed period
    return builder.digest()
