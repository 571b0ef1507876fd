r"""The relations among monomials, by way of their lattice. docs/solving.md has the argument."""

from collections.abc import Collection, Iterable
from math import gcd, prod
from typing import Any, NamedTuple

from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ

from sage_ssg.binding.kernel_orders import reverse_lexicographic
from sage_ssg.binding.singular_rings import moved
from sage_ssg.operations.ideal import Ideal
from sage_ssg.orders import degrevlex_ring
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.request import Exponents
from sage_ssg.sage_types import Polynomial, Ring, Scalar

# A difference of two monomials has the same basis over every field, so the quickest will do.
# It is made here, because that takes PARI, which a thread may not call.
_ANY_FIELD = GF(32003)
# Hermite's basis spares saturations, unless its entries are so many times those of a short basis.
_LONG_BASIS = 4


class Value(NamedTuple):
    r"""The term that a variable is mapped to."""

    coefficient: Scalar
    exponents: Exponents


def monomial_map(ideal: Ideal, gone: Collection[int]) -> dict[int, Value] | None:
    r"""Return the map, if each generator sets its own variable to a term in those that go."""
    values = {}
    for f in ideal.gens:
        if f.number_of_terms() != 2:
            return None
        terms = zip(f.exponents(), f.coefficients(), strict=True)
        (y, a), (m, b) = sorted(terms, key=lambda term: any(term[0][v] for v in gone))
        variables = y.nonzero_positions()
        is_variable = sum(y) == 1 and variables[0] not in gone and variables[0] not in values
        if not (is_variable and 0 < sum(m) == sum(m[v] for v in gone)):
            return None
        values[variables[0]] = Value(-b / a, tuple(m))
    return values


def relations(ideal: Ideal, values: dict[int, Value]) -> Ideal:
    r"""Return the ideal of the polynomials that a monomial map takes to zero."""
    count, degrees = len(values), [sum(value.exponents) for value in values.values()]
    weights = tuple(d // gcd(*degrees) for d in degrees)
    vectors, unsaturated = _lattice([value.exponents for value in values.values()])
    ring = degrevlex_ring(_ANY_FIELD, count)
    for v in _enough_to_invert(vectors, unsaturated):
        gens, order = [_binomial(ring, u) for u in vectors], reverse_lexicographic(weights, (v,))
        basis = Basis.find(ring, gens, ideal.settings, order=order).polynomials(ideal.settings)
        vectors = [*dict.fromkeys(map(_difference, basis))]
    ring = degrevlex_ring(ideal.ring.base_ring(), count)
    scales = [(i, c) for i, (c, _) in enumerate(values.values()) if not c.is_one()]
    gens = [_binomial(ring, u, prod(c ** u[i] for i, c in scales)) for u in vectors]
    return ideal.with_gens(moved(gens, ideal.ring, [*values]))


def _lattice(rows: list[Exponents]) -> tuple[list[Exponents], set[int]]:
    r"""Return generators of the relations among rows, and the variables that need saturating."""
    width, count = len(rows[0]), len(rows)
    marked = [[*row, *(int(i == j) for j in range(count))] for i, row in enumerate(rows)]
    echelon = matrix(ZZ, marked).echelon_form(algorithm="flint").rows()
    if not (hermite := [tuple(map(int, row[width:])) for row in echelon if not any(row[:width])]):
        return [], set()
    short = [tuple(map(int, row)) for row in matrix(ZZ, hermite).LLL(algorithm="NTL:LLL")]
    if _height(hermite) > _LONG_BASIS * _height(short):
        return short, {v for v in range(count) if any(u[v] for u in short)}
    return hermite + short, {v for v in range(count) if any(u[v] < 0 for u in hermite)}


def _height(vectors: list[Exponents]) -> int:
    return max(abs(e) for u in vectors for e in u)


def _enough_to_invert(vectors: list[Exponents], wanted: set[int]) -> Iterable[int]:
    r"""Yield a few variables whose inverses make the ``wanted`` units, modulo the binomials."""
    sides = [
        ({v for v, e in enumerate(u) if e > 0}, {v for v, e in enumerate(u) if e < 0})
        for u in vectors
    ]

    def closure(units: set[int]) -> set[int]:
        size = 0
        while size < (size := len(units)):
            for above, below in sides:
                if above <= units or below <= units:
                    units |= above | below
        return units

    units: set[int] = set()
    while choices := {v: closure(units | {v}) for v in sorted(wanted - units)}:
        yield (best := max(choices, key=lambda v: len(choices[v])))
        units = choices[best]


def _binomial(ring: Ring, u: Exponents, scale: Any = 1) -> Polynomial:
    above, below = (ring.monomial(*(max(sign * e, 0) for e in u)) for sign in (1, -1))
    return above - scale * below


def _difference(binomial: Polynomial) -> Exponents:
    r"""Return its vector, in which any common factor of its terms is lost."""
    return tuple(a - b for a, b in zip(*binomial.exponents(as_ETuples=False), strict=True))
