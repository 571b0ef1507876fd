r"""
The generic signature algorithm: ``ssg:sba``.

The source is C. Eder, *Signaturbasierte Gröbner Basen Algorithmen*, slides of April 2012.
"""

from collections.abc import Callable

from sage_ssg.records import Computation
from sage_ssg.sage_types import Polynomial, Ring
from sage_ssg.settings import Settings
from sage_ssg.textbook.labelled import Labelled, LabelledSet, Multiple
from sage_ssg.textbook.monomials import Monomial
from sage_ssg.textbook.pairs import PairQueue
from sage_ssg.textbook.reduction import Division
from sage_ssg.textbook.tally import Tally

REWRITE_ORDERS = ("ratio", "addition")

Criterion = Callable[[Monomial, Labelled], bool]
"""Says whether the multiple of an element that has the given signature is needless."""


def groebner_basis(ring: Ring, gens: list[Polynomial], settings: Settings) -> Computation:
    r"""
    Return the reduced basis of ``gens``, by ``settings.module_order`` and ``rewrite_order``.

    EXAMPLES::

        sage: from sage_ssg.textbook.classic.sba import groebner_basis
        sage: from sage_ssg.settings import Settings
        sage: R.<x,y,z> = QQ[]
        sage: settings = Settings(module_order='top', rewrite_order='addition')
        sage: groebner_basis(R, [x*y - z^2, y^2 - z^2], settings).basis
        [x*z^2 - y*z^2, x*y - z^2, y^2 - z^2]
    """
    G = LabelledSet(Division(ring), settings.module_order)

    def is_needless(signature: Monomial, g: Labelled) -> bool:
        rewritable = is_rewritable(G, signature, g, settings.rewrite_order)
        return rewritable or _is_non_minimal(G, signature, g.index)

    route = (
        f"Python: the generic signature algorithm, module order {settings.module_order}, "
        f"rewrite order {settings.rewrite_order}"
    )
    return complete(G, gens, is_needless, settings, route)


def complete(
    G: LabelledSet, gens: list[Polynomial], is_needless: Criterion, settings: Settings, route: str
) -> Computation:
    r"""
    Reduce ``gens`` and the pairs by ascending signature, but for pairs with a needless side.

    The first step of reducing a pair's side of greater signature forms an S-polynomial.
    """
    tally = Tally(settings.progress)
    P: PairQueue[Multiple] = PairQueue(settings.deg_bound)
    for index, f in enumerate(filter(None, gens)):
        P.push(G.generator(index, f))
    while P:
        pair = P.pop()
        if pair.partner and any(is_needless(*side) for side in pair.sides()):
            continue
        remainder = G.reduce(pair)
        tally.count(pair.degree, bool(remainder))
        for new_pair in G.pairs_with(G.add(pair, remainder)):
            P.push(new_pair)
    return Computation(G.division.reduced_basis(G.nonzero), tally.statistics(route))


def is_rewritable(G: LabelledSet, signature: Monomial, g: Labelled, rewrite_order: str) -> bool:
    r"""
    Return whether an element that is preferred to ``g`` has a multiple with this signature.

    ``'addition'`` prefers the newest element. ``'ratio'`` prefers the one whose multiple has the
    least leading monomial, and of several such the newest.
    """
    rivals = [r for r in reversed(G.by_index[g.index]) if r.signature.divides(signature)]
    preferred = rivals[0] if rewrite_order == "addition" else min(rivals, key=lambda r: r.ratio)
    return preferred is not g


def _is_non_minimal(G: LabelledSet, signature: Monomial, index: int) -> bool:
    r"""Return whether the signature is a multiple of that of a known syzygy."""
    zeros = (r for r in G.by_index[index] if r.lead is None)
    return any(r.signature.divides(signature) for r in zeros) or G.is_koszul(signature, index)
