r"""The generators of an ideal or of a module, in one checked ring."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from sage.modules.free_module import Module_free_ambient
from sage.modules.free_module_element import FreeModuleElement
from sage.modules.quotient_module import QuotientModule_free_ambient
from sage.rings.ideal import Ideal_generic
from sage.rings.polynomial.multi_polynomial_ideal import MPolynomialIdeal
from sage.structure.element import Matrix, parent

from sage_ssg.api.reading.elements import common_ring, element_of, list_of, states_its_ring
from sage_ssg.api.rings import Kind, check_ring, check_thread, kind_of
from sage_ssg.guards import all_checked
from sage_ssg.sage_types import Polynomial, Ring, Unchecked

Check = Callable[[Any], object]
"""Raises the error for a ring that the call does not serve."""


class System(NamedTuple):
    r"""
    The ``gens`` of an ideal of ``ring``, or if there is a ``rank`` the rows of a module as lists.

    The ``owner`` is the user's ideal or sequence, which may hold a basis.
    """

    ring: Ring
    gens: list[Polynomial]
    rank: int = 0
    owner: Any = None

    def polynomials(self, given: Unchecked) -> list[Polynomial]:
        r"""Read further polynomials of the ring: one, an ideal, or an iterable."""
        return _in_ring(self.ring, list_of(given))

    def vectors(self, given: Iterable[Unchecked]) -> list[list[Polynomial]]:
        r"""Read further vectors of the free module."""
        rows = [*map(_entries, given)]
        if (length := next((len(r) for r in rows if len(r) != self.rank), None)) is not None:
            raise ValueError(f"all vectors must have {self.rank} entries, but one has {length}")
        return [_in_ring(self.ring, row) for row in rows]


def read(given: Unchecked, check: Check = check_ring) -> System:
    r"""Read an ideal or a module, whose ring must pass the ``check``. No module is over ZZ."""
    if isinstance(given, list | tuple | Iterator) and not states_its_ring(given):
        given = list(given)
        if given and isinstance(given[0], FreeModuleElement | list | tuple):
            bases = [v.base_ring().zero() for v in given if isinstance(v, FreeModuleElement)]
            return _module(
                common_ring(bases + [f for v in given for f in _entries(v)]), given, check
            )
    elif isinstance(given, Module_free_ambient):
        _refuse_quotient(given)
        return _module(given.base_ring(), given.gens(), check, given.degree())
    elif isinstance(given, Matrix):
        flat, rank = given.list(), given.ncols()
        rows = [flat[i * rank : (i + 1) * rank] for i in range(given.nrows())]
        return _module(given.base_ring(), rows, check, rank)
    return read_ideal(given, check)


def read_ideal(given: Unchecked, check: Check = check_ring) -> System:
    r"""
    Read an ideal, an iterable of polynomials, or one polynomial.

    EXAMPLES::

        sage: from sage_ssg.api.reading.system import read_ideal
        sage: R.<x,y> = ZZ[]
        sage: read_ideal(f for f in [x*y, 1/2])[:2]
        (Multivariate Polynomial Ring in x, y over Rational Field, [x*y, 1/2])
    """
    if type(given) is MPolynomialIdeal:
        ring, items, owner = given.ring(), Ideal_generic.gens(given), given
    elif states_its_ring(given):
        ring, items, owner = given.ring(), list_of(given), given
    else:
        ring, owner = common_ring(items := list_of(given)), None
    check_thread(ring)
    check(ring)
    return System(ring, _in_ring(ring, items), 0, owner)


def _in_ring(ring: Ring, items: Iterable[Unchecked]) -> list[Polynomial]:
    r"""Even an ideal or a sequence may hold elements of other rings, which Sage did not coerce."""
    return all_checked(ring, [f if parent(f) is ring else element_of(ring, f) for f in items])


def _module(ring: Ring, vectors: Any, check: Check, rank: int | None = None) -> System:
    check_thread(ring)
    (check if kind_of(ring) is Kind.STANDARD_BASES else check_ring)(ring)
    if not (rank := len(vectors[0]) if rank is None else rank):
        raise ValueError("the vectors have no entries; a module needs at least one column")
    return System(ring, System(ring, [], rank).vectors(vectors), rank)


def _entries(vector: Any) -> list[Any]:
    if isinstance(vector, FreeModuleElement):
        _refuse_quotient(vector.parent())
    return list_of(vector)


def _refuse_quotient(module: Any) -> None:
    r"""The entries of a vector there stand for many vectors, and say nothing of the relations."""
    if isinstance(module.ambient_module(), QuotientModule_free_ambient):
        raise TypeError(
            "the vectors lie in a quotient module; give them as vector(v.list()) in its free "
            "module, together with the generators of the quotient's free_relations()"
        )
