r"""
The test of primality. It either proves that an ideal is prime, or finds divisors of zero.

A polynomial is *regular* if it is no divisor of zero modulo the ideal.
"""

import random
from collections.abc import Iterator
from itertools import chain, combinations, count
from typing import Any, NamedTuple

from sage_ssg.binding.coefficients import random_element
from sage_ssg.binding.kernel_orders import in_two_blocks, reverse_lexicographic
from sage_ssg.binding.singular_rings import moved
from sage_ssg.lines import factors_of
from sage_ssg.operations import colon
from sage_ssg.operations.elimination import eliminate
from sage_ssg.operations.factors import on_a_line, proper_factors
from sage_ssg.operations.ideal import Ideal
from sage_ssg.orders import degrevlex_ring
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.presolve.parts import total_degree
from sage_ssg.routes.staircase import Staircase
from sage_ssg.sage_types import Polynomial, Scalar

# Fibres are tried until so many have told nothing new. Over the rationals the first is mostly
# irreducible. Over a finite field, the degrees of the factors of a few must be compared.
_IDLE_FIBRES, _IDLE_FINITE_FIBRES = 1, 3
# Up to this degree, a minimal polynomial over the function field costs less than fibres.
_LOW_DEGREE = 4
# Factoring costs far more than it gains on the long elements of a basis.
_MOST_FACTORED_TERMS = 200


class Split(NamedTuple):
    r"""
    Divisors of zero outside the ideal, and perhaps the ``saturation`` by the first.

    If they ``cover``, one of them vanishes on each component.
    """

    divisors: list[Polynomial]
    cover: bool
    saturation: Ideal | None = None


class Occurrences(NamedTuple):
    r"""The ``variables`` of a polynomial, those that are ``linear`` in it, and its ``content``."""

    variables: frozenset[int]
    linear: frozenset[int]
    content: frozenset[int]
    coefficients: dict[int, Any]  # of the linear variables, as far as they were asked for


