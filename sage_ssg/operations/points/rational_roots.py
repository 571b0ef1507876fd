r"""The rational roots of a squarefree polynomial over the integers."""

from typing import Any

from sage.rings.integer_ring import ZZ

from sage_ssg.binding.coefficients import line_modulo
from sage_ssg.lines import is_squarefree
from sage_ssg.operations.points.finite import roots_in
from sage_ssg.routes.modular.moduli import working_primes
from sage_ssg.sage_types import Scalar, Univariate


def rational_roots(f: Univariate) -> list[Scalar]:
    r"""
    Return the rational roots, by Hensel's lemma.

    Modulo a prime that keeps the degree and leaves ``f`` squarefree, each is the one lift of a
    root. Times the leading coefficient it is an integer, which a high enough power determines.

    EXAMPLES::

        sage: from sage_ssg.operations.points.rational_roots import rational_roots
        sage: t = polygen(ZZ)
        sage: sorted(rational_roots((3*t - 2^70) * (t^2 - 2) * t))
        [0, 1180591620717411303424/3]
    """
    lead, derivative = f.leading_coefficient(), f.derivative()
    if f.degree() == 1:
        return [-f[0] / lead]
    for p in working_primes():
        image = line_modulo(p)(f)
        if lead % p and is_squarefree(image):
            break
    lifts = (_lifted(f, derivative, ZZ(t), ZZ(p)) for t in roots_in(image, image.base_ring()))
    return [r for r in lifts if r is not None]


def _lifted(f: Univariate, derivative: Univariate, t: Any, modulus: Univariate) -> Any:
    r"""Return the rational root that is ``t`` modulo a prime, or ``None``."""
    lead = f.leading_coefficient()
    bound = 2 * (abs(lead) + max(map(abs, f)))
    while modulus <= bound:
        # Most rational roots are short, and show long before Cauchy's bound is reached.
        if (r := short_fraction(t, modulus)) is not None and _is_root(f, r):
            return r
        inverse, modulus = _value(derivative, t, modulus).inverse_mod(modulus), modulus**2
        t = (t - _value(f, t, modulus) * inverse) % modulus
    r = ((t * lead + modulus // 2) % modulus - modulus // 2) / lead
    return r if _is_root(f, r) else None


def short_fraction(residue: Any, modulus: Univariate) -> Scalar:
    r"""Return the fraction with this residue whose parts are below the root of the modulus."""
    try:
        return residue.rational_reconstruction(modulus)
    except ArithmeticError:
        return None


def _is_root(f: Univariate, r: Any) -> bool:
    divide = r.denominator().divides(f.leading_coefficient()) and r.numerator().divides(f[0])
    return bool(divide and not f(r))


def _value(f: Univariate, t: Any, modulus: Univariate) -> Any:
    value = ZZ.zero()
    for c in reversed(f.list()):
        value = (value * t + c) % modulus
    return value
