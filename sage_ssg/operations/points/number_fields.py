r"""The real and complex points of an ideal of dimension zero over a number field."""

from sage.rings.complex_arb import ComplexBallField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ

from sage_ssg.operations.ideal import Ideal
from sage_ssg.operations.points import rational
from sage_ssg.operations.points.coordinates import Coordinate
from sage_ssg.operations.points.splitting import Point
from sage_ssg.operations.points.wishes import Condition, Wish
from sage_ssg.sage_types import Field, Polynomial, Scalar


def embedded_points(ideal: Ideal, generator: Scalar, target: Field, wish: Wish) -> list[Point]:
    r"""
    Return the points in ``target``, where the field's generator is an algebraic number.

    The generator becomes an unknown over the rationals, and its conjugates' points are dropped.
    """
    minimal, names = ideal.ring.base_ring().polynomial(), ideal.ring.variable_names()
    flat = PolynomialRing(QQ, len(names) + 1, ("a" * (1 + max(map(len, names))), *names))
    conjugates = minimal.roots(QQbar, multiplicities=False)

    def flattened(f: Polynomial) -> Polynomial:
        terms = f.dict().items()
        return flat({(k, *m): b for m, c in terms for k, b in enumerate(c.list()) if b})

    def is_own(coordinate: Coordinate) -> bool:
        bits, near = 32, conjugates
        while len(near) > 1:
            balls = ComplexBallField(bits := 2 * bits)
            near = [z for z in near if balls(z).overlaps(balls(coordinate.ball(bits)))]
        return near[0] is own

    own = conjugates[conjugates.index(generator)]
    whole = Ideal(flat, [minimal(flat.gen(0)), *map(flattened, ideal.gens)], ideal.settings)
    conditions = [Condition(flattened(g), signs) for g, signs in wish.conditions]
    wish = wish._replace(conditions=conditions, first_fits=is_own)
    return [point[1:] for point in rational.points(whole, target, wish)]
