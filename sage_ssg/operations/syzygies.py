r"""Minimal syzygies and resolutions. docs/modules.md has the arguments."""

from functools import partial
from itertools import combinations, groupby
from operator import itemgetter, le
from typing import Any

from sage_ssg.binding.job import FindBasis, FindSyzygies
from sage_ssg.binding.kernel_orders import on_module
from sage_ssg.binding.numerators import Parts
from sage_ssg.operations import regularity
from sage_ssg.operations.ideal import Ideal
from sage_ssg.operations.module import Graded, Module
from sage_ssg.routes import dispatch, jobs, meter
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.cofactors import combinations_of
from sage_ssg.routes.request import Answer, Lead, Request
from sage_ssg.sage_types import Polynomial
from sage_ssg.settings import Settings

_FEW_MONOMIALS = 8
# Once a step of a resolution has taken so much work, the search for a bound gets a share of it.
_HEAD_START, _SHARE = 10_000_000, 1 / 4


def syzygies(module: Module, settings: Settings) -> list[Parts]:
    r"""Return generators of the rows' syzygies. They are minimal if the rows are homogeneous."""
    places = [i for i, row in enumerate(module.rows) if row]
    found = [[(i, module.ring.one())] for i, row in enumerate(module.rows) if not row]
    if len(places) < 2:
        if not module.ring.base_ring().is_field():  # it raises unless the row's lead is a unit
            module.basis(settings)
        return found
    module = module._replace(rows=[module.rows[i] for i in places])
    if module.rank == 1 and (plain := _at_sight([row[0][1] for row in module.rows], settings)):
        return found + [[(places[i], f), (places[j], g)] for i, f, j, g in plain]
    graded = module.graded()
    relations, is_certain = _syzygies(graded or module.homogenised(), settings)
    if graded and not is_certain and len(degrees := set(relations.degrees())) > 1:
        relations = _minimal(relations, settings, max(degrees))[0]
    return found + [
        [(places[i], f) for i, f in row] for row in module.dehomogenised(relations.rows)
    ]


def minimal_resolution(module: Graded, settings: Settings) -> list[Graded]:
    r"""Return for each map its rows, the images of a basis. The first lie in ``module``."""
    maps, module = list[Graded](), module._replace(rows=[row for row in module.rows if row])
    to_bound = partial(regularity.upper_bound, module, jobs.silent(settings))
    top: int | None = None
    while module.rows:
        settings.progress.phase(f"Syzygies of {len(module.rows)} rows, in step {len(maps) + 1}")
        if top is None:
            unbounded = partial(_minimal, module, settings)
            found: Any = meter.first_to_finish(unbounded, to_bound, 0, _SHARE, _HEAD_START)
            top = None if isinstance(found, tuple) else found
        if top is not None:
            found = _minimal(module, settings, max(top + len(maps) + 2, *module.degrees()))
        minimal, module = found
        maps.append(minimal)
    return maps


def resolution(module: Module, settings: Settings) -> list[Module]:
    r"""Return the maps of a finite free resolution, whether or not the rows are homogeneous."""
    if graded := module.graded():
        return [Module(m.ring, len(m.shifts), m.rows) for m in minimal_resolution(graded, settings)]
    own = module.homogenised()
    found = [module.dehomogenised(m.rows) for m in minimal_resolution(own, settings)]
    return _without_units(module, [[dict(row) for row in rows] for rows in found])


def _at_sight(
    gens: list[Polynomial], settings: Settings
) -> list[tuple[int, Polynomial, int, Polynomial]] | None:
    r"""Return the two entries of each syzygy, for a few monomials or a complete intersection."""
    ring, pairs = gens[0].parent(), [*combinations(range(len(gens)), 2)]
    if len(gens) <= _FEW_MONOMIALS and all(f.is_monomial() for f in gens):
        # Kruskal's rule: a pair is needed unless pairs whose multiples divide its own link the two.
        found, links = [], list[tuple[int, int, Polynomial]]()
        for m, i, j in sorted((ring.monomial_lcm(gens[i], gens[j]), i, j) for i, j in pairs):
            usable, reached = [(a, b) for a, b, n in links if ring.monomial_divides(n, m)], {i}
            for _ in usable:
                reached.update(*[pair for pair in usable if not reached.isdisjoint(pair)])
            if j not in reached:
                links.append((i, j, m))
                found.append(
                    (i, ring.monomial_quotient(m, gens[i]), j, -ring.monomial_quotient(m, gens[j]))
                )
        return found
    if len(gens) > ring.ngens() or not ring.base_ring().is_field():
        return None
    if Ideal(ring, gens, settings).some_basis().dimension() != ring.ngens() - len(gens):
        return None
    return [(i, gens[j], j, -gens[i]) for i, j in pairs]


