r"""
Methods of polynomials, sequences, schemes and other objects that Sage passes to Singular directly.

Each function takes the object and the arguments of Sage's method, and is asked only under the
default. It returns ``NotImplemented`` to let Sage's method answer, or raise Sage's own error.
"""

from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.multi_polynomial_sequence import PolynomialSequence
from sage.rings.rational_field import QQ
from sage.schemes.projective.projective_space import ProjectiveSpace

from sage_ssg.api import modules
from sage_ssg.api.held import Work
from sage_ssg.api.reading.system import read_ideal
from sage_ssg.binding.coefficients import has_arithmetic
from sage_ssg.operations import colon, multiplicities, reducing, subalgebras
from sage_ssg.operations.components import primes
from sage_ssg.registration.methods import Share, nameless_options, share_of
from sage_ssg.sage_types import Polynomial, Ring, SageIdeal, Unchecked

# With fewer terms, Singular has interreduced them before a matrix is built.
_MANY_TERMS = 2000


def basis_is_groebner(ideal: SageIdeal) -> Any:
    if not (_is_ours(ideal.ring()) and has_arithmetic(ideal.base_ring())):
        return NotImplemented
    with _work("basis_is_groebner", ideal) as work:
        return reducing.is_basis(work.ideal)


def reduced(sequence: Any) -> Any:
    if not (_is_ours(ring := sequence.ring()) and has_arithmetic(ring.base_ring())):
        return NotImplemented
    if sum(f.number_of_terms() for f in sequence) < _MANY_TERMS:
        return NotImplemented
    with _work("reduced", sequence) as work:
        return PolynomialSequence(ring, reducing.interreduced(work.ideal), immutable=True)


def in_subalgebra(f: Polynomial, J: Unchecked) -> Any:
    ring = f.parent()
    if not (_is_ours(ring) and has_arithmetic(ring.base_ring()) and isinstance(J, list | tuple)):
        return NotImplemented
    with _work("in_subalgebra", ring.ideal(0), [f, *ring.ideal(J).gens()]) as work:
        return subalgebras.holds(work.ideal, work.others[1:], work.others[0])


def dual(scheme: Any) -> Any:
    r"""The dual of a hypersurface is the image of its gradient."""
    ideal, field = scheme.defining_ideal(), scheme.base_ring()
    ring, (f, *others) = ideal.ring(), ideal.gens()
    if others or f.degree() < 2 or not (_is_ours(ring) and (field is QQ or field.is_finite())):
        return NotImplemented
    with _work("dual", ideal) as work:
        if ring.ngens() < 2 or not primes.is_prime(work.ideal):
            return NotImplemented
        space = ProjectiveSpace(ring.ngens() - 1, field, "y")
        image = subalgebras.relations(work.ideal, f.gradient(), space.coordinate_ring())
        return space.subscheme(image.basis().generators(work.settings))


def multiplicity(scheme: Any, P: Unchecked) -> Any:
    if not (_is_ours((ideal := scheme.defining_ideal()).ring()) and (point := _on(scheme, P))):
        return NotImplemented
    with _work("multiplicity", ideal) as work:
        return ZZ(multiplicities.multiplicity(work.ideal, point))


def intersection_multiplicity(scheme: Any, X: Unchecked, P: Unchecked) -> Any:
    space, ideal = scheme.ambient_space(), scheme.defining_ideal()
    if not (_is_ours(ideal.ring()) and X.ambient_space() == space):
        return NotImplemented
    if not (point := _on(meet := scheme.intersection(X), P)) or meet.dimension() != 0:
        return NotImplemented
    if scheme.dimension() + X.dimension() != space.dimension():
        return NotImplemented
    with _work("intersection_multiplicity", ideal, X.defining_polynomials()) as work:
        other = work.ideal.with_gens(work.others)
        return QQ(multiplicities.intersection_multiplicity(work.ideal, other, point))  # as Sage


def is_complete_intersection(curve: Any) -> Any:
    r"""Sage counts the given generators, but for zeros and multiples."""
    if not _is_ours((ideal := curve.defining_ideal()).ring()):
        return NotImplemented
    with _work("is_complete_intersection", ideal) as work:
        count = len({f * ~f.lc() for f in work.ideal.gens})
        return count + work.ideal.some_basis().dimension() == work.ring.ngens()


def is_free(arrangement: Any) -> Any:
    r"""A central arrangement is free if its Jacobian ideal has a resolution of at most two maps."""
    if not (arrangement.is_central() and len(arrangement) > 1):
        return NotImplemented
    f = arrangement.defining_polynomial()
    if not (_is_ours(f.parent()) and f.is_homogeneous()):
        return NotImplemented
    return max(i for i, _ in modules.betti(f.gradient(), **nameless_options())) <= 2


def _set_ideal(sandpile: Any) -> Any:
    with _work("ideal", sandpile.unsaturated_ideal()) as work:
        found = work.ideal
        for x in found.ring.gens():
            found = colon.saturation(found, [x])
        sandpile._ideal = work.as_singular_gives(found)


def _is_ours(ring: Ring) -> bool:
    return share_of(ring) is Share.ALL


def _work(name: str, gens: Any, others: Any = ()) -> Work:
    given = read_ideal(gens)
    return Work(name, given, nameless_options(), given.polynomials(others))


def _on(scheme: Any, P: Unchecked) -> list[Any] | None:
    try:
        return list(scheme(list(P)))
    except TypeError:
        return None
