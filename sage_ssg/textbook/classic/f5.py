r"""
Faugère's F5, with its two criteria, by ascending signature: ``ssg:f5``.

Faugère takes pairs by degree, which presumes homogeneous input. Taken by signature, the
algorithm ends on every input:

1. A nonzero remainder has the least leading monomial that its signature allows, so it has the
   ratio of some element of the minimal signature basis. That basis is finite (Galkin, Theorem
   13), so there are finitely many ratios.
2. A remainder's ratio is below those of both elements of its pair. If finitely many elements
   have a ratio above `r`, they form finitely many pairs, so finitely many have the ratio `r`.
"""

from sage_ssg.records import Computation
from sage_ssg.sage_types import Polynomial, Ring
from sage_ssg.settings import Settings
from sage_ssg.textbook.classic.sba import complete, is_rewritable
from sage_ssg.textbook.labelled import Labelled, LabelledSet
from sage_ssg.textbook.monomials import Monomial
from sage_ssg.textbook.reduction import Division


def groebner_basis(ring: Ring, gens: list[Polynomial], settings: Settings) -> Computation:
    r"""
    Return the reduced basis of ``gens``, adding them one at a time in the order given.

    EXAMPLES::

        sage: from sage_ssg.textbook.classic.f5 import groebner_basis
        sage: from sage_ssg.settings import Settings
        sage: R.<x,y,z> = QQ[]
        sage: groebner_basis(R, [x*y - z^2, y^2 - z^2], Settings()).statistics.zero_reductions
        0
    """
    G = LabelledSet(Division(ring), "pot")

    def is_needless(signature: Monomial, g: Labelled) -> bool:
        return _f5_criterion(G, signature, g.index) or is_rewritable(G, signature, g, "addition")

    return complete(G, gens, is_needless, settings, "Python: F5")


def _f5_criterion(G: LabelledSet, signature: Monomial, index: int) -> bool:
    r"""Return whether the signature's monomial leads a polynomial of the earlier generators."""
    return any(r.index < index and r.lead.divides(signature) for r in G.nonzero)
