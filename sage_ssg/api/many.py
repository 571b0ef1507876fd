r"""The public functions that take many systems of one shape."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import suppress
from typing import Any

from sage.rings.finite_rings.finite_field_base import FiniteField

from sage_ssg.api import bases, solving, targets
from sage_ssg.api.call import Call, checked_as_keywords, settings_of
from sage_ssg.api.options import as_they_stand, standing
from sage_ssg.api.question import Question
from sage_ssg.api.reading.equations import read_equations
from sage_ssg.api.reading.system import read
from sage_ssg.api.reading.unknowns import Equations
from sage_ssg.api.rings import Kind, kind_of
from sage_ssg.api.typed import exact
from sage_ssg.binding._kernel import Guard
from sage_ssg.binding.job import FindBasis, MinimalPolynomial, Task
from sage_ssg.binding.kernel_orders import graded, order_of
from sage_ssg.operations import univariate
from sage_ssg.operations.points import finite
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.replays import LANES, Replayer
from sage_ssg.routes.request import Answer, Request
from sage_ssg.sage_types import Field, Ring, Unchecked

# So many groups of systems are read ahead, for each thread and for an executor.
_GROUPS_PER_THREAD, _GROUPS_FOR_AN_EXECUTOR = 4, 32


def groebner_bases(systems: Iterable[Unchecked], **options: Unchecked) -> Iterator[Any]:
    r"""
    Return an iterator with the result of :func:`groebner_basis` for each of the ``systems``.

    Over a finite field, systems that have the same terms share one run's decisions, and are far
    quicker together than alone. Any other system is computed by itself.

    INPUT:

    - ``systems`` -- an iterable of ideals or lists of polynomials, which may be endless
    - ``options`` -- as for :func:`groebner_basis`. With ``prot=True`` a bar counts the systems

    EXAMPLES::

        sage: from sage_ssg import groebner_bases
        sage: R.<x,y> = GF(101)[]
        sage: list(groebner_bases([x^2 - a*y, x*y - 1] for a in range(3)))
        [[1], [x^2 - y, x*y - 1, y^2 - x], [x^2 - 2*y, x*y - 1, y^2 + 50*x]]
    """
    return _Bases(options).each(systems)


def solve_each(
    systems: Iterable[Unchecked], ring: Ring = None, **options: Unchecked
) -> Iterator[list[Any]]:
    r"""
    Return an iterator with the result of :func:`solve` for each of the ``systems``.

    INPUT:

    - ``systems``, ``options`` -- as for :func:`groebner_bases`
    - ``ring`` -- where the coordinates lie, as for :func:`solve`

    EXAMPLES:

    The first guess for which a system has a solution::

        sage: from sage_ssg import solve_each
        sage: R.<x,y> = GF(101)[]
        sage: guesses = ([x^2 + y - a, x*y - 3, x + y^2 - 10] for a in range(101))
        sage: next((a, points) for a, points in enumerate(solve_each(guesses)) if points)
        (4, [{y: 3, x: 1}])
    """
    return _Points(options, ring).each(systems)


class _Bases:
    r"""Reads systems in batches, under the standing options that held when it was made."""

    name = "groebner_bases"

    def __init__(self, keywords: dict[str, Any]) -> None:
        self._standing = as_they_stand()
        self._settings = settings_of(standing() | checked_as_keywords(keywords))
        self._keywords = keywords | {"prot": False, "proof": self._settings.proof}
        self._replayers: dict[tuple[Any, Task], Replayer] = {}

    def each(self, systems: Iterable[Unchecked]) -> Iterator[Any]:
        if isinstance(systems, str) or not isinstance(systems, Iterable):
            raise TypeError(f"expected an iterable of systems, not {type(systems).__name__}")
        return self._results(iter(systems), len(systems) if isinstance(systems, Sized) else None)

    def _results(self, systems: Iterator[Unchecked], total: int | None) -> Iterator[Any]:
        settings, done = self._settings, 0
        groups = (
            _GROUPS_FOR_AN_EXECUTOR if settings.executor else _GROUPS_PER_THREAD * settings.threads
        )
        try:
            for batch in _batches(systems, self._read, groups):
                with Guard(), self._standing:
                    answers = self._answers(batch)
                for system in batch:
                    with Guard(), self._standing:
                        result = self._result(system, answers.pop(0))
                    settings.progress.advance("systems", done := done + 1, total, "done")
                    yield result
        finally:
            settings.progress.close()

    def _read(self, given: Unchecked) -> Any:
        return read(exact(given, self._keywords), kind_of)

    def _answers(self, batch: list[Any]) -> list[Answer | None]:
        classes: dict[tuple[Any, Task], dict[int, Request]] = defaultdict(dict)
        for i, system in enumerate(batch):
            with suppress(TypeError, ValueError):  # the single call will say what is wrong
                if request := self._request(system):
                    classes[request.ring, request.task][i] = request
        self._replayers = {
            key: self._replayers.get(key) or Replayer(self._settings) for key in classes
        }
        found: dict[int, Answer | None] = {}
        for key, requests in classes.items():
            with suppress(MemoryError, OverflowError):  # a single run needs less, or fails in turn
                answers = self._replayers[key].answers([*requests.values()])
                if isinstance(key[1], FindBasis):
                    answers = [None if a is None else Basis.of_answer(a) for a in answers]
                found.update(zip(requests, answers, strict=True))
        return [found.get(i) for i in range(len(batch))]

    def _request(self, system: Any) -> Request | None:
        ring, gens, rank, _ = system
        is_finite = isinstance(ring.base_ring(), FiniteField)
        if rank or not is_finite or kind_of(ring) is not Kind.GROEBNER_BASES:
            return None
        with Call(self.name, ring, gens, self._keywords) as call:
            rows = [f for f in call.system.gens if f]
            return self._request_for(call.system.ring, rows) if rows else None

    def _request_for(self, ring: Ring, rows: list[Any]) -> Request | None:
        return None if self._settings.deg_bound else Request(ring, order_of(ring), rows)

    def _result(self, system: Any, answer: Answer | None) -> Any:
        known = answer if isinstance(answer, Basis) else None
        return bases.compute_read("ssg", system, self._keywords, known).basis


class _Points(_Bases):
    r"""What the first system needed is what the others replay."""

    name = "solve_each"

    def __init__(self, keywords: dict[str, Any], target: Field) -> None:
        super().__init__(keywords)
        self._target = target
        self._task: Task | None = None

    def _read(self, given: Unchecked) -> Equations:
        return read_equations(given)

    def _request(self, system: Equations) -> Request | None:
        return None if system.conditions else super()._request(system.system)

    def _request_for(self, ring: Ring, rows: list[Any]) -> Request | None:
        if isinstance(self._task, MinimalPolynomial):
            return Request(ring, graded(order_of(ring)), rows, MinimalPolynomial(ring.ngens() - 1))
        return None if self._task is None else Request(ring, order_of(ring), rows, self._task)

    def _result(self, system: Equations, answer: Answer | None) -> Any:
        target = targets.target_for(system, self._target)
        with Question(self.name, system, self._keywords) as work:
            if isinstance(answer, Basis):
                work.ideal.known = answer
            elif answer is not None and targets.solves_in(work.field, target):
                shape = univariate.read_shape(answer)
                if shape.variables:
                    points = finite.points_of_shape(shape, target)
                    return solving.as_dictionaries(system, target, points)
                self._task = FindBasis(any_order=True)
            found = solving.solutions(system, work, target)
            self._note(work.ideal.known)
            return found

    def _note(self, basis: Basis | None) -> None:
        if basis is None or self._task is not None:
            return
        has_shape = basis.dimension() == 0 and basis.degree() > 1
        is_dense = has_shape and univariate.suits_dense_vectors(basis)
        self._task = MinimalPolynomial(0) if is_dense else FindBasis(any_order=True)


def _batches(
    systems: Iterator[Unchecked], read: Callable[[Any], Any], groups: int
) -> Iterator[list[Any]]:
    r"""The first system comes alone. An error in reading waits for the systems before it."""
    batch, size = list[Any](), 1
    while True:
        try:
            given = next(systems)
            with Guard():
                batch.append(read(given))
        except Exception as error:
            yield batch
            if isinstance(error, StopIteration):
                return
            raise
        if len(batch) == size:
            yield batch
            batch, size = [], groups * LANES
