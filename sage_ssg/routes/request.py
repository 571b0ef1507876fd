r"""What a route is asked, and what it answers."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from sage_ssg.binding import _kernel
from sage_ssg.binding._kernel import Order
from sage_ssg.binding.conversion import Row, converter_for, parts_of
from sage_ssg.binding.job import FindBasis, Task
from sage_ssg.binding.kernel_orders import order_of, sorts_as
from sage_ssg.records import Statistics
from sage_ssg.routes import meter
from sage_ssg.sage_types import Polynomial, Ring
from sage_ssg.settings import Progress, Settings

Exponents = tuple[int, ...]
Lead = tuple[int, Exponents]
"""The position of a leading term, and its exponents."""

# Up to so many terms, the kernel's copy of a result is kept beside Sage's polynomials.
_SMALL_RESULT = 2000
# The steps in Python around one call of the kernel.
_SESSION_WORK = 30_000


class Embedded(NamedTuple):
    r"""
    Stands among the rows of a request for the elements of a ``result`` that is in the kernel.

    Each has a copy at each of the ``positions``. If there is a ``name``, the first also has a term
    in that position, the next in the next, and so on. Powers of a ``divisor`` are divided out.
    """

    result: _kernel.Result
    positions: tuple[int, ...] = (0,)
    name: int = 0
    divisor: int = -1


class Request(NamedTuple):
    r"""
    A ``task`` on ``rows`` over ``ring``, in an ``order`` that need not be the ring's.

    - ``known`` -- a reduced basis that comes before the rows: the kernel's, or more rows
    - ``start`` -- the order of that basis. If it is graded, other orders are reached by way of it
    - ``outcome`` -- the order of the answer, if the task leaves only some variables or positions
    - ``over_base`` -- whether the coefficients are known to lie in the base of the ring's field
    - ``prime`` -- if given, the rationals in the rows stand for their images modulo it
    - ``certifier`` -- decides exactly whether a lifted answer is right, where the kernel cannot
    - ``algorithm`` -- the name of the routes to take
    """

    ring: Ring
    order: Order
    rows: Sequence[Row]
    task: Task = FindBasis()
    known: _kernel.Result | Sequence[Row] = ()
    start: Order | None = None
    outcome: Order | None = None
    over_base: bool = False
    prime: int | None = None
    certifier: Callable[["Answer"], bool] | None = None
    algorithm: str = "ssg"

    @property
    def all_rows(self) -> list[Row]:
        r"""The known rows and the others. Only over its own fields does the kernel hold a basis."""
        assert not isinstance(self.known, _kernel.Result)
        return [*self.known, *self.rows]


class Answer:
    r"""
    Elements of a free module over ``ring``, or of the ring itself, that descend in an ``order``.

    The kernel holds them as a ``result`` until Sage's polynomials are asked for. A large result is
    freed then. An answer is never pickled.
    """

    is_lifted = False
    prime: int | None = None
    """If it is set, this is an image: its ring is over the rationals, and it has no polynomials."""

    _terms: int | None = None

    def __init__(
        self,
        ring: Ring,
        order: Order,
        elements: _kernel.Result | list[Any],
        statistics: Statistics,
        leads: list[Lead] | None = None,
    ) -> None:
        r"""Polynomials need their ``leads``, unless the order is the ring's."""
        self.ring, self.order, self.statistics, self._leads = ring, order, statistics, leads
        self.result: _kernel.Result | None = None if isinstance(elements, list) else elements
        self._made: list[Any] | None = elements if isinstance(elements, list) else None

    @property
    def rank(self) -> int:
        r"""That of the free module, which is 1 for the ring."""
        return len(self.order.positions) or 1

    def __len__(self) -> int:
        return len(self.polynomials() if self.result is None else self.result)

    def __bool__(self) -> bool:
        r"""An empty answer is an answer too. Only ``None`` stands for none."""
        return True

    @property
    def in_kernel(self) -> bool:
        r"""Whether Sage's polynomials do not exist yet."""
        return self._made is None

    @property
    def terms(self) -> int:
        r"""About how many terms it has."""
        if self._terms is None:
            if self.result is not None:
                self._terms = self.result.terms()
            else:
                self._terms = sum(
                    f.number_of_terms() for g in self.polynomials() for _, f in parts_of(g)
                )
        return self._terms

    def lead_terms(self) -> list[Lead]:
        r"""Return the leading terms."""
        if self._leads is None:
            if self.result is None:
                self._leads = [(0, tuple(g.lm().exponents()[0])) for g in self.polynomials()]
            else:
                self._leads = [*zip(self.result.lead_positions(), self.result.leads(), strict=True)]
        return self._leads

    def polynomials(self, settings: Settings | None = None) -> list[Polynomial]:
        r"""Return Sage's monic polynomials. In a module, each element is a list of parts."""
        if self._made is None:
            self._made = self.written(settings or Settings(), primitive=False)
            if self.terms > _SMALL_RESULT:
                self.lead_terms()
                self.result = None
        return list(self._made)

    def written(self, settings: Settings, primitive: bool) -> list[Polynomial]:
        r"""Return new polynomials from the kernel's result, which must be there."""
        assert self.result is not None and not self.prime
        converter, is_sorted = converter_for(self.ring), sorts_as(self.order, order_of(self.ring))
        # Polynomials form no cycles, but a million new objects would set off many full collections.
        with session(settings), _kernel.NoCollection():
            made = converter.polynomials(self.ring, self.result, is_sorted, primitive)
        _kernel.raise_if_interrupted()
        return made

    def __reduce__(self) -> Any:
        raise TypeError("a basis in the kernel cannot be pickled; pickle its polynomials")


def if_zero(request: Request) -> Answer | None:
    r"""Return the empty basis if that of no rows is asked for. The kernel takes no empty job."""
    if request.rows or len(request.known) or not isinstance(request.task, FindBasis):
        return None
    statistics = Statistics("kernel: the zero ideal", 0, 0)
    return Answer(request.ring, request.outcome or request.order, [], statistics, [])


def session(settings: Settings, threads: int | None = None) -> _kernel.Session:
    r"""Return the surroundings in which the kernel obeys ``settings``."""
    progress = None if type(settings.progress) is Progress else settings.progress
    if watching := meter.current():
        watching(_SESSION_WORK)
    limit = settings.memory_limit or 0
    return _kernel.Session(threads or settings.threads, limit, progress, watching)
