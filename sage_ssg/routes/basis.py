r"""A reduced Gröbner basis that outlives its computation, and what can be read from it."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from itertools import count, islice, product
from typing import Any, Self

from sage.matrix.constructor import matrix

from sage_ssg.binding import _kernel
from sage_ssg.binding.conversion import converter_for
from sage_ssg.binding.job import Job, Mode, Task
from sage_ssg.guards import raise_if_interrupted
from sage_ssg.records import Statistics
from sage_ssg.routes import jobs
from sage_ssg.routes.reach import continues_in_kernel
from sage_ssg.routes.staircase import Staircase
from sage_ssg.settings import Settings
from sage_ssg.textbook.reduction import Division, first_divisor


class Basis:
    r"""
    The reduced basis of an ideal of ``ring``: monic, descending, and empty for the zero ideal.

    It is held either by the kernel or as Sage's polynomials, never as both. It is never pickled.

    EXAMPLES::

        sage: from sage_ssg.routes.basis import Basis
        sage: from sage_ssg.settings import Settings
        sage: R.<x,y> = GF(7)[]
        sage: B = Basis.find(R, [x^2 - y, x*y - 1], Settings())
        sage: B.leading_monomials(), B.dimension(), B.degree()
        ([x^2, x*y, y^2], 0, 3)
        sage: B.normal_forms([x^5, R(0)], Settings())
        [y, 0]
        sage: B.in_ring(R.change_ring(order='lex'), Settings()).polynomials()
        [x - y^2, y^3 - 1]
    """

    def __init__(self, ring: Any, elements: jobs.Answer | list[Any], statistics: Statistics):
        self.ring, self.statistics = ring, statistics
        self._elements = elements

    @classmethod
    def of_polynomials(cls, ring: Any, polynomials: Iterable[Any], statistics: Statistics) -> Self:
        r"""Return the basis with these ``polynomials``, which must be a reduced basis."""
        return cls(ring, [g for g in polynomials if g], statistics)

    @classmethod
    def find(cls, ring: Any, gens: list[Any], settings: Settings, eliminated: int = 0) -> Self:
        r"""
        Return the basis of ``gens``, over a field for which the kernel has arithmetic.

        If the order eliminates the first variables, their number ``eliminated`` leaves out the
        elements that have them.
        """
        gens = [f for f in gens if f]
        if not gens:
            return cls(ring, [], Statistics("kernel: the zero ideal", 0, 0))
        job = _job(ring, settings, degree_bound=settings.deg_bound, eliminated=eliminated)
        answer = jobs.run(ring, job, jobs.adding(ring, gens), settings)
        return cls(ring, answer, answer.statistics)

    @classmethod
    def find_from(cls, ring: Any, start: list[Any], gens: list[Any], settings: Settings) -> "Basis":
        r"""Return the basis of both lists. The kernel tests whether ``start`` is a basis."""
        claimed = cls.of_polynomials(ring, start, Statistics("", 0, 0))
        return claimed._continued(ring, [f for f in gens if f], settings, claimed=True)

    @classmethod
    def find_in_any_order(cls, ring: Any, gens: list[Any], settings: Settings) -> "Basis":
        r"""Return the basis over a finite field in ``ring`` or in degrevlex, as comes first."""
        answer = jobs.run(ring, Job(Task.ANY_BASIS), jobs.adding(ring, gens), settings)
        answer = replace(answer, ring=jobs.ring_of_any_basis(ring, answer.result))
        return cls(answer.ring, answer, answer.statistics)

    def __len__(self) -> int:
        held = self._elements
        return len(held.result if isinstance(held, jobs.Answer) else held)

    @property
    def in_kernel(self) -> bool:
        r"""Whether the kernel holds it, so that Sage's polynomials do not exist yet."""
        return isinstance(self._elements, jobs.Answer)

    @cached_property
    def terms(self) -> int:
        r"""About how many terms it has."""
        held = self._elements
        if isinstance(held, jobs.Answer):
            return held.result.terms()
        return sum(g.number_of_terms() for g in held)

    def polynomials(self, settings: Settings | None = None) -> list[Any]:
        r"""Return Sage's polynomials. Once they are all made, the kernel's copy is freed."""
        held = self._elements
        if isinstance(held, jobs.Answer):
            held = [g for (g,) in held.polynomials(settings or Settings())]
            raise_if_interrupted()
            self._elements = held
        return list(held)

    @cached_property
    def leads(self) -> Staircase:
        r"""The ideal of the leading monomials."""
        held = self._elements
        if isinstance(held, jobs.Answer):
            return Staircase(self.ring, held.result.leads())
        return Staircase(self.ring, [tuple(g.lm().exponents()[0]) for g in held])

    def leading_monomials(self) -> list[Any]:
        r"""Return the leading monomials, descending."""
        return self.leads.generators()

    def dimension(self) -> int:
        r"""Return the Krull dimension, which is -1 for the unit ideal."""
        return self.leads.dimension()

    def degree(self) -> Any:
        r"""Return the dimension of the quotient as a vector space, which may be infinite."""
        return self.leads.size()

    def staircase(self) -> list[Any]:
        r"""Return the standard monomials of an ideal of dimension zero, descending."""
        return sorted(self.leads.monomials(), reverse=True)

    def normal_forms(self, polynomials: list[Any], settings: Settings) -> list[Any]:
        r"""Return the remainders of ``polynomials``. The kernel finds them all in one matrix."""
        targets = [f for f in polynomials if f]
        if not (targets and len(self)):
            return list(polynomials)
        marked = (
            _with_marks(self.ring, targets) if continues_in_kernel(self.ring.base_ring()) else None
        )
        if marked is None:
            division = Division(self.ring)
            find = first_divisor([division.element(g) for g in self.polynomials(settings)])
            return [division.reduce(f, find) for f in polynomials]
        job = _job(self.ring, settings, task=Task.NORMAL_FORMS, targets=len(marked))
        remainders = iter(self.run(job, marked, settings).polynomials(settings))
        return [next(remainders)[0] if f else f for f in polynomials]

    def multiplication_matrix(self, variable: int, settings: Settings) -> Any:
        r"""Return the matrix whose row ``i`` is the variable times ``staircase()[i]``, reduced."""
        standard, x = self.staircase(), self.ring.gen(variable)
        place = {m.exponents()[0]: j for j, m in enumerate(standard)}
        rows = self.normal_forms([x * m for m in standard], settings)
        entries = {(i, place[e]): c for i, f in enumerate(rows) for e, c in f.dict().items()}
        return matrix(self.ring.base_ring(), len(rows), len(rows), entries, sparse=False)

    def extended(self, gens: list[Any], settings: Settings) -> "Basis":
        r"""Return the basis of this ideal and ``gens``. The kernel must have the arithmetic."""
        gens = [f for f in gens if f]
        return self._continued(self.ring, gens, settings) if gens else self

    def in_ring(self, ring: Any, settings: Settings, eliminated: int = 0) -> "Basis":
        r"""Return the basis in ``ring``, which has another order. The rest is as for ``find``."""
        if ring is self.ring and not eliminated:
            return self
        return self._continued(ring, [], settings, eliminated=eliminated)

    def value_of(self, variable: int) -> Any:
        r"""Over a finite field, return the constant that a variable equals, or else ``None``."""
        if (i := self.leads.linear.get(variable)) is None:
            return None
        held = self._elements
        if not isinstance(held, jobs.Answer):
            value = self.ring.gen(variable) - held[i]
            return value.constant_coefficient() if value.is_constant() else None
        _, *tail = held.result.take(i)
        if any(any(exponents) for _, exponents, _, _ in tail):
            return None
        codes = converter_for(self.ring).codes
        assert codes is not None
        return -codes.decode(tail[0][2] if tail else 0)

    def run(self, job: Job, added: list[Any], settings: Settings, ring: Any = None) -> jobs.Answer:
        r"""Carry out ``job`` from this basis and nonzero polynomials, in the order of ``ring``."""
        return jobs.run(self.ring if ring is None else ring, job, self.filler(added), settings)

    def filler(self, added: list[Any]) -> jobs.Filler:
        r"""Return the filler that gives this basis as the known one, and then ``added``."""
        held, order = self._elements, converter_for(self.ring).order

        def fill(problem: _kernel.Problem) -> None:
            if isinstance(held, jobs.Answer):
                problem.mark_known(order, held.result)
            else:
                jobs.adding(self.ring, held)(problem)
                problem.mark_known(order)
            jobs.adding(self.ring, added)(problem)

        return fill

    def _continued(self, ring: Any, gens: list[Any], settings: Settings, **job: Any) -> "Basis":
        if not len(self):
            return Basis.find(ring, gens, settings)
        answer = self.run(_job(ring, settings, **job), gens, settings, ring)
        proved = answer.statistics.proved and self.statistics.proved
        return Basis(ring, answer, replace(answer.statistics, proved=proved))

    def __reduce__(self) -> Any:
        raise TypeError("a basis in the kernel cannot be pickled; pickle its polynomials")


def _job(ring: Any, settings: Settings, **job: Any) -> Job:
    return Job(mode=Mode.PROVABLE if jobs.needs_proof(ring, settings) else Mode.SIGNATURES, **job)


def _with_marks(ring: Any, targets: list[Any]) -> list[Any] | None:
    r"""
    Return each target plus a monomial of its own that is above all their terms.

    The kernel reduces tails, so these marks turn whole polynomials into tails. The result is
    ``None`` if the ring cannot hold the marks.
    """
    top, last = max(f.lm() for f in targets), ring.gens()[-4:]
    base = next(b for b in count(2) if b ** len(last) > len(targets))
    digits = islice(product(range(base), repeat=len(last)), 1, len(targets) + 1)
    zeros = (0,) * (ring.ngens() - len(last))
    try:
        return [f + top * ring.monomial(*zeros, *e) for f, e in zip(targets, digits, strict=True)]
    except OverflowError:
        return None
