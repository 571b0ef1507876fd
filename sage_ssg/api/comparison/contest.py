r"""The public function ``compare``."""

from collections.abc import Mapping
from importlib.util import find_spec
from numbers import Real
from typing import Any

from sage.features.msolve import msolve
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from sage_ssg.api.call import check_algorithm, guarded, is_ours
from sage_ssg.api.comparison.table import Comparison, Row
from sage_ssg.api.comparison.trial import run_trial
from sage_ssg.api.reading.elements import is_symbolic, list_of, states_its_ring
from sage_ssg.api.reading.system import read_ideal
from sage_ssg.api.typed import exact
from sage_ssg.routes.rings.presentation import Presentation
from sage_ssg.routes.rings.restate import present
from sage_ssg.routes.table import ALGORITHMS
from sage_ssg.sage_types import Polynomial, Ring, SageIdeal, Unchecked

_REFERENCE = "libsingular:std"
_LONGEST_TIMEOUT = 10**6


def compare(ideals: SageIdeal, algorithms: Unchecked = None, timeout: float = 60) -> Comparison:
    r"""
    Run several algorithms on the same ideals, and tabulate Efremov's five criteria.

    These are reductions to zero, growth with size, symmetric systems, peak memory, and agreement
    with ``libsingular:std``. Each run has a fresh child process. A crash, an error or a timeout is
    a row of the table.

    INPUT:

    - ``ideals`` -- an ideal or an iterable of polynomials; a list of those, as one family of
      growing size; or a dictionary of those by name, in which neighbours whose names differ only
      in their last digits form a family
    - ``algorithms`` -- names that ``groebner_basis`` accepts, ours or Sage's; by default all of
      ours, Singular's ``std`` and ``slimgb``, and giac and msolve where they are installed and
      take the rings
    - ``timeout`` -- the seconds that one run may take

    OUTPUT: a table that prints itself, with ``rows`` and ``plot()``

    EXAMPLES::

        sage: from sage_ssg import compare
        sage: I = sage.rings.ideal.Cyclic(PolynomialRing(GF(32003), 4, 'x'))
        sage: table = compare(I, ['ssg:simple', 'libsingular:slimgb']); table
        ideal           algorithm           seconds  basis  added  to zero  peak MiB  agrees
        --------------  ------------------  -------  -----  -----  -------  --------  ------
        #1 (symmetric)  ssg:simple              ...      7      7        1       ...     yes
        #1 (symmetric)  libsingular:slimgb      ...      7                       ...     yes
        sage: [row.zero_reductions for row in table.rows]
        [1, None]

        sage: compare(I, timeout=0)
        Traceback (most recent call last):
        ...
        ValueError: timeout must be a number of seconds above 0 and at most 1000000, not 0
    """
    if not (isinstance(timeout, Real) and 0 < float(timeout) <= _LONGEST_TIMEOUT):
        limits = f"above 0 and at most {_LONGEST_TIMEOUT}"
        raise ValueError(f"timeout must be a number of seconds {limits}, not {timeout!r}")
    systems = _read(ideals)
    if algorithms is None:
        algorithms = _available([system.ring for system in systems.values()])
    algorithms = _checked_names(algorithms)
    rows: list[Row] = []
    previous: list[Row] = []
    for name, system in systems.items():
        earlier = {r.algorithm: r.seconds for r in previous if _family(r.ideal) == _family(name)}
        previous = _measure(name, system, algorithms, float(timeout), earlier)
        rows += previous
    return Comparison(tuple(rows), float(timeout))


def _measure(
    name: str,
    system: Presentation,
    algorithms: list[str],
    timeout: float,
    earlier: dict[str, float | None],
) -> list[Row]:
    r"""Return the rows of one ideal, given the seconds for the ``earlier`` one of its family."""
    trials = {
        algorithm: run_trial(system.ring, system.gens, algorithm, timeout)
        for algorithm in dict.fromkeys([_REFERENCE, *algorithms])
    }
    expected, symmetric = trials[_REFERENCE].fingerprint, _is_symmetric(system)
    rows = []
    for algorithm in algorithms:
        trial, before = trials[algorithm], earlier.get(algorithm)
        figures = dict(trial.figures)
        if figures and before:
            figures["growth"] = figures["seconds"] / before
        if expected is not None and trial.fingerprint is not None:
            figures["agrees"] = trial.fingerprint == expected
        rows.append(Row(name, algorithm, trial.status, symmetric, **figures))
    return rows


@guarded
def _read(ideals: SageIdeal) -> dict[str, Presentation]:
    named = _by_name(ideals).items()
    return {name: present(*read_ideal(exact(given, {}))[:2]) for name, given in named}


def _by_name(ideals: SageIdeal) -> dict[str, Any]:
    if isinstance(ideals, Mapping):
        named = {str(name): system for name, system in ideals.items()}
    elif states_its_ring(ideals):
        named = {"#1": ideals}
    else:
        items = list_of(ideals)
        is_one_system = any(isinstance(item, RingElement) or is_symbolic(item) for item in items)
        named = {f"#{i}": system for i, system in enumerate([items] if is_one_system else items, 1)}
    if not named:
        raise ValueError("there is no ideal to compare the algorithms on")
    return named


def _family(name: str) -> str:
    return name.rstrip("0123456789")


def _checked_names(algorithms: Unchecked) -> list[str]:
    names = [algorithms] if isinstance(algorithms, str) else list(algorithms)
    if not names or not all(isinstance(name, str) and name for name in names):
        raise ValueError(f"algorithms must be one or more names, not {algorithms!r}")
    return list(dict.fromkeys(check_algorithm(name) if is_ours(name) else name for name in names))


def _available(rings: list[Any]) -> list[str]:
    names = [*ALGORITHMS, _REFERENCE, "libsingular:slimgb"]
    if all(map(_suits_giac_and_msolve, rings)):
        names += ["giac:gbasis"] if find_spec("sagemath_giac") else []
        names += ["msolve"] if msolve().is_present() else []
    return names


def _suits_giac_and_msolve(ring: Ring) -> bool:
    field = ring.base_ring()
    small_prime = isinstance(field, FiniteField) and field.degree() == 1 and field.order() < 2**31
    return ring.term_order().name() == "degrevlex" and (field is QQ or small_prime)


def _is_symmetric(system: Presentation) -> bool:
    r"""Return whether rotating the variables, or swapping neighbours, permutes the generators."""
    terms = [[(tuple(e.sparse_iter()), c) for e, c in f.dict().items()] for f in system.gens]
    ngens = system.ring.ngens()

    def renamed(f: list[Polynomial], move: dict[int, int]) -> frozenset[Any]:
        return frozenset((frozenset((move.get(i, i), e) for i, e in m), c) for m, c in f)

    gens = {renamed(f, {}) for f in terms}
    moves = [{i: i + 1, i + 1: i} for i in range(ngens - 1)]
    moves += [{i: (i + 1) % ngens for i in range(ngens)}] if ngens > 2 else []
    return any(all(renamed(f, move) in gens for f in terms) for move in moves)
