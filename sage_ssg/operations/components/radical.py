r"""The radical, from parts that are radical but need not be prime."""

from sage_ssg.operations import colon, univariate
from sage_ssg.operations.components.fibres import Family
from sage_ssg.operations.components.primes import minimal_primes
from sage_ssg.operations.components.search import Branch, Parts, Search, accepted
from sage_ssg.operations.ideal import Ideal


def radical(ideal: Ideal) -> Ideal:
    r"""Return the radical, which may be the same object if the ideal is one."""
    if _has_squarefree_leads(ideal):
        return ideal
    if ideal.some_basis().dimension() == 0:
        return univariate.radical(ideal)
    search = _RadicalSearch(ideal)
    return colon.intersection_of_all(search.parts(ideal, "parts"), search.order)


def _has_squarefree_leads(ideal: Ideal) -> bool:
    return all(max(m) <= 1 for m in ideal.some_basis().leads.exponents)


class _RadicalSearch(Search):
    def split(self, branch: Branch) -> Parts | None:
        ideal, free = branch.ideal, self.basis(branch.ideal).leads.independent_set
        if _has_squarefree_leads(ideal):
            return None
        if not free:
            return iter([branch.narrowed(univariate.radical(ideal), accepted)])
        if parts := self.by_a_variable(branch):
            return parts
        if family := self.unmixed_family(ideal, branch.is_unmixed):
            branch.dimension = len(free)
            if self._has_a_reduced_fibre(ideal, family):
                return None
        if parts := self.by_factors(branch):
            return parts
        family = self.generic(ideal, free)
        assert family is not None
        return self.by_a_divisor_among(family.leading, branch) or self._reduced(branch, family)

    def _reduced(self, branch: Branch, family: Family) -> Parts:
        r"""Add the squarefree parts of minimal polynomials over the function field."""
        ideal, free, characteristic = branch.ideal, family.free or [], self.ring.characteristic()
        is_reduced = self._has_a_reduced_fibre(ideal, family)
        for x in self.generators(ideal, free):
            if is_reduced:
                break
            f = self.minimal_polynomial(ideal, free, x)
            factors = self.irreducible([f])
            if not all(g.derivative(x) for g in factors):  # Seidenberg's lemma does not apply
                yield from (branch.narrowed(p, accepted) for p in minimal_primes(ideal))
                return
            if (part := self.ring.prod(factors)).degree(x) < f.degree(x):
                # If x generates the fibre, the derivative has each factor once less than f has.
                if f.degree(x) == family.degree and not 0 < characteristic <= family.degree:
                    ideal = colon.colon(ideal, [f.derivative(x)], self.order)
                    break
                ideal, family = self.contraction(ideal.plus([part]), free)
                is_reduced = self._has_a_reduced_fibre(ideal, family)
        yield branch.narrowed(ideal, accepted)

    def _has_a_reduced_fibre(self, ideal: Ideal, family: Family) -> bool:
        if family.degree == 1:
            return True
        fibre = self.special(ideal, family, self.may_be_modular(family))
        return fibre is not None and univariate.is_seen_to_be_radical(fibre)
