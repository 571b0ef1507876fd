r"""
Sage's other methods of ideals, as this package answers them.

Each function takes the ideal, the options of the call, and the arguments of Sage's method. It
returns ``NotImplemented`` to let Sage's method answer, which also raises Sage's own errors. It may
do that only if no ``algorithm`` of this package was named.
"""

from collections.abc import Callable
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.multi_polynomial_ideal import MPolynomialIdeal
from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular
from sage.rings.polynomial.multi_polynomial_sequence import PolynomialSequence
from sage.rings.rational_field import QQ
from sage.structure.coerce_dict import MonoDict
from sage.structure.element import parent
from sage.structure.sequence import Sequence

from sage_ssg.api import cofactors, components, held, ideals
from sage_ssg.api.bases import groebner_basis
from sage_ssg.api.call import is_ours
from sage_ssg.api.held import Work
from sage_ssg.api.reading.system import read_ideal
from sage_ssg.api.results import basis_sequence
from sage_ssg.api.rings import Kind, check_ring, is_accepted, kind_of
from sage_ssg.binding.coefficients import has_arithmetic
from sage_ssg.binding.singular_rings import moved
from sage_ssg.operations import colon
from sage_ssg.operations.ideal import Ideal
from sage_ssg.registration.variety import variety
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.extensions.kinds import lifts_from_primes
from sage_ssg.routes.staircase import Staircase
from sage_ssg.sage_types import Field, Polynomial, Ring, SageIdeal, Unchecked

Options = dict[str, Any]

CHANGES_OF_ORDER = ("fglm", "gwalk", "awalk1", "awalk2", "twalk", "fwalk")
"""Sage's algorithms for ``transformed_basis``. All give one basis, so ours may stand in."""

# A matrix has a fixed cost that Singular's division has not. It pays for a polynomial and a basis
# of at least so many terms.
_LONG_POLYNOMIAL, _LONG_BASIS = 64, 2000
# Singular's division needs Sage's polynomials. Making them costs about as much as this many small
# matrices, so that many are used first: then neither choice can cost more than twice the other.
_REDUCTIONS_BEFORE_CONVERTING = 8
# A matrix holds every monomial that a division passes through. For a polynomial of a degree
# beyond so many times that of the basis, these are too many to keep at once.
_FAR_DEGREE = 3
_decompositions = MonoDict()  # by ideal: whether it is proved, and the pairs


def dimension(ideal: SageIdeal, options: Options) -> Any:
    if ideal.ngens() == 1 or _only_sage_has_a_basis(ideal, options):  # Sage needs no new one
        return NotImplemented
    if (leads := _local_leads(ideal, options)) is not None:
        return ZZ(leads.dimension())
    with _work("dimension", ideal, options) as work:
        return ZZ(work.ideal.some_basis().dimension())


def vector_space_dimension(ideal: SageIdeal, options: Options) -> Any:
    if (leads := _local_leads(ideal, options)) is not None:
        return leads.size()
    if _only_sage_has_a_basis(ideal, options):
        return NotImplemented
    with _work("vector_space_dimension", ideal, options) as work:
        return work.ideal.some_basis().degree()


def hilbert_series(ideal: SageIdeal, options: Options, grading: Any = None) -> Any:
    is_grading = isinstance(grading, list | tuple) and all(a in ZZ for a in grading)
    if not (ideal.is_homogeneous() and (grading is None or is_grading)):
        return NotImplemented
    if _only_sage_has_a_basis(ideal, options):
        return NotImplemented
    with _work("hilbert_series", ideal, options) as work:
        return work.ideal.basis().leads.hilbert_series(grading)


def normal_basis(
    ideal: SageIdeal, options: Options, degree: Any = None, algorithm: Unchecked = None
) -> Any:
    def monomials(leads: Staircase) -> list[Polynomial]:
        weights = [x.degree() for x in leads.ring.gens()]
        return leads.monomials(degree, weights if {*weights} != {1} else None)

    if (leads := _local_leads(ideal, options)) is not None:
        return PolynomialSequence(ideal.ring(), monomials(leads), immutable=True)
    with _work("normal_basis", ideal, options) as work:
        found = work.system.back(monomials(work.ideal.basis().leads))
        return PolynomialSequence(work.ring, found, immutable=True)


