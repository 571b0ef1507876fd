r"""Buchberger's algorithm with no criterion: ``ssg:buchberger``."""

from sage_ssg.records import Computation
from sage_ssg.sage_types import Polynomial, Ring
from sage_ssg.settings import Settings
from sage_ssg.textbook.critical_pairs import PairedBasis
from sage_ssg.textbook.monomials import lead
from sage_ssg.textbook.reduction import Division
from sage_ssg.textbook.tally import Tally


def groebner_basis(ring: Ring, gens: list[Polynomial], settings: Settings) -> Computation:
    r"""
    Return the reduced basis of ``gens``, reducing the S-polynomial of every pair.

    EXAMPLES::

        sage: from sage_ssg.textbook.classic.buchberger import groebner_basis
        sage: from sage_ssg.settings import Settings
        sage: R.<x,y,z> = QQ[]
        sage: run = groebner_basis(R, [x*y - z^2, y^2 - z^2], Settings())
        sage: run.basis, run.statistics.zero_reductions
        ([x*z^2 - y*z^2, x*y - z^2, y^2 - z^2], 2)
    """
    basis = PairedBasis(Division(ring), settings.deg_bound)
    return complete(basis, gens, Tally(settings.progress), "Python: Buchberger's algorithm")


def add_generators(basis: PairedBasis, gens: list[Polynomial], tally: Tally) -> None:
    r"""Add the nonzero ``gens`` to ``basis`` as they are."""
    for f in filter(None, gens):
        basis.add(f)
        tally.count(basis.division.monomials.degree(lead(f)), True)
    tally.end_round()


def complete(basis: PairedBasis, gens: list[Polynomial], tally: Tally, route: str) -> Computation:
    r"""Add ``gens`` to ``basis``, then each nonzero remainder of a pair, least lcm first."""
    add_generators(basis, gens, tally)
    while basis.queue:
        pair = basis.queue.pop()
        remainder = basis.s_remainder(pair)
        tally.count(pair.degree, bool(remainder))
        if remainder:
            basis.add(remainder)
    return Computation(basis.division.reduced_basis(basis.elements), tally.statistics(route))
