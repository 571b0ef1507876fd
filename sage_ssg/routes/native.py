r"""
The route of ``ssg`` over the rationals and over finite fields: jobs for the kernel.

Cofactors ride along as further terms. With a mark `T` and a counter `z`, the generator `f_i` is
given as `f_i T + z^i`; in any polynomial that arises, the terms with `z^i` are its `i`-th cofactor.
"""

from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any

from sage_ssg.binding import _kernel
from sage_ssg.binding.coefficients import has_arithmetic
from sage_ssg.binding.conversion import Terms, converter_for
from sage_ssg.records import (
    Computation,
    LabelledPolynomial,
    Signature,
    SignatureBasis,
    Statistics,
)
from sage_ssg.routes import rational
from sage_ssg.routes.recipe import Recipe
from sage_ssg.settings import Progress, Settings
from sage_ssg.textbook.module_orders import ModuleOrder
from sage_ssg.textbook.monomials import Monomials

__all__ = [
    "change_matrix",
    "groebner_basis",
    "has_arithmetic",
    "lift",
    "signature_basis",
    "syzygies",
]


def groebner_basis(ring: Any, gens: list[Any], settings: Settings) -> Computation:
    r"""Return the reduced basis, monic and descending."""
    gens = [f for f in gens if f]
    if not gens:
        return Computation([], Statistics("kernel: the zero ideal", 0, 0))
    job = {"degree_bound": settings.deg_bound, "provable": settings.proof and _is_rational(ring)}
    found = _run(ring, gens, settings, job)
    return Computation([g for (g,) in found.polynomials], found.statistics)


def signature_basis(ring: Any, gens: list[Any], settings: Settings) -> SignatureBasis:
    r"""Return the minimal signature basis in ``settings.module_order``."""
    monomials = Monomials(ring)
    order = ModuleOrder(monomials, settings.module_order)
    places = [i for i, f in enumerate(gens) if f]
    for i in places:
        order.check(gens[i])
    found = _signature_run(ring, [gens[i] for i in places], settings)

    def signatures(terms: list[tuple[tuple[int, ...], int]]) -> list[Signature]:
        return [Signature(ring.monomial(*exponents), places[i]) for exponents, i in terms]

    def rank(signature: Signature) -> int:
        lead = (gens[signature.index] or ring.one()).lm().exponents()[0]
        return order.weight(signature.monomial.exponents()[0]) + order.offset(signature.index, lead)

    own, of_syzygies = map(signatures, found.signatures)
    if zeros := [Signature(ring.one(), i) for i, f in enumerate(gens) if not f]:
        of_syzygies = sorted(of_syzygies + zeros, key=rank)
    elements = map(LabelledPolynomial, own, (parts[0] for parts in found.polynomials))
    return SignatureBasis(tuple(elements), tuple(of_syzygies), found.statistics)


def change_matrix(ring: Any, gens: list[Any], settings: Settings) -> tuple[list[Any], list[Any]]:
    r"""Return the reduced basis, and the cofactors of each of its elements."""
    basis = groebner_basis(ring, gens, settings).basis
    rows = _cofactors(ring, basis, gens, settings) if basis else []
    while rows is None:  # the basis or the cofactors came from an unlucky prime
        settings = replace(settings, seed=settings.seed + 1, proof=True)
        basis = groebner_basis(ring, gens, settings).basis
        rows = _cofactors(ring, basis, gens, settings)
    return basis, rows


def lift(ring: Any, f: Any, gens: list[Any], settings: Settings) -> list[Any] | None:
    r"""Return cofactors of ``f``, or ``None`` if it is not in the ideal."""
    if not f or not any(gens):
        return None if f else [ring.zero()] * len(gens)
    while (rows := _cofactors(ring, [f], gens, settings)) is None:
        if not (settings.proof and _is_rational(ring)):
            return None
        # A remainder modulo some primes is no proof.
        ring_graded = _graded(ring)
        basis = groebner_basis(ring_graded, _moved(gens, ring_graded), settings).basis
        if _moved([f], ring_graded)[0].reduce(basis):
            return None
        settings = replace(settings, seed=settings.seed + 1)
    return rows[0]


def syzygies(ring: Any, gens: list[Any], settings: Settings) -> list[list[Any]]:
    r"""Return rows that generate the syzygies: those that a run meets, and Koszul's."""
    places = [i for i, f in enumerate(gens) if f]
    graded = _graded(ring)
    given = _moved([gens[i] for i in places], graded)
    if not given or (settings.proof and _is_rational(ring)):
        found = _signature_run(graded, given, replace(settings, module_order="schreyer"))
    else:
        found = _run(graded, given, settings, {"task": "syzygies", "cofactors": True})

    def row(entries: dict[int, Any]) -> list[Any]:
        return [entries.get(i, ring.zero()) for i in range(len(gens))]

    met = [_moved(cofactors, ring) for own, *cofactors in found.polynomials if not own]
    return (
        [row({i: ring.one()}) for i, f in enumerate(gens) if not f]
        + [row(dict(zip(places, cofactors, strict=True))) for cofactors in met]
        + [row({i: gens[j], j: -gens[i]}) for i, j in combinations(places, 2)]
    )


