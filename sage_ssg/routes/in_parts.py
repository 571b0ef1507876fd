r"""A basis in an order that is not graded, from those of the parts that the presolve leaves."""

from dataclasses import replace
from functools import partial
from math import inf
from typing import Any

from sage_ssg.binding._kernel import Order
from sage_ssg.binding.job import FindBasis
from sage_ssg.binding.kernel_orders import sort_key
from sage_ssg.routes import dispatch, meter
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.presolve.parts import Part, split
from sage_ssg.routes.request import Answer, Request
from sage_ssg.settings import Settings

# A run that ends within this work is not worth a look at its generators.
_CHEAP_RUN = 3_000_000
_WHOLE_BASES = FindBasis(), FindBasis(is_boolean=True)


def basis(request: Request, settings: Settings) -> Answer | None:
    r"""A change of order costs a power of the degree, which is the product of the parts'."""
    order = request.order
    if order.graded or order.positions or order.corner:
        return None
    if request.start or request.prime or request.task not in _WHOLE_BASES:
        return None
    whole = partial(dispatch.answer_after, basis, request, settings)
    in_parts = partial(_in_parts, request, settings)
    return meter.first_to_finish(whole, in_parts, first=inf, head_start=_CHEAP_RUN)


def _in_parts(request: Request, settings: Settings) -> Answer | None:
    ring, order = request.ring, request.order
    if any(f.is_constant() for f in request.rows):
        return None
    parts = [part.without_powers() for part in split(ring, [*request.rows])]
    if len(parts) == 1 and parts[0].powers == [1] * ring.ngens():
        return None
    elements, bases = list[tuple[Any, Any]](), []
    for part in parts:
        own = Request(part.ring, _restricted(order, part), part.gens, request.task)
        bases.append(found := Basis.answering(own, settings))
        if found.leads.is_unit_ideal():
            return Answer(ring, order, [ring.one()], found.statistics, [(0, (0,) * ring.ngens())])
        leads = part.back(found.leading_monomials(), ring)
        elements += zip(leads, part.back(found.polynomials(settings), ring), strict=True)
    with_leads = [((0, tuple(m.exponents()[0])), g) for m, g in elements]
    with_leads.sort(key=lambda pair: sort_key(order, pair[0]), reverse=True)
    statistics = replace(
        bases[-1].statistics,
        route=f"{bases[-1].statistics.route}; presolved",
        elements_added=sum(found.statistics.elements_added for found in bases),
        zero_reductions=sum(found.statistics.zero_reductions for found in bases),
        proved=all(found.statistics.proved for found in bases),
    )
    return Answer(
        ring, order, [g for _, g in with_leads], statistics, [lead for lead, _ in with_leads]
    )


def _restricted(order: Order, part: Part) -> Order:
    own = [*enumerate(zip(part.variables, part.powers, strict=True))]
    rows = [{i: row[v] * w for i, (v, w) in own if v in row} for row in order.rows]
    return Order([*filter(None, rows)], tuple(order.degrees[v] for v in part.variables))
