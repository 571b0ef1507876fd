r"""
The search that takes an ideal apart, until a test accepts each part.

A polynomial is *regular* if it is no divisor of zero modulo the ideal.
"""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from sage_ssg.operations import colon
from sage_ssg.operations.components.fibres import Family, Fibres
from sage_ssg.operations.factors import proper_factors
from sage_ssg.operations.ideal import Ideal
from sage_ssg.orders import total_degree
from sage_ssg.sage_types import Polynomial

# Factoring costs far more than it gains on the long elements of a basis.
_MOST_FACTORED_TERMS = 200


@dataclass
class Branch:
    r"""
    The components of an ``ideal`` that have at least a ``dimension``, off the ``avoided`` zeros.

    The set of ``regular`` polynomials may grow. If there is a ``test``, it replaces the usual one.
    An *unmixed* ideal has no embedded component, and none of lower dimension.
    """

    ideal: Ideal
    dimension: int = 0
    avoided: frozenset[Polynomial] = frozenset()
    regular: set[Polynomial] = field(default_factory=set)
    test: "Callable[[Branch], Parts | None] | None" = None
    is_unmixed: bool = False  # if that is known

    def narrowed(
        self, ideal: Ideal, test: "Callable[[Branch], Parts | None] | None" = None
    ) -> "Branch":
        r"""Return the branch of a larger ideal."""
        return Branch(ideal, self.dimension, self.avoided, set(), test)

    @cached_property
    def elements(self) -> list[Polynomial]:
        r"""Those of its basis in degrevlex that are not linear. The basis must be known."""
        basis = self.ideal.some_basis()
        return basis.polynomials(self.ideal.settings)[: len(basis) - len(basis.leads.linear)]

    @cached_property
    def contents(self) -> list[list[int]]:
        r"""For each of the ``elements``, the variables that divide it."""
        return [*map(_content, self.elements)]


def _content(f: Polynomial) -> list[int]:
    terms = reversed(f.exponents())
    common = next(terms).nonzero_positions()
    while common and (m := next(terms, None)) is not None:
        common = [v for v in common if m[v]]
    return common


Parts = Iterator[Branch]


def accepted(_: Branch) -> None:
    r"""Be the test of a branch that needs none."""