def reduce(ideal: SageIdeal, options: Options, f: Polynomial) -> Polynomial:
    if parent(f) is not ideal.ring() or not _has_matrices(ideal.base_ring()):
        return NotImplemented
    if _only_sage_has_a_basis(ideal, options):
        return NotImplemented
    if (kept := held.look_up(ideal, options.get("proof"))) and not _takes_a_matrix(f, kept):
        return NotImplemented
    with _work("reduce", ideal, options) as work:
        basis = work.ideal.basis()
        kept = kept or held.Held(basis)
        if not _takes_a_matrix(f, kept):
            return NotImplemented
        kept.reductions += 1
        return basis.normal_forms([f], work.ideal.settings)[0]


def elimination_ideal(
    ideal: SageIdeal, options: Options, variables: Any, algorithm: Unchecked = None
) -> SageIdeal:
    listed = variables if isinstance(variables, list | tuple) else [variables]
    if algorithm is None and not (listed and all(x in ideal.ring().gens() for x in listed)):
        return NotImplemented
    with _work("elimination_ideal", ideal, options) as work:
        return work.as_singular_gives(ideals.free_part(work, listed))


def saturation(ideal: SageIdeal, options: Options, other: Any) -> Any:
    if not (parent(other) is ideal.ring() or _share_a_ring(ideal, other)):
        return NotImplemented
    with _work("saturation", ideal, options, other) as work:
        found, exponent = colon.saturation_with_exponent(work.ideal, work.others)
        return work.as_singular_gives(found), ZZ(exponent)


def quotient(ideal: SageIdeal, options: Options, J: Unchecked) -> SageIdeal:
    if not _share_a_ring(ideal, J):
        return NotImplemented
    with _work("quotient", ideal, options, J) as work:
        return work.as_singular_gives(colon.colon(work.ideal, work.others))


def intersection(ideal: SageIdeal, options: Options, *others: Polynomial) -> SageIdeal:
    if not (others and all(_share_a_ring(ideal, other) for other in others)):
        return NotImplemented
    for second in others:
        with _work("intersection", ideal, options, second) as work:
            known = held.known_basis(second, work.ring, work)
            other = Ideal(work.ideal.ring, work.others, work.settings, known)
            ideal = work.as_singular_gives(colon.intersection(work.ideal, other))
    return ideal


def radical(ideal: SageIdeal, options: Options) -> SageIdeal:
    if not components.has_components(ideal.base_ring()):
        return NotImplemented
    return components.radical(ideal, **options)


def minimal_associated_primes(ideal: SageIdeal, options: Options) -> SageIdeal:
    if not components.has_components(ideal.base_ring()):
        return NotImplemented
    return components.minimal_primes(ideal, **options) or [ideal.ring().ideal(1)]  # as Singular


def complete_primary_decomposition(
    ideal: SageIdeal, options: Options, algorithm: Unchecked = None
) -> Any:
    if algorithm is None and not components.has_components(ideal.base_ring()):
        return NotImplemented
    proof = held.wants_proof(options.get("proof"))
    if ideal not in _decompositions or _decompositions[ideal][0] < proof:
        _decompositions[ideal] = proof, components.primary_decomposition(ideal, **options)
    pairs = _decompositions[ideal][1]
    return Sequence(pairs) if pairs else []


def primary_decomposition(
    ideal: SageIdeal, options: Options, algorithm: Unchecked = None
) -> SageIdeal:
    pairs = complete_primary_decomposition(ideal, options, algorithm)
    return pairs if pairs is NotImplemented else [primary for primary, _ in pairs]


def associated_primes(ideal: SageIdeal, options: Options, algorithm: Unchecked = None) -> SageIdeal:
    pairs = complete_primary_decomposition(ideal, options, algorithm)
    return pairs if pairs is NotImplemented else [prime for _, prime in pairs]


def is_prime(ideal: SageIdeal, options: Options, algorithm: Unchecked = None) -> Any:
    if algorithm is None and not components.has_components(ideal.base_ring()):
        return NotImplemented
    return components.is_prime(ideal, **options)


def syzygy_module(ideal: SageIdeal, options: Options) -> Any:
    return cofactors.syzygies(ideal, **options)


