r"""An ideal of dimension zero over a number field or with parameters, by one separating element."""

from itertools import chain
from typing import NamedTuple

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.polynomial.term_order import TermOrder

from sage_ssg.binding.singular_rings import moved
from sage_ssg.operations import univariate
from sage_ssg.operations.factors import irreducible_factors
from sage_ssg.operations.ideal import Ideal
from sage_ssg.operations.parametrization import forms, with_variable_for
from sage_ssg.orders import auxiliary_ring
from sage_ssg.records import Parametrization
from sage_ssg.routes.basis import Basis
from sage_ssg.sage_types import Polynomial, Univariate


class Separated(NamedTuple):
    r"""A ``radical`` ideal, whose points the roots of the irreducible ``factors`` tell apart."""

    radical: Ideal
    form: Polynomial
    factors: list[Univariate]

    def primes(self) -> list[Ideal]:
        r"""Return the prime of each factor."""
        if len(self.factors) == 1:
            return [self.radical]
        return [self.radical.plus([value_at(g, self.form)]) for g in self.factors]


def separated(ideal: Ideal) -> Separated:
    r"""Try the variables first. By Seidenberg's lemma, the ideal is radical after them."""
    ring = ideal.ring
    if not univariate.check_dimension(ideal.some_basis().leads):
        return Separated(ideal, ring.gens()[-1], [])
    for form in chain(reversed(ring.gens()), forms(ring)):
        if form.is_gen():
            f = univariate.eliminant(ideal, ring.gens().index(form))
        else:
            f = univariate.eliminant(with_variable_for(form, ideal), ring.ngens())
        factors = irreducible_factors(f, ideal)
        if not all(g.derivative() for g in factors):
            raise ValueError(
                "a solution is inseparable over the field of the parameters; "
                f"write each parameter as a power with the exponent {ring.characteristic()}"
            )
        if (degree := sum(g.degree() for g in factors)) < f.degree():
            ideal = ideal.plus([ring.prod(value_at(g, form) for g in factors)])
        if degree == ideal.some_basis().degree():
            return Separated(ideal, form, factors)
    raise AssertionError("the forms never end")


def parametrize(ideal: Ideal) -> Parametrization:
    r"""Return the representation. Its numerators are remainders by a basis in lex."""
    radical, form, factors = separated(ideal)
    field, count, settings = ideal.ring.base_ring(), ideal.ring.ngens(), ideal.settings
    names = ("t" + "_" * i for i in range(field.ngens() + 1))
    line = PolynomialRing(field, next(t for t in names if t not in field.variable_names()))
    if not (f := line.prod(line(g.list()) for g in factors)).degree():
        return Parametrization(form, f, f, (line.zero(),) * count)
    lex = auxiliary_ring(field, TermOrder("lex", count + 1))
    basis = Basis.find(lex, moved(with_variable_for(form, radical).gens, lex), settings)
    below = univariate.in_ring(f.derivative(), lex, count)
    tops = basis.normal_forms([x * below for x in lex.gens()[:count]], settings)
    numerators = (line({m[count]: c for m, c in g.dict().items()}) for g in tops)
    return Parametrization(form, f, f.derivative(), (*numerators,))


def value_at(g: Univariate, form: Polynomial) -> Polynomial:
    r"""Return ``g`` at a polynomial, without Sage's coercions, which may confuse names."""
    ring = form.parent()
    return ring.sum(ring(c) * form**e for e, c in g.dict().items())