class Search(Fibres, ABC):
    r"""Splits ideals of one ring, and remembers what it has learnt of polynomials."""

    def __init__(self, ideal: Ideal) -> None:
        super().__init__(ideal.ring)
        self._ideal = ideal
        self._factors: dict[Polynomial, list[Polynomial]] = {}

    @abstractmethod
    def split(self, branch: Branch) -> Parts | None:
        r"""Return ``None`` to accept a proper ideal, or else parts that have all its components."""

    def parts(self, ideal: Ideal, name: str) -> list[Ideal]:
        r"""Return accepted ideals with the same zeros. None holds one of higher dimension."""
        found = defaultdict[int, list[Ideal]](list)  # by dimension
        alike = defaultdict[Any, list[Any]](list)  # the bases, by their leading monomials
        # By Krull's theorem, each generator lowers the dimension of a component by at most one.
        least = len(self.variables) - min(len(self.basis(ideal)), len(ideal.gens))
        waiting = [iter([Branch(ideal.quietly(), max(least, 0))])]
        while waiting:
            if (branch := next(waiting[-1], None)) is None:
                waiting.pop()
                continue
            if self.basis(branch.ideal).dimension() < branch.dimension:
                continue
            part = (branch := self._without_avoided_factors(branch)).ideal
            if (dimension := (basis := self.basis(part)).dimension()) < branch.dimension:
                continue
            key = tuple(basis.leads.exponents)
            higher = [p for d in found if d > dimension for p in found[d]]
            if basis.polynomials(part.settings) in alike[key] or any(map(part.holds, higher)):
                continue
            if parts := (branch.test or self.split)(branch):
                waiting.append(parts)
                continue
            for d in [d for d in found if d < dimension]:
                found[d] = [p for p in found[d] if not p.holds(part)]
            found[dimension].append(part)
            alike[key].append(basis.polynomials())
            ideal.settings.progress.advance(name, sum(map(len, found.values())), None, "found")
        return [part for level in found.values() for part in level]

    def by_a_variable(self, branch: Branch) -> Parts | None:
        r"""Split by the variable that divides most elements of the basis."""
        if not (contents := [v for content in branch.contents for v in content]):
            return None
        return self._off_and_on(branch, self.variables[max(sorted(contents), key=contents.count)])

    def by_factors(self, branch: Branch) -> Parts | None:
        r"""Split by the factors of a short element of the basis, or else of a given generator."""
        ideal = branch.ideal
        if factors := next(filter(None, map(self._short_factors, reversed(branch.elements))), None):
            if len(factors) > 1 and self.basis(ideal).dimension():
                return self._off_and_on(branch, factors[0])
            return (branch.narrowed(ideal.plus([h])) for h in factors if h not in branch.avoided)
        outside = {*ideal.outside([h for own in self._given_factors for h in own])}
        return self.by_a_divisor_among(
            next(filter(outside.issuperset, self._given_factors), []), branch
        )

    def _short_factors(self, f: Polynomial) -> list[Polynomial]:
        return self.factors(f) if f.number_of_terms() <= _MOST_FACTORED_TERMS else []

    @cached_property
    def _given_factors(self) -> list[list[Polynomial]]:
        return [*filter(None, map(self._short_factors, self._ideal.gens))]

    def by_a_divisor_among(self, outside: list[Polynomial], branch: Branch) -> Parts | None:
        r"""Split by a factor of polynomials ``outside`` the ideal, unless all are regular."""
        leads = self.basis(branch.ideal).leads
        for h in self.irreducible(outside):
            if h not in branch.regular:
                saturated = colon.saturation(branch.ideal, [h])
                if self.basis(saturated).leads.exponents != leads.exponents:
                    return self._off_and_on(branch, h, saturated)
                branch.regular.add(h)
        return None

    def contraction(self, ideal: Ideal, free: list[int]) -> tuple[Ideal, Family]:
        r"""Remove the components on which the ``free`` variables are dependent. Some must stay."""
        family = self.generic(ideal, free)
        assert family is not None
        for h in self.irreducible(family.leading):
            ideal = colon.saturation(ideal, [h])
        return ideal, family

    def factors(self, f: Polynomial) -> list[Polynomial]:
        r"""Return the proper factors."""
        if f not in self._factors:
            is_irreducible = self._is_seen_to_be_irreducible(f)
            self._factors[f] = [] if is_irreducible else proper_factors(f, self._ideal)
        return self._factors[f]

    def _is_seen_to_be_irreducible(self, f: Polynomial) -> bool:
        r"""A factor of `g x + h` without `x` divides both, so it is a term if either of them is."""
        slopes = (f.derivative(f.parent().gen(v)) for v, e in enumerate(f.degrees()) if e == 1)
        terms = f.number_of_terms()
        return any(g.number_of_terms() in (1, terms - 1) for g in slopes) and not _content(f)

    def irreducible(self, polynomials: Iterable[Polynomial]) -> list[Polynomial]:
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

    def _off_and_on(self, branch: Branch, h: Polynomial, saturation: Ideal | None = None) -> Parts:
        r"""The part off a divisor comes first, since it may make the other redundant."""
        ideal = branch.ideal
        saturation = saturation or colon.saturation(ideal, [h])
        off = Branch(saturation, branch.dimension, branch.avoided | {h}, branch.regular | {h})
        off.is_unmixed = branch.is_unmixed or self.is_complete_intersection(ideal)
        yield off
        if h not in branch.avoided:
            yield branch.narrowed(ideal.plus([h]))

    def _without_avoided_factors(self, branch: Branch) -> Branch:
        r"""Divide all elements by avoided variables at once, which is cheaper than to saturate."""
        while branch.avoided and branch.test is None:
            quotients = []
            for g, content in zip(branch.elements, branch.contents, strict=True):
                variables = (self.variables[v] for v in content)
                if divisors := [x for x in variables if x in branch.avoided]:
                    quotients.append(colon.divided(g, self.ring.prod(divisors)))
            if not quotients:
                break
            branch = branch.narrowed(branch.ideal.plus(quotients))
        return branch
