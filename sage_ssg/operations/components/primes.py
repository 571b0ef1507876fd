r"""Minimal primes, and the radical."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from sage_ssg.operations import colon, univariate
from sage_ssg.operations.components.certificates import PrimalityTest
from sage_ssg.operations.ideal import Ideal
from sage_ssg.sage_types import Polynomial


class _Branch(NamedTuple):
    r"""The components of an ``ideal`` on which no ``avoided`` polynomial vanishes."""

    ideal: Ideal
    avoided: frozenset[Any]
    regular: set[Any]


def is_prime(ideal: Ideal) -> bool:
    r"""Return whether the ideal is prime."""
    primality = PrimalityTest(ideal)
    return primality.basis(ideal).dimension() >= 0 and not primality.split(ideal, set())


def minimal_primes(ideal: Ideal, primality: PrimalityTest | None = None) -> list[Ideal]:
    r"""Return the minimal primes, each with its basis in degrevlex, as the search meets them."""
    primality, progress = primality or PrimalityTest(ideal), ideal.settings.progress
    found: list[Ideal] = []
    primality.basis(ideal)
    waiting = [iter([_Branch(ideal.quietly(), frozenset(), set())])]
    while waiting:
        if (branch := next(waiting[-1], None)) is None:
            waiting.pop()
            continue
        part = _without_avoided_factors(branch, primality)
        if part.is_unit_ideal() or any(part.holds(prime) for prime in found):
            continue
        regular = branch.regular if part is branch.ideal else set()
        if split := primality.split(part, regular):
            waiting.append(_branches(_Branch(part, branch.avoided, regular), *split))
        else:
            found = [p for p in found if not (_is_lower(p, part) and p.holds(part))] + [part]
            progress.advance("primes", len(found), None, "found")
    return found


def radical(ideal: Ideal) -> Ideal:
    r"""Return the radical."""
    primality = PrimalityTest(ideal)
    leads = ideal.some_basis().leads
    if all(max(m) <= 1 for m in leads.exponents):
        return ideal
    if leads.dimension() == 0:
        return univariate.radical(ideal)
    return colon.intersection_of_all(minimal_primes(ideal, primality), primality.order)


def _is_lower(first: Ideal, second: Ideal) -> bool:
    return first.some_basis().dimension() < second.some_basis().dimension()


def _without_avoided_factors(branch: _Branch, primality: PrimalityTest) -> Ideal:
    r"""Divide all elements by avoided variables at once, which is cheaper than to saturate."""
    ideal, variables = branch.ideal, primality.variables
    while True:
        quotients = []
        for g in primality.basis(ideal).polynomials(ideal.settings):
            if divisors := [
                x for v in primality.occurrences(g).content if (x := variables[v]) in branch.avoided
            ]:
                quotients.append(colon.divided(g, ideal.ring.prod(divisors)))
        if not quotients:
            return ideal
        ideal = ideal.plus(quotients)


def _branches(
    branch: _Branch, divisors: list[Polynomial], cover: bool, saturation: Ideal | None
) -> Iterator[_Branch]:
    r"""The part off a divisor comes first, since its components may make the others redundant."""
    (ideal, avoided, regular), h = branch, divisors[0]
    if cover and (len(divisors) == 1 or ideal.some_basis().dimension() == 0):
        yield from (_Branch(ideal.plus([g]), avoided, set()) for g in divisors if g not in avoided)
        return
    yield _Branch(saturation or colon.saturation(ideal, [h]), avoided | {h}, regular | {h})
    if h not in avoided:
        yield _Branch(ideal.plus([h]), avoided, set())
