r"""The points of an ideal with parameters, as symbolic formulas with square roots."""

from collections.abc import Iterator
from itertools import product
from typing import Any

from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from sage_ssg.binding.parameters import flattened, with_parameters
from sage_ssg.operations.ideal import Ideal
from sage_ssg.operations.points.splitting import Point
from sage_ssg.operations.points.towers import NoFormula, Tower, towers
from sage_ssg.sage_types import Polynomial, Scalar

# The squares of the primes up to this are taken out of a root.
_TRIAL_BOUND = 2**16

Fraction = list[tuple[Polynomial, int]]
"""Factors in the flat ring with their exponents, which may be negative."""


def points(ideal: Ideal) -> list[Point]:
    r"""
    Return all of them, for general values of the parameters.

    They come by their towers and signs. An interrupt while Sage prints one can end the process.
    """
    try:
        return [p[: ideal.ring.ngens()] for tower in towers(ideal) for p in _of(tower, ideal)]
    except NoFormula:
        raise ValueError(
            "some solutions have no formula in fractions and square roots of the parameters; "
            "sage_ssg.parametrize describes them all by the roots of one polynomial"
        ) from None


def _of(tower: Tower, ideal: Ideal) -> Iterator[Point]:
    r"""The variable of each quadratic step comes to stand for the root of its discriminant."""
    ring = tower.steps[0].parent()
    values, radicands = list(ring.gens()), dict[int, Fraction]()
    roots = Ideal(ring, [], ideal.settings)
    for i, step in enumerate(tower.steps):
        x = ring.gen(v := ring.ngens() - 1 - i)
        c, b = (step.coefficient({x: e})(values) for e in (0, 1))
        value = -c if tower.degree(i) == 1 else b * b / 4 - c
        (values[v],) = roots.basis().normal_forms([value], ideal.settings)
        if tower.degree(i) == 2:
            outside, radicands[v] = _square_and_rest(values[v])
            roots = roots.plus([x * x - _joined(radicands[v], ring)])
            value = _joined(outside, ring) * x - b / 2
            (values[v],) = roots.basis().normal_forms([value], ideal.settings)
    coordinates = [_factored(values[-1 - tower.order.index(v)]) for v in range(ring.ngens())]
    parameters = [*map(SR.symbol, ring.base_ring().variable_names())]
    for signs in product((-1, 1), repeat=len(radicands)):
        leaves = [SR.zero()] * ring.ngens() + parameters
        for sign, (v, radicand) in zip(signs, radicands.items(), strict=True):
            leaves[v] = sign * _expression(radicand, leaves) ** QQ((1, 2))
        yield tuple(_expression(fraction, leaves) for fraction in coordinates)


def _factored(f: Polynomial) -> Fraction:
    r"""The first factor is a constant. Over the rationals, the others have no fractions."""
    top, below = flattened(f)
    if not top:
        return [(top, 1)]
    parts = [(g, sign) for g, sign in ((top, 1), (below, -1)) if not g.is_constant()]
    pairs = [(h, sign * e) for g, sign in parts for h, e in g.factor()]
    if top.base_ring() is QQ:
        pairs = [(g / g.content() * g.lc().sign(), e) for g, e in pairs]
    unit = top.lc() / below.lc() / top.base_ring().prod(g.lc() ** e for g, e in pairs)
    found = [(top.parent()(unit), 1), *pairs]
    if _product(found, 1) * below != _product(found, -1) * top:
        raise ArithmeticError(f"Sage gave wrong factors over {top.base_ring()}; please report this")
    return found


def _square_and_rest(f: Polynomial) -> tuple[Fraction, Fraction]:
    (constant, _), *pairs = _factored(f)
    ring, unit = constant.parent(), constant.lc()
    if unit in QQ:
        whole = QQ(unit).numerator() * QQ(unit).denominator()
        rest = whole.squarefree_part(_TRIAL_BOUND)
        root = (whole // rest).isqrt() / QQ(unit).denominator()
    else:
        root, rest = 1, unit
    outside = [(ring(root), 1), *((g, e // 2) for g, e in pairs)]
    return outside, [(ring(rest), 1), *((g, 1) for g, e in pairs if e % 2)]


def _product(fraction: Fraction, sign: int) -> Polynomial:
    r"""Return the numerator, or for the ``sign`` -1 the denominator."""
    return fraction[0][0].parent().prod(g ** (sign * e) for g, e in fraction if sign * e > 0)


def _joined(fraction: Fraction, ring: Any) -> Polynomial:
    (constant, _), *pairs = fraction  # the numerators of the field may hold no fractions
    one = (constant.parent().one(), 1)
    top, below = (with_parameters(_product([one, *pairs], sign), ring) for sign in (1, -1))
    return top * (constant.lc() / below.lc())


def _expression(fraction: Fraction, leaves: list[Any]) -> Any:
    def of_term(m: Any, c: Scalar) -> Any:
        number = SR(QQ(c)) if c in QQ else SR(QQbar(c).radical_expression())
        return number.mul(*(leaves[v] ** e for v, e in m.sparse_iter()))

    sums = ((SR.zero().add(*(of_term(*t) for t in g.dict().items())), e) for g, e in fraction)
    return SR.one().mul(*(total**e for total, e in sums))
