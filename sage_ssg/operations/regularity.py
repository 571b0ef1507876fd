r"""The regularity of a graded quotient, by linear forms. docs/modules.md has the argument."""

import random
from typing import Any

from sage.rings.rational_field import QQ

from sage_ssg.binding.coefficients import random_element
from sage_ssg.lines import INTEGER_LINE
from sage_ssg.operations.module import Graded
from sage_ssg.routes import images
from sage_ssg.routes.basis import Basis
from sage_ssg.settings import Settings

# In a small field, a random linear form may well be a zero divisor.
_TRIES = 4


def finite_basis(module: Graded, settings: Settings) -> Basis | None:
    r"""Return a basis over a finite field with the same Hilbert series, if the degrees are 1."""
    field = module.ring.base_ring()
    if max(module.order.degrees) > 1:
        return None
    if field.is_finite():
        return module.basis(settings)
    if not (field is QQ and any(module.rows)):
        return None
    series = module.basis(settings).hilbert_numerator()
    some = images.of(module.request(), settings, may_be_unlucky=True)
    return next(image for image in some if image.hilbert_numerator() == series)


def upper_bound(module: Graded, settings: Settings) -> int | None:
    r"""Return `r` such that the minimal `i`-th syzygies of the rows have degrees to `r + i + 1`."""
    basis = finite_basis(module, settings) if module.ring.base_ring().is_field() else None
    cut = None if basis is None else Cutting(module, settings).cut(basis)
    return None if cut is None else max(cut[-1], *module.shifts)


class Cutting:
    r"""Adds linear forms to a module, and reads from Hilbert series what they do."""

    def __init__(self, module: Graded, settings: Settings) -> None:
        self._module, self._settings, self._random = module, settings, random.Random(0)
        self._t = INTEGER_LINE.gen()

    def cut(self, basis: Basis) -> tuple[Basis, Any, int, int] | None:
        r"""Return the basis and series after a regular sequence, its length, and the regularity."""
        series, factor = self._series(basis), 1 - self._t
        dimension = series.denominator().degree()
        for _ in range(_TRIES if dimension else 0):
            whole = self._with_forms(basis, range(dimension))
            if (finite := self._series(whole)).denominator().degree() == 0:
                if finite == series * factor**dimension:
                    return whole, finite, dimension, finite.numerator().degree()
                break
        regular, top = (basis, series, 0), 0
        for variable in range(dimension):
            for _ in range(_TRIES):
                smaller = self._with_forms(basis, [variable])
                killed = (self._series(smaller) - series * factor) / self._t
                if killed.denominator().degree() == 0:
                    break
            else:
                return None
            basis, series = smaller, self._series(smaller)
            top = max(top, killed.numerator().degree())
            if not killed and regular[2] == variable:
                regular = basis, series, variable + 1
        return *regular, max(top, series.numerator().degree())

    def _series(self, basis: Basis) -> Any:
        r"""The kernel's numerator counts as if the free module had one generator, of degree 0."""
        t = self._t
        numerator = t.parent()(basis.hilbert_numerator()) - 1
        return (numerator + sum(t**s for s in self._module.shifts)) / (1 - t) ** basis.ring.ngens()

    def _with_forms(self, basis: Basis, variables: Any) -> Basis:
        r"""Each form is one of the ``variables`` plus a random form in the later ones."""
        ring, field = basis.ring, basis.ring.base_ring()
        later = ring.gens()[max(variables) + 1 :]
        forms = [
            ring.gen(v) + ring.sum(random_element(field, self._random) * x for x in later)
            for v in variables
        ]
        if basis.order.positions:
            forms = [[(i, f)] for f in forms for i in range(basis.rank)]
        return basis.extended(forms, self._settings)
