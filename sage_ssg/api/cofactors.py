r"""The public functions that tell how the polynomials of an ideal arise from its generators."""

from dataclasses import replace
from typing import Any

from sage.matrix.constructor import matrix

from sage_ssg.api.call import Call, guarded
from sage_ssg.api.modules import ModuleWork
from sage_ssg.api.reading.system import read, read_ideal
from sage_ssg.api.results import basis_sequence, sequence
from sage_ssg.api.typed import exact, exact_with
from sage_ssg.binding._kernel import NoCollection
from sage_ssg.operations import syzygies as relations
from sage_ssg.records import LabelledPolynomial, Signature, SignatureBasis
from sage_ssg.routes import cofactors, signatures
from sage_ssg.routes.rings.presentation import Presentation
from sage_ssg.sage_types import Polynomial, Unchecked


@guarded
def signature_basis(
    I: Unchecked, module_order: str = "schreyer", **options: Unchecked
) -> SignatureBasis:
    r"""
    Return the minimal signature basis of ``I`` with respect to its own generators.

    INPUT:

    - ``I`` -- an ideal or an iterable of polynomials, not in a quotient or Boolean ring
    - ``module_order`` -- ``'schreyer'``, ``'pot'``, ``'top'`` or ``'degree-pot'``
    - ``options`` -- as for :func:`groebner_basis`, but for ``deg_bound``

    OUTPUT: a record with ``elements``, ``syzygy_signatures`` and ``statistics``. An element has a
    ``signature`` and a ``polynomial``. A signature has a ``monomial``, and the ``index`` of a
    generator, counted from 0.

    EXAMPLES:

    Eder's example has one new element, and no reduction to zero::

        sage: from sage_ssg import signature_basis
        sage: R.<x,y,z> = QQ[]
        sage: S = signature_basis([x*y - z^2, y^2 - z^2], 'pot')
        sage: for element in S.elements:
        ....:     print(element.signature, element.polynomial)
        Signature(monomial=1, index=0) x*y - z^2
        Signature(monomial=1, index=1) y^2 - z^2
        Signature(monomial=x, index=1) x*z^2 - y*z^2
        sage: S.syzygy_signatures
        (Signature(monomial=x*y, index=1),)

        sage: signature_basis([x, y], 'lex')
        Traceback (most recent call last):
        ...
        ValueError: the option 'module_order' must be one of ..., not 'lex'
    """
    ring, gens, *_ = read_ideal(exact(I, None))
    keywords = options | {"module_order": module_order}
    with Call("signature_basis", ring, gens, keywords, honours=["module_order"]) as call:
        system = call.system
        if system.relations:
            raise TypeError(f"signatures need a polynomial ring, not {ring}")
        found = signatures.signature_basis(system.ring, system.gens, call.settings)
        if system.maps:
            found = _signature_basis_back(system, found)
        return replace(found, statistics=call.finished(found.statistics))


@guarded
def change_matrix(I: Unchecked, **options: Unchecked) -> tuple[Any, Any]:
    r"""
    Return the reduced Gröbner basis of ``I``, and the matrix that makes it from the generators.

    INPUT:

    - ``I`` -- an ideal or an iterable of polynomials
    - ``options`` -- as for :func:`groebner_basis`, but for ``deg_bound``

    OUTPUT: a pair ``(G, M)`` with ``M * vector(I.gens()) == vector(G)``

    EXAMPLES::

        sage: from sage_ssg import change_matrix
        sage: R.<x,y,z> = QQ[]
        sage: I = R.ideal(x*y - z^2, y^2 - z^2)
        sage: G, M = change_matrix(I); G
        [x*z^2 - y*z^2, x*y - z^2, y^2 - z^2]
        sage: M * vector(I.gens()) == vector(G)
        True

        sage: change_matrix(I, deg_bound=2)
        Traceback (most recent call last):
        ...
        ValueError: change_matrix cannot honour the option 'deg_bound'
    """
    ring, gens, *_ = read_ideal(exact(I, None))
    with Call("change_matrix", ring, gens, options) as call:
        system = call.system
        basis, rows = cofactors.change_matrix(system.ring, system.gens, call.settings)
        needed = [i for i, g in enumerate(basis) if system.is_needed(g)]
        result = basis_sequence(ring, system.back(basis[i] for i in needed))
        zero, places = system.ring.zero(), range(len(system.relations), len(system.gens))
        entries = [system.back(dict(rows[i]).get(j, zero) for j in places) for i in needed]
        return result, matrix(ring, len(result), len(gens), entries or 0)


