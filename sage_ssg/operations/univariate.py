r"""Minimal polynomials of variables modulo an ideal of dimension zero, and its radical."""

from typing import Any, NamedTuple

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from sage_ssg.binding.conversion import converter_for
from sage_ssg.binding.job import Job, Task
from sage_ssg.operations.elimination import eliminate
from sage_ssg.operations.ideal import Ideal
from sage_ssg.routes import jobs
from sage_ssg.routes.basis import Basis
from sage_ssg.settings import Settings

# Dense vectors of up to this length are cheap however few terms the basis has.
_SMALL_DEGREE = 4096


class Shape(NamedTuple):
    r"""
    The ``minimal_polynomial`` of a variable `t`, and each variable as a polynomial in `t`.

    There are no ``variables`` unless the minimal polynomial has the degree of the ideal.
    """

    minimal_polynomial: Any
    variables: list[Any]


def check_dimension(basis: Basis) -> bool:
    r"""Return whether the ideal has a point, or raise Sage's error if it has infinitely many."""
    if (dimension := basis.dimension()) > 0:
        raise ValueError(f"The dimension of the ideal is {dimension}, but it should be 0")
    return dimension == 0


def read_shape(answer: jobs.Answer) -> Shape:
    r"""Return the polynomials of a job that ``kernel/tasks/univariate.hpp`` describes."""
    line, codes = PolynomialRing(answer.ring.base_ring(), "t"), converter_for(answer.ring).codes
    if not len(answer.result):
        return Shape(line.one(), [])
    tails = []
    for i in range(len(answer.result)):
        entries, denominator = answer.result.tail(i)
        if codes is None:
            tails.append(line(entries[::-1]) / denominator)
        else:
            tails.append(
                line(entries[::-1] if codes.is_prime else [*map(codes.decode, entries[::-1])])
            )
    return Shape(line.gen() ** len(entries) + tails[0], [-g for g in tails[1:]])


def shape(basis: Basis, variable: int, settings: Settings) -> Shape:
    r"""Return the shape of a basis over a finite field, by linear algebra in the quotient."""
    return read_shape(basis.run(Job(Task.SHAPE, variable=variable), [], settings))


def cheap_shape(basis: Basis, variable: int, settings: Settings) -> Shape:
    r"""Return the shape, but leave out the variables if the basis is small beside its degree."""
    if basis.degree() <= max(_SMALL_DEGREE, basis.terms):
        return shape(basis, variable, settings)
    ideal = Ideal(basis.ring, basis.polynomials(settings), settings)
    return Shape(_eliminant(ideal, variable), [])


def is_squarefree(f: Any) -> bool:
    r"""Return whether a univariate polynomial over a perfect field has no multiple root."""
    return bool(f.gcd(f.derivative()).degree() == 0)


def radical(ideal: Ideal) -> Ideal:
    r"""
    Return the radical of an ideal of dimension zero over a finite field or the rationals.

    By Seidenberg's lemma, it suffices to add the squarefree part of each variable's minimal
    polynomial. docs/solving.md shows why a look at the ideal modulo a prime can spare that.
    """
    for variable in reversed(range(ideal.ring.ngens())):
        f, variables = cheap_shape(ideal.image, variable, ideal.settings)
        if not is_squarefree(f):
            return _with_squarefree_parts(ideal)
        if variables:
            break
    return ideal


def _with_squarefree_parts(ideal: Ideal) -> Ideal:
    r"""Each part that is added lowers the degree, and so the cost of finding the next."""
    finite = ideal.ring.base_ring().is_finite()
    for variable in reversed(range(ideal.ring.ngens())):
        basis, settings = ideal.some_basis(), ideal.settings
        f = cheap_shape(basis, variable, settings)[0] if finite else _eliminant(ideal, variable)
        if not is_squarefree(f):
            part = f.parent().prod(factor for factor, _ in f.squarefree_decomposition())
            ideal = ideal.plus([part(ideal.ring.gen(variable))])
        if f.degree() == basis.degree():
            break
    return ideal


def _eliminant(ideal: Ideal, variable: int) -> Any:
    r"""Return the minimal polynomial of a variable, by eliminating the others."""
    others = set(range(ideal.ring.ngens())) - {variable}
    (f,) = eliminate(ideal, others) if others else ideal.basis().polynomials(ideal.settings)
    return PolynomialRing(ideal.ring.base_ring(), "t")(
        {e[variable]: c for e, c in f.dict().items()}
    )
