r"""Faugère's F4, which reduces all pairs of one degree in one matrix: ``ssg:f4``."""

from sage.matrix.constructor import matrix

from sage_ssg.records import Computation
from sage_ssg.sage_types import Polynomial, Ring
from sage_ssg.settings import Settings
from sage_ssg.textbook.classic.buchberger import add_generators
from sage_ssg.textbook.critical_pairs import CriticalPair, GebauerMoellerBasis
from sage_ssg.textbook.monomials import Monomial, lead, shift
from sage_ssg.textbook.reduction import Division, Element, first_divisor
from sage_ssg.textbook.tally import Tally


def groebner_basis(ring: Ring, gens: list[Polynomial], settings: Settings) -> Computation:
    r"""
    Return the reduced basis of ``gens``. Each row that the echelon form loses is a zero reduction.

    EXAMPLES::

        sage: from sage_ssg.textbook.classic.f4 import groebner_basis
        sage: from sage_ssg.settings import Settings
        sage: R.<x,y> = GF(7)[]
        sage: groebner_basis(R, [x^2 - y, x*y - 1], Settings()).basis
        [x^2 - y, x*y - 1, y^2 - x]
    """
    division, tally = Division(ring), Tally(settings.progress)
    # In an order such as lex, letting degrees overrule the order swells inhomogeneous matrices.
    by_degree = division.monomials.are_homogeneous(gens)
    basis = GebauerMoellerBasis(division, settings.deg_bound, by_degree=by_degree)
    add_generators(basis, gens, tally)
    while basis.queue:
        pairs = basis.queue.pop_degree()
        rows, monomials = _symbolic_preprocessing(_halves(pairs), basis.elements)
        columns = sorted(monomials, key=division.monomials.key, reverse=True)
        new, rank = _eliminate(ring, rows, columns)
        for p in new:
            basis.add(p)
        for nonzero in [True] * len(new) + [False] * (len(rows) - rank):
            tally.count(pairs[0].degree, nonzero)
        tally.end_round(len(rows), len(columns))
    return Computation(division.reduced_basis(basis.elements), tally.statistics("Python: F4"))


def _halves(pairs: list[CriticalPair]) -> list[Polynomial]:
    r"""Return the two multiples whose difference is each pair's S-polynomial, without repeats."""
    halves = dict.fromkeys((g, pair.lcm) for pair in pairs for g in (pair.first, pair.second))
    return [shift(g.poly, lcm.esub(g.lead)) for g, lcm in halves]


def _symbolic_preprocessing(
    halves: list[Polynomial], basis: list[Element]
) -> tuple[list[Polynomial], set[Monomial]]:
    r"""Return ``halves`` and a reducer for each monomial that has one, and all the monomials."""
    find = first_divisor(basis)
    rows, seen = list(halves), {lead(p) for p in halves}
    for row in rows:  # the list grows meanwhile
        for monomial in row.exponents():
            if monomial not in seen:
                seen.add(monomial)
                if g := find(monomial):
                    rows.append(shift(g.poly, monomial.esub(g.lead)))
    return rows, seen


def _eliminate(
    ring: Ring, rows: list[Polynomial], columns: list[Monomial]
) -> tuple[list[Polynomial], int]:
    r"""Return the rows of the echelon form that have a new leading monomial, and the rank."""
    position = {monomial: j for j, monomial in enumerate(columns)}
    M = matrix(ring.base_ring(), len(rows), len(columns))
    for i, row in enumerate(rows):
        for monomial, c in row.monomial_coefficients().items():
            M[i, position[monomial]] = c
    M = M.echelon_form()
    old = {position[lead(row)] for row in rows}
    new = [
        ring({columns[j]: c for j, c in enumerate(M.row(i)) if c})
        for i, pivot in enumerate(M.pivots())
        if pivot not in old
    ]
    return new, len(M.pivots())
