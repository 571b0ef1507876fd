r"""A rational univariate representation of the points of an ideal of dimension zero."""

import random
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import count, product
from math import prod
from typing import Any

from sage.arith.functions import lcm
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from sage_ssg.binding.job import Job, Task
from sage_ssg.binding.singular_rings import moved
from sage_ssg.operations import univariate
from sage_ssg.operations.elimination import degrevlex_ring
from sage_ssg.operations.ideal import Ideal, in_order_of
from sage_ssg.records import Parametrization
from sage_ssg.routes import jobs

# Over a finite field, all linear forms are tried if there are at most so many, and otherwise so
# many random ones. Where a random form separates with any fair chance, one of these will.
_FORMS_TRIED = 256


def parametrize(ideal: Ideal) -> Parametrization:
    r"""Return the representation over a finite field or the rationals."""
    ring, field = ideal.ring, ideal.ring.base_ring()
    if not univariate.check_dimension(ideal.image):
        line = PolynomialRing(field, "t")
        return Parametrization(
            ring.gens()[-1], line.one(), line.one(), (line.zero(),) * ring.ngens()
        )
    radical = univariate.radical(ideal)
    for form in _forms(ring):
        if found := _by_form(radical, form):
            return found
        if (seed := radical.settings.seed) is not None:  # the prime may have been unlucky
            radical = replace(radical, settings=replace(radical.settings, seed=seed + 1))
    raise ValueError(
        f"found no linear form over {field} that separates the points; "
        "extend the field, or use solve()"
    )


def over_the_integers(found: Parametrization) -> tuple[Any, Any, list[Any]]:
    r"""Return the minimal polynomial, the denominator and the numerators, cleared of fractions."""
    parts = [found.denominator, *found.numerators]
    common = lcm([g.denominator() for g in parts])
    denominator, *numerators = (g.numerator() * (common // g.denominator()) for g in parts)
    return found.minimal_polynomial.numerator(), denominator, numerators


def _forms(ring: Any) -> Iterator[Any]:
    r"""Yield linear forms, the same in every run. Short coefficients make the result short."""
    field, variables, source = ring.base_ring(), ring.gens(), random.Random(0)
    n = len(variables)
    yield variables[-1]
    rows: Any
    if not field.is_finite():
        rows = (source.sample(range(-(n << i // 2), (n << i // 2) + 1), n) for i in count())
    elif field.order() ** n <= _FORMS_TRIED:
        rows = filter(any, product(field, repeat=n))
    else:
        element, size = field if field.is_prime_field() else field.from_integer, int(field.order())
        rows = ([element(source.randrange(size)) for _ in variables] for _ in range(_FORMS_TRIED))
    for row in rows:
        yield ring.sum(c * x for c, x in zip(row, variables, strict=True))


def _by_form(radical: Ideal, form: Any) -> Parametrization | None:
    r"""Return the representation by ``form``, or ``None`` if that does not separate the points."""
    ngens, settings = radical.ring.ngens(), radical.settings
    ideal = radical if form == radical.ring.gens()[-1] else _with_variable_for(form, radical)
    last = ideal.ring.ngens() - 1
    f, variables = univariate.shape(ideal.image, last, settings)
    if not (variables and univariate.is_squarefree(f)):
        return None
    if radical.ring.base_ring().is_finite():
        return Parametrization(form, f, f.parent().one(), tuple(variables[:ngens]))
    f, numerators = _lifted(ideal, Job(Task.PARAMETRIZATION, variable=last))
    found = Parametrization(form, f, f.derivative(), tuple(numerators[:ngens]))
    return found if numerators and (not settings.proof or is_proved(found, radical)) else None


def _with_variable_for(form: Any, ideal: Ideal) -> Ideal:
    r"""Return the ideal with a new last variable that equals ``form``."""
    field = ideal.ring.base_ring()
    larger = degrevlex_ring(field, ideal.ring.ngens() + 1)
    form, *gens = moved([form, *ideal.gens], larger)
    # Over the rationals, what is lifted from this ideal is checked against the old one.
    settings = ideal.settings if field.is_finite() else replace(ideal.settings, proof=False)
    return Ideal(larger, [larger.gens()[-1] - form, *gens], settings)


def _lifted(ideal: Ideal, job: Job) -> univariate.Shape:
    settings = replace(ideal.settings, proof=False)
    if ideal.known is not None:
        return univariate.read_shape(ideal.known.run(job, [], settings))
    ring = ideal.image.ring.change_ring(ideal.ring.base_ring())
    fill = jobs.adding(ring, in_order_of(ring, ideal.gens))
    return univariate.read_shape(jobs.run(ring, job, fill, settings))


def is_proved(found: Parametrization, ideal: Ideal) -> bool:
    r"""
    Return whether ``found`` gives every point of ``ideal`` once, by exact arithmetic.

    Each root must give a point at which the form takes that root as its value. Then the points
    differ, and an ideal has no more points than its degree.
    """
    f, denominator, numerators = over_the_integers(found)
    if f.degree() != ideal.some_basis().degree() or f.gcd(denominator).degree():
        return False
    f, bases = f // f.content(), [*numerators, denominator]

    @cache
    def power(i: int, exponent: int) -> Any:
        return bases[i] ** exponent

    def value(g: Any) -> Any:
        r"""Return a multiple of ``g`` at the fractions, times a power of the denominator."""
        terms = [(tuple(e), ZZ(c)) for e, c in (g * g.denominator()).dict().items()]
        degree = max(sum(e) for e, _ in terms)
        return horner([((*e, degree - sum(e)), c) for e, c in terms], 0)

    def horner(terms: list[tuple[tuple[int, ...], Any]], i: int) -> Any:
        r"""Sum homogeneous terms in the variables from ``i`` on, sharing their first powers."""
        total = f.parent().zero()
        for j in range(i, len(bases)):
            if len(terms) == 1:
                ((e, c),) = terms
                return total + prod((power(k, e[k]) for k in range(j, len(e)) if e[k]), start=c)
            for exponent in {e[j] for e, _ in terms} - {0}:
                total += power(j, exponent) * horner(
                    [t for t in terms if t[0][j] == exponent], j + 1
                )
            terms = [t for t in terms if not t[0][j]]
        return total + sum(c for _, c in terms)

    def vanishes(g: Any) -> bool:
        return not g.quo_rem(f)[1]

    return (
        univariate.is_squarefree(f)
        and vanishes(value(found.form) - f.parent().gen() * denominator)
        and all(vanishes(value(g)) for g in ideal.gens)
    )
