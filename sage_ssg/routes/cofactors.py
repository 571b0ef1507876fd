r"""
Cofactors: the polynomials by which generators are multiplied to give an element.

In the kernel, cofactors ride along in further positions of a free module: the generator `f_i` is
given as the vector `(f_i, e_i)`, so any vector that arises holds an element and then its cofactors.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from sage_ssg.binding._kernel import Order
from sage_ssg.binding.job import FindCofactors, Task
from sage_ssg.binding.kernel_orders import graded, on_module, order_of
from sage_ssg.binding.numerators import Parts
from sage_ssg.records import Statistics
from sage_ssg.routes import dispatch
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.request import Answer, Request
from sage_ssg.routes.symbolic import generic
from sage_ssg.sage_types import Polynomial, Ring
from sage_ssg.settings import Settings

# So many steps of division in Python cost about as much as a job of the kernel.
_SHORT_DIVISION = 8


def combinations_of(
    ring: Ring, rank: int, rows: list[Parts], cofactors: list[Parts], settings: Settings
) -> list[Parts]:
    r"""
    Return for each list of ``cofactors`` the sum of the ``rows`` times them.

    That is its remainder modulo the vectors `(-f_i, e_i)`, which the kernel proves far sooner than
    Sage multiplies.
    """
    order = on_module(graded(order_of(ring)), (*[(0, 0)] * rank, *[(0, 1)] * len(rows)))
    known = [[*((j, -f) for j, f in row), (i, ring.one())] for i, row in enumerate(rows, rank)]
    targets = [[(rank + i, c) for i, c in row] for row in cofactors]
    return Basis(ring, order, known, Statistics("", 0, 0)).normal_forms(targets, settings)


def by_short_division(f: Polynomial, gens: list[Polynomial]) -> list[Polynomial] | None:
    r"""Return cofactors if a few steps of division give them, within the degree of ``f``."""
    ring, degree = f.parent(), f.degree()
    quotients = [ring.zero()] * len(gens)
    for _ in range(_SHORT_DIVISION):
        if not f:
            return quotients
        top = f.lm()
        fitting = (i for i, g in enumerate(gens) if g and ring.monomial_divides(g.lm(), top))
        if (i := next(fitting, None)) is None:
            break
        term = ring.monomial_quotient(f.lt(), gens[i].lt(), coeff=True)
        if term.degree() + gens[i].degree() > degree:
            break
        quotients[i] += term
        f -= term * gens[i]
    return None


def find(
    ring: Ring, rank: int, targets: list[Parts], rows: list[Parts], settings: Settings
) -> list[Parts] | None:
    r"""Return cofactors of each target, or ``None`` if one is outside the module of the rows."""
    if not (any(targets) and any(rows)):
        return None if any(targets) else targets
    order = graded(order_of(ring))
    request = with_cofactors(ring, order, rank, rows, FindCofactors(len(targets)), targets)

    def cofactors_in(found: list[Parts]) -> list[Parts] | None:
        is_inside = all(i >= rank for row in found for i, _ in row)
        return [[(i - rank, f) for i, f in row] for row in found] if is_inside else None

    def is_right(answer: Answer) -> bool:
        if (found := cofactors_in(answer.polynomials(settings))) is not None:
            return combinations_of(ring, rank, rows, found, settings) == targets
        own = Request(ring, on_module(order, ((0, 0),) * rank), [row for row in rows if row])
        return any(Basis.answering(own, settings).normal_forms(targets, settings))

    if answer := dispatch.answer(request._replace(certifier=is_right), settings):
        return cofactors_in(answer.polynomials(settings))
    if rank == 1:
        gens, members = ([row[0][1] if row else ring.zero() for row in x] for x in (rows, targets))
        dense = generic.cofactors(ring, gens, settings, members)
        return dense and [[(i, f) for i, f in enumerate(row) if f] for row in dense]
    # The remainder of (-f, 0) modulo the basis of the vectors (f_i, e_i) has the cofactors.
    order = on_module(order, request.order.positions[:-1])
    basis = Basis.answering(Request(ring, order, request.rows[: -len(targets)]), settings)
    return cofactors_in(
        basis.normal_forms([[(i, -f) for i, f in row] for row in targets], settings)
    )


def change_matrix(
    ring: Ring, gens: list[Polynomial], settings: Settings
) -> tuple[list[Any], list[Parts]]:
    r"""Return the reduced basis, and the cofactors of each of its elements."""
    rows = [[(0, f)] if f else [] for f in gens]
    while True:
        basis = Basis.find(ring, gens, settings).polynomials(settings)
        if (found := find(ring, 1, [[(0, g)] for g in basis], rows, settings)) is not None:
            return basis, found
        settings = replace(settings, proof=True)  # a prime was unlucky


def with_cofactors(
    ring: Ring,
    order: Order,
    rank: int,
    rows: list[Parts],
    task: Task,
    targets: Sequence[Parts] = (),
) -> Request:
    r"""A target `f` is the tail `-f` of a row whose lead lies in a last position."""
    one, last = ring.one(), rank + len(rows)
    given = [[*row, (i, one)] for i, row in enumerate(rows, rank) if row]
    given += [[(last, one), *((i, -f) for i, f in row)] for row in targets]
    positions = (*[(0, 1)] * rank, *[(0, 0)] * len(rows), *[(0, 2)] * bool(targets))
    return Request(ring, on_module(order, positions, cofactors=True), given, task)
