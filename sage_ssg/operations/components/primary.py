r"""Primary decomposition, by raising each component until the intersection is the ideal."""

from functools import cached_property, partial, reduce

from sage_ssg.operations import colon
from sage_ssg.operations.components.primes import PrimeSearch, minimal_primes
from sage_ssg.operations.ideal import Ideal
from sage_ssg.sage_types import Polynomial


class _Component:
    r"""
    The ``primary`` part at a ``prime`` of the ideal plus powers of the prime's elements.

    Those that lie in all the ``minimal`` primes are left out, since the ideal has powers of them.
    """

    def __init__(
        self, ideal: Ideal, prime: Ideal, minimal: list[Ideal], search: PrimeSearch
    ) -> None:
        self.prime = self.primary = prime
        self._ideal, self._minimal, self._search = ideal, minimal, search
        self._power = int(prime in minimal)

    @cached_property
    def _elements(self) -> list[Polynomial]:
        inside = every = self._search.basis(self.prime).polynomials(self._ideal.settings)
        for other in self._minimal:
            if inside and other is not self.prime:
                outside = other.outside(inside)
                inside = [g for g in inside if g not in outside]
        return [g for g in every if g not in inside]

    def with_higher_powers(self) -> Ideal:
        r"""Return the next such sum, which may have embedded components."""
        self._power += 1 + self._power // 2
        return self._ideal.plus([g**self._power for g in self._elements])

    def take(self, larger: Ideal) -> None:
        r"""Become the primary part of such a sum."""
        free = self._search.basis(self.prime).leads.independent_set
        self._search.basis(primary := self._search.contraction(larger, free)[0])
        self.primary = primary


def primary_decomposition(ideal: Ideal) -> list[tuple[Ideal, Ideal]]:
    r"""Return pairs of a primary ideal and its prime. Each prime is associated, and comes once."""
    search, progress = PrimeSearch(ideal), ideal.settings.progress
    primes, ideal = minimal_primes(ideal, search), ideal.quietly()
    components = [_Component(ideal, prime, primes, search) for prime in primes]
    if _is_unmixed(ideal, components, search):
        _grow_to_the_degree(ideal, components, search)
        return [(c.primary, c.prime) for c in components]
    changed, minimal, so_far = dict.fromkeys(components), {*components}, list[Ideal]()
    while changed:
        progress.advance("components", len(components), None, "found")
        if isolated := [c.primary for c in changed if c in minimal]:
            so_far.append(colon.intersection_of_all(isolated, search.order))
        # Embedded components are large, and so is the intersection of two. But each takes only a
        # little from what is known, which stays near the ideal.
        embedded = (c.primary for c in changed if c not in minimal)
        meet = reduce(partial(colon.intersection, order=search.order), [*so_far, *embedded])
        excess = ideal.outside(search.basis(meet).polynomials(ideal.settings)[::-1])
        changed, so_far = {}, [meet]
        while excess:
            f, *excess = excess
            for prime in minimal_primes(colon.colon(ideal, [f], search.order), search):
                same = (c for c in components if c.prime.holds(prime) and prime.holds(c.prime))
                if (component := next(same, None)) is None:
                    components.append(component := _Component(ideal, prime, primes, search))
                while not component.primary.outside([f]):
                    if (larger := component.with_higher_powers()).outside([f]):
                        component.take(larger)
                changed[component] = None
                outside = set(component.primary.outside(excess))
                excess = [g for g in excess if g not in outside]
    return [(c.primary, c.prime) for c in components]


def _is_unmixed(ideal: Ideal, components: list[_Component], search: PrimeSearch) -> bool:
    r"""Return whether it is a complete intersection, or is seen to be free over linear forms."""
    dimension = search.basis(ideal).dimension()
    if not components or any(search.basis(c.prime).dimension() < dimension for c in components):
        return False
    return search.is_complete_intersection(ideal) or bool(search.unmixed_family(ideal))


def _grow_to_the_degree(ideal: Ideal, components: list[_Component], search: PrimeSearch) -> None:
    r"""By Nakayama's lemma, a component whose degree higher powers do not change is complete."""
    degrees = [search.degree(c.prime) for c in components]
    missing = search.degree(ideal) - sum(degrees)
    for component, step in zip(components, degrees, strict=True):
        degree, best = step, None
        while step <= missing:
            if not (gain := search.degree(larger := component.with_higher_powers()) - degree):
                break
            degree, missing, best = degree + gain, missing - gain, larger
        if best is not None:
            component.take(best)
    assert not missing
