r"""Weights in which the generators have more terms of top degree."""

from collections import defaultdict
from fractions import Fraction
from math import prod

from sage_ssg.orders import total_degree
from sage_ssg.routes import meter
from sage_ssg.sage_types import Polynomial

# Greater weights would leave few rows to each round.
_GREATEST_WEIGHT, _GREATEST_DOUBLED = 1000, 16
_TERM_WORK = 3000


def raised_weights(gens: list[Polynomial]) -> tuple[int, ...]:
    r"""
    Raise the weight of each variable, the rarest first, for as long as that lowers Bézout's bound.

    The bound is the product of the generators' degrees over that of the weights.

    EXAMPLES::

        sage: from sage_ssg.routes.presolve.weights import raised_weights
        sage: R.<x,y,t> = QQ[]
        sage: raised_weights([x - t^5 - 1, y*t - t^3, y^2 - t^4])
        (5, 2, 1)
    """
    meter.spend(_TERM_WORK * sum(f.number_of_terms() for f in gens))
    degrees: list[int] = []  # of all terms
    tops = [*map(total_degree, gens)]
    terms_with: dict[int, list[tuple[int, int, int]]] = defaultdict(list)
    for i, f in enumerate(gens):
        for m in f.exponents():
            for v, e in m.sparse_iter():
                terms_with[v].append((i, len(degrees), e))
            degrees.append(m.unweighted_degree())

    def tops_after(v: int, rise: int) -> dict[int, int]:
        found = {i: tops[i] for i, _, _ in terms_with[v]}
        for i, term, e in terms_with[v]:
            found[i] = max(found[i], degrees[term] + rise * e)
        return found

    def bound(v: int, rise: int) -> Fraction:
        return Fraction(prod(tops_after(v, rise).values()), 1 + rise)

    weights = [1] * gens[0].parent().ngens()
    for v, terms in sorted(terms_with.items(), key=lambda item: (len(item[1]), item[0])):
        rise = min(_GREATEST_WEIGHT, *((tops[i] - degrees[term]) // e for i, term, e in terms))
        while rise < _GREATEST_DOUBLED and bound(v, 2 * rise + 1) < bound(v, rise):
            rise = 2 * rise + 1
        for i, top in tops_after(v, rise).items():
            tops[i] = top
        for _, term, e in terms:
            degrees[term] += rise * e
        weights[v] += rise
    return tuple(weights)
