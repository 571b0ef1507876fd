r"""A Gröbner basis by Galkin's criterion, with a way out for when degrees fall."""

from collections.abc import Callable, Iterable

from sage_ssg.sage_types import Polynomial
from sage_ssg.textbook.cofactors import CofactorLog
from sage_ssg.textbook.critical_pairs import GebauerMoellerBasis
from sage_ssg.textbook.monomials import Monomial, as_polynomial, lead
from sage_ssg.textbook.nonincremental import SignatureRun
from sage_ssg.textbook.reduction import Division, Element, Steps, first_divisor
from sage_ssg.textbook.tally import Tally


def has_outgrown(elements: int, minimal: int) -> bool:
    r"""Return whether a signature basis is too large for its ``minimal`` leading monomials."""
    return elements > 3 * minimal + 8


class BasisRun:
    r"""
    A finished run that owes its caller a Gröbner basis, and no signatures.

    It reduces each of ``gens`` by the smaller ones, and then follows Galkin in Schreyer's order.
    An element whose degree fell has a signature too high to reduce its own multiples, and these
    pile up. If they do, Gebauer and Möller's pairs finish the basis.

    - ``basis`` -- a Gröbner basis
    - ``handed_over_at`` -- how many elements had signatures then, or ``None`` if all have
    """

    def __init__(
        self,
        division: Division,
        gens: list[Polynomial],
        tally: Tally,
        deg_bound: int | None = None,
        log: CofactorLog | None = None,
    ) -> None:
        self.division = division
        self.handed_over_at: int | None = None
        self._tally, self._log = tally, log
        run = SignatureRun(division, gens, "schreyer", deg_bound)
        sources = log.sources if log else [Element(f, lead(f)) for f in gens if f]
        self.basis: list[Element] = list(self._with_signatures(run, sources))
        if self.handed_over_at is not None:
            self.basis = self._without_signatures(GebauerMoellerBasis(division, deg_bound))

    def _with_signatures(self, run: SignatureRun, sources: list[Element]) -> Iterable[Element]:
        found = run.found

        def add_generator(p: Polynomial) -> Element:
            return run.insert(found.generator(len(found.nonzero), p), p)

        for source in self._ascending(sources):
            self._admit(source, found.nonzero, add_generator)
        leads = [g.lead for g in found.nonzero]
        for candidate in run.candidates():
            steps: Steps = []
            p = found.reduce(candidate, steps=steps)
            self._tally.count(candidate.degree, bool(p))
            new = run.insert(candidate, p)
            self._record(new, p, candidate.multiplier, candidate.element, steps)
            if p and not any(m.divides(new.lead) for m in leads):
                leads = [m for m in leads if not new.lead.divides(m)] + [new.lead]
            if has_outgrown(len(found.nonzero), len(leads)):
                self.handed_over_at = len(found.nonzero)
                break
        return found.nonzero

    def _without_signatures(self, paired: GebauerMoellerBasis) -> list[Element]:
        for g in self._ascending(self.basis):
            self._admit(g, paired.elements, paired.add, counted=False)
        while paired.queue:
            pair, steps = paired.queue.pop(), Steps()
            p = paired.s_remainder(pair, steps)
            self._tally.count(pair.degree, bool(p))
            new = paired.add(p) if p else Element(p, None)
            self._record(new, p, pair.lcm.esub(pair.first.lead), pair.first, steps)
        return paired.elements

    def _ascending(self, elements: list[Element]) -> list[Element]:
        key = self.division.monomials.key
        return sorted(elements, key=lambda g: key(g.lead) if g.poly else 0)

    def _admit(
        self,
        g: Element,
        reducers: Iterable[Element],
        add: Callable[[Polynomial], Element],
        *,
        counted: bool = True,
    ) -> None:
        r"""Pass the remainder of ``g`` by ``reducers`` to ``add``, unless it is zero."""
        monomials, steps = self.division.monomials, Steps()
        p = self.division.reduce(g.poly, first_divisor(reducers), steps=steps)
        self._record(add(p) if p else Element(p, None), p, monomials.one, g, steps)
        if counted and g.poly:
            self._tally.count(monomials.degree(g.lead), bool(p))

    def _record(
        self, new: Element, p: Polynomial, multiplier: Monomial, start: Element, steps: Steps
    ) -> None:
        if self._log:
            factor = as_polynomial(self.division.ring, multiplier)
            self._log.record(new, p, (factor, start), steps)
