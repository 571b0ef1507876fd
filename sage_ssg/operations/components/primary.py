r"""Primary decomposition, by raising each component until the intersection is the ideal."""

from sage_ssg.operations import colon
from sage_ssg.operations.components.certificates import PrimalityTest
from sage_ssg.operations.components.primes import minimal_primes
from sage_ssg.operations.ideal import Ideal
from sage_ssg.sage_types import Polynomial


class _Component:
    r"""The ``primary`` part at a ``prime`` of the ideal plus powers of the prime's elements."""

    def __init__(self, prime: Ideal) -> None:
        self.prime = self.primary = prime
        self._power = 1

    def exclude(self, f: Polynomial, ideal: Ideal, primality: PrimalityTest) -> None:
        r"""Raise the powers until ``f``, which is not in the ideal at this prime, is outside."""
        prime = primality.basis(self.prime)
        while not self.primary.outside([f]):
            self._power += 1 + self._power // 2
            larger = ideal.plus([g**self._power for g in prime.polynomials(ideal.settings)])
            self.primary = primality.contraction(larger, prime.leads.independent_set)
            primality.basis(self.primary)


def primary_decomposition(ideal: Ideal) -> list[tuple[Ideal, Ideal]]:
    r"""Return pairs of a primary ideal and its prime. Each prime is associated, and comes once."""
    primality, progress = PrimalityTest(ideal), ideal.settings.progress
    components = [_Component(prime) for prime in minimal_primes(ideal, primality)]
    ideal = ideal.quietly()
    while components:
        progress.advance("components", len(components), None, "found")
        meet = colon.intersection_of_all([c.primary for c in components], primality.order)
        if not (excess := ideal.outside(primality.basis(meet).polynomials(ideal.settings)[::-1])):
            break
        while excess:
            f, *excess = excess
            for prime in minimal_primes(colon.colon(ideal, [f], primality.order), primality):
                same = (c for c in components if c.prime.holds(prime) and prime.holds(c.prime))
                if (component := next(same, None)) is None:
                    components.append(component := _Component(prime))
                component.exclude(f, ideal, primality)
                outside = set(component.primary.outside(excess))
                excess = [g for g in excess if g not in outside]
    return [(c.primary, c.prime) for c in components]
