r"""Primary decomposition, by raising each component until the intersection is the ideal."""

from typing import Any

from sage_ssg.operations import colon
from sage_ssg.operations.components.certificates import Examiner
from sage_ssg.operations.components.primes import minimal_primes
from sage_ssg.operations.ideal import Ideal


class _Component:
    r"""The ``primary`` part at a ``prime`` of the ideal plus powers of the prime's elements."""

    def __init__(self, prime: Ideal) -> None:
        self.prime = self.primary = prime
        self._power = 1

    def exclude(self, f: Any, ideal: Ideal, examiner: Examiner) -> None:
        r"""Raise the powers until ``f``, which is not in the ideal at this prime, is outside."""
        prime = examiner.basis(self.prime)
        while not self.primary.outside([f]):
            self._power += 1 + self._power // 2
            larger = ideal.plus([g**self._power for g in prime.polynomials(ideal.settings)])
            self.primary = examiner.contraction(larger, prime.leads.independent_set)
            examiner.basis(self.primary)


def primary_decomposition(ideal: Ideal) -> list[tuple[Ideal, Ideal]]:
    r"""Return pairs of a primary ideal and its prime. Each prime is associated, and comes once."""
    examiner, progress = Examiner(ideal), ideal.settings.progress
    components = [_Component(prime) for prime in minimal_primes(ideal, examiner)]
    ideal = ideal.quietly()
    while components:
        progress.advance("components", len(components), None, "found")
        meet = colon.intersection_of_all([c.primary for c in components], examiner.order)
        if not (excess := ideal.outside(examiner.basis(meet).polynomials(ideal.settings)[::-1])):
            break
        while excess:
            f, *excess = excess
            for prime in minimal_primes(colon.colon(ideal, [f], examiner.order), examiner):
                same = (c for c in components if c.prime.holds(prime) and prime.holds(c.prime))
                if (component := next(same, None)) is None:
                    components.append(component := _Component(prime))
                component.exclude(f, ideal, examiner)
                outside = set(component.primary.outside(excess))
                excess = [g for g in excess if g not in outside]
    return [(c.primary, c.prime) for c in components]
