r"""Minimal primes, and the test of primality."""

from contextlib import suppress
from functools import partial
from itertools import chain, combinations
from typing import Any, NamedTuple

from sage_ssg.binding.kernel_orders import is_homogeneous
from sage_ssg.lines import factors_of
from sage_ssg.operations import colon
from sage_ssg.operations.components.fibres import Family
from sage_ssg.operations.components.search import Branch, Parts, Search, accepted
from sage_ssg.operations.ideal import Ideal
from sage_ssg.orders import total_degree
from sage_ssg.sage_types import Polynomial

# Fibres are tried until so many have told nothing new. Over the rationals the first is mostly
# irreducible. Over a finite field, the degrees of the factors of a few must be compared.
_IDLE_FIBRES, _IDLE_FINITE_FIBRES = 1, 3
# Up to this degree, a minimal polynomial over the function field costs less than fibres.
_LOW_DEGREE = 4


def is_prime(ideal: Ideal) -> bool:
    r"""Return whether the ideal is prime."""
    search = PrimeSearch(ideal)
    return search.basis(ideal).dimension() >= 0 and not search.split(Branch(ideal))


def minimal_primes(ideal: Ideal, search: "PrimeSearch | None" = None) -> list[Ideal]:
    r"""Return the minimal primes, each with its basis in degrevlex."""
    return (search or PrimeSearch(ideal)).parts(ideal, "primes")


class _Occurrences(NamedTuple):
    r"""The ``variables`` of a polynomial, and those that are ``linear`` in it."""

    variables: frozenset[int]
    linear: frozenset[int]
    coefficients: dict[int, Any]  # of the linear variables, as far as they were asked for

    @classmethod
    def of(cls, f: Polynomial) -> "_Occurrences":
        degrees = [(v, e) for v, e in enumerate(f.degrees()) if e]
        return cls(frozenset(v for v, _ in degrees), frozenset(v for v, e in degrees if e == 1), {})


