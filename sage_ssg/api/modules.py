r"""What the public functions do with a submodule of a free module, and ``betti``."""

import gc
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, Self

from sage.matrix.matrix_space import MatrixSpace
from sage.modules.free_module import FreeModule, Module_free_ambient
from sage.modules.free_module_element import FreeModuleElement
from sage.structure.element import Matrix
from sage.structure.sequence import Sequence

from sage_ssg.api.call import Call
from sage_ssg.api.inputs import element_of, list_of, read_system
from sage_ssg.api.rings import check_field, check_ring
from sage_ssg.binding.numerators import Parts
from sage_ssg.operations import betti as betti_numbers
from sage_ssg.operations.module import Graded, Module
from sage_ssg.records import BettiTable, Computation

_matrix_space = lru_cache(maxsize=16)(MatrixSpace)  # finding one costs as much as a small basis


def listed(given: Any) -> Any:
    r"""Return ``given`` in a form that can be looked at twice."""
    return list(given) if isinstance(given, Iterator) else given


def is_module(given: Any) -> bool:
    r"""Return whether ``given``, which is no iterator, stands for a module and not for an ideal."""
    if isinstance(given, list | tuple):
        return bool(given) and isinstance(given[0], FreeModuleElement | list | tuple)
    return isinstance(given, Matrix | Module_free_ambient)


class ModuleWork(Call):
    r"""
    An operation on a module or an ideal ``M``; use it in a ``with`` statement.

    It has the user's ``ring``, and the ``module`` and ``others`` as its ``system`` restates them.
    The module has the user's ``count`` rows first, and then any relations of the ring.
    """

    def __init__(
        self, name: str, M: Any, options: dict[str, Any], others: Any = (), honours: Any = ()
    ) -> None:
        self.ring, rank, rows = _read(M)
        self.count, rows = len(rows), rows + [_entries(self.ring, rank, v) for v in others]
        super().__init__(name, self.ring, [f for row in rows for f in row if f], options, honours)
        restated = iter(self.system.polynomials)
        parts = [[(i, next(restated)) for i, f in enumerate(row) if f] for row in rows]
        relations = [[(i, r)] for r in self.system.relations for i in range(rank)]
        self.module = Module(self.system.ring, rank, parts[: self.count] + relations)
        self.others = parts[self.count :]

    def __enter__(self) -> Self:
        # Rows are many small lists without cycles, which would set off searches of Sage's heap.
        self._was_collecting = gc.isenabled()
        gc.disable()
        return super().__enter__()

    def __exit__(self, *error: object) -> None:
        if self._was_collecting:
            gc.enable()
        super().__exit__()

    def entries(self, row: Parts, length: int) -> list[Any]:
        r"""Return the first entries of a restated row, in the user's ring."""
        return self._dense([row], length)

    def _dense(self, rows: list[Parts], length: int, across: int = 0, down: int = 1) -> list[Any]:
        r"""Entry ``i`` of row ``k`` goes to the place ``k * across + i * down``."""
        dense, is_restated = [self.ring.zero()] * (length * len(rows)), bool(self.system.maps)
        for k, row in enumerate(rows):
            for i, f in row:
                if i < length:
                    dense[k * across + i * down] = self.system.back([f])[0] if is_restated else f
        return dense

    def vectors(self, rows: list[Parts]) -> list[Any]:
        r"""Return restated rows as immutable vectors over the user's ring."""
        free = FreeModule(self.ring, self.module.rank)
        made = [free(self.entries(row, free.rank()), coerce=False, check=False) for row in rows]
        for vector in made:
            vector.set_immutable()
        return made

    def matrix(self, rows: list[Parts], length: int, as_columns: bool = False) -> Any:
        r"""Return restated rows as a matrix over the user's ring."""
        if as_columns:
            shape, entries = (length, len(rows)), self._dense(rows, length, 1, len(rows))
        else:
            shape, entries = (len(rows), length), self._dense(rows, length, length)
        space = _matrix_space(self.ring, *shape)
        return space.element_class(space, entries, copy=False, coerce=False)

    def graded(self, *grading: Any) -> Graded:
        r"""Return the module with a grading, or raise the error that says why it has none."""
        check_field(self.ring)
        if self.system.relations:
            raise TypeError(
                f"resolutions need a polynomial ring, not {self.ring}; "
                "add its relations to the ideal in the cover ring"
            )
        if (graded := self.module.graded(*grading)) is None:
            raise ValueError(
                "the generators are not homogeneous; homogenize them, give the variables weights "
                "by the order wdegrevlex, or use free_resolution()"
            )
        return graded


