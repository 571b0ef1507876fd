r"""
The option ``deg_bound``, with one meaning for every engine.

A basis up to a degree is unique only for homogeneous generators. So other generators are
homogenised first, and the result does not depend on the algorithm.
"""

from dataclasses import replace

from sage_ssg.binding.job import FindBasis
from sage_ssg.binding.kernel_orders import degree_in, is_homogeneous
from sage_ssg.routes import homogenising
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.request import Answer, Request
from sage_ssg.settings import Settings
from sage_ssg.textbook.reduction import interreduce


def up_to_a_degree(request: Request, settings: Settings) -> Answer | None:
    r"""Pass, unless the request has a bound, and rows that are above it or not homogeneous."""
    if not isinstance(request.task, FindBasis) or (bound := request.task.degree_bound) is None:
        return None
    within = [f for f in request.rows if degree_in(request.order, f) <= bound]
    above = [f for f in request.rows if degree_in(request.order, f) > bound]
    request, weights = request._replace(rows=within), request.order.degrees
    if not all(is_homogeneous(weights, f) for f in within):
        found = homogenising.basis(request, weights, settings)
        elements = homogenising.dehomogenised(found.polynomials(), request.ring)
        found.statistics = replace(found.statistics, route=f"{found.statistics.route}; homogenised")
    elif above:
        elements = (found := Basis.answering(request, settings)).polynomials(settings)
    else:
        return None
    return Basis.of_polynomials(request.ring, interreduce(elements + above), found.statistics)
