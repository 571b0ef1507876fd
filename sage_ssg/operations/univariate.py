r"""Minimal polynomials of variables modulo an ideal of dimension zero, and its radical."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polydict import ETuple
from sage.rings.rational_field import QQ

from sage_ssg.binding import _kernel
from sage_ssg.binding.coefficients import Codes, has_arithmetic, line_modulo
from sage_ssg.binding.job import MinimalPolynomial
from sage_ssg.lines import is_squarefree, line_over, squarefree_part
from sage_ssg.operations.elimination import eliminate
from sage_ssg.operations.ideal import Ideal
from sage_ssg.routes import dispatch
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.request import Answer
from sage_ssg.routes.staircase import Staircase
from sage_ssg.sage_types import Polynomial, Ring, Scalar, Univariate
from sage_ssg.settings import Settings

# Dense vectors of up to this length are cheap however few terms the basis has.
SMALL_DEGREE = 4096


class Shape(NamedTuple):
    r"""
    The ``minimal_polynomial`` of a variable `t`, and each variable as a polynomial in `t`.

    There are no ``variables`` unless the minimal polynomial has the degree of the ideal.
    """

    minimal_polynomial: Univariate
    variables: Sequence[Univariate]


class Formulas(Sequence[Any]):
    r"""The variables of a shape. They stay in the kernel until they are needed as polynomials."""

    def __init__(self, result: _kernel.Result, line: Ring) -> None:
        self._result, self._line = result, line

    def __len__(self) -> int:
        return len(self._result) - 1

    def __getitem__(self, index: Any) -> Univariate:
        return self._polynomials[index]

    @cached_property
    def _polynomials(self) -> list[Univariate]:
        return [-_tail(self._result, 1 + i, self._line)[0] for i in range(len(self))]

    def at(self, root: Scalar) -> tuple[Scalar, ...]:
        r"""Return their values at an element of their own finite field."""
        codes = Codes(root.parent())
        return tuple(map(codes.decode, self._result.tails_at(codes.encode(root))[1:]))


def check_dimension(leads: Staircase) -> bool:
    r"""Return whether the ideal has a point, or raise Sage's error if it has infinitely many."""
    if (dimension := leads.dimension()) > 0:
        names = [leads.ring.variable_names()[v] for v in leads.independent_set]
        raise ValueError(
            f"The dimension of the ideal is {dimension}, but it should be 0; fix the value of "
            f"{', '.join(names[:8] + ['...'] * (dimension > 8))}, "
            "or find its components with sage_ssg.minimal_primes"
        )
    return dimension == 0


def read_shape(answer: Answer | None) -> Shape:
    r"""Return the polynomials that ``kernel/tasks/univariate.hpp`` describes."""
    assert answer is not None and answer.result is not None
    line = line_modulo(answer.prime) if answer.prime else line_over(answer.ring)
    if not len(answer):
        return Shape(line.one(), [])
    tail, degree = _tail(answer.result, 0, line)
    return Shape(line.gen() ** degree + tail, Formulas(answer.result, line))


def _tail(result: _kernel.Result, i: int, line: Ring) -> tuple[Univariate, int]:
    field, (entries, denominator) = line.base_ring(), result.tail(i)
    decode = ZZ if field is QQ or field.is_prime_field() else Codes(field).decode
    tail = line([*map(decode, reversed(entries))])
    return tail / ZZ(denominator) if field is QQ else tail, len(entries)


def shape(basis: Basis, variable: int, settings: Settings) -> Shape:
    r"""Return the shape of a basis over a finite field, by linear algebra in the quotient."""
    return read_shape(dispatch.answer(basis.request(MinimalPolynomial(variable)), settings))


def separates(basis: Basis, variable: int, settings: Settings) -> bool:
    r"""Return whether a shape has its variables. That needs no ring over the basis's prime."""
    return len(dispatch.answer(basis.request(MinimalPolynomial(variable)), settings) or ()) > 1


def cheap_shape(basis: Basis, variable: int, settings: Settings) -> Shape:
    r"""Return the shape, but leave out the variables if the basis is small beside its degree."""
    if suits_dense_vectors(basis):
        return shape(basis, variable, settings)
    return Shape(eliminant(Ideal(basis.ring, None, settings, basis), variable), [])


def radical(ideal: Ideal) -> Ideal:
    r"""
    Return the radical of an ideal of dimension zero over a perfect field.

    By Seidenberg's lemma, it suffices to add the squarefree part of each variable's minimal
    polynomial. docs/solving.md shows why a look at the ideal modulo a prime can spare most of them.
    """
    ring, variables = ideal.ring, [*reversed(range(ideal.ring.ngens()))]
    if has_images := has_dense_image(ideal):
        if _has_radical_image(ideal):
            return ideal
        polynomials = {v: _in_the_image(ideal, v) for v in variables}
        variables.sort(key=lambda v: (is_squarefree(polynomials[v]), polynomials[v].degree()))
    for v in variables:
        basis, finite = ideal.some_basis(), ring.base_ring().is_finite()
        f = cheap_shape(basis, v, ideal.settings)[0] if finite else eliminant(ideal, v)
        if (part := squarefree_part(f)).degree() < f.degree():
            ideal = ideal.plus([in_ring(part, ring, v)])
        if f.degree() == basis.degree() or (has_images and _has_radical_image(ideal)):
            break
    return ideal


def is_seen_to_be_radical(ideal: Ideal) -> bool:
    r"""Return ``True`` only if an ideal of dimension zero is radical, and mostly then."""
    return _has_radical_image(ideal) if has_dense_image(ideal) else radical(ideal) is ideal


def has_dense_image(ideal: Ideal) -> bool:
    r"""Return whether it has an image that suits dense vectors."""
    return has_arithmetic(ideal.ring.base_ring()) and suits_dense_vectors(ideal.image)


def in_ring(f: Univariate, ring: Ring, variable: int) -> Polynomial:
    r"""Return ``f`` as a polynomial in one of the variables of a ``ring``."""
    count = ring.ngens()
    return ring({ETuple({variable: e} if e else {}, count): c for e, c in f.dict().items()})


def separating_variable(ideal: Ideal) -> int | None:
    r"""Return the last variable whose minimal polynomial has the degree of the image, if any."""
    variables, degree = reversed(range(ideal.ring.ngens())), ideal.image.degree()
    return next((v for v in variables if _in_the_image(ideal, v).degree() == degree), None)


def eliminant(ideal: Ideal, variable: int) -> Univariate:
    r"""Return the minimal polynomial of a variable, by eliminating the others."""
    others = set(range(ideal.ring.ngens())) - {variable}
    (f,) = eliminate(ideal, others).some_basis().polynomials(ideal.settings)
    return line_over(ideal.ring)({e[variable]: c for e, c in f.dict().items()})


def suits_dense_vectors(basis: Basis) -> bool:
    r"""Return whether linear algebra in the quotient is the cheaper way to a minimal polynomial."""
    return bool(basis.leads.size() <= max(SMALL_DEGREE, basis.terms))


def _in_the_image(ideal: Ideal, variable: int) -> Univariate:
    if variable not in (known := ideal.minimal_polynomials):
        known[variable] = shape(ideal.image, variable, ideal.settings).minimal_polynomial
    return known[variable]


def _has_radical_image(ideal: Ideal) -> bool:
    for variable in reversed(range(ideal.ring.ngens()) if ideal.image.degree() > 1 else ()):
        if not is_squarefree(f := _in_the_image(ideal, variable)):
            return False
        if f.degree() == ideal.image.degree():
            break
    return True