def compute(M: Any, algorithm: str, options: dict[str, Any]) -> Computation:
    r"""Return the reduced basis of a module, as a sequence of vectors."""
    with ModuleWork(algorithm, M, _with_order(options), honours=["module_order"]) as work:
        basis = work.module.basis(work.settings, algorithm)
        elements = zip(basis.polynomials(work.settings), basis.lead_terms(), strict=True)
        rows = [row for row, (i, _) in elements if work.system.is_needed(dict(row)[i])]
        free = FreeModule(work.ring, work.module.rank)
        found = Sequence(work.vectors(rows), universe=free, check=False, immutable=True)
        return Computation(found, work.finished(basis.statistics))


def normal_forms(vectors: Any, M: Any, options: dict[str, Any]) -> list[Any]:
    r"""Return the remainders of ``vectors`` modulo the reduced basis of a module."""
    vectors = [vectors] if isinstance(vectors, FreeModuleElement) else vectors
    with ModuleWork("normal_forms", M, _with_order(options), vectors, ["module_order"]) as work:
        basis = work.module.basis(work.settings)
        return work.vectors(basis.normal_forms(work.others, work.settings))


def betti(M: Any, **options: Any) -> BettiTable:
    r"""
    Return the graded Betti numbers of the quotient by ``M``.

    The number for `(i, j)` counts the generators of degree `j` in step `i` of a minimal free
    resolution. Mostly it is found without that resolution.

    INPUT:

    - ``M`` -- a homogeneous ideal, an iterable of polynomials, or a matrix or list of vectors
    - ``options`` -- as for :func:`groebner_basis`, but for ``deg_bound``

    OUTPUT: a mapping without the zeros. It prints with `i` as the column and `j - i` as the row.

    EXAMPLES::

        sage: from sage_ssg import betti
        sage: R.<a,b,c,d> = QQ[]
        sage: table = betti(matrix([[a, b, c], [b, c, d]]).minors(2)); table
               0 1 2
        total: 1 3 2
            0: 1 . .
            1: . 3 2
        sage: table[2, 3]
        2

        sage: betti([a - 1])
        Traceback (most recent call last):
        ...
        ValueError: the generators are not homogeneous; ...
    """
    with ModuleWork("betti", listed(M), options) as work:
        return BettiTable(betti_numbers.betti(work.graded(), work.settings))


def _with_order(options: dict[str, Any]) -> dict[str, Any]:
    if (order := options.get("module_order") or "top") not in ("top", "pot"):
        raise ValueError(f"for a module, 'module_order' must be 'top' or 'pot', not {order!r}")
    return options | {"module_order": order}


def _read(M: Any) -> tuple[Any, int, list[list[Any]]]:
    r"""Return the checked ring, the rank and the entries of each row."""
    if not is_module(M):
        ring, gens = read_system(M)
        return ring, 1, [[f] for f in gens]
    if isinstance(M, Matrix | Module_free_ambient):
        M = M if isinstance(M, Matrix) else M.matrix()
        ring, rank, flat = M.base_ring(), M.ncols(), M.list()
        check_ring(ring)
        rows = [flat[i * rank : (i + 1) * rank] for i in range(M.nrows())]
    else:
        rank, bases = len(M[0]), [v.base_ring().zero() for v in M if hasattr(v, "base_ring")]
        ring = read_system(bases + [f for v in M for f in list_of(v)])[0]
        rows = [_entries(ring, rank, v) for v in M]
    if not rank:
        raise ValueError("the vectors have no entries; a module needs at least one column")
    return ring, rank, rows


def _entries(ring: Any, rank: int, vector: Any) -> list[Any]:
    if len(entries := list_of(vector)) != rank:
        raise ValueError(f"all vectors must have {rank} entries, but one has {len(entries)}")
    return [element_of(ring, f) for f in entries]