def _minimal(module: Graded, settings: Settings, bound: int | None = None) -> tuple[Graded, Graded]:
    r"""Return rows of which none is redundant, and their syzygies up to a degree."""
    while True:
        relations = _syzygies(module, settings, bound)[0]
        # A constant leads its row, and the rows have different leads.
        units = ([i for i, f in row if f.is_constant()] for row in relations.rows)
        if not (redundant := {max(positions) for positions in units if positions}):
            return module, relations
        module = module._replace(rows=[r for i, r in enumerate(module.rows) if i not in redundant])


def _syzygies(module: Graded, settings: Settings, bound: int | None = None) -> tuple[Graded, bool]:
    r"""Return generators that are likely to be minimal, and whether that needs no more proof."""
    ring, degrees, one = module.ring, module.degrees(), module.ring.one()
    found = Graded(ring, module.order, degrees, [])
    if len(degrees) < 2:
        return found, True
    # Koszul's syzygies spare reductions, but are too many to list for many generators. A second
    # position, which stays empty, tells the kernel not to rely on them.
    has_koszuls = len(module.shifts) == 1 and len(degrees) <= ring.ngens()
    shifts = module.shifts if has_koszuls or len(module.shifts) > 1 else module.shifts * 2
    rank, least = len(shifts), min(shifts)
    positions = (*((s - least, 1) for s in shifts), *((d - least, 0) for d in degrees))
    rows = [[*row, (rank + i, one)] for i, row in enumerate(module.rows)]
    pairs = combinations(enumerate(module.rows, rank), 2) if has_koszuls else ()
    koszuls = [[(i, g[0][1]), (j, -f[0][1])] for (i, f), (j, g) in pairs]
    task = FindSyzygies(len(koszuls), None if bound is None else bound - least)
    request = Request(
        ring, on_module(module.order, positions, cofactors=True), rows + koszuls, task
    )

    def read(answer: Answer) -> list[Parts]:
        return [[(i - rank, f) for i, f in row] for row in answer.written(settings, primitive=True)]

    def is_right(answer: Answer) -> bool:
        return not any(combinations_of(ring, rank, module.rows, read(answer), settings))

    if answer := dispatch.answer(request._replace(certifier=is_right), settings):
        return found._replace(rows=read(answer)), not (answer.is_lifted and settings.proof)
    request = Request(ring, on_module(module.order, positions), rows, FindBasis(eliminates=True))
    basis = Basis.answering(request, settings)
    rows = [[(i - rank, f) for i, f in row] for row in reversed(basis.polynomials(settings))]
    leads = [(i - rank, m) for i, m in reversed(basis.lead_terms())]
    return _needed_of_basis(found._replace(rows=rows), leads, settings), True


def _needed_of_basis(basis: Graded, leads: list[Lead], settings: Settings) -> Graded:
    r"""Keep the ascending elements whose ``leads`` those of lower degrees do not account for."""
    kept = basis._replace(rows=[])
    elements = zip(basis.degrees(), basis.rows, leads, strict=True)
    for _, of_one_degree in groupby(elements, itemgetter(0)):
        lower = kept.basis(settings).lead_terms()
        kept.rows.extend(
            row
            for _, row, (i, m) in of_one_degree
            if not any(i == j and all(map(le, divisor, m)) for j, divisor in lower)
        )
    return kept


def _without_units(module: Module, maps: list[list[dict[int, Any]]]) -> list[Module]:
    r"""Split off each constant entry after the first map, with the two basis vectors it links."""
    alive = [dict(enumerate(rows)) for rows in maps]
    for step, rows in enumerate(alive[1:], 1):
        while unit := next(
            ((k, i) for k, row in rows.items() for i, f in row.items() if f.is_constant()), None
        ):
            k, i = unit
            pivot = rows.pop(k)
            inverse = ~pivot.pop(i).constant_coefficient()
            for row in (row for row in rows.values() if i in row):
                factor = row.pop(i) * inverse
                for j, f in pivot.items():
                    if value := row.pop(j, 0) - factor * f:
                        row[j] = value
            del alive[step - 1][i]
            for row in alive[step + 1].values() if step + 1 < len(alive) else ():
                row.pop(k, None)
    found, places = [], {i: i for i in range(module.rank)}
    for rows in filter(None, alive):
        renumbered = [sorted((places[i], f) for i, f in row.items()) for row in rows.values()]
        found.append(Module(module.ring, len(places), renumbered))
        places = {old: new for new, old in enumerate(rows)}
    return found
