r"""What the public functions do with a submodule of a free module, and ``betti``."""

from collections.abc import Collection, Iterable
from functools import lru_cache
from typing import Any

from sage.matrix.matrix_space import MatrixSpace
from sage.modules.free_module import FreeModule
from sage.modules.free_module_element import FreeModuleElement
from sage.structure.sequence import Sequence

from sage_ssg.api.call import Call, guarded
from sage_ssg.api.reading.elements import list_of
from sage_ssg.api.reading.system import System, read
from sage_ssg.api.rings import check_field
from sage_ssg.api.typed import exact
from sage_ssg.binding._kernel import NoCollection
from sage_ssg.binding.numerators import Parts
from sage_ssg.operations import betti as betti_numbers
from sage_ssg.operations.module import Graded, Module
from sage_ssg.records import BettiTable, Computation
from sage_ssg.sage_types import Polynomial, Unchecked

_matrix_space = lru_cache(maxsize=16)(MatrixSpace)  # finding one costs as much as a small basis


class ModuleWork(Call):
    r"""
    An operation on a ``given`` module or ideal; use it in a ``with`` statement.

    It has the user's ``ring``, and the ``module`` and ``others`` as its ``system`` restates them.
    The module has the user's ``count`` rows first, and then any relations of the ring.

    Rows are many small lists without cycles, which would set off searches of Sage's whole heap. So
    the statement also enters ``NoCollection()``.
    """

    def __init__(
        self,
        name: str,
        given: System,
        options: dict[str, Any],
        others: Iterable[list[Any]] = (),
        honours: Collection[str] = (),
    ) -> None:
        self.ring, self.count, rank = given.ring, len(given.gens), given.rank or 1
        rows = [*(given.gens if given.rank else ([f] for f in given.gens)), *others]
        super().__init__(name, self.ring, [f for row in rows for f in row if f], options, honours)
        restated = iter(self.system.polynomials)
        parts = [[(i, next(restated)) for i, f in enumerate(row) if f] for row in rows]
        relations = [[(i, r)] for r in self.system.relations for i in range(rank)]
        self.module = Module(self.system.ring, rank, parts[: self.count] + relations)
        self.others = parts[self.count :]

    def entries(self, row: Parts, length: int) -> list[Polynomial]:
        r"""Return the first entries of a restated row, in the user's ring."""
        return self._dense([row], length)

    def _dense(
        self, rows: list[Parts], length: int, across: int = 0, down: int = 1
    ) -> list[Polynomial]:
        r"""Entry ``i`` of row ``k`` goes to the place ``k * across + i * down``."""
        dense, is_restated = [self.ring.zero()] * (length * len(rows)), bool(self.system.maps)
        for k, row in enumerate(rows):
            for i, f in row:
                if i < length:
                    dense[k * across + i * down] = self.system.back([f])[0] if is_restated else f
        return dense

    def vectors(self, rows: list[Parts]) -> list[Polynomial]:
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


def compute(M: System, algorithm: str, options: dict[str, Any]) -> Computation:
    r"""Return the reduced basis of a module, as a sequence of vectors."""
    with (
        ModuleWork(algorithm, M, _with_order(options), honours=["module_order"]) as work,
        NoCollection(),
    ):
        basis = work.module.basis(work.settings, algorithm)
        elements = zip(basis.polynomials(work.settings), basis.lead_terms(), strict=True)
        rows = [row for row, (i, _) in elements if work.system.is_needed(dict(row)[i])]
        free = FreeModule(work.ring, work.module.rank)
        found = Sequence(work.vectors(rows), universe=free, check=False, immutable=True)
        return Computation(found, work.finished(basis.statistics))


def normal_forms(vectors: Any, M: System, options: dict[str, Any]) -> list[Polynomial]:
    r"""Return the remainders of ``vectors`` modulo the reduced basis of a module."""
    rows = M.vectors([vectors] if isinstance(vectors, FreeModuleElement) else list_of(vectors))
    with (
        ModuleWork("normal_forms", M, _with_order(options), rows, ["module_order"]) as work,
        NoCollection(),
    ):
        basis = work.module.basis(work.settings)
        return work.vectors(basis.normal_forms(work.others, work.settings))


@guarded
def betti(M: Unchecked, **options: Unchecked) -> BettiTable:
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
    with ModuleWork("betti", read(exact(M, options)), options) as work, NoCollection():
        return BettiTable(betti_numbers.betti(work.graded(), work.settings))


def _with_order(options: dict[str, Any]) -> dict[str, Any]:
    if (order := options.get("module_order") or "top") not in ("top", "pot"):
        raise ValueError(f"for a module, 'module_order' must be 'top' or 'pot', not {order!r}")
    return options | {"module_order": order}
