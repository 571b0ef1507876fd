r"""Graded Betti numbers, from the ranks of a Koszul complex. docs/modules.md has the arguments."""

from collections import Counter
from itertools import count, product
from math import comb, gcd

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_ssg.binding.job import KoszulHomology
from sage_ssg.binding.kernel_orders import reverse_lexicographic
from sage_ssg.operations.module import Graded
from sage_ssg.operations.regularity import Cutting, finite_basis
from sage_ssg.operations.syzygies import minimal_resolution
from sage_ssg.routes import dispatch
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.presolve.parts import Part, split
from sage_ssg.routes.presolve.substitution import substitute
from sage_ssg.settings import Settings

Numbers = dict[tuple[int, int], int]

# A complex with a larger piece belongs to many variables or high degrees, and a resolution is then
# far smaller.
_MOST_CELLS = 1_000_000


def betti(module: Graded, settings: Settings) -> Numbers:
    r"""Return the numbers of the quotient by ``module``, without the zeros."""
    gens = [f for row in module.rows for _, f in row]
    if len(module.shifts) != 1 or any(f.is_constant() for f in gens):
        return _of_module(module, settings)
    # The resolution is the tensor product of those of the parts. A definition is a part of its own.
    step, degrees = substitute(module.ring, gens, settings), module.order.degrees
    factors = [{(0, 0): 1, (1, degrees[v]): 1} for v in step.values]
    factors += [_of_part(part, degrees, settings) for part in split(module.ring, step.gens)]
    numbers = {(0, module.shifts[0]): 1}
    for factor in factors:
        before, numbers = numbers, Counter()
        for ((i, j), a), ((k, m), b) in product(before.items(), factor.items()):
            numbers[i + k, j + m] += a * b
    return dict(numbers)


def _of_part(part: Part, degrees: tuple[int, ...], settings: Settings) -> Numbers:
    r"""The ring is free over that of the powers, so the resolution is the same."""
    part = part.without_powers()
    own = [degrees[v] * w for v, w in zip(part.variables, part.powers, strict=True)]
    order = reverse_lexicographic(tuple(d // gcd(*own) for d in own))
    found = _of_module(Graded(part.ring, order, (0,), [[(0, f)] for f in part.gens]), settings)
    return {(i, j * gcd(*own)): number for (i, j), number in found.items()}


def _of_module(module: Graded, settings: Settings) -> Numbers:
    basis = finite_basis(module, settings)
    found = None if basis is None else _by_homology(module, basis, settings)
    if found and module.ring.base_ring() is QQ and any((i + 1, j) in found for i, j in found):
        found = None  # such a pair may cancel over QQ
    return _by_resolution(module, settings) if found is None else found


def _by_resolution(module: Graded, settings: Settings) -> Numbers:
    numbers = Counter((0, shift) for shift in module.shifts)
    maps = minimal_resolution(module, settings)
    numbers.update((i, degree) for i, m in enumerate(maps, 1) for degree in m.degrees())
    if maps:  # a row with a constant makes a basis vector needless
        for position, exponents in maps[0].basis(settings).lead_terms():
            numbers.subtract([(i, module.shifts[position]) for i in (0, 1) if not any(exponents)])
    return dict(+numbers)


def _by_homology(module: Graded, basis: Basis, settings: Settings) -> Numbers | None:
    r"""Return ``None`` if the complex is too large, or the field too small to bound its degrees."""
    if (cut := Cutting(module, settings).cut(basis)) is None:
        return None
    basis, series, depth, top = cut
    variables = [*range(depth, module.ring.ngens())]
    sizes = ZZ[["t"]](series.numerator(), top + 2) / ZZ[["t"]](series.denominator())
    if comb(len(variables), len(variables) // 2) * max(sizes.list(), default=0) > _MOST_CELLS:
        return None
    if not series:
        return {}
    if not len(basis):
        return dict(Counter((0, shift) for shift in module.shifts))
    settings.progress.phase(f"The Koszul complex on {len(variables)} variables")
    answer = dispatch.answer(basis.request(KoszulHomology(variables, top)), settings)
    assert answer is not None and answer.result is not None
    places = ((i, i + j) for j in count() for i in range(len(variables) + 1))
    return {place: rank for rank, place in zip(answer.result.numbers, places, strict=False) if rank}
