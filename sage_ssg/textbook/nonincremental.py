r"""
Galkin's algorithm on all generators at once, in any module order.

The paper's proofs need only that signatures are well ordered, compatibly with the monomials.
What its initial syzygies `(lm(g), 0)` do for one generator, the Koszul criterion does here.
"""

from collections.abc import Iterator

from sage_ssg.sage_types import Polynomial
from sage_ssg.textbook import work
from sage_ssg.textbook.labelled import Labelled, LabelledSet, Multiple
from sage_ssg.textbook.pairs import PairQueue
from sage_ssg.textbook.reduction import Division
from sage_ssg.textbook.tally import Tally


class SignatureRun:
    r"""The labelled polynomials ``found``, and the ``queue`` of candidates, for ``gens``."""

    def __init__(
        self, division: Division, gens: list[Polynomial], module_order: str, deg_bound: int | None
    ) -> None:
        # Homogeneous polynomials of different degrees never meet, so the lower degree may go first.
        by_degree = division.monomials.are_homogeneous(gens)
        self.found = LabelledSet(division, module_order)
        self.queue: PairQueue[Multiple] = PairQueue(deg_bound, by_degree=by_degree)

    def candidates(self) -> Iterator[Multiple]:
        r"""Yield what must be reduced. The caller inserts each remainder before it asks again."""
        division = self.found.division
        while self.queue:
            if division.watch:
                division.watch(work.of_step(len(self.found.nonzero), 1, 1))
            candidate = self.queue.pop()
            if self.found.covers(candidate):
                continue
            if self.found.is_koszul(candidate.signature, candidate.element.index):
                self.found.add(candidate, division.ring.zero())
            else:
                yield candidate

    def insert(self, candidate: Multiple, remainder: Polynomial) -> Labelled:
        r"""Add and return ``remainder`` with the signature of ``candidate``; queue its pairs."""
        new = self.found.add(candidate, remainder)
        for multiple in self.found.pairs_with(new):
            self.queue.push(multiple)
        return new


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
    run = SignatureRun(division, gens, module_order, deg_bound)
    for index, f in enumerate(gens):
        run.queue.push(run.found.generator(index, f))
    for candidate in run.candidates():
        remainder = run.found.reduce(candidate)
        tally.count(candidate.degree, bool(remainder))
        run.insert(candidate, remainder)
    return sorted((r for rs in run.found.by_index.values() for r in rs), key=lambda r: r.key)
