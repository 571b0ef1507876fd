r"""The public functions that compute bases."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from sage.rings.polynomial.multi_polynomial_ring_base import BooleanPolynomialRing_base

from sage_ssg.api import held, modules
from sage_ssg.api.call import Call, check_algorithm, guarded
from sage_ssg.api.options import ORDER_OPTIONS
from sage_ssg.api.reading.elements import list_of, states_its_ring
from sage_ssg.api.reading.system import System, read, read_ideal
from sage_ssg.api.results import basis_sequence
from sage_ssg.api.rings import Kind, kind_of
from sage_ssg.api.typed import exact, exact_with
from sage_ssg.records import Computation
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.boolean import system as boolean
from sage_ssg.sage_types import Polynomial, Ring, SageIdeal, Unchecked
from sage_ssg.textbook import simple


def groebner_basis(I: Unchecked, algorithm: str = "ssg", **options: Unchecked) -> Any:
    r"""
    Return the reduced Gröbner basis of ``I``.

    Unlike the method ``I.groebner_basis('ssg')``, this neither reads nor fills the ideal's cache.

    INPUT:

    - ``I`` -- an ideal or an iterable of polynomials, over an exact field, ``ZZ`` or ``Zmod(N)``;
      or a matrix or list of vectors, whose rows generate a module
    - ``algorithm`` -- ``'ssg'``, or one of the Python algorithms ``'ssg:simple'``,
      ``'ssg:buchberger'``, ``'ssg:gm'``, ``'ssg:f4'``, ``'ssg:f5'`` and ``'ssg:sba'``
    - ``options`` -- ``deg_bound``, ``prot``, ``proof``, ``threads``, ``seed`` and
      ``memory_limit``, as in :func:`set_options`; for ``'ssg:sba'`` also ``module_order`` and
      ``rewrite_order``; for a module also ``module_order``, which is ``'top'`` or ``'pot'``;
      over ``Zmod(N)`` also ``strong``

    OUTPUT: an immutable polynomial sequence, monic, by descending leading monomial. For a module
    it is a sequence of vectors.

    EXAMPLES::

        sage: from sage_ssg import groebner_basis
        sage: R.<x,y> = PolynomialRing(GF(7), order='lex')
        sage: groebner_basis([x^2 + y, x*y - 1])
        [x + y^2, y^3 + 1]
        sage: groebner_basis(R.ideal(0)), groebner_basis([x, x + 1], 'ssg:f4')
        ([0], [1])
        sage: list(groebner_basis(matrix([[x, y], [y, x]]), module_order='pot'))
        [(y, x), (x, y), (x^2 - y^2, 0)]

    Over the integers it is the reduced strong basis, and in a local order a standard basis::

        sage: u, v = ZZ['u,v'].gens()
        sage: groebner_basis([2*u + v, 3*u])
        [u + 2*v, 3*v]
        sage: u, v = PolynomialRing(QQ, 'u,v', order='negdegrevlex').gens()
        sage: groebner_basis([u + u^2, v^2 - v^3])
        [u, v^2]

    Errors name their cause::

        sage: groebner_basis([x, y], 'ssg:gm', module_order='pot')
        Traceback (most recent call last):
        ...
        ValueError: ssg:gm cannot honour the option 'module_order'
    """
    return compute(I, algorithm, **options).basis


@guarded
def compute(I: Unchecked, algorithm: str = "ssg", **options: Unchecked) -> Computation:
    r"""
    Return the reduced Gröbner basis of ``I`` together with the statistics of the run.

    INPUT: as for :func:`groebner_basis`

    OUTPUT: a record with ``basis`` and ``statistics``; the latter has ``route``,
    ``elements_added``, ``zero_reductions``, ``proved`` and ``seconds``

    EXAMPLES::

        sage: from sage_ssg import compute
        sage: I = sage.rings.ideal.Cyclic(PolynomialRing(GF(32003), 4, 'x'))
        sage: run = compute(I, 'ssg:simple')
        sage: len(run.basis), run.statistics.elements_added, run.statistics.zero_reductions
        (7, 7, 1)

        sage: compute(I, 'ssg:f6')
        Traceback (most recent call last):
        ...
        NameError: unknown algorithm 'ssg:f6'; choose from ssg, ssg:simple, ...
    """
    return compute_read(check_algorithm(algorithm), read(exact(I, options), kind_of), options)


@guarded
def extend(G: Unchecked, f: Polynomial, algorithm: str = "ssg", **options: Unchecked) -> Any:
    r"""
    Return the reduced Gröbner basis of the ideal that ``G`` and ``f`` generate.

    This is the problem that Galkin's paper solves. A basis that this package has returned is taken
    as it is. Any other ``G`` is tested first, so the result is right even if ``G`` is no basis.

    INPUT:

    - ``G`` -- a Gröbner basis, as an iterable of polynomials or as the generators of an ideal
    - ``f`` -- a polynomial, or an iterable of polynomials
    - ``algorithm``, ``options`` -- as for :func:`groebner_basis`

    OUTPUT: as for :func:`groebner_basis`

    EXAMPLES::

        sage: from sage_ssg import extend, groebner_basis
        sage: R.<x,y,z> = QQ[]
        sage: G = groebner_basis([x*y - z^2])
        sage: extend(G, y^2 - z^2)
        [x*z^2 - y*z^2, x*y - z^2, y^2 - z^2]
        sage: extend(G, [x - 1, y - 4], 'ssg:simple')
        [z^2 - 4, x - 1, y - 4]

        sage: extend(G, polygen(GF(5), 't'))
        Traceback (most recent call last):
        ...
        TypeError: the polynomial must lie in Multivariate Polynomial Ring in x, y, z over ...
    """
    algorithm = check_algorithm(algorithm)
    G, f = exact_with(G, f, options)
    if states_its_ring(G):
        given = read_ideal(G)
        count, gens = len(given.gens), given.gens + given.polynomials(f)
    else:
        given = read_ideal((known := list_of(G)) + list_of(f))
        count, gens = len(known), given.gens
    find = partial(_extended, algorithm, given, count)
    return _compute(algorithm, given.ring, gens, options, find).basis


def compute_read(
    algorithm: str, given: System, options: dict[str, Any], known: Basis | None = None
) -> Computation:
    r"""Return what :func:`compute` does. The basis of the restated system may be ``known``."""
    if given.rank:
        return modules.compute(given, algorithm, options)
    find = None if known is None else lambda _: known
    return _compute(algorithm, given.ring, given.gens, options, find)


def compute_for(ideal: SageIdeal, algorithm: str, options: dict[str, Any]) -> Computation:
    r"""
    Answer the method ``groebner_basis``.

    A basis that another method has left with the ideal serves the first such call. Later calls
    come here only with other arguments, and so ask for a new run.
    """
    algorithm = check_algorithm(algorithm)
    ring, gens, *_ = read_ideal(ideal, kind_of)

    def find(call: Call) -> Basis:
        system, settings = call.system, call.settings
        if system.ring is not ring:
            return Basis.find(system.ring, system.gens, settings, algorithm)
        old = held.look_up(ideal, settings.proof)
        if old and not old.shown and algorithm == "ssg":
            basis = old.basis.in_ring(ring, settings)
        else:
            basis = Basis.find(ring, gens, settings, algorithm)
        basis.polynomials(settings)
        held.keep(ideal, basis, shown=True)
        return basis

    return _compute(algorithm, ring, gens, options, find)


def _extended(algorithm: str, G: System, count: int, call: Call) -> Basis:
    r"""Start from ``G``, whose elements are the first ``count`` polynomials of the call."""
    system, settings = call.system, call.settings
    start, new = system.relations + system.polynomials[:count], system.polynomials[count:]
    if algorithm == "ssg:simple" and count:
        run = simple.extend(system.ring, start, new, settings)
        return Basis.of_polynomials(system.ring, run.basis, run.statistics)
    if algorithm == "ssg" and (known := held.known_basis(G.owner, G.ring, call)) is not None:
        return known.in_ring(G.ring, settings).extended(new, settings)
    if algorithm == "ssg":
        return Basis.find_from(system.ring, start, new, settings)
    return Basis.find(system.ring, system.gens, settings, algorithm)


def _compute(
    algorithm: str,
    ring: Ring,
    gens: list[Polynomial],
    options: dict[str, Any],
    find: Callable[[Call], Basis] | None = None,
) -> Computation:
    r"""Compute the basis of ``gens``. If there is no bound on the degree, ``find`` may do that."""
    field, kind = ring.base_ring(), kind_of(ring)
    is_strong = kind is Kind.STRONG_BASES or bool(options.get("strong") and not field.is_field())
    if is_strong and algorithm != "ssg":
        raise ValueError(f"{algorithm} needs a field, and {field} is not one; use 'ssg'")
    # No other function may start from a standard or a strong basis.
    honours: tuple[str, ...] = ("strong",)
    if is_reduced := kind is Kind.GROEBNER_BASES and not is_strong:
        honours = ("deg_bound", *ORDER_OPTIONS) if algorithm == "ssg:sba" else ("deg_bound",)
        options = options | {"strong": None} if "strong" in options else options
    if algorithm == "ssg" and isinstance(ring, BooleanPolynomialRing_base):
        with Call(algorithm, ring, gens, options, honours, restates=False) as call:
            if call.settings.deg_bound is None:
                elements, statistics = boolean.basis(ring, gens, call.settings)
                return Computation(basis_sequence(ring, elements), call.finished(statistics))
    with Call(algorithm, ring, gens, options, honours) as call:
        system, settings = call.system, call.settings
        if is_strong and system.relations:
            raise ValueError(
                "a strong basis needs a polynomial ring; add the relations to the ideal"
            )
        is_whole = is_reduced and settings.deg_bound is None
        if find and is_whole:
            basis = find(call)
        else:
            basis = Basis.find(system.ring, system.gens, settings, algorithm)
        back = system.basis_back if is_reduced else system.back
        result, statistics = (
            basis_sequence(ring, back(basis.polynomials(settings))),
            basis.statistics,
        )
        if is_whole and system.ring is ring:
            held.keep(result, basis)
        if settings.deg_bound is not None:
            route = f"{statistics.route}; up to degree {settings.deg_bound}"
            statistics = replace(statistics, route=route)
        return Computation(result, call.finished(statistics))
