r"""The points of an ideal of dimension zero in a finite field."""

from typing import Any

from sage_ssg.binding.coefficients import Codes
from sage_ssg.operations import univariate
from sage_ssg.operations.ideal import Ideal
from sage_ssg.routes.basis import Basis


def points(ideal: Ideal, field: Any) -> list[tuple[Any, ...]]:
    r"""
    Return the points with coordinates in ``field``, which extends that of the ideal, in order.

    The roots of the last variable's minimal polynomial are its values. Mostly the other variables
    are polynomials in the last. If not, each value is added to the ideal, and the next variable
    has its turn. That needs no separating form, so it works over `GF(2)` too.
    """
    basis, settings = ideal.some_basis(), ideal.settings
    if not univariate.check_dimension(basis):
        return []
    found: list[tuple[Any, ...]] = []
    # Each entry has a basis, a variable, and the values of the variables after that.
    waiting: list[tuple[Basis, int, list[Any]]] = [(basis, ideal.ring.ngens() - 1, [])]
    while waiting:
        basis, variable, values = waiting.pop()
        f, variables = univariate.cheap_shape(basis, variable, settings)
        roots = _roots(f, field)
        if variables:
            variables = [g.change_ring(field) for g in variables]
            found += [tuple(g(root) for g in variables) for root in roots]
        elif variable == 0:
            found += [(root, *values) for root in roots]
        elif roots:
            basis = _over(field, basis, ideal)
            x = basis.ring.gen(variable)
            for root in roots:
                part = basis if f.degree() == 1 else basis.extended([x - root], settings)
                waiting.append((part, variable - 1, [root, *values]))
    encode = Codes(field).encode
    return sorted(found, key=lambda point: [*map(encode, point)])


def _roots(f: Any, field: Any) -> list[Any]:
    r"""Return the roots in ``field``. They are those of `t^q - t`, which spares factoring ``f``."""
    t = f.parent().gen()
    split = f.gcd(pow(t, field.order(), f) - t) if f.degree() > 1 else f
    if split.degree() < 2:
        return [field(-split[0] / split[1])] if split.degree() else []
    if field.is_prime_field():  # Sage's roots() would prove each time that the order is a prime
        return [field(root.lift()) for root in split.__pari__().polrootsmod()]
    return list(split.change_ring(field).roots(multiplicities=False))


def _over(field: Any, basis: Basis, ideal: Ideal) -> Basis:
    if basis.ring.base_ring() is field:
        return basis
    ring = basis.ring.change_ring(field)
    gens = [
        ring({e: field(c) for e, c in g.dict().items()}) for g in basis.polynomials(ideal.settings)
    ]
    return Basis.of_polynomials(ring, gens, basis.statistics)