@guarded
def lift(f: Polynomial, I: Unchecked, **options: Unchecked) -> Any:
    r"""
    Return cofactors that write ``f`` as a combination of the generators of ``I``.

    INPUT:

    - ``f`` -- a polynomial of the ideal, or a vector of the module
    - ``I`` -- an ideal, an iterable of polynomials, or a matrix or list of vectors
    - ``options`` -- as for :func:`groebner_basis`, but for ``deg_bound``

    OUTPUT: a polynomial sequence with one cofactor for each generator, as from ``f.lift(I)``

    EXAMPLES::

        sage: from sage_ssg import lift
        sage: R.<x,y,z> = QQ[]
        sage: I = R.ideal(x*y - z^2, y^2 - z^2)
        sage: lift(x*z^2 - y*z^2, I)
        [y, -x]

        sage: lift(x, I)
        Traceback (most recent call last):
        ...
        ValueError: polynomial is not in the ideal
    """
    I, (f,) = exact_with(I, [f], None)
    given = read(I)
    target = given.vectors([f]) if given.rank else [given.polynomials([f])]
    with ModuleWork("lift", given, options, target) as work, NoCollection():
        ring, rank, rows = work.module
        if (found := cofactors.find(ring, rank, work.others, rows, work.settings)) is None:
            what, where = ("vector", "module") if given.rank else ("polynomial", "ideal")
            raise ValueError(f"{what} is not in the {where}")  # in Sage's words
        return sequence(work.ring, work.entries(found[0], work.count), immutable=False)


@guarded
def syzygies(I: Unchecked, **options: Unchecked) -> Any:
    r"""
    Return a matrix whose rows generate the syzygies of the generators of ``I``.

    If the generators are homogeneous, no row is redundant.

    INPUT:

    - ``I`` -- an ideal, an iterable of polynomials, or a matrix or list of vectors
    - ``options`` -- as for :func:`groebner_basis`, but for ``deg_bound``

    OUTPUT: a matrix with one column for each generator. As with ``I.syzygy_module()``, it is a
    single zero row if there is no syzygy.

    EXAMPLES::

        sage: from sage_ssg import syzygies
        sage: R.<x,y,z> = QQ[]
        sage: I = R.ideal(x*y, y*z, x*z)
        sage: S = syzygies(I)
        sage: S.nrows(), S * vector(I.gens())
        (2, (0, 0))

        sage: syzygies([])
        Traceback (most recent call last):
        ...
        ValueError: there are no generators, so the ring is unknown; pass R.ideal(0)
    """
    with ModuleWork("syzygies", read(exact(I, None)), options) as work, NoCollection():
        rows = relations.syzygies(work.module, work.settings)
        if work.system.relations:
            rows = [row for row in rows if any(work.entries(row, work.count))]
        return work.matrix(rows or [[]], work.count)


def _signature_basis_back(system: Presentation, found: SignatureBasis) -> SignatureBasis:
    def signature_back(signature: Signature) -> Signature:
        return Signature(system.back([signature.monomial])[0], signature.index)

    signatures = [signature_back(element.signature) for element in found.elements]
    polynomials = system.back(element.polynomial for element in found.elements)
    return SignatureBasis(
        tuple(map(LabelledPolynomial, signatures, polynomials)),
        tuple(map(signature_back, found.syzygy_signatures)),
        found.statistics,
    )
