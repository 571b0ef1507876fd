r"""The solutions modulo any number that can be factored."""

from dataclasses import replace
from itertools import product
from typing import Any

from sage.arith.misc import CRT_basis
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ

from sage_ssg.guards import require_main_thread
from sage_ssg.operations.ideal import Ideal
from sage_ssg.operations.points import finite
from sage_ssg.operations.points.splitting import Point
from sage_ssg.orders import degrevlex_ring
from sage_ssg.routes.basis import Basis
from sage_ssg.sage_types import Polynomial

# PARI factors a number of so many bits within seconds, and finds the factors below the other bound.
_FACTORED_BITS, _TRIAL_BOUND = 200, 10**6
_MOST_POINTS = 10**7


def points(ideal: Ideal) -> list[Point]:
    r"""Return the solutions of an ideal over ``Zmod(N)``, in order."""
    base, count = ideal.ring.base_ring(), ideal.ring.ngens()
    basis = Basis.find(ideal.ring, ideal.gens, replace(ideal.settings, strong=True)).polynomials()
    if any(g.is_constant() for g in basis):
        return []
    if len(basis) == count and all(g.degree(std_grading=True) == 1 == g.lc() for g in basis):
        values = {g.lm(): -g.constant_coefficient() for g in basis}
        return [tuple(values[x] for x in ideal.ring.gens())]
    require_main_thread("factoring the modulus")
    over_zz, factors = degrevlex_ring(ZZ, count), _factors(base.order())
    gens = [over_zz({m: ZZ(c) for m, c in g.dict().items()}) for g in basis]
    parts = [_modulo_a_power(gens, p, exponent, ideal) for p, exponent in factors]
    _check_size(ZZ.prod(map(len, parts)))
    units = CRT_basis([p**exponent for p, exponent in factors])
    joined = (vector(units) * matrix(choice) for choice in product(*parts))
    return sorted(tuple(map(base, point)) for point in joined)


def _factors(modulus: Any) -> list[tuple[Any, int]]:
    found = []
    for factor, exponent in modulus.factor(limit=_TRIAL_BOUND):
        root, power = factor.perfect_power()
        if root.nbits() > _FACTORED_BITS and not root.is_pseudoprime():
            raise ValueError(
                "the basis is not linear, so the solutions need the factors of the modulus, which "
                "is too long to factor; solve modulo each factor that you know"
            )
        found += [(p, e * power * exponent) for p, e in root.factor()]
    return found


def _modulo_a_power(gens: list[Polynomial], p: Any, exponent: int, ideal: Ideal) -> list[Any]:
    r"""Each further digit of a solution solves a linear system, by Taylor's formula."""
    field, count = GF(p), ideal.ring.ngens()
    ring = degrevlex_ring(field, count)
    images = [ring(g.dict()) for g in gens]
    found = []
    for first in _modulo_a_prime(Ideal(ring, images, ideal.settings)):
        slopes = matrix(field, len(gens), count, [d(first) for g in images for d in g.gradient()])
        free, tests = slopes.right_kernel(), slopes.left_kernel().basis_matrix()
        lifts = [vector(ZZ, first)]
        for digit in range(1, exponent):
            errors = (vector(field, [g(*x) // p**digit for g in gens]) for x in lifts)
            steps = [
                (x, slopes.solve_right(-e))
                for x, e in zip(lifts, errors, strict=True)
                if not tests * e
            ]
            _check_size(len(steps) * free.cardinality())
            lifts = [x + p**digit * vector(ZZ, step + v) for x, step in steps for v in free]
        found += lifts
    return found


def _modulo_a_prime(ideal: Ideal) -> list[Point]:
    r"""Where the dimension is positive, a free variable takes each value in turn."""
    field, basis = ideal.ring.base_ring(), ideal.some_basis()
    if basis.dimension() <= 0:
        return finite.points(ideal, field)
    _check_size(field.order() ** basis.dimension())
    x = ideal.ring.gen(basis.leads.independent_set[0])
    return [point for value in field for point in _modulo_a_prime(ideal.plus([x - value]))]


def _check_size(count: Any) -> None:
    if count > _MOST_POINTS:
        raise ValueError(
            f"there are over {_MOST_POINTS:,} solutions or candidates to list; "
            "add equations that fix some variables"
        )
