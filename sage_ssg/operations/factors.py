r"""Factors of polynomials: Sage's, and our own modulo the long primes that Sage refuses."""

import random
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, count
from math import prod
from typing import Any

from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.rational_field import QQ

from sage_ssg.binding.coefficients import random_element
from sage_ssg.binding.parameters import flattened, with_parameters
from sage_ssg.lines import factors_of, is_squarefree, line_over
from sage_ssg.operations import colon
from sage_ssg.operations.ideal import Ideal
from sage_ssg.operations.univariate import in_ring
from sage_ssg.orders import degrevlex_ring
from sage_ssg.sage_types import Field, Polynomial, Ring, Univariate

_LONGEST_PRIME = 2**29
# The factors of a fibre are tried in all groups, so the best of a few fibres is taken.
_FIBRES = 4

Series = dict[Any, Any]
"""The terms of one degree in all variables but the first: polynomials in that, by exponents."""


def proper_factors(f: Polynomial, ideal: Ideal) -> list[Polynomial]:
    r"""
    Return monic factors of lower degree, whose product has the zeros of ``f``, lowest first.

    There are none if ``f`` is irreducible. The ``ideal`` gives the settings.

    EXAMPLES::

        sage: from sage_ssg.operations.factors import proper_factors
        sage: from sage_ssg.operations.ideal import Ideal
        sage: from sage_ssg.settings import Settings
        sage: R.<x,y> = GF(2^61 - 1)[]
        sage: proper_factors((x*y + 1) * (x + y^3), Ideal(R, [], Settings()))
        [x*y + 1, y^3 + x]
    """
    if f.degree(std_grading=True) < 2:
        return []
    if f.is_univariate():
        pairs = [(f.parent()(g(f.variable(0))), e) for g, e in factors_of(on_a_line(f))]
    elif f.base_ring().characteristic() > _LONGEST_PRIME:
        pairs = [(g, 1) for g in _in_two(f, Ideal(f.parent(), [f], ideal.settings))]
    else:
        pairs = list(f.factor(proof=False))  # the keyword only switches a refusal off
    if len(pairs) == 1 and pairs[0][1] == 1:
        return []
    if (product := f.parent().prod(g**e for g, e in pairs)) * f.lc() != f * product.lc():
        raise ArithmeticError(f"Sage gave wrong factors over {f.base_ring()}; please report this")
    found = {g * ~g.lc() for g, _ in pairs}
    return sorted(found, key=lambda g: (g.degree(std_grading=True), g.number_of_terms(), str(g)))


def irreducible_factors(f: Univariate, ideal: Ideal) -> list[Univariate]:
    r"""Return the different monic ones, over any field in which Sage can factor."""
    field = f.base_ring()
    if f.degree() < 2:
        return [f.monic()] * (f.degree() == 1)
    if isinstance(field, FractionField_generic) and _has_factors(field.ring().base_ring()):
        # Sage would start Singular's interpreter, and has no way over number fields.
        ring = degrevlex_ring(field, 1)
        waiting, found = [flattened(in_ring(f, ring, 0))[0]], set()
        for g in waiting:
            if factors := proper_factors(g, ideal):
                waiting += factors
            elif g.degrees()[0]:
                found.add(g * g.denominator() if g.base_ring() is QQ else g)
        lifted = (on_a_line(with_parameters(g, ring)).monic() for g in sorted(found))
        return [*dict.fromkeys(lifted)]
    f = f.change_variable_name("ssg_root")  # Sage confuses `t` with a parameter of that name
    try:
        pairs = f.factor()
    except NotImplementedError:
        raise no_roots(field) from None
    if f.parent().prod(g**e for g, e in pairs).monic() != f.monic():
        raise ArithmeticError(f"Sage gave wrong factors over {field}; please report this")
    return [g.monic() for g, _ in pairs]


def no_roots(field: Field) -> ValueError:
    r"""Return the error for a field in which Sage cannot factor."""
    return ValueError(
        f"Sage cannot find the roots of a polynomial in {field}; "
        "groebner_basis in the order lex gives equations that can be solved one after the other"
    )


def _has_factors(numbers: Ring) -> bool:
    return numbers is ZZ or isinstance(numbers, NumberField | FiniteField)


def on_a_line(f: Polynomial) -> Univariate:
    r"""Return a polynomial that has one variable as an element of a univariate ring."""
    return line_over(f.parent())({m.unweighted_degree(): c for m, c in f.dict().items()})


def _in_two(f: Polynomial, principal: Ideal) -> list[Polynomial]:
    r"""Return two factors, or ``f`` alone. The characteristic is far above the degree."""
    ring, source, degree = f.parent(), random.Random(0), f.degree(std_grading=True)
    x, *others = f.variables()
    fibres = []
    for tries in count(1):
        # On a general line, f keeps its degree, and only a repeated factor gives a repeated root.
        line = {
            y: random_element(ring.base_ring(), source) * x
            + random_element(ring.base_ring(), source)
            for y in others
        }
        fibre = on_a_line(f.subs(line))
        if fibre.degree() == degree and is_squarefree(fibre):
            fibres.append(([g for g, _ in factors_of(fibre)], line))
            if len(fibres[-1][0]) == 1 or len(fibres) == _FIBRES:
                break
        elif tries % _FIBRES == 0 and not fibres:
            (part,) = colon.colon(principal, f.gradient()).some_basis().polynomials()
            if part.degree(std_grading=True) < degree:
                return [part, *colon.colon(principal, [part]).some_basis().polynomials()]
    pieces, line = min(fibres, key=lambda fibre: len(fibre[0]))
    groups = [g for size in range(1, len(pieces) // 2 + 1) for g in combinations(pieces, size)]
    by_degree = _by_degree(f.subs({y: y + line[y] for y in others}), x) if groups else {}
    for group in groups:
        if lifted := _by_hensel(by_degree, prod(group)):
            back = {y: y - line[y] for y in others}
            return [ring.sum(c(x) * ring({m: 1}) for m, c in g).subs(back) for g in lifted]
    return [f]


def _by_degree(f: Polynomial, x: Any) -> dict[int, Series]:
    line, v = line_over(f.parent()), f.parent().gens().index(x)
    found: dict[int, Series] = defaultdict(lambda: defaultdict(line.zero))
    for m, c in f.dict().items():
        rest = m.eadd_p(-m[v], v)
        found[sum(rest)][rest] += c * line.gen() ** m[v]
    return found


def _by_hensel(f: dict[int, Series], first: Any) -> list[Iterator[tuple[Any, Any]]] | None:
    r"""Lift a factor of the fibre and its cofactor by Hensel's lemma, if they are polynomials."""
    ((one, fibre),) = f[0].items()
    first = fibre.parent()(first.list())
    second = fibre // first
    _, s, t = first.xgcd(second)
    g: list[Series] = [{one: first}]
    h: list[Series] = [{one: second}]
    for k in range(1, fibre.degree() + 1):
        error = defaultdict(fibre.parent().zero, f[k])
        for i in range(1, k):
            for m, a in g[i].items():
                for n, b in h[k - i].items():
                    error[m.eadd(n)] -= a * b
        for factor, modulus, multiplier in [(g, first, t), (h, second, s)]:
            factor.append({m: c for m, e in error.items() if (c := e * multiplier % modulus)})
            if any(k + c.degree() > modulus.degree() for c in factor[k].values()):
                return None
    return [(term for series in factor for term in series.items()) for factor in (g, h)]