@dataclass(frozen=True)
class _Found:
    polynomials: list[list[Any]]  # each with its cofactors after it, if they rode along
    signatures: tuple[Any, Any]
    statistics: Statistics


def _is_rational(ring: Any) -> bool:
    return converter_for(ring).codes is None


def _run(
    ring: Any, gens: list[Any], settings: Settings, job: dict[str, Any], targets: Any = ()
) -> _Found:
    converter = converter_for(ring)
    parts = 1 + len(gens) if job.get("cofactors") else 1
    marked = _marked(ring, gens, targets) if parts > 1 else []
    proved = bool(converter.codes or job.get("provable"))

    def found(result: _kernel.Result, session: _kernel.Session, steps: str = "") -> _Found:
        polynomials = converter.polynomials(ring, result, session, parts)
        statistics = Statistics(f"kernel: {result.route}{steps}", *result.counts, proved=proved)
        return _Found(polynomials, result.signatures, statistics)

    def problem(field: _kernel.Field | None) -> _kernel.Problem:
        made = _kernel.Problem(field, converter.order, **job)
        for f in gens if parts == 1 else ():
            converter.add(made, f)
        for terms in marked:
            made.add(terms)
        return made

    if converter.codes:
        with _session(settings, settings.threads) as session:
            return found(problem(converter.codes.arithmetic()).solve(), session)
    if rational.tries_exact_arithmetic(settings):
        with _session(settings, 1) as session:
            exact = problem(None).solve_exactly()
            if exact is not None:
                return found(exact, session, ", in exact arithmetic")
    given = marked or [converter.terms(f)[0] for f in gens]
    with _session(settings, settings.threads) as session:
        recipe = Recipe(converter.rows, converter.degrees, job, given)
        result, steps = rational.solve(recipe, converter.order, settings)
        return found(result, session, steps)


def _session(settings: Settings, threads: int) -> _kernel.Session:
    progress = None if type(settings.progress) is Progress else settings.progress
    return _kernel.Session(threads, settings.memory_limit or 0, progress)


def _marked(ring: Any, gens: list[Any], targets: list[Any]) -> list[Terms]:
    r"""Return `f_i T + z^i` for the generators, and `T^2 - f T` for the targets."""
    converter, mark = converter_for(ring), ring.ngens()
    marked = []
    for i, f in enumerate([*gens, *(-f for f in targets)]):
        terms, factor = converter.terms(f)
        label = [(mark, 2)] if i >= len(gens) else [(mark + 1, i)]
        marked.append([([*powers, (mark, 1)], code) for powers, code in terms] + [(label, factor)])
    return marked


def _holds(polynomial: Any, cofactors: list[Any], gens: list[Any]) -> bool:
    return sum(c * f for c, f in zip(cofactors, gens, strict=True)) == polynomial


def _signature_run(ring: Any, gens: list[Any], settings: Settings) -> _Found:
    r"""
    Run signature rounds to the end.

    That labelled polynomials are a signature basis depends only on their signatures and leading
    monomials. So over the rationals the proof is that the lifted cofactors give the lifted
    polynomials exactly.
    """
    if not gens:
        return _Found([], ([], []), Statistics("kernel: the zero ideal", 0, 0))
    job = {"task": "signatures", "module_order": settings.module_order}
    if not (settings.proof and _is_rational(ring)):
        return _run(ring, gens, settings, job)
    while True:
        found = _run(ring, gens, settings, job | {"cofactors": True})
        if all(_holds(own, cofactors, gens) for own, *cofactors in found.polynomials):
            route = f"{found.statistics.route}, proved by the cofactors"
            return replace(found, statistics=replace(found.statistics, route=route, proved=True))
        settings = replace(settings, seed=settings.seed + 1)


def _cofactors(
    ring: Any, targets: list[Any], gens: list[Any], settings: Settings
) -> list[list[Any]] | None:
    r"""Return cofactors of each of the nonzero targets, or ``None`` if one leaves a remainder."""
    places = [i for i, f in enumerate(gens) if f]
    graded = _graded(ring)
    given = _moved([gens[i] for i in places], graded)
    job = {"task": "lift", "cofactors": True, "targets": len(targets)}
    found = _run(graded, given, settings, job, _moved(targets, graded))
    rows = []
    for target, (remainder, *cofactors) in zip(targets, found.polynomials, strict=True):
        row = [ring.zero()] * len(gens)
        for i, cofactor in zip(places, _moved(cofactors, ring), strict=True):
            row[i] = cofactor
        if remainder:
            return None
        if settings.proof and _is_rational(ring) and not _holds(target, row, gens):
            return None
        rows.append(row)
    return rows


def _graded(ring: Any) -> Any:
    r"""Return the ring, or its twin in degrevlex. Cofactors do not depend on the order."""
    return ring if converter_for(ring).order.graded else ring.change_ring(order="degrevlex")


def _moved(polynomials: list[Any], ring: Any) -> list[Any]:
    return [ring(f) for f in polynomials]