def transformed_basis(
    ideal: SageIdeal, options: Options, algorithm: Unchecked = "gwalk", other_ring: Ring = None
) -> Any:
    ring = ideal.ring()
    is_walk = algorithm in CHANGES_OF_ORDER[1:]  # these ignore the other ring, and return to this
    target = ring.change_ring(order="lex") if is_walk or other_ring is None else other_ring
    if is_ours(algorithm):
        check_ring(target)
    elif not (
        is_accepted(target)
        and kind_of(target) is Kind.GROEBNER_BASES
        and _differ_in_order_alone(ring, target)
    ):
        return NotImplemented
    with _work("transformed_basis", ideal, options) as work:
        if work.system.ring is not ring or not _differ_in_order_alone(ring, target):
            gens = target.ideal([target(f) for f in ideal.gens()])
            return groebner_basis(gens, "ssg", **options | {"deg_bound": None})
        basis = _basis_if_given(work.ideal)
        if algorithm == "fglm" and basis.dimension() != 0:
            return NotImplemented
        found = basis.in_ring(target, work.ideal.settings).polynomials(work.ideal.settings)
    if ring.base_ring() is QQ and not is_ours(algorithm):  # as Singular leaves them
        found = [g * g.denominator() for g in found]
    if is_walk:
        return basis_sequence(ring, sorted(moved(found, ring), reverse=True))
    return basis_sequence(target, found)


ANSWERS: tuple[Callable[..., Any], ...] = (
    dimension,
    vector_space_dimension,
    hilbert_series,
    normal_basis,
    elimination_ideal,
    saturation,
    quotient,
    intersection,
    radical,
    minimal_associated_primes,
    complete_primary_decomposition,
    primary_decomposition,
    associated_primes,
    is_prime,
    syzygy_module,
    transformed_basis,
    variety,
)


FROM_LEADS = (dimension, vector_space_dimension, normal_basis)


def _work(name: str, ideal: SageIdeal, options: Options, others: Polynomial = None) -> Work:
    given = read_ideal(ideal)
    return Work(name, given, options, () if others is None else given.polynomials(others))


def _local_leads(ideal: SageIdeal, options: Options) -> Staircase | None:
    r"""In a local order, the ideal keeps its basis in Sage's cache alone."""
    if kind_of(ideal.ring()) is not Kind.STANDARD_BASES:
        return None
    is_cached = ideal.groebner_basis.is_in_cache()
    basis = (
        ideal.groebner_basis() if is_cached else ideal.groebner_basis("ssg", deg_bound=0, **options)
    )
    return Staircase(ideal.ring(), [tuple(g.lm().exponents()[0]) for g in basis if g])


def has_long_basis(ideal: SageIdeal) -> bool:
    r"""Return whether the ideal holds a basis by which the kernel may reduce."""
    kept = held.look_up(ideal, proof=False)
    return kept is not None and kept.basis.terms >= _LONG_BASIS


def _only_sage_has_a_basis(ideal: SageIdeal, options: Options) -> bool:
    return ideal.groebner_basis.is_in_cache() and not held.look_up(ideal, options.get("proof"))


def _has_matrices(field: Field) -> bool:
    return has_arithmetic(field) or lifts_from_primes(field)


def _takes_a_matrix(f: Polynomial, kept: held.Held) -> bool:
    r"""Return whether the kernel will reduce ``f`` at less cost than Sage."""
    basis = kept.basis
    if basis.terms < _LONG_BASIS:
        return False
    is_early = basis.in_kernel and kept.reductions < _REDUCTIONS_BEFORE_CONVERTING
    is_singulars = isinstance(basis.ring, MPolynomialRing_libsingular)
    if is_singulars and not is_early and f.number_of_terms() < _LONG_POLYNOMIAL:
        return False
    return bool(f.degree(std_grading=True) <= _FAR_DEGREE * max(map(sum, basis.leads.exponents)))


def _share_a_ring(ideal: SageIdeal, other: Any) -> bool:
    return isinstance(other, MPolynomialIdeal) and other.ring() is ideal.ring()


def _differ_in_order_alone(ring: Ring, other: Any) -> bool:
    same_names = other.variable_names() == ring.variable_names()
    return type(other) is type(ring) and other.base_ring() is ring.base_ring() and same_names


def _basis_if_given(ideal: Ideal) -> Basis:
    r"""Return the basis of an ideal whose generators are likely to be one already."""
    if ideal.known is None:
        ideal.known = Basis.find_from(ideal.ring, ideal.gens, [], ideal.settings)
    return ideal.some_basis()
