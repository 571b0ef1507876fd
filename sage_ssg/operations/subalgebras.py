r"""The subalgebra that some polynomials generate: its relations, and its members."""

from sage_ssg.binding.kernel_orders import eliminating, reverse_lexicographic
from sage_ssg.binding.singular_rings import moved
from sage_ssg.operations.elimination import eliminate
from sage_ssg.operations.ideal import Ideal
from sage_ssg.orders import degrevlex_ring, total_degree
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.presolve.parts import support
from sage_ssg.routes.request import Request
from sage_ssg.sage_types import Polynomial, Ring


def relations(ideal: Ideal, values: list[Polynomial], ring: Ring) -> Ideal:
    r"""Return the kernel of the map from ``ring`` that gives these ``values`` modulo ``ideal``."""
    count = ideal.ring.ngens()
    found = eliminate(_graph(ideal, values), range(count))
    return Ideal(
        ring, moved(found.gens, ring, [*[None] * count, *range(len(values))]), ideal.settings
    )


def holds(ideal: Ideal, values: list[Polynomial], f: Polynomial) -> bool:
    r"""Return whether ``f`` is a polynomial in the ``values``, over a finite field or QQ."""
    values = [g for g in values if not g.is_constant()]
    graph, old = _graph(ideal, values), tuple(range(ideal.ring.ngens()))
    weights = (*[1] * len(old), *map(total_degree, values))
    order, start = (
        eliminating(reverse_lexicographic(weights), old),
        reverse_lexicographic(weights, old),
    )
    basis = Basis.answering(Request(graph.ring, order, graph.gens, start=start), ideal.settings)
    (remainder,) = basis.normal_forms(moved([f], graph.ring), ideal.settings)
    return set(support(remainder)).isdisjoint(old)


def _graph(ideal: Ideal, values: list[Polynomial]) -> Ideal:
    count = ideal.ring.ngens()
    ring = degrevlex_ring(ideal.ring.base_ring(), count + len(values))
    gens = [y - g for y, g in zip(ring.gens()[count:], moved(values, ring), strict=True)]
    return Ideal(ring, moved(ideal.gens, ring) + gens, ideal.settings)
