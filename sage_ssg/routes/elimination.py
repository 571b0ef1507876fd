r"""Elimination of variables, through an order of two degrevlex blocks."""

from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.polynomial.term_order import TermOrder

from sage_ssg.routes.dispatch import Engine
from sage_ssg.settings import Settings


def eliminate(
    engine: Engine, ring: Any, gens: list[Any], positions: set[int], settings: Settings
) -> list[Any]:
    r"""
    Return generators of the part of the ideal that is free of the variables at ``positions``.

    They are its reduced basis for degrevlex on the other variables, as elements of ``ring``.
    """
    ngens, count = ring.ngens(), len(positions)
    forwards = sorted(range(ngens), key=lambda i: i not in positions)
    backwards = sorted(range(ngens), key=forwards.__getitem__)
    if 0 < count < ngens:
        order = TermOrder("degrevlex", count) + TermOrder("degrevlex", ngens - count)
    else:
        order = TermOrder("degrevlex", ngens)
    names = ring.variable_names()
    blocks = PolynomialRing(ring.base_ring(), ngens, [names[i] for i in forwards], order=order)
    basis = engine(blocks, [_permuted(f, blocks, forwards) for f in gens], settings).basis
    free = [g for g in basis if not any(tuple(g.lm().degrees())[:count])]
    return [_permuted(g, ring, backwards) for g in free]


def _permuted(f: Any, ring: Any, sources: list[int]) -> Any:
    r"""Return ``f`` in ``ring``, whose variable ``i`` is the variable ``sources[i]`` of ``f``."""
    if f.parent() is ring:
        return f
    terms = ((tuple(e), c) for e, c in f.dict().items())
    return ring({tuple(e[i] for i in sources): c for e, c in terms})