class PrimeSearch(Search):
    r"""Accepts an ideal when it is proved prime, and splits it only by divisors of zero."""

    def split(self, branch: Branch) -> Parts | None:
        if parts := self.by_a_variable(branch):
            return parts
        ideal, basis = branch.ideal, self.basis(branch.ideal)
        leading = self._of_triangular_set(branch.elements, branch.regular)
        if len(leading) + len(basis.leads.linear) == len(self.variables) - basis.dimension():
            return self.by_a_divisor_among(leading, branch)
        terms = [h for h in leading if h.is_term()]
        if parts := self.by_factors(branch) or self.by_a_divisor_among(terms, branch):
            return parts
        is_tried = not self._has_many_fibres(ideal)
        if not is_tried and (family := self.unmixed_family(ideal, branch.is_unmixed)):
            branch.dimension, is_tried = basis.dimension(), True
            if self._fibres_show_a_field(ideal, family):
                return None
        return self._over_a_function_field(branch, is_tried)

    def _of_triangular_set(self, elements: list[Polynomial], regular: set[Any]) -> list[Polynomial]:
        r"""Return the coefficients of variables, each linear in an element and new in it."""
        waiting = [(_Occurrences.of(g), g) for g in reversed(elements)]
        seen: frozenset[int] = frozenset()
        favoured, coefficients = set(regular), []
        while waiting := [(uses, g) for uses, g in waiting if not uses.linear <= seen]:
            fewest = min(len(uses.variables - seen) for uses, _ in waiting)
            near = (pair for pair in waiting if len(pair[0].variables - seen) == fewest)
            best: Any = None
            for uses, g in near:
                for v in sorted(uses.linear - seen):
                    if v not in uses.coefficients:
                        h = g.derivative(self.variables[v])
                        parts = frozenset(h.variables() if h.is_term() else [h])
                        uses.coefficients[v] = h, parts, h.number_of_terms(), total_degree(h)
                    h, parts, terms, degree = uses.coefficients[v]
                    new = parts - favoured
                    cost = len(new) * min(terms, 2), terms, degree
                    if best is None or cost < best[0]:
                        best = cost, h, uses, new
                if not best[3]:
                    break
            _, h, uses, new = best
            coefficients.append(h)
            favoured.update(new)
            seen |= uses.variables
        return coefficients

    def _has_many_fibres(self, ideal: Ideal) -> bool:
        r"""A cone over points has only one up to scale, which costs what the generic one does."""
        ones, basis = self.order.degrees, self.basis(ideal)
        if basis.dimension() != 1:
            return basis.dimension() > 1
        return not all(is_homogeneous(ones, g) for g in basis.polynomials(ideal.settings))

    def _fibres_show_a_field(self, ideal: Ideal, family: Family) -> bool:
        r"""A factor's degree in the generic fibre is a sum of degrees of factors in any other."""
        possible = (1 << family.degree) - 2  # the bits of the degrees from 1 to degree - 1
        for is_modular in (True, False) if self.may_be_modular(family) else (False,):
            is_finite = is_modular or self.ring.base_ring().is_finite()
            patience = _IDLE_FINITE_FIBRES if is_finite else _IDLE_FIBRES
            while possible and patience and family.degree > _LOW_DEGREE:
                patience -= 1
                if f := self.on_a_fibre(ideal, family, is_modular):
                    sums = 1
                    for g, _ in factors_of(f):
                        sums |= sums << g.degree()
                    patience += bool(possible & ~sums)
                    possible &= sums
        return not possible

    def _over_a_function_field(self, branch: Branch, skips_fibres: bool) -> Parts | None:
        r"""Some set of free variables is separating for some component, and so decides."""
        ideal, first = branch.ideal, self.basis(branch.ideal).leads.independent_set
        for free in chain([first], map(list, combinations(range(len(self.variables)), len(first)))):
            if (family := self.generic(ideal, free)) is None:
                continue
            if parts := self.by_a_divisor_among(family.leading, branch):
                return parts
            branch.dimension = len(free)
            if family.degree == 1 or (
                not skips_fibres and self._fibres_show_a_field(ideal, family)
            ):
                return None
            with suppress(_InseparableError):
                return self._by_elements(branch, family, self.generators(ideal, free))
        raise AssertionError("no set of variables is separating")

    def _by_elements(
        self, branch: Branch, family: Family, untried: list[Polynomial]
    ) -> Parts | None:
        r"""Factor minimal polynomials, first those of the ``untried`` variables."""
        ideal, free = branch.ideal, family.free or []
        elements = chain(untried, self.elements(self.generators(ideal, free)))
        for number, element in enumerate(elements, 1):
            f = self.minimal_polynomial(ideal, free, element)
            t = element if element.is_gen() else f.parent().gens()[-1]
            if (factors := self.irreducible([f]))[0].degree(t) < f.degree(t):
                pairs = [
                    (g if t is element else self.value_at(ideal, g, element), g.degree(t))
                    for g in factors
                ]
                rest = untried[number:] if all(g.derivative(t) for g in factors) else None
                is_squarefree = sum(degree for _, degree in pairs) == f.degree(t)
                return self._of_factors(branch, free, pairs, is_squarefree, rest)
            if f.degree(t) == family.degree:
                return None
            if not f.derivative(t):
                raise _InseparableError
        raise AssertionError("the elements never end")

    def _of_factors(
        self,
        branch: Branch,
        free: list[int],
        factors: list[tuple[Polynomial, int]],
        is_squarefree: bool,
        untried: list[Polynomial] | None,
    ) -> Parts:
        r"""Each part stays over the same field. It is prime if it has the degree of its factor."""

        def go_on(family: Family, part: Branch) -> Parts | None:
            if untried is not None and not self._has_many_fibres(part.ideal):
                with suppress(_InseparableError):
                    return self._by_elements(part, family, untried)
            return self.split(part)

        for g, degree in factors:
            if len(factors) > 1 and self._has_many_fibres(branch.ideal):  # a sum has stray parts
                others = [self.ring.prod(h for h, _ in factors if h is not g)]
                part = (
                    colon.colon(branch.ideal, others, self.order)
                    if is_squarefree
                    else colon.saturation(branch.ideal, others)
                )
                family = self.generic(part, free)
                assert family is not None
            else:
                part, family = self.contraction(branch.ideal.plus([g]), free)
            yield branch.narrowed(
                part, accepted if family.degree == degree else partial(go_on, family)
            )


class _InseparableError(Exception):
    r"""The generic fibre may have no single generator."""
