r"""
Removing the variables that generators define.

A generator *defines* a variable `x` if it is a constant times `x`, plus terms without `x`.
"""

from collections import defaultdict
from collections.abc import Collection
from math import comb
from typing import Any, NamedTuple

from sage_ssg.binding.kernel_orders import reverse_lexicographic
from sage_ssg.orders import total_degree
from sage_ssg.routes import jobs, meter
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.presolve.parts import Part, support
from sage_ssg.sage_types import Polynomial, Ring
from sage_ssg.settings import Settings

# So many linear generators are quicker to solve in the kernel than one by one. So are those that
# leave only one variable, since the limits may keep them from being put into each other.
_MANY_LINEAR = 8
_TERM_WORK, _HIGHEST_DEGREE = 300, 256


class Limits(NamedTuple):
    r"""The factors by which the number of ``terms`` and the greatest ``degree`` may grow."""

    terms: float
    degree: int


GENTLE, BOLD = Limits(1, 1), Limits(8, 8)


class Substitution(NamedTuple):
    r"""
    The ``values`` of some variables of ``ring``, and the other generators.

    Neither has those variables. With the ``definitions``, the ``gens`` generate the same ideal.
    """

    ring: Ring
    values: dict[int, Any]
    gens: list[Polynomial]

    def definitions(self) -> list[Polynomial]:
        r"""Return each variable less its value."""
        return [self.ring.gen(v) - value for v, value in self.values.items()]

    def variables(self) -> list[int]:
        r"""Return those that the generators have, or else the first."""
        return sorted({v for f in self.gens for v in support(f)}) or [0]

    def rest(self) -> Part:
        r"""Return the generators in a ring of their own variables."""
        return Part.on(self.variables(), self.ring, self.gens)


def defined_by(f: Polynomial) -> list[int]:
    r"""Return the variables that ``f`` defines."""
    linear = ((v, f.parent().gen(v)) for v, e in enumerate(f.degrees()) if e == 1)
    return [
        v
        for v, x in linear
        if f.monomial_coefficient(x).is_unit() and f.derivative(x).is_constant()
    ]


def substitute(
    ring: Ring,
    gens: list[Polynomial],
    settings: Settings,
    limits: Limits = GENTLE,
    among: Collection[int] | None = None,
) -> Substitution:
    r"""
    Substitute for the variables ``among`` some, the cheapest first and within the ``limits``.

    EXAMPLES::

        sage: from sage_ssg.routes.presolve.substitution import BOLD, substitute
        sage: from sage_ssg.settings import Settings
        sage: R.<x,y,z> = QQ[]
        sage: gens = [x - 2*y, z - x*y, z^2 + y^3 - 1]
        sage: substitute(R, gens, Settings())[1:]
        ({0: 2*y}, [-2*y^2 + z, y^3 + z^2 - 1])
        sage: substitute(R, gens, Settings(), BOLD)[1:]
        ({0: 2*y, 2: 2*y^2}, [4*y^4 + y^3 - 1])
    """
    wanted = range(ring.ngens()) if among is None else among
    if not any(v in wanted for f in gens for v in defined_by(f)):
        return Substitution(ring, {}, gens)
    linear = [f for f in gens if total_degree(f) == 1]
    if len(linear) >= min(_MANY_LINEAR, max(2, ring.ngens() - 1)) and among is None:
        order = reverse_lexicographic((1,) * ring.ngens())
        echelon = Basis.find(ring, linear, jobs.silent(settings), order=order)
        gens = echelon.polynomials(settings) + [f for f in gens if total_degree(f) != 1]
    rows = _Rows(ring, gens, limits, wanted)
    while rows.take_cheapest():
        pass
    values = {v: ring.gen(v) - rows.rows.pop(i) for i, v in rows.defined.items()}
    return Substitution(ring, values, [f for f in rows.rows.values() if f])


class _Rows:
    r"""Generators, of which some have ``defined`` a variable that the others no longer have."""

    def __init__(
        self, ring: Ring, gens: list[Polynomial], limits: Limits, among: Collection[int]
    ) -> None:
        self._ring, self._among = ring, among
        self.rows: dict[int, Any] = {}
        self.defined: dict[int, int] = {}
        self._degrees: dict[int, dict[int, int]] = {}
        self._users: dict[int, set[int]] = defaultdict(set)
        self._room = limits.terms * sum(f.number_of_terms() for f in gens)
        self._highest = min(
            limits.degree * max(map(total_degree, gens), default=0), _HIGHEST_DEGREE
        )
        self._may_raise = limits.degree > 1
        for i, f in enumerate(gens):
            self._set(i, f)

    def take_cheapest(self) -> bool:
        r"""Take the definitions that cost little more than the cheapest. Return if there is one."""
        choices = sorted(
            (self._growth(i, v), i, v)
            for i, f in self.rows.items()
            if i not in self.defined
            for v in defined_by(f)
            if v in self._among
        )
        changed: set[int] = set()
        for growth, i, v in choices:
            if growth > 2 * choices[0][0]:
                break
            if i not in changed and self._growth(i, v) <= min(growth, self._room):
                changed |= self._users[v]
                self._take(i, v)
        return bool(changed)

    def _growth(self, i: int, v: int) -> float:
        r"""Return about how many terms the other rows would gain."""
        f, x, growth = self.rows[i], self._ring.gen(v), 0
        terms, rise = max(f.number_of_terms() - 1, 1), total_degree(f) - 1
        for j in self._users[v] - {i}:
            g, e = self.rows[j], self._degrees[j][v]
            if rise and not (self._may_raise and total_degree(g) + e * rise <= self._highest):
                return float("inf")
            growth += max(g.derivative(x).number_of_terms(), 1) * (comb(terms + e - 1, e) - 1)
        return growth

    def _take(self, i: int, v: int) -> None:
        x = self._ring.gen(v)
        self.rows[i] = f = self.rows[i] * ~self.rows[i].monomial_coefficient(x)
        self.defined[i] = v
        for j in self._users[v] - {i}:
            self._set(j, self.rows[j].subs({x: x - f}))

    def _set(self, i: int, f: Polynomial) -> None:
        f = self._ring(f)
        if i in self.rows:
            meter.spend(_TERM_WORK * (f.number_of_terms() + 50))
            self._room += self.rows[i].number_of_terms()
            for v in self._degrees[i]:
                self._users[v].remove(i)
        self._room -= f.number_of_terms()
        self.rows[i], self._degrees[i] = f, {v: e for v, e in enumerate(f.degrees()) if e}
        for v in self._degrees[i]:
            self._users[v].add(i)
