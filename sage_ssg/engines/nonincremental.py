r"""
Galkin's algorithm on all generators at once, in any module order.

The paper's proofs need only that signatures are well ordered, compatibly with the monomials.
What its initial syzygies `(lm(g), 0)` do for one generator, the Koszul criterion does here.
"""

from sage_ssg.engines.cofactors import Ledger
from sage_ssg.engines.labelled import Labelled, LabelledSet, Multiple
from sage_ssg.engines.monomials import Polynomial, as_polynomial, lead
from sage_ssg.engines.pairs import PairQueue
from sage_ssg.engines.reduction import Division, Element, Steps, first_divisor
from sage_ssg.engines.tally import Tally


def minimal_signature_basis(
    division: Division,
    gens: list[Polynomial],
    module_order: str,
    tally: Tally,
    deg_bound: int | None,
) -> list[Labelled]:
    r"""
    Return the minimal signature basis of ``gens`` as they are, by ascending signature.

    The signatures of its zero elements minimally generate the leading module of the syzygies.
    """
    run = _Run(division, gens, module_order, tally, deg_bound)
    for index, f in enumerate(gens):
        run.queue.push(run.found.generator(index, f))
    run.complete()
    return sorted((r for rs in run.found.by_index.values() for r in rs), key=lambda r: r.key)


class _Run:
    r"""The labelled polynomials ``found``, the ``queue``, and the loop that empties it."""

    def __init__(
        self,
        division: Division,
        gens: list[Polynomial],
        module_order: str,
        tally: Tally,
        deg_bound: int | None,
    ) -> None:
        # Homogeneous polynomials of different degrees never meet, so the lower degree may go first.
        by_degree = division.monomials.are_homogeneous(gens)
        self.found = LabelledSet(division, module_order)
        self.queue: PairQueue[Multiple] = PairQueue(deg_bound, by_degree=by_degree)
        self._division = division
        self._tally = tally

    def complete(self) -> None:
        r"""Treat every candidate."""
        while self.queue:
            self._division.watch()
            candidate = self.queue.pop()
            if self.found.covers(candidate):
                continue
            if self.found.is_koszul(candidate.signature, candidate.element.index):
                self.found.add(candidate, self._division.ring.zero())
            else:
                self._treat(candidate)

    def _treat(self, candidate: Multiple) -> None:
        p = self.found.reduce(candidate)
        self._tally.count(candidate.degree, bool(p))
        self._insert(candidate, p)

    def _insert(self, candidate: Multiple, p: Polynomial) -> Labelled:
        new = self.found.add(candidate, p)
        for multiple in self.found.pairs_with(new):
            self.queue.push(multiple)
        return new


class PromotingRun(_Run):
    r"""
    A finished run in Schreyer's order that was free to change its generators.

    Each of ``gens`` is first reduced by the smaller ones. Later, a remainder that has a new
    leading monomial and has fallen in degree may be *promoted*: it becomes a generator, with the
    low signature that lets it reduce everything, and its old signature becomes a syzygy's.
    Each promotion enlarges the ideal of leading monomials, so there are finitely many.

    - ``found.nonzero`` -- a Gröbner basis
    - ``relations`` -- the elements that reduced to zero; in the ``ledger`` they are syzygies
      which, with the Koszul syzygies of ``gens``, generate all
    - ``promotions`` -- how many there were
    """

    def __init__(
        self,
        division: Division,
        gens: list[Polynomial],
        tally: Tally,
        deg_bound: int | None = None,
        ledger: Ledger | None = None,
    ) -> None:
        super().__init__(division, gens, "schreyer", tally, deg_bound)
        self.relations: list[Element] = []
        self.promotions = 0
        self._ledger = ledger
        self._find = first_divisor(self.found.nonzero)
        self._generators = 0
        key = division.monomials.key
        sources = ledger.sources if ledger else [Element(f, None) for f in gens]
        for source in sorted(sources, key=lambda f: key(lead(f.poly)) if f.poly else 0):
            self._admit(source)
        self.complete()

    def _admit(self, source: Element) -> None:
        steps: Steps = []
        p = self._division.reduce(source.poly, self._find, steps=steps)
        new = self._new_generator(p) if p else Element(p, None)
        self._record(new, p, (self._division.ring.one(), source), steps)
        if source.poly:
            self._tally.count(self._division.monomials.degree(lead(source.poly)), bool(p))

    def _treat(self, candidate: Multiple) -> None:
        ring = self._division.ring
        steps: Steps = []
        p = self.found.reduce(candidate, steps=steps)
        self._tally.count(candidate.degree, bool(p))
        is_new = bool(p) and self._find(lead(p)) is None
        if is_new and self._should_promote(candidate, p):
            self.promotions += 1
            self.found.add(candidate, ring.zero())
            new = self._new_generator(p)
        else:
            new = self._insert(candidate, p)
        self._record(new, p, (as_polynomial(ring, candidate.multiplier), candidate.element), steps)

    def _should_promote(self, candidate: Multiple, p: Polynomial) -> bool:
        degree = self._division.monomials.degree
        generator = self.found.by_index[candidate.element.index][0]
        return degree(lead(p)) < degree(candidate.signature) + degree(generator.lead)

    def _new_generator(self, p: Polynomial) -> Labelled:
        self._generators += 1
        return self._insert(self.found.generator(self._generators, p), p)

    def _record(
        self, new: Element, p: Polynomial, start: tuple[Polynomial, Element], steps: Steps
    ) -> None:
        if self._ledger:
            self._ledger.record(new, p, start, steps)
        if not p:
            self.relations.append(new)
