r"""A problem over the rationals as plain data, which another process can take up."""

from typing import Any, NamedTuple

from sage_ssg.binding import _kernel
from sage_ssg.binding.conversion import Terms


class Recipe(NamedTuple):
    rows: list[dict[int, int]]
    degrees: list[int]
    job: dict[str, Any]
    polynomials: list[Terms]

    def problem(self, order: _kernel.Order | None = None) -> _kernel.Problem:
        r"""Return the kernel's problem. ``order`` spares making it from the rows."""
        problem = _kernel.Problem(None, order or _kernel.Order(self.rows, self.degrees), **self.job)
        for terms in self.polynomials:
            problem.add(terms)
        return problem
