r"""
A proof over the rationals by way of smaller ideals, when that of the whole ideal swells.

Each stage lies in the ideal and starts from the basis of the last, so the choice of the stages
bears on the time alone. docs/rationals.md explains the rule.
"""

from collections import defaultdict
from dataclasses import replace
from typing import Any

from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular
from sage.rings.rational_field import QQ

from sage_ssg.binding import _kernel
from sage_ssg.binding.coefficients import prime_arithmetic
from sage_ssg.binding.job import FindBasis, Job, Mode
from sage_ssg.routes import jobs
from sage_ssg.routes.modular import sites
from sage_ssg.routes.request import Answer, Request, session
from sage_ssg.settings import Settings

# An ideal with fewer generators can have a far larger basis. A stage may cost so many times more.
_DEARER_STAGE = 2

Sparse = dict[Any, Any]
"""A vector over the rationals, without its zeros."""


def lifted(request: Request, settings: Settings) -> Answer | None:
    r"""Lift the result from primes, and prove it in stages if need be."""
    stages: list[list[Any]] = []

    def has_stages(work: int) -> bool:
        stages.extend(_stages(request, settings, work))
        return bool(stages)

    is_plain = request.task in (FindBasis(), FindBasis(any_order=True)) and request.start is None
    suits = is_plain and request.order.graded and not request.order.positions
    suits &= isinstance(request.ring, MPolynomialRing_libsingular)
    if (found := jobs.lifted(request, settings, None, has_stages if suits else None)) is not None:
        return found
    for rows in [*stages, request.rows]:
        found = _basis(request._replace(rows=rows), settings, found)
    assert found is not None
    route = f"{found.statistics.route}; in {len(stages) + 1} stages"
    found.statistics = replace(found.statistics, route=route)
    return found


def _basis(request: Request, settings: Settings, known: Answer | None = None) -> Answer:
    if known is not None and known.result is not None:
        request = request._replace(known=known.result, start=request.order)
    found = jobs.exactly(request, settings) or jobs.lifted(request, settings)
    assert found is not None
    return found


def _stages(request: Request, settings: Settings, work: int) -> list[list[Any]]:
    r"""Return the generators that each stage adds. The whole ideal took ``work`` at one prime."""
    linear, others = _apart(request, jobs.silent(settings))
    core = _core(others)
    least = min((f.degree() for f in core), default=0)
    low = [f for f in core if f.degree() == least]
    stages = [linear + core] * (len(core) < len(others))
    if 1 < len(low) < len(core):
        stages.insert(0, linear + low)
    return [
        rows for rows in stages if rows and _finishes(request._replace(rows=rows), settings, work)
    ]


def _finishes(request: Request, settings: Settings, work: int) -> bool:
    r"""Return whether a run modulo a prime takes no more than a few times this ``work``."""
    job = Job(request.task, Mode.PLAIN, allowance=_DEARER_STAGE * work)
    problem, prime = _kernel.Problem(None, request.order, job), next(sites.working_primes())
    with session(jobs.silent(settings)):
        jobs.fill(problem, request)
        return problem.solve_modulo(prime_arithmetic(prime), prime) is not None


def _apart(request: Request, settings: Settings) -> tuple[list[Any], list[Any]]:
    r"""Return linear generators, and the others without the variables that those determine."""
    linear, others = list[Any](), list(request.rows)
    while new := [f for f in others if f.degree(std_grading=True) <= 1]:
        linear = _basis(request._replace(rows=linear + new), settings).polynomials(settings)
        others = [r for f in others if (r := f.reduce(linear))]
    return linear, others


def _core(gens: list[Any]) -> list[Any]:
    r"""
    Return combinations of ``gens``, without those that merely define a coordinate.

    Along its direction every generator has a constant slope, so all but one can be made level.
    """
    while any(slopes := _constant_slopes(gens)):
        combinations = (sum(c * gens[j] for j, c in row.items()) for row in _relations(slopes))
        gens = [g for g in combinations if g]
    return gens


def _constant_slopes(gens: list[Any]) -> list[Sparse]:
    r"""Return for each generator its slopes along a basis of those directions."""
    varying: dict[int, Sparse] = defaultdict(dict)  # by variable: its derivatives, but constants
    for j, f in enumerate(gens):
        for m, c in f.dict().items():
            for v, e in m.sparse_iter():
                varying[v] |= {} if (rest := m.eadd_p(-1, v)).is_constant() else {(j, rest): e * c}
    x = [gens[0].parent().gen(v) for v in varying]
    directions = _relations([*varying.values()])
    slopes = (
        [sum(c * f.monomial_coefficient(x[i]) for i, c in d.items()) for d in directions]
        for f in gens
    )
    return [{k: c for k, c in enumerate(row) if c} for row in slopes]


def _relations(rows: list[Sparse]) -> list[Sparse]:
    r"""Return a basis of the relations among rows. Sage's is slow on few and long numbers."""
    pivots: list[tuple[Any, Sparse, Sparse]] = []
    found = []
    for i, row in enumerate(rows):
        origin = {i: QQ.one()}
        for column, pivot, its_origin in pivots:
            if column in row:
                c = -row[column] / pivot[column]
                row, origin = _plus(row, c, pivot), _plus(origin, c, its_origin)
        if row:
            pivots.append((min(row, key=lambda k: row[k].height()), row, origin))
        else:
            found.append(origin)
    return found


def _plus(row: Sparse, c: Any, other: Sparse) -> Sparse:
    total = row | {k: row.get(k, 0) + c * a for k, a in other.items()}
    return {k: a for k, a in total.items() if a}