class PrimalityTest:
    r"""Examines ideals of one ring, and remembers what it has learnt of polynomials."""

    def __init__(self, ideal: Ideal) -> None:
        self._ideal, self.ring, self.variables = ideal, ideal.ring, ideal.ring.gens()
        self.order = reverse_lexicographic((1,) * self.ring.ngens())
        self._random = random.Random(0)
        self._factors: dict[Any, list[Any]] = {}
        self._occurrences: dict[Any, Occurrences] = {}

    def basis(self, ideal: Ideal) -> Basis:
        r"""Return the basis in degrevlex, which the ideal then keeps."""
        return ideal.basis_in(self.order)

    def occurrences(self, f: Polynomial) -> Occurrences:
        r"""Return how variables occur in ``f``. Its content has those that divide it."""
        if (found := self._occurrences.get(f)) is None:
            degrees = [(v, e) for v, e in enumerate(f.degrees()) if e]
            common = frozenset(v for v, _ in degrees)
            for m in f.exponents():
                if not (common := common.intersection(m.nonzero_positions())):
                    break
            linear = frozenset(v for v, e in degrees if e == 1)
            found = self._occurrences[f] = Occurrences(
                frozenset(v for v, _ in degrees), linear, common, {}
            )
        return found

    def split(self, ideal: Ideal, regular: set[Any]) -> Split | None:
        r"""Return ``None`` if a proper ideal is prime. The ``regular`` polynomials may grow."""
        basis = self.basis(ideal)
        elements, codimension = (
            basis.polynomials(ideal.settings),
            len(self.variables) - basis.dimension(),
        )
        contents = [v for g in elements if not g.is_gen() for v in self.occurrences(g).content]
        if contents:
            return Split([self.variables[max(sorted(contents), key=contents.count)]], False)
        leading = self._of_triangular_set(elements, regular)
        if len(leading) < codimension:
            for g in reversed(elements):
                if g.number_of_terms() <= _MOST_FACTORED_TERMS and (factors := self.factors(g)):
                    return Split(factors, True)
        cheap = [h for h in leading if len(leading) == codimension or h.is_term()]
        if found := self._divisor_among(cheap, ideal, regular):
            return found
        if len(leading) == codimension or (
            codimension < len(self.variables) and self._is_free_with_a_field(ideal)
        ):
            return None
        return self._over_a_function_field(ideal, regular)

    def factors(self, f: Polynomial) -> list[Polynomial]:
        r"""Return the proper factors."""
        if f not in self._factors:
            self._factors[f] = proper_factors(f, self._ideal)
        return self._factors[f]

    def contraction(self, ideal: Ideal, free: list[int]) -> Ideal:
        r"""Return the ideal without the components on which ``free`` variables are dependent."""
        generic = self._generic_fibre(ideal, free)
        assert generic is not None
        for h in self._irreducible(generic[1]):
            ideal = colon.saturation(ideal, [h])
        return ideal

    def _of_triangular_set(self, elements: list[Polynomial], regular: set[Any]) -> list[Polynomial]:
        r"""Return the coefficients of variables, each linear in an element and new in it."""
        waiting = [(self.occurrences(g), g) for g in reversed(elements)]
        seen: frozenset[int] = frozenset()
        favoured, coefficients = set(regular), []
        while waiting := [(uses, g) for uses, g in waiting if not uses.linear <= seen]:
            fewest = min(len(uses.variables - seen) for uses, _ in waiting)
            near = (pair for pair in waiting if len(pair[0].variables - seen) == fewest)
            best: Any = None
            for uses, g in near:
                for v in sorted(uses.linear - seen):
                    if v not in uses.coefficients:
                        h = g.coefficient({self.variables[v]: 1})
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

    def _irreducible(self, polynomials: list[Polynomial]) -> list[Polynomial]:
        r"""Return the irreducible factors of them all, the simplest first."""
        found, waiting = set(), [*polynomials]
        for f in waiting:
            if f.is_term():
                found.update(f.variables())
            elif factors := self.factors(f):
                waiting += factors
            else:
                found.add(f * ~f.lc())
        return sorted(found, key=lambda g: (total_degree(g), g.number_of_terms(), str(g)))

    def _divisor_among(
        self, outside: list[Polynomial], ideal: Ideal, regular: set[Any]
    ) -> Split | None:
        basis = self.basis(ideal)
        for h in self._irreducible(outside):
            if h not in regular:
                saturated = colon.saturation(ideal, [h])
                if (
                    saturated is not ideal
                    and self.basis(saturated).leads.exponents != basis.leads.exponents
                ):
                    return Split([h], False, saturated)
                regular.add(h)
        return None

    def _is_free_with_a_field(self, ideal: Ideal) -> bool:
        r"""Return whether fibres show primality, of a quotient that is free over linear forms."""
        basis, ones = self.basis(ideal), [1] * len(self.variables)
        dimension, degree = basis.dimension(), abs(basis.leads.hilbert_series(ones).numerator()(1))
        forms = [self.variables[v] for v in basis.leads.independent_set]
        if any(m[v] for m in basis.leads.exponents for v in basis.leads.independent_set):
            forms = [x + self._form(self.variables[dimension:]) for x in self.variables[:dimension]]
            tops = [_top_form(g) for g in basis.polynomials(ideal.settings)]
            if self.basis(ideal.with_gens(tops + forms)).degree() != degree:
                return False
        return self._fibres_show_a_field(ideal, forms, degree, [])

    def _fibres_show_a_field(
        self, ideal: Ideal, forms: list[Polynomial], degree: int, avoided: list[Polynomial]
    ) -> bool:
        r"""A factor's degree in the generic fibre is a sum of degrees of factors in any other."""
        possible = (1 << degree) - 2  # the bits of the degrees from 1 to degree - 1
        patience = _IDLE_FINITE_FIBRES if self.ring.base_ring().is_finite() else _IDLE_FIBRES
        while possible and patience and degree > _LOW_DEGREE:
            patience -= 1
            values = {x: self._scalar() for x in forms}
            if not all(h.subs(values) for h in avoided):
                continue
            fibre = ideal.with_gens(ideal.gens + [x - a for x, a in values.items()])
            f = on_a_line(self._minimal_polynomial(fibre, [], self._form(self.variables)))
            if f.degree() == degree:
                sums = 1
                for g, multiplicity in factors_of(f):
                    for _ in range(multiplicity):
                        sums |= sums << g.degree()
                patience += bool(possible & ~sums)
                possible &= sums
        return not possible

    def _over_a_function_field(self, ideal: Ideal, regular: set[Any]) -> Split | None:
        r"""Some set of free variables is separating for some component, and so decides."""
        first = self.basis(ideal).leads.independent_set
        for free in chain([first], map(list, combinations(range(len(self.variables)), len(first)))):
            if (generic := self._generic_fibre(ideal, free)) is None:
                continue
            degree, leading = generic
            if found := self._divisor_among(leading, ideal, regular):
                return found
            forms = [self.variables[v] for v in free]
            if degree == 1 or (free and self._fibres_show_a_field(ideal, forms, degree, leading)):
                return None
            others = [x for x in reversed(self.variables) if x not in forms]
            is_separable = True
            for number, element in enumerate(chain(others, self._elements(others))):
                if number == len(others) and not is_separable:
                    break
                f = self._minimal_polynomial(ideal, free, element)
                t = f.parent().gens()[-1] if f.parent() is not self.ring else element
                if factors := proper_factors(f, ideal):
                    images = [*self.variables, element][: f.parent().ngens()]
                    return Split([g(images) if t is not element else g for g in factors], True)
                if f.degree(t) == degree:
                    return None
                is_separable &= bool(f.derivative(t))
        raise AssertionError("no set of variables is separating")

    def _generic_fibre(self, ideal: Ideal, free: list[int]) -> tuple[int, list[Polynomial]] | None:
        r"""Return its degree and the leading coefficients, or ``None`` if it is empty."""
        if not free:
            return self.basis(ideal).degree(), []
        others = [v for v in range(len(self.variables)) if v not in free]
        if not others:
            return 1, []
        basis = self.basis(ideal).in_order(in_two_blocks(self.order, tuple(others)), ideal.settings)
        minimal: dict[tuple[int, ...], Any] = {}
        for g, lead in zip(
            basis.polynomials(ideal.settings)[::-1], basis.leads.exponents[::-1], strict=True
        ):
            own = tuple(lead[v] for v in others)
            if not any(all(a <= b for a, b in zip(m, own, strict=True)) for m in minimal):
                minimal[own] = g.coefficient({self.variables[v]: lead[v] for v in others})
        leads = Staircase(degrevlex_ring(self.ring.base_ring(), len(others)), [*minimal])
        if leads.is_unit_ideal():
            return None
        return leads.size(), [h for h in minimal.values() if not h.is_constant()]

    def _minimal_polynomial(self, ideal: Ideal, free: list[int], element: Polynomial) -> Polynomial:
        r"""Return that over the ``free`` variables, in a new last one unless ``element`` is one."""
        count = len(self.variables)
        if element.is_gen():
            kept = {*free, self.variables.index(element)}
        else:
            larger, kept = degrevlex_ring(self.ring.base_ring(), count + 1), {*free, count}
            element, *gens = moved([element, *ideal.gens], larger)
            ideal = Ideal(larger, [larger.gen(count) - element, *gens], ideal.settings)
        gone = [v for v in range(ideal.ring.ngens()) if v not in kept]
        (f,) = eliminate(ideal, gone).some_basis().polynomials(ideal.settings)
        return f

    def _elements(self, variables: list[Any]) -> Iterator[Polynomial]:
        r"""Yield linear forms, and later polynomials, since a small field has too few forms."""
        for tries in count():
            element = self._form(variables)
            for _ in range(tries - 3 if self.ring.base_ring().is_finite() else 0):
                element += self._scalar() * self.ring.prod(
                    self._random.choices(self.variables, k=self._random.randint(2, tries // 2))
                )
            if element:
                yield element

    def _form(self, variables: Any) -> Polynomial:
        return self.ring.sum(self._scalar() * x for x in variables)

    def _scalar(self) -> Scalar:
        return random_element(self.ring.base_ring(), self._random)


def _top_form(f: Polynomial) -> Polynomial:
    top = total_degree(f)
    terms = f.dict()
    highest = {m: c for m, c in terms.items() if m.unweighted_degree() == top}
    return f if len(highest) == len(terms) else f.parent()(highest)
