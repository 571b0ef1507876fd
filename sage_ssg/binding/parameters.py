r"""Polynomials over a field with parameters, and their twins in which those are variables."""

from collections import defaultdict
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_ssg.binding.numerators import numerators_for, terms_in_parameters
from sage_ssg.orders import degrevlex_ring
from sage_ssg.sage_types import Polynomial, Ring


def flattened(f: Polynomial) -> tuple[Polynomial, Polynomial]:
    r"""
    Return a numerator and a denominator of ``f``, with the parameters as further variables.

    EXAMPLES::

        sage: from sage_ssg.binding.parameters import flattened, with_parameters
        sage: K.<a> = Frac(QQ['a'])
        sage: R.<x,y> = K[]
        sage: [with_parameters(g, R) for g in flattened(x/a + y)]
        [x + a*y, a]
    """
    ring = f.parent()
    numerators = numerators_for(ring)
    base = numerators.ring.base_ring()
    flat = degrevlex_ring(QQ if base is ZZ else base, ring.ngens() + numerators.ring.ngens())
    top, below = (
        flat({m + inner: b for m, c in terms for inner, b in terms_in_parameters(c)})
        for terms in numerators.cleared_together([f, ring.one()])
    )
    return top, below


def with_parameters(f: Polynomial, ring: Ring) -> Polynomial:
    r"""Return ``f`` in ``ring``, whose parameters stand for its last variables."""
    count, numerators = ring.ngens(), numerators_for(ring)
    terms: dict[tuple[int, ...], dict[tuple[int, ...], Any]] = defaultdict(dict)
    for m, c in f.dict().items():
        terms[(*m,)[:count]][(*m,)[count:]] = c
    return numerators.whole(ring, terms)
