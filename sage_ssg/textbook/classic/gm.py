r"""Buchberger's algorithm with Gebauer and Möller's update of the pairs: ``ssg:gm``."""

from sage_ssg.records import Computation
from sage_ssg.sage_types import Polynomial, Ring
from sage_ssg.settings import Settings
from sage_ssg.textbook.classic.buchberger import complete
from sage_ssg.textbook.critical_pairs import GebauerMoellerBasis
from sage_ssg.textbook.reduction import Division
from sage_ssg.textbook.tally import Tally


def groebner_basis(ring: Ring, gens: list[Polynomial], settings: Settings) -> Computation:
    r"""
    Return the reduced basis of ``gens``, skipping pairs by the product and chain criteria.

    EXAMPLES::

        sage: from sage_ssg.textbook.classic.gm import groebner_basis
        sage: from sage_ssg.settings import Settings
        sage: R.<x,y,z> = QQ[]
        sage: groebner_basis(R, [x*y - z^2, y^2 - z^2], Settings()).statistics.zero_reductions
        1
    """
    basis = GebauerMoellerBasis(Division(ring), settings.deg_bound)
    route = "Python: Buchberger's algorithm with Gebauer and Möller's update"
    return complete(basis, gens, Tally(settings.progress), route)
