r"""Minimal primes, and the radical."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from sage_ssg.operations import colon, univariate
from sage_ssg.operations.components.certificates import Examiner
from sage_ssg.operations.ideal import Ideal


class _Branch(NamedTuple):
    r"""The components of an ``ideal`` on which no ``avoided`` polynomial vanishes."""

    ideal: Ideal
    avoided: frozenset[Any]
    regular: set[Any]


def is_prime(ideal: Ideal) -> bool:
    r"""Return whether the ideal is prime."""
    examiner = Examiner(ideal)
    return examiner.basis(ideal).dimension() >= 0 and not examiner.split(ideal, set())


def minimal_primes(ideal: Ideal, examiner: Examiner | None = None) -> list[Ideal]:
    r"""Return the minimal primes, each with its basis in degrevlex, as the search meets them."""
    examiner, progress = examiner or Examiner(ideal), ideal.settings.progress
    found: list[Ideal] = []
    examiner.basis(ideal)
    waiting = [iter([_Branch(ideal.quietly(), frozenset(), set())])]
    while waiting:
        if (branch := next(waiting[-1], None)) is None:
            waiting.pop()
            continue
        part = _without_avoided_factors(branch, examiner)
        if part.is_unit_ideal() or any(part.holds(prime) for prime in found):
            continue
        regular = branch.regular if part is branch.ideal else set()
        if split := examiner.split(part, regular):
            waiting.append(_branches(_Branch(part, branch.avoided, regular), *split))
        else:
            found = [p for p in found if not (_is_lower(p, part) and p.holds(part))] + [part]
            progress.advance("primes", len(found), None, "found")
    return found


def radical(ideal: Ideal) -> Ideal:
    r"""Return the radical."""
    examiner = Examiner(ideal)
    leads = ideal.some_basis().leads
    if all(max(m) <= 1 for m in leads.exponents):
        return ideal
    if leads.dimension() == 0:
        return univariate.radical(ideal)
    return colon.intersection_of_all(minimal_primes(ideal, examiner), examiner.order)


def _is_lower(first: Ideal, second: Ideal) -> bool:
    return first.some_basis().dimension() < second.some_basis().dimension()


def _without_avoided_factors(branch: _Branch, examiner: Examiner) -> Ideal:
    r"""Divide all elements by avoided variables at once, which is cheaper than to saturate."""
    ideal, variables = branch.ideal, examiner.variables
    while True:
        quotients = []
        for g in examiner.basis(ideal).polynomials(ideal.settings):
            if divisors := [
                x for v in examiner.shape(g).content if (x := variables[v]) in branch.avoided
            ]:
                quotients.append(colon.divided(g, ideal.ring.prod(divisors)))
        if not quotients:
            return ideal
        ideal = ideal.plus(quotients)


def _branches(
    branch: _Branch, divisors: list[Any], cover: bool, saturation: Ideal | None
) -> Iterator[_Branch]:
    r"""The part off a divisor comes first, since its components may make the others redundant."""
    (ideal, avoided, regular), h = branch, divisors[0]
    if cover and (len(divisors) == 1 or ideal.some_basis().dimension() == 0):
        yield from (_Branch(ideal.plus([g]), avoided, set()) for g in divisors if g not in avoided)
        return
    yield _Branch(saturation or colon.saturation(ideal, [h])[0], avoided | {h}, regular | {h})
    if h not in avoided:
        yield _Branch(ideal.plus([h]), avoided, set())
