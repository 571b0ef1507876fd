r"""The public functions that take an ideal apart."""

from functools import cache
from typing import Any

from sage.rings.abc import AlgebraicField_common
from sage.rings.number_field.number_field_base import NumberField

from sage_ssg.api.call import guarded
from sage_ssg.api.held import Work
from sage_ssg.api.reading.system import read_ideal
from sage_ssg.api.rings import brief, check_field
from sage_ssg.api.typed import exact
from sage_ssg.binding.kernel_orders import graded, order_of
from sage_ssg.guards import require_main_thread
from sage_ssg.operations.components import primary, primes
from sage_ssg.operations.components.radical import radical as radical_of
from sage_ssg.operations.ideal import Ideal
from sage_ssg.sage_types import Field, SageIdeal, Unchecked


@guarded
def radical(I: Unchecked, **options: Unchecked) -> SageIdeal:
    r"""
    Return the ideal of the polynomials of which some power lies in ``I``.

    INPUT:

    - ``I`` -- an ideal or an iterable of polynomials, over ``QQ``, a finite field or a number field
    - ``options`` -- as for :func:`groebner_basis`, but for ``deg_bound``

    OUTPUT: an ideal in the ring of ``I``

    EXAMPLES::

        sage: from sage_ssg import radical
        sage: R.<x,y,z> = QQ[]
        sage: radical([x^2*y, y^3*(z - 1)^2]).gens()
        [y*z - y, x*y]
    """
    with Work("radical", read_ideal(exact(I, options)), options) as work:
        _check(work, "radical")
        ideal, back = work.ideal.presolved()
        found = radical_of(ideal)
        return work.as_singular_gives(work.ideal if found is ideal else back(found))


@guarded
def minimal_primes(I: Unchecked, **options: Unchecked) -> list[SageIdeal]:
    r"""
    Return the minimal primes over ``I``, which are the ideals of its irreducible components.

    INPUT: as for :func:`radical`

    OUTPUT: a list of ideals, by descending dimension. It is empty for the whole ring.

    EXAMPLES::

        sage: from sage_ssg import minimal_primes
        sage: R.<x,y,z> = QQ[]
        sage: [P.gens() for P in minimal_primes([x*y, x*(z^2 - 2)])]
        [[x], [y, z^2 - 2]]

        sage: minimal_primes(QQbar['x,y'].gens())
        Traceback (most recent call last):
        ...
        ValueError: minimal_primes works over QQ, finite fields and number fields, not over ...
    """
    with Work("minimal_primes", read_ideal(exact(I, options)), options) as work:
        _check(work, "minimal_primes")
        ideal, back = work.ideal.presolved()
        found = sorted(map(back, primes.minimal_primes(ideal)), key=_place)
        return [work.as_singular_gives(prime) for prime in found]


@guarded
def primary_decomposition(I: Unchecked, **options: Unchecked) -> list[tuple[SageIdeal, SageIdeal]]:
    r"""
    Return primary ideals whose intersection is ``I``, of which none can be left out.

    INPUT: as for :func:`radical`

    OUTPUT: a list of pairs of a primary ideal and its prime, by descending dimension

    EXAMPLES::

        sage: from sage_ssg import primary_decomposition
        sage: R.<x,y> = QQ[]
        sage: [(Q.gens(), P.gens()) for Q, P in primary_decomposition([x^2, x*y])]
        [([x], [x]), ([y, x^2], [y, x])]
    """
    with Work("primary_decomposition", read_ideal(exact(I, options)), options) as work:
        _check(work, "primary_decomposition")
        ideal, back = work.ideal.presolved()
        found = [[*map(cache(back), pair)] for pair in primary.primary_decomposition(ideal)]
        found.sort(key=lambda pair: _place(pair[1]))
        return [(work.as_singular_gives(Q), work.as_singular_gives(P)) for Q, P in found]


@guarded
def is_prime(I: Unchecked, **options: Unchecked) -> bool:
    r"""Return whether ``I`` is prime."""
    with Work("is_prime", read_ideal(I), options) as work:
        _check(work, "is_prime")
        return primes.is_prime(work.ideal.presolved()[0])


def has_components(field: Field) -> bool:
    r"""Return whether this package takes ideals over ``field`` apart."""
    return isinstance(field, NumberField) or bool(field.is_finite())


def _check(work: Work, name: str) -> None:
    check_field(work.ring)
    field = work.ring.base_ring()
    # A radical stays one in a larger field, but a prime need not.
    if not (
        has_components(field) or (name == "radical" and isinstance(field, AlgebraicField_common))
    ):
        raise ValueError(
            f"{name} works over QQ, finite fields and number fields, not over {brief(field)}; "
            "make any parameters variables, or use Sage's own method"
        )
    require_main_thread("factoring polynomials")


def _place(prime: Ideal) -> Any:
    basis = prime.basis_in(graded(order_of(prime.ring)))
    return -basis.dimension(), basis.leads.exponents, str(basis.polynomials(prime.settings))
