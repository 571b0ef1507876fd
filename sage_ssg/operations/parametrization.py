r"""A rational univariate representation of the points of an ideal of dimension zero."""

import random
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import count, product
from typing import Any

from sage.rings.integer_ring import ZZ

from sage_ssg import lines
from sage_ssg.binding.coefficients import random_element
from sage_ssg.binding.job import MinimalPolynomial
from sage_ssg.binding.singular_rings import moved
from sage_ssg.operations import univariate
from sage_ssg.operations.ideal import Ideal
from sage_ssg.operations.points import decisive
from sage_ssg.operations.points.fractions import Fractions
from sage_ssg.orders import degrevlex_ring
from sage_ssg.records import Parametrization
from sage_ssg.routes import dispatch, jobs
from sage_ssg.routes.request import Answer, Request
from sage_ssg.sage_types import Polynomial, Ring

# Over a finite field, all linear forms are tried if there are at most so many, and otherwise so
# many random ones. Where a random form separates with any fair chance, one of these will.
_FORMS_TRIED = 256


def parametrize(ideal: Ideal) -> Parametrization:
    r"""Return the representation over a finite field or the rationals."""
    ring, field, settings = ideal.ring, ideal.ring.base_ring(), ideal.settings
    if not univariate.check_dimension(ideal.image.leads):
        line = lines.line_over(ring)
        return Parametrization(
            ring.gens()[-1], line.one(), line.one(), (line.zero(),) * ring.ngens()
        )
    radical = univariate.radical(ideal)
    if (variable := univariate.separating_variable(radical)) is not None and (
        found := _by_variable(ideal.gens, radical, radical, variable, ring.gen(variable))
    ):
        return found
    for number, form in enumerate(forms(ring)):
        larger = with_variable_for(form, radical)
        if not field.is_finite():  # its image only chooses the form, and each has its own prime
            seed = None if settings.seed is None else settings.seed + number + 1
            larger.settings = replace(settings, proof=False, seed=seed)
        if univariate.separates(larger.image, ring.ngens(), larger.settings) and (
            found := _by_variable(ideal.gens, radical, larger, ring.ngens(), form)
        ):
            return found
    raise ValueError(
        f"found no linear form over {field} that separates the points; "
        "extend the field, or use solve()"
    )


def forms(ring: Ring) -> Iterator[Polynomial]:
    r"""Yield linear forms, the same in every run. Short coefficients make the result short."""
    field, variables, source = ring.base_ring(), ring.gens(), random.Random(0)
    n = len(variables)
    rows: Any
    if not field.is_finite():
        rows = (source.sample(range(-(n << i // 2), (n << i // 2) + 1), n) for i in count())
        if field.characteristic():  # which has too few integers
            rows = ([field.gen() ** abs(c) for c in row] for row in rows)
    elif field.order() ** n <= _FORMS_TRIED:
        rows = filter(any, product(field, repeat=n))
    else:
        rows = ([random_element(field, source) for _ in variables] for _ in range(_FORMS_TRIED))
    for row in rows:
        yield ring.sum(c * x for c, x in zip(row, variables, strict=True))


def _by_variable(
    gens: list[Polynomial], radical: Ideal, ideal: Ideal, variable: int, form: Polynomial
) -> Parametrization | None:
    r"""A ``variable`` of ``ideal`` equals the ``form``. Only an unlucky prime gives ``None``."""
    ngens, settings = radical.ring.ngens(), radical.settings
    if radical.ring.base_ring().is_finite():
        f, variables = univariate.shape(ideal.image, variable, settings)
        return Parametrization(form, f, f.parent().one(), tuple(variables[:ngens]))

    @cache
    def read(answer: Answer) -> Parametrization | None:
        f, numerators = univariate.read_shape(answer)
        return (
            Parametrization(form, f, f.derivative(), (*numerators[:ngens],)) if numerators else None
        )

    def to_check(points: Fractions) -> list[Polynomial]:
        if decisive.may_pay(points, gens):
            modular = request._replace(task=MinimalPolynomial(variable), prime=radical.image.prime)
            with suppress(jobs.UnluckyPrime):
                image = univariate.read_shape(dispatch.answer(modular, jobs.silent(settings)))
                return decisive.equations(points, image, radical.gens) or gens
        return gens

    def is_right(answer: Answer) -> bool:
        return (found := read(answer)) is None or is_proved(found, to_check, radical)

    task = MinimalPolynomial(variable, rational=True)
    if ideal.known is not None:
        request = ideal.known.request(task)
    else:
        request = Request(ideal.ring, ideal.image.order, ideal.gens, task)
    return read(dispatch.answer(request._replace(certifier=is_right), settings))


def with_variable_for(form: Polynomial, ideal: Ideal) -> Ideal:
    r"""Return the ideal with a new last variable that equals ``form``."""
    larger = degrevlex_ring(ideal.ring.base_ring(), ideal.ring.ngens() + 1)
    form, *gens = moved([form, *ideal.gens], larger)
    return Ideal(larger, [larger.gens()[-1] - form, *gens], ideal.settings)


def is_proved(
    found: Parametrization, to_check: Callable[[Fractions], list[Polynomial]], radical: Ideal
) -> bool:
    r"""
    Return whether ``found`` gives every point of the ``radical`` once, by exact arithmetic.

    Each root must give a point at which the equations ``to_check`` hold, and the form takes that
    root as its value. Then the points differ, and there are no more points than the degree.
    """
    points, progress = Fractions.of_parametrization(found), radical.settings.progress
    f, denominator = points.f, points.denominator
    if f.degree() != radical.image.leads.size() or f.gcd(denominator).degree():
        return False
    form = sum(points.tops[e.nonzero_positions()[0]] * ZZ(c) for e, c in found.form.dict().items())
    if not (lines.is_squarefree(f) and points.divides(form - f.parent().gen() * denominator)):
        return False
    progress.phase("Proving the parametrization")
    for done, g in enumerate(gens := to_check(points), 1):
        if not points.satisfy(g):
            return False
        progress.advance("checks", done, len(gens), "equations")
    return True
