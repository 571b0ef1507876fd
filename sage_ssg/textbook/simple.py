r"""
Galkin's algorithm as his paper gives it: ``ssg:simple``.

The source is V. Galkin, *Simple signature-based Groebner basis algorithm*, May 2012. The step
numbers and the names `R` and `B` are his.
"""

from sage_ssg.records import Computation
from sage_ssg.sage_types import Polynomial, Ring
from sage_ssg.settings import Settings
from sage_ssg.textbook.critical_pairs import is_groebner_basis
from sage_ssg.textbook.labelled import LabelledSet, Multiple
from sage_ssg.textbook.pairs import PairQueue
from sage_ssg.textbook.reduction import Division
from sage_ssg.textbook.tally import Tally

_ROUTE = "Python: Galkin's algorithm, one generator at a time"


def simple_signature_groebner(
    division: Division, basis: list[Polynomial], f: Polynomial, tally: Tally, deg_bound: int | None
) -> LabelledSet:
    r"""Return a minimal signature basis of `(basis, f)`, where ``basis`` is a Gröbner basis."""
    R = _initial_set(division, basis)  # 1
    B: PairQueue[Multiple] = PairQueue(deg_bound)  # 2
    candidate = R.generator(0, f)  # 3
    while True:  # 4
        p = R.reduce(candidate, tail=False)  # 4a
        new = R.add(candidate, p)  # 4b
        tally.count(candidate.degree, bool(p))
        for multiple in R.pairs_with(new):  # 4c
            B.push(multiple)
        _drop_covered(B, R)  # 4d
        if not B:
            return R  # 4f, 5
        candidate = B.pop()  # 4e


def _initial_set(division: Division, basis: list[Polynomial]) -> LabelledSet:
    R = LabelledSet(division, "pot")  # with one index, signatures compare as monomials do
    for g in basis:
        R.add_known(g, 0)
    return R


def _drop_covered(B: PairQueue[Multiple], R: LabelledSet) -> None:
    # R only grows, so what is covered now stays covered: each element of B can wait for its turn.
    while B and R.covers(B.least()):
        B.pop()


def groebner_basis(ring: Ring, gens: list[Polynomial], settings: Settings) -> Computation:
    r"""
    Return the reduced basis of ``gens``, adding them one at a time in the order given.

    EXAMPLES::

        sage: from sage_ssg.textbook.simple import groebner_basis
        sage: from sage_ssg.settings import Settings
        sage: R.<x,y,z> = QQ[]
        sage: run = groebner_basis(R, [x*y - z^2, y^2 - z^2], Settings())
        sage: run.basis
        [x*z^2 - y*z^2, x*y - z^2, y^2 - z^2]
        sage: run.statistics.elements_added, run.statistics.zero_reductions
        (3, 0)
    """
    return _add_generators(Division(ring), [], gens, settings, _ROUTE)


def extend(
    ring: Ring, basis: list[Polynomial], gens: list[Polynomial], settings: Settings
) -> Computation:
    r"""
    Return the reduced basis of ``basis`` and ``gens`` together, starting from ``basis``.

    If ``basis`` turns out to be no Gröbner basis, its elements count as further generators.

    EXAMPLES::

        sage: from sage_ssg.textbook.simple import extend
        sage: from sage_ssg.settings import Settings
        sage: R.<x,y,z> = QQ[]
        sage: extend(R, [x*y - z^2], [y^2 - z^2], Settings()).basis
        [x*z^2 - y*z^2, x*y - z^2, y^2 - z^2]
    """
    division = Division(ring)
    start = division.interreduce(basis)
    if is_groebner_basis(division, start, settings.deg_bound):
        return _add_generators(division, start, gens, settings, f"{_ROUTE}, from the given basis")
    route = f"{_ROUTE}, from the start: the given polynomials are not a Gröbner basis"
    return _add_generators(division, [], [*basis, *gens], settings, route)


def _add_generators(
    division: Division,
    basis: list[Polynomial],
    gens: list[Polynomial],
    settings: Settings,
    route: str,
) -> Computation:
    tally = Tally(settings.progress)
    for f in gens:
        if f and basis != [division.ring.one()]:  # the paper sets these two cases aside
            R = simple_signature_groebner(division, basis, f, tally, settings.deg_bound)
            basis = division.reduced_basis(R.nonzero)
    return Computation(basis, tally.statistics(route))
