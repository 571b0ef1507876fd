r"""Minimal polynomials of variables modulo an ideal of dimension zero, and its radical."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polydict import ETuple
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.polynomial.polynomial_zmod_flint import Polynomial_zmod_flint
from sage.rings.rational_field import QQ

from sage_ssg.binding import _kernel
from sage_ssg.binding.coefficients import Codes, has_arithmetic, line_modulo
from sage_ssg.binding.job import MinimalPolynomial
from sage_ssg.operations.elimination import eliminate
from sage_ssg.operations.ideal import Ideal
from sage_ssg.routes import dispatch
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.images import Image
from sage_ssg.routes.request import Request
from sage_ssg.routes.staircase import Staircase
from sage_ssg.settings import Settings

# Dense vectors of up to this length are cheap however few terms the basis has.
_SMALL_DEGREE = 4096


class Shape(NamedTuple):
    r"""
    The ``minimal_polynomial`` of a variable `t`, and each variable as a polynomial in `t`.

    There are no ``variables`` unless the minimal polynomial has the degree of the ideal.
    """

    minimal_polynomial: Any
    variables: Sequence[Any]


class Formulas(Sequence[Any]):
    r"""The variables of a shape. They stay in the kernel until they are needed as polynomials."""

    def __init__(self, result: _kernel.Result, line: Any) -> None:
        self._result, self._line = result, line

    def __len__(self) -> int:
        return len(self._result) - 1

    def __getitem__(self, index: Any) -> Any:
        return self._polynomials[index]

    @cached_property
    def _polynomials(self) -> list[Any]:
        return [-_tail(self._result, 1 + i, self._line)[0] for i in range(len(self))]

    def at(self, root: Any) -> tuple[Any, ...]:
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


def read_shape(result: _kernel.Result, line: Any) -> Shape:
    r"""Return in ``line`` the polynomials that ``kernel/tasks/univariate.hpp`` describes."""
    if not len(result):
        return Shape(line.one(), [])
    tail, degree = _tail(result, 0, line)
    return Shape(line.gen() ** degree + tail, Formulas(result, line))


def _tail(result: _kernel.Result, i: int, line: Any) -> tuple[Any, int]:
    field, (entries, denominator) = line.base_ring(), result.tail(i)
    decode = ZZ if field is QQ or field.is_prime_field() else Codes(field).decode
    tail = line([*map(decode, reversed(entries))])
    return tail / ZZ(denominator) if field is QQ else tail, len(entries)


def answer_shape(request: Request, settings: Settings) -> Shape:
    r"""Return the polynomials that a request for a minimal polynomial gives."""
    answer = dispatch.answer(request, settings)
    assert answer is not None and answer.result is not None
    return read_shape(answer.result, line_over(request.ring))


def shape(basis: Basis | Image, variable: int, settings: Settings) -> Shape:
    r"""Return the shape of a basis over a finite field, by linear algebra in the quotient."""
    task = MinimalPolynomial(variable)
    if isinstance(basis, Image):
        return read_shape(basis.run(task, settings), line_modulo(basis.prime))
    return answer_shape(basis.request(task), settings)


def cheap_shape(basis: Basis, variable: int, settings: Settings) -> Shape:
    r"""Return the shape, but leave out the variables if the basis is small beside its degree."""
    if suits_dense_vectors(basis):
        return shape(basis, variable, settings)
    return Shape(eliminant(Ideal(basis.ring, None, settings, basis), variable), [])


def line_over(ring: Any) -> Any:
    r"""Return the polynomials in `t` with the coefficients of ``ring``."""
    return PolynomialRing(ring.base_ring(), "t")


def gcd(f: Any, g: Any) -> Any:
    r"""Return the univariate gcd. Modulo a prime of one word, an interrupt crashes Sage's own."""
    return f.xgcd(g)[0] if isinstance(f, Polynomial_zmod_flint) and f and g else f.gcd(g)


def factors_of(f: Any) -> list[tuple[Any, int]]:
    r"""Factor a univariate polynomial. An interrupt can crash Sage's way through PARI over QQ."""
    if f.base_ring() is not QQ and f.base_ring() is not ZZ:
        return list(f.factor())
    whole = f.numerator() if f.base_ring() is QQ else f
    return [(f.parent()(g), e) for g, e in whole._factor_ntl() if g.degree() > 0]


def is_squarefree(f: Any) -> bool:
    r"""Return whether a univariate polynomial over a perfect field has no multiple root."""
    return bool(gcd(f, f.derivative()).degree() == 0)


def squarefree_part(f: Any) -> Any:
    r"""
    Return the monic product of the irreducible factors of ``f``, over a perfect field.

    Sage's ``squarefree_decomposition`` needs memory for every multiplicity up to the greatest.

    EXAMPLES::

        sage: from sage_ssg.operations.univariate import squarefree_part
        sage: t = polygen(GF(3))
        sage: squarefree_part(t^9 * (t + 1)^4) == t * (t + 1)
        True
    """
    common, field = gcd(f, f.derivative()), f.base_ring()
    part, p = (f // common).monic(), field.characteristic()
    if not 0 < p <= common.degree():
        return part
    # What the derivative misses are the factors whose multiplicities the characteristic divides.
    power = common // gcd(common, pow(part, common.degree(), common))
    root = f.parent()([c ** (field.order() // p) for c in power.list()[::p]])
    return part * squarefree_part(root) if root.degree() else part


def radical(ideal: Ideal) -> Ideal:
    r"""
    Return the radical of an ideal of dimension zero over a perfect field.

    By Seidenberg's lemma, it suffices to add the squarefree part of each variable's minimal
    polynomial. docs/solving.md shows why a look at the ideal modulo a prime can spare that.
    """
    if not (has_arithmetic(ideal.ring.base_ring()) and suits_dense_vectors(ideal.image)):
        return _with_squarefree_parts(ideal)
    for variable in reversed(range(ideal.ring.ngens()) if ideal.image.leads.size() > 1 else ()):
        f, variables = shape(ideal.image, variable, ideal.settings)
        if not is_squarefree(f):
            return _with_squarefree_parts(ideal)
        if variables:
            break
    return ideal


def eliminant(ideal: Ideal, variable: int) -> Any:
    r"""Return the minimal polynomial of a variable, by eliminating the others."""
    others = set(range(ideal.ring.ngens())) - {variable}
    (f,) = eliminate(ideal, others).some_basis().polynomials(ideal.settings)
    return line_over(ideal.ring)({e[variable]: c for e, c in f.dict().items()})


def suits_dense_vectors(basis: Basis | Image) -> bool:
    r"""Return whether linear algebra in the quotient is the cheaper way to a minimal polynomial."""
    return bool(basis.leads.size() <= max(_SMALL_DEGREE, basis.terms))


def _with_squarefree_parts(ideal: Ideal) -> Ideal:
    r"""Each part that is added lowers the degree, and so the cost of finding the next."""
    ring, finite = ideal.ring, ideal.ring.base_ring().is_finite()
    for variable in reversed(range(ring.ngens())):
        basis, settings = ideal.some_basis(), ideal.settings
        f = cheap_shape(basis, variable, settings)[0] if finite else eliminant(ideal, variable)
        if (part := squarefree_part(f)).degree() < f.degree():
            terms = part.dict().items()
            ideal = ideal.plus(
                [ring({ETuple({variable: e} if e else {}, ring.ngens()): c for e, c in terms})]
            )
        if f.degree() == basis.degree():
            break
    return ideal
